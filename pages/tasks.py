"""The task list to edit, beside its precedence graph."""

import streamlit as st

from tlcore.ui import navigation, solving
from tlcore.ui.tasks import editor, graph, tools

project = navigation.enter()

solving.edit_header(project, "Tasks", tools.totals(project.problem, project.unit))
# With further columns the grid needs the whole width, and the graph goes below it.
left, right = (st.container(), st.container()) if any(editor.extra_columns(project)) else st.columns([7, 4])
with left:
    with st.container(horizontal=True, vertical_alignment="center"):
        tools.mark_many(project)
        tools.add_column(project)
        tools.paste_list()
        tools.further_columns(project)
    rows = editor.draw(project)
    with st.container():
        tools.faults(project, rows)
    st.caption(
        "Type in a cell, or paste cells from a spreadsheet. The empty row at the end adds a task. To delete "
        "tasks, tick them on the far left and press Delete. If you change an id, its links and rules follow."
    )
with right:
    graph.draw(project, rows)
