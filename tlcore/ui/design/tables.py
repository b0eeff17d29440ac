"""The layout in figures, and what can be done with it."""

import math
from fractions import Fraction

import streamlit as st

from tlcore.analysis.known.project import Project
from tlcore.exports.figures import as_rows, head_rows, machine_rows, margin, margin_unit, rounded
from tlcore.exports.tables import CellValue, TableRows, with_unit
from tlcore.model.changes import Changes
from tlcore.model.evaluation import Evaluation
from tlcore.model.summary import is_own_machine, slowed_tasks, work_count
from tlcore.model.work import work_list
from tlcore.ui import downloads, text
from tlcore.ui.what_if import shared


def draw(project: Project, evaluation: Evaluation, chosen: str, changes: Changes | None) -> None:
    every_table = {
        "Machines": machine_rows(evaluation, chosen, project.unit),
        "Sides and variants": _lane_rows(evaluation, chosen, project.unit),
        "Heads": head_rows(evaluation, project.unit),
        "Slowed tasks": _slowed_rows(evaluation, project.unit),
    }
    tables = {name: rows for name, rows in every_table.items() if rows}
    work = work_list(evaluation.problem, changes, evaluation.layout) if changes else []
    tabs = st.tabs([*tables, *(["Changes from today"] if work else [])])
    if changes and work:
        tabs[-1].markdown(f"**{work_count(changes)}**\n\n{text.bullets(work)}")
    for tab, (headings, *rows) in zip(tabs, tables.values(), strict=False):
        records = [dict(zip(headings, map(_cell, row), strict=True)) for row in rows]
        tab.dataframe(records, hide_index=True, placeholder="–")
    with st.container(horizontal=True, vertical_alignment="center"):
        shared.today_button(project, evaluation.layout, "design")
        downloads.layout_button(project)


def _lane_rows(evaluation: Evaluation, norm: str, unit: str) -> TableRows:
    """Empty where each machine is one lane."""
    problem, radius = evaluation.problem, evaluation.radius(norm)
    if not problem.sides and len(problem.variants) < 2:
        return []
    return as_rows(
        [
            {"Machine": machine.number}
            | ({"Side": lane.side} if problem.sides else {})
            | ({"Variants": ", ".join(lane.variants) or "all"} if problem.variants else {})
            | {
                "Heads, in turn": ", ".join(
                    str(b.number) for b in lane.blocks if not is_own_machine(b.tasks)
                ),
                with_unit("Load", unit): rounded(lane.load, "up"),
                with_unit("Idle", unit): rounded(lane.idle, "down"),
                with_unit("Margin", margin_unit(norm, unit)): margin(lane.radius(norm), norm),
                "Gives way first": "yes" if lane.radius(norm) == radius != math.inf else "",
            }
            for machine in evaluation.machines
            for lane in machine.lanes
        ]
    )


def _slowed_rows(evaluation: Evaluation, unit: str) -> TableRows:
    listed = evaluation.problem.by_id
    return as_rows(
        [
            {
                "Task": task.label,
                "Machine": machine.number,
                "Head": block.number,
                "Its own feed": rounded(listed[task.id].feed),
                "Feed of the head": rounded(block.feed),
                with_unit("Time in the list", unit): rounded(listed[task.id].time),
                with_unit("True time", unit): rounded(task.time),
            }
            for machine in evaluation.machines
            for block in machine.blocks
            for task in slowed_tasks(evaluation.problem, block)
        ]
    )


def _cell(value: CellValue) -> CellValue:
    return None if value == math.inf else float(value) if isinstance(value, Fraction) else value
