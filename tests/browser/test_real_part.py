import csv
import json

from playwright.sync_api import expect

from tests.browser.actions import bar_label, choose, rest, says, set_number, set_up, solve, upload
from tests.browser.test_design import download
from tests.ui.lines import HOUSING, PART_060
from tlcore.storage.project_file import load_project

LINE = {
    "Cycle time": 60,
    "Machines": 9,
    "Spindles per head": 6,
    "Overhead per head": 1.5,
    "Overhead per machine": 4,
}


def test_a_planners_sheet_becomes_a_line_that_can_be_built(page):
    """In seven actions: the upload, five fields and Solve."""
    upload(page, PART_060.name, PART_060.read_bytes())
    set_up(page, **LINE)
    says(page, "60 tasks on")
    rest(page)
    says(page, "of the spreads")
    expect(bar_label(page, "Milling")).to_be_attached()
    page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    project = json.loads(download(page, "Project"))
    settings = ("cycle_time", "machines", "max_tasks_per_block", "block_overhead", "machine_overhead")
    assert [project["problem"][name] for name in settings] == list(LINE.values())
    rows = {row["Op"]: row for row in csv.DictReader(PART_060.read_text("utf-8").splitlines())}
    heads = [head for machine in project["solved"]["result"]["layout"] for head in machine]
    assert sorted(task for head in heads for task in head) == sorted(rows)
    for head in heads:
        assert len({(rows[task]["Face"], rows[task]["Process"]) for task in head}) == 1


def test_a_housing_in_three_variants_becomes_the_cheapest_line_with_sides_and_doubled_stations(page):
    upload(page, HOUSING.name, HOUSING.read_bytes())
    says(page, "3 variants: A, B and C")
    set_number(page.get_by_test_id("stMain"), "Cycle time", 40.9)
    says(page, "Longer than the cycle time")
    choose(page, "Sides cut at the same time", "Yes, by Face")
    prices = {"Price of any other machine": 220_000, "Price of a head": 55_000}
    set_up(page, **{"Spindles per head": 12, "Overhead per head": 3, "Overhead per machine": 7}, **prices)
    says(page, "80 tasks on")
    rest(page)
    choose(page, "Solve for", "Cheapest line")
    says(page, "Out of date")
    solve(page)
    says(page, "Cheapest line that keeps its pace at worst")
    rest(page)
    chart = page.locator(".js-plotly-plot").first
    for words in ("Bottom", "Front", "×2"):
        expect(chart).to_contain_text(words)
    page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    evaluation = load_project(download(page, "Project")).evaluation
    problem = evaluation.problem
    assert evaluation.radius("spread") >= 1 and evaluation.cost <= 6_465_000
    says(page, f"{int(evaluation.cost):,}")
    assert (problem.sides, problem.max_copies, problem.own_machine_tasks) == ("Face", 2, {"9010", "9020"})
    assert any(len({lane.side for lane in machine.lanes}) > 1 for machine in evaluation.machines)
