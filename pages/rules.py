"""Rules from the shop floor, so that the layout can be built."""

import streamlit as st

from tlcore.ui import navigation, solving
from tlcore.ui.rules import grouping, machines, whole_line

project = navigation.enter()

solving.edit_header(project, "Shop-floor rules")
with st.container(border=True, gap="xsmall"):
    whole_line.draw(project.problem)
with st.container(border=True, gap="xsmall"):
    st.markdown("#### Together and apart", anchors=False)
    st.caption("Two bores that must be coaxial share a block. Two faces of the part cannot.")
    grouping.draw(project.problem)
with st.container(border=True, gap="xsmall"):
    st.markdown("#### Allowed machines", anchors=False)
    st.caption("For a task that needs a certain fixture or coolant. Locks set in the chart are here too.")
    machines.draw(project.problem)
