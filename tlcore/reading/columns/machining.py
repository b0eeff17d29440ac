"""Which columns hold cutting data, a task's own machine, or the copies of today's machines."""

from collections import defaultdict

from tlcore.reading.columns import content
from tlcore.reading.columns.roles import Roles
from tlcore.reading.findings import Fault, Note, Stage
from tlcore.reading.headings.machining import machining_role, unit_in
from tlcore.reading.options import TIME_ROLES
from tlcore.reading.times import rough_time
from tlcore.reading.vocabulary import BLANK

_MOST_PER_REVOLUTION = 5  # no tool advances further in one turn, and no slide less in a minute


def by_heading(roles: Roles) -> Stage[None]:
    found = defaultdict(list)
    for index, heading in enumerate(roles.table.headings):
        if index not in roles.of and _filled(roles, index) and (role := machining_role(heading)):
            found[(yield from _checked(roles, index, role))].append(index)
    for role, columns in found.items():
        if role and not roles.all(role):
            if len(columns) > 1 and role in ("feed", "machine_cost"):
                yield roles.ask(columns, role)
            elif len(columns) == 1:
                roles.of[columns[0]] = role


def _filled(roles: Roles, index: int) -> list[str]:
    return [cell for cell in roles.table.columns[index] if cell.casefold() not in BLANK]


def _checked(roles: Roles, index: int, role: str) -> Stage[str]:
    """The role that the cells bear out; empty for none."""
    cells = _filled(roles, index)
    if role == "own_machine":
        return role if content.holds_flags(cells) else ""
    if 2 * sum(any(map(str.isdigit, cell)) for cell in cells) < len(cells):
        return ""
    if role == "feed" and not unit_in(roles.table.headings[index]).per:
        return (yield from _kind_of_feed(roles, index, cells))
    most = sum(cell != "0" for cell in cells) > 0.75 * len(roles.table.rows)
    if role == "machine_cost" and most and "own_machine" not in map(machining_role, roles.table.headings):
        yield from _leave_out(
            roles, index, "It prices nearly all tasks, and each would get a machine of its own."
        )
        return ""
    return role


def _kind_of_feed(roles: Roles, index: int, cells: list[str]) -> Stage[str]:
    """Under a heading that does not say whether it is per minute."""
    small = {size < _MOST_PER_REVOLUTION for cell in cells if (size := _size(cell))}
    if True not in small:
        return "feed"
    if roles.follows_template() and roles.table.headings[index] == "Feed":
        yield Note(f"Column {roles.named([index])} has small feeds. Check that they are per minute.")
        return "feed"
    if False in small:
        yield from _leave_out(roles, index, "Some of its feeds seem to be per minute, some per revolution.")
        return ""
    yield Note(f"The feeds in column {roles.named([index])} are so small that they count as per revolution.")
    return "feed_per_rev"


def _size(cell: str) -> float:
    """Zero unless it is a plain number, whichever the decimal mark: 1.200 may be 1200."""
    grouped = len(cell) == 5 and cell[0] != "0" and cell[1] in ".,"
    return 0 if grouped else float(rough_time(cell))


def _leave_out(roles: Roles, index: int, reason: str) -> Stage[None]:
    roles.leave_out(index, reason)
    yield Note(f"Column {roles.named([index])} was left out. {reason}")


def leave_out_unneeded(roles: Roles) -> Stage[None]:
    """A speed only serves to work out a feed, and a stroke to work out a time."""
    by_diameter = bool(roles.all("cutting_speed") and roles.all("diameter"))
    turning = _adds_to(roles, "feed_per_rev", "feed")
    if turning and not (roles.all("spindle_speed") or by_diameter):
        for index in roles.all("feed_per_rev"):
            reason = (
                "A feed per revolution needs a column of spindle speeds, or of cutting speeds and diameters."
            )
            if index in roles.chosen:
                yield Fault(
                    f'{reason} Give one the role "spindle_speed", or leave out column {roles.named([index])}.'
                )
            else:
                yield from _leave_out(roles, index, reason)
    feeds = (cell for index in roles.all("feed") for cell in _filled(roles, index))
    turning = turning or any(unit_in(cell).per == "rev" for cell in feeds)
    by_diameter = turning and by_diameter and _adds_to(roles, "cutting_speed", "spindle_speed")
    for role, needed, reason in (
        ("feed_per_rev", turning, "Another column gives the feeds."),
        ("spindle_speed", turning, "No feed has to be worked out from it."),
        ("cutting_speed", by_diameter, "No feed has to be worked out from it."),
        ("diameter", by_diameter, "No feed has to be worked out from it."),
        (
            "stroke",
            roles.all("feed", "feed_per_rev") and _adds_to(roles, "stroke", *TIME_ROLES),
            "No time is worked out from it.",
        ),
        ("copies", roles.all("machine"), "No column gives today's machines."),
    ):
        for index in () if needed else set(roles.all(role)) - roles.chosen.keys():
            roles.leave_out(index, reason)


def _adds_to(roles: Roles, role: str, *others: str) -> bool:
    """Whether some row has a value in this role, and none in the others."""
    own, rest = roles.one(role), roles.all(*others)
    return any(
        row.cell(own).casefold() not in BLANK and all(row.cell(i).casefold() in BLANK for i in rest)
        for row in roles.table.rows
    )
