from dataclasses import replace

import pytest

from tests.storage.projects import FAMILY, REAL_MACHINES
from tests.ui.lines import bore
from tlcore import Layout, Limit, Problem, Rule, Task
from tlcore.analysis.known.project import DraftRow, Project
from tlcore.model.errors import InputError
from tlcore.model.result import SolveOptions
from tlcore.storage.project_file import dump_project, load_project
from tlcore.ui.tasks import edits
from tlcore.ui.tasks.sheet import DraftSheet, carried_over, rows_of, split_ids
from tlcore.ui.tasks.table import typed_rows


class Editing:
    """What the grid does with each edit."""

    def __init__(self, project):
        self.project, self.sheet = project, DraftSheet.of(rows_of(project.problem))

    def enter(self, rows):
        self.sheet, renames = self.sheet.revised(tuple(rows))
        changes = edits.changes(self.project, self.sheet.rows, renames, self.sheet.handles)
        self.project = replace(self.project, **changes)
        return self.project

    def type(self, index, **cells):
        return self.enter(
            replace(row, **cells) if n == index else row for n, row in enumerate(self.sheet.rows)
        )

    def delete(self, index):
        return self.enter(row for n, row in enumerate(self.sheet.rows) if n != index)


@pytest.fixture
def grid():
    project = bore(rules=[Rule("same_machine", ["b", "c"])])
    tasks = [replace(task, machines=[2]) if task.id == "b" else task for task in project.problem.tasks]
    today = Layout([[["a"]], [["b"], ["c"]]])
    return Editing(replace(project, problem=project.problem.replace(tasks=tasks), today=today))


def test_arcs_rules_locks_and_layouts_follow_a_rename(grid):
    project = grid.type(1, id="007")
    assert project.problem.arcs == (("a", "007"), ("007", "c"))
    assert project.problem.rules == (Rule("same_machine", ["007", "c"]),)
    assert project.problem.by_id["007"].machines == (2,)
    assert project.today == Layout([[["a"]], [["007"], ["c"]]])


@pytest.mark.parametrize("slip", ["", "a"])
def test_a_rename_by_way_of_a_blank_or_taken_id_loses_nothing(grid, slip):
    assert grid.type(1, id=slip).draft is not None
    project = grid.type(1, id="x")
    assert project.draft is None
    assert project.problem.arcs == (("a", "x"), ("x", "c"))
    assert project.problem.by_id["x"].machines == (2,)


def test_a_rename_made_while_another_cell_is_wrong_keeps_its_rules(grid):
    grid.type(0, time="soon")
    grid.type(1, id="x")
    assert grid.type(0, time="5").problem.rules == (Rule("same_machine", ["x", "c"]),)


def test_a_deleted_task_hands_on_its_predecessors(grid):
    problem = grid.delete(1).problem
    assert problem.arcs == (("a", "c"),)
    assert problem.rules == ()


@pytest.mark.parametrize("way", ["deleted", "cleared"])
def test_a_task_that_goes_while_the_list_has_errors_leaves_nothing_to_a_new_one_of_its_id(grid, way):
    grid.type(0, time="soon")
    project = grid.delete(1) if way == "deleted" else grid.type(1, id="", name="", time="")
    assert (project.draft is not None, project.problem.rules) == (True, ())
    grid.enter(
        [*grid.sheet.rows, DraftRow("b", "Other", "1")]
        if way == "deleted"
        else grid.type(1, id="b", time="1").draft
    )
    project = grid.type(0, time="5")
    assert (project.draft, project.problem.rules, project.problem.by_id["b"].machines) == (None, (), None)
    assert "b" not in project.today.places


def test_a_part_that_is_emptied_and_typed_anew_has_no_rule_left(grid):
    assert grid.enter([]).problem.rules == ()
    problem = grid.enter([DraftRow("b", time="1"), DraftRow("c", time="1")]).problem
    assert (problem.tasks, problem.rules) == ((Task("b", 1), Task("c", 1)), ())


