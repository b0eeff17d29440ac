"""Which columns list other tasks."""

from itertools import islice

from tlcore.reading.columns import content
from tlcore.reading.columns.roles import Roles
from tlcore.reading.findings import Fault, Note, Stage
from tlcore.reading.headings.hints import plain_arc_end
from tlcore.reading.options import LIST_ROLES
from tlcore.reading.references import Directory
from tlcore.reading.vocabulary import NAMELESS


def links_by_heading(roles: Roles) -> None:
    ends = {plain_arc_end(roles.table.headings[index]): index for index in roles.filled("", "id")}
    if "from" in ends and "to" in ends and not roles.all("from", "to"):
        roles.of |= {ends["from"]: "from", ends["to"]: "to"}
    for index in roles.free(*LIST_ROLES):
        roles.of[index] = roles.hints[index].role


def links_by_content(roles: Roles, needed: bool) -> Stage[None]:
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
                yield roles.guess(index, roles.of[index - 1])
        elif needed and content.counts_the_rest(cells, table.columns[index + 1 :]):
            roles.of[index] = "ignore"
        elif needed and (evidence := content.link_evidence(cells, ids, directory)):
            yield _links_by_evidence(roles, index, evidence)
        elif _may_go_on(roles, index, ids, directory):
            yield _ask(roles, index)
    for index in roles.filled("ignore") if needed and not roles.has_links() else ():
        evidence = content.link_evidence(table.columns[index], ids, directory)
        if evidence and evidence.role and evidence.convincing:
            yield _ask(roles, index)


def _may_go_on(roles: Roles, index: int, ids: list[str], directory: Directory) -> bool:
    """Whether a column with a heading of its own, such as "Also", reads like more of the lists before it."""
    if (role := roles.of.get(index - 1)) not in LIST_ROLES:
        return False
    before, cells = roles.table.columns[index - 1 : index + 1]
    pairs = [(directory.parse(left), directory.parse(cell)) for left, cell in zip(before, cells, strict=True)]
    if any(own and (len(left) != 1 or own == left) for left, own in pairs):
        return False
    evidence = content.link_evidence(cells, ids, directory)
    return evidence is not None and evidence.role == role


def _is_last_hope_for_times(roles: Roles, index: int) -> bool:
    if roles.timed_by_heading:
        return False
    timed = (i for i in roles.filled("") if content.holds_times(roles.table.columns[i]))
    return list(islice(timed, 2)) == [index]


def _shares_heading(roles: Roles, index: int) -> bool:
    """With the column before, as P2 does with P1, or for lack of its own."""
    before, own = (heading.rstrip("0123456789") for heading in roles.table.headings[index - 1 : index + 1])
    return own == before or not NAMELESS.remove_from(own)


def _links_by_evidence(roles: Roles, index: int, evidence: content.LinkEvidence) -> Note | Fault:
    if evidence.role and (evidence.convincing or roles.unfamiliar(index)) and not roles.has_links():
        return roles.guess(index, evidence.role)
    return _ask(roles, index)


def _ask(roles: Roles, index: int) -> Fault:
    roles.of[index] = "ignore"
    return Fault(
        f"Column {roles.named([index])} may list other tasks. "
        'Give it the role "predecessors", "successors" or "ignore".'
    )
