from dataclasses import replace

import pytest

from tests.ui.lines import bore
from tlcore import Layout, Rule
from tlcore.model.errors import InputError
from tlcore.model.project import DraftRow
from tlcore.ui.tasks import edits
from tlcore.ui.tasks.sheet import Sheet, rows_of, split_ids


class Editing:
    """What the grid does with each edit."""

    def __init__(self, project):
        self.project, self.sheet = project, Sheet.of(rows_of(project.problem))

    def enter(self, rows):
        self.sheet, renames = self.sheet.revised(tuple(rows))
        self.project = replace(self.project, **edits.changes(self.project, self.sheet.rows, renames))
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
