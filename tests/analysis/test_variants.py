"""Leaving a variant off the line, and bringing it back."""

import random
from dataclasses import replace

import pytest

from tests.analysis.real_lines import random_real_line
from tlcore import InputError, Layout, Limit, Problem, Rule, Task
from tlcore.analysis.known.project import Origin, Project
from tlcore.analysis.revising.revision import revise
from tlcore.analysis.revising.variants import leaving_out
from tlcore.storage.project_file import dump_project, load_project
from tlcore.ui.tasks import edits
from tlcore.ui.tasks.sheet import DraftSheet

TASKS = (
    Task("1", 9, name="Mill", traits={"Face": "Top"}),
    Task("2", 5, name="Boss", variants=["C"], traits={"Face": "Rear"}, machines=[1], notes={"Tool": "T7"}),
    Task("3", 4, name="Drill", variants=["C", "A"], traits={"Face": "Top"}),
    Task("4", 3, name="Tap", variants=["B"], traits={"Face": "Left"}),
)
WHOLE = Problem(
    TASKS,
    [("1", "2"), ("2", "3")],
    20,
    3,
    2,
    rules=[Rule("different_blocks", ["1", "2", "4"]), Rule("same_machine", ["2", "3"])],
    limits=[Limit("Face", "machine", 2, [["Top", "Rear"], ["Top", "Left"]])],
)
PART = Project(
    "Part", WHOLE, today=Layout([[["1"], ["2"], ["3"]], [["4"]]]), origin=Origin("a", TASKS, WHOLE.arcs)
)


def without(project, *variants):
    return leaving_out(project, variants)[0]


def typed(project, change):
    rows = edits.shown_rows(project)
    sheet, renames = DraftSheet.of(rows).revised(tuple(change(*rows)))
    return replace(project, **edits.changes(project, sheet.rows, renames, sheet.handles))


def test_the_tasks_of_that_variant_alone_go_and_the_order_of_the_others_holds():
    problem = without(PART, "C").problem
    assert (list(problem.by_id), problem.variants, problem.arcs) == (
        ["1", "3", "4"],
        ("A", "B"),
        (("1", "3"),),
    )
    assert problem.rules == (Rule("different_blocks", ["1", "4"]),)


def test_all_comes_back_as_it_was_even_from_a_saved_file():
    assert without(load_project(dump_project(without(without(PART, "C"), "C", "A")))) == PART


@pytest.mark.parametrize("seed", range(120))
def test_any_variants_of_any_line_come_back_whole(seed):
    line = random_real_line(seed)
    project = Project("Part", line.problem, today=line.layout, rearranged=line.layout)
    out = random.Random(seed).sample(line.problem.variants, max(len(line.problem.variants) - 1, 0))
    less = without(project, *out)
    assert set(less.problem.variants) == set(line.problem.variants) - set(out)
    assert without(less) == project


def test_edits_made_meanwhile_stay():
    less = typed(without(PART, "C"), lambda a, b, c: (replace(a, id="10"), b, c))
    less = typed(
        less, lambda a, b, c: (a, replace(b, time="6"), c, replace(c, id="2", name="Probe", time="1"))
    )
    less = replace(less, problem=less.problem.replace(cycle_time=30))
    back, (note,) = leaving_out(less, ())
    problem = back.problem
    assert [task.label for task in problem.tasks] == ["10 Mill", "2 Boss", "3 Drill", "4 Tap", "2-2 Probe"]
    assert (problem.by_id["2"], problem.by_id["3"]) == (TASKS[1], replace(TASKS[2], time=6))
    assert (problem.arcs, problem.cycle_time) == ((("10", "2"), ("2", "3")), 30)
    assert [rule.tasks for rule in problem.rules] == [("10", "2", "4"), ("2", "3")]
    assert back.today == Layout([[["10"], ["2"], ["3"]], [["4"]]])
    assert '"2 Probe" gets the id "2-2"' in note


def test_a_rule_or_limit_that_was_removed_meanwhile_stays_away_and_one_that_cannot_hold_is_named():
    less = without(replace(PART, problem=WHOLE.replace(tasks=[*TASKS, Task("5", 1, variants=["A"])])), "C")
    less = replace(less, problem=less.problem.replace(rules=[Rule("same_block", ["3", "5"])], limits=[]))
    back, (note,) = leaving_out(less, ())
    assert (back.problem.rules, back.problem.limits) == (WHOLE.rules[1:], ())
    assert "Tasks 3 and 5 must be in the same head" in note


def test_a_revised_sheet_changes_the_tasks_that_are_set_aside_too():
    tasks = (TASKS[0], replace(TASKS[1], time=7), *TASKS[2:], Task("5", 1, variants=["C"]))
    revised = revise(without(PART, "C"), Origin("b", tasks, WHOLE.arcs)).project
    assert revised.problem == without(PART, "C").problem
    assert without(revised).problem == WHOLE.replace(tasks=tasks)


def test_one_variant_must_stay():
    with pytest.raises(InputError, match="at least one variant"):
        without(PART, "A", "B", "C")
