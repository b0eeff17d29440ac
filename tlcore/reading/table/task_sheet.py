"""What each sheet of a workbook is for."""

from collections.abc import Sequence

from tlcore.model.errors import InputError, check_choice, quoted
from tlcore.model.summary import listed
from tlcore.reading.arcs.arc_table import heads_arcs
from tlcore.reading.columns import content
from tlcore.reading.findings import Note, Stage, result_of
from tlcore.reading.headings.hints import hint
from tlcore.reading.headings.spreads import reading_number
from tlcore.reading.options import LIST_ROLES, ReadOptions
from tlcore.reading.settings import holds_settings
from tlcore.reading.sheets.sheet import Sheet
from tlcore.reading.table.table import find_table
from tlcore.reading.vocabulary import ARCS, READING, TASK

Merit = tuple[bool, ...]


def choose_task_sheet(sheets: Sequence[Sheet], options: ReadOptions) -> Stage[Sheet]:
    if sheets and sheets[0].separator:
        return sheets[0]
    if (name := options.sheet) is not None:
        check_choice("The sheet", name, [sheet.name for sheet in sheets])
        return next(sheet for sheet in sheets if sheet.name == name)
    best = _best([sheet for sheet in sheets if sheet.rows and not holds_settings(sheet)])
    if len(best) > 1:
        raise InputError(f"Sheets {sheet_names(best)} could each be the task list. Choose one.")
    if sum(bool(sheet.rows) for sheet in sheets) > 1:
        yield Note(f"The tasks were taken from sheet {quoted(best[0].name)}.")
    return best[0]


def _best(sheets: Sequence[Sheet]) -> list[Sheet]:
    if not sheets:
        raise InputError(
            "The workbook has no task list. Give one row for each task, with its id and its time."
        )
    shown = [sheet for sheet in sheets if not sheet.hidden] or sheets
    merits = [_merit(sheet) for sheet in shown] if len(shown) > 1 else [()]
    return [sheet for sheet, merit in zip(shown, merits, strict=True) if merit == max(merits)]


def _merit(sheet: Sheet) -> Merit:
    """Whether it has a heading for times; is no side list; has links; times at all; and ids to the left."""
    table = result_of(find_table(Sheet(sheet.rows[:300]), ReadOptions()))
    columns = [cells for cells in table.columns if any(cells)]
    roles = ["time" if READING.within(h) and reading_number(h) else hint(h).role for h in table.headings]
    timed = [
        role for role, cells in zip(roles, table.columns, strict=True) if content.holds_times(cells, 0.3)
    ]
    if "time" not in timed and _speaks_of_arcs(sheet):
        return (False,) * 5
    distinct = len(columns) > 1 and len(table.rows) > 1 and len(set(columns[0])) >= 0.9 * len(table.rows)
    linked = any(role in LIST_ROLES for role in roles)
    return "time" in timed and len(columns) > 1, not marks_uncertain(sheet), linked, bool(timed), distinct


def _speaks_of_arcs(sheet: Sheet) -> bool:
    named = ARCS.within(sheet.name) or hint(sheet.name).role in LIST_ROLES
    return len(sheet.rows) > 1 and (named or heads_arcs(sheet.rows))


def holds_only_arcs(sheet: Sheet) -> bool:
    return _speaks_of_arcs(sheet) and not _merit(sheet)[0]


def marks_uncertain(sheet: Sheet) -> str:
    """The role "uncertain" or "certain", if the sheet's name or its first cell says that it lists such tasks."""
    for title in (sheet.name, sheet.rows[0].filled[0]) if sheet.rows else ():
        role, strength = hint(title)
        if role in ("uncertain", "certain") and (strength > 1 or TASK.within(title)):
            return role
    return ""


def sheet_names(sheets: Sequence[Sheet]) -> str:
    return listed([quoted(sheet.name) + " (hidden)" * sheet.hidden for sheet in sheets], 12)
