"""The task list to edit, beside its precedence graph."""

import streamlit as st

from tlcore.ui import navigation, solving
from tlcore.ui.tasks import editor, graph, tools, variants

project = navigation.enter()

solving.edit_header(project, "Tasks", tools.totals(project))
# With further columns the grid needs the whole width, and the graph goes below it.
left, right = (st.container(), st.container()) if any(editor.extra_columns(project)) else st.columns([7, 4])
with left:
    with st.container(horizontal=True, vertical_alignment="center"):
        tools.mark_many(project)
        tools.add_column(project)
        tools.paste_list()
        variants.choose(project)
    rows = editor.draw(project)
    with st.container():
        tools.faults(project, rows)
    tools.how_to_edit(project)
with right:
    graph.draw(project, rows)
