"""A planner's whole errand, from a customer's workbook (made up) to a quotation and two follow-up questions."""

from pathlib import Path

from playwright.sync_api import expect

from tests.browser.actions import choose, go_to, rest, says, upload
from tlcore.storage.project_file import load_project

WORKBOOK = Path(__file__).parents[1] / "fixtures" / "housing-as-typed.xlsx"
LINE = {
    "Availability of a machine": "99.5",
    "Time of a tool change": "120",
    "Spindles per head": "12",
    "Overhead per head": "3",
    "Overhead per machine": "7",
    "Machine price for 9010": "260000",
    "Machine price for 9020": "140000",
    "Price of any other machine": "220000",
    "Price of a head": "55000",
}


class Planner:
    """Counts the actions: each click, and each field that is filled in."""

    def __init__(self, page):
        self.page, self.actions = page, 0

    def click(self, target):
        self.actions += 1
        target.click()

    def press(self, label):
        self.click(self.page.get_by_role("button", name=label).filter(visible=True).last)

    def fill(self, label, text):
        self.actions += 1
        field = self.page.locator(f'input[aria-label^="{label}"]')
        field.fill(text)
        field.press("Enter")

    def choose(self, label, option):
        self.actions += 2
        choose(self.page, label, option)

    def solve(self):
        says(self.page, "Press Solve to replace it")
        self.click(self.page.locator(".st-key-solve button"))
        self.await_answer()

    def await_answer(self):
        expect(self.page.get_by_text("Out of date")).to_have_count(0)
        rest(self.page)

    def set_demand(self, text, cycle_time):
        self.click(self.page.get_by_test_id("stPopoverButton").filter(has_text="Demand"))
        self.fill("Demand a year", text)
        says(self.page, f"The cycle time is now {cycle_time}")
        self.page.keyboard.press("Escape")

    def toggle_variant(self, name, outcome):
        self.actions += 2
        go_to(self.page, "Tasks")
        self.click(self.page.get_by_test_id("stButtonGroup").get_by_text(name, exact=True))
        says(self.page, outcome)
        go_to(self.page, "Design")

    def download(self, label):
        self.click(self.page.get_by_test_id("stPopoverButton").filter(has_text="Download"))
        with self.page.expect_download() as pending:
            self.press(label)
        self.page.keyboard.press("Escape")
        return pending.value.path().read_bytes()

    def project(self):
        return load_project(self.download("Project, to open again"))


def quote(planner):
    page = planner.page
    planner.actions += 1
    upload(page, WORKBOOK.name, WORKBOOK.read_bytes())
    says(page, "need a cycle time of 40.9")
    for label, text in LINE.items():
        planner.fill(label, text)
    planner.choose("Sides cut at the same time", "Yes, by Face")
    planner.click(page.get_by_text("Merge values of Operation"))
    says(page, "A value in no set")
    planner.click(page.locator(".st-key-set_up button"))
    says(page, "80 tasks on")
    rest(page)
    planner.click(page.get_by_text("More settings", exact=True))
    planner.fill("Time limit", "3")  # for the test's sake alone
    planner.choose("Delay to absorb", "Percentage of each task (ρ%)")
    planner.choose("Solve for", "Cheapest line")
    says(page, "Size (%)")
    planner.solve()
    return planner.download("Report").decode()


def raise_the_demand(planner):
    planner.choose("Solve for", "Cheapest rebuild")
    says(planner.page, "is now today's line")
    planner.set_demand("+20 %", "34.1")
    planner.solve()
    planner.press("Allow 3 copies")  # the leak test is too slow for two
    says(planner.page, "Cheapest rebuild that absorbs")
    planner.await_answer()


def add_variant_c(planner):
    planner.set_demand("380000", "40.9")
    planner.toggle_variant("C", "5 tasks set aside")
    planner.choose("Solve for", "Cheapest line")
    planner.solve()
    planner.press("This is the line we have")
    expect(planner.page.locator(".st-key-today_design button").first).to_be_disabled()
    planner.toggle_variant("C", "5 tasks brought back")
    planner.choose("Solve for", "Cheapest rebuild")
    planner.solve()


def test_from_a_request_to_a_quotation_more_demand_and_a_further_variant(page):
    planner = Planner(page)
    report = quote(planner)
    assert planner.actions <= 30
    line = planner.project().design
    for words in (
        "Cheapest line that absorbs 10 % on each task",
        f"{int(line.price):,} EUR",
        "6,500,000 EUR",
    ):
        assert words in report

    raise_the_demand(planner)
    project = planner.project()
    assert (project.request.demand, project.today, project.is_stale) == (456_000, line.result.layout, False)
    assert 0 < project.design.price < project.evaluation.cost
    says(page, f"{int(project.design.price):,} EUR")

    add_variant_c(planner)
    project = planner.project()
    added = project.design.result.layout.places.keys() - project.today.places.keys()
    assert added == {"5100", "5110", "5120", "5130", "5140"}
    assert project.evaluation.admissible and not project.is_stale
    assert 0 < project.design.price < project.evaluation.cost
