"""The Excel workbook: what the report holds. It opens again as a task list, with its layout, settings and rules."""

import io
import math
import re
import textwrap
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import zip_longest
from typing import Any

import xlsxwriter

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import Project
from tlcore.exports.dossier import Dossier, Section
from tlcore.exports.figures import machine_rows, margin, margin_unit
from tlcore.exports.front_page import FrontPage
from tlcore.exports.machine_sheets import MachineSheet
from tlcore.exports.tables import (
    CellValue,
    TableRows,
    has_copies,
    layout_rows,
    request_rows,
    rule_rows,
    settings_rows,
    task_rows,
)
from tlcore.model import summary
from tlcore.model.errors import InputError, quoted
from tlcore.model.evaluation import Evaluation
from tlcore.reading import setting_sheets as words

_LONGEST_CELL = 32_767  # Excel's own limit
_WIDEST = 45  # characters
_LONGEST_LINE = 150
_MOST_SHEETS = 40  # for single machines; past that, filtering the Assignment sheet is quicker


def workbook_xlsx(project: Project) -> bytes:
    dossier = Dossier.of(project)
    problem, evaluation, unit = dossier.problem, dossier.evaluation, project.unit
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        writer = _Writer(workbook)
        figures: TableRows = [
            ["Summary", "Value", "Unit"],
            [words.NAME_LABEL, project.name],
            *_figures(dossier),
        ]
        writer.sheet(words.SUMMARY_SHEET, figures, below=list(_sentences(dossier)))
        if prices := dossier.prices():
            writer.sheet("Price", prices)
        if work := dossier.work():
            writer.tables("List of work", [Section(dossier.work_summary(), [], "\n".join(work))])
        if tables := list(_alternatives(dossier)):
            writer.tables("Alternatives", tables)
        if evaluation:
            writer.sheet("Machines", machine_rows(evaluation, dossier.result.norm, unit), filtered=True)
            writer.sheet("Assignment", layout_rows(evaluation, unit, as_listed=True), filtered=True)
        else:
            writer.sheet("Tasks", task_rows(problem, unit), filtered=True)
        settings = settings_rows(problem, dossier.result.norm, unit)
        writer.sheet(words.SETTINGS_SHEET, [*settings, *request_rows(project.request)])
        writer.sheet(words.RULES_SHEET, rule_rows(problem))
        sheets = dossier.machine_sheets()
        for sheet in sheets if len(sheets) <= _MOST_SHEETS else ():
            writer.tables(f"Machine {sheet.machine.number}", list(_set_up(dossier, sheet)))
    return output.getvalue()


def _figures(dossier: Dossier) -> Iterator[list[CellValue]]:
    design, unit = dossier.design, dossier.project.unit
    yield ["Question", design.asked(unit)]
    yield ["Status", design.title]
    if front := dossier.front_page:
        yield from _quoted(front)
        yield from _margins(design, front.evaluation, unit)
        yield ["Machines in use", front.evaluation.layout.machines_used]
        if has_copies(front.evaluation):
            yield ["Stations", front.evaluation.layout.stations_used]
        yield ["Heads", front.evaluation.heads]
        yield ["Efficiency", round(float(front.evaluation.efficiency * 100), 1), "%"]


def _quoted(front: FrontPage) -> Iterator[list[CellValue]]:
    """Budget and demand stand among the settings, where they are read back."""
    design, request, output = front.design, front.quotation.request, front.quotation.output
    if design.price is not None:
        yield ["Price of the rebuild" if design.goal.is_rebuild else "Price", design.price, request.currency]
        if design.price_bound and design.price_bound < design.price:
            yield ["None can cost under", design.price_bound, request.currency]
    if output:
        yield ["Output", Fraction(output.parts), "parts a year"]


def _margins(design: Design, evaluation: Evaluation, unit: str) -> Iterator[list[CellValue]]:
    result = design.result
    for norm in summary.norms_to_show(result.norm, evaluation.problem):
        yield [summary.MEASURE_NAMES[norm], margin(evaluation.radius(norm), norm), margin_unit(norm, unit)]
    if result.status == "feasible" and result.bound not in (None, math.inf) and design.bounds_all:
        label = f"No layout can take {summary.figure_name(result.norm)} past"
        yield [label, margin(result.bound, result.norm, "up"), margin_unit(result.norm, unit)]
    if evaluation.binding(result.norm):
        yield ["Gives way first", summary.binding_names(evaluation, result.norm)]


def _sentences(dossier: Dossier) -> Iterator[str]:
    if front := dossier.front_page:
        yield from (finding.sentence() for finding in front.findings())
        yield from (f"{heading}: {said}" for heading, said in front.facts())
        yield from front.basis()
    else:
        yield dossier.design.proof(dossier.project.unit)
    yield from dossier.notes


