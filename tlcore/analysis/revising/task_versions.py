"""One task as it was in the last sheet, as it is in the part, and as it is in a revised sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import Any, NamedTuple

from tlcore.analysis.known.matching import Answers, TaskList, new_ids
from tlcore.analysis.known.project import Origin
from tlcore.model.tasks import Task

_GROUPS = ("traits", "notes")  # each holds several cells, by heading
_PLAIN = tuple(field.name for field in fields(Task) if field.name not in _GROUPS)
_BLANK = {"variants": (), "own_machine": False}


class Cell(NamedTuple):
    """A field of a task, or one of its traits or notes."""

    name: str
    group: str = ""

    def of(self, task: Task | None) -> Any:
        return task and (getattr(task, self.group).get(self.name) if self.group else getattr(task, self.name))


def cells(*tasks: Task | None) -> list[Cell]:
    headed = (Cell(name, group) for group in _GROUPS for task in tasks for name in getattr(task, group, ()))
    return [*map(Cell, _PLAIN), *dict.fromkeys(headed)]


class Versions(NamedTuple):
    base: Task | None
    ours: Task | None
    theirs: Task | None

    def merged(self) -> Task | None:
        """What the sheet changed is taken from it, and all else stays. None if either side removed the task."""
        base, ours, theirs = self
        if not (ours and theirs):
            return None if base else ours or theirs
        values = {
            cell: cell.of(ours if cell.of(theirs) == _before(cell, base) else theirs)
            for cell in cells(theirs, ours)
        }
        if not values[Cell("own_machine")]:  # one side may have priced the machine that the other took away
            values[Cell("machine_cost")] = None
        groups: dict[str, Any] = {
            g: {cell.name: value for cell, value in values.items() if cell.group == g} for g in _GROUPS
        }
        plain: dict[str, Any] = {name: values[Cell(name)] for name in _PLAIN}
        return Task(**plain, **groups)

    def clashes(self) -> Iterator[Cell]:
        """Where the sheet overrules an edit."""
        if self.ours and self.theirs:
            merged = self.merged()
            for cell in cells(*self):
                if cell.of(self.ours) not in (cell.of(self.base), cell.of(merged)):
                    yield cell


def _before(cell: Cell, base: Task | None) -> Any:
    """Of a task that both sides added, what a sheet gives where it has no such column."""
    return cell.of(base) if base or cell.group else _BLANK.get(cell.name)


def line_up(
    base: TaskList, ours: TaskList, theirs: TaskList, answers: Answers | None = None
) -> list[Versions]:
    """Every task once: in the order of the new sheet, and then those that it lacks.

    `answers` say which task of the new sheet some of the base's are.
    """
    ours_by_id, in_ours = {task.id: task for task in ours.tasks}, new_ids(base, ours)
    in_theirs = new_ids(base, theirs, answers)
    before = [Versions(task, ours_by_id.get(in_ours.get(task.id, "")), None) for task in base.tasks]
    of_theirs = {
        in_theirs[task.id]: each
        for task, each in zip(base.tasks, before, strict=True)
        if task.id in in_theirs
    }
    kept = set(in_ours.values())
    added_twice = _added_twice(
        [task for task in ours.tasks if task.id not in kept],
        [task for task in theirs.tasks if task.id not in of_theirs],
    )
    lined = [
        of_theirs.get(task.id, Versions(None, added_twice.get(task.id), None))._replace(theirs=task)
        for task in theirs.tasks
    ]
    placed = {versions.ours.id for versions in lined if versions.ours}
    base_of = {versions.ours.id: versions.base for versions in before if versions.ours}
    return lined + [
        Versions(base_of.get(task.id), task, None) for task in ours.tasks if task.id not in placed
    ]


def _added_twice(ours: Sequence[Task], theirs: Sequence[Task]) -> dict[str, Task]:
    """Their id → our task. Each side took the next free id, so that alone makes no two tasks the same."""
    ours_by_id, theirs_by_id = ({task.id: task for task in each} for each in (ours, theirs))
    found = new_ids(Origin("", tuple(ours), ()), Origin("", tuple(theirs), ()))
    pairs = ((ours_by_id[own], theirs_by_id[other]) for own, other in found.items())
    return {other.id: own for own, other in pairs if _alike(own, other)}


def _alike(one: Task, other: Task) -> bool:
    if any(other.traits.get(trait, value) != value for trait, value in one.traits.items()):
        return False
    if one.name and other.name:
        return one.name.casefold() == other.name.casefold()
    return (one.id, one.time) == (other.id, other.time)
