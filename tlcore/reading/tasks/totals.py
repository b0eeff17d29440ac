"""Totals and subtotals, which their words or their sums give away."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice, takewhile

from tlcore.model.errors import quoted
from tlcore.model.quantities import show_time
from tlcore.model.summary import listed
from tlcore.reading.findings import Note, Stage, ask
from tlcore.reading.options import ReadOptions
from tlcore.reading.tasks.outline import span
from tlcore.reading.tasks.row_facts import RowFacts, Rows, is_sum, making_up, work
from tlcore.reading.vocabulary import TOTAL, WORK_CONTENT

_SHORT_LIST = 5  # rows
_MOST_NOTES = 10


def find_totals(rows: Rows, has_ids: bool, coded: bool) -> dict[int, str]:
    """The reason for each, by its index."""
    totals, more = (_totals(rows, has_ids, coded, lenient) for lenient in (False, True))
    sums, more_sums = ({index for index, added in each.items() if added} for each in (totals, more))
    # Subtotals bear each other out, if they spoil no other sum.
    if more_sums and sums <= more_sums and sum(row.index in more and not row.says_total for row in rows) > 1:
        totals = more
    return {
        index: f"It adds up {span(added)}." if added else "It reads like a total, or a figure of the line."
        for index, added in totals.items()
    }


def _totals(rows: Rows, has_ids: bool, coded: bool, lenient: bool) -> dict[int, Rows]:
    """The rows that each adds up. If `lenient`, "OP10 total" may add up a single task, or be out of date."""
    totals: dict[int, Rows] = {}
    kept: list[RowFacts] = []
    sums = {0: Fraction(0)}  # of the rows kept before each place where a section may start
    so_far = Fraction(0)
    for at, row in enumerate(rows):
        suspect = (
            row.foreign or row.says_total or row.speaks_of_total or (not has_ids and len(row.row.filled) == 1)
        )
        added = _added_above(row, kept, sums, so_far) or _added_below(row, rows, at) if suspect else ()
        is_last = at == len(rows) - 1
        if row.speaks_of_total and not (row.linked or row.flagged):
            in_section = lenient and (bool(added) or _nearly_adds(row, kept[max(sums) :]))
            if in_section or (is_last and len(kept) > 2 and _nearly_adds(row, kept)):
                totals[row.index] = added
        if suspect and _is_total(row, len(added), has_ids, coded, is_last=is_last):
            totals[row.index] = added
        if row.index in totals or row.time is None or (kept and row.row.number > kept[-1].row.number + 1):
            sums[len(kept)] = so_far
        if row.index not in totals and row.time:
            kept.append(row)
            so_far += row.time
    return totals


def _nearly_adds(row: RowFacts, section: Rows) -> bool:
    """As a typed total does after a time was changed."""
    own, total = work([row]), work(section)
    return len(section) > 1 and abs(own - total) <= total / 5 and all(own > work([each]) for each in section)


def note_doubtful(tasks: Rows) -> Stage[None]:
    """Their words are those of a total, and neither a link nor a flag shows them to be tasks."""
    doubtful = [
        row for row in tasks if (row.says_total or row.speaks_of_total) and not (row.linked or row.flagged)
    ]
    for row in doubtful[:_MOST_NOTES]:
        yield Note(
            f"Row {row.row.number}, {quoted(row.name or row.id)}, was read as a task. "
            "If it is a total or a figure of the line, leave it out."
        )


def _added_above(row: RowFacts, kept: Rows, sums: dict[int, Fraction], so_far: Fraction) -> Rows:
    starts = (0, *sorted(islice(reversed(sums), 50)))
    return next((kept[start:] for start in starts if is_sum(row.time, so_far - sums[start])), ())


def _added_below(row: RowFacts, rows: Rows, at: int) -> Rows:
    def is_plain(other: RowFacts) -> bool:
        return not (other.foreign or other.says_total or other.speaks_of_total)

    section = list(takewhile(is_plain, map(rows.__getitem__, range(at + 1, len(rows)))))
    rest = [] if at else list(filter(is_plain, rows))
    return next((own for own in (section, rest) if is_sum(row.time, work(own))), ())


def _is_total(row: RowFacts, added: int, has_ids: bool, coded: bool, *, is_last: bool) -> bool:
    if row.flagged or row.mentioned:
        return False
    if row.has_links:
        # Some totals add up every column of numbers, predecessors included.
        return row.says_total and added > 1 and row.foreign
    if row.foreign:
        return row.says_total or added > 1 or row.speaks_of_total or TOTAL.within(row.row.filled[0])
    if not has_ids and len(row.row.filled) == 1 and row.time is not None:
        return is_last and added > 2
    if coded:
        return added > 1 or (row.says_total and (TOTAL.within(row.id) or row.speaks_of_total))
    return row.says_total or added > 1


def unmarked_subtotals(
    tasks: Rows, stated: Sequence[Fraction], options: ReadOptions
) -> Stage[dict[int, str]]:
    """Rows like any other, each the sum of its neighbours. One alone may be chance, unless it sums a long list."""
    throughout = _sections(tasks) or _sections(tasks[::-1])
    sums = max(throughout, _unlinked_sums(tasks), _unlinked_sums(tasks[::-1]), key=len)
    if not sums or any(is_sum(total, work(tasks)) for total in stated):
        return {}
    heads = sorted((head for head, *_ in sums), key=lambda row: row.index)
    members = {head.index: sorted(own, key=lambda row: row.index) for head, *own in sums}
    prompt = f"The time in row {heads[0].row.number} is the sum of {span(members[heads[0].index])}"
    confirmed = any(is_sum(total, work(tasks) - work(heads)) for total in stated)
    whole = len(sums[0]) == len(tasks) > _SHORT_LIST
    if len(heads) == 1 and not (confirmed or whole):
        if len(tasks) > 3 and not options.subtotals:
            yield Note(f"{prompt}, but nothing else marks it as a total. It was read as a task.")
        return {}
    covered = len({row.index for section in sums for row in section}) == len(tasks)
    guess = "skip" if confirmed or (covered and any(row.linked for row in tasks)) else None
    further = [head.row.number for head in heads[1:]]
    prompt += (
        f", and such a sum stands in {'row' if len(further) == 1 else 'rows'} {listed(further)} too."
        if further
        else "."
    )
    if (yield from ask(options, "subtotals", prompt, guess)) == "keep":
        return {}
    return {index: f"It adds up {span(own)}." for index, own in members.items()}


def _unlinked_sums(rows: Rows) -> list[Rows]:
    """Empty unless each row that has no link is the sum of linked rows below it. Each leads its section."""
    sections: list[Rows] = []
    linked: list[RowFacts] = []  # below the row at hand, the nearest last
    for row in reversed(rows):
        if row.linked:
            linked.append(row)
        elif len(members := _members(row, linked[::-1])) > 1:
            sections.append([row, *members])
        else:
            return []
    return sections


def _members(head: RowFacts, rows: Rows) -> Rows:
    return [] if head.linked or head.flagged else making_up(head.time, rows)


def _sections(rows: Rows) -> list[Rows]:
    """Empty unless the whole list falls into sections that start with the sum of their other rows."""
    sections: list[Rows] = []
    while rows:
        if not (members := _members(rows[0], rows[1:])):
            return []
        sections.append([rows[0], *members])
        rows = rows[len(members) + 1 :]
    return sections if 2 * sum(len(section) > 2 for section in sections) > len(sections) else []


def stated_totals(left_out: Rows) -> list[RowFacts]:
    """The rows that claim to give the work of the whole list, or of a part of it."""
    return [
        row
        for row in left_out
        if row.time and (row.speaks_of_total or any(map(WORK_CONTENT.within, row.row.filled[:2])))
    ]


def check_totals(stated: Rows, tasks: Rows) -> Stage[None]:
    """A sheet may state its total in one row, or section by section."""
    total = work(tasks)
    if any(row.time is None for row in tasks) or any(is_sum(row.time, total) for row in stated):
        return
    marks = [work([task for task in tasks if task.index < row.index]) for row in stated[:200]]
    for row, mark in zip(stated, marks, strict=False):
        alone = len(stated) == 1 and row.says_total and "sub" not in "".join(row.row.filled).casefold()
        if alone or not any(is_sum(row.time, abs(mark - other)) for other in (Fraction(0), *marks, total)):
            section = mark - max((other for other in marks if other < mark), default=Fraction(0))
            ours = total if alone or abs(total - work([row])) < abs(section - work([row])) else section
            converted = ":" in row.time_cell or not row.time_cell[-1].isdigit()
            yield Note(
                f"Row {row.row.number} states a total of {quoted(row.time_cell)}, but the tasks add up to "
                f"{show_time(ours, 's' if converted else '')}. Check that no task is missing or counted twice."
            )
