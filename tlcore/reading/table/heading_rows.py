"""Which rows of a sheet are headings."""

from itertools import zip_longest

from tlcore.reading.findings import Note, Stage
from tlcore.reading.headings.hints import arc_end, hint, plain_arc_end
from tlcore.reading.headings.spreads import reading_number, spread_role
from tlcore.reading.headings.units import is_plain_time, is_unit
from tlcore.reading.options import ReadOptions
from tlcore.reading.sheets.sheet import Row
from tlcore.reading.times import scan_time
from tlcore.reading.vocabulary import READING, TIME

_TOP = 60  # rows in which to look for the headings


def split_off_headings(
    rows: list[Row], options: ReadOptions
) -> Stage[tuple[list[Row], list[str], list[Row]]]:
    """The rows above the headings, the headings, and the rows below them."""
    chosen = options.heading_row is not None
    at = next((i for i, row in enumerate(rows) if row.number == options.heading_row), None)
    if not chosen and (at := _known_headings(rows)) is None:
        at = _unknown_headings(rows)
    if at is None:
        start = 0 if chosen else _first_without_headings(rows)
        return rows[:start], [], rows[start:]
    above, headings, body = rows[:at], list(rows[at].cells), rows[at + 1 :]
    if above and not chosen and len(above[-1].filled) > 1 and not _times(above[-1].cells):
        if (joined := _with_row_above(above[-1], headings)) != headings:
            yield Note(f"Row {above.pop().number} was read as part of the headings.")
        headings = joined
    for _ in ("sub-headings", "units"):
        if body and body[0].number not in options.keep_rows and _continues_headings(headings, body[0]):
            yield Note(f"Row {body[0].number} was read as part of the headings.")
            headings, body = _with_row_below(headings, body[0].cells), body[1:]
    return above, headings, body


def _with_row_below(headings: list[str], below: list[str]) -> list[str]:
    """A heading that is merged over several columns holds for each of their sub-headings."""
    joined, merged = [], ""
    for heading, sub in zip_longest(headings, below, fillvalue=""):
        merged = (heading or merged) if sub and sub != heading else ""
        joined.append(_over(heading or merged, sub))
    return joined


def _with_row_above(above: Row, headings: list[str]) -> list[str]:
    """A heading that says little by itself takes the one above it."""
    joined, merged = [], ""
    for index, heading in enumerate(headings):
        top = above.cell(index)
        merged = top or merged
        timed = (hint(merged).role == "time" and TIME.within(merged)) or READING.within(merged)
        if heading and timed and (is_plain_time(heading) or spread_role(heading) or reading_number(heading)):
            joined.append(_over(merged, heading))
        else:
            joined.append(top if not heading and hint(top).role else heading)
            merged = ""
    return joined


def _over(heading: str, below: str) -> str:
    adds_nothing = below == heading or not below.strip("-–—[]()")
    return heading if adds_nothing else f"{heading} ({below})" if heading else below


def _times(cells: list[str]) -> int:
    return sum(1 for cell in cells[:50] if cell and scan_time(cell))


def _heading_score(cells: list[str]) -> int:
    """Two or more for a row of headings. Numbers count against it, unless they lie beyond its last heading."""
    roles = [hint(cell).role for cell in cells[:50]]
    last = max((index for index, role in enumerate(roles) if role), default=0)
    return len(set(roles) - {""}) - _times(_without_count(cells)[: last + 2])


def _without_count(cells: list[str]) -> list[str]:
    """The headings 1, 2, 3 and so on stand over readings, or over a matrix."""
    start = next((i for i in range(min(len(cells), 50)) if cells[i : i + 3] == ["1", "2", "3"]), None)
    if start is None:
        return cells
    return ["" if cell == str(index - start + 1) else cell for index, cell in enumerate(cells)]


def _known_headings(rows: list[Row]) -> int | None:
    scores = [(_heading_score(row.cells), len(row.filled)) for row in rows[:_TOP]]
    for index, row in enumerate(rows[:_TOP]):
        if _heads_arcs(row):
            del scores[index:]
            break
    best = max(scores, default=(0, 0))
    return scores.index(best) if best[0] >= 2 else None


def _unknown_headings(rows: list[Row]) -> int | None:
    """The widest row without numbers that no data row precedes."""
    found, widest_data = None, 0
    narrowest = 2 if any(len(row.filled) > 1 for row in rows[:_TOP]) else 1
    for index, row in enumerate(rows[:_TOP]):
        width = len(row.filled)
        over_readings = not widest_data and hint(row.filled[0]).role and not _times(_without_count(row.cells))
        if _times(row.cells) and not (over_readings and not any(map(str.isdigit, row.filled[0]))):
            widest_data = max(widest_data, width)
        elif width > widest_data and width >= (narrowest if found is None else len(rows[found].filled)):
            units = found is not None and _continues_headings(rows[found].cells, row)
            found = found if units else index
    return found


def _first_without_headings(rows: list[Row]) -> int:
    for index, row in enumerate(rows[:_TOP]):
        counts_the_rest = row.filled == [str(len(rows) - index - 1)] and len(rows[-1].filled) > 1
        if len(row.filled) > 1 or (_times(row.cells) and not counts_the_rest):
            return index
    return 0


def _continues_headings(headings: list[str], row: Row) -> bool:
    """Whether the row holds units or sub-headings."""
    if _has_sub_headings(headings, row):
        return True
    if _times(row.cells):
        return False
    pairs = list(zip(headings, row.cells, strict=False))
    if any(is_unit(cell) and hint(heading).role in ("time", "") for heading, cell in pairs[1:] or pairs):
        return True
    translated = any(hint(heading).role == hint(cell).role == "time" for heading, cell in pairs)
    if (translated and row.cells != headings) or not "".join(row.cells).strip("-–—"):
        return True
    first = next(((heading, cell) for heading, cell in pairs if heading), ("", ""))
    if not first[1] and any(hint(cell) in (("time", 2), ("predecessors", 2)) for cell in row.filled):
        return True
    return row.cells != headings and (first[0] == first[1] or all(c[0] + c[-1] in "[]()" for c in row.filled))


def _has_sub_headings(headings: list[str], row: Row) -> bool:
    """Whether the row has several cells under one heading, and starts like no task."""
    top = Row(0, headings)
    first = next((index for index, heading in enumerate(headings) if heading), 0)
    shared = any(
        top.cell(index) and not top.cell(index + 1) and row.cell(index + 1)
        for index, cell in enumerate(row.cells)
        if cell
    )
    return shared and row.cell(first) in ("", top.cell(first)) and not _times(_without_count(row.cells))


def _heads_arcs(row: Row) -> bool:
    filled = row.filled
    if len(filled) != 2 or min(map(len, filled)) < 2 or not all(cell[0].isalpha() for cell in filled):
        return False
    return {plain_arc_end(cell) for cell in filled} == {"from", "to"}


def heads_second_table(row: Row) -> bool:
    filled = row.filled
    if len(filled) != 2 or any(len(cell) < 2 or any(map(str.isdigit, cell)) for cell in filled):
        return False
    ends = {arc_end(cell) or hint(cell).role for cell in filled}
    return len(ends) == 2 and ends <= {"from", "to", "id"}


def is_sideways(rows: list[Row]) -> bool:
    if not 2 <= len(rows) <= 8:
        return False
    first = [row.filled[0] for row in rows]
    timed = any(hint(row.filled[0]).role == "time" and _times(row.cells) > 2 for row in rows)
    return timed and _heading_score(first) > max(1, *(_heading_score(row.cells) for row in rows))