def _set_up(dossier: Dossier, sheet: MachineSheet) -> Iterator[Section]:
    yield Section(summary.station_name(sheet.machine), [], "\n".join(sheet.lines()))
    yield Section("Heads", sheet.head_rows())
    yield Section("Tasks", sheet.task_rows())
    if work := dossier.work(sheet.machine.number):
        yield Section("Work on this machine", [], "\n".join(work))


def _alternatives(dossier: Dossier) -> Iterator[Section]:
    norm, unit = dossier.result.norm, dossier.project.unit
    if layouts := dossier.layouts():
        yield layouts._replace(rows=_with_numbers(layouts.rows, norm, unit))
    for curve in dossier.curves:
        note = "\n".join(filter(None, (curve.finding.words, *curve.cautions)))
        yield Section(curve.title, _with_numbers(curve.table(unit), norm, unit), note)


def _with_numbers(rows: Sequence[Sequence[CellValue]], norm: str, unit: str) -> TableRows:
    """Counts, costs and margins as numbers, which a spreadsheet can chart. The first column holds names."""
    measure, unit = summary.MEASURE_NAMES[norm], margin_unit(norm, unit)

    def number(value: CellValue) -> CellValue:
        digits = value.removesuffix(unit).rstrip() if isinstance(value, str) else ""
        return (
            Fraction(digits.replace(",", "")) if re.fullmatch(r"[0-9][0-9,]*(\.[0-9]+)?", digits) else value
        )

    headings = [f"{measure}, in {unit}" if heading == measure and unit else heading for heading in rows[0]]
    return [headings, *([name, *map(number, figures)] for name, *figures in rows[1:])]


class _Writer:
    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.heading = workbook.add_format(
            {"bold": True, "bg_color": "#e8edf4", "bottom": 1, "quote_prefix": True}
        )
        self.title = workbook.add_format({"bold": True, "font_size": 13, "quote_prefix": True})
        # The prefix keeps "=1+1" and "007" text even after the cell is edited.
        self.text = workbook.add_format({"quote_prefix": True})
        self.thousands = workbook.add_format({"num_format": "#,##0"})

    def sheet(self, name: str, rows: TableRows, *, below: Sequence[str] = (), filtered: bool = False) -> None:
        sheet = self._add(name, rows)
        self._lines(sheet, self._rows(sheet, 0, rows) + 1, below)
        if filtered:
            sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)

    def tables(self, name: str, tables: Sequence[Section]) -> None:
        """One below the other."""
        sheet, top = self._add(name, [row for table in tables for row in table.rows]), 0
        for table in tables:
            self.cell(sheet, top, 0, table.title, self.title)
            top = self._lines(sheet, self._rows(sheet, top + 1, table.rows), table.note.splitlines()) + 1

    def _add(self, name: str, rows: TableRows) -> Any:
        """A sheet with columns wide enough for these rows."""
        sheet = self.workbook.add_worksheet(name)
        for column, values in enumerate(zip_longest(*rows)):
            width = max((len(text) for text in values if isinstance(text, str)), default=0)
            sheet.set_column(column, column, min(max(width + 4, 12), _WIDEST))
        sheet.set_landscape()
        sheet.set_header("&C&A")  # every printed page has the sheet's name
        sheet.fit_to_pages(1, 0)
        return sheet

    def _rows(self, sheet: Any, top: int, rows: TableRows) -> int:
        """Returns the first free row."""
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                self.cell(sheet, top + number, column, value, None if number else self.heading)
        return top + len(rows)

    def _lines(self, sheet: Any, top: int, lines: Sequence[str]) -> int:
        """Long ones are wrapped, as a printed sheet would shrink to hold them."""
        wrapped = [
            part
            for line in lines
            for part in textwrap.wrap(line, _LONGEST_LINE, subsequent_indent="   ", break_on_hyphens=False)
        ]
        for row, line in enumerate(wrapped, top):
            self.cell(sheet, row, 0, line)
        return top + len(wrapped)

    def cell(self, sheet: Any, row: int, column: int, value: CellValue, look: Any = None) -> None:
        if value is None or value == "":
            return
        if not isinstance(value, str) and value != math.inf:
            large = isinstance(value, Fraction) and value.denominator == 1 and value >= 10_000  # but no id
            sheet.write_number(row, column, float(value), self.thousands if large else None)
            return
        text = value.encode("utf-8", "replace").decode() if isinstance(value, str) else "unlimited"
        if len(text) > _LONGEST_CELL:
            raise InputError(
                f"The text {quoted(text)} is too long for an Excel cell. Shorten it, or use CSV."
            )
        if text.startswith("<r>"):
            # XlsxWriter would take this for its own markup, and write it unescaped.
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], look or self.text)
        else:
            sheet.write_string(row, column, text, look or self.text)
