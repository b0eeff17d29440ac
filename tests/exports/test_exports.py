"""The report and the workbook: what they say, that the workbook reads back, and that users' text stays text."""

import io
import math
import re
from dataclasses import replace
from fractions import Fraction
from html import escape, unescape
from itertools import combinations

import openpyxl
import pytest

from tests.analysis.lines import ONE_MACHINE, TWO_MACHINES, bracket, long_line, spread_bracket
from tests.analysis.real_lines import random_real_line
from tests.reading.shapes import read
from tests.storage.projects import NAMES, PROBLEM, REAL_MACHINES, RESULT
from tlcore import Layout, Problem, Rule, Task, evaluate
from tlcore.analysis.asking.recording import recorded
from tlcore.analysis.asking.sweeps import MACHINES
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import CheapestRebuild, LowestCost
from tlcore.analysis.known.known import Found
from tlcore.analysis.known.project import Aside, Origin, Project, known_of
from tlcore.exports import paper
from tlcore.exports.report import report_html
from tlcore.exports.workbook_export import workbook_xlsx
from tlcore.model.assumption import Assumption
from tlcore.model.changes import rebuild_between
from tlcore.model.purchases import purchase
from tlcore.model.rebuild import station_prices
from tlcore.model.request import Request
from tlcore.model.result import Result
from tlcore.storage.new_project import project_from
from tlcore.storage.samples import load_sample, sample_names
from tlcore.ui.downloads import export_name


def pump(result=RESULT, name="Pump"):
    return Project(name, PROBLEM, "min", solved=Design(PROBLEM, result))


def weighed():
    """It has prices, a scenario, odds, and a line today that differs by a head."""
    larger = spread_bracket(machines=2, machine_cost=1000, block_cost=50).problem
    scenario = Design(
        larger, Result("optimal", "spread", Fraction(3), Fraction(3), TWO_MACHINES), name="=Two"
    )
    return replace(
        spread_bracket(machine_cost=1000, block_cost=50),
        today=Layout([[["1", "2"], ["3"], ["4"]]]),
        scenarios=(scenario,),
        odds=Assumption("fixed", 1, "spread"),
    )


def quoted():
    """The cheapest line for a request. Its tasks carry further columns."""
    notes = {"Ø [mm]": "9.7", "Remarks": "D1-D2 same clamping"}
    project = spread_bracket(machine_cost=1000, block_cost=50)
    tasks = [replace(task, feed=300, notes=notes) for task in project.problem.tasks]
    problem = project.problem.replace(tasks=tasks, currency="EUR")
    result = replace(project.solved.result, status="feasible", bound=math.inf, cost=1100, cost_bound=1050)
    request = Request(100_000, 100, 1, 4, Fraction("0.9"), budget=1000, currency="EUR")
    return replace(
        project,
        problem=problem,
        request=request,
        solved=Design(problem, result, LowestCost(0, any_machines=True)),
    )


def rebuilt():
    """Today one machine mills and another taps. The drill gets a doubled station between them."""
    tasks = [Task("1", 8, True, "Mill"), Task("2", 15, name="Drill"), Task("3", 7, name="Tap")]
    prices = {"machine_cost": 1000, "block_cost": 50, "max_copies": 2}
    problem = Problem(tasks, [("1", "2"), ("2", "3")], 10, 4, 1, **prices)
    today, layout = Layout([[["1"]], [["3"]]]), Layout([[["1"]], [["2"]], [["3"]]], [1, 2, 1])
    result = Result("optimal", "linf", 2, math.inf, layout, cost=2100, cost_bound=2100)
    design = Design(problem, result, CheapestRebuild(Fraction(1), today, any_machines=True))
    return Project("More", problem, solved=design, today=today, request=Request(budget=3000))


def page_with(project, words):
    (page,) = (page for page in pages(project) if words in page)
    return page


def markup(project):
    return re.sub(r"(?s)<(script|style)>.*?</\1>", "", report_html(project).decode())


def pages(project):
    parts = markup(project).split('<section class="page')
    return [unescape(" ".join(re.sub(r"<.*?>", " ", part).split())) for part in parts]


def workbook(project):
    return openpyxl.load_workbook(io.BytesIO(workbook_xlsx(project)))


@pytest.mark.parametrize(
    "project",
    [
        pump(),
        pump(Result("infeasible", "relative")),
        weighed(),
        load_sample(sample_names()[0]),
        REAL_MACHINES,
        quoted(),
        rebuilt(),
    ],
)
def test_a_workbook_reads_back_whole(project):
    back = project_from(read(workbook_xlsx(project)), "the file's name")
    assert (back.name, back.problem.tasks) == (project.name, project.problem.tasks)
    assert set(back.problem.arcs) == set(project.problem.arcs)
    assert back.problem.replace(arcs=project.problem.arcs) == project.problem
    assert (back.unit, back.options.norm) == (project.unit, project.solved.result.norm)
    assert back.request == project.request
    if layout := project.solved_layout:
        assert (back.today.places, back.today.copies) == (layout.places, layout.copies)


