"""Which column holds the times, and which their unit."""

from tlcore.reading.columns import content
from tlcore.reading.columns.roles import Roles
from tlcore.reading.findings import Fault, Note, Stage
from tlcore.reading.headings.units import heading_unit, is_plain_time
from tlcore.reading.vocabulary import LIKELY, TIME, TOTAL_OF, UNIT


def time_by_heading(roles: Roles) -> Stage[bool]:
    if roles.all("time", "variant_time"):
        return True
    headed = roles.free("time")
    if _may_work_out(roles) and not any(roles.hints[i].strength for i in roles.filled("time")):
        yield from _doubt_other_numbers(roles)
        return True
    if roles.all("reading"):  # beside readings, a total is their sum
        headed = [index for index in headed if not TOTAL_OF.within(roles.table.headings[index])]
    timed = [index for index in headed if content.holds_times(roles.table.columns[index], 0.3)]
    best = roles.strongest(timed) or roles.strongest([i for i in headed if roles.hints[i].strength > 1])[:1]
    if roles.all("reading") and not (best := [i for i in best if i in timed and roles.hints[i].strength]):
        return True
    likeliest = [index for index in timed if LIKELY.within(roles.table.headings[index])]
    if len(likeliest) == 1 and roles.all("max_time"):
        best = likeliest
    elif len(best) == 1:
        best = _with_rivals(roles, best[0], timed)
    if len(best) > 1:
        yield roles.ask(best, "time")
    elif best:
        roles.of[best[0]] = "time"
        if len(timed) > 1 or roles.hints[best[0]].strength < 2:
            yield Note(f"The task times were taken from column {roles.named(best)}.")
    return bool(best)


def _may_work_out(roles: Roles) -> bool:
    return bool(roles.all("stroke") and roles.all("feed", "feed_per_rev")) and not roles.all("reading")


def _doubt_other_numbers(roles: Roles) -> Stage[None]:
    """A time that the sheet gives under an unknown heading is truer than stroke over feed."""
    columns = roles.table.columns
    if unknown := [i for i in roles.filled("") if content.holds_times(columns[i])]:
        yield Fault(
            "No heading names the times, so they would be worked out from stroke and feed. "
            f'Give {roles.named(unknown)} the role "ignore", or the right one the role "time".'
        )


def _with_rivals(roles: Roles, best: int, timed: list[int]) -> list[int]:
    """Neither "Setup time" nor a time of an unknown kind wins against other numbers without asking."""
    if not roles.hints[best].strength:
        return [best, *(i for i in roles.filled("") if content.holds_times(roles.table.columns[i]))]
    if is_plain_time(roles.table.headings[best]):
        return [best]
    return [index for index in timed if roles.hints[index].strength] or [best]


def time_by_content(roles: Roles) -> Stage[None]:
    columns = roles.table.columns
    timed = [index for index in roles.filled("") if content.holds_times(columns[index])] or [
        i for i in roles.filled("id") if content.holds_times(columns[i]) and not content.counts_up(columns[i])
    ]
    likely = [i for i in timed if not content.counts_up(columns[i]) and not set(columns[i]) <= {"0", "1", ""}]
    best = likely or timed
    if best and len(best := sorted({*best, *_speak_of_time(roles), *_with_gaps(roles, best[0])})) > 1:
        yield roles.ask(best, "time")
    elif best:
        yield roles.guess(best[0], "time")
    else:
        found = roles.named(index for index, cells in enumerate(columns) if any(cells))
        yield Fault(f'No column of task times was found among {found}. Add one, or give one the role "time".')


def _with_gaps(roles: Roles, best: int) -> list[int]:
    """Beside "Short housing", the few numbers under "Long housing" are times as well."""
    headings, columns = roles.table.headings, roles.table.columns
    return [
        index
        for index in roles.filled("")
        if content.holds_amounts(columns[index])
        and headings[index]
        and ("-" in columns[index] or set(headings[index].split()) & set(headings[best].split()))
    ]


def _speak_of_time(roles: Roles) -> list[int]:
    """Numbers under "Completion time" or "Load (s)" may be the task times as much as any others."""
    headings, columns = roles.table.headings, roles.table.columns
    return [
        index
        for index in roles.filled("ignore", "id", "name")
        if (TIME.within(headings[index]) or heading_unit(headings[index]))
        and content.holds_times(columns[index])
    ]


def find_unit(roles: Roles) -> None:
    for index in roles.filled("", "ignore") if not roles.all("unit") else ():
        heading, cells = roles.table.headings[index], roles.table.columns[index]
        spelt = any(len(cell) > 2 for cell in cells)  # M and H may be levels
        beside = roles.of.get(index - 1) == "time" and (spelt or roles.unfamiliar(index))
        if (beside or UNIT.within(heading)) and content.holds_units(cells):
            roles.of[index] = "unit"
            return
