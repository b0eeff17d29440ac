"""Finding the table on a sheet: its headings, and the rows below them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, takewhile, zip_longest

from tlcore.model.errors import InputError, quoted
from tlcore.reading.cells import column_letter
from tlcore.reading.findings import Guess, LeftOutRow, Located, Note, Stage, located
from tlcore.reading.headings.hints import hint
from tlcore.reading.limits import MAX_CELLS
from tlcore.reading.options import Address, ReadOptions
from tlcore.reading.sheets.sheet import Markup, Row, Sheet
from tlcore.reading.table.heading_rows import heads_second_table, is_sideways, split_off_headings
from tlcore.reading.table.long_rows import mend_long_rows, resplit
from tlcore.reading.table.split_times import join_split_times
from tlcore.reading.times import scan_time
from tlcore.reading.vocabulary import MATRIX_MARKS


@dataclass(frozen=True)
class Table:
    headings: list[str]  # one for each column; empty where there is none
    rows: list[Row]
    separator: str = ""
    sideways: bool = False  # each task was a column
    arcs_below: tuple[Row, ...] = ()  # a second table, with headings such as From and To; or a matrix
    above: Sequence[Row] = ()  # titles and the like
    markup: Markup = field(default_factory=Markup)
    heading_rows: tuple[int, ...] = ()

    @cached_property
    def columns(self) -> list[list[str]]:
        return [[row.cell(index) for row in self.rows] for index in range(len(self.headings))]

    @cached_property
    def labels(self) -> list[str]:
        """A distinct name for each column."""
        counts = Counter(self.headings)
        return [
            heading if heading and counts[heading] == 1 else f"{heading or 'Column'} {column_letter(index)}"
            for index, heading in enumerate(self.headings)
        ]

    def place(self, row: Row, column: int | None = None) -> Located:
        text = f"Column {column_letter(row.number)}" if self.sideways else f"Row {row.number}"
        return located(text, Address("", row.number, column))


def upright(sheet: Sheet) -> Sheet:
    """With a task in each row."""
    if not is_sideways(sheet.rows):
        return sheet
    columns = enumerate(zip_longest(*(row.cells for row in sheet.rows), fillvalue=""))
    rows = [Row(number, list(cells)) for number, cells in columns if any(cells)]
    return replace(sheet, rows=rows, markup=Markup(cautions=sheet.markup.cautions), sideways=True)


def find_table(sheet: Sheet, options: ReadOptions) -> Stage[Table]:
    if sheet.sideways:
        yield Note("The tasks run from left to right, one in each column.")
    above, headings, body = yield from split_off_headings(sheet.rows, options)
    heading_rows = tuple(row.number for row in sheet.rows[len(above) : len(sheet.rows) - len(body)])
    for row in above:
        kept = row.number in options.keep_rows
        yield LeftOutRow(row.number, " | ".join(row.filled), "It stands above the table.", kept)
    body = [row for row in above if row.number in options.keep_rows] + body
    below = next((index for index, row in enumerate(body) if heads_second_table(row)), len(body))
    body, arcs = body[:below], tuple(body[below:])
    body = yield from _without_other_table(body, options)
    body = yield from resplit(headings, body, sheet.separator)
    if headings and sheet.separator and not sheet.sideways:
        body = yield from mend_long_rows(headings, body, sheet.separator, options.skip_rows)
    full_width = len(headings)
    headings, body = yield from _stacked(headings, body)
    markup = sheet.markup
    if len(headings) < full_width:
        markup = Markup(hidden=markup.hidden, cautions=markup.cautions)
    headings, body = yield from join_split_times(headings, body, options)
    if not arcs and (matrix := _matrix_beside(headings, body)):
        arcs, start = matrix, len(headings) - len(matrix[0].filled)
        headings, body = headings[:start], [Row(row.number, row.cells[:start]) for row in body]
    elif not arcs and (arcs := _pairs_beside(headings, body)):
        yield Note(
            f"Column {quoted(headings[-1])} was read as a list of links, a pair of tasks in each cell."
        )
        headings = headings[:-1]
        body = [Row(row.number, own) for row in body if any(own := row.cells[: len(headings)])]
    width = max((len(row.cells) for row in body), default=0)
    if width * len(body) > MAX_CELLS:
        raise InputError(
            f"The table spans more than the limit of {MAX_CELLS:,} cells. Keep just the task list."
        )
    headings += [""] * (width - len(headings))
    return Table(headings, body, sheet.separator, sheet.sideways, arcs, above, markup, heading_rows)


def _without_other_table(body: list[Row], options: ReadOptions) -> Stage[list[Row]]:
    """It starts with words under several columns of numbers, and none of its rows is as wide as the tasks'."""
    if len(body) < 5 or (width := min(len(row.filled) for row in body[:3])) <= len(body[-1].filled):
        return body
    numeric = [
        at for at in range(min(len(body[0].cells), 50)) if all(scan_time(row.cell(at)) for row in body[:3])
    ]
    for at, row in enumerate(body[:-1]):
        worded = sum(row.cell(index).isalpha() for index in numeric) > 1 and not any(
            map(scan_time, row.filled)
        )
        if (
            worded
            and any(map(scan_time, body[at + 1].filled))
            and all(len(r.filled) < width for r in body[at:])
        ):
            yield Guess(f"From row {row.number} on there seems to be another table, which was left out.")
            for other in body[at:]:
                kept = other.number in options.keep_rows
                yield LeftOutRow(other.number, " | ".join(other.filled), "It belongs to another table.", kept)
            return body[:at] + [other for other in body[at:] if other.number in options.keep_rows]
    return body


