"""What a designer should read in five seconds."""

import math

import streamlit as st

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import Project
from tlcore.model import summary
from tlcore.model.evaluation import Evaluation
from tlcore.model.robustness import NORM_SYMBOLS
from tlcore.ui import navigation, text

_GO_ON = "Press Solve again to go on from this layout, or raise the time limit under More settings."
_SOLVE = " Press Solve to take the better layout."
# Streamlit would cut a long figure short.
_WRAP = '<style>.st-key-cards [data-testid="stMetric"] * {white-space: normal}</style>'
_FADE = "<style>.st-key-cards {filter: grayscale(1); opacity: 0.6}</style>"
_SPREADS = """A task's spread is how much longer than its time it may take. At 100 % the line just keeps its pace
with every uncertain task at its longest, all in the same cycle."""
_EFFICIENCY = "Efficiency is the share of the cycle in which the machines in use are busy."


def title(project: Project, evaluation: Evaluation | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(text.md(project.name), anchor=False, width="content")
        tasks = summary.counted(len((evaluation or project).problem.tasks), "task")
        st.caption(
            f"{tasks} on {summary.size_sentence(evaluation, with_cost=False)}" if evaluation else tasks,
            width="stretch",
            help=_EFFICIENCY if evaluation else None,
        )
        if evaluation and evaluation.problem.has_prices:
            st.markdown(f"**Cost {summary.show_cost(evaluation.cost)}**", width="content")
        if evaluation and project.solved:
            _other_measures(evaluation, project.solved.result.norm, project.unit)
        st.page_link(navigation.path("explain"), label="How to read this", icon=":material/help:")


def cards(evaluation: Evaluation, design: Design, unit: str, current: bool) -> None:
    """A result that is not `current` is greyed, and its proof is not shown: that was for other inputs."""
    norms = summary.leading_norms(design.result.norm, evaluation.problem)
    widths = [1.7, 1] if len(norms) == 1 else [1] * (len(norms) + 1)
    st.html(_WRAP if current else _WRAP + _FADE)
    *columns, last = st.container(key="cards").columns(widths, border=True, gap="xsmall")
    for column, norm in zip(columns, norms, strict=True):
        with column.container(gap="xxsmall"):
            _radius(evaluation, norm, unit)
    with last.container(gap="xxsmall"):
        if current:
            _proof(design, unit)
        else:
            st.metric(design.question, ":material/history: Not known")
            st.markdown(":small[These figures are for earlier inputs.]")
    if current:
        notes(design)


def _other_measures(evaluation: Evaluation, chosen: str, unit: str) -> None:
    """Those that the spreads have pushed off the cards."""
    if others := summary.background_norms(chosen, evaluation.problem):
        with st.popover(" and ".join(NORM_SYMBOLS[norm] for norm in others), type="tertiary"):
            for norm in others:
                with st.container(gap="xxsmall", width=360):
                    _radius(evaluation, norm, unit)


def _radius(evaluation: Evaluation, norm: str, unit: str) -> None:
    radius = evaluation.radius(norm) or 0
    if radius == math.inf:
        st.metric(summary.MEASURE_NAMES[norm], "Unlimited")
        st.markdown("No uncertain task can delay the line. Mark those that may run late on the Tasks page.")
        return
    lead, figure = summary.promise(radius, norm, unit)
    if norm == "spread":
        sign = ":green[:material/check_circle:]" if radius >= 1 else ":red[:material/error:]"
        st.metric(f"**{lead}**", f"{sign} {text.prose(figure)}", help=_SPREADS)
    else:
        st.metric(lead, f"{text.prose(figure)} :gray[:small[({NORM_SYMBOLS[norm]})]]")
    machines = summary.binding_names(evaluation, norm)
    rest = summary.binding_sentence(evaluation, norm, unit).removeprefix(machines)
    st.markdown(f":small[:red[**{text.md(machines)}**] {text.prose(rest)}]")


def _proof(design: Design, unit: str) -> None:
    result, advice = design.result, summary.solver_sentence(design.result)
    if design.proven:
        verdict = f":green[:material/verified:] {design.title}"
    elif design.rival:
        verdict, advice = ":material/arrow_upward: Yes", advice + _SOLVE * design.bounds_all
    elif result.status == "optimal":
        verdict = f":material/history: {design.title}"
    elif design.goal.is_choice:
        verdict = f":material/touch_app: {design.title}"
    elif summary.within_rounding(result) and not design.inherited:
        verdict = ":material/check: All but proven"
    else:
        verdict, advice = ":material/timelapse: Not proven", f"{advice} {_GO_ON}"
    st.metric(design.question, verdict, help=advice or None)
    st.markdown(f":small[{text.prose(design.proof(unit))}]")


def notes(design: Design) -> None:
    place = st.empty()
    if design.notes:
        place.info(text.bullets(design.notes), icon=":material/info:")
