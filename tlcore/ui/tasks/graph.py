"""The precedence graph beside the grid. It follows the rows even while they have errors."""

from collections.abc import Collection, Mapping, Sequence

import streamlit as st

from tlcore.analysis.known.project import DraftRow, Project
from tlcore.charts.layers import neighbourhood
from tlcore.charts.precedence import precedence_figure
from tlcore.model.precedence import Arc, find_loop
from tlcore.ui import session, widgets
from tlcore.ui.tasks.edits import arcs_of
from tlcore.ui.tasks.sheet import DraftRows

_READABLE = 40  # tasks; a larger graph has no room for ids
_NEIGHBOURS = 20


def draw(project: Project, rows: DraftRows) -> None:
    tasks, arcs = {row.id: row for row in rows if row.id}, arcs_of(rows)
    loop = find_loop(arcs)
    layout = None if loop or project.is_stale else project.solved_layout
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(
            ":red[**The loop is drawn in red.**]" if loop else "**Order of the tasks**", width="content"
        )
        shown = _part(tasks, arcs, loop) if len(tasks) > _READABLE else tasks
    links = [arc for arc in arcs if arc[0] in shown and arc[1] in shown]
    nodes = [row for task, row in tasks.items() if task in shown]
    widgets.chart(precedence_figure(nodes, links, layout, loop, project.unit), "precedence")
    st.caption("Read from the top down. Diamonds are uncertain. Drag to zoom in, double-click to zoom out.")


def _part(tasks: Mapping[str, DraftRow], arcs: Sequence[Arc], loop: Sequence[str]) -> Collection[str]:
    """Of a large graph: a loop with the tasks around it, a chosen task with those around it, or all."""
    if loop:
        return neighbourhood(loop, arcs, _NEIGHBOURS)
    task = st.selectbox(
        "Around a task",
        list(tasks),
        index=None,
        format_func=lambda task: f"{task} {tasks[task].name}",
        key=session.own("around"),
        placeholder="Around a task",
        label_visibility="collapsed",
    )
    return tasks if task is None else neighbourhood([task], arcs, _NEIGHBOURS)
