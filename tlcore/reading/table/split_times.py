"""Times whose minutes and seconds stand in two columns."""

import re
from collections.abc import Sequence

from tlcore.model.errors import quoted
from tlcore.reading.cells import NumberCell
from tlcore.reading.findings import Stage, ask
from tlcore.reading.headings.hints import hint
from tlcore.reading.headings.units import heading_unit, is_unit, without_units
from tlcore.reading.options import ReadOptions
from tlcore.reading.sheets.sheet import Row
from tlcore.reading.times import rough_time, scan_time, unambiguous
from tlcore.reading.vocabulary import BLANK

_UNITS = (["h", "min", "s"], ["min", "s"], ["h", "min"])
# These are units only side by side: alone, mm is a length.
_SHORT_UNITS = {"hh": "h", "mm": "min", "ss": "s", "'": "min", '"': "s", "''": "s"}
_SHORTHAND = re.compile(rf"(?:^|[ (\[])({'|'.join(_SHORT_UNITS)})[)\]]?$", re.IGNORECASE)


def join_split_times(
    headings: list[str], rows: list[Row], options: ReadOptions
) -> Stage[tuple[list[str], list[Row]]]:
    """The first of the columns takes the whole time. The others stay, empty, so that letters still hold."""
    own_units = list(map(_unit_of_part, headings))
    for start in range(len(headings)):
        units = next((units for units in _UNITS if own_units[start : start + len(units)] == units), [])
        span = slice(start, start + len(units))
        if not units or not _are_parts(headings[span], [row.cells[span] for row in rows]):
            continue
        prompt = f"Columns {' and '.join(map(quoted, headings[span]))} stand side by side."
        if (yield from ask(options, "split_times", prompt, "parts")) == "parts":
            title = _title(headings[start]) or "Time"
            rest = [""] * (len(units) - 1)
            headings = [*headings[:start], f"{title} ({units[-1]})", *rest, *headings[span.stop :]]
            rows = [_joined(row, span, units) for row in rows]
            own_units[span] = [""] * len(units)
    return headings, rows


def _unit_of_part(heading: str) -> str:
    if found := _SHORTHAND.search(heading):
        return _SHORT_UNITS[found[1].lower()]
    return heading_unit(heading) if hint(heading).role == "time" or is_unit(heading) else ""


def _title(heading: str) -> str:
    return without_units(_SHORTHAND.sub("", heading))


def _are_parts(headings: Sequence[str], cells: Sequence[Sequence[str]]) -> bool:
    """Not so for one time written twice, in two units, nor for two different times."""
    if len({_title(heading).casefold() for heading in headings} - {""}) > 1:
        return False
    timed = [list(map(rough_time, row)) for row in cells if len(row) > 1 and any(map(scan_time, row))]
    twice = all(abs(row[-2] * 60 - row[-1]) <= 3 and row[-2] for row in timed if any(row))
    small = sum(row[0].denominator == 1 and row[-1] < 60 for row in timed)
    return not twice and small >= 0.75 * len(timed)


def _joined(row: Row, span: slice, units: Sequence[str]) -> Row:
    cells = [row.cell(index) for index in range(span.start, span.stop)]
    numbers = [
        "0" if cell in BLANK else unambiguous(cell) if isinstance(cell, NumberCell) else cell
        for cell in cells
    ]
    text = " ".join(f"{number} {unit}" for number, unit in zip(numbers, units, strict=True))
    if not any(map(scan_time, cells)):
        text = " ".join(filter(None, cells))
    before = [row.cell(index) for index in range(span.start)]
    return Row(row.number, [*before, text, *[""] * (len(units) - 1), *row.cells[span.stop :]])
