"""Totals and subtotals: rows whose time is the sum of others, and the check of the tasks against them."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice, takewhile

from tlcore.model.errors import quoted
from tlcore.model.quantities import show_time
from tlcore.model.summary import listed
from tlcore.reading.findings import Guess, Stage, ask
from tlcore.reading.headings.kinds import names_figure
from tlcore.reading.options import ReadOptions
from tlcore.reading.sheets.sheet import Row
from tlcore.reading.tasks.row_facts import RowFacts, Rows, is_sum, making_up, span, work
from tlcore.reading.times import rough_time, scan_time
from tlcore.reading.vocabulary import OTHER_TIME, TIME, TOTAL

_SHORT_LIST = 5  # rows


def find_totals(rows: Rows) -> dict[int, Rows]:
    """By the index of each, the rows that it adds up. There are none for a figure, or a sum that is out of date."""
    totals = _totals(rows, in_series=False)
    # Where "OP10 total" is an exact sum, "OP20 total" is one too, though of a single task or out of date.
    series = any(
        len(totals.get(row.index, ())) > 1 and row.speaks_of_total and not row.figure for row in rows
    )
    return _totals(rows, in_series=True) if series else totals


def _totals(rows: Rows, in_series: bool) -> dict[int, Rows]:
    totals: dict[int, Rows] = {}
    kept: list[RowFacts] = []
    sums, so_far = (
        {0: Fraction(0)},
        Fraction(0),
    )  # of the rows kept before each place where a section may start
    for at, row in enumerate(rows):
        if _is_marked(row):
            starts = (0, *sorted(islice(reversed(sums), 50)))
            added: Rows = next(
                (kept[start:] for start in starts if is_sum(row.time, so_far - sums[start])), ()
            )
            added, section = added or _added_below(rows, at), kept[max(sums) :]
            longest = len(section) > 1 and all(work([row]) > work([each]) for each in section)
            labelled = (row.figure and not row.coded) or (row.speaks_of_total and (row.foreign or row.figure))
            if labelled or len(added) > 1 or (in_series and row.speaks_of_total and (added or longest)):
                totals[row.index] = added
        if row.index not in totals and row.time:
            if kept and row.row.number > kept[-1].row.number + 1:
                sums[len(kept)] = so_far
            kept.append(row)
            so_far += row.time
        if row.index in totals or row.time is None or row.speaks_of_total:
            sums[len(kept)] = so_far
    return totals


def _is_marked(row: RowFacts) -> bool:
    bare = row.row.filled == [row.time_cell] and len(row.row.cells) > 1
    return not row.surely_task and (row.foreign or row.figure or row.speaks_of_total or bare)


def _added_below(rows: Rows, at: int) -> Rows:
    section = list(takewhile(lambda row: not _is_marked(row), islice(rows, at + 1, None)))
    rest = [] if at else [row for row in rows if not _is_marked(row)]
    return next((own for own in (section, rest) if is_sum(rows[at].time, work(own))), ())


def unmarked_subtotals(tasks: Rows, stated: Rows, options: ReadOptions) -> Stage[dict[int, str]]:
    """Rows like any other, each the sum of its neighbours. One alone may be chance, unless it sums a long list."""
    sums = max((find(rows) for find in (_sections, _unlinked_sums) for rows in (tasks, tasks[::-1])), key=len)
    if not sums or any(is_sum(total.time, work(tasks)) for total in stated):
        return {}
    members = {head.index: sorted(own, key=lambda row: row.index) for head, *own in sums}
    heads = [row for row in tasks if row.index in members]
    prompt = f"The time in row {heads[0].row.number} is the sum of {span(members[heads[0].index])}"
    confirmed = any(is_sum(total.time, work(tasks) - work(heads)) for total in stated)
    if len(heads) == 1 and not (confirmed or len(sums[0]) == len(tasks) > _SHORT_LIST):
        if len(tasks) > 3 and not options.subtotals:
            yield Guess(f"{prompt}, but nothing else marks it as a total. It was read as a task.")
        return {}
    covered = len({row.index for section in sums for row in section}) == len(tasks)
    guess = "skip" if confirmed or (covered and any(row.linked for row in tasks)) else None
    if further := [head.row.number for head in heads[1:]]:
        prompt += f", and such a sum stands in {'row' if len(further) == 1 else 'rows'} {listed(further)} too"
    if (yield from ask(options, "subtotals", f"{prompt}.", guess)) == "keep":
        return {}
    return {index: f"It adds up {span(own)}." for index, own in members.items()}


def stale_total(tasks: Rows, options: ReadOptions) -> Stage[dict[int, str]]:
    """A last row such as "Housing total" whose time is not the sum. With no id to tell by, only the user can."""
    if len(tasks) < 4 or (last := tasks[-1]).coded or last.surely_task or not last.speaks_of_total:
        return {}
    if last.row.number in options.keep_rows | options.skip_rows or work([last]) < work(tasks[:-1]) * 4 / 5:
        return {}
    prompt = (
        f"Row {last.row.number}, {quoted(last.name or last.id)}, reads like a total, but is no exact sum."
    )
    return {} if (yield from ask(options, "subtotals", prompt)) == "keep" else {last.index: "It is a total."}


def _sections(rows: Rows) -> list[Rows]:
    """Empty unless the whole list falls into sections that start with the sum of their other rows."""
    sections: list[Rows] = []
    while rows:
        if rows[0].surely_task or not (members := making_up(rows[0].time, rows[1:])):
            return []
        sections.append([rows[0], *members])
        rows = rows[len(members) + 1 :]
    return sections if 2 * sum(len(section) > 2 for section in sections) > len(sections) else []


def _unlinked_sums(rows: Rows) -> list[Rows]:
    """Empty unless each row that has no link is the sum of linked rows below it. Each leads its section."""
    sections: list[Rows] = []
    for at, row in enumerate(rows):
        if not row.linked:
            if row.flagged or len(members := making_up(row.time, [r for r in rows[at:] if r.linked])) < 2:
                return []
            sections.append([row, *members])
    return sections


def totals_above(above: Sequence[Row], rows: Rows) -> Iterator[RowFacts]:
    """Titles such as "Total time: 63 s". Beside plain numbers, their unit is taken to be that of the tasks."""
    plain = all(row.time_cell[-1].isdigit() and ":" not in row.time_cell for row in rows if row.time)
    for row in above:
        found = re.fullmatch(r"(\D+?)[:= ]+(([\d.,]+).{0,20})", " ".join(row.filled)[:100])
        if found and TOTAL.within(found[1]) and names_figure(found[1]) and scan_time(found[2]):
            label, time = found[1], rough_time(found[3] if plain else found[2])
            if "content" in label or (TIME.within(label) and not OTHER_TIME.within(TOTAL.remove_from(label))):
                yield RowFacts(
                    -1, row, "", "", found[2], time, *(False,) * 5, figure=True, speaks_of_total=True
                )


def check_totals(stated: Rows, tasks: Rows) -> Iterator[Guess]:
    """A sheet may state its total in one row, or section by section."""
    total = work(tasks)
    if any(row.time is None for row in tasks) or any(is_sum(row.time, total) for row in stated):
        return
    marks = [work([task for task in tasks if task.index < row.index]) for row in stated[:200]]
    for row, mark in zip(stated, marks, strict=False):
        alone = len(stated) == 1 and row.figure and "sub" not in "".join(row.row.filled).casefold()
        if alone or not any(is_sum(row.time, abs(mark - other)) for other in (Fraction(0), *marks, total)):
            section = mark - max((other for other in marks if other < mark), default=Fraction(0))
            ours = total if alone or abs(total - work([row])) < abs(section - work([row])) else section
            converted = ":" in row.time_cell or not row.time_cell[-1].isdigit()
            yield Guess(
                f"Row {row.row.number} states a total of {quoted(row.time_cell)}, but the tasks add up to "
                f"{show_time(ours, 's' if converted else '')}. Check that no task is missing or counted twice."
            )
