"""The precedence graph beside the grid. It follows the rows even while they have errors."""

import streamlit as st

from tlcore.charts.precedence import precedence_figure
from tlcore.precedence import find_loop
from tlcore.project import Project
from tlcore.quantities import show
from tlcore.ui import solving, widgets
from tlcore.ui.tasks.edits import arcs_of
from tlcore.ui.tasks.sheet import Rows


def draw(project: Project, rows: Rows) -> None:
    arcs = arcs_of(rows)
    loop = find_loop(arcs)
    solved = project.solved
    layout = solved.result.layout if solved and not solving.is_stale(project) and not loop else None
    if loop:
        st.markdown(":red[**The loop is drawn in red.**]")
    elif project.draft is None:
        st.markdown(
            f"Order strength **{show(project.problem.order_strength * 100, places=1)} %**",
            help="The share of task pairs whose order is fixed: 0 % leaves any order, 100 % only one.",
        )
    tasks = {row.id: row for row in rows if row.id}
    widgets.chart(precedence_figure(list(tasks.values()), arcs, layout, loop, project.unit), "precedence")
    st.caption("Read from the top down. Diamonds are uncertain. Drag to zoom in, double-click to zoom out.")