def test_a_task_that_takes_the_id_of_a_deleted_one_keeps_its_own_rules(grid):
    grid.type(2, time="soon")
    grid.delete(0)
    grid.type(0, id="a")
    project = grid.type(1, time="3")
    assert (project.problem.rules[0].tasks, project.problem.by_id["a"].machines) == (("a", "c"), (2,))


def test_rules_and_locks_follow_their_tasks_when_a_list_that_is_numbered_anew_is_pasted_over(grid):
    shifted = (replace(row, id=id, predecessors=()) for row, id in zip(grid.sheet.rows, "bcd", strict=True))
    problem = grid.enter([DraftRow("a", "Spot", "1"), *shifted]).problem
    assert (problem.rules[0].tasks, problem.by_id["b"].machines, problem.by_id["c"].machines) == (
        ("c", "d"),
        None,
        (2,),
    )


def test_other_tasks_that_are_pasted_over_get_no_rule_but_other_names_alone_keep_them(grid):
    assert grid.enter(replace(row, name=f"Op {row.id}") for row in grid.sheet.rows).problem.rules
    assert not grid.enter(
        replace(row, name=f"New {row.id}", time="0.5") for row in grid.sheet.rows
    ).problem.rules


def test_a_new_task_counts_once_it_is_complete(grid):
    assert len(grid.enter([*grid.sheet.rows, DraftRow("d")]).problem.tasks) == 3
    assert grid.type(3, time="1,5").problem.by_id["d"].time == 1.5


def test_an_edit_that_changes_nothing_leaves_the_result_current(grid):
    before = grid.project
    assert grid.type(0, time="6.0") == before


def test_all_faults_are_told_at_once():
    rows = (DraftRow("6", time="x"), DraftRow("6", time="1"), DraftRow("7", time="1", predecessors=("66",)))
    with pytest.raises(InputError) as caught:
        edits.build(bore(), rows, {})
    assert [message[:5] for message in caught.value.messages] == ["Row 1", "Row 2", "Row 3"]
    assert 'Did you mean "6"?' in caught.value.messages[2]


def test_an_id_with_a_space_is_one_predecessor():
    assert split_ids("OP 10, 3;4 5", {"OP 10", "3"}) == ("OP 10", "3", "4", "5")


def real_part():
    tasks = [Task("a", 6, True, spread=1, traits={"Face": "Top"}), Task("b", 2, traits={"Tool": "T1"})]
    return Project(
        "Real", Problem(tasks, (), 10, 2, 1, limits=[Limit("Face")]), options=SolveOptions("spread")
    )


def after_typing(project, row, cells):
    state = {"edited_rows": {row: cells}, "deleted_rows": [], "added_rows": []}
    return replace(project, **edits.changes(project, typed_rows(edits.shown_rows(project), state), {}))


def test_spreads_and_traits_are_edited_and_outlast_other_edits():
    project = after_typing(real_part(), 1, {"spread": "0,5", "trait Face": " top ", "trait Tool": None})
    assert after_typing(project, 0, {"time": "7"}).problem.tasks == (
        Task("a", 7, True, spread=1, traits={"Face": "Top"}),
        Task("b", 2, spread=0.5, traits={"Face": "Top"}),
    )


@pytest.mark.parametrize(
    ("row", "cells", "words"),
    [
        (0, {"spread": "-1"}, 'task "a" has the spread "-1"'),
        (0, {"trait Face": ""}, 'No task has a "Face"'),
        (1, {"uncertain": True}, 'task "b" is uncertain, but has no spread'),
    ],
)
def test_a_bad_spread_or_trait_is_named_and_loses_nothing(row, cells, words):
    project = after_typing(real_part(), row, cells)
    assert project.problem == real_part().problem
    assert load_project(dump_project(project)).draft == project.draft
    with pytest.raises(InputError, match=words):
        edits.build(project, project.draft, {})


def test_an_edit_of_a_grid_that_is_behind_keeps_the_other_edits():
    shown = edits.shown_rows(real_part())
    ours = edits.shown_rows(after_typing(real_part(), 0, {"time": "7", "trait Face": "Side"}))
    theirs = after_typing(real_part(), 0, {"spread": "2", "trait Tool": "T2"})
    merged = carried_over(shown, ours, edits.shown_rows(theirs))
    assert merged == edits.shown_rows(after_typing(theirs, 0, {"time": "7", "trait Face": "Side"}))
    assert carried_over(shown, ours, shown[1:]) is None


