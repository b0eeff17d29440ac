"""One task as it was in the last sheet, as it is in the part, and as it is in a revised sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import Any, NamedTuple

from tlcore.analysis.known.part import match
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


def line_up(base: Sequence[Task], ours: Sequence[Task], theirs: Sequence[Task]) -> list[Versions]:
    """Every task once: in the order of the new sheet, and then those that it lacks."""
    base_of_ours, base_of_theirs = match(ours, base), match(theirs, base)
    ours_of_base = {base_of_ours[task.id].id: task for task in ours if task.id in base_of_ours}
    added_twice = match(
        [task for task in theirs if task.id not in base_of_theirs],
        [task for task in ours if task.id not in base_of_ours],
    )
    lined = []
    for task in theirs:
        old = base_of_theirs.get(task.id)
        lined.append(Versions(old, ours_of_base.get(old.id) if old else added_twice.get(task.id), task))
    placed = {versions.ours.id for versions in lined if versions.ours}
    return lined + [Versions(base_of_ours.get(task.id), task, None) for task in ours if task.id not in placed]
