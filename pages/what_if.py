"""Put a layout to the test: delay it, rearrange it, and compare it with the line as it runs today."""

import streamlit as st

from tlcore.ui import navigation
from tlcore.ui.common import fields
from tlcore.ui.what_if import delays, odds, rearrange, tested, today, weak_spots

TESTS = {"Delays": delays.draw, "Weak spots": weak_spots.draw, "Odds": odds.draw}
LAYOUTS = {"Rearrange": rearrange.draw, "Today's line": today.draw}

project = navigation.enter()
with st.container(horizontal=True, horizontal_alignment="distribute"):
    view = fields.choose_view("what_if_view", ["Delays", "Weak spots", *LAYOUTS, "Odds"])
    design = tested.choose_design(project) if view in TESTS else None

if view in LAYOUTS:
    LAYOUTS[view](project)
elif evaluation := tested.testable(project, design):
    TESTS[view](project, evaluation)
