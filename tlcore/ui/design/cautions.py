"""What a designer could overlook in a layout that fits. Each always takes one place on the page."""

import streamlit as st

from tlcore.model.evaluation import Evaluation
from tlcore.model.summary import one_stroke_words
from tlcore.ui import text

_NO_ROOM = """**The slightest delay can overrun the cycle.** For some room, add a machine, or solve for the cheapest
line with the margin that you need."""
_FORBID = "If a combined tool cannot do that, forbid it at the top of the Rules page."


def no_room(evaluation: Evaluation, norm: str) -> None:
    place = st.empty()
    if evaluation.radius(norm) == 0:
        place.warning(_NO_ROOM, icon=":material/warning:")


def one_stroke(evaluation: Evaluation) -> None:
    place = st.empty()
    if words := one_stroke_words(evaluation):
        place.warning(f"{text.md(words)} {_FORBID}", icon=":material/warning:")
