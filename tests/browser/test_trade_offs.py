import re

from playwright.sync_api import expect

from tests.analysis.lines import HOSTILE, bracket
from tests.browser.actions import choose, go_to, rest, says, set_number
from tests.browser.test_what_if import open_view, press, show


def click_point(page, label):
    """Plotly takes a click only where it has just hovered."""
    expect(page.get_by_role("button", name="CSV", exact=True)).to_be_visible()
    rest(page)
    box = page.locator(".textpoint").get_by_text(re.compile(f"^(≥ )?{label}$")).first.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] + 6)
    expect(page.locator(".hovertext")).to_contain_text(label)
    page.mouse.down()
    page.mouse.up()


def choose_curve(page, name):
    expect(page.get_by_role("button", name="CSV", exact=True)).to_be_visible()
    rest(page)
    choose(page, "Curve", name)


def test_a_point_of_the_curve_shows_its_layout_and_can_be_adopted(visit):
    page = open_view(visit, bracket(), "Curves", "trade_offs")
    click_point(page, "1.5 s")
    expect(page.get_by_text("may run 1.5 s late")).to_be_visible()
    click_point(page, "6 s")
    expect(page.locator(".js-plotly-plot").last).to_contain_text("Machine 2")
    press(page, "Adopt")
    expect(page.get_by_role("spinbutton", name="Machines", exact=True)).to_have_value("2")
    expect(page.locator(".js-plotly-plot").first).to_contain_text("2 (now)")


def test_a_cell_of_the_heat_map_shows_its_layout(visit):
    page = open_view(visit, bracket(), "Curves", "trade_offs")
    choose_curve(page, "Machines and cycle time")
    expect(page.get_by_role("spinbutton", name="Cycle time from")).to_be_visible()
    set_number(page, "Machines from", 3)
    expect(page.locator(".js-plotly-plot g.ytick").first).to_have_text("3")
    rest(page)
    click_point(page, "7 s")
    expect(page.locator(".js-plotly-plot").last).to_contain_text("cycle time 13 s")


def test_a_step_of_the_price_is_adopted_with_a_click(visit):
    page = open_view(visit, bracket(2), "Curves", "trade_offs")
    rest(page)
    page.get_by_role("button", name="Prices").click()
    set_number(page, "Price of a machine", 250000)
    page.keyboard.press("Escape")
    choose_curve(page, "Price of margin")
    says(page, "The price of margin.")
    click_point(page, "1.5 s")
    says(page, "No cheaper line with these settings fits")
    press(page, "Adopt")
    says(page, "This is now your design")
    go_to(page, "Design")
    says(page, "Cheapest line that fits")
    says(page, "Proven cheapest")


def test_a_scenario_is_saved_with_its_name_as_text_and_compared_on_one_time_axis(visit):
    page = open_view(visit, bracket(), "Scenarios", "trade_offs")
    name = " ".join(HOSTILE)
    page.get_by_role("textbox", name="under the name").fill(name)
    press(page, "Save scenario")
    main = page.get_by_test_id("stMain")
    expect(main.locator("strong").filter(has_text=name)).to_be_visible()
    expect(main.locator("img, b")).to_have_count(0)
    set_number(page, "Cycle time", 20)
    expect(page.get_by_text("Out of date")).to_be_visible()
    page.get_by_role("button", name="Solve").click()
    show(page, "Scenarios")
    expect(main.locator(".js-plotly-plot").last).to_contain_text("cycle time 20 s")
    ticks = main.locator(".xtick").get_by_text("10", exact=True)
    expect(ticks).to_have_count(2)
    assert abs(ticks.first.bounding_box()["x"] - ticks.last.bounding_box()["x"]) < 1


def test_settings_keep_their_values_when_their_fields_load_after_a_sweep_has_ended(visit):
    page = visit("explain", bracket(2))
    held = []
    page.route("**/NumberInput*.js", lambda route: held.append(route))
    page.goto(page.url.replace("explain", "trade_offs"))
    expect(page.get_by_role("button", name="CSV", exact=True)).to_be_visible()
    for route in held:
        route.continue_()
    rest(page)
    expect(page.get_by_role("spinbutton", name="Spindles per head")).to_have_value("2")
