"""Which sheet of a workbook holds the tasks, and which the arcs."""

from collections.abc import Sequence

from tlcore.model.errors import InputError, check_choice, quoted
from tlcore.model.summary import listed
from tlcore.reading.arcs.arc_table import heads_arcs, looks_like_arcs, read_arc_table
from tlcore.reading.arcs.links import Links
from tlcore.reading.columns import content
from tlcore.reading.headings import hint
from tlcore.reading.settings import holds_settings
from tlcore.reading.sheets.sheet import Sheet
from tlcore.reading.survey import LIST_ROLES, Log
from tlcore.reading.table.table import find_table
from tlcore.reading.vocabulary import ARCS

Merit = tuple[bool, bool, bool, bool]


def choose_task_sheet(sheets: Sequence[Sheet], log: Log) -> Sheet:
    log.sheets = tuple(sheet.name for sheet in sheets)
    if (name := log.options.sheet) is not None:
        check_choice("The sheet", name, log.sheets)
        best = [sheets[log.sheets.index(name)]]
    else:
        best = _best([sheet for sheet in sheets if sheet.rows and not holds_settings(sheet)])
    if len(best) > 1:
        raise InputError(f"Sheets {_named(best)} could each be the task list. Choose one.")
    log.sheet = best[0].name
    if name is None and sum(bool(sheet.rows) for sheet in sheets) > 1:
        log.note(f"The tasks were taken from sheet {quoted(log.sheet)}.")
    return best[0]


def _best(sheets: Sequence[Sheet]) -> list[Sheet]:
    if not sheets:
        raise InputError(
            "The workbook has no task list. Give one row for each task, with its id and its time."
        )
    shown = [sheet for sheet in sheets if not sheet.hidden] or sheets
    merits = [_merit(sheet) for sheet in shown] if len(shown) > 1 else [(False,) * 4]
    return [sheet for sheet, merit in zip(shown, merits, strict=True) if merit == max(merits)]


def _merit(sheet: Sheet) -> Merit:
    """Whether it has a heading for times; links; times at all; and a first column fit for ids."""
    table = find_table(Sheet(sheet.rows[:300]), Log())
    columns = [cells for cells in table.columns if any(cells)]
    roles = [hint(heading).role for heading in table.headings]
    timed = [
        role for role, cells in zip(roles, table.columns, strict=True) if content.holds_times(cells, 0.3)
    ]
    if "time" not in timed and _is_arcs_by_name(sheet):
        return False, False, False, False
    distinct = len(columns) > 1 and len(table.rows) > 1 and len(set(columns[0])) >= 0.9 * len(table.rows)
    return "time" in timed and len(columns) > 1, any(r in LIST_ROLES for r in roles), bool(timed), distinct


def _is_arcs_by_name(sheet: Sheet) -> bool:
    named = ARCS.within(sheet.name) or hint(sheet.name).role in LIST_ROLES
    return len(sheet.rows) > 1 and (named or heads_arcs(sheet.rows))


def likely_arc_sheets(others: Sequence[Sheet], log: Log) -> list[Sheet]:
    """The one that the user chose, or those whose name or headings speak of arcs."""
    if (name := log.options.arcs_sheet) is not None:
        if name:
            check_choice("The sheet of arcs", name, [sheet.name for sheet in others])
        return [sheet for sheet in others if sheet.name == name]
    return [s for s in others if _is_arcs_by_name(s) and not holds_settings(s) and not _merit(s)[0]]


def read_arc_sheet(others: Sequence[Sheet], links: Links) -> None:
    log = links.log
    candidates = likely_arc_sheets(others, log)
    if not candidates and not links.places and log.options.arcs_sheet is None:
        candidates = [
            sheet for sheet in others if sheet.rows and looks_like_arcs(sheet.rows, links.directory)
        ]
    if log.options.arcs_sheet is None and links.places:
        candidates = [sheet for sheet in candidates if _adds_arcs(sheet, links)]
    name = _ask(candidates, others, links) if candidates or log.options.arcs_sheet is not None else ""
    for sheet in others:
        if sheet.name == name:
            read_arc_table(sheet.rows, f"sheet {quoted(name)}", links)
    if unread := [
        sheet for sheet in others if sheet.name != name and sheet.rows and not holds_settings(sheet)
    ]:
        log.note(f"Not read: {'sheet' if len(unread) == 1 else 'sheets'} {_named(unread)}.")


def _ask(candidates: Sequence[Sheet], others: Sequence[Sheet], links: Links) -> str | None:
    sure = len(candidates) == 1 and not links.places and not candidates[0].hidden
    choices = {sheet.name: f"the arcs on sheet {quoted(sheet.name)}" for sheet in candidates or others}
    prompt = "Another sheet holds arcs."
    guess = candidates[0].name if sure else None
    return links.log.ask("arcs_sheet", prompt, guess, choices | {"": "no arcs from another sheet"})


def _adds_arcs(sheet: Sheet, links: Links) -> bool:
    trial = Links(links.directory, (), Log(links.log.options))
    try:
        read_arc_table(sheet.rows, "", trial)
    except InputError:
        return False
    return not trial.places.keys() <= links.places.keys()


def _named(sheets: Sequence[Sheet]) -> str:
    return listed([quoted(sheet.name) + " (hidden)" * sheet.hidden for sheet in sheets], 12)
