"""From the bytes of a task list to a `Reading`: sheets, then a table, then roles, then tasks and arcs."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from tlcore.model.errors import InputError, quoted
from tlcore.reading.arcs.sources import arc_cells, only_arc_table, read_arcs
from tlcore.reading.columns import find_roles
from tlcore.reading.columns.content import mentions
from tlcore.reading.findings import Column, Fault, LeftOutRow, Note, Question, Stage, T
from tlcore.reading.limits import MAX_MESSAGES, MAX_ROWS, check_task_count
from tlcore.reading.options import ReadOptions
from tlcore.reading.request_rows import read_request
from tlcore.reading.result import ReadError, Reading, Structure
from tlcore.reading.settings import exported_name, read_settings, without_results
from tlcore.reading.sheets.delimited import unpacked
from tlcore.reading.sheets.files import open_arcs_file, open_task_file
from tlcore.reading.sheets.sheet import Sheet
from tlcore.reading.table.parts import one_part
from tlcore.reading.table.table import find_table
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
    """Raises ReadError, with all the file's errors and as much as was understood."""
    found = _Findings()
    try:
        return _read(data, filename, arcs, options or ReadOptions(), found)
    except InputError as error:
        raise ReadError(*found.faults, *error.messages, structure=found.structure()) from None


def _read(
    data: bytes, filename: str, arcs_file: bytes | None, options: ReadOptions, found: "_Findings"
) -> Reading:
    contents = found.take(open_task_file(data, filename, options))
    if contents.arcs:  # these formats hold nothing but tasks
        options = replace(options, subtotals="keep")
    sheets = without_results(contents.sheets, options)
    found.sheets = tuple(sheet.name for sheet in sheets if sheet.name)
    sheet = found.take(choose_task_sheet(sheets, options))
    found.sheet = sheet.name or None
    others: Sequence[Sheet] = [other for other in sheets if other is not sheet]

    table = found.take(find_table(unpacked(sheet, MAX_ROWS), options))
    table = found.require(one_part(table, options))
    if not 0 < len(table.rows) <= MAX_ROWS:
        found.stop_on_faults()
        check_task_count(len(table.rows))

    arc_tables = {"the file": contents.arcs, "the list of links": table.arcs_below}
    if arcs_file is not None:
        arc_tables["the second file"] = only_arc_table(found.take(open_arcs_file(arcs_file, options)))
    cells = arc_cells(arc_tables, others, options)
    roles = found.require(find_roles(table, mentions(cells), options))
    roles, others = found.take(join_uncertain_sheet(roles, others))

    task_list = found.take(list_tasks(roles, mentions(cells)))
    tasks, unit, dialect = found.take(read_values(task_list))
    arcs = found.take(read_arcs(task_list, arc_tables, others, cells))
    settings = found.take(read_settings(others, tasks, unit, options))
    if contents.cycle_time:
        settings["cycle_time"] = parse_time(contents.cycle_time, unit, "The cycle time")
    found.stop_on_faults()

    layout, norm = found.require(read_layout(task_list, arcs)), settings.pop("norm", None)
    beside = {f"sheet {quoted(other.name)}": other.rows for other in others if not other.hidden}
    variants = sorted({variant for task in tasks for variant in task.variants})
    request = found.take(read_request({"the task list": table.above} | beside, variants))
    notes, structure, name = tuple(found.notes), found.structure(), exported_name(contents.sheets)
    return Reading(
        tasks, arcs, unit, layout, settings, norm, dialect, filename, notes, structure, request, name
    )


@dataclass
class _Findings:
    """All that the stages have found so far. None of them sees it."""

    notes: dict[str, None] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    rows: list[LeftOutRow] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    sheets: tuple[str, ...] = ()
    sheet: str | None = None

    def take(self, stage: Stage[T]) -> T:
        while True:
            try:
                finding = next(stage)
            except StopIteration as end:
                return end.value
            match finding:
                case Note(text):
                    self.notes[text] = None
                case Fault(text):
                    self._add_fault(text)
                case Question():
                    self._add_question(finding)
                case LeftOutRow():
                    self.rows.append(finding)
                case Column():
                    self.columns.append(finding)

    def require(self, stage: Stage[T]) -> T:
        """For a stage on which the next ones build."""
        known = len(self.faults)
        result = self.take(stage)
        if len(self.faults) > known:
            self.stop_on_faults()
        return result

    def stop_on_faults(self) -> None:
        if self.faults:
            raise InputError

    def structure(self) -> Structure:
        questions, rows = tuple(self.questions.values()), sorted(self.rows, key=lambda row: row.number)
        return Structure(self.sheets, self.sheet, tuple(self.columns), questions, tuple(rows))

    def _add_fault(self, text: str) -> None:
        if len(self.faults) == MAX_MESSAGES:
            raise InputError(f"There are more errors than these {MAX_MESSAGES}. Mend them, and try again.")
        self.faults.append(text)

    def _add_question(self, question: Question) -> None:
        """Each is put once, where it first lacks an answer."""
        first = self.questions.setdefault(question.option, question)
        if question.answer is None and (first is question or first.answer is not None):
            self.questions[question.option] = question
            self._add_fault(f"{question.prompt} Choose {' or '.join(list(question.choices.values())[:12])}.")
        elif first is question and question.assumed:
            self.notes[f"{question.prompt} Assumed: {question.choices[str(question.answer)]}."] = None
