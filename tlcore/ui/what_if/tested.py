"""The layout that is put to the test. One choice holds for all views."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

import streamlit as st

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.designs import REARRANGED, SOLVED, measured
from tlcore.analysis.known.goals import MOST_MARGIN
from tlcore.analysis.known.project import Project
from tlcore.analysis.what_if.comparison import is_complete, line_differences
from tlcore.analysis.what_if.delays import parts_per_hour
from tlcore.model.changes import without_gone_tasks
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.output import output_of
from tlcore.model.quantities import SECONDS, Rounding, show
from tlcore.model.summary import listed
from tlcore.ui import session, solving, text, widgets
from tlcore.ui.common import hindrances

_NO_STOPS = "With no stops. Give the demand and the working time on the left to see parts a year."
_NO_UNIT = "Choose the unit of the times under **More settings** to see this."
_ESTIMATE = "An estimate for this cycle time, with the same stops as on the Design page."


def choose(designs: Mapping[str, Design], unit: str) -> str | None:
    """Asks only if there is a choice. A layout that is gone, as after Undo, gives way to the one before it."""
    labels = list(designs)
    latest_first = (*st.session_state.get(session.own("chosen_layouts"), ()), REARRANGED, *labels)
    label = next((each for each in latest_first if each in labels), None)
    if label and (goal := designs[label].goal).is_asked and goal != MOST_MARGIN:
        st.caption(text.md(designs[label].asked(unit)), width="stretch", text_alignment="right")
    if len(labels) > 1:
        choice = widgets.stored("tested", label, turn_to, labels)
        st.selectbox("Layout", labels, label_visibility="collapsed", width=200, **choice)
    return label


def turn_to(label: str) -> None:
    """For actions."""
    key = session.own("chosen_layouts")
    st.session_state[key] = tuple(dict.fromkeys([label, *st.session_state.get(key, ())]))


def testable(project: Project, designs: Mapping[str, Design], label: str | None) -> Evaluation | None:
    """The design's evaluation, below any reason to doubt it; or None, below the remedy."""
    with st.container():
        if label is None:
            hindrances.no_layout()
            return None
        design = designs[label]
        solving.stale_notice(project, of_result=label == SOLVED)
        if label != SOLVED and (own := line_differences(design.problem, project.problem, project.unit)):
            st.caption(f"This scenario has {listed(own)}. The tasks and rules are the present ones.")
        evaluation = measured(design)
        if not is_complete(evaluation):
            evaluation = evaluate(design.problem, without_gone_tasks(design.problem, evaluation.layout))
        hindrances.faults(evaluation)
    return evaluation if is_complete(evaluation) else None


def output_metric(project: Project, evaluation: Evaluation, cycle_time: Fraction, rounding: Rounding) -> None:
    """Parts a year where the working time is known, since an hour with no stops promises too much."""
    if not (output := output_of(evaluation, project.request, project.unit)):
        rate = parts_per_hour(cycle_time, project.unit)
        figure, hint = (show(rate, rounding, places=1), _NO_STOPS) if rate else ("–", _NO_UNIT)
        st.metric("Parts per hour", figure, help=hint, width="content")
        return
    parts, demand = (
        replace(output, cycle_time=cycle_time * SECONDS[project.unit]).parts,
        project.request.demand,
    )
    short = bool(demand and parts < demand)
    st.metric(
        "Parts a year",
        f"{parts:,}",
        demand and f"{'short of' if short else 'meets'} {project.request.text('demand')}",
        help=_ESTIMATE,
        delta_color="red" if short else "gray",
        delta_arrow="off",
        width="content",
    )
