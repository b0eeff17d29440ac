"""What each sheet of a workbook is for."""

from collections.abc import Sequence

from tlcore.model.errors import InputError, check_choice, quoted
from tlcore.model.summary import listed
from tlcore.reading.arcs.arc_table import heads_arcs
from tlcore.reading.columns import content
from tlcore.reading.findings import Guess, Note, Stage, result_of
from tlcore.reading.headings.hints import hint
from tlcore.reading.headings.spreads import reading_number
from tlcore.reading.options import LIST_ROLES, ReadOptions
from tlcore.reading.settings import holds_settings
from tlcore.reading.sheets.sheet import Sheet
from tlcore.reading.table.table import Table, find_table, upright
from tlcore.reading.vocabulary import ARCS, READING, TASK

_SAMPLE = 300  # rows


def choose_task_sheet(sheets: Sequence[Sheet], options: ReadOptions) -> Stage[Sheet]:
    if sheets and sheets[0].separator:
        return sheets[0]
    if (name := options.sheet) is not None:
        check_choice("The sheet", name, [sheet.name for sheet in sheets])
        return next(sheet for sheet in sheets if sheet.name == name)
    filled = [sheet for sheet in sheets if sheet.rows and not holds_settings(sheet)]
    if not (shown := [sheet for sheet in filled if not sheet.hidden] or filled):
        raise InputError(
            "The workbook has no task list. Give one row for each task, with its id and its time."
        )
    scores = _scores(shown) if len(shown) > 1 else [1.0]
    close = [sheet for sheet, score in zip(shown, scores, strict=True) if max(scores) - score < 1]
    if len(close) > 1 and max(scores) <= 0:
        raise InputError(
            f"None of the sheets {sheet_names(shown)} looks like a task list. If one is, choose it."
        )
    if len(close) > 1:
        raise InputError(f"Sheets {sheet_names(close)} could each be the task list. Choose one.")
    if sum(bool(sheet.rows) for sheet in sheets) > 1:
        rival = sum(max(scores) - score < 2.5 for score in scores) > 1
        yield (Guess if rival else Note)(f"The tasks were taken from sheet {quoted(close[0].name)}.")
    return close[0]


def _scores(sheets: Sequence[Sheet]) -> list[float]:
    """Each is checked against the others: the links should resolve in it, and a side sheet is short."""
    tables = list(map(_table, sheets))
    links = (row for sheet in filter(holds_only_arcs, sheets) for row in sheet.rows[1:_SAMPLE])
    named = {cell.casefold() for row in links for cell in row.filled}
    own = [
        0 if holds_only_arcs(s) else _score(t) - 2 * bool(marks_uncertain(s))
        for s, t in zip(sheets, tables, strict=True)
    ]
    longest = max(
        (len(table.rows) for table, score in zip(tables, own, strict=True) if score >= 3), default=0
    )

    def resolves(table: Table) -> bool:
        return any(
            2 * len(named.intersection(map(str.casefold, cells))) > len(named) for cells in table.columns[:3]
        )

    return [
        score and score + 2 * resolves(table) - 2 * (3 * max(1, len(table.rows) - 1) <= longest)
        for table, score in zip(tables, own, strict=True)
    ]


def _table(sheet: Sheet) -> Table:
    return result_of(find_table(upright(Sheet(sheet.rows[:_SAMPLE])), ReadOptions()))


def _score(table: Table) -> float:
    timed = [
        h
        for h, cells in zip(table.headings, table.columns, strict=True)
        if content.share_of_times(cells) >= 0.3
    ]
    columns, roles = [cells for cells in table.columns if any(cells)], {hint(h).role for h in table.headings}
    if not timed or len(columns) < 2:
        return 0
    distinct = len(table.rows) > 1 and len(set(columns[0])) >= 0.9 * len(table.rows)
    labels = 1.5 * ("id" in roles) + 0.5 * ("name" in roles) + 2 * bool(roles.intersection(LIST_ROLES))
    return 1 + distinct + labels + 3 * any(map(_heads_times, timed))


def _heads_times(heading: str) -> bool:
    return hint(heading).role == "time" or bool(READING.within(heading) and reading_number(heading))


def holds_only_arcs(sheet: Sheet) -> bool:
    named = ARCS.within(sheet.name) or hint(sheet.name).role in LIST_ROLES
    if len(sheet.rows) < 2 or not (named or heads_arcs(sheet.rows)):
        return False
    table = _table(sheet)
    return not any(
        _heads_times(h) and any(cells) for h, cells in zip(table.headings, table.columns, strict=True)
    )


def marks_uncertain(sheet: Sheet) -> str:
    """The role "uncertain" or "certain", if the sheet's name or its first cell says that it lists such tasks."""
    for title in (sheet.name, sheet.rows[0].filled[0]) if sheet.rows else ():
        role, strength = hint(title)
        if role in ("uncertain", "certain") and (strength > 1 or TASK.within(title)):
            return role
    return ""


def sheet_names(sheets: Sequence[Sheet]) -> str:
    return listed([quoted(sheet.name) + " (hidden)" * sheet.hidden for sheet in sheets], 12)
