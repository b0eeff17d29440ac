"""The rows that are tasks, each under its id."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from tlcore.model.errors import quoted
from tlcore.reading.cells import ClockCell, DateCell, NumberCell
from tlcore.reading.columns import Roles
from tlcore.reading.findings import Fault, Guess, Located, Note, Stage
from tlcore.reading.limits import check_task_count
from tlcore.reading.options import LIST_ROLES
from tlcore.reading.references import Directory
from tlcore.reading.sheets.sheet import Row
from tlcore.reading.tasks.task_rows import sort_rows

_FULL_WIDTH = str.maketrans("０１２３４５６７８９", "0123456789")
_AS_TEXT = "Format the column as text and retype the id."

Entry = tuple[str, Row]


@dataclass(frozen=True)
class TaskList:
    roles: Roles
    rows: Mapping[str, Row]  # each task's first
    entries: Sequence[Entry]  # all rows that links may name, or that hold links
    # Rows that are no tasks, though links may name them: a group has its tasks, a dropped task none.
    absent: Mapping[str, Sequence[str]]

    def cells(self, column: int | None) -> list[str]:
        return [row.cell(column) for row in self.rows.values()]

    def subjects(self, column: int | None, words: str = "task") -> list[tuple[Located, str]]:
        """Each task's cell, after the start of a message on it, as in "Row 3: task 2"."""
        place = self.roles.table.place
        return [
            (place(row, column) + f": {words} {task}", row.cell(column)) for task, row in self.rows.items()
        ]

    @cached_property
    def directory(self) -> Directory:
        name = self.roles.one("name")
        names = {task: self.rows.get(task, row).cell(name) for task, row in self.entries}
        return Directory(names, list(names.values()))


def list_tasks(roles: Roles) -> Stage[TaskList]:
    tasks, absent = yield from sort_rows(roles)
    indices = sorted([*tasks, *absent])
    rows = [roles.table.rows[index] for index in indices]
    ids = yield from _ids(roles, rows)
    entries = dict(zip(indices, _continued(roles, ids, rows), strict=True))
    first_rows = yield from _first_rows(roles, [entries[index] for index in tasks])
    check_task_count(len(first_rows))
    # An old version of a task may stand struck out beside the new one, and then its links do not count.
    nameable = [
        index for index in sorted(absent) if entries[index][0] and entries[index][0] not in first_rows
    ]
    usable = [index for index in tasks if entries[index][0] in first_rows]
    members = {
        str(entries[index][0]): [
            task for member in absent[index] if (task := entries[member][0]) in first_rows
        ]
        for index in nameable
    }
    own = [(str(entries[index][0]), entries[index][1]) for index in sorted(usable + nameable)]
    return TaskList(roles, first_rows, own, members)


def _ids(roles: Roles, rows: Sequence[Row]) -> Stage[list[str]]:
    if (column := roles.one("id")) is None:
        first = 0 if _counts_from_zero(roles, rows) else 1
        yield (Guess if roles.mentioned() else Note)(
            f"No column holds ids, so the tasks are numbered from {first}, in the order of the rows."
        )
        return [str(number) for number in range(first, first + len(rows))]
    ids = [_plain_digits(row.cell(column)) for row in rows]
    # Some programs write 12 as 12.0. The lists then show that this was not meant.
    if all(re.fullmatch(r"\d+\.0", task) for task in ids):
        whole = [task.removesuffix(".0") for task in ids]
        if roles.mentioned().intersection(whole) - {"0"}:
            yield Note(f"Ids such as {quoted(ids[0])} were read as whole numbers, as the links write them.")
            return whole
    return ids


def _counts_from_zero(roles: Roles, rows: Sequence[Row]) -> bool:
    """In a list, 0 is a task only where something else stands for "none"."""
    named = roles.mentioned()
    lists = roles.one(*LIST_ROLES)
    blanks = lists is not None and any(not re.search(r"\d", row.cell(lists)) for row in rows)
    return "0" in (named if blanks else roles.outside) and str(len(rows)) not in named


def _continued(roles: Roles, ids: Sequence[str], rows: Sequence[Row]) -> Iterator[Entry]:
    """A row that holds nothing but links goes on with the task right above it."""
    lists, above, number = roles.all(*LIST_ROLES), "", 0
    for task, row in zip(ids, rows, strict=True):
        only_links = not any(cell for index, cell in enumerate(row.cells) if index not in lists)
        above = above if only_links and not task and row.number == number + 1 else task
        number = row.number
        yield above, row


def _first_rows(roles: Roles, entries: Sequence[Entry]) -> Stage[dict[str, Row]]:
    rows: dict[str, Row] = {}
    for task, row in entries:
        place = roles.table.place(row, roles.one("id"))
        if not task:
            yield Fault(place + f": {quoted(' '.join(row.filled))} has no id. Give it one, or leave it out.")
        elif isinstance(task, DateCell | ClockCell):
            yield Fault(place + f": the id became the date or time {quoted(task)}. {_AS_TEXT}")
        elif (first := rows.setdefault(str(task), row)) is not row:
            yield _repeat(roles, task, first, row)
    return rows


def _repeat(roles: Roles, task: str, first: Row, row: Row) -> Note | Fault:
    """A task may spend a row on each of its links, or on each line of its description."""
    differing = {role for index, role in roles.of.items() if row.cell(index) not in ("", first.cell(index))}
    merged = {
        column
        for (top, column), last in roles.table.markup.merged
        if top <= first.number < row.number <= last
    }
    time = roles.one("time")
    if (
        roles.one("id") in merged
        and (time in merged or not row.cell(time))
        and differing <= {"name", "ignore"}
    ):
        return Guess("Rows under one merged id and one time were read as one task.")
    lost_zero = isinstance(task, NumberCell) and "." in task
    if differing - {"ignore"} and differing <= {*LIST_ROLES, "ignore"} and not lost_zero:
        return Guess("Rows that differ only in their links were read as one task.")
    remedy = f"If a zero at its end was lost: {_AS_TEXT}" if lost_zero else "Give each task its own id."
    place, earlier = roles.table.place(row, roles.one("id")), roles.table.place(first).lower()
    return Fault(place + f": task {quoted(task)} is already listed in {earlier}. {remedy}")


def _plain_digits(task: str) -> str:
    """East Asian keyboards also type digits in full width."""
    return str(task).translate(_FULL_WIDTH) if re.search("[０-９]", task) else task
