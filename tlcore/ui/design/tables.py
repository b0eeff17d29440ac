"""The layout in figures, and what can be done with it."""

import math
from fractions import Fraction

import streamlit as st

from tlcore.exports.figures import head_rows, machine_rows
from tlcore.exports.tables import Value
from tlcore.model.evaluation import Evaluation
from tlcore.model.project import Project
from tlcore.ui import downloads
from tlcore.ui.what_if import shared


def draw(project: Project, evaluation: Evaluation, chosen: str) -> None:
    tables = machine_rows(evaluation, chosen, project.unit), head_rows(evaluation, project.unit)
    for tab, (headings, *rows) in zip(st.tabs(["Machines", "Heads"]), tables, strict=True):
        records = [dict(zip(headings, map(_cell, row), strict=True)) for row in rows]
        tab.dataframe(records, hide_index=True, placeholder="–")
    with st.container(horizontal=True, vertical_alignment="center"):
        shared.today_button(project, evaluation.layout, "design")
        downloads.layout_button(project)


def _cell(value: Value) -> Value:
    return None if value == math.inf else float(value) if isinstance(value, Fraction) else value
