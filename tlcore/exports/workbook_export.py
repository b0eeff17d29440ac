"""The Excel workbook. It opens again as a task list, with its layout, settings and rules."""

import io
import math
from collections.abc import Iterator
from typing import Any

import xlsxwriter

from tlcore.exports.tables import Rows, Value, layout_rows, rule_rows, settings_rows, task_rows, with_unit
from tlcore.model.errors import InputError, quoted
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.problem import Problem
from tlcore.model.quantities import Radius
from tlcore.model.result import Result
from tlcore.model.robustness import NORM_SYMBOLS
from tlcore.model.summary import MEASURE_NAMES, norms_to_show, sentences, status_title
from tlcore.reading import setting_sheets as words

_LONGEST_CELL = 32_767  # Excel's own limit
_WIDEST = 45  # characters


def workbook_xlsx(name: str, problem: Problem, result: Result, unit: str = "") -> bytes:
    evaluation = evaluate(problem, result.layout) if result.layout else None
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        writer = _Writer(workbook)
        figures: Rows = [["Summary", "Value", "Unit"], ["Line", name], *_figures(evaluation, result, unit)]
        summary = writer.sheet("Summary", figures)
        for row, sentence in enumerate(sentences(evaluation, result, unit), len(figures) + 1):
            writer.cell(summary, row, 0, sentence)
        if evaluation:
            writer.sheet("Machines", _machines(evaluation, result.norm, unit), filtered=True)
            writer.sheet("Assignment", layout_rows(evaluation, unit), filtered=True)
        else:
            writer.sheet("Tasks", task_rows(problem, unit), filtered=True)
        writer.sheet(words.SETTINGS_SHEET, settings_rows(problem, result.norm, unit))
        writer.sheet(words.RULES_SHEET, rule_rows(problem))
    return output.getvalue()


def _figures(evaluation: Evaluation | None, result: Result, unit: str) -> Iterator[list[Value]]:
    yield ["Status", status_title(result)]
    if evaluation:
        for norm in norms_to_show(result.norm):
            yield [MEASURE_NAMES[norm], _scaled(evaluation.radius(norm), norm), _unit(norm, unit)]
    if result.bound is not None:
        label = f"Upper bound on {NORM_SYMBOLS[result.norm]}"
        yield [label, _scaled(result.bound, result.norm), _unit(result.norm, unit)]
    if evaluation:
        yield ["Machines in use", evaluation.layout.machines_used]
        yield ["Blocks", evaluation.layout.block_count]
        yield ["Efficiency", round(float(evaluation.efficiency * 100), 1), "%"]


def _scaled(radius: Radius | None, norm: str) -> Value:
    return radius * 100 if radius is not None and norm == "relative" else radius


def _unit(norm: str, unit: str) -> str:
    return "%" if norm == "relative" else unit


def _machines(evaluation: Evaluation, chosen: str, unit: str) -> Rows:
    binding = {norm: set(evaluation.binding(norm)) for norm in norms_to_show(chosen)}
    radii = [with_unit(NORM_SYMBOLS[norm], _unit(norm, unit)) for norm in binding]
    rows: Rows = [
        [
            "Machine",
            "Blocks",
            "Tasks",
            with_unit("Load", unit),
            with_unit("Idle", unit),
            *radii,
            "Binding for",
        ]
    ]
    for machine in evaluation.machines:
        tasks = sum(len(block.tasks) for block in machine.blocks)
        own = [_scaled(machine.radius(norm), norm) for norm in binding]
        binds = ", ".join(NORM_SYMBOLS[norm] for norm in binding if machine.number in binding[norm])
        rows.append([machine.number, len(machine.blocks), tasks, machine.load, machine.idle, *own, binds])
    return rows


class _Writer:
    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.heading = workbook.add_format({"bold": True, "bg_color": "#e8edf4", "bottom": 1})
        # The prefix keeps "=1+1" and "007" text even after the cell is edited.
        self.text = workbook.add_format({"quote_prefix": True})

    def sheet(self, name: str, rows: Rows, *, filtered: bool = False) -> Any:
        sheet = self.workbook.add_worksheet(name)
        for column, heading in enumerate(rows[0]):
            sheet.write_string(0, column, heading, self.heading)
            texts = (row[column] for row in rows if column < len(row))
            width = max(len(text) for text in texts if isinstance(text, str))
            sheet.set_column(column, column, min(max(width + 4, 10), _WIDEST))
        for number, row in enumerate(rows[1:], 1):
            for column, value in enumerate(row):
                self.cell(sheet, number, column, value)
        if filtered:
            sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
        sheet.freeze_panes(1, 0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        return sheet

    def cell(self, sheet: Any, row: int, column: int, value: Value) -> None:
        if value is None or value == "":
            return
        if not isinstance(value, str) and value != math.inf:
            sheet.write_number(row, column, float(value))
            return
        text = value.encode("utf-8", "replace").decode() if isinstance(value, str) else "unlimited"
        if len(text) > _LONGEST_CELL:
            raise InputError(
                f"The text {quoted(text)} is too long for an Excel cell. Shorten it, or use CSV."
            )
        if text.startswith("<r>"):
            # XlsxWriter would take this for its own markup, and write it unescaped.
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], self.text)
        else:
            sheet.write_string(row, column, text, self.text)