def _stacked(headings: list[str], body: list[Row]) -> Stage[tuple[list[str], list[Row]]]:
    """A long list may go on in further columns, under the same headings."""
    used = [index for index, heading in enumerate(headings) if heading]
    starts = [index for index in used if headings[index] == headings[used[0]]]
    if len(starts) < 2 or hint(headings[starts[0]]).role != "id":
        return headings, body
    width = len(used) // len(starts)
    own = headings[starts[0] : starts[0] + width]
    if width < 2 or any(headings[start : start + width] != own for start in starts) or len(used) % width:
        return headings, body
    yield Note("The list goes on in further columns, which were read from left to right.")
    rows = (Row(row.number, row.cells[start : start + width]) for start in starts for row in body)
    return own, [row for row in rows if row.filled]


def _pairs_beside(headings: list[str], body: list[Row]) -> tuple[Row, ...]:
    """The last column, if it is filled from the top with pairs of ids. No list would name its own row's task."""
    cells = [row.cell(len(headings) - 1) for row in body] if len(headings) > 2 else []
    pairs = [re.split(r" ?(?:[;,]|-*>|→|-) ?", cell.strip("()")) for cell in takewhile(bool, cells)]
    if len(pairs) < 3 or any(cells[len(pairs) :]) or {len(pair) for pair in pairs} != {2}:
        return ()
    ids = [row.cell(0) for row in body]
    if set(ids).issuperset(chain(*pairs)) and any(
        task in pair for task, pair in zip(ids, pairs, strict=False)
    ):
        return tuple(Row(row.number, pair) for row, pair in zip(body, pairs, strict=False))
    return ()


def _matrix_beside(headings: list[str], body: list[Row]) -> tuple[Row, ...]:
    """The last columns, if the tasks' own ids head them."""
    for column in range(min(3, len(headings))):
        ids = {row.cell(column) for row in body} - {""}
        start = next((i for i in range(len(headings), 0, -1) if headings[i - 1] not in ids), 0)
        marks = (cell.casefold() for row in body for cell in row.cells[start:])
        if (
            start > column
            and MATRIX_MARKS.issuperset(marks)
            and len(own := set(headings[start:])) > max(2, len(ids) - 2)
        ):
            rows = [Row(r.number, [r.cell(column), *r.cells[start:]]) for r in body if r.cell(column) in own]
            return Row(0, ["", *headings[start:]]), *rows
    return ()
