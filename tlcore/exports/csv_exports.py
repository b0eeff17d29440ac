"""The CSV files: task list, layout, template and sweep."""

import csv
import io
import math
from collections.abc import Sequence
from fractions import Fraction

from tlcore.analysis.known.design import Design
from tlcore.exports.tables import (
    LIFE_HEADING,
    PRICE_HEADING,
    CellValue,
    TableRows,
    layout_rows,
    task_rows,
    with_unit,
)
from tlcore.model.dialect import COMMAS, Dialect
from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.prices import head_count
from tlcore.model.problem import Problem
from tlcore.model.quantities import SHARE_NORMS, Radius, Rounding, exact_text, show
from tlcore.model.tasks import Task
from tlcore.reading.cells import guard
from tlcore.reading.times import unambiguous

_PLACES = 9


def tasks_csv(problem: Problem, unit: str = "", dialect: Dialect = COMMAS) -> bytes:
    return csv_bytes(task_rows(problem, unit), dialect)


def layout_csv(problem: Problem, layout: Layout, unit: str = "", dialect: Dialect = COMMAS) -> bytes:
    return csv_bytes(layout_rows(evaluate(problem, layout), unit), dialect)


def template_csv(dialect: Dialect = COMMAS) -> bytes:
    rows = [
        ("1", "Mill base face", 18, None, "Bottom", "Milling", "", 800),
        ("2", "Rough bore", 21, 3, "Front", "Boring", "", 180),
        ("3", "Drill flange holes", 9, None, "Top", "Drilling", "A", 350),
        ("4", "Tap flange holes", 6.5, 1.5, "Top", "Tapping", "A", None),
        ("5", "Finish bore", 16, None, "Front", "Boring", "BC", 120),
    ]
    tasks = [
        Task(
            task,
            time,
            bool(spread),
            name,
            None,
            spread,
            {"Face": face, "Process": process},
            [*variants],
            feed,
        )
        for task, name, time, spread, face, process, variants, feed in rows
    ]
    tasks.append(
        Task("6", 11, name="Deburr", traits={"Process": "Brushing"}, own_machine=True, machine_cost=90_000)
    )
    arcs = [("1", "2"), ("1", "3"), ("3", "4"), ("2", "5"), ("4", "6"), ("5", "6")]
    return tasks_csv(Problem(tasks, arcs, 40, 2, 2), dialect=dialect)


def sweep_csv(
    points: Sequence[Design], unit: str = "", dialect: Dialect = COMMAS, demands: Sequence[CellValue] = ()
) -> bytes:
    """A radius that is a share is a plain ratio: 0.12 is 12 %. `demands` has that of each point, if they differ."""
    radius_unit = "" if any(point.result.norm in SHARE_NORMS for point in points) else unit
    headings: list[CellValue] = [
        *("machines", with_unit("cycle_time", unit), "max_tasks_per_block", "norm", "status"),
        *(with_unit("radius", radius_unit), with_unit("bound", radius_unit)),
        *("machines_used", "blocks", "seconds"),
    ]
    rows = [headings, *map(_sweep_row, points)]
    if demands:
        rows = [[*row, demand] for row, demand in zip(rows, ("demand", *demands), strict=True)]
    if any(point.inherited for point in points):
        credits = ("an earlier version" if point.inherited else "" for point in points)
        rows = [[*row, credit] for row, credit in zip(rows, ("claimed_by", *credits), strict=True)]
    return csv_bytes(rows, dialect)


def _sweep_row(point: Design) -> list[CellValue]:
    problem, result, layout = point.problem, point.result, point.result.layout
    return [
        *(problem.machines, problem.cycle_time, problem.max_tasks_per_block, result.norm, result.status),
        _decimal(result.radius, "down"),
        _decimal(result.bound, "down" if result.bound == result.radius else "up"),
        *((layout.machines_used, head_count(problem, layout)) if layout else (None, None)),
        round(result.seconds, 3),
    ]


def _decimal(value: Radius | None, rounding: Rounding) -> CellValue:
    """A spreadsheet would make a date of 10/3."""
    return value if value is None or value == math.inf else Fraction(show(value, rounding, _PLACES))


def csv_bytes(rows: TableRows, dialect: Dialect = COMMAS) -> bytes:
    text = io.StringIO()
    lines = (
        [_cell(value, heading, dialect) for value, heading in zip(row, rows[0], strict=True)] for row in rows
    )
    csv.writer(text, delimiter=dialect.separator).writerows(lines)
    # Without a byte-order mark, Excel reads a local code page. It splits at tabs only in UTF-16.
    return text.getvalue().encode("utf-16" if dialect.separator == "\t" else "utf-8-sig", "replace")


def _cell(value: CellValue, heading: CellValue, dialect: Dialect) -> str:
    if isinstance(value, str):
        return guard(value)
    number = "" if value is None else exact_text(value) if isinstance(value, Fraction) else str(value)
    clear = dialect == COMMAS and heading not in (PRICE_HEADING, LIFE_HEADING)  # there 1.125 reads as 1,125
    return (number if clear else unambiguous(number)).replace(".", dialect.decimal)
