"""Which columns list other tasks."""

from itertools import islice

from tlcore.files.reading import content
from tlcore.files.reading.headings import plain_arc_end
from tlcore.files.reading.references import Directory
from tlcore.files.reading.roles.casting import Roles
from tlcore.files.reading.survey import LIST_ROLES


def links_by_heading(roles: Roles) -> None:
    ends = {plain_arc_end(roles.table.headings[index]): index for index in roles.filled("", "id")}
    if "from" in ends and "to" in ends and not roles.all("from", "to"):
        roles.of |= {ends["from"]: "from", ends["to"]: "to"}
    for index in roles.free(*LIST_ROLES):
        roles.of[index] = roles.hints[index].role


def links_by_content(roles: Roles, needed: bool) -> None:
    table, id_column, name_column = roles.table, roles.one("id"), roles.one("name")
    ids = [str(n) for n in range(1, len(table.rows) + 1)] if id_column is None else table.columns[id_column]
    directory = Directory(ids, () if name_column is None else table.columns[name_column])
    needed = needed and not roles.has_links()
    for index in roles.filled("", "id"):
        cells = table.columns[index]
        if _is_last_hope_for_times(roles, index):
            continue
        if roles.of.get(index - 1) in LIST_ROLES and _shares_heading(roles, index):
            if content.continues_list(table.columns[index - 1], cells, directory):
                roles.guess(index, roles.of[index - 1])
        elif needed and content.counts_the_rest(cells, table.columns[index + 1 :]):
            roles.of[index] = "ignore"
        elif needed and (evidence := content.link_evidence(cells, ids, directory)):
            _links_by_evidence(roles, index, evidence)


def _is_last_hope_for_times(roles: Roles, index: int) -> bool:
    if roles.timed_by_heading:
        return False
    timed = (i for i in roles.filled("") if content.holds_times(roles.table.columns[i]))
    return list(islice(timed, 2)) == [index]


def _shares_heading(roles: Roles, index: int) -> bool:
    """With the column before, as P2 does with P1, or for lack of its own."""
    before, own = (heading.rstrip("0123456789") for heading in roles.table.headings[index - 1 : index + 1])
    return own in ("", before)


def _links_by_evidence(roles: Roles, index: int, evidence: content.LinkEvidence) -> None:
    if evidence.role and (evidence.convincing or roles.unfamiliar(index)) and not roles.has_links():
        roles.guess(index, evidence.role)
    else:
        roles.of[index] = "ignore"
        roles.log.error(
            f"Column {roles.named([index])} may list other tasks. "
            'Give it the role "predecessors", "successors" or "ignore".'
        )
