"""A column of times. Its cells share a decimal mark and a unit, so they are read together."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from tlcore.model.errors import InputError, quoted
from tlcore.model.quantities import MAX_TIME
from tlcore.reading.cells import ClockCell, DateCell, NumberCell
from tlcore.reading.findings import Fault, Guess, Note, Stage, ask
from tlcore.reading.headings.units import heading_unit
from tlcore.reading.options import CHOICES, ReadOptions
from tlcore.reading.times import (
    CLOCK,
    SECONDS,
    UNIT_OF,
    WrittenTime,
    in_seconds,
    plain_number,
    scan_time,
    without_sign,
)

# A heading such as "Time (mm:ss)" or "min.sec", with the mark between the two.
_CLOCK_HEADING = re.compile(r"(?<![^\W\d_])(?:mm?|min)([.,:])(?:ss|se[ckg])\b", re.IGNORECASE)
PLAIN_NUMBERS = "They are shown as plain numbers."


class TimeCell(NamedTuple):
    subject: str  # starts a message, as in "Row 3: the time of task 2"
    text: str
    unit: str = ""  # from a column of units

    @property
    def said(self) -> str:
        return self.subject + f" is {quoted(self.text) if self.text else 'empty'}"


class Times(NamedTuple):
    values: list[Fraction | None]  # None for a cell at fault
    unit: str


@dataclass(frozen=True)
class Conventions:
    """What holds for all of a table's columns of times."""

    options: ReadOptions
    separator: str
    decimal_marks: frozenset[str]
    caption_unit: str  # that a title or a footnote gives
    stated_unit: str  # by the heading of the times


def decimal_marks(cells: Iterable[str]) -> frozenset[str]:
    times = filter(None, (scan_time(without_sign(cell).rstrip(" %")) for cell in set(cells)))
    return frozenset(mark for time in times for mark in time.decimal_marks())


def names_unit(heading: str) -> bool:
    return bool(heading_unit(heading) or _clock_mark(heading))


_Scanned = list[tuple[TimeCell, WrittenTime]]


@dataclass(frozen=True)
class _Notation:
    decimal: str
    clock_parts: int  # of the clock times that can mean two things
    clock_scale: Fraction
    bare_unit: str  # of the numbers that name none
    unit: str

    def value(self, written: WrittenTime) -> Fraction:
        if not self.unit:
            return written.numbers(self.decimal)[0]
        scale = self.clock_scale if CLOCK in written.units and len(written.parts) == self.clock_parts else 1
        return in_seconds(written, self.decimal, self.bare_unit) * scale / SECONDS[self.unit]


def read_times(heading: str, cells: Sequence[TimeCell], conventions: Conventions) -> Stage[Times]:
    options = conventions.options
    written = []
    for cell in cells:
        written.append((yield from _scan(cell, heading, options)))
    scanned = [(cell, time) for cell, time in zip(cells, written, strict=True) if time]
    decimal = yield from _decimal(scanned, conventions)
    clock_parts, clock_scale = yield from _clock(scanned, heading, options)
    bare_unit = yield from _bare_unit(scanned, heading, clock_parts == 3, conventions)
    unit = yield from _common_unit(scanned, heading, bare_unit)
    if divided := next((cell for cell, _ in scanned if "/" in cell.text), None):
        yield Guess(divided.said + ". Such times were read as fractions.")
    if estimate := next((cell for cell, _ in scanned if cell.text.endswith("?")), None):
        yield Note(estimate.said + ". Such estimates were read without their question mark.")
    notation = _Notation(decimal, clock_parts, clock_scale, bare_unit, unit)
    values = []
    for cell, time in zip(cells, written, strict=True):
        values.append((yield from _value(cell, time, notation)))
    yield from _check_largest(cells, values)
    return Times(values, unit)


