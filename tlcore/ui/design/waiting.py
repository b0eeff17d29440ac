"""The Design page before a line's first result: the best layout so far, as it improves."""

import plotly.graph_objects as go
import streamlit as st

from tlcore.analysis.known.project import Project
from tlcore.charts.layout import layout_figure
from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.result import Result
from tlcore.ui import solving, text, widgets
from tlcore.ui.design import drawing
from tlcore.ui.job import Job

_MOST_IN_FULL = 4  # machines that are drawn with their tasks
_MOST_DRAWN = 20
_MARGIN = "Best margin so far", "No layout can pass"
_PRICE = "Lowest price so far", "None can cost under"


def draw(project: Project) -> None:
    if (job := solving.running()) and solving.on_its_way(project):
        st.info("Solving. Press **Stop** on the left to take the best layout so far.", icon="spinner")
        st.fragment(_so_far, run_every=1)(job)
    else:
        st.info("This line has no layout yet. Check the settings on the left, then press **Solve**.")


def _so_far(job: Job) -> None:
    result = solving.so_far(job)
    _figures(result, job.about)
    if result.layout:
        widgets.running_chart(_figure(result.layout, job.about))


def _figures(result: Result, project: Project) -> None:
    best, bound, clock = st.columns(3, border=True, gap="xsmall")
    labels = _PRICE if project.goal.asks_price else _MARGIN
    for column, label, figure in zip(
        (best, bound), labels, solving.best_and_bound(result, project), strict=True
    ):
        column.metric(label, figure and text.md(figure))
    clock.metric("Time used", f"{result.seconds:.0f} of {project.options.time_limit:g} s")


def _figure(layout: Layout, project: Project) -> go.Figure:
    """Made once for each layout, to leave the processor to the solvers."""
    drawn_for, figure = st.session_state.get("figure_so_far", (None, None))
    if drawn_for != (layout, project):
        evaluation, norm = evaluate(project.goal.built(project.problem, layout), layout), project.options.norm
        length = len(layout.machines)
        machines = drawing.tightest(evaluation, norm) if length > _MOST_DRAWN else None
        figure = layout_figure(
            evaluation, norm, project.unit, machines=machines, heads_only=length > _MOST_IN_FULL
        )
        st.session_state.figure_so_far = (layout, project), figure
    return figure
