"""A layout in figures, machine by machine and head by head: for the dashboard, the report and the workbook.

Headings come first. A guarantee is rounded down, and a time that is needed up.
"""

import math
from fractions import Fraction
from itertools import compress

from tlcore.exports.tables import CellValue, TableRows, has_copies, with_unit
from tlcore.model import summary
from tlcore.model.evaluation import BlockReport, Evaluation, MachineReport
from tlcore.model.prices import heads_on
from tlcore.model.problem import Problem
from tlcore.model.quantities import SHARE_NORMS, Radius, Rounding, show
from tlcore.model.robustness import NORM_SYMBOLS
from tlcore.model.strain import idle_at_worst


def rounded(value: Radius | None, rounding: Rounding = "nearest", places: int = 3) -> CellValue:
    return value if value is None or value == math.inf else Fraction(show(value, rounding, places))


def margin(radius: Radius | None, norm: str, rounding: Rounding = "down") -> CellValue:
    """In the unit that `margin_unit` gives."""
    if radius is not None and norm in SHARE_NORMS:
        return rounded(radius * 100, rounding, places=2)
    return rounded(radius, rounding)


def margin_unit(norm: str, unit: str) -> str:
    return "%" if norm in SHARE_NORMS else unit


def machine_rows(evaluation: Evaluation, chosen: str, unit: str) -> TableRows:
    problem, binding = evaluation.problem, evaluation.binding(chosen)

    def row(machine: MachineReport) -> dict[str, CellValue]:
        cells: dict[str, CellValue] = {
            "Machine": machine.number,
            **_equipment(evaluation, machine),
            with_unit("Load", unit): rounded(machine.load, "up"),
            with_unit("Idle", unit): rounded(machine.idle, "down"),
        }
        if problem.has_spreads:
            worst = machine.available - idle_at_worst(machine)
            cells[with_unit("Load at worst", unit)] = rounded(worst, "up")
        for norm in summary.norms_to_show(chosen, problem):
            name = "Spreads absorbed" if norm == "spread" else NORM_SYMBOLS[norm]
            cells[with_unit(name, margin_unit(norm, unit))] = margin(machine.radius(norm), norm)
        lanes = machine.binding_lanes(chosen) if machine.number in binding else ()
        where = summary.lane_names(problem, lanes)
        return cells | {"Gives way first": f"yes ({where})" if where else "yes" * bool(lanes)}

    return as_rows(list(map(row, evaluation.machines)))


def _equipment(evaluation: Evaluation, machine: MachineReport) -> dict[str, CellValue]:
    problem, doubled = evaluation.problem, has_copies(evaluation)
    blocks = evaluation.layout.machines[machine.number - 1]
    copies = machine.copies if blocks else 0
    cells: dict[str, CellValue] = {"Copies": copies} if doubled else {}
    cells["Heads per copy" if doubled else "Heads"] = heads_on(problem, blocks)
    cells["Tasks"] = sum(len(block.tasks) for block in machine.blocks)
    return cells


def head_rows(evaluation: Evaluation, unit: str) -> TableRows:
    return as_rows(
        [
            {"Machine": machine.number, "Head": block.number}
            | head_cells(evaluation.problem, block, unit)
            | {"Tasks": "; ".join(task.label for task in block.tasks)}
            for machine in evaluation.machines
            for block in machine.blocks
        ]
    )


def head_cells(problem: Problem, block: BlockReport, unit: str) -> dict[str, CellValue]:
    cells: dict[str, CellValue] = {}
    if problem.traits or problem.variants or problem.own_machine_tasks:
        cells["Kind"] = summary.head_name(problem, block.tasks)
    if any(task.feed for task in problem.tasks):
        cells["Feed"] = rounded(block.feed)
    return cells | {
        with_unit("Starts", unit): rounded(block.start),
        with_unit("Takes", unit): rounded(block.time),
        with_unit("Save time", unit): rounded(block.save_time, "down"),
    }


def without_blank_columns(rows: TableRows) -> TableRows:
    filled = [any(cell not in (None, "") for cell in cells) for _, *cells in zip(*rows, strict=True)]
    return [list(compress(row, filled)) for row in rows]


def as_rows(records: list[dict[str, CellValue]]) -> TableRows:
    """From rows that each have the same headings."""
    return [[*records[0]], *([*record.values()] for record in records)] if records else []
