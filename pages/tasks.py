"""The task list to edit, beside its precedence graph."""

import streamlit as st

from tlcore.ui import navigation, solving
from tlcore.ui.tasks import editor, graph, tools

project = navigation.enter()

solving.edit_header(project, "Tasks", tools.totals(project.problem, project.unit))
left, right = st.columns([4, 3])
with left:
    with st.container(horizontal=True):
        tools.mark_many(project)
        tools.paste_list()
    rows = editor.draw(project)
    tools.faults(project, rows)
    st.caption(
        "Type in a cell, or paste cells from a spreadsheet. The last row adds a task. To delete tasks, tick "
        "their rows on the left and press Delete; the others keep their order. Links and rules follow a new id."
    )
with right:
    graph.draw(project, rows)
