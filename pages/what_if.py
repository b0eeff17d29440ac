"""Put a layout to the test: delay its tasks, see the odds of an overrun, or rearrange it."""

import streamlit as st

from tlcore.analysis.known.designs import designs
from tlcore.ui import navigation
from tlcore.ui.common import fields
from tlcore.ui.what_if import delays, odds, rearrange, tested

TESTS = {"Delays": delays.draw, "Odds": odds.draw}

project = navigation.enter()
layouts = designs(project)
with st.container(gap="xsmall"):
    with st.container(
        horizontal=True, horizontal_alignment="distribute", vertical_alignment="center", wrap=False
    ):
        view = fields.choose_view("what_if_view", [*TESTS, "Rearrange"])
        label = tested.choose(layouts, project.unit)
    if view not in TESTS:
        rearrange.draw(project, layouts, label)
    elif evaluation := tested.testable(project, layouts, label):
        TESTS[view](project, evaluation)
