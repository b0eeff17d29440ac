import re

import pytest
from playwright.sync_api import expect

from tests.analysis.lines import HOSTILE, ONE_MACHINE, bracket, long_line
from tests.analysis.real_lines import housing_project
from tests.browser.actions import bar_label, click_bar, rest, set_number


def open_view(visit, project, view, path="what_if"):
    page = visit(path, project)
    rest(page)
    show(page, view)
    return page


def show(page, view):
    tab = page.get_by_role("radio", name=view)
    tab.click()
    expect(tab).to_be_checked()
    rest(page)


def press(page, name):
    page.get_by_test_id("stMain").get_by_role("button", name=name).click()


def metric(page, label):
    return page.get_by_test_id("stMetric").filter(has_text=label).get_by_test_id("stMetricValue")


def task(page, id):
    return page.locator(f'[data-task="{id}"]')


def place(page, name):
    return page.locator(f'[data-target="{name}"]')


@pytest.fixture
def board(visit):
    return open_view(visit, bracket(2), "Rearrange")


def test_dragging_the_slider_stretches_the_chart_until_the_machine_overruns(visit):
    page = open_view(visit, bracket(), "Delays")
    box = page.get_by_test_id("stSlider").bounding_box()
    thumb = page.get_by_role("slider").bounding_box()
    y = thumb["y"] + thumb["height"] / 2
    page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] + 10, y, steps=5)
    page.mouse.up()
    expect(metric(page, "Resulting cycle time")).to_have_text("15 s")
    expect(bar_label(page, "+3")).to_be_visible()
    expect(page.locator(".js-plotly-plot")).to_contain_text("overruns by 3 s")


def test_a_clicked_bar_gets_its_own_delay_and_can_be_clicked_again_later(visit):
    page = open_view(visit, bracket(), "Delays")
    for delay in (4, 5):
        click_bar(page, "Bore")
        set_number(page, "Its own delay", delay)
        expect(metric(page, "Resulting cycle time")).to_have_text(f"{9 + delay} s")
        press(page, "Clear delays")
        expect(page.get_by_role("spinbutton", name="Its own delay")).to_have_count(0)
        expect(bar_label(page, f"+{delay}")).to_have_count(0)
        rest(page)


def test_the_table_keeps_one_edit_after_another(visit):
    page = visit("what_if", bracket())
    grid = page.get_by_test_id("stDataFrame")
    expect(grid.get_by_test_id("glide-cell-3-0")).to_be_attached()
    rest(page)
    grid.click(position={"x": 550, "y": 48})
    for row, delay, cycle_time in ((0, "4", "13 s"), (1, "2", "15 s")):  # Enter goes on to the next row
        expect(grid.get_by_test_id(f"glide-cell-3-{row}")).to_be_focused()
        page.keyboard.press("Enter")
        editor = page.locator(".gdg-clip-region input")
        editor.fill(delay)
        editor.press("Enter")
        expect(metric(page, "Resulting cycle time")).to_have_text(cycle_time)


def test_dragging_a_task_shows_legal_places_and_updates_both_radii(board):
    task(board, "3").hover()
    board.mouse.down()
    target = place(board, "machine 1, new head at the end")
    target.hover()
    target.hover(position={"x": 4, "y": 4})
    expect(target).to_have_attribute("data-verdict", "legal")
    expect(place(board, "machine 1, head 1")).to_have_attribute("data-verdict", "illegal")
    board.mouse.up()
    expect(metric(board, "ρ∞)")).to_have_text("1.5 s")
    expect(metric(board, "ρ1")).to_have_text("3 s")
    expect(place(board, "machine 1, head 2")).to_contain_text("Drill")
    board.get_by_role("button", name="Undo").click()
    expect(metric(board, "ρ∞)")).to_have_text("6 s")


def head(page, first_task):
    return page.locator(f'[data-head="{first_task}"]')


def test_a_whole_head_is_dragged_by_its_title(board):
    head(board, "3").hover()
    board.mouse.down()
    target = place(board, "machine 1, new head at the end")
    target.hover()
    target.hover(position={"x": 4, "y": 4})
    expect(target).to_have_attribute("data-verdict", "legal")
    expect(place(board, "machine 1, head 1")).to_have_attribute("data-verdict", "illegal")
    board.mouse.up()
    expect(place(board, "machine 1, head 2").locator(".task")).to_have_count(2)
    expect(metric(board, "ρ∞)")).to_have_text("1.5 s")


def test_a_head_and_then_a_task_are_moved_with_keys_alone(board):
    def keys(*names):
        for name in names:
            board.keyboard.press(name)

    board.get_by_role("button", name="Today's line from a file").focus()
    keys("Tab", "ArrowDown", "Enter", "ArrowUp")
    expect(board.locator(".hint")).to_contain_text("breaks the task order")
    keys("ArrowRight", "ArrowRight")
    expect(board.locator(".hint")).to_have_text(
        "The head with task 3 Drill → machine 1, new head at the end: fits"
    )
    keys("Enter")
    expect(metric(board, "ρ∞)")).to_have_text("1.5 s")
    rest(board)
    expect(task(board, "3")).to_be_focused()
    keys("ArrowRight", "Enter", "ArrowDown", "Enter")
    expect(place(board, "machine 2, head 1")).to_contain_text("Tap")


def test_a_move_by_two_clicks_that_breaks_an_arc_is_named_and_drawn(board):
    task(board, "4").click()
    place(board, "machine 1, new head before head 1").click()
    expect(board.locator(".hint")).to_contain_text("Task 4 runs before task 3")
    expect(task(board, "4")).to_have_class(re.compile("broken"))
    expect(board.locator(".legend")).to_contain_text("Breaks a rule")


def test_the_board_of_a_long_line_opens_at_the_binding_machine_and_stays_put_after_a_move(visit):
    page = open_view(visit, long_line(), "Rearrange")
    expect(task(page, "33")).to_be_in_viewport()
    task(page, "3").click()
    place(page, "machine 4, new head at the end").click()
    expect(metric(page, "ρ∞)")).to_have_text("0 s")
    expect(place(page, "machine 4, head 2")).to_be_in_viewport()


def test_task_names_stay_text_in_every_view(visit):
    page = open_view(visit, bracket(2, names=(*HOSTILE[:3], "Tap"), today=ONE_MACHINE), "Delays")
    main = page.get_by_test_id("stMain")
    for view in ("Delays", "Rearrange"):
        show(page, view)
        for name in HOSTILE[1:3]:
            expect(main.locator(".js-plotly-plot").first).to_contain_text(name)
        expect(main.locator("img, b")).to_have_count(0)


def test_the_board_changes_copies_and_says_why_a_head_of_another_side_is_no_place(visit):
    page = open_view(visit, housing_project(), "Rearrange")
    task(page, "right").click()
    place(page, "machine 1, head 1").hover()
    expect(page.locator(".hint")).to_contain_text("head cuts from another side")
    page.keyboard.press("Escape")
    press(page, "Remove a copy of machine 2")
    expect(page.locator(".hint")).to_contain_text("Machine 2 (Top) overruns the cycle time by 12 s")
    rest(page)
    press(page, "Add a copy of machine 2")
    expect(metric(page, "ρ∞")).to_have_text("3 s")
