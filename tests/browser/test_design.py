import io
import json

import openpyxl
from playwright.sync_api import expect

from tests.browser.actions import bar_label, click_bar, go_to, rest, says, set_number, solve, upload
from tests.ui.lines import HOSTILE_CSV, HOSTILE_NAMES, TASK_LISTS, bore
from tlcore.files.project_file import dump_project


def open_bore(page):
    upload(page, "bore.json", dump_project(bore()))
    says(page, "4 s late")
    rest(page)


def download(page, label):
    with page.expect_download() as pending:
        page.get_by_test_id("stPopoverBody").get_by_role("button", name=label).click()
    return pending.value.path().read_bytes()


def test_upload_solve_and_see_the_chart(page):
    upload(page, "clean.csv", (TASK_LISTS / "clean.csv").read_bytes())
    says(page, "12 tasks, 5 uncertain, 16 arcs")
    rest(page)
    for label, value in {"Cycle time": 42, "Machines": 3, "Tasks per block": 2}.items():
        page.get_by_role("spinbutton", name=label).fill(str(value))
    solve(page)
    says(page, "6 s late")
    says(page, "Proven best")
    says(page, "ρ∞ 6 s ◀ binding")
    says(page, "cycle time 42 s")
    expect(bar_label(page, "Rough bore A")).to_be_visible()
    expect(page.get_by_text("Out of date")).to_have_count(0)


def test_a_task_is_locked_and_unlocked_from_the_chart(page):
    open_bore(page)
    click_bar(page, "b Chamfer")
    page.get_by_role("dialog").get_by_role("combobox").click()
    page.get_by_role("option", name="Machine 1").click()
    page.get_by_role("button", name="Lock and solve").click()
    says(page, "2 s late")
    rest(page)
    click_bar(page, "b Chamfer")
    page.get_by_role("button", name="Unlock and solve").click()
    says(page, "4 s late")
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_the_same_bar_can_be_picked_twice(page):
    open_bore(page)
    for _ in range(2):
        click_bar(page, "a Rough")
        says(page, "takes 6 s, on machine 1")
        page.keyboard.press("Escape")
        expect(page.locator(".st-key-layout_0")).to_have_count(0)
        rest(page)
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_a_remedy_is_applied_with_one_click(page):
    open_bore(page)
    set_number(page, "Machines", 1)
    solve(page)
    page.get_by_role("button", name="Use 2 machines").click()
    says(page, "4 s late")
    expect(page.get_by_role("spinbutton", name="Machines")).to_have_value("2")


def test_stop_keeps_the_best_layout(page):
    rows = [f"{n},{100 + n * 7919 % 883},{n - 1 - n % 9 if n > 9 else ''}" for n in range(1, 301)]
    upload(page, "long.csv", "\n".join(["id,time,predecessors", *rows]).encode())
    says(page, "Best ρ∞ so far")
    expect(page.locator(".bartext").first).to_be_attached()
    page.get_by_role("button", name="Stop").click()
    says(page, "Not proven")
    says(page, "300 tasks on")


def test_names_stay_text_on_the_page_and_in_every_download(page):
    upload(page, "![a](b).csv", HOSTILE_CSV)
    says(page, "Read ![a](b).csv")
    for name in HOSTILE_NAMES:
        expect(bar_label(page, name)).to_be_visible()
    rest(page)
    page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    assert [task["name"] for task in json.loads(download(page, "Project"))["problem"]["tasks"]] == [
        *HOSTILE_NAMES
    ]
    assert b"<b>x</b>" not in download(page, "Report")
    cells = [
        c
        for sheet in openpyxl.load_workbook(io.BytesIO(download(page, "Workbook")))
        for r in sheet
        for c in r
    ]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    for label in ("Layout", "Task list"):
        assert b"'=1+1" in download(page, label)
    page.get_by_role("button", name="Model for another solver").click()
    assert b"Subject To" in download(page, "The model is ready")
    page.keyboard.press("Escape")
    set_number(page, "Cycle time", 5)
    solve(page)
    for name in HOSTILE_NAMES:
        says(page, f"{name} takes")
    go_to(page, "Rules")
    page.get_by_role("combobox", name="Choose two tasks or more").click()
    page.get_by_role("option", name="Select all").click()
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Add rule").click()
    says(page, "1 =1+1, 2 <b>x</b> and 3 ![a](b) must be")
    expect(page.get_by_test_id("stMain").locator("img")).to_have_count(0)
