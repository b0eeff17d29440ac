"""Claims to hold the times, their spreads and their unit. They are checked against the other numbers."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby

from tlcore.reading import vocabulary as words
from tlcore.reading.columns import content
from tlcore.reading.columns.roles import HEADED, Candidate, Claim, Roles
from tlcore.reading.findings import Fault, Finding, Guess, Note
from tlcore.reading.headings.spreads import is_lower_bound, reading_number, spread_role
from tlcore.reading.headings.units import is_plain_time, is_rate, speaks_of_time
from tlcore.reading.options import SPREAD_ROLES, TIME_ROLES

# Textbooks head the shortest, the likeliest and the longest time with mere letters.
_THREE_POINTS = (["a", "m", "b"], ["o", "m", "p"], ["to", "tm", "tp"], ["ta", "tm", "tb"])
_ONLY_MINUS = re.compile(r"[-−][^+]*|[^+]*[ (][-−]\)?")
_ABOUT_QUANTITY = words.QUANTITY | words.COUNT_OF | words.PIECE | words.FILLER
_EARLY = "A task that ends early does no harm."


def readings(roles: Roles) -> Iterator[Claim]:
    """Neighbouring columns of times, headed 1, 2, 3 or "Reading 1", "Reading 2"."""
    if set(roles.all("reading")) - roles.chosen.keys():
        return
    numbered = [(column, *found) for column in roles.columns if (found := reading_number(column.heading))]
    for (stem, _), group in groupby(numbered, key=lambda item: (item[1], item[0].index - item[2])):
        run = list(group)
        columns = [column for column, *_ in run if column.values and column.index not in roles.of]
        cells = [cell for column in columns for cell in column.filled]
        enough = run[0][2] == 1 and len(columns) >= (2 if words.READING.within(stem) else 3)
        if enough and content.share_of_times(cells) >= 0.7 and not content.holds_flags(cells):
            yield from (Claim(column, "reading", 8.2) for column in columns)
            return


def times(roles: Roles) -> Iterator[Claim]:
    if roles.all("time", "variant_time"):
        return
    scores = {column: _time_score(roles, column) for column in roles.columns if column.index not in roles.of}
    scores = {column: score for column, score in scores.items() if score}
    best = max(scores, key=scores.__getitem__, default=None)
    if best and (total := _times_quantity(roles, best)):
        scores[total] = scores[best]
    worked_out = roles.all("stroke") and roles.all("feed", "feed_per_rev")
    for column, score in scores.items():
        named = roles.named([column])
        if roles.all("reading") and (score < HEADED or words.TOTAL.within(column.heading)):
            continue
        if worked_out and not column.role and not roles.all("reading"):
            text = (
                "No heading names the times, so they would be worked out from stroke and feed. "
                f'Give {named} the role "ignore", or the role "time".'
            )
            yield Claim(column, "ignore", 2, roles.doubt(text, column, "time", "ignore"))
        elif column.role == "time" and (column.strength or not worked_out):
            others = [each for each in scores if each is not column and _is_rival(each, scores[each], column)]
            text = f"The task times were taken from column {named}" + f", not {roles.named(others)}" * bool(
                others
            )
            routine = Note(f"{text}.") if column.strength < 2 else None
            yield Claim(column, "time", score, Guess(f"{text}.") if others or score < HEADED else routine)
        elif not worked_out:
            yield Claim(column, "time", score)


def _is_rival(other: Candidate, score: float, time: Candidate) -> bool:
    """Worth a warning: another heading of times; or, beside a time of some special kind, any unknown numbers."""
    if other.role:
        return score >= HEADED or (score == 2.5 and other.strength > 1 and other.amounts)
    return score > 1 and time.strength > 1 and not is_plain_time(time.heading)


def _time_score(roles: Roles, column: Candidate) -> float:
    heading, headed = column.heading, column.role == "time"
    if column.timed < 0.3:
        return 2.5 * (headed and column.strength > 1)
    if (point := _point(roles, column)) == "likely":
        return 8 - 0.2 * (not headed)
    if point or spread_of(roles, column):  # "Max time" is the time only for want of any other
        return 4 if headed and words.TIME.within(heading) else 0.8 * bool(point)
    if headed and column.strength > 1:
        return 7 if is_plain_time(heading) else 6.2
    if headed:  # the same in every row, a "Cycle time" is that of the line
        return 5.5 if column.strength and not column.constant else 2.5
    counts = content.counts_up(column.cells)
    if column.role:
        return (
            2
            if speaks_of_time(heading) and not is_rate(heading)
            else 0.4 * ((column.role, column.strength) == ("id", 3) and not counts)
        )
    if counts or column.values <= {"0", "1"}:
        return 0.5
    return 2 if column.timed >= 0.7 else 1.2 * (column.amounts and bool(heading))


def _point(roles: Roles, column: Candidate) -> str:
    """Which of a shortest, a likely and a longest time the column is, if any."""
    return _points(tuple(roles.table.headings[:100])).get(column.index, "")


@lru_cache(maxsize=4)
def _points(headings: tuple[str, ...]) -> dict[int, str]:
    short = [words.fold(re.split(r"[(\[]", each)[0]).replace(" ", "") for each in headings]
    for at in range(len(short)):
        if short[at : at + 3] in _THREE_POINTS:
            return dict(enumerate(("shortest", "likely", "longest"), at))
    longest = {at: each for at, each in enumerate(headings) if spread_role(each) == "max_time"}
    points = dict.fromkeys(longest, "longest")
    for at, heading in enumerate(headings if longest else ()):
        if any(is_lower_bound(heading, each) for each in longest.values()):
            points[at] = "shortest"
        elif words.LIKELY.within(heading):
            points[at] = "likely"
    return points


def _times_quantity(roles: Roles, time: Candidate) -> Candidate | None:
    """A column that is this one times a count."""
    numbers = [column for column in roles.columns[:50] if column is not time and column.timed >= 0.5]
    for count in (each for each in numbers if words.QUANTITY.within(each.heading) or not each.role):
        products = [a * b for a, b in zip(time.sizes, count.sizes, strict=True)]
        for total in numbers if len(set(count.sizes) - {0}) > 1 else ():
            pairs = [(own, given) for own, given in zip(products, total.sizes, strict=True) if own]
            agree = content.share(math.isclose(*pair, rel_tol=0.01) for pair in pairs) >= 0.9
            if agree and total is not count and not words.PRICE.within(total.heading):
                return total
    return None


def quantities(roles: Roles) -> Iterator[Claim]:
    """Where the sheet multiplies by the quantity itself, the choice of the time has settled the matter."""
    for column in roles.free() if roles.all("time") else ():
        rest = _ABOUT_QUANTITY.remove_from(column.heading).split()
        # As "Holes" are, beside "Time per hole".
        counted = len(rest) == 1 and f"per {rest[0].rstrip('s')}" in words.fold(
            roles.having("time")[0].heading
        )
        if (
            (counted or (words.QUANTITY.within(column.heading) and not rest))
            and column.amounts
            and len(set(column.sizes) - {0}) > 1
        ):
            numbers = (each for each in roles.columns[:50] if each.timed >= 0.5 and each is not column)
            if not any(_times_quantity(roles, each) for each in numbers):
                yield Claim(column, "quantity", 6)


def spread_of(roles: Roles, column: Candidate) -> str:
    """The kind of spread that the heading names and the cells bear out; empty for none."""
    heading = column.heading
    if not (role := spread_role(heading)) or not column.values or (role == "max_time" and column.constant):
        return ""
    timed, vague = speaks_of_time(heading) or "%" in heading, words.VARIATION.within(heading)
    if vague and (column.flags or not (timed or content.holds_signed_amounts(column.cells))):
        return ""
    return role if column.amounts or (timed and not vague) or heading == "spread" else ""


def spreads(roles: Roles) -> Iterator[Claim]:
    for column in roles.free() if roles.all(*TIME_ROLES) or roles.all("stroke") else ():
        point, named = _point(roles, column), roles.named([column])
        role = spread_of(roles, column) or "max_time" * (
            point == "longest" and not spread_role(column.heading)
        )
        if point == "shortest" or (role and _ONLY_MINUS.fullmatch(column.heading)):
            yield Claim(column, "ignore", 6, reason=_EARLY)
        elif role and roles.all(*SPREAD_ROLES):
            yield Claim(column, "ignore", 6, reason="Another column gives the spreads.")
        elif role:
            plain = speaks_of_time(column.heading) or "%" in column.heading or column.heading == "spread"
            plain = plain or content.holds_units_in(column.cells)
            if reason := "" if plain else _no_duration(roles, column, role):
                yield Claim(column, "ignore", 6, Guess(f"Column {named} was left out. {reason}"), reason)
            else:
                guess = Guess(f"Column {named} names no unit, and was taken to be about the task's time.")
                bare = not plain and role in ("spread", "max_time")
                yield Claim(column, role, 9 - SPREAD_ROLES.index(role), guess if bare else None)


def _no_duration(roles: Roles, column: Candidate, role: str) -> str:
    """Why a bare "Max" or "Tolerance" is more likely a size from the drawing; empty if it is not."""
    for time in roles.having("time"):
        pairs = [(own, usual) for own, usual in zip(column.sizes, time.sizes, strict=True) if own and usual]
        if role == "spread" and sum(own for own, _ in pairs) < sum(usual for _, usual in pairs) / 50:
            return "It names no unit, and its numbers are so small that they may be lengths."
        lower = [each.sizes for each in roles.columns if _point(roles, each) == "shortest"]
        rows = zip(lower[0] if lower else time.sizes, time.sizes, column.sizes, strict=True)
        outside = [not least <= usual <= most for least, usual, most in rows if usual and most]
        if role == "max_time" and sum(outside) > max(1, len(outside) / 2):
            return "Most times lie outside its limits, so it may hold sizes."
    return ""


def units(roles: Roles) -> Iterator[Claim]:
    for column in roles.free("", "ignore"):
        spelt = any(len(cell) > 2 for cell in column.values) or not column.heading  # M and H may be levels
        beside = roles.of.get(column.index - 1) == "time" and spelt
        if (beside or words.UNIT.within(column.heading)) and content.holds_units(column.cells):
            yield Claim(column, "unit", HEADED)


def check_times(roles: Roles) -> Iterator[Finding]:
    figures = content.share(words.FIGURE.within(row.filled[0]) for row in roles.table.rows)
    for column in roles.having("time") if figures >= 0.5 else ():
        if column.role != "time" and column.index not in roles.chosen:
            text = "Most rows name figures of a line, so this does not look like a task list."
            yield roles.doubt(
                f'{text} If it is one, give {roles.named([column])} the role "time".', column, "time"
            )
    if not (roles.all(*TIME_ROLES) or (roles.all("stroke") and roles.all("feed", "feed_per_rev"))):
        found = roles.named(column for column in roles.columns if column.values)
        yield Fault(
            f"No column of task times was found among {found}, so this does not look like a task list. "
            'If it is one, give a column the role "time", or choose another sheet or row of headings.'
        )
