"""From the bytes of a task list to a `Reading`: sheets, then a table, then roles, then tasks and arcs."""

from collections.abc import Sequence
from dataclasses import replace

from tlcore.model.errors import InputError
from tlcore.model.summary import listed
from tlcore.reading.arcs.sources import SECOND_FILE, arc_cells, only_arc_table, read_arcs
from tlcore.reading.collected import Collected
from tlcore.reading.columns import Roles, find_roles
from tlcore.reading.columns.content import mentions
from tlcore.reading.findings import LINKS_BELOW
from tlcore.reading.limits import MAX_ROWS, check_task_count
from tlcore.reading.options import ReadOptions
from tlcore.reading.request_rows import read_request
from tlcore.reading.result import ReadError, Reading
from tlcore.reading.settings import exported_name, read_settings, without_results
from tlcore.reading.sheets.delimited import unpacked
from tlcore.reading.sheets.files import open_arcs_file, open_task_file
from tlcore.reading.sheets.sheet import Sheet
from tlcore.reading.table.parts import one_part
from tlcore.reading.table.table import Table, find_table, upright
from tlcore.reading.table.task_sheet import choose_task_sheet
from tlcore.reading.tasks.task_list import list_tasks
from tlcore.reading.tasks.today import read_layout
from tlcore.reading.tasks.uncertain_sheet import join_uncertain_sheet
from tlcore.reading.tasks.values import read_values
from tlcore.reading.times import parse_time

_TEXT_TYPES = ("csv", "tsv", "txt", "tab", "dat", "prn", "in2", "alb", "dot", "gv")
UPLOAD_TYPES = (*_TEXT_TYPES, "xlsx", "xlsm", "xlsb", "xls", "ods", "json")


def read_tasks(
    data: bytes, filename: str = "", *, arcs: bytes | None = None, options: ReadOptions | None = None
) -> Reading:
    """Raises ReadError, with the file's errors and as much as was understood."""
    found = Collected()
    try:
        return _read(data, filename, arcs, options or ReadOptions(), found)
    except InputError as error:
        raise ReadError(*found.messages(), *error.messages, structure=found.structure()) from None


def _read(
    data: bytes, filename: str, arcs_file: bytes | None, options: ReadOptions, found: Collected
) -> Reading:
    contents = found.take(open_task_file(data, filename, options))
    if contents.arcs:  # these formats hold nothing but tasks
        options = replace(options, subtotals="keep")
    sheets = without_results(contents.sheets, options)
    found.seen = replace(found.seen, sheets=tuple(sheet.name for sheet in sheets if sheet.name))
    sheet = found.take(choose_task_sheet(sheets, options))
    others: Sequence[Sheet] = [
        _mended(each, each.title, options, found) for each in sheets if each is not sheet
    ]
    table = _table(sheet, options, found)

    arc_tables = {"the file": Sheet(list(contents.arcs)), LINKS_BELOW: Sheet(list(table.arcs_below))}
    if arcs_file is not None:
        second = only_arc_table(found.take(open_arcs_file(arcs_file, options)))
        arc_tables[SECOND_FILE] = _mended(second, SECOND_FILE, options, found)
    cells = arc_cells(arc_tables, others, options)
    roles, others = found.take(join_uncertain_sheet(_roles(table, mentions(cells), options, found), others))

    task_list = found.take(list_tasks(roles))
    tasks, unit, dialect = found.take(read_values(task_list))
    arcs = found.take(read_arcs(task_list, arc_tables, others, cells))
    settings = found.take(read_settings(others, tasks, unit, options))
    if contents.cycle_time:
        settings["cycle_time"] = parse_time(contents.cycle_time, unit, "The cycle time")
    found.stop_on_faults()
    layout, norm = found.take(read_layout(task_list, arcs)), settings.pop("norm", None)
    found.stop_on_faults()

    beside = {other.title: other.rows for other in others if not other.hidden}
    variants = sorted({variant for task in tasks for variant in task.variants})
    request = found.take(read_request({"the task list": table.above} | beside, variants))
    return Reading(
        *(tasks, arcs, unit, layout, settings, norm, dialect, filename),
        notes=tuple(found.notes),
        structure=found.structure(),
        request=request,
        name=exported_name(contents.sheets),
        warnings=found.warnings(),
    )


def _mended(sheet: Sheet, name: str, options: ReadOptions, found: Collected) -> Sheet:
    found.seen = replace(found.seen, tables={**found.seen.tables, name: sheet.rows})
    cells = options.cells.items()
    return sheet.mended({(at.row, at.column or 0): text for at, text in cells if at.table == name})


def _table(sheet: Sheet, options: ReadOptions, found: Collected) -> Table:
    found.seen = replace(found.seen, sheet=sheet.name or None)
    sheet = _mended(upright(unpacked(sheet, MAX_ROWS)), "", options, found)
    chosen = options.keep_rows | options.skip_rows | {options.heading_row or 0} - {0}
    if strays := sorted(chosen - {row.number for row in (*sheet.rows, *found.seen.tables[""])}):
        raise InputError(
            f"The table of tasks has no row {listed(strays)}. Give its number as the spreadsheet shows it."
        )
    table = found.take(find_table(sheet, options))
    body = frozenset({row.number for row in table.rows} | {at.row for at in found.structure().faults})
    found.seen = replace(found.seen, heading_rows=table.heading_rows, body=body)
    if not 0 < len(table.rows) <= MAX_ROWS:
        found.stop_on_faults()
        check_task_count(len(table.rows))
    return table


def _roles(table: Table, outside: set[str], options: ReadOptions, found: Collected) -> Roles:
    """All that follows builds on them, so a doubt ends the reading."""
    known = len(found.faults)
    roles = found.take(find_roles(found.take(one_part(table, options)), outside, options))
    if len(found.faults) > known:
        found.stop_on_faults()
    return roles
