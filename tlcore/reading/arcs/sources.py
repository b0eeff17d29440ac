"""All arcs: those in the task list, in tables beside it, and on another sheet."""

from collections.abc import Mapping, Sequence

from tlcore.model.errors import InputError, check_choice, quoted
from tlcore.model.precedence import Arc
from tlcore.reading.arcs.arc_table import heads_arcs, looks_like_arcs, read_arc_table
from tlcore.reading.arcs.graph import Places, report_loops, without_absent
from tlcore.reading.arcs.links import LinkReader
from tlcore.reading.arcs.task_columns import read_link_columns
from tlcore.reading.findings import Guess, Note, Stage, ask, result_of, row_of
from tlcore.reading.options import LINK_ROLES, ReadOptions
from tlcore.reading.request_rows import gives_request
from tlcore.reading.settings import holds_settings
from tlcore.reading.sheets.sheet import Sheet
from tlcore.reading.table.task_sheet import holds_only_arcs, sheet_names
from tlcore.reading.tasks.task_list import TaskList

Tables = Mapping[str, Sheet]  # by their name in messages
SECOND_FILE = "the second file"


def only_arc_table(sheets: Sequence[Sheet]) -> Sheet:
    filled = [sheet for sheet in sheets if sheet.rows and not sheet.hidden]
    likely = [sheet for sheet in filled if heads_arcs(sheet.rows)] or filled
    if len(likely) != 1:
        raise InputError(f"The second file holds {len(likely)} tables. Give a file with one list of links.")
    return likely[0]


def arc_cells(tables: Tables, others: Sequence[Sheet], options: ReadOptions) -> list[str]:
    """The different cells of the tables that stand apart from the task list."""
    every = [*tables.values(), *_likely_sheets(others, options)]
    return list(dict.fromkeys(cell for sheet in every for row in sheet.rows for cell in row.cells))


def read_arcs(
    task_list: TaskList, tables: Tables, others: Sequence[Sheet], cells: Sequence[str]
) -> Stage[tuple[Arc, ...]]:
    roles = task_list.roles
    own = [cell for index in roles.all(*LINK_ROLES) for cell in roles.table.columns[index] if cell]
    links = LinkReader(task_list.directory, [*own, *cells], roles.options)
    places = yield from read_link_columns(task_list, links)
    for source, sheet in tables.items():
        if sheet.rows:
            places |= yield from _read_sheet(sheet, source, links)
    places |= yield from _read_other_sheet(others, places, links)
    places = yield from without_absent(places, task_list.absent)
    yield from report_loops(places, task_list.directory)
    if not places and len(task_list.rows) > 1:
        overlooked = others or any(
            each.index not in roles.chosen for each in (*roles.free(), *roles.having("trait"))
        )
        text = "No predecessors or other links were found, so the tasks may run in any order."
        yield Guess(text) if overlooked else Note(text)
    return tuple(places)


def _read_sheet(sheet: Sheet, source: str, links: LinkReader) -> Stage[Places]:
    yield from map(Guess, sheet.markup.cautions)
    struck = {number for number, _ in sheet.markup.struck} if links.options.struck_rows != "keep" else set()
    for number in sorted(struck | {number for number, _ in sheet.markup.partly_struck})[:10]:
        yield Guess(row_of(source, number) + " has text that is struck out, and so does not count.")
    return (yield from read_arc_table([row for row in sheet.rows if row.number not in struck], source, links))


def _likely_sheets(others: Sequence[Sheet], options: ReadOptions) -> list[Sheet]:
    """The one that the user chose, or those whose name or headings speak of arcs."""
    if (name := options.arcs_sheet) is not None:
        if name:
            check_choice("The sheet of links", name, [sheet.name for sheet in others])
        return [sheet for sheet in others if sheet.name == name]
    return [sheet for sheet in others if not holds_settings(sheet) and holds_only_arcs(sheet)]


def _read_other_sheet(others: Sequence[Sheet], known: Places, links: LinkReader) -> Stage[Places]:
    name = yield from _choose_sheet(others, known, links)
    rest = (sheet for sheet in others if sheet.name != name and sheet.rows)
    if unread := [sheet for sheet in rest if not (holds_settings(sheet) or gives_request(sheet.rows))]:
        yield Note(f"Not read: {'sheet' if len(unread) == 1 else 'sheets'} {sheet_names(unread)}.")
    for sheet in others:
        if sheet.name == name:
            return (yield from _read_sheet(sheet, sheet.title, links))
    return {}


def _choose_sheet(others: Sequence[Sheet], known: Places, links: LinkReader) -> Stage[str | None]:
    candidates = _likely_sheets(others, links.options)
    if links.options.arcs_sheet is None:
        if known:
            candidates = [sheet for sheet in candidates if _adds_arcs(sheet, known, links)]
        elif not candidates:
            candidates = [s for s in others if s.rows and looks_like_arcs(s.rows, links.directory)]
        if not candidates:
            return ""
    sure = len(candidates) == 1 and not known and not candidates[0].hidden
    choices = {sheet.name: f"the links on sheet {quoted(sheet.name)}" for sheet in candidates or others}
    choices[""] = "no links from another sheet"
    guess = candidates[0].name if sure else None
    return (
        yield from ask(
            links.options, "arcs_sheet", "Another sheet gives the order of the tasks.", guess, choices
        )
    )


def _adds_arcs(sheet: Sheet, known: Places, links: LinkReader) -> bool:
    try:
        return not result_of(read_arc_table(sheet.rows, "", links)).keys() <= known.keys()
    except InputError:
        return False
