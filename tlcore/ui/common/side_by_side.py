"""Two layouts compared: figures, settings, task places, and both charts on one time axis."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from tlcore.analysis.known.project import Project
from tlcore.analysis.what_if.comparison import Contrast, figure_rows, setting_differences
from tlcore.analysis.what_if.moves import Move, describe_place, moves_between
from tlcore.charts.pair import paired_figures
from tlcore.model.changes import Changes
from tlcore.model.evaluation import Evaluation
from tlcore.model.summary import counted, usable_norm
from tlcore.ui import text
from tlcore.ui.common import hindrances, long_lines

_ROW = 28
_MOST_ROWS = 10


def draw(
    project: Project,
    names: Sequence[str],
    pair: Sequence[Evaluation],
    extra: Sequence[Contrast] = (),
    changes: Changes | None = None,
) -> None:
    """`extra` goes below the figures. With `changes`, the new heads are marked, or else the moved tasks."""
    first, second = pair
    norm = usable_norm(project.options.norm, first.problem, second.problem)
    moves = moves_between(
        first.layout, second.layout, second.problem, changes.stands_for if changes else None
    )
    left, right = st.columns(2)
    with left:
        _table("Figures", [*figure_rows(first, second, project.unit, norm, project.request), *extra], names)
    with right:
        title = f"{counted(len(moves), 'task')} to move" if moves else "Every task is in the same place"
        _table(title, [_move_row(move, first, second) for move in moves], names)
    with st.container():
        if differences := setting_differences(first.problem, second.problem, project.unit):
            _table("Inputs that differ", differences, names)
        for name, evaluation in zip(names, pair, strict=True):
            hindrances.faults(evaluation, name)
    moved = () if changes and changes.built else {move.task for move in moves}
    framing = long_lines.framing("compared", pair, norm)
    figures = paired_figures(pair, norm, project.unit, moved=moved, changes=changes, **framing)
    for index, (name, figure) in enumerate(zip(names, figures, strict=True)):
        st.markdown(f"**{text.md(name)}**")
        long_lines.chart("compared", figure, place=str(index))


def _move_row(move: Move, first: Evaluation, second: Evaluation) -> Contrast:
    task = second.problem.by_id.get(move.task) or first.problem.by_id.get(move.task)
    return Contrast(
        task.label if task else move.task, describe_place(move.source), describe_place(move.destination)
    )


def _table(title: str, rows: Sequence[Contrast], names: Sequence[str]) -> None:
    st.markdown(f"**{title}**")
    if rows:
        st.dataframe(
            pd.DataFrame(rows),
            hide_index=True,
            row_height=_ROW,
            height=_ROW * min(len(rows), _MOST_ROWS) + 36,
            column_config={
                "label": st.column_config.TextColumn(" ", width=165),
                "first": names[0],
                "second": names[1],
            },
        )
