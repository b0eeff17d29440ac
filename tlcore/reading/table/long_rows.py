"""Rows whose cells do not match the headings: a separator stands unquoted in a cell, or another one was used."""

from collections.abc import Collection

from tlcore.model.errors import quoted
from tlcore.reading.findings import Fault, Guess, Note, Stage, located
from tlcore.reading.headings.hints import hint
from tlcore.reading.options import LIST_ROLES, Address
from tlcore.reading.sheets.sheet import Row
from tlcore.reading.times import scan_time


def resplit(headings: list[str], rows: list[Row], separator: str) -> Stage[list[Row]]:
    """A row that was added by hand may have another separator. It then has a time where the others do."""
    times = [index for index, heading in enumerate(headings) if hint(heading).role == "time"]
    times, width = (
        times or list(range(1, 10)),
        len(headings) or max((len(row.cells) for row in rows), default=0),
    )
    mended = []
    for row in rows:
        first = row.filled[0]
        for mark in (each for each in ";,|" if each != separator and each in first):
            cells = [cell.strip() for cell in (separator or " ").join(row.filled).split(mark)]
            own = Row(row.number, cells)
            short = len(row.filled) < len(own.filled) and len(cells) <= width
            if short and any(scan_time(own.cell(index)) for index in times):
                place = located(f"Row {row.number}", Address("", row.number))
                yield Guess(place + f", {quoted(first)}, was split at {quoted(mark)}, unlike the other rows.")
                row = own
                break
        mended.append(row)
    return mended


def mend_long_rows(
    headings: list[str], rows: list[Row], separator: str, skipped: Collection[int]
) -> Stage[list[Row]]:
    """Gathers lists of tasks that ran into further cells. Any other surplus is an error."""
    width = len(headings)
    if all(len(row.cells) <= width for row in rows):
        return rows
    roles = [hint(heading).role for heading in headings]
    lists = [index for index, role in enumerate(roles) if role in LIST_ROLES]
    mender = _Mender(roles, lists[0], rows, separator) if len(lists) == 1 else None
    mended = []
    for row in rows:
        if mender and (whole := mender.mend(row)):
            yield Note(
                f"Lists in column {quoted(headings[lists[0]])} ran into further cells, and were gathered."
            )
            row = whole
        elif any(row.cells[width:]) and not _is_remark(row) and row.number not in skipped:
            yield Fault(
                located(f"Row {row.number}", Address("", row.number))
                + f" has {len(row.cells)} cells under {width} headings: "
                f"{quoted(separator.join(row.cells))}. Put quotation marks around a cell that holds "
                f"{'a space' if separator == ' ' else quoted(separator)}, or add the missing heading."
            )
            continue
        mended.append(Row(row.number, row.cells[:width]))
    return mended


def _is_remark(row: Row) -> bool:
    return not any(cell[0].isdigit() for cell in row.filled)


class _Mender:
    def __init__(self, roles: list[str], column: int, rows: list[Row], separator: str) -> None:
        self.width, self.column = len(roles), column
        id_columns = [index for index, role in enumerate(roles[:column]) if role == "id"] or [0]
        self.row_of = {row.cell(index): row.number for row in rows for index in id_columns if row.cell(index)}
        self.sign = 1 if roles[column] == "predecessors" else -1
        whole = [row for row in rows if len(row.cells) == self.width]
        self.ids_follow = not whole or any(row.cell(column + 1) in self.row_of for row in whole)
        # In "2,7,5,1" the time may be 7,5: then only the direction of the links can tell.
        times = [index for index, role in enumerate(roles[:column]) if role == "time"]
        self.comma_in_doubt = separator == "," and any(
            not any("." in row.cell(index) for row in rows) for index in times
        )

    def mend(self, row: Row) -> Row | None:
        surplus = len(row.cells) - self.width
        if surplus <= 0 or (self.ids_follow and not any(row.cells[self.width :])):
            return None
        end = self.column + surplus + 1
        parts = row.cells[self.column : end]
        ids = [part.strip("[](){}'\" ") for part in parts]
        while ids and not ids[-1] and end == len(row.cells):
            ids.pop()
        if len(ids) < 2 or not all(
            task in self.row_of or (task.isdigit() and end == len(row.cells)) for task in ids
        ):
            return None
        if self.comma_in_doubt and any(
            (row.number - self.row_of.get(i, row.number)) * self.sign <= 0 for i in ids
        ):
            return None
        return Row(row.number, [*row.cells[: self.column], "; ".join(ids), *row.cells[end:]])
