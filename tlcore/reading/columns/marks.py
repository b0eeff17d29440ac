"""Which columns mark tasks as uncertain, or give their places on the line or in an outline."""

from tlcore.reading.columns import content
from tlcore.reading.columns.roles import Roles
from tlcore.reading.findings import Note, Stage
from tlcore.reading.headings.hints import Hint, spelt_out
from tlcore.reading.headings.kinds import is_plain_kind
from tlcore.reading.machines import is_numbered, machine_list
from tlcore.reading.options import SPREAD_ROLES
from tlcore.reading.vocabulary import OTHER_RISK, OUTLINE, SURENESS, UNCERTAIN


def flags_by_heading(roles: Roles) -> Stage[None]:
    for index in [*roles.filled("", "ignore", "time"), *roles.free("uncertain", "certain")]:
        roles.hints[index] = _checked_hint(
            roles.hints[index], roles.table.headings[index], roles.table.columns[index]
        )
    if not roles.all("uncertain", "certain"):
        best = roles.strongest(roles.free("uncertain", "certain"))
        best = [index for index in best if any(roles.table.columns[index])] or best[:1]
        best = [index for index in best if content.holds_flags(roles.table.columns[index])] or best
        if len(best) > 1:
            yield roles.ask(best, "uncertain")
        elif best and roles.hints[best[0]].strength < 2:
            yield roles.guess(best[0], roles.hints[best[0]].role)
        elif best:
            roles.of[best[0]] = roles.hints[best[0]].role


def _checked_hint(own: Hint, heading: str, cells: list[str]) -> Hint:
    """The cells bear a heading out, or tell another story."""
    if own.role not in ("uncertain", "certain"):
        if SURENESS.within(heading) and content.holds_levels(cells):
            return Hint("certain", 1)
        return Hint("uncertain", 1) if _says_which_vary(heading, cells) else own
    if OTHER_RISK.within(heading):
        return Hint("ignore")
    if own.strength > 1 or content.holds_flags(cells) or content.holds_levels(cells):
        return own
    return Hint("time", 1) if content.holds_times(cells) else Hint("ignore")


def _says_which_vary(heading: str, cells: list[str]) -> bool:
    """Under "Cost type", the word "variable" is about something else."""
    if not content.holds_flags(cells):
        return False
    return any(map(UNCERTAIN.within, cells)) or (is_plain_kind(heading) and any(map(spelt_out, cells)))


def flags_by_content(roles: Roles) -> Stage[None]:
    flags = [index for index in roles.filled("") if content.holds_flags(roles.table.columns[index])]
    if not flags or roles.all("uncertain", "certain", "reading", *SPREAD_ROLES):
        return
    if len(flags) == 1 and roles.unfamiliar(flags[0]):
        yield roles.guess(flags[0], "uncertain")
    else:
        yield Note(
            f'If yes and no in {roles.named(flags)} mark uncertain tasks, choose the role "uncertain".'
        )


def find_outline(roles: Roles) -> None:
    """Numbering such as 1.2.3 is left free, since it may be the ids."""
    for index in roles.filled("", "ignore", "id"):
        heading, cells = roles.table.headings[index], roles.table.columns[index]
        levels = all(cell.isdecimal() for cell in cells if cell) and content.repeats(cells)
        if OUTLINE.within(heading) and (levels or content.holds_flags(cells)):
            roles.of[index] = "outline"


def find_allowed_machines(roles: Roles) -> Stage[None]:
    """A task is on one machine today, so a column with several in a cell gives those that it may use."""
    if roles.all("allowed_machines"):
        return
    for index in roles.filled("allowed_machines")[:1]:
        roles.of[index] = "allowed_machines"
        return
    ids = {cell.casefold() for index in roles.all("id") for cell in roles.table.columns[index]}
    # Under any other heading, only M1 shows that these are machines: M6 and M8 are threads.
    unheaded = [
        i for i in roles.filled("", "ignore") if "m1" in content.mentions(roles.table.columns[i]) - ids
    ]
    for index in [*roles.filled("machine"), *unheaded]:
        cells = roles.table.columns[index]
        lists = list(map(machine_list, cells))
        if (
            not is_numbered(cells)
            and lists.count(None) <= len(lists) / 5
            and any(len(each or ()) > 1 for each in lists)
        ):
            yield roles.guess(index, "allowed_machines")
            return


def find_places(roles: Roles) -> Stage[None]:
    for role in ("machine", "block"):
        found = [index for index in roles.filled(role) if is_numbered(roles.table.columns[index])]
        if len(found) > 1:
            yield Note(f'Columns {roles.named(found)} could each be "{role}", so none was used.')
        elif found and not roles.all(role) and (role != "block" or roles.all("machine")):
            roles.of[found[0]] = role
