"""The layout in figures, and what can be done with it."""

import math
from fractions import Fraction

import streamlit as st

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import Project
from tlcore.exports.figures import head_rows, machine_rows
from tlcore.exports.stations import price_rows
from tlcore.exports.tables import CellValue, Money, TableRows
from tlcore.model.evaluation import Evaluation
from tlcore.model.purchases import work_summary
from tlcore.model.work import work_list
from tlcore.ui import text
from tlcore.ui.common import built

_WORK = "List of work"
_MOST_ROWS = 25  # in sight at once


def draw(project: Project, design: Design, evaluation: Evaluation) -> None:
    """The list of work comes first where it is the answer."""
    every_table = {
        "Price": price_rows(design, evaluation),
        "Machines": machine_rows(evaluation, design.result.norm, project.unit),
        "Heads": head_rows(evaluation, project.unit),
    }
    tables = {name: rows for name, rows in every_table.items() if rows}
    changes = design.changes(project.today)
    work = work_list(evaluation.problem, changes, evaluation.layout) if changes else []
    names = [*tables, _WORK] if work else [*tables]
    if design.goal.starts_from:
        names.sort(key=lambda name: name != _WORK)
    built.today_button(project, evaluation.layout, "design")
    # Tabs that stay while their names change scroll the page down to themselves.
    for name, tab in zip(names, st.tabs(names, key=f"tables {names}"), strict=True):
        with tab:
            if name in tables:
                _table(tables[name])
            elif changes:
                st.markdown(f"**{work_summary(evaluation, changes)}**\n\n{text.bullets(work)}")


def _table(table: TableRows) -> None:
    headings, *rows = table
    records = [dict(zip(headings, map(_cell, row), strict=True)) for row in rows]
    prices = (
        str(heading) for heading, cell in zip(headings, rows[0], strict=True) if isinstance(cell, Money)
    )
    columns = {heading: st.column_config.NumberColumn(format="localized") for heading in prices}
    if rows[-1][0] == "Total":  # a column must not mix numbers and text
        records = [record | {headings[0]: str(record[headings[0]])} for record in records]
        columns["What it does"] = st.column_config.TextColumn(width=340)
    st.dataframe(
        records,
        hide_index=True,
        placeholder="",
        column_config=columns,
        height="content" if len(rows) <= _MOST_ROWS else "auto",
    )


def _cell(value: CellValue) -> CellValue:
    return None if value == math.inf else float(value) if isinstance(value, Fraction) else value
