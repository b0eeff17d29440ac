import io
import json
from dataclasses import replace

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser.actions import bar_label, click_bar, go_to, rest, says, set_number, set_up, solve, upload
from tests.ui.lines import HOSTILE_CSV, HOSTILE_NAMES, TASK_LISTS, bore
from tlcore import Layout, Problem, Task
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import Project
from tlcore.model.result import Result, SolveOptions

SIZES = """texts => texts.filter(text => text.getBoundingClientRect().width)
    .map(text => parseFloat(getComputedStyle(text).fontSize) * Math.hypot(text.getCTM().a, text.getCTM().b))"""


@pytest.fixture
def design(visit):
    page = visit("", bore())
    says(page, "4 s late")
    rest(page)
    return page


def download(page, label):
    with page.expect_download() as pending:
        page.get_by_test_id("stPopoverBody").get_by_role("button", name=label).click()
    return pending.value.path().read_bytes()


def test_upload_solve_and_see_the_chart(page):
    upload(page, "clean.csv", (TASK_LISTS / "clean.csv").read_bytes())
    says(page, "12 tasks, 5 uncertain, 16 links")
    set_up(page, **{"Cycle time": 42, "Machines": 3, "Spindles per head": 2})
    says(page, "6 s late")
    says(page, "Proven best")
    says(page, "ρ∞ = 6 s ◀ gives way")
    says(page, "cycle time 42 s")
    expect(bar_label(page, "Rough bore A")).to_be_visible()
    expect(page.get_by_text("Out of date")).to_have_count(0)


def test_a_task_is_locked_and_unlocked_from_the_chart(design):
    click_bar(design, "b Chamfer")
    design.get_by_role("dialog").get_by_role("combobox").click()
    design.get_by_role("option", name="Machine 1").click()
    design.get_by_role("button", name="Lock and solve").click()
    says(design, "2 s late")
    click_bar(design, "b Chamfer")
    design.get_by_role("button", name="Unlock and solve").click()
    says(design, "4 s late")
    expect(design.get_by_role("dialog")).to_have_count(0)


def test_the_same_bar_can_be_picked_again_and_again(design):
    """Each click follows the closing of the dialog at once."""
    for _ in range(5):
        click_bar(design, "a Rough")
        says(design, "takes 6 s, on machine 1")
        design.keyboard.press("Escape")
        expect(design.get_by_role("dialog")).to_have_count(0)


def test_a_click_opens_a_machine_of_a_long_line_and_no_label_is_too_small(visit):
    tasks = [Task(str(n), 4 + n % 2, n % 2 == 0, "Drill") for n in range(40)]
    problem, layout = Problem(tasks, (), 9, 20, 2), Layout([[str(n), str(n + 1)]] for n in range(0, 40, 2))
    page = visit(
        "", Project("Long", problem, solved=Design(problem, Result("optimal", "linf", 5, 5, layout)))
    )
    expect(bar_label(page, "38, 39")).to_be_visible()
    rest(page)
    assert page.locator(".js-plotly-plot").bounding_box()["height"] <= 520
    click_bar(page, "4, 5")
    expect(bar_label(page, "save 1")).to_be_visible()
    assert min(page.locator(".js-plotly-plot text").evaluate_all(SIZES)) >= 10.9
    rest(page)
    click_bar(page, "4 Drill")
    says(page, "takes 4 s, on machine 3")
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)
    rest(page)
    click_bar(page, "idle 4")
    expect(bar_label(page, "4, 5")).to_be_visible()


def test_a_click_finds_the_task_that_is_under_it(visit):
    """Short bars side by side, up to the cycle time."""
    ids = [f"t{n}" for n in range(10)]
    problem = Problem([Task(task, 1, True) for task in ids], (), 10, 1, 1)
    result = Result("optimal", "linf", 0, 0, Layout([[[task] for task in ids]]))
    page = visit("", Project("Row", problem, solved=Design(problem, result)))
    rest(page)
    click_bar(page, "t9")
    expect(page.get_by_role("dialog")).to_contain_text("t9 takes")


def test_a_remedy_is_applied_with_one_click(design):
    set_number(design, "Machines", 1)
    solve(design)
    design.get_by_role("button", name="Use 2 machines").click()
    says(design, "4 s late")
    expect(design.get_by_role("spinbutton", name="Machines")).to_have_value("2")


def test_stop_keeps_the_best_layout(visit):
    tasks = [Task(str(n), 100 + n * 7919 % 883, uncertain=True) for n in range(300)]
    arcs = [(str(n - 1 - n % 9), str(n)) for n in range(9, 300)]
    hard = Project("Long", Problem(tasks, arcs, 4000, 26, 2), options=SolveOptions("linf", time_limit=600))
    page = visit("", hard)
    says(page, "Best margin so far")
    expect(page.locator(".bartext").first).to_be_attached()
    page.get_by_role("button", name="Stop").click()
    says(page, "Not proven")
    says(page, "300 tasks on")


def test_names_stay_text_on_the_page_and_in_every_download(page):
    upload(page, "![a](b).csv", HOSTILE_CSV)
    says(page, "Read ![a](b).csv")
    set_up(page, **{"Cycle time": 20, "Spindles per head": 2})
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


def test_a_long_figure_is_not_cut_short(visit):
    page = visit("", replace(bore(), options=SolveOptions("relative")))
    says(page, "66.66 % longer")
    rest(page)
    parts = page.get_by_test_id("stMetricValue").locator("*")
    assert not parts.evaluate_all("parts => parts.some(part => part.scrollWidth > part.clientWidth + 1)")
