"""What a person does in the browser."""

from playwright.sync_api import expect


def rest(page):
    """Wait until the page has been drawn and nothing is being solved."""
    expect(page.locator(".st-key-solve button")).to_be_visible()
    expect(page.locator('[data-test-script-state="notRunning"]')).to_be_attached()
    expect(page.locator('[data-stale="true"]')).to_have_count(0)
    # A widget's placeholder is lower than the widget, so all below it still moves.
    expect(page.get_by_test_id("stSkeleton")).to_have_count(0)


def solve(page):
    page.locator(".st-key-solve button").click()


def says(page, words):
    expect(page.get_by_text(words).first).to_be_visible()


def go_to(page, title):
    link = page.get_by_test_id("stTopNavLink").filter(has_text=title)
    link.click()
    expect(link).to_have_attribute("aria-current", "page")


def turn_to(page):
    """As when one comes back from another tab or program."""
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")


def set_number(page, label, value):
    field = page.get_by_role("spinbutton", name=label)
    field.fill(str(value))
    field.press("Enter")


def choose(page, label, option):
    """A list closes when the page scrolls, which the browser reports a frame late. So point first, as people do."""
    field = page.get_by_role("combobox", name=label)
    field.hover()
    field.click()
    page.get_by_role("option", name=option, exact=True).click()


def upload(page, name, data):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    page.get_by_test_id("stSidebar").locator("input[type=file]").set_input_files(file)


def set_up(page, **answers):
    """The step that follows the upload of a task list. The answers go by the fields' labels."""
    says(page, "Set up the line")
    for label, value in answers.items():
        page.get_by_test_id("stMain").get_by_role("spinbutton", name=label).fill(str(value))
    page.locator(".st-key-set_up button").click()


def bar_label(page, label):
    return page.locator(".bartext").filter(has_text=label).first


def click_bar(page, label):
    """Plotly listens on a layer above its bars, and takes a click only where it has just hovered."""
    bar_label(page, label).scroll_into_view_if_needed()
    box = bar_label(page, label).bounding_box()
    page.mouse.move(0, 0)
    expect(page.locator(".hovertext")).to_have_count(0)
    for offset in (1, 0):  # in one jump, or a bar on the way could be the one that is hovered
        page.mouse.move(box["x"] + box["width"] / 2 + offset, box["y"] + box["height"] / 2)
    expect(page.locator(".hovertext")).to_be_visible()
    page.mouse.down()
    page.mouse.up()
