import csv
import json

from playwright.sync_api import expect

from tests.browser.actions import bar_label, rest, says, set_up, upload
from tests.browser.test_design import download
from tests.ui.lines import PART_060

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
    expect(bar_label(page, "Mill locating face")).to_be_attached()
    page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    project = json.loads(download(page, "Project"))
    settings = ("cycle_time", "machines", "max_tasks_per_block", "block_overhead", "machine_overhead")
    assert [project["problem"][name] for name in settings] == list(LINE.values())
    rows = {row["Op"]: row for row in csv.DictReader(PART_060.read_text("utf-8").splitlines())}
    heads = [head for machine in project["solved"]["result"]["layout"] for head in machine]
    assert sorted(task for head in heads for task in head) == sorted(rows)
    for head in heads:
        assert len({(rows[task]["Face"], rows[task]["Process"]) for task in head}) == 1
