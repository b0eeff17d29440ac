"""Which columns tell how much longer a task may take."""

import re
from itertools import groupby, takewhile

from tlcore.reading import vocabulary as words
from tlcore.reading.columns import content
from tlcore.reading.columns.roles import Roles
from tlcore.reading.findings import Note, Stage
from tlcore.reading.headings.spreads import is_lower_bound, reading_number, spread_role
from tlcore.reading.headings.units import speaks_of_time
from tlcore.reading.options import SPREAD_ROLES, TIME_ROLES
from tlcore.reading.times import rough_time

_THREE_POINTS = (["a", "m", "b"], ["o", "m", "p"], ["to", "tm", "tp"], ["ta", "tm", "tb"])
_EARLY = "A task that ends early does no harm."
_ONLY_MINUS = re.compile(r"[-−][^+]*|[^+]*[ (][-−]\)?")
_LAYOUT_RESULTS = ("start", "slowed to", "tolerance", "save time")


def find_readings(roles: Roles) -> None:
    """Neighbouring columns of times, headed 1, 2, 3 or "Reading 1", "Reading 2"."""
    numbered = [(i, found) for i, h in enumerate(roles.table.headings) if (found := reading_number(h))]
    for _, group in groupby(numbered, key=lambda item: (item[1][0], item[0] - item[1][1])):
        run = [(index, stem, number) for index, (stem, number) in group]
        columns = [index for index, *_ in run if index not in roles.of and any(roles.table.columns[index])]
        enough = len(columns) >= (2 if words.READING.within(run[0][1]) else 3)
        cells = [cell for index in columns for cell in roles.table.columns[index] if cell]
        if enough and run[0][2] == 1 and content.holds_times(cells) and not content.holds_flags(cells):
            roles.of |= dict.fromkeys(columns, "reading")
            return


def leave_out_results(roles: Roles) -> None:
    """In an exported layout, the tolerance is how far a task may grow there, and so no spread."""
    for index in layout_results(roles) - roles.of.keys():
        roles.leave_out(index, "It follows from the layout, and is worked out anew.")


def layout_results(roles: Roles) -> set[int]:
    bare = [heading.split(" (")[0] for heading in roles.table.headings]
    return {
        index
        for at in range(len(bare))
        if bare[at : at + 2] == ["block", "start"] and "machine" in bare
        for index in takewhile(lambda index: bare[index] in _LAYOUT_RESULTS, range(at + 1, len(bare)))
    }


def spreads_by_heading(roles: Roles) -> Stage[None]:
    headings = roles.table.headings
    found = {i: role for i in range(len(headings)) if i not in roles.of and (role := _role_of(roles, i))}
    longest = [i for i in range(len(headings)) if "max_time" in (found.get(i), roles.of.get(i))]
    shortest = [
        index
        for index, heading in enumerate(headings)
        if index not in roles.of and any(is_lower_bound(heading, headings[i]) for i in longest)
    ]
    if not _has_other_time(roles, longest, {*found, *shortest}):
        found, shortest = {i: role for i, role in found.items() if role != "max_time"}, []
    shortest += [index for index in found if _ONLY_MINUS.fullmatch(headings[index])]
    for index in shortest:
        roles.leave_out(index, _EARLY)
        found.pop(index, None)
    yield from _take_best(roles, found)


def _has_other_time(roles: Roles, longest: list[int], taken: set[int]) -> bool:
    """With none, "Max time" may be the time itself. It wins against unknown numbers, as "Worst" does not."""
    others = roles.filled("time")
    if not any(roles.hints[index].role == "time" for index in longest):
        others += [index for index in roles.filled("") if content.holds_times(roles.table.columns[index])]
    return bool(roles.all(*TIME_ROLES) or set(others) - taken)


def three_points(roles: Roles) -> Stage[None]:
    """Textbooks head the shortest, the likeliest and the longest time with mere letters."""
    short = [words.fold(re.split(r"[(\[]", h)[0]).replace(" ", "") for h in roles.table.headings]
    for at in range(len(short)) if not roles.all("time", *SPREAD_ROLES) and not roles.filled("time") else ():
        columns = range(at, at + 3)
        if short[at : at + 3] in _THREE_POINTS and not roles.of.keys() & columns:
            roles.leave_out(at, _EARLY)
            yield roles.guess(at + 1, "time")
            roles.of[at + 2] = "max_time"


def _role_of(roles: Roles, index: int) -> str:
    heading, cells = roles.table.headings[index], roles.table.columns[index]
    role = spread_role(heading)
    if not role or not any(cells):
        return ""
    if role == "max_time" and len(cells) > 3 and len(set(cells)) == 1 and words.CYCLE.within(heading):
        return ""  # the line's own limit, in every row
    timed = speaks_of_time(heading) or "%" in heading
    vague = words.VARIATION.within(heading)
    if vague and (content.holds_flags(cells) or not (timed or content.holds_signed_amounts(cells))):
        return ""
    return role if content.holds_amounts(cells) or (timed and not vague) or heading == "spread" else ""


def _take_best(roles: Roles, found: dict[int, str]) -> Stage[None]:
    """One column gives the spreads: the user's, or else the one that says most plainly what they are."""
    best = [] if roles.all(*SPREAD_ROLES) else sorted(found, key=lambda i: SPREAD_ROLES.index(found[i]))
    if best and len(twins := [index for index in best if found[index] == found[best[0]]]) > 1:
        yield roles.ask(twins, found[best[0]])
    elif best:
        roles.of[best[0]] = found[best[0]]
    for index in found.keys() - roles.of.keys():
        roles.leave_out(index, "Another column gives the spreads.")


def check_tolerances(roles: Roles) -> Stage[None]:
    """On a drawing, a tolerance is a length. One that names no unit and is tiny beside the times is that."""
    spread, time = roles.one("spread"), roles.one("time")
    if spread is None or time is None or spread in roles.chosen:
        return
    heading, cells = roles.table.headings[spread], roles.table.columns[spread]
    if heading == "spread" or speaks_of_time(heading) or "%" in heading or content.holds_units_in(cells):
        return
    pairs = zip(cells, roles.table.columns[time], strict=True)
    sizes = [(rough_time(a), rough_time(b)) for a, b in pairs if rough_time(a)]
    if sizes and sum(a for a, _ in sizes) < sum(b for _, b in sizes) / 50:
        roles.leave_out(spread, "It names no unit, and its numbers are so small that they may be lengths.")
    else:
        yield Note(f"Column {roles.named([spread])} was read as how much longer each task may take.")
