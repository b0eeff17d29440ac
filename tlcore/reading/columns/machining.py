"""Claims to hold cutting data, a task's own machine, or its variants."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from tlcore.reading.cells import is_code
from tlcore.reading.columns.durations import spread_of
from tlcore.reading.columns.roles import Candidate, Claim, Roles
from tlcore.reading.findings import Fault, Finding, Guess, Note
from tlcore.reading.headings.hints import hint
from tlcore.reading.headings.machining import lists_variants, machining_role, unit_in, variant_name
from tlcore.reading.machines import machine_list
from tlcore.reading.options import TIME_ROLES
from tlcore.reading.vocabulary import BLANK, NO, TIME, VARIANTS

_MOST_PER_REVOLUTION = 5  # no tool advances further in one turn, and no slide less in a minute
_SCORE = 9.2
_NEEDS_SPEED = "A feed per revolution needs a column of spindle speeds, or of cutting speeds and diameters."


def cutting_data(roles: Roles) -> Iterator[Claim]:
    unmarked = [column for column in roles.columns if column.filled and column.role not in ("trait", "note")]
    headed = [machining_role(column.heading) for column in unmarked]
    for column, role in zip(unmarked, headed, strict=True):
        filled = column.filled
        if not role or (headed.count(role) > 1 and role not in ("feed", "machine_cost")):
            continue
        if not (column.flags if role == "own_machine" else 2 * sum(map(_has_digit, filled)) >= len(filled)):
            continue
        nearly_all = sum(cell != "0" for cell in filled) > 0.75 * len(column.cells)
        if role == "feed" and not unit_in(column.heading).per:
            yield _kind_of_feed(roles, column)
        elif role == "machine_cost" and nearly_all and "own_machine" not in headed:
            yield _left_out(
                roles, column, "It prices nearly all tasks, and each would get a machine of its own."
            )
        else:
            yield Claim(column, role, _SCORE)


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def _kind_of_feed(roles: Roles, column: Candidate) -> Claim:
    """Under a heading that does not say whether it is per minute. Whichever the decimal mark, 1.200 may be 1200."""
    sizes = zip(column.cells, column.sizes, strict=False)
    sure = (
        size for cell, size in sizes if size and not (len(cell) == 5 and cell[0] != "0" and cell[1] in ".,")
    )
    small, named = {size < _MOST_PER_REVOLUTION for size in sure}, roles.named([column])
    if True not in small:
        return Claim(column, "feed", _SCORE)
    if roles.follows_template and column.heading == "Feed":
        return Claim(
            column, "feed", _SCORE, Note(f"Column {named} has small feeds. Check that they are per minute.")
        )
    if False in small:
        return _left_out(roles, column, "Some of its feeds seem to be per minute, some per revolution.")
    guess = Guess(f"The feeds in column {named} are so small that they count as per revolution.")
    return Claim(column, "feed_per_rev", _SCORE, guess)


def _left_out(roles: Roles, column: Candidate, reason: str) -> Claim:
    return Claim(
        column, "ignore", _SCORE, Guess(f"Column {roles.named([column])} was left out. {reason}"), reason
    )


def leave_out_unneeded(roles: Roles) -> Iterator[Finding]:
    """A speed only serves to work out a feed, and a stroke to work out a time."""
    by_diameter = bool(roles.all("cutting_speed") and roles.all("diameter"))
    turning = _adds_to(roles, "feed_per_rev", "feed")
    for column in (
        roles.having("feed_per_rev") if turning and not (roles.all("spindle_speed") or by_diameter) else ()
    ):
        named = roles.named([column])
        if column.index in roles.chosen:
            yield Fault(f'{_NEEDS_SPEED} Give one the role "spindle_speed", or leave out column {named}.')
        else:
            roles.of[column.index], roles.reasons[column.index] = "ignore", _NEEDS_SPEED
            yield Guess(f"Column {named} was left out. {_NEEDS_SPEED}")
    turning = turning or any(
        unit_in(cell).per == "rev" for each in roles.having("feed") for cell in each.values
    )
    by_diameter = turning and by_diameter and _adds_to(roles, "cutting_speed", "spindle_speed")
    by_stroke = roles.all("feed", "feed_per_rev") and _adds_to(roles, "stroke", *TIME_ROLES)
    for role, needed, reason in (
        ("feed_per_rev", turning, "Another column gives the feeds."),
        ("spindle_speed", turning, "No feed has to be worked out from it."),
        ("cutting_speed", by_diameter, "No feed has to be worked out from it."),
        ("diameter", by_diameter, "No feed has to be worked out from it."),
        ("stroke", by_stroke, "No time is worked out from it."),
        ("copies", roles.all("machine"), "No column gives today's machines."),
    ):
        for index in () if needed else set(roles.all(role)) - roles.chosen.keys():
            roles.of[index], roles.reasons[index] = "ignore", reason


def _adds_to(roles: Roles, role: str, *others: str) -> bool:
    """Whether some row has a value in this role, and none in the others."""
    own, rest = roles.one(role), roles.all(*others)
    return any(
        row.cell(own).casefold() not in BLANK and all(row.cell(i).casefold() in BLANK for i in rest)
        for row in roles.table.rows
    )


def variants(roles: Roles) -> Iterator[Claim]:
    """A role that the user gives to one column of ticks or times holds for its like beside it."""
    given = roles.all("variants", "variant_tick", "variant_time")
    for role, plausible, what in (
        ("variant_tick", _are_ticks, "ticks its tasks"),
        ("variant_time", _are_times, "gives their times in it"),
    ):
        free = [c for c in roles.columns if roles.of.get(c.index, role) == role and not spread_of(roles, c)]
        for run in runs(free, role):
            if any(column.index in given for column in run) if given else plausible(roles, run):
                guess = Guess(f"Columns {roles.named(run)} were read as variants: each {what}.")
                yield from (Claim(column, role, 8.1, guess) for column in run)
                return
    for column in () if set(given) - roles.chosen.keys() or roles.all("variant_tick") else roles.free():
        if lists_variants(column.heading) and not column.values <= {"yes", "no", "x"}:
            yield Claim(column, "variants", 8)


def runs(columns: Sequence[Candidate], role: str) -> Iterator[list[Candidate]]:
    """Two neighbours or more with ticks, or with times, each under a name of its own."""

    def kind(item: tuple[int, Candidate]) -> tuple[int, bool, bool] | None:
        at, column = item
        name, headed = variant_name(column.heading), VARIANTS.within(column.heading)
        # M1 and M2 are machines, and "Setup" is no variant.
        named = name and (headed or not (hint(name).role or machine_list(name)))
        fits = named and (column.flags if role == "variant_tick" else column.amounts)
        return (column.index - at, headed, TIME.within(column.heading)) if fits else None

    for alike, group in groupby(enumerate(columns), kind):
        if alike and len(run := [column for _, column in group]) > 1:
            yield run


def _are_ticks(roles: Roles, run: list[Candidate]) -> bool:
    """Unlike other questions of yes or no, every task is in some variant, and many are in all."""
    rows = zip(*(column.cells for column in run), strict=True)
    ticks = [sum(cell.casefold() not in NO for cell in row) for row in rows]
    coded = 2 * sum(is_code(column.heading.split()[-1]) for column in run) > len(run)
    common = ticks.count(len(run)) / len(ticks) > (0 if coded else 0.5)
    return VARIANTS.within(run[0].heading) or (ticks.count(0) <= len(ticks) / 5 and common)


def _are_times(roles: Roles, run: list[Candidate]) -> bool:
    """Two times of a task may be anything, so it takes the word "variant", or short names and tasks skipped."""
    heading = run[0].heading
    others = [column for column in roles.free("time") if column not in run and column.strength]
    if roles.all("time", "reading") or (others and not TIME.within(heading)):
        return False
    timed = [at for at in range(len(run[0].sizes)) if any(column.sizes[at] for column in run)]
    skipped = any(column.cells[at].casefold() in BLANK for at in timed for column in run)
    coded = all(is_code(variant_name(column.heading)) for column in run)
    return "variant" in heading.casefold() or (skipped and (coded or VARIANTS.within(heading)))