def read_numbers(cells: Sequence[TimeCell], conventions: Conventions) -> Stage[list[Fraction | None]]:
    """Figures that are no times, with the table's decimal mark. None for a cell that is no plain number."""
    written = [time if (time := scan_time(cell.text)) and time.units == {""} else None for cell in cells]
    scanned = [(cell, time) for cell, time in zip(cells, written, strict=True) if time]
    decimal = yield from _decimal(scanned, conventions)
    return [plain_number(time, decimal) if time else None for time in written]


def _check_largest(cells: Sequence[TimeCell], values: Sequence[Fraction | None]) -> Stage[None]:
    """ "12 120" among small times is two numbers in one cell, rather than twelve thousand."""
    timed = [(value, cell) for value, cell in zip(values, cells, strict=True) if value]
    spaced = [(value, cell) for value, cell in timed if re.search(r"\d \d{3}", cell.text)]
    others = sorted(value for value, cell in timed if not re.search(r"\d \d{3}", cell.text))
    for value, cell in spaced if len(spaced) <= len(others) else ():
        if value > 20 * others[-1]:
            yield Fault(
                cell.said + ", far more than any other. If it is one number, write it without the space."
            )
    if len(others) > 3 and others[-1] > 50 * others[-2]:
        yield Guess(max(timed)[1].said + ", over 50 times any other. Check it.")


def _clock_mark(heading: str) -> str:
    return found[1] if (found := _CLOCK_HEADING.search(heading)) else ""


def _scan(cell: TimeCell, heading: str, options: ReadOptions) -> Stage[WrittenTime | None]:
    time = scan_time(cell.text)
    if time is None or time.units != {""}:
        return time
    if _clock_mark(heading) in (".", ",") and not options.unit:
        yield Guess(f"As {quoted(heading)} says, 1.30 was read as 1 minute 30 seconds.")
        minutes, _, seconds = cell.text.replace(",", ".").partition(".")
        lost_zeros = isinstance(cell.text, NumberCell) or not seconds
        return scan_time(f"{minutes}:{seconds.ljust(2, '0') if lost_zeros else seconds}")
    if not cell.unit:
        return time
    if (known := UNIT_OF.get(cell.unit.lower().rstrip("."))) is None:
        yield Fault(cell.subject + f" has the unit {quoted(cell.unit)}. Write one of: {', '.join(SECONDS)}.")
    return replace(time, parts=((time.parts[0][0], known or ""),))


def _value(cell: TimeCell, written: WrittenTime | None, notation: _Notation) -> Stage[Fraction | None]:
    try:
        if written and (time := notation.value(written)) <= MAX_TIME:
            return time
    except InputError:
        written = None
    if written:
        remedy = f"Give a time from 0 to {MAX_TIME:,}."
    elif isinstance(cell.text, DateCell):
        remedy = "The spreadsheet turned it into a date: format the column as numbers and retype it."
    else:
        remedy = "Give a time of zero or more, such as 12.5 or 1:12."
    yield Fault(cell.said + f". {remedy}")
    return None


def _decimal(scanned: _Scanned, conventions: Conventions) -> Stage[str]:
    doubtful = [(cell.subject, number) for cell, time in scanned for number in time.doubtful_numbers()]
    if not doubtful:
        return "."
    marks = "".join(conventions.decimal_marks)
    if conventions.separator == "," and not marks and all("." in number for _, number in doubtful):
        marks = "."  # where commas part the cells, the decimal mark is a point
    guess = {".": "point", ",": "comma"}.get(marks)
    prompt = f"{doubtful[0][0]} is {quoted(doubtful[0][1])}, whose value depends on the decimal mark."
    plain = bool(guess) and all(marks in number for _, number in doubtful)
    answer = yield from ask(conventions.options, "decimal", prompt, guess, quietly=plain)
    return "," if answer == "comma" else "."


