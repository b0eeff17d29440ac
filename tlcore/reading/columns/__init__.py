"""The role of each column. The user's choices stand. For the rest, each column claims roles with a score.

The best claim wins, and the others are then scored again, since a role may be checked against those that are
given: links against the ids, a longest time against the time. A close rival makes a question of it.
"""

from collections.abc import Iterator, Sequence

from tlcore.model.errors import did_you_mean, quoted
from tlcore.model.summary import listed
from tlcore.reading.cells import column_letter
from tlcore.reading.columns import durations, kinds, links, machining
from tlcore.reading.columns.roles import HEADED, Claim, Roles
from tlcore.reading.findings import Column, Doubt, Fault, Finding, Guess, Stage
from tlcore.reading.options import LIST_ROLES, ROLES, SHARED_ROLES, ReadOptions, rivals_of
from tlcore.reading.table.table import Table

__all__ = ["Roles", "find_roles"]

_SCORERS = (
    *(links.headed_links, links.ids, links.names, links.unheaded_links),
    *(durations.readings, durations.times, durations.spreads, durations.units, durations.quantities),
    *(machining.cutting_data, machining.variants),
    *(kinds.marked, kinds.flags, kinds.outline, kinds.machines, kinds.traits),
)
_ASKED = ("time", "spread", "uncertain", "feed", "machine_cost")  # for the others, the leftmost will do
_MOST_GUESSES = 200


def find_roles(table: Table, outside: set[str], options: ReadOptions) -> Stage[Roles]:
    """`outside` holds the tasks that a separate list of links mentions."""
    roles = Roles(table, options, (yield from _chosen(table.labels, options)), outside)
    for _ in range(_MOST_GUESSES):
        if not (claims := _open_claims(roles)):
            break
        yield from _settle(roles, claims)
    yield from machining.leave_out_unneeded(roles)
    for check in (links.check_ids, durations.check_times, kinds.unread_marks):
        yield from check(roles)
    for column in roles.columns:
        if column.heading or column.values:
            index, examples = column.index, tuple(map(str, filter(None, column.cells)))[:3]
            role = roles.of.get(index, "ignore")
            yield Column(
                index, table.labels[index], role, examples, _why_unused(roles, index) * (role == "ignore")
            )
    return roles


def _chosen(labels: Sequence[str], options: ReadOptions) -> Stage[dict[int, str]]:
    index_of = {column_letter(index).lower(): index for index in range(len(labels))}
    index_of |= {label.casefold(): index for index, label in enumerate(labels)}
    chosen = {}
    for label, role in options.roles.items():
        index = labels.index(label) if label in labels else index_of.get(label.strip().casefold())
        if index is None:
            remedy = (
                did_you_mean(label, labels) or f" The columns are {listed(list(map(quoted, labels)), 12)}."
            )
            yield Fault(f"There is no column {quoted(label)}.{remedy}")
        else:
            chosen[index] = role
    for alike in dict.fromkeys(map(rivals_of, chosen.values())):
        if len(twins := [quoted(labels[index]) for index in chosen if chosen[index] in alike]) > 1:
            yield Fault(f'Columns {listed(twins, 12)} have the role "{alike[0]}". Give it to just one.')
    return chosen


def _open_claims(roles: Roles) -> list[Claim]:
    taken = {rival for role in set(roles.of.values()) for rival in rivals_of(role)}
    claims = (claim for score in _SCORERS for claim in score(roles))
    return [claim for claim in claims if claim.column.index not in roles.of and claim.role not in taken]


def _settle(roles: Roles, claims: Sequence[Claim]) -> Iterator[Finding]:
    best = max(claims, key=lambda claim: claim.score)
    alike = rivals_of(best.role)
    close = [claim for claim in claims if claim.role in alike and best.score - claim.score < 1]
    if best.role == "id":
        close = [
            claim
            for claim in close
            if claim is best or links.bind_otherwise(roles, best.column, claim.column)
        ]
    if len(close) > 1 and alike[0] in ("id", *_ASKED):
        roles.of[best.column.index] = best.role  # so that the other roles are shown as they will be
        roles.of |= {claim.column.index: "ignore" for claim in close if claim is not best}
        yield _question(roles, close)
        return
    together = best.role in SHARED_ROLES and not (best.role in LIST_ROLES and best.score < HEADED)
    for claim in [each for each in claims if each[1:3] == best[1:3]] if together else [best]:
        roles.of[claim.column.index], roles.reasons[claim.column.index] = claim.role, claim.reason
        if claim.says:
            yield claim.says
        elif claim.score < HEADED and claim.role in ("time", "uncertain", *LIST_ROLES):
            yield Guess(
                f'{roles.named([claim.column])} was read as "{ROLES[claim.role]}", from what it holds.'
            )


def _question(roles: Roles, close: Sequence[Claim]) -> Doubt:
    labels = {roles.table.labels[claim.column.index]: claim.role for claim in close}
    answers = {label: {label: role} for label, role in labels.items()}
    role, named = close[0].role, roles.named(claim.column for claim in close)
    text = f'Columns {named} could each be "{role}". Give that role to the right one.'
    if role == "time":
        text += ' If each is the time in one variant, give them all the role "variant_time".'
        answers["Each is a variant"] = dict.fromkeys(labels, "variant_time")
    return Doubt(text, f'Which column is "{ROLES[role]}"?', answers)


def _why_unused(roles: Roles, index: int) -> str:
    column = roles.columns[index]
    if index in roles.chosen:
        return "You left it out."
    if not column.values:
        return "It is empty."
    usual = "It holds no times, links or spreads, and does not sort the tasks into kinds."
    return roles.reasons.get(index) or ("Another column gives the times." if column.role == "time" else usual)
