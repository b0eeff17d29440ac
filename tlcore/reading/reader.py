"""From the bytes of a task list to a `Reading`: sheets, then a table, then roles, then tasks and arcs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from importlib import import_module
from typing import Any

from tlcore.model.dialect import Dialect
from tlcore.model.errors import InputError, quoted
from tlcore.model.layout import Layout
from tlcore.model.precedence import Arc
from tlcore.model.project import Project
from tlcore.model.summary import listed
from tlcore.model.tasks import Task
from tlcore.model.traits import Limit
from tlcore.reading.arcs.arc_table import heads_arcs, read_arc_table
from tlcore.reading.arcs.links import report_loops
from tlcore.reading.columns import find_roles
from tlcore.reading.columns.content import mentions
from tlcore.reading.limits import MAX_ARCS, MAX_ROWS, check_size
from tlcore.reading.settings import read_settings, without_results
from tlcore.reading.sheets.decoding import decode
from tlcore.reading.sheets.delimited import split_text, unpacked
from tlcore.reading.sheets.line_balancing import read_instance
from tlcore.reading.sheets.sheet import Row, Sheet
from tlcore.reading.sheets.workbook import is_workbook, read_workbook
from tlcore.reading.survey import Column, Log, ReadError, ReadOptions, Survey
from tlcore.reading.table.table import Table, find_table
from tlcore.reading.table.task_sheet import choose_task_sheet, likely_arc_sheets, read_arc_sheet
from tlcore.reading.tasks.task_list import TaskList, check_task_count
from tlcore.reading.tasks.traits import suggested_limits
from tlcore.reading.times import parse_time

_TEXT_TYPES = ("csv", "tsv", "txt", "tab", "dat", "prn", "in2", "alb")
UPLOAD_TYPES = (*_TEXT_TYPES, "xlsx", "xlsm", "xlsb", "xls", "ods", "json")


@dataclass(frozen=True)
class Reading:
    tasks: tuple[Task, ...]
    arcs: tuple[Arc, ...]
    unit: str
    notes: tuple[str, ...]
    survey: Survey
    layout: Layout | None  # the line as it runs today
    settings: Mapping[str, Any]  # the fields of Problem that the file gives
    norm: str | None
    dialect: Dialect
    filename: str = ""

    @property
    def structure(self) -> Survey:
        return self.survey

    @property
    def suggested_limits(self) -> tuple[Limit, ...]:
        """One face and one process per block, unless the file says for itself what the line allows."""
        return () if "strict_precedence" in self.settings else suggested_limits(self.tasks)

    @property
    def suggests_strict_precedence(self) -> bool:
        """Where tasks are cuts, a hole must be there before it is tapped."""
        return bool(self.arcs and self.suggested_limits)

    @property
    def total_time(self) -> Fraction:
        return sum((task.time for task in self.tasks), Fraction(0))

    def to_project(self, name: str, **settings: Any) -> Project:
        return import_module("tlcore.storage.new_project").project_from(self, name, **settings)


@dataclass
class _Sources:
    tasks: Sheet
    arcs: dict[str, Sequence[Row]] = field(default_factory=dict)  # by their name in messages
    other_sheets: Sequence[Sheet] = ()
    cycle_time: str = ""


def read_tasks(
    data: bytes, filename: str = "", *, arcs: bytes | None = None, options: ReadOptions | None = None
) -> Reading:
    """Raises ReadError, with all the file's errors and as much as was understood."""
    log = Log(options or ReadOptions())
    try:
        sources = _open(data, filename, log)
        if arcs is not None:
            sources.arcs["the arcs file"] = _open_arcs(arcs, log)
        return replace(_read(sources, log), filename=filename)
    except InputError as error:
        raise ReadError(*log.errors, *error.messages, survey=log.survey()) from None


def _open(data: bytes, filename: str, log: Log) -> _Sources:
    check_size(len(data), "The file")
    if is_workbook(data):
        sheets = without_results(read_workbook(data), log.options)
        chosen = choose_task_sheet(sheets, log)
        return _Sources(chosen, other_sheets=[sheet for sheet in sheets if sheet is not chosen])
    text = decode(data, log)
    if not text.strip():
        raise InputError("The file is empty. Save the task list again, and open that.")
    if instance := read_instance(text, filename, log):
        return _Sources(instance.tasks, {"the file": instance.arcs}, cycle_time=instance.cycle_time)
    return _Sources(split_text(text, MAX_ROWS))


def _open_arcs(data: bytes, log: Log) -> Sequence[Row]:
    check_size(len(data), "The arcs file")
    try:
        sheets = read_workbook(data) if is_workbook(data) else [split_text(decode(data, log), MAX_ARCS)]
    except InputError as error:
        raise InputError(*(f"In the arcs file: {message}" for message in error.messages)) from None
    filled = [sheet for sheet in sheets if sheet.rows and not sheet.hidden]
    likely = [sheet for sheet in filled if heads_arcs(sheet.rows)] or filled
    if len(likely) != 1:
        raise InputError(f"The arcs file holds {len(likely)} tables. Give a file with one list of arcs.")
    return likely[0].rows


def _read(sources: _Sources, log: Log) -> Reading:
    table = find_table(unpacked(sources.tasks, MAX_ROWS), log)
    if table.arcs_below:
        sources.arcs["the list of arcs"] = table.arcs_below
    arc_tables = [
        *sources.arcs.values(),
        *(sheet.rows for sheet in likely_arc_sheets(sources.other_sheets, log)),
    ]
    arc_cells = list(dict.fromkeys(cell for rows in arc_tables for row in rows for cell in row.cells))
    task_list = _task_list(table, mentions(arc_cells), log)
    tasks, unit = task_list.tasks()
    links = task_list.links(arc_cells)
    for source, rows in sources.arcs.items():
        read_arc_table(rows, source, links)
    read_arc_sheet(sources.other_sheets, links)
    traits = list(dict.fromkeys(trait for task in tasks for trait in task.traits))
    settings = read_settings(sources.other_sheets, unit, traits, links)
    if sources.cycle_time:
        settings["cycle_time"] = parse_time(sources.cycle_time, unit, "The cycle time")
    report_loops(links.places, log)
    log.stop_on_errors()
    if not links.places and len(tasks) > 1:
        log.note("No predecessors or other arcs were found, so the tasks may run in any order.")
    layout, norm = task_list.layout(links), settings.pop("norm", None)
    return Reading(
        tuple(tasks),
        tuple(links.places),
        unit,
        tuple(log.notes),
        log.survey(),
        layout,
        settings,
        norm,
        task_list.dialect,
    )


def _task_list(table: Table, outside: set[str], log: Log) -> TaskList:
    if not table.rows or len(table.rows) > MAX_ROWS:
        log.stop_on_errors()
        check_task_count(len(table.rows))
    errors = len(log.errors)
    roles = find_roles(table, outside, log)
    log.columns = tuple(
        Column(
            label,
            roles.of.get(index, "ignore"),
            tuple(str(cell) for cell in cells if cell)[:3],
            roles.reasons.get(index, ""),
        )
        for index, (label, cells) in enumerate(zip(table.labels, table.columns, strict=True))
        if table.headings[index] or any(cells)
    )
    if len(log.errors) > errors:
        log.stop_on_errors()
    if unused := [
        quoted(column.label) for column in log.columns if column.role == "ignore" and column.examples
    ]:
        log.note(f"Not used: {'column' if len(unused) == 1 else 'columns'} {listed(unused, 12)}.")
    return TaskList(table, roles, outside, log)
