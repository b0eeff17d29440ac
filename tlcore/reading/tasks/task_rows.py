"""Which rows of a table are tasks. The others are totals, titles and remarks, or were set aside."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from tlcore.model.summary import listed
from tlcore.reading.cells import is_code
from tlcore.reading.columns import Roles, content
from tlcore.reading.findings import Fault, LeftOutRow, Stage, ask
from tlcore.reading.tasks.outline import find_groups
from tlcore.reading.tasks.row_facts import RowFacts, Rows, is_sum, names_figure, row_facts, totals_above, work
from tlcore.reading.tasks.totals import (
    check_totals,
    find_totals,
    note_doubtful,
    stated_totals,
    unmarked_subtotals,
)
from tlcore.reading.vocabulary import BLANK, SIGNATURE

_ZERO = re.compile(r"0[0.,: %]*+(?:[a-z]{1,3}+[0.,: ]*+){0,3}")


class SortedRows(NamedTuple):
    """Each row goes by its index in the table."""

    tasks: list[int]
    absent: dict[int, list[int]]  # rows that links may name, with the tasks that each stands for


def sort_rows(roles: Roles, outside: set[str]) -> Stage[SortedRows]:
    rows, options = row_facts(roles, outside), roles.options
    reasons: dict[int, str] = {}

    def remaining() -> list[RowFacts]:
        return [row for row in rows if row.index not in reasons or row.row.number in options.keep_rows]

    groups = find_groups(rows, roles)
    reasons |= {index: group.reason for index, group in groups.items()}
    coded = content.holds_codes([row.id for row in rows if not row.foreign])
    reasons |= find_totals([row for row in rows if row.index not in groups], bool(roles.all("id")), coded)
    reasons |= _other_rows(rows, dict(reasons), roles, coded)
    stated = stated_totals([row for row in rows if row.index in reasons])
    stated += totals_above(roles.table.above, rows)
    reasons |= yield from unmarked_subtotals(remaining(), [work([row]) for row in stated], options)
    with_hidden = remaining()
    dropped = yield from _set_aside(with_hidden, roles)
    reasons |= dropped
    tasks = remaining()
    # The total of one variant is not that of all tasks.
    if (
        tasks
        and not roles.all("variant_time")
        and not any(is_sum(row.time, work(with_hidden)) for row in stated)
    ):
        yield from check_totals([row for row in stated if row.row.number not in options.keep_rows], tasks)
    yield from note_doubtful([row for row in tasks if row.index not in reasons])
    yield from _report(rows, reasons, roles)
    kept = {row.index for row in tasks}
    absent: dict[int, list[int]] = {index: [] for index in dropped.keys() - kept}
    for index in groups.keys() - kept:
        own = rows[index]
        # With no column of ids, a summary row is counted among the rows that links name, but a total is not.
        if own.id or (own.name and not own.foreign and not own.speaks_of_total):
            absent[index] = [row.index for row in groups[index].members if row.index in kept]
    return SortedRows(sorted(kept), absent)


def _other_rows(rows: Rows, totals: dict[int, str], roles: Roles, coded: bool) -> Iterator[tuple[int, str]]:
    headings = [heading for heading in roles.table.headings if heading]
    end, named = _end_of_list(rows, totals, coded), any(row.name for row in rows)
    used = [row for row in rows if not (row.index in totals or row.foreign or _is_unused(row, named))]
    last, titles = used[-1].index if used else 0, {title.filled[0] for title in roles.table.above}
    above: RowFacts | None = None  # the last task so far
    figure = 0  # the number of the last row that was one
    for row in (row for row in rows if row.index not in totals):
        apart = above is not None and row.row.number > above.row.number + 1
        if row.row.filled == headings:
            yield row.index, "It repeats the headings."
        elif row.row.filled[0] in titles and row.time is None and not row.mentioned:
            yield row.index, "It repeats the title, as at the top of a page."
        elif _is_unused(row, named) and (not row.id or row.index > last):
            yield row.index, "It is an unused row of the form."
        elif _is_signature(row, apart or row.index > end):
            yield row.index, "It is a remark, or a place to sign."
        elif not row.linked and _is_figure(row, apart, row.index > end, row.row.number == figure + 1):
            figure = row.row.number
            yield row.index, "It stands apart from the tasks, like a figure of the line."
        elif not row.linked and _is_title(row):
            yield row.index, "It has no time, like a title or a remark."
        else:
            above = row


def _end_of_list(rows: Rows, totals: dict[int, str], coded: bool) -> int:
    """The index of the total below which no row is a task; past the last row if there is none."""
    timed = [row for row in rows if row.index not in totals and row.time is not None]
    surely_tasks = [row.index for row in timed if row.linked or row.flagged or (coded and not row.foreign)]
    last_task = max(surely_tasks, default=0)
    ends = [rows[index] for index in sorted(totals) if index > last_task][-50:]
    for end in ends:
        above = work([row for row in timed if row.index < end.index])
        whole = is_sum(end.time, above) and "sub" not in end.row.filled[0].casefold()
        if surely_tasks:
            labelled = end.id or any(names_figure(row.name) for row in rows[end.index + 1 : end.index + 4])
            final = end.says_total or end.speaks_of_total or (whole and bool(labelled))
        else:
            final = whole and (end.says_total or (end.speaks_of_total and not _goes_on(end, timed)))
        if final and not any(_counts_on(later, end, above, timed) for later in ends):
            return end.index
    return len(rows)


def _goes_on(total: RowFacts, timed: Rows) -> bool:
    """Whether rows like the tasks follow at once. "Total front" then ends only a section."""
    below = [row for row in timed if row.index > total.index]
    at_once = bool(below) and below[0].row.number == total.row.number + 1
    return at_once and not any(row.foreign or row.named_like_figure for row in below)


def _counts_on(total: RowFacts, earlier: RowFacts, so_far: Fraction, timed: Rows) -> bool:
    """Whether a total counts rows below an earlier one, which makes them tasks. An allowance is none."""
    rows = [row for row in timed if earlier.index < row.index < total.index]
    between = work([row for row in rows if not row.named_like_figure])
    return bool(between) and (is_sum(total.time, between) or is_sum(total.time, so_far + between))


def _is_unused(row: RowFacts, named: bool) -> bool:
    """Formulas show 0 in such a row, and it may be numbered in advance."""
    if row.time or row.has_links or row.flagged or (row.mentioned and row.id != "0"):
        return False
    rest = [cell for cell in row.row.filled if cell != row.id]
    # An error, such as #N/A from a look-up, is as good as 0 in a row that has no id.
    empty = all(cell in BLANK or _ZERO.fullmatch(cell) or (cell[0] == "#" and not row.id) for cell in rest)
    return empty and (row.id in ("", "0") or named)


def _is_signature(row: RowFacts, apart: bool) -> bool:
    if row.time is not None or row.mentioned or row.flagged:
        return False
    words = not any(map(str.isdigit, row.id + row.time_cell))
    signed = any(map(SIGNATURE.within, row.row.filled)) or row.id.endswith(":")
    return (row.foreign and (signed or (apart and words and bool(row.id)))) or (
        apart and signed and not is_code(row.id)
    )


def _is_figure(row: RowFacts, apart: bool, below_total: bool, below_figure: bool) -> bool:
    if below_total or not row.time_cell:
        return below_total
    named = row.named_like_figure or (below_figure and not is_code(row.id))
    unlike = (row.foreign and bool(row.id)) or (named and not row.flagged)
    return apart and unlike and len(row.row.filled) <= 3


def _is_title(row: RowFacts) -> bool:
    if row.time_cell:
        return False
    filled = row.row.filled
    return row.foreign or not (row.id or row.name) or (len(filled) == 1 and filled[0].startswith("# "))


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
        if found:
            numbers = listed([row.row.number for row in found])
            prompt = f"Row {numbers} is {state}." if len(found) == 1 else f"Rows {numbers} are {state}."
            settled = all(row.row.number in options.keep_rows for row in found)
            if (yield from ask(options, option, prompt, guess, quietly=settled)) == "skip":
                reasons |= {row.index: f"It is {state}." for row in found}
    return reasons


def _report(rows: Rows, reasons: dict[int, str], roles: Roles) -> Stage[None]:
    options = roles.options
    for index, reason in reasons.items():
        row = rows[index].row
        yield LeftOutRow(row.number, " | ".join(row.filled), reason, row.number in options.keep_rows)
    if strays := sorted((options.keep_rows | options.skip_rows) - {row.row.number for row in rows}):
        yield Fault(
            f"The table of tasks has no row {listed(strays)}. Give its number as the spreadsheet shows it."
        )
