"""Claims to hold the ids, the names and the links. They are checked against each other."""

from collections.abc import Iterator
from functools import lru_cache

from tlcore.reading import vocabulary as words
from tlcore.reading.columns import content
from tlcore.reading.columns.roles import CERTAIN, Candidate, Claim, Roles
from tlcore.reading.findings import Doubt, Finding, Guess, Note
from tlcore.reading.headings.hints import plain_arc_end
from tlcore.reading.headings.kinds import names_jobs, names_parts
from tlcore.reading.headings.spreads import spread_role
from tlcore.reading.options import LINK_ROLES, LIST_ROLES, TIME_ROLES
from tlcore.reading.references import Directory

_LABELS = words.ID | words.NUMBER | words.SEQUENCE | words.TASK


def headed_links(roles: Roles) -> Iterator[Claim]:
    ends = {plain_arc_end(column.heading): column for column in roles.free("", "id")}
    ends |= {roles.of[column.index]: column for column in roles.having("from", "to")}
    for end in ("from", "to") if "from" in ends and "to" in ends else ():
        yield Claim(ends[end], end, CERTAIN)
    yield from (Claim(column, column.role, CERTAIN) for column in roles.columns if column.role in LIST_ROLES)


def ids(roles: Roles) -> Iterator[Claim]:
    """Above all, the ids are in the column in which the links resolve."""
    if roles.all("id"):
        return
    if roles.follows_template and all(roles.columns[0].cells):
        yield Claim(roles.columns[0], "id", CERTAIN)
    wanted, first = roles.mentioned(), [column for column in roles.columns if column.values][:2]
    candidates = [column for column in roles.free() if _may_be_id(roles, column, first)]
    by_row = len(wanted & {str(number) for number in range(1, len(roles.rows) + 1)})
    most = max([1, by_row, *(len(wanted & column.keys) for column in candidates)])
    resolving = [column for column in candidates if len(wanted & column.keys) >= 0.7 * most]
    for column in candidates:
        distinct, headed = content.is_distinct(column.cells), column.role == "id"
        coded, part = column.codes and distinct, names_parts(column.heading)
        score = (3 + 0.3 * column.strength - 1.2 * part if headed else 2) + 1.5 * coded
        # Links may go by name, but a column of codes still makes the better ids.
        if column in resolving or (headed and coded and any(other.names for other in resolving)):
            yield Claim(column, "id", min(9.9, score + 4 + _agreement(roles, column) - 0.3 * column.names))
        elif headed and (coded or ((column.codes or distinct) and not by_row)):
            if distinct or not (part or column.constant or names_jobs(column.heading)):
                yield Claim(column, "id", score)
        elif coded and column is first[0] and column.role in ("", "name") and not by_row:
            yield Claim(column, "id", score, Note(f"Column {roles.named([column])} was taken for the ids."))


def _may_be_id(roles: Roles, column: Candidate, first: list[Candidate]) -> bool:
    if column.role == "id":
        return True
    if column.timed >= 0.7:
        return column in first and column.role in ("", "name") and not _last_hope_for_times(roles, column)
    return column.role == "name" or content.is_distinct(column.cells)


def _agreement(roles: Roles, column: Candidate) -> float:
    """ "Predecessors" count in "ID", and "Unique ID predecessors" in "Unique ID"."""
    if column.role != "id" or not (further := set(_LABELS.remove_from(column.heading).split())):
        return -1.2 * any(_shares_words(other, roles) for other in roles.free("id") if other is not column)
    return 0 if _shares_words(column, roles) else -1.2 * bool(further)


def _shares_words(column: Candidate, roles: Roles) -> bool:
    further = set(_LABELS.remove_from(column.heading).split())
    return any(further.intersection(words.fold(each.heading).split()) for each in roles.having(*LINK_ROLES))


def bind_otherwise(roles: Roles, one: Candidate, other: Candidate) -> bool:
    """Whether the links resolve in both columns, but to different rows."""
    named = roles.mentioned() & (one.values | other.values)
    both = named & one.values & other.values
    pairs = ((a.casefold(), b.casefold()) for a, b in zip(one.cells, other.cells, strict=True))
    return len(both) >= 0.9 * len(named) and any(a != b and a in both for a, b in pairs)


def check_ids(roles: Roles) -> Iterator[Finding]:
    for own in roles.having("id"):
        rivals = [other for other in roles.free("id") if bind_otherwise(roles, own, other)]
        if rivals and own.index not in roles.chosen:
            yield Guess(
                f"The links were taken to count in {roles.named([own])}, not in {roles.named(rivals)}."
            )
    repeating = [
        c for c in roles.columns if c.role in ("id", "name") and 2 < 2 * len(c.values) <= len(c.cells)
    ]
    if repeating and not roles.all("id"):
        yield Guess(
            f"Each row was read as a task of its own, though the labels in {roles.named(repeating)} repeat."
        )
    ends = roles.having("from", "to")
    if not roles.all("id") and any(end.index not in roles.chosen for end in ends):
        yield Doubt(
            f"Columns {roles.named(ends)} hold links, but no column holds the tasks' ids. Add one; or, if "
            'the links count the rows from 1, give these columns the role "from" and the role "to".',
            f"No column holds ids. What do the links in {roles.named(ends)} name?",
            {
                "The rows, counted from 1": {
                    roles.table.labels[end.index]: roles.of[end.index] for end in ends
                }
            },
        )


