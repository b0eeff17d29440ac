"""A table whose columns have their roles, to tasks, arcs and today's line."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from tlcore.model.dialect import Dialect
from tlcore.model.errors import InputError, quoted
from tlcore.model.layout import Layout
from tlcore.model.precedence import topological_order
from tlcore.model.tasks import MAX_MACHINES, MAX_TASKS, Task
from tlcore.reading.arcs.links import Links, cut_short_lists
from tlcore.reading.cells import ClockCell, DateCell, NumberCell
from tlcore.reading.columns import Roles
from tlcore.reading.columns.content import mentions
from tlcore.reading.headings import hint
from tlcore.reading.references import Directory
from tlcore.reading.sheets.sheet import Row
from tlcore.reading.survey import LINK_ROLES, LIST_ROLES, Log
from tlcore.reading.table.table import Table
from tlcore.reading.tasks.flags import read_flags
from tlcore.reading.tasks.spreads import NOUNS, TimeColumn, read_durations
from tlcore.reading.tasks.task_rows import RowSorter
from tlcore.reading.tasks.time_column import Conventions, TimeCell, decimal_marks
from tlcore.reading.tasks.today import read_layout
from tlcore.reading.tasks.traits import read_trait
from tlcore.reading.times import without_sign

ALL_UNCERTAIN = "No column marks uncertain tasks, so every task is taken as uncertain."
_FULL_WIDTH = str.maketrans("０１２３４５６７８９", "0123456789")
_AS_TEXT = "Format the column as text and retype the id."


def check_task_count(count: int) -> None:
    if count > MAX_TASKS:
        raise InputError(f"The list has {count:,} tasks; the limit is {MAX_TASKS:,}. Split the line.")
    if not count:
        raise InputError("The list has no tasks. Give one row for each task, with its id and its time.")


class TaskList:
    def __init__(self, table: Table, roles: Roles, outside: set[str], log: Log) -> None:
        self.table, self.roles, self.log = table, roles, log
        rows = RowSorter(table, roles, outside, log).tasks()
        self._entries = list(self._continued(self._ids(rows, outside), rows))
        check_task_count(len({task or row.number for task, row in self._entries}))
        self.rows = self._first_rows()
        self.directory = Directory(self.rows, self._cells("name"))

    def _cells(self, *roles: str) -> list[str]:
        column = self.roles.one(*roles)
        return [row.cell(column) for row in self.rows.values()]

    def _link_cells(self) -> list[str]:
        return [cell for index in self.roles.all(*LINK_ROLES) for cell in self.table.columns[index] if cell]

    def _ids(self, rows: Sequence[Row], outside: set[str]) -> list[str]:
        if (column := self.roles.one("id")) is None:
            first = 0 if self._counts_from_zero(rows, outside) else 1
            self.log.note(
                f"No column holds ids, so the tasks are numbered from {first}, in the order of the rows."
            )
            return [str(number) for number in range(first, first + len(rows))]
        ids = [_plain_digits(row.cell(column)) for row in rows]
        # Some programs write 12 as 12.0. The lists then show that this was not meant.
        if all(re.fullmatch(r"\d+\.0", task) for task in ids):
            whole = [task.removesuffix(".0") for task in ids]
            if (outside | mentions(self._link_cells())).intersection(whole) - {"0"}:
                self.log.note(
                    f"Ids such as {quoted(ids[0])} were read as whole numbers, as the links write them."
                )
                return whole
        return ids

    def _counts_from_zero(self, rows: Sequence[Row], outside: set[str]) -> bool:
        """In a list, 0 is a task only where something else stands for "none"."""
        named = outside | mentions(self._link_cells())
        lists = self.roles.one(*LIST_ROLES)
        blanks = lists is not None and any(not re.search(r"\d", row.cell(lists)) for row in rows)
        return "0" in (named if blanks else outside) and str(len(rows)) not in named

    def _continued(self, ids: Sequence[str], rows: Sequence[Row]) -> Iterator[tuple[str, Row]]:
        """A row that holds nothing but links goes on with the task right above it."""
        lists, above, number = self.roles.all(*LIST_ROLES), "", 0
        for task, row in zip(ids, rows, strict=True):
            only_links = not any(cell for index, cell in enumerate(row.cells) if index not in lists)
            above, number = (
                above if only_links and not task and row.number == number + 1 else task,
                row.number,
            )
            yield above, row

    def _first_rows(self) -> dict[str, Row]:
        rows: dict[str, Row] = {}
        for task, row in self._entries:
            place = self.table.place(row)
            if not task:
                self.log.error(
                    f"{place}: {quoted(' '.join(row.filled))} has no id. Give it one, or remove it."
                )
            elif isinstance(task, DateCell | ClockCell):
                self.log.error(f"{place}: the id became the date or time {quoted(task)}. {_AS_TEXT}")
            elif (first := rows.setdefault(str(task), row)) is not row:
                self._check_repeat(task, first, row)
        return rows

    def _check_repeat(self, task: str, first: Row, row: Row) -> None:
        """A task may spend a row on each of its links."""
        differing = {
            role for index, role in self.roles.of.items() if row.cell(index) not in ("", first.cell(index))
        }
        if differing and differing <= set(LIST_ROLES) and not _may_have_lost_zero(task):
            self.log.note("Rows that differ only in their links were read as one task.")
            return
        remedy = (
            f"If a zero at its end was lost: {_AS_TEXT}"
            if _may_have_lost_zero(task)
            else "Give each task its own id."
        )
        earlier = self.table.place(first).lower()
        self.log.error(
            f"{self.table.place(row)}: task {quoted(task)} is already listed in {earlier}. {remedy}"
        )

    @cached_property
    def _conventions(self) -> Conventions:
        columns = [self.table.columns[index] for index in self.roles.all("time", *NOUNS)]
        marks = decimal_marks(
            without_sign(cell).rstrip(" %") if "%" in cell else without_sign(cell)
            for cells in columns
            for cell in cells
        )
        return Conventions(self.log.options, self.table.separator, marks)

    @property
    def dialect(self) -> Dialect:
        separator, marks = self.table.separator, self._conventions.decimal_marks
        if separator not in (",", ";", "\t"):
            return Dialect()
        comma = marks == {","} if marks else separator == ";"
        answer = self.log.options.decimal
        return Dialect(separator, "," if (answer == "comma" if answer else comma) else ".")

    def _time_column(self, column: int) -> TimeColumn:
        noun, unit = NOUNS.get(self.roles.of[column], "time"), self.roles.one("unit")
        if noun == "reading":
            noun = f"reading {quoted(self.table.labels[column])}"
        cells = [
            TimeCell(f"{self.table.place(row)}: the {noun} of task {task}", row.cell(column), row.cell(unit))
            for task, row in self.rows.items()
        ]
        return TimeColumn(self.table.headings[column] or self.table.labels[column], cells)

    def tasks(self) -> tuple[list[Task], str]:
        """With their unit."""
        columns = {
            role: list(map(self._time_column, found))
            for role in ("time", *NOUNS)
            if (found := self.roles.all(role))
        }
        times, spreads, unit = self.log.take(read_durations(columns, self._conventions))
        traits = dict(
            read_trait(self.table.labels[index], [row.cell(index) for row in self.rows.values()])
            for index in self.roles.all("trait")
        )
        kinds = [{name: values[index] for name, values in traits.items()} for index in range(len(self.rows))]
        flags, names = self._flags(spreads), map(str, self._cells("name"))
        fields = zip(
            self.rows,
            [time or 0 for time in times],
            flags,
            names,
            self._allowed(),
            spreads,
            kinds,
            strict=True,
        )
        return [Task(*each) for each in fields], unit

    def _flags(self, spreads: Sequence[Fraction | None]) -> list[bool]:
        if (column := self.roles.one("uncertain", "certain")) is None:
            if all(spread is None for spread in spreads):
                self.log.note(ALL_UNCERTAIN)
                return [True] * len(self.rows)
            self.log.note("The tasks with a spread above 0 are taken as uncertain.")
            return [bool(spread) for spread in spreads]
        cells = [
            (f"{self.table.place(row)}: task {task}", row.cell(column)) for task, row in self.rows.items()
        ]
        return read_flags(self.table.labels[column], cells, self.roles.of[column] == "certain", self.log)

    def _allowed(self) -> list[list[int] | None]:
        allowed = []
        for (task, row), cell in zip(self.rows.items(), self._cells("allowed_machines"), strict=True):
            numbers = _machine_list(cell)
            if numbers is None:
                self.log.error(
                    f"{self.table.place(row)}: the allowed machines of task {task} are {quoted(cell)}. "
                    'List their numbers, such as "1 2", or leave the cell empty to allow all.'
                )
            allowed.append(numbers or None)
        return allowed

    def links(self, other_cells: Sequence[str]) -> Links:
        """The table's own arcs. `other_cells` are those of any separate list of arcs."""
        links = Links(self.directory, [*self._link_cells(), *other_cells], self.log)
        for column in self.roles.all(*LIST_ROLES):
            self._add_lists(column, links)
        for row in self.table.rows if self.roles.all("from", "to") else ():
            place = self.table.place(row)
            ends = [links.ids(row.cell(self.roles.one(end)), f"{place} names") for end in ("from", "to")]
            if bool(ends[0]) != bool(ends[1]):
                self.log.error(
                    f'{place}: the arc at task {min(max(ends))} has one end. Fill in "from" and "to".'
                )
            links.add(ends[0], ends[1], place)
        self._check_cut_lists()
        return links

    def _add_lists(self, column: int, links: Links) -> None:
        follows, known = self.roles.of[column] == "predecessors", len(links.places)
        for task, row in self._entries:
            if task in self.rows and (cell := row.cell(column)):
                place = self.table.place(row)
                others = links.ids(cell, f"{place}: task {task} {'follows' if follows else 'comes before'}")
                links.add(*((others, [str(task)]) if follows else ([str(task)], others)), place)
        if column not in self.roles.chosen and self.directory.run_backwards(list(links.places)[known:]):
            label, role = quoted(self.table.labels[column]), self.roles.of[column]
            doubt = f"As {role}, all the links in column {label} run against the order of the tasks."
            if hint(self.table.headings[column]).strength < 2:
                self.log.error(f'{doubt} Give it the role "predecessors" or "successors".')
            else:
                self.log.note(f"{doubt} Check that this is meant.")

    def _check_cut_lists(self) -> None:
        if self.table.separator not in (";", "\t"):
            return
        cells = list(zip(self.rows, self._cells("predecessors"), strict=True))
        for index, meant in cut_short_lists(cells, self.directory):
            task, cell = cells[index]
            self.log.error(
                f"{self.table.place(self.rows[task])}: task {task} follows {quoted(cell)}, which a spreadsheet "
                f"may have shortened like a number. Write {quoted(meant)} or {quoted(cell.replace(',', '; '))}."
            )

    def layout(self, links: Links) -> Layout | None:
        if not self.roles.all("machine"):
            return None
        ids = list(self.rows)
        blocks = self._cells("block") if self.roles.all("block") else None
        order = ids if blocks else topological_order(ids, links.places)
        return read_layout(ids, self._cells("machine"), blocks, order, self.log)


def _plain_digits(task: str) -> str:
    """East Asian keyboards also type digits in full width."""
    return str(task).translate(_FULL_WIDTH) if re.search("[０-９]", task) else task


def _may_have_lost_zero(task: str) -> bool:
    return isinstance(task, NumberCell) and "." in task


def _machine_list(cell: str) -> list[int] | None:
    """Empty for all machines; None if the cell is no list of machine numbers."""
    if cell.casefold() in ("", "-", "all", "any"):
        return []
    numbers: list[int] = []
    for part in re.split(r"[ ,;|/]+", cell.strip("[]() ")):
        span = re.fullmatch(r"M?(\d{1,4})(?:-M?(\d{1,4}))?", part)
        if not span or not 1 <= int(span[1]) <= int(span[2] or span[1]) <= MAX_MACHINES:
            return None
        numbers += range(int(span[1]), int(span[2] or span[1]) + 1)
    return numbers
