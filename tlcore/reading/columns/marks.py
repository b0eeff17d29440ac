"""Which columns mark tasks as uncertain, or give their places."""

from tlcore.reading.columns import content
from tlcore.reading.columns.roles import Roles
from tlcore.reading.headings import Hint, is_plain_kind
from tlcore.reading.options import SPREAD_ROLES
from tlcore.reading.tasks.flags import spelt_out
from tlcore.reading.tasks.today import is_numbered
from tlcore.reading.vocabulary import UNCERTAIN


def flags_by_heading(roles: Roles) -> None:
    for index in roles.filled("", "ignore", "time"):
        if _says_which_vary(roles.table.headings[index], roles.table.columns[index]):
            roles.hints[index] = Hint("uncertain", 1)
    for index in roles.free("uncertain", "certain"):
        if roles.hints[index].strength < 2 and not content.holds_flags(roles.table.columns[index]):
            timed = content.holds_times(roles.table.columns[index])
            roles.hints[index] = Hint("time", 1) if timed else Hint("ignore")
    if not roles.all("uncertain", "certain"):
        best = roles.strongest(roles.free("uncertain", "certain"))
        best = [index for index in best if any(roles.table.columns[index])] or best[:1]
        best = [index for index in best if content.holds_flags(roles.table.columns[index])] or best
        if len(best) > 1:
            roles.ask(best, "uncertain")
        elif best and roles.hints[best[0]].strength < 2:
            roles.guess(best[0], roles.hints[best[0]].role)
        elif best:
            roles.of[best[0]] = roles.hints[best[0]].role


def _says_which_vary(heading: str, cells: list[str]) -> bool:
    """Under "Cost type", the word "variable" is about something else."""
    if not content.holds_flags(cells):
        return False
    return any(map(UNCERTAIN.within, cells)) or (is_plain_kind(heading) and any(map(spelt_out, cells)))


def flags_by_content(roles: Roles) -> None:
    flags = [index for index in roles.filled("") if content.holds_flags(roles.table.columns[index])]
    if not flags or roles.all("uncertain", "certain"):
        return
    if roles.all("reading", *SPREAD_ROLES):
        return
    if len(flags) == 1 and roles.unfamiliar(flags[0]):
        roles.guess(flags[0], "uncertain")
    else:
        roles.log.note(
            f'If yes and no in {roles.named(flags)} mark uncertain tasks, choose the role "uncertain".'
        )


def find_places(roles: Roles) -> None:
    for role in ("allowed_machines", "machine", "block"):
        found = [
            i for i in roles.filled(role) if role == "allowed_machines" or is_numbered(roles.table.columns[i])
        ]
        if len(found) > 1:
            roles.log.note(f'Columns {roles.named(found)} could each be "{role}", so none was used.')
        elif found and not roles.all(role) and (role != "block" or roles.all("machine")):
            roles.of[found[0]] = role
