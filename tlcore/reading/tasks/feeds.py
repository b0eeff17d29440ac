"""Each task's feed per minute, and the time that its stroke takes at that feed."""

import math
import re
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from tlcore.model.errors import quoted
from tlcore.model.quantities import MAX_TIME
from tlcore.model.tasks import MAX_FEED
from tlcore.reading.cells import DateCell, NumberCell
from tlcore.reading.findings import Fault, Note, Stage
from tlcore.reading.headings.machining import Unit, is_only_unit, unit_in
from tlcore.reading.options import TIME_ROLES
from tlcore.reading.tasks.task_list import TaskList
from tlcore.reading.tasks.time_column import Conventions, TimeCell, decimal_marks, read_numbers
from tlcore.reading.vocabulary import BLANK

Values = list[Fraction | None]

_NOUNS = {
    "feed": "feed",
    "feed_per_rev": "feed per revolution",
    "spindle_speed": "spindle speed",
    "cutting_speed": "cutting speed",
    "diameter": "diameter",
    "stroke": "stroke",
}
_WITH_UNIT = re.compile(r"[Øø⌀F]? ?([\d.,'’ ]*\d) ?([^\W\d].*)?")


class _Figure(NamedTuple):
    cell: TimeCell
    value: Fraction | None = None  # lengths in millimetres, rates per minute; None for a blank or a fault
    per_revolution: bool = False

    @property
    def blank(self) -> bool:
        return self.cell.text.casefold() in BLANK


def read_feeds(task_list: TaskList, conventions: Conventions) -> Stage[tuple[Values, Values]]:
    """The feeds, in the length unit of their heading; and the seconds for each stroke."""
    roles = task_list.roles
    if not (columns := roles.all("feed") or roles.all("feed_per_rev")):
        return [None] * len(task_list.rows), [None] * len(task_list.rows)
    length = unit_in(roles.table.headings[columns[0]]).millimetres or Fraction(1)
    figures = {}
    for role in _NOUNS:
        figures[role] = yield from _figures(task_list, role, length, conventions)
    feeds: Values = []
    cuts: Values = []
    for cells in zip(*figures.values(), strict=True):
        row = dict(zip(figures, cells, strict=True))
        feeds.append((yield from _feed(row)))
        cuts.append((yield from _cut(row["stroke"], feeds[-1], needed=not roles.all(*TIME_ROLES))))
    return [feed and feed / length for feed in feeds], cuts


def _figures(
    task_list: TaskList, role: str, length: Fraction, conventions: Conventions
) -> Stage[list[_Figure]]:
    """`length` is the unit of the feeds, which holds for a column that names none."""
    column = task_list.roles.one(role)
    heading = unit_in("" if column is None else task_list.roles.table.headings[column])
    cells = [TimeCell(*each) for each in task_list.subjects(column, f"the {_NOUNS[role]} of task")]
    parts = [_split(cell.text) for cell in cells]
    marks = conventions.decimal_marks | decimal_marks(number for number, _ in parts)
    bare = [cell._replace(text=number) for cell, (number, _) in zip(cells, parts, strict=True)]
    numbers = yield from read_numbers(bare, replace(conventions, decimal_marks=marks))
    usual = {"spindle_speed": Fraction(1), "cutting_speed": Fraction(1000)}.get(role, length)
    figures = []
    for cell, number, (_, unit) in zip(cells, numbers, parts, strict=True):
        size = (unit.millimetres or heading.millimetres or usual) * (
            60 if (unit.per or heading.per) == "s" else 1
        )
        value = number * size if number and number * size <= MAX_FEED else None
        figures.append(_Figure(cell, value, unit.per == "rev" if unit.per else role == "feed_per_rev"))
    return figures


def _split(cell: str) -> tuple[str, Unit]:
    """The number and the unit in "400 mm/min"."""
    found = None if isinstance(cell, NumberCell | DateCell) else _WITH_UNIT.fullmatch(cell)
    return (
        (found[1], unit_in(found[2] or ""))
        if found and is_only_unit(found[2] or "")
        else (cell, Unit(None, ""))
    )


def _value(figure: _Figure, remedy: str) -> Stage[Fraction | None]:
    if figure.value is None:
        yield Fault(figure.cell.said + f". Give a number above 0{remedy}.")
    return figure.value


def _feed(row: dict[str, _Figure]) -> Stage[Fraction | None]:
    given = row["feed_per_rev"] if row["feed"].blank else row["feed"]
    if given.blank:
        return None
    feed = yield from _value(given, ", or leave the cell empty for a task with no feed")
    if feed is None or not given.per_revolution:
        return feed
    remedy = f", since its feed of {quoted(given.cell.text)} is per revolution"
    if not row["spindle_speed"].blank or row["cutting_speed"].blank:
        yield Note("Each feed per revolution was multiplied by its speed, taken to be in rpm.")
        speed = yield from _value(row["spindle_speed"], remedy)
        return speed and min(feed * speed, Fraction(MAX_FEED))
    yield Note("Each feed per revolution was multiplied by the rpm for its cutting speed and diameter.")
    surface = yield from _value(row["cutting_speed"], remedy)
    diameter = yield from _value(row["diameter"], remedy)
    if not (surface and diameter):
        return None
    return min(feed * max(1, round(surface / diameter / Fraction(math.pi))), Fraction(MAX_FEED))


def _cut(stroke: _Figure, feed: Fraction | None, needed: bool) -> Stage[Fraction | None]:
    """It is `needed` where no column gives times."""
    seconds = 60 * stroke.value / feed if stroke.value and feed else None
    if seconds is not None and seconds <= MAX_TIME / 1000:
        return seconds
    if needed:
        yield Fault(
            stroke.cell.said + ", and no time follows from that. Give it a stroke and a feed above 0,"
            " or add a column of times for such tasks."
        )
    return None
