"""Which column holds the ids, and which the names."""

from tlcore.reading.columns import content
from tlcore.reading.columns.roles import Roles
from tlcore.reading.findings import Fault, Stage
from tlcore.reading.options import LINK_ROLES, TIME_ROLES
from tlcore.reading.references import Directory, Unknown


def id_by_template(roles: Roles) -> None:
    if not roles.all("id") and _follows_template(roles):
        roles.of[0] = "id"


def find_id(roles: Roles, outside: set[str]) -> Stage[None]:
    """Above all, the ids are in the column that the links refer to."""
    if roles.all("id"):
        return
    columns = roles.table.columns
    wanted = outside | roles.mentioned()
    unnamed = [index for index in roles.filled("") if content.is_distinct(columns[index])]
    if (
        not roles.filled("time")
        and not roles.all(*TIME_ROLES, "stroke")
        and len(roles.filled("", "id", "name")) < 2
    ):
        unnamed = []
    candidates = [*roles.filled("id", "name"), *unnamed[:2]]
    hits = {i: len(wanted & {cell.casefold() for cell in columns[i]}) for i in candidates}
    by_row = len(wanted & {str(number) for number in range(1, len(roles.table.rows) + 1)})
    most = max([by_row, *hits.values()])

    def merit(index: int) -> tuple[bool, bool, bool, int]:
        role, strength = roles.hints[index]
        cells = columns[index]
        return (
            hits[index] >= 0.7 * most,
            role == "id",
            content.is_distinct(cells) and content.holds_codes(cells),
            strength,
        )

    best = max(candidates, key=merit, default=None)
    coded = [
        i for i in roles.filled("id") if content.is_distinct(columns[i]) and content.holds_codes(columns[i])
    ]
    if best is not None and coded and not roles.all("name") and content.holds_names(columns[best]):
        # Links may go by name, but a column of codes still makes the better ids.
        roles.of |= {max(coded, key=merit): "id", best: "name"}
    elif best is not None and _may_be_id(roles, best, hits[best] >= 0.7 * most > 0, by_row > 0):
        roles.of[best] = "id"
        if roles.hints[best].role != "id":
            yield roles.guess(best, "id")


def _follows_template(roles: Roles) -> bool:
    """Our own exports do, and their ids may look like anything."""
    columns = roles.table.columns
    if roles.table.headings[:2] != ["id", "name"] or 0 in roles.of or not all(columns[0]):
        return False
    directory = Directory(columns[0])
    cells = [cell for index in roles.all(*LINK_ROLES) for cell in columns[index][:100]]
    return not any(isinstance(found, Unknown) for cell in cells for found in directory.parse(cell))


def _may_be_id(roles: Roles, index: int, referred_to: bool, rows_referred_to: bool) -> bool:
    role, cells = roles.hints[index].role, roles.table.columns[index]
    if role == "id":
        return (
            referred_to or content.holds_codes(cells) or (not rows_referred_to and content.is_distinct(cells))
        )
    others = [
        i for i in roles.filled("", "time") if i != index and content.holds_times(roles.table.columns[i])
    ]
    if content.holds_times(cells) and not (others or roles.all(*TIME_ROLES, "stroke")):
        return False
    leftmost = not any(map(any, roles.table.columns[:index]))
    return referred_to or (leftmost and content.holds_codes(cells) and not rows_referred_to)


def check_pairs_have_ids(roles: Roles) -> Stage[None]:
    """With a time in each row, "From, To" may as well be a list of arcs with times as a list of tasks."""
    if (ends := roles.all("from", "to")) and not roles.all("id") and not roles.chosen.keys() >= set(ends):
        yield Fault(
            f"Columns {roles.named(ends)} hold links, but no column holds the tasks' ids. Add one; or, if "
            'the links count the rows from 1, give these columns the role "from" and the role "to".'
        )


def find_name(roles: Roles) -> Stage[None]:
    if roles.all("name"):
        return
    wordy = [index for index in roles.filled("id", "") if content.holds_names(roles.table.columns[index])]
    wordy = [
        index
        for index in wordy
        if not content.holds_kinds(roles.table.columns[index]) or roles.hints[index].role
    ]
    if headed := roles.filled("name") or [index for index in wordy if roles.hints[index].role]:
        roles.of[headed[0]] = "name"
    elif not roles.free("name") and (prose := [i for i in wordy if not _lists_ids(roles, i)]):
        yield roles.guess(prose[0], "name")


def _lists_ids(roles: Roles, index: int) -> bool:
    ids = {cell.casefold() for column in roles.all("id") for cell in roles.table.columns[column]}
    cells = [cell for cell in roles.table.columns[index] if cell]
    return not content.holds_codes(list(ids)) and all(content.mentions([cell]) & ids for cell in cells)
