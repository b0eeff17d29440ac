"""Which rows of a table are tasks. A row is one, unless the sheet's structure or an exact sum says otherwise."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tlcore.model.errors import quoted
from tlcore.model.summary import listed
from tlcore.reading.columns import Roles
from tlcore.reading.findings import Guess, LeftOutRow, Stage, ask
from tlcore.reading.tasks.outline import find_groups
from tlcore.reading.tasks.row_facts import RowFacts, Rows, is_sum, row_facts, span, work
from tlcore.reading.tasks.totals import (
    check_totals,
    find_totals,
    stale_total,
    totals_above,
    unmarked_subtotals,
)
from tlcore.reading.vocabulary import BLANK, SIGNATURE

_ZERO = re.compile(r"0[0.,: %]*+(?:[a-z]{1,3}+[0.,: ]*+){0,3}")
_RUN_TOGETHER = re.compile(r"[A-Za-z]{0,3}\d+\W.*\W\d")  # an id and a time in one cell
_FIGURE = "It reads like a total, or a figure of the line."
_BELOW = "It stands below the list, and is unlike its tasks."
_MOST_WARNINGS = 10


class SortedRows(NamedTuple):
    """Each row goes by its index in the table."""

    tasks: list[int]
    absent: dict[int, list[int]]  # rows that links may name, with the tasks that each stands for


def sort_rows(roles: Roles) -> Stage[SortedRows]:
    rows, options = row_facts(roles), roles.options
    groups = find_groups(rows, roles)
    totals = find_totals([row for row in rows if row.index not in groups])
    reasons = {index: group.reason for index, group in groups.items()}
    reasons |= {index: f"It adds up {span(added)}." if added else _FIGURE for index, added in totals.items()}
    reasons = dict(_other_rows(rows, totals, roles)) | reasons

    def remaining() -> list[RowFacts]:
        return [row for row in rows if row.index not in reasons or row.row.number in options.keep_rows]

    stated = [row for row in rows if row.index in reasons and row.time and row.speaks_of_total]
    stated = [row for row in stated if row.row.number not in options.keep_rows]
    stated += totals_above(roles.table.above, rows)
    reasons |= yield from unmarked_subtotals(remaining(), stated, options)
    reasons |= yield from stale_total(remaining(), options)
    with_hidden = remaining()
    reasons |= (dropped := (yield from _set_aside(with_hidden, roles)))
    tasks = remaining()
    # The total of one variant is not that of all tasks.
    if tasks and not roles.all("variant_time") and not any(is_sum(r.time, work(with_hidden)) for r in stated):
        yield from check_totals(stated, tasks)
    yield from _report(rows, reasons, totals, roles)
    kept = {row.index for row in tasks}
    absent: dict[int, list[int]] = {index: [] for index in dropped.keys() - kept}
    for index in groups.keys() - kept:
        own = rows[index]
        # With no column of ids, a summary row is counted among the rows that links name, but a total is not.
        if own.id or (own.name and not own.foreign and not own.speaks_of_total):
            absent[index] = [row.index for row in groups[index].members if row.index in kept]
    return SortedRows(sorted(kept), absent)


def _other_rows(rows: Rows, totals: Mapping[int, Rows], roles: Roles) -> Iterator[tuple[int, str]]:
    headings = [heading for heading in roles.table.headings if heading]
    titles, named = {title.filled[0] for title in roles.table.above}, any(row.name for row in rows)
    used = [row for row in rows if not (row.index in totals or row.foreign or _is_unused(row, named))]
    last = next(
        (row.index for row in reversed(used) if row.time is not None or row.mentioned or row.coded), -1
    )
    end = _end_of_list(rows, totals)
    for row in rows:
        first, below = row.row.filled[0], row.index > last >= 0
        apart = below and row.row.number > rows[last].row.number + 1
        untimed = row.time is None and not (row.mentioned or row.flagged)
        signed = any(map(SIGNATURE.within, row.row.filled)) or first.endswith(":")
        if row.row.filled == headings or (first in titles and untimed):
            yield row.index, "It repeats the headings or the title, as at the top of a page."
        elif _is_unused(row, named) and (not row.id or not used or row.index > used[-1].index):
            yield row.index, "It is an unused row of the form."
        elif untimed and not row.coded and signed and (row.foreign or apart):
            yield row.index, "It is a remark, or a place to sign."
        elif untimed and not (row.time_cell or row.has_links) and (row.foreign or _has_no_label(row)):
            yield row.index, "It has no time, like a title or a remark."
        elif (untimed and not row.coded and (apart or (below and (signed or (row.foreign and row.id))))) or (
            not row.surely_task and (row.index > end or (apart and row.foreign and row.id))
        ):
            yield row.index, _BELOW


def _has_no_label(row: RowFacts) -> bool:
    return not (row.id or row.name) or (len(row.row.filled) == 1 and row.row.filled[0].startswith("# "))


def _end_of_list(rows: Rows, totals: Mapping[int, Rows]) -> int:
    """The index of the total or figure below which no row is a task; past the last row if there is none."""
    timed = [row for row in rows if row.index not in totals and row.time is not None]
    sure = [row.index for row in timed if row.surely_task or row.coded]
    ends = [rows[index] for index in sorted(totals) if timed and index > max(sure, default=timed[0].index)][
        -50:
    ]
    for end in ends:
        before, after = rows[end.index - 1], rows[end.index + 1 : end.index + 2]
        whole = is_sum(end.time, work([row for row in timed if row.index < end.index]))
        if end.speaks_of_total:
            gap = bool(after) and after[0].row.number > end.row.number + 1
            closes = bool(sure) or (whole and (end.figure or gap))
        else:
            closes = end.figure and (
                bool(sure) or before.index in totals or end.row.number > before.row.number + 1
            )
        goes_on = any(row.index > end.index for later in ends for row in totals[later.index])
        if closes and not goes_on and "sub" not in end.row.filled[0].casefold():
            return end.index
    return len(rows)


def _is_unused(row: RowFacts, named: bool) -> bool:
    """Formulas show 0 in such a row, and it may be numbered in advance."""
    if row.time or row.has_links or row.flagged or (row.mentioned and row.id != "0"):
        return False
    rest = [cell for cell in row.row.filled if cell != row.id]
    # An error, such as #N/A from a look-up, is as good as 0 in a row that has no id.
    empty = all(cell in BLANK or _ZERO.fullmatch(cell) or (cell[0] == "#" and not row.id) for cell in rest)
    return empty and (row.id in ("", "0") or named)


def _set_aside(tasks: Rows, roles: Roles) -> Stage[dict[int, str]]:
    """Rows that the sheet's author, or the user, does not want to see."""
    markup, options = roles.table.markup, roles.options
    columns = roles.all("id", "name", "time")
    struck = [row for row in tasks if any((row.row.number, column) in markup.struck for column in columns)]
    only_hidden = markup.hidden - {row.row.number for row in struck}
    hidden = [row for row in tasks if row.row.number in only_hidden]
    reasons = {row.index: "You left it out." for row in tasks if row.row.number in options.skip_rows}
    for option, found, state, guess in (
        ("hidden_rows", hidden, "hidden or filtered out", "keep"),
        ("struck_rows", struck, "struck out", "skip"),
    ):
        if numbers := [row.row.number for row in found]:
            prompt = (
                f"Row {numbers[0]} is {state}." if len(found) == 1 else f"Rows {listed(numbers)} are {state}."
            )
            settled = (options.keep_rows | options.skip_rows).issuperset(numbers)
            if (yield from ask(options, option, prompt, guess, quietly=settled)) == "skip":
                reasons |= {row.index: f"It is {state}." for row in found}
    return reasons


