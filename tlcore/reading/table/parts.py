"""A routing sheet may hold several parts. A line is designed for one."""

from collections import defaultdict
from dataclasses import replace
from itertools import accumulate, groupby

from tlcore.model.errors import quoted
from tlcore.reading import vocabulary as words
from tlcore.reading.columns.content import mentions, repeats
from tlcore.reading.findings import Fault, LeftOutRow, Note, Stage, ask
from tlcore.reading.headings.hints import hint
from tlcore.reading.headings.kinds import names_jobs, names_parts
from tlcore.reading.options import LIST_ROLES, ReadOptions
from tlcore.reading.table.table import Table
from tlcore.reading.times import scan_time

_ALL = ""


def one_part(table: Table, options: ReadOptions) -> Stage[Table]:
    where, parts = _find_parts(table)
    if not parts:
        return table
    choices = {part: quoted(part) for part in parts} | {_ALL: "all rows as one part"}
    if options.part and options.part not in choices:
        yield Fault(f"The part is {quoted(options.part)}. Choose one of: {', '.join(list(choices)[:-1])}.")
    prompt = f"The list seems to hold {len(choices) - 1} parts, {where}. Which one is the line for?"
    chosen = yield from ask(options, "part", prompt, None, choices)
    if not chosen or chosen not in choices:
        return table
    yield Note(f"Only the rows of part {quoted(chosen)} were read.")
    rows = []
    for row, part in zip(table.rows, parts, strict=True):
        if part != chosen:
            kept = row.number in options.keep_rows
            yield LeftOutRow(row.number, " | ".join(row.filled), f"It belongs to part {quoted(part)}.", kept)
        rows += [row] * (part == chosen or row.number in options.keep_rows)
    return replace(table, rows=rows)


def _find_parts(table: Table) -> tuple[str, list[str]]:
    """How they are told apart, and the part of each row. Empty for a single part."""
    hints = list(map(hint, table.headings))
    headed = [index for index, heading in enumerate(table.headings) if names_parts(heading)]
    id_columns = [index for index, each in enumerate(hints) if each.role == "id" and index not in headed]
    times = [index for index, each in enumerate(hints) if each.role == "time"]
    times = times or [index for index, each in enumerate(hints) if not each.role]
    timed = [any(scan_time(row.cell(index)) for index in times) for row in table.rows]
    # Of "Job id" and "Operation no.", the first comes in runs, and so numbers no tasks.
    grouping = [i for i in id_columns if _in_runs(cells := _filled_down(table.columns[i])) and repeats(cells)]
    id_column = max(
        id_columns, key=lambda index: (index not in grouping, hints[index].strength), default=None
    )
    headed += [i for i, heading in enumerate(table.headings) if i != id_column and names_jobs(heading)]
    ids = [row.cell(id_column) if is_timed else "" for row, is_timed in zip(table.rows, timed, strict=True)]
    restarts = len(set(ids) - {""}) < sum(map(bool, ids))
    unnamed = [i for i, each in enumerate(hints) if each.role in ("", "ignore", "id") and restarts]
    for index in dict.fromkeys([*headed, *unnamed]):
        parts = _filled_down(table.columns[index])
        if index in headed and not restarts:
            plainly = not words.VARIANT.within(table.headings[index]) and not _linked_across(
                table, ids, parts
            )
        else:
            plainly = _ids_restart(ids, parts, index in headed) and (index in headed or _in_runs(parts))
        if plainly and 1 < len(set(parts)) <= sum(timed) / 2:
            return f"named in column {quoted(table.labels[index])}", parts
    titles = _filled_down(_titles(table, timed))
    named = (
        len(set(titles)) > 1 and all(map(_names_a_part, titles)) and not _linked_across(table, ids, titles)
    )
    return (
        ("under titles of their own", titles)
        if named or (restarts and _ids_restart(ids, titles))
        else ("", [])
    )


def _names_a_part(title: str) -> bool:
    """True of "Part: Housing", but not of "Part 2: Finishing"."""
    label, colon, _ = title.partition(":")
    return bool(colon) and words.PART.within(label) and names_parts(label)


def _filled_down(cells: list[str]) -> list[str]:
    """Names that differ only in case are one part."""
    spellings = {cell.casefold(): str(cell) for cell in reversed(cells)}
    names = [spellings[cell.casefold()] for cell in cells]
    return list(accumulate(names, lambda above, own: own or above, initial=next(filter(None, names), "")))[1:]


def _titles(table: Table, timed: list[bool]) -> list[str]:
    headings = [heading for heading in table.headings if heading]
    titles = [
        "" if is_timed or row.filled == headings else " ".join(row.filled)
        for row, is_timed in zip(table.rows, timed, strict=True)
    ]
    if titles and not titles[0]:
        titles[0] = " ".join(table.above[-1].filled) if table.above else "The first part"
    return titles


def _in_runs(parts: list[str]) -> bool:
    return len(set(parts)) == len(list(groupby(parts)))


def _ids_restart(ids: list[str], parts: list[str], named: bool = False) -> bool:
    """Whether no part has an id twice. Unless `named` as parts, they must start with the same id too."""
    own = defaultdict(list)
    for task, part in zip(ids, parts, strict=True):
        if task and not words.TOTAL.within(task):
            own[part].append(task)
    firsts = [tasks[0] for tasks in own.values()]
    return (named or len(set(firsts)) < len(firsts)) and all(
        len(set(tasks)) == len(tasks) and (named or len(tasks) > 1) for tasks in own.values()
    )


def _linked_across(table: Table, ids: list[str], parts: list[str]) -> bool:
    """Then they are components of one product."""
    part_of = {task.casefold(): part for task, part in zip(ids, parts, strict=True)}
    lists = [index for index, heading in enumerate(table.headings) if hint(heading).role in LIST_ROLES]
    return any(
        part_of.get(other, part) != part
        for index in lists
        for cell, part in zip(table.columns[index], parts, strict=True)
        for other in mentions([cell])
    )
