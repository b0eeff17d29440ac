"""The layout in figures, and what can be done with it."""

import math
from fractions import Fraction

import streamlit as st

from tlcore.analysis.known.project import Project
from tlcore.exports.figures import head_rows, machine_rows
from tlcore.exports.tables import CellValue
from tlcore.model.changes import Changes
from tlcore.model.evaluation import Evaluation
from tlcore.model.summary import work_count, work_list
from tlcore.ui import downloads, text
from tlcore.ui.what_if import shared


def draw(project: Project, evaluation: Evaluation, chosen: str, changes: Changes | None) -> None:
    tables = machine_rows(evaluation, chosen, project.unit), head_rows(evaluation, project.unit)
    work = work_list(evaluation.problem, changes, evaluation.layout) if changes else []
    tabs = st.tabs(["Machines", "Heads", *(["Changes from today"] if work else [])])
    if changes and work:
        tabs[-1].markdown(f"**{work_count(changes)}**\n\n{text.bullets(work)}")
    for tab, (headings, *rows) in zip(tabs, tables, strict=False):
        records = [dict(zip(headings, map(_cell, row), strict=True)) for row in rows]
        tab.dataframe(records, hide_index=True, placeholder="–")
    with st.container(horizontal=True, vertical_alignment="center"):
        shared.today_button(project, evaluation.layout, "design")
        downloads.layout_button(project)


def _cell(value: CellValue) -> CellValue:
    return None if value == math.inf else float(value) if isinstance(value, Fraction) else value