def _report(rows: Rows, reasons: Mapping[int, str], totals: Mapping[int, Rows], roles: Roles) -> Stage[None]:
    """A row gets a warning where only its words or its place decided, and the user has not."""
    options, doubtful = roles.options, []
    for row in rows:
        number, reason = row.row.number, reasons.get(row.index)
        if reason:
            yield LeftOutRow(number, " | ".join(row.row.filled), reason, number in options.keep_rows)
        if number in options.keep_rows or number in options.skip_rows:
            continue
        unsure = (
            reason in (_FIGURE, _BELOW) and (row.time_cell or not row.foreign) and not row.speaks_of_total
        )
        by_chance = row.index in totals and row.coded and not row.figure  # its id is like a task's
        if unsure or by_chance or (reason and not row.time_cell and _RUN_TOGETHER.match(row.row.filled[0])):
            doubtful.append((row, "was left out. If it is a task, take it back."))
        elif not reason and (row.figure or row.speaks_of_total) and not row.surely_task:
            doubtful.append(
                (row, "was read as a task. If it is a total or a figure of the line, leave it out.")
            )
    for row, words in doubtful[:_MOST_WARNINGS]:
        yield Guess(roles.table.place(row.row) + f", {quoted(row.name or row.row.filled[0])}, {words}")
