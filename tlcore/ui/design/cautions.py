"""What a designer could overlook in a layout that fits."""

import streamlit as st

from tlcore.model.evaluation import Evaluation
from tlcore.model.summary import counted
from tlcore.ui import text

_NO_ROOM = """**The slightest delay can overrun the cycle.** To see how many machines, or what cycle time, would
leave room, use **Work backwards** on the Trade-offs page."""


def draw(evaluation: Evaluation, norm: str) -> None:
    if evaluation.radius(norm) == 0:
        st.warning(_NO_ROOM, icon=":material/warning:")
    if pairs := _in_one_stroke(evaluation):
        first, second = (text.md(evaluation.problem.by_id[task].label) for task in pairs[0])
        more = f" (and {counted(len(pairs) - 1, 'more such pair')})" if len(pairs) > 1 else ""
        st.markdown(
            f":small[:orange[:material/warning:] **{second}** runs in the same stroke as **{first}**, which it "
            f"must follow{more}. If a combined tool cannot do that, forbid it at the top of the Rules page.]"
        )


def _in_one_stroke(evaluation: Evaluation) -> list[tuple[str, str]]:
    """Tasks in the block of a predecessor, where no rule asks for that."""
    problem, places = evaluation.problem, evaluation.layout.places
    wanted = [set(rule.tasks) for rule in problem.rules if rule.kind == "same_block"]
    return [
        (first, second)
        for first, second in problem.arcs
        if places[first] == places[second] and not any({first, second} <= tasks for tasks in wanted)
    ]