def test_a_workbook_holds_numbers_and_text_but_no_formula():
    book = workbook(pump(name="=2+2"))
    assert book.sheetnames == [
        "Summary",
        "Machines",
        "Assignment",
        "Settings",
        "Rules",
        "Machine 1",
        "Machine 2",
    ]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert [cell.value for cell in book["Assignment"]["B"][1:]] == NAMES
    assert [cell.value for cell in book["Assignment"][3][:3]] == ["1.10", NAMES[1], 0.1]
    assert ("Delay of each task (ρ∞)", 3.5, "min") in book["Summary"].values


def test_the_workbook_carries_the_decision_the_alternatives_and_the_machines():
    book = workbook(weighed())
    figures = {row[0]: row[1] for row in book["Summary"].values}
    assert [figures[key] for key in ("Share of the spreads", "Gives way first", "Price")] == [
        75,
        "Machine 1",
        1100,
    ]
    assert ("Scenario: =Two", 12, 2, 2, 1, 2100, 300, "Proven best", 0, 0) in book["Alternatives"].values
    assert (1, 2, "Bore", "Top", 6, 8, 3) in book["Machine 1"].values
    assert "Build for machine 1 a head (Side)" in str(list(book["List of work"].values))


def test_the_workbook_counts_copies_and_prices_own_machines():
    book = workbook(REAL_MACHINES)
    figures = {row[0]: row[1] for row in book["Summary"].values}
    keys = ("Machines in use", "Stations", "Heads", "Price", "Gives way first")
    assert [figures[key] for key in keys] == [4, 3, 5, 1_040_000.5, "Machine 1 (Left)"]
    assert [(row[0], *row[2:]) for row in book["Price"].values] == [
        ("Machine", "Machines", "Heads", "Each", "Price"),
        (1, 2, 4, 330_000, 660_000),
        (2, 1, 1, 290_000, 290_000),
        (3, 1, 0, 90_000.5, 90_000.5),
        ("Total", 4, 5, None, 1_040_000.5),
    ]
    rows = [tuple(cell for cell in row if cell is not None) for row in book["Machine 1"].values]
    assert ("Head", "Kind", "Feed", "Starts (s)", "Takes (s)", "Save time (s)") in rows
    assert (2, 2, "Drill", 12, 6, 14, 28) in [row[:7] for row in rows]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


def test_the_report_tells_of_copies_sides_variants_and_own_machines():
    first, _, alternatives, doubled, _, washer, appendix = pages(REAL_MACHINES)
    assert "Price 1,040,000.50" in first and "4 machines at 3 stations, with 5 heads" in first
    assert "This design 20 4 5 1 1,040,000.50" in alternatives
    assert "built 2 times" in doubled and "each needs 30 s of its 40 s, and 33 s with" in doubled
    assert "Right, variants =B and A: 12 s" in doubled and "It gives way first (Left)." in doubled
    assert "with no head, it needs 15 s of the 20 s cycle" in washer
    assert "from (Left, Right) or (Right, Top)" in appendix and "yes 90,000.50" in appendix


def test_page_one_holds_the_decision():
    first = pages(weighed())[0]
    for words in (
        "Falls short at worst",
        "It absorbs 75 % of those delays",
        "1.5 s late (ρ∞, machine 1)",
        "3 s (ρ1, machine 1)",
        "Machine 1 gives way first",
        "Proven best",
        "with 2 heads",
        "Price 1,100",
    ):
        assert words in first
    assert 'data-chart="line 0"' in markup(weighed()).split('<section class="page')[0]


def test_then_come_the_alternatives_the_machines_and_the_inputs():
    _, _, alternatives, machine, appendix = pages(weighed())
    # At its worst this design needs 13 s, of which 2,215.4 fit in a shift.
    assert "This design 12 1 2 1 1,100 75 % Proven best 100 2215.4" in alternatives
    assert "Today's line 12 1 3 0 1,150 25 % 100" in alternatives, "nobody tried to prove today's line best"
    assert "Build for machine 1 a head (Side) with 3 Drill and 4 Tap." in alternatives
    assert "Head 2: Side, starts at 6 s, takes 3 s, save time 0 s 3 Drill Side 3 5 3" in machine
    assert "One Face per head" in appendix


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda line: {"tasks": [replace(task, time=task.time / 2) for task in line.tasks]}, "tasks"),
        (lambda line: {"arcs": line.arcs[1:], "limits": []}, "links and rules"),
        (lambda _: {"machine_overhead": 0.5, "max_tasks_per_block": 4}, "overheads and spindles per head"),
    ],
)
def test_a_scenario_for_other_inputs_does_not_pass_for_an_alternative(change, words):
    project = weighed()
    (scenario,) = project.scenarios
    earlier = replace(scenario, problem=scenario.problem.replace(**change(scenario.problem)))
    project, label = replace(project, scenarios=(earlier,)), f"Scenario: =Two, as saved (for other {words})"
    assert label in page_with(project, "Alternatives")
    assert label in [row[0] for row in workbook(project)["Alternatives"].values]


