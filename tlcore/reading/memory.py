"""Corrections from one revision of a sheet to the next. Rows go by what they hold, since their numbers change."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import fields, replace

from tlcore.model.corrections import Cells, Corrections, Mend
from tlcore.model.errors import quoted
from tlcore.reading.cells import is_code
from tlcore.reading.options import CHOICES, ROLES, TIME_ROLES, Address, ReadOptions
from tlcore.reading.result import Structure
from tlcore.reading.sheets.sheet import Row

_ANSWERS = [each.name for each in fields(ReadOptions) if each.type == str | None]
_SHEETS = ("sheet", "arcs_sheet", "uncertain_sheet")


def remember(
    options: ReadOptions, structure: Structure, links_name: str, links: bytes | None
) -> Corrections | None:
    """None if nothing was corrected."""
    if options == ReadOptions() and links is None:
        return None

    def cells(number: int, table: str = "") -> Cells:
        rows = structure.tables.get(table, ())
        return next((tuple(map(str, row.cells)) for row in rows if row.number == number), ())

    return Corrections(
        columns=_labels(structure),
        answers=tuple((name, answer) for name in _ANSWERS if (answer := getattr(options, name)) is not None),
        roles=tuple((str(label), role) for label, role in options.roles.items()),
        headings=None if options.heading_row is None else cells(options.heading_row),
        kept=tuple(map(cells, sorted(options.keep_rows))),
        skipped=tuple(map(cells, sorted(options.skip_rows))),
        mends=tuple(
            Mend(cells(at.row, at.table), at.column or 0, text, at.table)
            for at, text in options.cells.items()
        ),
        links_name=links_name,
        links=links,
    )


def recall(old: Corrections, look: Callable[[ReadOptions], Structure]) -> tuple[ReadOptions, list[str]]:
    """The options for the sheet that `look` reads, and a sentence on each correction that no longer fits it."""
    sheets = look(ReadOptions()).sheets
    answers = {name: answer for name, answer in old.answers if _is_open(name, answer, sheets)}
    options = ReadOptions(**answers)  # type: ignore[arg-type]
    new = look(options)
    if old.headings is not None:
        headings = _find(old.headings, new.tables.get("", ())) if old.headings else Row(0, [])
        new = look(options := replace(options, heading_row=headings.number if headings else None))
    rows, labels = new.tables.get("", ()), _labels(new)
    lost = [
        f"The answer {quoted(answer)} no longer fits." for name, answer in old.answers if name not in answers
    ]
    lost += [
        f"Column {quoted(label)}, to which you gave a role, is gone."
        for label, _ in old.roles
        if label not in labels
    ]
    if options.unit and any(
        each.role in TIME_ROLES and each.label not in old.columns for each in new.columns
    ):
        options = replace(options, unit=None)
        lost.append("The times have a new heading, so check their unit.")
    found = {cells: _find(cells, rows) for cells in (*old.kept, *old.skipped)}
    lost += [f"The row {_shown(cells)} was not found again." for cells, row in found.items() if not row]
    mends = {}
    for mend in old.mends:
        if address := _still_faulty(mend, old, new):
            mends[address] = mend.text
        else:
            lost.append(
                f"The row {_shown(mend.row)} has changed or gone, so your {quoted(mend.text)} was not put in."
            )
    return replace(
        options,
        roles={label: role for label, role in old.roles if role in ROLES},
        keep_rows=frozenset(row.number for cells in old.kept if (row := found[cells])),
        skip_rows=frozenset(row.number for cells in old.skipped if (row := found[cells])),
        cells=mends,
    ), lost


def _is_open(name: str, answer: str, sheets: Sequence[str]) -> bool:
    choices = sheets if name in _SHEETS else CHOICES.get(name, [answer])
    return name in _ANSWERS and (not answer or answer in choices)


def _labels(structure: Structure) -> Cells:
    own = {column.index: str(column.label) for column in structure.columns}
    return tuple(own.get(index, "") for index in range(max(own, default=-1) + 1))


def _still_faulty(mend: Mend, old: Corrections, new: Structure) -> Address | None:
    """Where the cell is now, unless the sheet's author has changed it."""
    label, labels = "" if mend.table else Row(0, list(old.columns)).cell(mend.column), _labels(new)
    column = labels.index(label) if label and label in labels else mend.column
    row = _find(mend.row, new.tables.get(mend.table, ()))
    same = row and row.cell(column) == Row(0, list(mend.row)).cell(mend.column)
    return Address(mend.table, row.number, column) if row and same else None


def _find(cells: Cells, rows: Sequence[Row]) -> Row | None:
    """The one row that is the same; or else that has its words; or, if it has none, its first cell."""
    filled = list(filter(None, cells))
    wording = max((cell for cell in filled if not is_code(cell)), key=len, default="")

    def alike() -> Iterator[list[Row]]:
        yield [row for row in rows if row.filled == filled]
        named = [row for row in rows if not wording or wording in row.cells]
        yield [row for row in named if row.filled[:1] == filled[:1]]
        yield named if wording else []

    return next((found[0] for found in alike() if len(found) == 1), None)


def _shown(cells: Cells) -> str:
    return quoted(" | ".join(filter(None, cells)))
