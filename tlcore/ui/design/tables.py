"""The layout in figures."""

import math
from typing import Any

import streamlit as st

from tlcore.model.evaluation import BlockReport, Evaluation, MachineReport
from tlcore.model.project import Project
from tlcore.model.quantities import Radius, show
from tlcore.model.robustness import NORM_SYMBOLS
from tlcore.model.summary import norms_to_show
from tlcore.ui import downloads
from tlcore.ui.text import with_unit


def draw(project: Project, evaluation: Evaluation, chosen: str) -> None:
    unit = project.unit
    binding = {norm: set(evaluation.binding(norm)) for norm in norms_to_show(chosen)}
    machines = [_machine_row(machine, binding, unit) for machine in evaluation.machines]
    blocks = [_block_row(machine, block, unit) for machine in evaluation.machines for block in machine.blocks]
    for tab, rows in zip(st.tabs(["Machines", "Blocks"]), (machines, blocks), strict=True):
        tab.dataframe(rows, hide_index=True, placeholder="–")
    downloads.layout_button(project)


def _machine_row(machine: MachineReport, binding: dict[str, set[int]], unit: str) -> dict[str, Any]:
    row: dict[str, Any] = {
        "Machine": machine.number,
        "Blocks": len(machine.blocks),
        "Tasks": sum(len(block.tasks) for block in machine.blocks),
        with_unit("Load", unit): float(machine.load),
        with_unit("Idle", unit): _guarantee(machine.idle),
    }
    for norm in binding:
        scale, its_unit = (100, "%") if norm == "relative" else (1, unit)
        row[with_unit(NORM_SYMBOLS[norm], its_unit)] = _guarantee((machine.radius(norm) or 0) * scale)
    row["Binding for"] = ", ".join(NORM_SYMBOLS[norm] for norm in binding if machine.number in binding[norm])
    return row


def _block_row(machine: MachineReport, block: BlockReport, unit: str) -> dict[str, Any]:
    return {
        "Machine": machine.number,
        "Block": block.number,
        with_unit("Starts", unit): float(block.start),
        with_unit("Takes", unit): float(block.time),
        with_unit("Save time", unit): _guarantee(block.save_time),
        "Tasks": "; ".join(task.label for task in block.tasks),
    }


def _guarantee(value: Radius | None) -> float | None:
    return None if value is None or value == math.inf else float(show(value, "down"))
