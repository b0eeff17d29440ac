"""The layout that is put to the test."""

from fractions import Fraction

import streamlit as st

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.designs import SOLVED, designs, measured
from tlcore.analysis.known.project import Project
from tlcore.analysis.what_if.comparison import is_complete, line_differences
from tlcore.analysis.what_if.delays import parts_per_hour
from tlcore.model.evaluation import Evaluation
from tlcore.model.quantities import Rounding, show
from tlcore.model.summary import listed
from tlcore.ui import solving
from tlcore.ui.common.fields import kept
from tlcore.ui.common.hindrances import faults, no_layout


def choose_design(project: Project) -> Design | None:
    """The layout to put to the test. Asks only if there is a choice."""
    choices = designs(project)
    if len(choices) < 2:
        return next(iter(choices.values()), None)
    with st.container(horizontal=True, vertical_alignment="center", width="content", gap="xsmall"):
        st.caption("Layout to test", width="content")
        label = st.selectbox(
            "Layout to test", choices, label_visibility="collapsed", width=220, **kept("tested")
        )
    return choices[label]


def testable(project: Project, design: Design | None) -> Evaluation | None:
    """The design's evaluation, below any reason to doubt it; or None, below the remedy."""
    with st.container():
        if design is None:
            no_layout()
            return None
        solved = project.design is not None and design.result is project.design.result
        solving.stale_notice(project, of_result=solved)
        if not solved and (own := line_differences(design.problem, project.problem, project.unit)):
            st.caption(f"This scenario has {listed(own)}. The tasks and rules are the present ones.")
        evaluation = measured(design)
        faults(evaluation)
    return evaluation if is_complete(evaluation) else None


def output_metric(label: str, cycle_time: Fraction, unit: str, rounding: Rounding) -> None:
    if (rate := parts_per_hour(cycle_time, unit)) is None:
        st.metric(label, "–", help="Choose the unit of the times under **More settings** to see this.")
    else:
        st.metric(label, show(rate, rounding, places=1))


def solved_title(project: Project, norm: str) -> str:
    """The solved layout is called the best only where that is proven: these inputs, and this measure."""
    design = project.design
    proven = design and design.has_most_margin and design.result.norm == norm
    return "Best layout" if proven and not project.is_stale else SOLVED