FAMILY_PART = replace(REAL_MACHINES, draft=None)


def test_a_rename_and_a_deletion_keep_variants_feeds_own_machines_and_copies():
    grid = Editing(FAMILY_PART)
    project = grid.type(0, id="x")
    assert project.problem.tasks == (replace(FAMILY.tasks[0], id="x"), *FAMILY.tasks[1:])
    assert project.design.proven and not project.is_stale
    assert project.solved_layout.copies == project.scenarios[0].goal.rebuild.today.copies == (2, 1, 1)
    project = grid.delete(1)
    assert (project.today.copies, project.rearranged.copies) == ((2, 1, 1), (1, 3))


@pytest.mark.parametrize(
    ("cells", "field", "value"),
    [
        ({"variants": "a/c"}, "variants", ("A", "C")),
        ({"variants": "A C"}, "variants", ("A", "C")),
        ({"variants": "Type D"}, "variants", ("Type D",)),
        ({"variants": "all"}, "variants", ()),
        ({"variants": None}, "variants", ()),
        ({"feed": "62,5"}, "feed", 62.5),
        ({"feed": ""}, "feed", None),
        ({"own_machine": True, "machine_cost": "1,260,000"}, "machine_cost", 1_260_000),
        ({"own_machine": True, "machine_cost": "0"}, "machine_cost", 0),
    ],
)
def test_variants_feeds_and_machine_prices_are_typed(cells, field, value):
    project = after_typing(FAMILY_PART, 1, cells)
    assert (getattr(project.problem.by_id["2"], field), project.draft) == (value, None)


def test_a_feed_that_looks_like_thousands_is_shown_so_that_it_reads_back():
    problem = FAMILY.replace(tasks=[replace(task, feed=1.125) for task in FAMILY.tasks])
    assert edits.build(replace(FAMILY_PART, problem=problem), rows_of(problem), {}) == problem


@pytest.mark.parametrize(
    ("row", "cells", "words"),
    [
        (0, {"feed": "0"}, 'task "1" has the feed "0"'),
        (0, {"feed": "0.2 mm/rev"}, 'task "1" has the feed "0.2 mm/rev"'),
        (4, {"machine_cost": "260.000"}, 'task "5" has the machine price "260.000"'),
        (0, {"machine_cost": "5"}, 'task "1" has a machine price, but no machine of its own'),
        (1, {"trait Face": ""}, 'task "2" has no "Face"'),
        (3, {"trait Face": "Left"}, 'No task has "Top" in the column "Face"'),
        (2, {"variants": "C"}, r'"2" \(=B, A\) and "3" \(C\) must share a head'),
        (2, {"own_machine": True}, 'Task "3" has a machine of its own, but a rule'),
    ],
)
def test_a_bad_feed_price_side_or_variant_is_named_and_loses_nothing(row, cells, words):
    problem = FAMILY.replace(rules=[Rule("same_block", ["2", "3"])])
    project = after_typing(replace(FAMILY_PART, problem=problem), row, cells)
    assert project.problem == problem
    assert load_project(dump_project(project)).draft == project.draft
    with pytest.raises(InputError, match=words):
        edits.build(project, project.draft, {})


def test_an_emptied_column_of_sides_is_one_fault():
    rows = tuple(replace(row, traits={}) for row in rows_of(FAMILY))
    with pytest.raises(InputError, match="let the heads run in turn") as caught:
        edits.build(replace(FAMILY_PART, problem=FAMILY.replace(limits=())), rows, {})
    assert len(caught.value.messages) == 1


def test_all_as_a_predecessor_is_every_row_above_unless_a_task_has_that_id(grid):
    assert grid.type(2, predecessors=("All",)).problem.arcs == (("a", "b"), ("a", "c"), ("b", "c"))
    grid.type(1, id="all")
    assert grid.type(2, predecessors=("all",)).problem.arcs == (("a", "all"), ("all", "c"))