def _clock(scanned: _Scanned, heading: str, options: ReadOptions) -> Stage[tuple[int, Fraction]]:
    """How many parts the clock times in doubt have, and the factor that makes seconds of them."""
    clocks = [(cell, len(time.parts)) for cell, time in scanned if CLOCK in time.units]
    in_full = all(parts == 3 for _, parts in clocks)
    # A spreadsheet's time cells, in a workbook or saved as text.
    if time_cells := [cell for cell, _ in clocks if in_full or isinstance(cell.text, ClockCell)]:
        return 3, (yield from _scale_of_time_cells(time_cells, heading.lower(), options))
    if not (short := next((cell for cell, parts in clocks if parts == 2), None)):
        return 2, Fraction(1)
    hours = heading_unit(heading) == "h" or re.search(r"h:mm(?!:)", heading.lower())
    prompt = f"{short.said}; such times are converted to seconds."
    answer = yield from ask(options, "clock", prompt, "h:mm" if hours else "m:ss")
    return 2, Fraction(60 if answer == "h:mm" else 1)


def _scale_of_time_cells(cells: list[TimeCell], heading: str, options: ReadOptions) -> Stage[Fraction]:
    """Typed into a spreadsheet, 1:12 becomes 1 hour 12 minutes, though seconds were meant."""
    timed = [cell for cell in cells if cell.text.strip("0:")]
    if not timed or not all(cell.text.endswith(":00") for cell in timed) or "h:mm" in heading:
        yield Note("Times in hours, minutes and seconds were converted to seconds.")
        return Fraction(1)
    typed = quoted(timed[0].text[:-3])
    prompt = f"{timed[0].said}, which is how a spreadsheet keeps a typed {typed}. That can mean two things."
    answer = yield from ask(options, "clock", prompt, "m:ss" if "m:ss" in heading else None)
    return Fraction(1, 60 if answer == "m:ss" else 1)


def _bare_unit(scanned: _Scanned, heading: str, time_cells: bool, conventions: Conventions) -> Stage[str]:
    options = conventions.options
    named = {"s" if unit == CLOCK else unit for _, time in scanned for unit in time.units}
    if "" not in named:
        return "s"
    stated = "" if _clock_mark(heading) else heading_unit(heading)
    # The user's unit replaces that of the times, but not another that a column of spreads has for itself.
    if unit := (options.unit or stated) if stated in ("", conventions.stated_unit) else stated:
        return unit
    others = named - {""}
    bare = next((cell for cell, time in scanned if time.units == {""} and cell.text.strip("0.,")), None)
    if bare and conventions.caption_unit and not _clock_mark(heading):
        prompt = "The times name no unit, but the text beside the table does."
        if conventions.caption_unit in SECONDS:
            return (yield from ask(options, "unit", prompt, conventions.caption_unit)) or "s"
        return conventions.caption_unit
    if bare and not others and _clock_mark(heading):
        prompt = f"{bare.said}, a plain number, though the heading asks for m:ss."
        return (yield from ask(options, "unit", prompt)) or "s"
    if not others or not bare or not others <= SECONDS.keys():
        return min(others, default="")
    guess = min(others) if len(others) == 1 and not time_cells else None
    return (
        yield from ask(options, "unit", f"{bare.said}, with no unit, though other times have one.", guess)
    ) or "s"


def _common_unit(scanned: _Scanned, heading: str, bare_unit: str) -> Stage[str]:
    units = {"s" if unit == CLOCK else unit or bare_unit for _, time in scanned for unit in time.units}
    if units <= {""}:
        return ""
    if not units <= SECONDS.keys():
        named = " and ".join(sorted(units))
        if len(units) > 1 or any(len(time.parts) > 1 for _, time in scanned):
            yield Fault(f"The times mix the units {named}. Give them all in one unit.")
        yield Guess(f"The times are in the unit {named}. {PLAIN_NUMBERS}")
        return ""
    unit = min(units) if len(units) == 1 else heading_unit(heading)
    unit = unit if unit in SECONDS else "s"
    if len(units) > 1 and len({frozenset(time.units) for _, time in scanned}) > 1:
        yield Note(f"The times have several units, and were converted to {CHOICES['unit'][unit]}.")
    return unit
