"""Which columns tell the variants of a task: one of lists, or one of ticks or of times for each variant."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from tlcore.reading.cells import is_code
from tlcore.reading.columns import content
from tlcore.reading.columns.roles import Roles
from tlcore.reading.findings import Note, Stage
from tlcore.reading.headings.hints import hint
from tlcore.reading.headings.machining import lists_variants, variant_name
from tlcore.reading.machines import machine_list
from tlcore.reading.times import rough_time
from tlcore.reading.vocabulary import BLANK, NO, TIME, VARIANTS


def find_variants(roles: Roles) -> Stage[None]:
    """A role that the user gives to one column holds for its like beside it."""
    chosen = {roles.of[index] for index in roles.all("variants", "variant_tick", "variant_time")}
    for role, holds, plausible in (
        ("variant_tick", content.holds_flags, _are_ticks),
        ("variant_time", content.holds_amounts, _are_times),
    ):
        for run in _runs(roles, role, holds):
            if roles.of.keys() & run if chosen else plausible(roles, run):
                roles.of |= dict.fromkeys(run, role)
                what = "ticks its tasks" if role == "variant_tick" else "gives their times in it"
                yield Note(f"Columns {roles.named(run)} were read as variants: each {what}.")
                return
    for index, heading in enumerate([] if chosen & {"variants", "variant_tick"} else roles.table.headings):
        cells = roles.table.columns[index]
        if index not in roles.of and lists_variants(heading) and any(cells) and not _says_yes_or_no(cells):
            roles.of[index] = "variants"
            return
    if not chosen:
        yield from _doubts(roles)


def _doubts(roles: Roles) -> Stage[None]:
    """Variants that go unread let a head cut one variant's features into every part."""
    headed = [
        i for i in roles.filled("", "ignore", "time") if "variant" in roles.table.headings[i].casefold()
    ]
    if columns := headed or next(_runs(roles, "variant_tick", content.holds_flags), []):
        yield Note(f"If {roles.named(columns)} should tell the variants of each task, choose such a role.")


def _says_yes_or_no(cells: Sequence[str]) -> bool:
    return {cell.casefold() for cell in cells} <= {"yes", "no", "x", ""}


def _runs(roles: Roles, role: str, holds: Callable[[Sequence[str]], bool]) -> Iterator[list[int]]:
    """Two neighbours or more with such cells, each under a name of its own."""

    def kind(index: int) -> tuple[bool, bool] | None:
        heading = roles.table.headings[index]
        name, headed = variant_name(heading), VARIANTS.within(heading)
        # M1 and M2 are machines, and "Setup" is no variant.
        named = name and (headed or not (hint(name).role or machine_list(name)))
        free = roles.of.get(index, role) == role and named and holds(roles.table.columns[index])
        return (headed, TIME.within(heading)) if free else None

    for alike, group in groupby(range(len(roles.table.headings)), kind):
        if alike and len(run := list(group)) > 1:
            yield run


def _are_ticks(roles: Roles, run: list[int]) -> bool:
    """Unlike other questions of yes or no, every task is in some variant, and many are in all."""
    headings = [roles.table.headings[index] for index in run]
    ticks = [sum(row.cell(i).casefold() not in NO for i in run) for row in roles.table.rows]
    common = ticks.count(len(run)) / len(ticks)
    coded = 2 * sum(is_code(heading.split()[-1]) for heading in headings) > len(run)
    return VARIANTS.within(headings[0]) or (
        ticks.count(0) <= len(ticks) / 5 and common > (0 if coded else 0.5)
    )


def _are_times(roles: Roles, run: list[int]) -> bool:
    """Two times of a task may be anything, so it takes the word "variant", or short names and tasks skipped."""
    heading, columns = roles.table.headings[run[0]], roles.table.columns
    others = [i for i in roles.filled("time") if i not in run and roles.hints[i].strength]
    if roles.all("time", "reading") or (others and not TIME.within(heading)):
        return False
    rows = [cells for cells in zip(*(columns[i] for i in run), strict=True) if any(map(rough_time, cells))]
    skipped = any(cell.casefold() in BLANK for cells in rows for cell in cells)
    coded = all(is_code(variant_name(roles.table.headings[index])) for index in run)
    return "variant" in heading.casefold() or (skipped and (coded or VARIANTS.within(heading)))
