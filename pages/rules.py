"""Rules from the shop floor, so that the layout can be built."""

import streamlit as st

from tlcore.ui import navigation, solving
from tlcore.ui.rules import grouping, limits, machines, whole_line

project = navigation.enter()

solving.edit_header(project, "Shop-floor rules")
if project.problem.traits:
    with st.container(border=True, gap="xsmall"):
        st.markdown("#### Limits", anchors=False)
        st.caption("How many kinds of task may meet. A task whose cell is blank fits anywhere.")
        limits.draw(project.problem)
with st.container(border=True, gap="xsmall"):
    whole_line.draw(project.problem)
with st.container(border=True, gap="xsmall"):
    st.markdown("#### Together and apart", anchors=False)
    st.caption(
        "For single tasks: two coaxial bores share a head, and two holes too close for their spindles cannot."
        + ("" if project.problem.traits else " To keep whole faces apart, give the task list a Face column.")
    )
    grouping.draw(project.problem)
with st.container(border=True, gap="xsmall"):
    st.markdown("#### Allowed machines", anchors=False)
    st.caption("For a task that needs a certain fixture or coolant. Locks set in the chart are here too.")
    machines.draw(project)
