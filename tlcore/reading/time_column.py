"""A column of times. Its cells share a decimal mark and a unit, so they are read together."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from tlcore.model.errors import InputError, quoted
from tlcore.model.quantities import MAX_TIME
from tlcore.reading.cells import ClockCell, DateCell, NumberCell
from tlcore.reading.headings import heading_unit
from tlcore.reading.survey import CHOICES, Log
from tlcore.reading.times import CLOCK, SECONDS, UNIT_OF, WrittenTime, in_seconds, scan_time

# A heading such as "Time (mm:ss)" or "min.sec", with the mark between the two.
_CLOCK_HEADING = re.compile(r"(?<![^\W\d_])(?:mm?|min)([.,:])(?:ss|se[ckg])\b", re.IGNORECASE)


class TimeColumn:
    """Each of `cells` comes with the words that start a message, such as "Row 3: the time of task 2".

    `units` are the cells of a column of units, empty if there is none.
    """

    def __init__(
        self, heading: str, cells: Sequence[tuple[str, str]], units: Sequence[str], separator: str, log: Log
    ) -> None:
        self.heading, self.log = heading, log
        self._cells = cells
        self._clock_mark = found[1] if (found := _CLOCK_HEADING.search(heading)) else ""
        self._written = [self._scan(*cell, unit) for cell, unit in zip(cells, units, strict=True)]
        self._good = [(*cell, time) for cell, time in zip(cells, self._written, strict=True) if time]
        # A spreadsheet's time cells, in a workbook or saved as text.
        clocks = [
            (subject, cell, len(time.parts)) for subject, cell, time in self._good if CLOCK in time.units
        ]
        in_full = all(parts == 3 for *_, parts in clocks)
        self._time_cells = [clock[:2] for clock in clocks if in_full or isinstance(clock[1], ClockCell)]
        self._decimal = self._find_decimal(separator)
        self._clock_scale = self._scale_of_time_cells() if self._time_cells else self._scale_of_clock_text()
        named = {unit for *_, time in self._good for unit in time.units}
        self._bare_unit = self._find_bare_unit(named)
        self._units = {"s" if unit == CLOCK else unit or self._bare_unit for unit in named}
        self.unit = self._find_unit()
        if divided := next(
            (f"{subject} is {quoted(cell)}" for subject, cell, _ in self._good if "/" in cell), ""
        ):
            log.note(f"{divided}. Such times were read as fractions.")

    def times(self) -> list[Fraction]:
        """Zero stands in where an error is logged."""
        return [self._time(*cell, time) for cell, time in zip(self._cells, self._written, strict=True)]

    def _scan(self, subject: str, cell: str, unit: str) -> WrittenTime | None:
        time = scan_time(cell)
        if time and time.units == {""} and self._clock_mark in (".", ",") and not self.log.options.unit:
            self.log.note(f"As {quoted(self.heading)} says, 1.30 was read as 1 minute 30 seconds.")
            minutes, _, seconds = cell.replace(",", ".").partition(".")
            lost_zeros = isinstance(cell, NumberCell) or not seconds
            return scan_time(f"{minutes}:{seconds.ljust(2, '0') if lost_zeros else seconds}")
        if not unit or time is None or time.units != {""}:
            return time
        if (known := UNIT_OF.get(unit.lower().rstrip("."))) is None:
            self.log.error(f"{subject} has the unit {quoted(unit)}. Write one of: {', '.join(SECONDS)}.")
        return replace(time, parts=((time.parts[0][0], known or ""),))

    def _time(self, subject: str, cell: str, written: WrittenTime | None) -> Fraction:
        try:
            if written and (time := self._value(written)) <= MAX_TIME:
                return time
        except InputError:
            written = None
        self.log.error(f"{subject} is {quoted(cell) if cell else 'empty'}. {_remedy(cell, written)}")
        return Fraction(0)

    def _value(self, written: WrittenTime) -> Fraction:
        if not self.unit:
            return written.numbers(self._decimal)[0]
        two_ways = CLOCK in written.units and len(written.parts) == (3 if self._time_cells else 2)
        scale = self._clock_scale if two_ways else 1
        return in_seconds(written, self._decimal, self._bare_unit) * scale / SECONDS[self.unit]

    def _find_decimal(self, separator: str) -> str:
        doubtful = [
            (subject, number) for subject, _, time in self._good for number in time.doubtful_numbers()
        ]
        if not doubtful:
            return "."
        marks = {mark for *_, time in self._good for mark in time.decimal_marks()}
        if separator == "," and not marks and all("." in number for _, number in doubtful):
            marks = {"."}  # where commas part the cells, the decimal mark is a point
        guess = {".": "point", ",": "comma"}.get("".join(marks))
        prompt = f"{doubtful[0][0]} is {quoted(doubtful[0][1])}, whose value depends on the decimal mark."
        plain = guess and all("".join(marks) in number for _, number in doubtful)
        return "," if self.log.ask("decimal", prompt, guess, quietly=bool(plain)) == "comma" else "."

    def _scale_of_time_cells(self) -> Fraction:
        """Typed into a spreadsheet, 1:12 becomes 1 hour 12 minutes, though seconds were meant."""
        heading = self.heading.lower()
        timed = [(subject, cell) for subject, cell in self._time_cells if cell.strip("0:")]
        if not timed or not all(cell.endswith(":00") for _, cell in timed) or "h:mm" in heading:
            self.log.note("Times in hours, minutes and seconds were converted to seconds.")
            return Fraction(1)
        prompt = (
            f"{timed[0][0]} is {quoted(timed[0][1])}, which is how a spreadsheet keeps a typed "
            f"{quoted(timed[0][1][:-3])}. That can mean two things."
        )
        answer = self.log.ask("clock", prompt, "m:ss" if "m:ss" in heading else None)
        return Fraction(1, 60 if answer == "m:ss" else 1)

    def _scale_of_clock_text(self) -> Fraction:
        for subject, cell, time in self._good:
            if CLOCK in time.units and len(time.parts) == 2:
                hours = heading_unit(self.heading) == "h" or re.search(r"h:mm(?!:)", self.heading.lower())
                prompt = f"{subject} is {quoted(cell)}; such times are converted to seconds."
                return Fraction(
                    60 if self.log.ask("clock", prompt, "h:mm" if hours else "m:ss") == "h:mm" else 1
                )
        return Fraction(1)

    def _find_bare_unit(self, named: set[str]) -> str:
        """The unit of the numbers that name none."""
        if "" not in named:
            return "s"
        if unit := self.log.options.unit or ("" if self._clock_mark else heading_unit(self.heading)):
            return unit
        others = {"s" if unit == CLOCK else unit for unit in named if unit}
        bare = [(s, cell) for s, cell, time in self._good if time.units == {""} and cell.strip("0.,")]
        if bare and not others and self._clock_mark:
            prompt = (
                f"{bare[0][0]} is {quoted(bare[0][1])}, a plain number, though the heading asks for m:ss."
            )
            return self.log.ask("unit", prompt) or "s"
        if not others or not bare:
            return min(others, default="")
        prompt = f"{bare[0][0]} is {quoted(bare[0][1])}, with no unit, though other times have one."
        if not others <= SECONDS.keys():
            return min(others)
        guess = min(others) if len(others) == 1 and not self._time_cells else None
        return self.log.ask("unit", prompt, guess) or "s"

    def _find_unit(self) -> str:
        units = self._units
        if units <= {""}:
            return ""
        if not units <= SECONDS.keys():
            named = " and ".join(sorted(units))
            if len(units) > 1 or any(len(time.parts) > 1 for *_, time in self._good):
                self.log.error(f"The times mix the units {named}. Give them all in one unit.")
            self.log.note(f"The times are in the unit {named}. They are shown as plain numbers.")
            return ""
        unit = min(units) if len(units) == 1 else heading_unit(self.heading)
        unit = unit if unit in SECONDS else "s"
        if len(units) > 1:
            self.log.note(f"The times have several units, and were converted to {CHOICES['unit'][unit]}.")
        return unit


def _remedy(cell: str, written: WrittenTime | None) -> str:
    if written:
        return f"Give a time from 0 to {MAX_TIME:,}."
    if isinstance(cell, DateCell):
        return "The spreadsheet turned it into a date: format the column as numbers and retype it."
    return "Give a time of zero or more, such as 12.5 or 1:12."
