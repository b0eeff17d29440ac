from dataclasses import replace

import pytest
from playwright.sync_api import expect

from tests.browser.actions import bar_label, choose, go_to, rest, says, set_number, set_up, upload
from tests.browser.server import Server
from tests.storage.projects import REAL_MACHINES
from tests.storage.test_autosave import AUTOSAVE
from tests.ui.lines import bore
from tlcore import Problem, Task
from tlcore.analysis.known.project import Project
from tlcore.model.result import SolveOptions
from tlcore.storage.places import new_key

COLUMNS = {"id": 0, "name": 1, "time": 2, "predecessors": 3}
PLACES = {"id": 55, "name": 150, "time": 260, "predecessors": 380}


@pytest.fixture
def tasks(visit):
    page = visit("tasks", bore())
    says(page, "may run 4 s late")
    rest(page)
    return page


def select(page, row, column):
    """The grid is a canvas, so its cells are found by place. A click on the selected one would open it."""
    for name in ("time" if column == "name" else "name", column):
        page.get_by_test_id("stDataFrame").click(position={"x": PLACES[name], "y": 50 + 30 * row})
        expect(cell(page, row, name)).to_have_attribute("aria-selected", "true")
    expect(page.locator("canvas:focus-within")).to_be_attached()


def cell(page, row, column):
    return page.get_by_test_id(f"glide-cell-{COLUMNS[column] + 1}-{row}")


def type_in(page, row, column, text):
    select(page, row, column)
    page.keyboard.press("Enter")
    field = page.locator(".gdg-input")
    field.fill(text)
    field.press("Enter")
    expect(field).to_have_count(0)


def type_and_click(page, row, text, target, pause):
    """Enter, and a click `pause` ms later, with no look at the page in between."""
    select(page, row, "time")
    page.keyboard.press("Enter")
    page.locator(".gdg-input").fill(text)
    box = target.bounding_box()
    page.keyboard.press("Enter", delay=pause)
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def setting(page, label):
    return page.get_by_role("spinbutton", name=label)


def test_an_edit_lands_and_is_solved_when_solve_follows_at_once(visit):
    """A task to a machine, so that the proof is quick: the longest task leaves 1,000 s less its time."""
    tasks = [Task(str(n), 600, uncertain=True) for n in range(1000)]
    arcs = [(str(n - step), str(n)) for n in range(5, 1000) for step in range(1, 6)]
    page = visit("tasks", Project("Long", Problem(tasks, arcs, 1000, 1000, 1), options=SolveOptions("linf")))
    says(page, "may run 400 s late")
    for turn, pause in enumerate((170, 220, 0), 1):
        page.reload()
        rest(page)
        type_and_click(page, 0, str(600 + turn), page.locator(".st-key-solve button"), pause)
        says(page, f"{600_000 + turn} s in all")
        says(page, f"may run {400 - turn} s late")


@pytest.mark.parametrize("pause", [0, 80])
def test_an_edit_in_the_grid_lands_when_the_page_is_changed_at_once(tasks, pause):
    type_and_click(tasks, 0, "7", tasks.get_by_test_id("stTopNavLink").filter(has_text="Rules"), pause)
    says(tasks, "out of date")
    tasks.goto(tasks.url.replace("rules", "tasks"))
    says(tasks, "12 s in all")


def test_a_new_name_and_a_new_id_keep_the_proof(tasks):
    type_in(tasks, 0, "name", "Skim")
    expect(tasks.locator(".st-key-undo button").first).to_be_enabled()
    rest(tasks)
    type_in(tasks, 0, "id", "z")
    expect(cell(tasks, 1, "predecessors")).to_have_text("z")
    go_to(tasks, "Design")
    expect(bar_label(tasks, "z Skim")).to_be_visible()
    says(tasks, "Proven best")
    expect(tasks.get_by_text("Out of date")).to_have_count(0)