def test_todays_line_needs_no_new_head_though_it_holds_a_task_that_is_gone():
    project = replace(weighed(), today=Layout([[["1", "2"], ["3", "gone"], ["4"]]]))
    assert "Today's line 12 1 3 0 1,150" in page_with(project, "Alternatives")


def test_a_curve_is_on_page_two_while_it_answers_the_inputs():
    line = bracket(2)
    project = recorded(line, known_of(line).adding([Found(ONE_MACHINE)], []), MACHINES.study(line, [1, 2]))
    assert "Margin against machines" in pages(project)[1]
    assert 'data-chart="Margin against machines"' in markup(project)
    assert ("2 machines", 6, "Proven best", 2, 2) in workbook(project)["Alternatives"].values
    slower = line.problem.replace(cycle_time=13)
    later = replace(
        project, problem=slower, solved=Design(slower, Result("feasible", "linf", 7, 9, TWO_MACHINES))
    )
    assert "Margin against" not in markup(later)


def test_with_no_alternatives_and_no_prices_there_is_no_place_for_them():
    said = pages(bracket())
    assert len(said) == 3
    assert not any("Cost" in page or "Price" in page or "Alternatives" in page for page in said)


def test_a_proof_for_another_measure_is_not_shown_beside_this_one():
    other = Design(bracket(2).problem, bracket(2).solved.result, name="Old")
    assert "Scenario: Old, as saved (for other tasks, rules and spindles per head) 12 2 2 no spreads" in (
        said := pages(replace(spread_bracket(), scenarios=(other,)))[1]
    )
    assert said.count("Proven best") == 1


def test_a_long_line_has_an_overview_and_its_tightest_machines_on_page_one_and_its_rules_in_brief():
    project = long_line()
    rules = [Rule("different_blocks", pair) for pair in combinations(project.problem.by_id, 2)]
    problem = project.problem.replace(rules=rules)
    said = pages(replace(project, problem=problem, solved=Design(problem, project.solved.result)))
    assert "Machine 33 gives way first" in said[0]
    assert "machines with least room" in said[0]
    assert said[-1].count("must be in different") == 1


@pytest.mark.parametrize(("stations", "every_side"), [(10, True), (24, False)])
def test_page_one_draws_every_machine_though_not_always_every_side(stations, every_side):
    faces = ("Left", "Right", "Top")
    tasks = [
        Task(f"{n} {face}", n + 1, True, traits={"Face": face}) for n in range(stations) for face in faces
    ]
    layout = Layout([[f"{n} {face}"] for face in faces] for n in range(stations))
    evaluation = evaluate(Problem(tasks, (), 30, stations, 1, sides="Face"), layout)
    (figure,), note = paper.whole_line(evaluation, "linf", "s", None, 640)
    assert len(figure.layout.yaxis.ticktext) == stations and figure.layout.height <= 640
    assert (len(figure.layout.yaxis3.ticktext) == 3 * stations) == (not note) == every_side


def test_a_quotation_sets_price_against_budget_and_output_against_demand():
    first, price, machine, appendix = pages(quoted())
    assert "Cheapest line" in first and "none under 1,050" in first
    assert "Price 1,100 EUR ✗ 100 EUR over the budget of 1,000 EUR." in first
    assert "108,000 parts a year ✓ 8,000 more than the demand of 100,000." in first
    assert "an hour" not in first
    assert "Total 1 2 1,100" in price and "A machine costs 1,000 EUR, and a head 50 EUR." in price
    assert "feed 300 a minute" in machine and "Ø [mm] Remarks" in machine and "9.7 D1-D2 same" in machine
    assert "Machines available" not in appendix


