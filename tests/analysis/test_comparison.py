from dataclasses import replace

from tests.analysis.lines import ONE_MACHINE, bracket, figure_two, spread_bracket
from tests.analysis.real_lines import HOUSING, housing
from tlcore.analysis.what_if.comparison import Contrast, figure_rows, setting_differences
from tlcore.model.evaluation import evaluate
from tlcore.model.tasks import Rule, Task


def test_only_differences_are_listed_however_small():
    first = figure_two().problem
    second = first.replace(
        cycle_time=8.500001,
        tasks=[Task("1", 4, machines=[1]), *first.tasks[1:5]],
        arcs=[("1", "2")],
        rules=[Rule("same_block", ["1", "3"])],
    )
    assert setting_differences(first, first, "s") == []
    assert setting_differences(first, second, "s") == [
        Contrast("Cycle time", "8.5 s", "8.500001 s"),
        Contrast("Task 1", "4 s, uncertain", "4 s, certain, only on machine 1"),
        Contrast("Task 6", "2 s, certain", "–"),
        Contrast("Order: task 2 follows 1", "–", "yes"),
        Contrast("Rule: Tasks 1 and 3 must be in the same head", "–", "yes"),
    ]


def test_an_overloaded_layout_has_no_radius_and_runs_at_its_longest_load():
    first = figure_two()
    second = evaluate(first.problem.replace(cycle_time=6), first.layout)
    rows = {row.label: row[1:] for row in figure_rows(first, second, "s")}
    assert rows["Sum of all delays (ρ1)"] == ("2 s", "does not fit")
    assert rows["Parts per hour"] == ("423.5", "553.8")


def test_spreads_traits_limits_and_prices_are_compared():
    plain, real = bracket().problem, spread_bracket(machine_cost=1000, block_cost=50).problem
    differences = {row.label: row.second for row in setting_differences(plain, real, "s")}
    assert differences["Task 2"] == "6 s, uncertain, spread 2 s, Face Top"
    assert (differences["Limit: One Face per head"], differences["Price of a machine"]) == ("yes", "1,000")
    pair = [evaluate(problem, ONE_MACHINE) for problem in (plain, real)]
    rows = {row.label: row[1:] for row in figure_rows(*pair, "s", "spread")}
    assert (rows["Share of the spreads"], rows["Price"]) == (("no spreads", "75 %"), ("–", "1,100"))


def test_copies_sides_variants_feeds_and_own_machines_are_compared():
    tasks = [replace(t, variants=(), feed=None, machine_cost=None) for t in HOUSING.tasks]
    rows = setting_differences(HOUSING.replace(tasks=tasks, sides=None, max_copies=1), HOUSING, "s")
    differences = {row.label: row.second for row in rows}
    assert [differences[f"Task {task}"].rpartition(", ")[2] for task in ("a", "drill", "wash")] == [
        "variant A",
        "feed 300",
        "own machine at 50",
    ]
    assert (differences["Sides cut at the same time"], differences["Most copies of a station"]) == (
        "by Face",
        "2",
    )
    figures = {row.label: row.first for row in figure_rows(housing(), housing(), "s")}
    assert (figures["Machines with copies"], figures["Heads"], figures["Parts per hour"]) == (
        "2 ×2",
        "6",
        "180",
    )
