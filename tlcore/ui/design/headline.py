"""What a designer should read in five seconds."""

import math

import streamlit as st

from tlcore.model import summary
from tlcore.model.evaluation import Evaluation
from tlcore.model.project import Project
from tlcore.model.result import Result
from tlcore.model.robustness import NORM_SYMBOLS
from tlcore.ui import navigation, text

_GO_ON = "Press Solve again to go on from this layout, or raise the time limit under More settings."
# Streamlit would cut a long figure short.
_WRAP = '<style>.st-key-cards [data-testid="stMetric"] * {white-space: normal}</style>'
_EFFICIENCY = "Efficiency is the share of the cycle in which the machines in use are busy."


def title(project: Project, evaluation: Evaluation | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(text.md(project.name), anchor=False, width="content")
        tasks = summary.counted(len((evaluation or project).problem.tasks), "task")
        st.caption(
            f"{tasks} on {summary.size_sentence(evaluation)}" if evaluation else tasks,
            width="stretch",
            help=_EFFICIENCY if evaluation else None,
        )
        st.page_link(navigation.path("explain"), label="How to read this", icon=":material/help:")


def cards(evaluation: Evaluation, result: Result, unit: str) -> None:
    norms = summary.norms_to_show(result.norm)
    st.html(_WRAP)
    *columns, last = st.container(key="cards").columns(len(norms) + 1, border=True, gap="xsmall")
    for column, norm in zip(columns, norms, strict=True):
        with column.container(gap="xxsmall"):
            _radius(evaluation, norm, unit)
    with last.container(gap="xxsmall"):
        _proof(result, unit)
    notes(result)


def _radius(evaluation: Evaluation, norm: str, unit: str) -> None:
    radius = evaluation.radius(norm) or 0
    if radius == math.inf:
        st.metric(summary.MEASURE_NAMES[norm], "Unlimited")
        st.markdown("No uncertain task can delay the line. Mark those that may run late on the Tasks page.")
        return
    lead, figure = summary.promise(radius, norm, unit)
    st.metric(lead, f"{text.prose(figure)} :gray[:small[({NORM_SYMBOLS[norm]})]]")
    machines = summary.machine_names(evaluation.binding(norm))
    rest = summary.binding_sentence(evaluation, norm, unit).removeprefix(machines)
    st.markdown(f":small[:red[**{machines}**] {text.prose(rest)}]")


def _proof(result: Result, unit: str) -> None:
    if result.status == "optimal":
        verdict, advice = ":green[:material/verified:] Proven best", None
    elif summary.within_rounding(result):
        verdict, advice = ":material/check: All but proven", None
    else:
        verdict, advice = ":material/timelapse: Not proven", _GO_ON
    st.metric(f"Is {NORM_SYMBOLS[result.norm]} as large as it can be?", verdict, help=advice)
    standing = text.prose(summary.status_sentence(result, unit))
    st.markdown(f":small[{standing} :gray[{text.prose(summary.solver_sentence(result))}]]")


def notes(result: Result) -> None:
    place = st.empty()
    if result.notes:
        place.info(text.bullets(result.notes), icon=":material/info:")