def test_a_number_lands_when_the_page_is_changed_in_place_of_enter(visit):
    page = visit("rules", bore())
    says(page, "may run 4 s late")
    page.get_by_test_id("stMain").get_by_role("spinbutton", name="per machine (s)").fill("1")
    go_to(page, "Design")
    says(page, "Out of date")


def test_another_page_and_a_refusal_are_seen_from_the_top(visit):
    page = visit("explain", bore())
    page.get_by_text("Pirogov").last.scroll_into_view_if_needed()
    set_number(page, "Cycle time", 0)
    expect(page.get_by_text("Give a time above zero")).to_be_in_viewport()
    page.get_by_text("Pirogov").last.scroll_into_view_if_needed()
    go_to(page, "Rules")
    expect(page.get_by_text("Shop-floor rules")).to_be_in_viewport()


def test_a_second_part_and_a_revised_sheet_leave_the_first_part_its_settings(visit):
    page = visit("", bore(cycle_time=12))
    says(page, "6 s late")
    upload(page, "other.csv", b"id,time\nx,1\ny,2\n")
    set_up(page, **{"Cycle time": 5, "Spindles per head": 1})
    expect(setting(page.get_by_test_id("stSidebar"), "Cycle time")).to_have_value("5")
    choose(page, "Part", "Bore")
    says(page, "6 s late")
    sheet = b"id,name,time,predecessors,uncertain\na,Rough,7,,yes\nb,Chamfer,2,a,no\nc,Finish,3,b,yes\n"
    upload(page, "bore.csv", sheet)
    says(page, "Time changed for 1 task")
    page.get_by_role("button", name="Update this part").click()
    says(page, "still works. Each uncertain task may run 5 s late")
    expect(setting(page, "Cycle time")).to_have_value("12")
    page.get_by_role("button", name="Change as few heads").click()
    page.wait_for_url("**/trade_offs*")


def test_two_servers_keep_each_others_changes(tasks, server):
    second = Server(server.folder).start()
    try:
        other = tasks.context.new_page()
        other.goto(second.url)
        says(other, "4 s late")
        set_number(tasks, "Cycle time", 12)
        says(tasks, "out of date")
        set_number(other, "Machines", 3)
        says(other, "Out of date")
        expect(setting(other, "Cycle time")).to_have_value("12")
        says(other, "changed in another window")
    finally:
        second.stop()
    tasks.reload()
    expect(setting(tasks, "Machines")).to_have_value("3")


def test_an_autosave_that_cannot_be_read_for_a_moment_comes_back(visit, server):
    path = server.folder / "data" / "autosave" / f"{(key := new_key())}.json"
    path.mkdir(parents=True)  # fails to open as a locked file does, on any system and for any user
    page = visit("", key=key)
    says(page, "Proven best")
    path.rmdir()
    path.write_bytes(AUTOSAVE)
    says(page, "cannot be opened now")
    page.get_by_role("button", name="Try again").click()
    expect(setting(page, "Cycle time")).to_have_value("70")


def test_edits_outlast_a_second_edit_a_change_of_page_and_a_refresh(tasks):
    for row, time, total in ((0, "7", 12), (1, "2,5", 12.5), (2, "4", 13.5)):
        type_in(tasks, row, "time", time)
        says(tasks, f"{total} s in all")
    go_to(tasks, "Design")
    says(tasks, "this result is for earlier inputs")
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
    says(other, "Mark many")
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


def test_all_as_a_predecessor_is_spelt_out(tasks):
    type_in(tasks, 2, "predecessors", "all")
    expect(cell(tasks, 2, "predecessors")).to_have_text("a, b")


def test_a_set_lands_when_done_follows_at_once(visit):
    page = visit("rules", replace(REAL_MACHINES, draft=None))
    page.get_by_role("button", name="Change").click()
    choose(page, "Set 3 of Face", "Top")
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Done").click()
    says(page, "only (Left, Right) or (Right, Top) or (Top)")
    page.reload()
    says(page, "only (Left, Right) or (Right, Top) or (Top)")