def names(roles: Roles) -> Iterator[Claim]:
    headed = any(column.role == "name" and column.index not in roles.of for column in roles.columns)
    for column in () if roles.all("name") else roles.free("name", "id", ""):
        if (
            column.names
            and roles.all("id")
            and 2 * len(column.values & roles.mentioned()) > len(column.values)
        ):
            yield Claim(column, "name", 3.45)
        elif column.role == "name" or (column.role == "id" and column.names):
            yield Claim(column, "name", 3.4 if column.role == "name" else 3.3)
        elif column.names and not headed and not content.holds_kinds(column.cells):
            yield Claim(column, "name", 2.6)


def unheaded_links(roles: Roles) -> Iterator[Claim]:
    """Columns whose cells resolve as lists of tasks, and run one way."""
    needed = not roles.outside and not any(column.values for column in roles.having(*LINK_ROLES))
    for column in roles.free("", "id", "ignore")[: 30 if needed else None]:
        before = roles.of.get(column.index - 1, "")
        if _last_hope_for_times(roles, column) or spread_role(column.heading):
            continue
        if before in LIST_ROLES and column.role != "ignore" and not needed:
            yield from _further_links(roles, column, before)
        elif needed and content.counts_the_rest(
            column.cells, [each.cells for each in roles.columns[column.index + 1 :]]
        ):
            yield Claim(column, "ignore", 3.2, reason="It counts the cells to its right.")
        elif needed and (found := _evidence(column, *_labels(roles))):
            yield from _first_links(roles, column, found)


def _first_links(roles: Roles, column: Candidate, found: content.LinkEvidence) -> Iterator[Claim]:
    known = (
        any(other.role == "time" for other in roles.columns) and column.heading.isascii() and column.heading
    )
    if column.role == "ignore":
        if found.role and found.convincing:
            yield _doubt(roles, column)
    elif found.role == {"to": "predecessors", "from": "successors"}.get(plain_arc_end(column.heading)):
        yield Claim(column, found.role, 3.1, Note(f"Column {roles.named([column])} lists {found.role}."))
    elif found.role and (found.convincing or not known):
        yield Claim(column, found.role, 3)
    else:
        yield _doubt(roles, column)


def _further_links(roles: Roles, column: Candidate, role: str) -> Iterator[Claim]:
    """A list may go on in the next column: blank where that is, else tasks."""
    before, directory = roles.columns[column.index - 1], _directory(*_labels(roles))
    pairs = [
        (directory.parse(a), directory.parse(b), b)
        for a, b in zip(before.cells, column.cells, strict=True)
        if b
    ]
    pairs = [pair for pair in pairs if pair[1]]
    stem, own = (each.heading.rstrip("0123456789") for each in (before, column))
    if own == stem or not words.NAMELESS.remove_from(own):
        if content.share(left and (directory.find(cell) or cell.isdigit()) for left, _, cell in pairs) >= 0.7:
            yield Claim(column, role, 3)
    elif all(len(left) == 1 and left != right for left, right, _ in pairs):
        found = _evidence(column, *_labels(roles))
        yield from [_doubt(roles, column)] * bool(found and found.role == role)


def _doubt(roles: Roles, column: Candidate) -> Claim:
    text = (
        f"Column {roles.named([column])} may list other tasks. "
        'Give it the role "predecessors", "successors" or "ignore".'
    )
    return Claim(column, "ignore", 2.8, roles.doubt(text, column, *LIST_ROLES, "ignore"))


def _labels(roles: Roles) -> tuple[Candidate | int, Candidate | None]:
    """The column of ids, or else the number of rows; and the column of names."""
    return next(iter(roles.having("id")), len(roles.rows)), next(iter(roles.having("name")), None)


def _ids(ids: Candidate | int) -> list[str]:
    return [str(number + 1) for number in range(ids)] if isinstance(ids, int) else ids.cells


@lru_cache(maxsize=2)
def _directory(ids: Candidate | int, names: Candidate | None) -> Directory:
    return Directory(_ids(ids), names.cells if names else ())


@lru_cache(maxsize=32)
def _evidence(
    column: Candidate, ids: Candidate | int, names: Candidate | None
) -> content.LinkEvidence | None:
    return content.link_evidence(column.cells, _ids(ids), _directory(ids, names))


def _last_hope_for_times(roles: Roles, column: Candidate) -> bool:
    if roles.all(*TIME_ROLES, "stroke") or column.timed < 0.7:
        return False
    return not any(other is not column and other.timed >= 0.7 for other in roles.free("", "time"))