def test_a_variant_that_is_left_out_is_named_and_the_others_wear_the_tools():
    tasks = [Task("1", 9, True, variants=["A"], tool_life=100), Task("2", 5, variants=["C"])]
    whole, problem = Problem(tasks, (), 10, 1, 1), Problem(tasks[:1], (), 10, 1, 1)
    halves = (("A", Fraction(1, 2)), ("C", Fraction(1, 2)))
    request = Request(None, 110, 1, 1, availability=1, tool_change=100, shares=halves)
    design = Design(problem, Result("optimal", "linf", 1, 1, Layout([[["1"]]])))
    first = pages(Project("A", problem, solved=design, request=request, aside=Aside(("C",), whole)))[0]
    assert "It does not make variant C." in first and "36,000 parts a year" in first  # at 11 s each


def test_the_workbook_has_the_same_quotation():
    book = workbook(quoted())
    for row in (
        ("Price", 1100, "EUR"),
        ("None can cost under", 1050, "EUR"),
        ("Output", 108_000, "parts a year"),
    ):
        assert row in book["Summary"].values
    assert "100 EUR over the budget" in str(list(book["Summary"].values))
    assert any(row[-2:] == (9.7, "D1-D2 same clamping") for row in book["Machine 1"].values)


def test_a_rebuild_has_its_own_price_and_says_which_stations_are_new():
    first, price, work, _, drill, tap, _ = pages(rebuilt())
    assert "Price of the rebuild 2,100 ✓ 900 under the budget" in first and "Proven cheapest" in first
    assert "2 machines to buy, 2 heads to build, 0 to retire. Machine 2 is new." in first
    assert "Bought new, this line would cost 4,200." in price
    assert "2 becomes 3" in work and "Alternatives" not in work
    assert "Head 1 (new)" in drill and "Machine 3 is today's machine 2." in tap
    assert list(workbook(rebuilt())["Price"].values)[1:] == [
        (1, "1 Mill", "1", 1, 0, 0, 0),
        (2, "2 Drill", "new", 2, 2, 2, 2100),
        (3, "3 Tap", "2", 1, 0, 0, 0),
        ("Total", None, None, 4, 2, 2, 2100),
    ]


def test_what_a_rebuild_buys_adds_up_to_its_price():
    for seed in range(40):
        new = random_real_line(seed)
        problem = new.problem.replace(machine_cost=1000, block_cost=7)
        today = Layout(new.layout.machines[seed % 2 :: 1 + seed % 3])
        changes = rebuild_between(problem, today, new.layout)
        for machine, price in zip(new.machines, station_prices(problem, changes, new.layout), strict=True):
            machines, heads = purchase(new, changes, machine.number)
            assert price == 1000 * machines + 7 * heads


def test_columns_that_no_page_holds_go_on_in_another_table_under_the_same_ids():
    rows = [["Task", *(f"Column{n}" for n in range(30))], ["OP-1010", *["Semi-finishing"] * 30]]
    tables = paper.within(paper.SIDEWAYS, rows)
    assert len(tables) > 1 and {table[1][0] for table in tables} == {"OP-1010"}
    assert [heading for table in tables for heading in table[0][1:]] == rows[0][1:]
    first, *further = paper.within(paper.SIDEWAYS, [*rows, ["OP-1020", *[""] * 30]])
    assert len(first) == 3 and {len(table) for table in further} == {2}


def test_a_result_for_earlier_inputs_says_so_but_takes_the_present_prices():
    project = bracket(today=ONE_MACHINE)
    priced = replace(project, problem=project.problem.replace(machine_cost=7000))
    assert "Price 7,000" in pages(priced)[0]
    assert "inputs were changed" not in pages(priced)[0]
    first = pages(replace(project, problem=project.problem.replace(cycle_time=20)))[0]
    assert "inputs were changed" in first
    assert "cycle time of 12 s" in first


def test_the_report_stands_alone_and_shows_names_as_typed():
    project = pump(name="<i>Pump</i>")
    page = markup(project)
    assert not re.search(r"src=|href=|<link|<i>|<b>|</script>", page)
    assert NAMES[3] not in report_html(project).decode()
    for words in (*NAMES, "3.5 min", "Proven best", "must be in the same"):
        assert escape(words) in page


def test_the_report_claims_no_proof_that_is_lacking():
    page = markup(pump(replace(RESULT, status="feasible", bound=4, proved_by=None)))
    assert "not proven" in page
    assert "Proven best" not in page


def test_a_report_with_no_layout():
    assert "Nothing fits" in markup(pump(Result("infeasible", "l1")))


@pytest.mark.parametrize("sheet", ["Pump.xlsx", "pump-line-design.xlsx"])
def test_the_workbook_is_never_named_like_the_sheet_that_was_opened(sheet):
    name = export_name(replace(pump(), origin=Origin(sheet, (), ())), "line design") + ".xlsx"
    assert name.startswith("Pump-line-design")
    assert name.casefold() != sheet.casefold()
