"""Each task's time and spread, from a longest time, a tolerance, a standard deviation or several readings."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from tlcore.model.errors import quoted
from tlcore.model.quantities import MAX_TIME, SECONDS, exact_text, show_time
from tlcore.model.summary import counted
from tlcore.reading.cells import NumberCell
from tlcore.reading.findings import Fault, Guess, Note, Stage, ask
from tlcore.reading.headings.units import heading_unit
from tlcore.reading.options import TIME_ROLES
from tlcore.reading.tasks.time_column import Conventions, TimeCell, names_unit, read_times
from tlcore.reading.times import split_tolerance, without_sign
from tlcore.reading.vocabulary import BLANK

Values = list[Fraction | None]

NOUNS = {
    "spread": "spread",
    "max_time": "longest time",
    "deviation": "standard deviation",
    "variance": "variance",
    "reading": "reading",
}
_HOW = {
    "max_time": "Each spread is the longest time, in column {}, less the time.",
    "deviation": "Each spread is three standard deviations, from column {}.",
    "variance": "Each spread is three standard deviations, from the variance in column {}.",
}


class TimeColumn(NamedTuple):
    heading: str
    cells: Sequence[TimeCell]  # one for each task


class Durations(NamedTuple):
    times: Values  # None for a cell at fault
    spreads: Values  # None for none
    unit: str


def split_off_tolerances(columns: dict[str, list[TimeColumn]]) -> dict[str, list[TimeColumn]]:
    """Times such as "18 ± 2" become a column of times and one of spreads, unless there is one already."""
    if columns.keys() != {"time"}:
        return columns
    heading, cells = columns["time"][0]
    parts = [split_tolerance(cell.text) for cell in cells]
    if not any(tolerance for _, tolerance in parts):
        return columns
    return {
        role: [
            TimeColumn(
                heading, [cell._replace(text=part[side]) for cell, part in zip(cells, parts, strict=True)]
            )
        ]
        for side, role in enumerate(("time", "spread"))
    }


def read_durations(
    columns: Mapping[str, Sequence[TimeColumn]], cuts: Values, conventions: Conventions
) -> Stage[Durations]:
    """`columns` go by role: those that give times, and at most one other kind of spread.

    `cuts` has the seconds that each task's stroke takes at its feed. They stand in for a missing time.
    """
    given = [*columns.get("time", ()), *columns.get("variant_time", ())]
    own = [*given, *columns.get("reading", ()), TimeColumn("s", [])][0]
    durations = Durations([], [None] * len(cuts), "")
    if given or "reading" not in columns:
        times, unit = yield from _longest(given, cuts, conventions)
        durations = durations._replace(times=times, unit=unit)
    if "reading" in columns:
        durations = yield from _from_readings(columns["reading"], own.heading, durations, conventions)
    for role in columns.keys() - set(TIME_ROLES):
        spreads = yield from _spreads(role, columns[role][0], own.heading, durations, conventions)
        durations = durations._replace(spreads=spreads)
    return durations


def _longest(
    columns: Sequence[TimeColumn], cuts: Values, conventions: Conventions
) -> Stage[tuple[Values, str]]:
    """A task has one time: of those in its variants, the longest."""
    if len(columns) == 1 and not any(cuts):
        return (yield from read_times(*columns[0], conventions))
    times: Values = [None] * len(cuts)
    unit = ""
    for column in columns:
        values, own = yield from _amounts(column, columns[0].heading, conventions)
        factor = (yield from _factor(column, own, unit)) if unit else 1
        unit = unit or own
        times = [
            old if new is None else max(old or Fraction(0), new * factor)
            for old, new in zip(times, values, strict=True)
        ]
    blank = [i for i in range(len(cuts)) if all(each.cells[i].text.casefold() in BLANK for each in columns)]
    for index in (index for index in blank if cuts[index] is None and columns):
        yield Fault(columns[0].cells[index].said + f". Give a time{' in some variant' * (len(columns) > 1)}.")
    if missing := {index: cut for index in blank if (cut := cuts[index]) is not None}:
        if not unit and len(blank) < len(cuts):
            prompt = "Some times are worked out from stroke and feed, but the others name no unit."
            unit = (yield from ask(conventions.options, "unit", prompt)) or ""
        unit = unit or heading_unit(columns[0].heading if columns else "")
        unit = unit if unit in SECONDS else "s"
        yield Note(
            f"For {counted(len(missing), 'task')} with no time, it is the stroke over the feed, rounded up."
        )
        for index, cut in missing.items():
            times[index] = _rounded_up(cut / SECONDS[unit], unit)
    return times, unit


def _rounded_up(time: Fraction, unit: str) -> Fraction:
    """To a hundredth of a second or finer."""
    steps = {"ms": 1, "s": 100, "min": 10**4, "h": 10**6}[unit]
    return Fraction(math.ceil(time * steps), steps)


def _amounts(column: TimeColumn, fallback: str, conventions: Conventions) -> Stage[tuple[Values, str]]:
    """None for a blank. A column that names no unit has that of the heading `fallback`."""
    filled = {index: cell for index, cell in enumerate(column.cells) if cell.text.casefold() not in BLANK}
    if names_unit(column.heading):
        heading, cells = column.heading, [cell._replace(unit="") for cell in filled.values()]
    else:
        heading, cells = fallback, list(filled.values())
    values, unit = yield from read_times(heading, cells, conventions)
    found = dict(zip(filled, values, strict=True))
    return [found.get(index) for index in range(len(column.cells))], unit


def _factor(column: TimeColumn, own: str, unit: str) -> Stage[Fraction]:
    if own and not unit:
        yield Guess(f"The times name no unit, so they were taken to share that of {quoted(column.heading)}.")
    return SECONDS[own] / SECONDS[unit] if own and unit else Fraction(1)


def _from_readings(
    columns: Sequence[TimeColumn], fallback: str, given: Durations, conventions: Conventions
) -> Stage[Durations]:
    size = len(columns[0].cells)
    together = TimeColumn(columns[0].heading, [cell for column in columns for cell in column.cells])
    values, own = yield from _amounts(together, fallback, conventions)
    factor = (yield from _factor(together, own, given.unit)) if given.times else 1
    readings = [
        [value * factor for value in values[index::size] if value is not None] for index in range(size)
    ]
    means: Values = [sum(each, Fraction(0)) / len(each) if each else None for each in readings]
    spreads = [None if mean is None else max(each) - mean for each, mean in zip(readings, means, strict=True)]
    span = f"{quoted(columns[0].heading)} to {quoted(columns[-1].heading)}"
    yield Note(f"Columns {span} hold readings. Each spread is the longest less their mean.")
    if given.times:
        return given._replace(spreads=spreads)
    yield Note("Each time is the mean of its readings.")
    for cells in zip(*(column.cells for column in columns), strict=True):
        if all(cell.text.casefold() in BLANK for cell in cells):
            yield Fault(cells[0].said + ", as are its others. Give at least one.")
    return Durations(means, spreads, own)


def _spreads(
    role: str, column: TimeColumn, fallback: str, durations: Durations, conventions: Conventions
) -> Stage[Values]:
    if role in _HOW:
        yield Note(_HOW[role].format(quoted(column.heading)))
    percentages = yield from _percentages(column, conventions)
    plain = [
        cell._replace(text="" if _percentage(cell.text, column.heading) else without_sign(cell.text))
        for cell in column.cells
    ]
    values, own = yield from _amounts(column._replace(cells=plain), fallback, conventions)
    factor = (yield from _factor(column, own, durations.unit)) ** (2 if role == "variance" else 1)
    spreads: Values = []
    for cell, time, share, value in zip(column.cells, durations.times, percentages, values, strict=True):
        amount = (time or 0) * share / 100 if share is not None else value and value * factor
        spread = None if amount is None or time is None else _spread(role, amount, time)
        if spread is not None and time is not None and spread < 0:
            usual = show_time(time, durations.unit)
            yield Fault(
                cell.said + f", less than its time of {usual}. Mend one of the two, or leave the cell empty."
            )
        elif spread and spread > MAX_TIME:
            yield Fault(cell.said + ". Give a smaller one.")
        spreads.append(spread if spread is None or 0 <= spread <= MAX_TIME else None)
    return spreads


def _spread(role: str, amount: Fraction, time: Fraction) -> Fraction:
    if role == "max_time":
        return amount - time
    if role == "spread":
        return amount
    # Three standard deviations in hundredths, rounded up, with no float in between.
    square = math.ceil(300**2 * (amount if role == "variance" else amount**2))
    return Fraction(math.isqrt(square - 1) + 1 if square else 0, 100)


def _percentage(cell: str, heading: str) -> str:
    """The number, if the cell is a percentage of the time."""
    text = without_sign(cell)
    return text.rstrip(" %") if text.endswith("%") or ("%" in heading and text[-1:].isdigit()) else ""


def _percentages(column: TimeColumn, conventions: Conventions) -> Stage[Values]:
    cells = [TimeCell(cell.subject, _percentage(cell.text, column.heading)) for cell in column.cells]
    values, _ = yield from _amounts(TimeColumn("", cells), "", conventions)
    above_zero = [(cell, value) for cell, value in zip(column.cells, values, strict=True) if value]
    # A workbook keeps 15 % as 0.15, and only some formats tell how that is shown.
    if above_zero and all(isinstance(cell.text, NumberCell) and value < 1 for cell, value in above_zero):
        cell, value = above_zero[0]
        yield Fault(
            cell.said + f", which may mean {exact_text(value * 100)} % or {cell.text} %. "
            "Write such cells with their per cent sign."
        )
    return values
