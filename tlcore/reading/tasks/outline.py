"""Rows that stand for a group of other rows, as the sheet's formulas, levels or numbering show."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from tlcore.reading.columns import Roles
from tlcore.reading.columns.content import holds_flags
from tlcore.reading.options import LIST_ROLES
from tlcore.reading.tasks.row_facts import RowFacts, Rows, is_sum, making_up, span, work
from tlcore.reading.vocabulary import GROUP, LEVEL, OUTLINE, YES

Members = dict[int, list[RowFacts]]  # by the index of the row that stands for them
_DEEPEST = 20


class Group(NamedTuple):
    members: list[RowFacts]  # at any depth, but no groups
    reason: str


def find_groups(rows: Rows, roles: Roles) -> dict[int, Group]:
    groups: dict[int, Group] = {}
    for found, evidence in _evidence(rows, roles):
        for index, below in found.items():
            groups.setdefault(index, Group(below, evidence))
    for index, (members, reason) in groups.items():
        tasks = [row for row in members if row.index not in groups]
        groups[index] = Group(tasks, reason.format(span(tasks or members)))
    return groups


def _evidence(rows: Rows, roles: Roles) -> Iterator[tuple[Members, str]]:
    table, markup = roles.table, roles.table.markup
    yield _by_formula(rows, roles), "Its formula adds up {}."
    # A column of levels says more than one that only flags the summary rows.
    for column in sorted(range(len(table.headings)), key=lambda index: _flags_groups(table.columns[index])):
        yield _by_column(rows, roles, column), "In the outline, it stands for {}."
    if markup.indents:
        label = roles.one("name") if roles.all("name") else roles.one("id")
        indents = [markup.indents.get((row.row.number, label or 0), 0) for row in rows]
        yield _spanning(rows, _under(rows, indents)), "In the outline, it stands for the indented {}."
    if markup.levels:
        levels: list[int | None] = [markup.levels.get(row.row.number, 0) for row in rows]
        above = {index: own[::-1] for index, own in _under(rows[::-1], levels[::-1]).items()}
        for members in (_under(rows, levels), above):
            yield _adding_up(rows, members), "It adds up {}, grouped with it."


def _by_column(rows: Rows, roles: Roles, column: int) -> Members:
    role, heading, cells = roles.of.get(column), roles.table.headings[column], roles.table.columns[column]
    # Under such a heading the times need not add up: a project planner gives a group its span from start to end.
    if role == "outline":
        return _flagged(rows, cells) if _flags_groups(cells) else _under(rows, _levels(cells))
    if role != "id" and column in roles.chosen:
        return {}
    if OUTLINE.within(heading):
        return _numbered(rows, cells)
    if role == "id":
        return _adding_up(rows, _numbered(rows, cells))
    if LEVEL.within(heading):
        return _adding_up(rows, _under(rows, _levels(cells)))
    if any(marks := ["yes" if cell.casefold() in GROUP else "" for cell in cells]):
        return _adding_up(rows, _flagged(rows, marks))
    children = _children(rows, cells) if role in LIST_ROLES and "parent" in heading.casefold() else {}
    return children if _adding_up(rows, children).keys() == children.keys() else {}


def _by_formula(rows: Rows, roles: Roles) -> Members:
    column, members = roles.one("time"), {}
    for own in rows if column is not None else ():
        spans = roles.table.markup.sums.get((own.row.number, column or 0))
        if spans and (added := [r for r in rows if r is not own and any(r.row.number in s for s in spans)]):
            members[own.index] = added
    # A linked task may just take as long as some others together, unless it heads them.
    return {
        index: own for index, own in members.items() if not rows[index].linked or own[0].index == index + 1
    }


def _flags_groups(cells: Sequence[str]) -> bool:
    return holds_flags(cells) and not any(cell.isdecimal() and cell != "1" for cell in cells)


def _flagged(rows: Rows, cells: Sequence[str]) -> Members:
    """Of two summary rows that follow each other, the first holds the second. Only its time shows where one ends."""
    upwards = accumulate(
        reversed(cells), lambda below, cell: below - 1 if cell.casefold() in YES else 0, initial=0
    )
    found = _under(rows, list(upwards)[:0:-1])
    return {index: list(making_up(rows[index].time, own) or own) for index, own in found.items()}


def _levels(cells: Sequence[str]) -> list[int | None]:
    return [int(digits[0]) if (digits := re.search(r"\d{1,4}", cell)) else None for cell in cells]


def _numbered(rows: Rows, cells: Sequence[str]) -> Members:
    """1 or 1.0 over 1.1 and 1.2; 20 over 20-1 or 20a; A over A1."""
    levels: list[int | None] = []
    path: list[str] = []
    for stem in (re.sub(r"\.0*$", "", cell) for cell in cells):
        if stem:
            path = [*(above for above in path[:_DEEPEST] if _extends(stem, above)), stem]
        levels.append(len(path) if stem else None)
    return _under(rows, levels)


def _extends(number: str, stem: str) -> bool:
    joint = number[len(stem) - 1 : len(stem) + 1]
    return number.startswith(stem) and number != stem and not (joint.isdigit() or joint.isalpha())


def _under(rows: Rows, levels: Sequence[int | None]) -> Members:
    """For each row that deeper ones follow, those of them that have none deeper still."""
    known = [
        (row, max(-_DEEPEST, min(level, _DEEPEST)))
        for row, level in zip(rows, levels, strict=True)
        if level is not None
    ]
    members: Members = {}
    open_groups: list[tuple[int, int]] = []  # index and level
    for at, (row, level) in enumerate(known):
        open_groups = [group for group in open_groups if group[1] < level]
        if at + 1 < len(known) and known[at + 1][1] > level:
            open_groups.append((row.index, level))
            continue
        for index, _ in open_groups:
            members.setdefault(index, []).append(row)
    return members


def _children(rows: Rows, parents: Sequence[str]) -> Members:
    index_of = {row.id: row.index for row in rows if row.id}
    members: Members = {}
    named = set(parents) - {""}
    for row in (row for row in rows if row.id not in named):
        index = row.index
        for _ in range(_DEEPEST):
            if (index := index_of.get(parents[index], -1)) < 0:
                break
            members.setdefault(index, []).append(row)
    return members


def _spanning(rows: Rows, members: Members) -> Members:
    """All or none: a stray space indents a name too. A group lasts as long as its tasks, in a row or at once."""
    spans = all(
        not rows[index].time_cell
        or max(work([row]) for row in own) <= work([rows[index]]) <= work(own) * 1.002
        for index, own in members.items()
    )
    return members if spans and any(len(own) > 1 for own in members.values()) else {}


def _adding_up(rows: Rows, members: Members) -> Members:
    """Where levels or numbers might mean something else, the times must bear them out."""
    exact = {index for index, own in members.items() if is_sum(rows[index].time, work(own))}
    untimed = {index for index in members if not rows[index].time_cell}
    if not any(len(members[index]) > 1 for index in exact):
        exact = set()
    # One row that adds up among several that do not is chance.
    timed = len(members) - len(untimed)
    found = exact if 2 * len(exact) >= timed else set()
    # One that does not among several that do has a stale sum.
    if len(exact) > 1 and 2 * len(exact) > timed:
        found |= {index for index, own in members.items() if len(own) > 1}
    return {index: members[index] for index in found | untimed}
