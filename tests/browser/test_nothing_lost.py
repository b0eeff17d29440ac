import pytest
from playwright.sync_api import expect

from tests.browser.actions import go_to, rest, says, set_number
from tests.ui.lines import bore

COLUMNS = {"id": 0, "name": 1, "time": 2, "predecessors": 3}


@pytest.fixture
def tasks(visit):
    page = visit("tasks", bore())
    says(page, "may run 4 s late")
    rest(page)
    return page


def select(page, row, column):
    """The grid is a canvas: click its first cell, and walk from there."""
    page.get_by_test_id("stDataFrame").click(position={"x": 60, "y": 50})
    for key in ["ArrowDown"] * row + ["ArrowRight"] * COLUMNS[column]:
        page.keyboard.press(key, delay=30)
    expect(cell(page, row, column)).to_have_attribute("aria-selected", "true")


def cell(page, row, column):
    return page.get_by_test_id(f"glide-cell-{COLUMNS[column] + 1}-{row}")


def type_in(page, row, column, text):
    select(page, row, column)
    page.keyboard.press("Enter")
    field = page.locator(".gdg-input")
    field.fill(text)
    field.press("Enter")
    expect(field).to_have_count(0)


def test_edits_outlast_a_second_edit_a_change_of_page_and_a_refresh(tasks):
    for row, time, total in ((0, "7", 12), (1, "2,5", 12.5), (2, "4", 13.5)):
        type_in(tasks, row, "time", time)
        says(tasks, f"{total} s in all")
    go_to(tasks, "Design")
    says(tasks, "Out of date")
    go_to(tasks, "Tasks")
    expect(cell(tasks, 0, "time")).to_have_text("7")
    tasks.reload()
    says(tasks, "13.5 s in all")
    tasks.get_by_role("button", name="Undo").first.click()
    says(tasks, "12.5 s in all")
    expect(cell(tasks, 2, "time")).to_have_text("3")


def test_arcs_follow_a_rename_and_a_loop_stays_to_be_mended(tasks):
    type_in(tasks, 1, "id", "007")
    expect(cell(tasks, 2, "predecessors")).to_have_text("007")
    rest(tasks)
    type_in(tasks, 0, "predecessors", "c")
    says(tasks, "The loop is drawn in red")
    tasks.reload()
    says(tasks, "The loop is drawn in red")
    expect(cell(tasks, 0, "predecessors")).to_have_text("c")


def test_cells_are_pasted_and_a_row_is_deleted(tasks):
    tasks.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tasks.evaluate(
        "text => navigator.clipboard.writeText(text)", "c\tFinish\t3\tb\tTRUE\nd\tWash\t9\tc\tFALSE"
    )
    select(tasks, 2, "id")
    tasks.keyboard.press("ControlOrMeta+V")
    says(tasks, "4 tasks, 2 uncertain, 20 s in all")
    rest(tasks)
    tasks.get_by_test_id("stDataFrame").click(position={"x": 16, "y": 80})
    tasks.get_by_role("button", name="Delete row(s)").click()
    says(tasks, "3 tasks, 2 uncertain, 18 s in all")
    expect(cell(tasks, 1, "predecessors")).to_have_text("a")


def test_a_second_person_sees_nothing_of_the_first(tasks, visit):
    other = visit("tasks")
    says(other, "12 tasks")
    expect(other.get_by_role("button", name="Undo").first).to_be_disabled()
    set_number(other, "Cycle time", 77)
    says(other, "out of date")
    tasks.reload()
    expect(tasks.get_by_role("spinbutton", name="Cycle time")).to_have_value("10")


def test_a_restart_brings_the_work_back_and_a_deep_link_may_come_first(visit, server):
    page = visit("rules")
    rest(page)
    set_number(page, "Cycle time", 61.5)
    says(page, "out of date")
    page.goto("about:blank")
    server.stop()
    server.start()
    page.goto(f"{server.url}/explain")
    says(page, "How to read a layout")
    expect(page.get_by_role("spinbutton", name="Cycle time")).to_have_value("61.5")
    go_to(page, "Design")
    says(page, "Out of date")
