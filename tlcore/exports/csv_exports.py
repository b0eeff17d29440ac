"""The CSV files: task list, layout, template and sweep."""

import csv
import io
import math
from collections.abc import Sequence
from fractions import Fraction

from tlcore.analysis.sweeps import SweepPoint
from tlcore.exports.tables import Rows, Value, layout_rows, task_rows, with_unit
from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import Radius, Rounding, exact_text, show
from tlcore.model.tasks import Task
from tlcore.reading.cells import guard

_PLACES = 9


def tasks_csv(problem: Problem, unit: str = "") -> bytes:
    return _csv(task_rows(problem, unit))


def layout_csv(problem: Problem, layout: Layout, unit: str = "") -> bytes:
    return _csv(layout_rows(evaluate(problem, layout), unit))


def template_csv() -> bytes:
    tasks = [
        Task("1", 18, name="Mill base face"),
        Task("2", 21, uncertain=True, name="Rough bore"),
        Task("3", 9, name="Drill flange holes"),
        Task("4", 6.5, uncertain=True, name="Tap flange holes"),
        Task("5", 16, name="Finish bore"),
        Task("6", 11, name="Deburr"),
    ]
    arcs = [("1", "2"), ("1", "3"), ("3", "4"), ("2", "5"), ("4", "6"), ("5", "6")]
    return tasks_csv(Problem(tasks, arcs, 40, 2, 2))


def sweep_csv(points: Sequence[SweepPoint], unit: str = "") -> bytes:
    """A relative radius is a plain ratio: 0.12 is 12 %."""
    radius_unit = "" if any(point.result.norm == "relative" for point in points) else unit
    headings: list[Value] = [
        *("machines", with_unit("cycle_time", unit), "max_tasks_per_block", "norm", "status"),
        *(with_unit("radius", radius_unit), with_unit("bound", radius_unit)),
        *("machines_used", "blocks", "seconds"),
    ]
    return _csv([headings, *map(_sweep_row, points)])


def _sweep_row(point: SweepPoint) -> list[Value]:
    problem, result, layout = point.problem, point.result, point.result.layout
    return [
        *(problem.machines, problem.cycle_time, problem.max_tasks_per_block, result.norm, result.status),
        _decimal(result.radius, "down"),
        _decimal(result.bound, "down" if result.bound == result.radius else "up"),
        *((layout.machines_used, layout.block_count) if layout else (None, None)),
        round(result.seconds, 3),
    ]


def _decimal(value: Radius | None, rounding: Rounding) -> Value:
    """A spreadsheet would make a date of 10/3."""
    return value if value is None or value == math.inf else Fraction(show(value, rounding, _PLACES))


def _csv(rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in rows)
    # Without the byte-order mark, Excel reads UTF-8 as a local code page.
    return text.getvalue().encode("utf-8-sig", "replace")


def _cell(value: Value) -> str:
    if isinstance(value, str):
        return guard(value)
    if isinstance(value, Fraction):
        return exact_text(value)
    return "" if value is None else str(value)
