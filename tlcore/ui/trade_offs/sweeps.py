"""The curve and the heat map: one solve for each point, drawn as they come."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from tlcore.analysis.sweeps import SweepPoint, sweep
from tlcore.charts.sweep import AXIS_NAMES, Axes, curve_figure, describe_settings, heat_figure
from tlcore.exports.csv_exports import sweep_csv
from tlcore.model.project import Project, Scenario
from tlcore.model.summary import counted, radius_sentence, status_sentence, status_title
from tlcore.ui import session, solving, text, widgets
from tlcore.ui.job import Job
from tlcore.ui.trade_offs import axes, question
from tlcore.ui.what_if import shared

_RUN = "Run"


@dataclass
class Asked:
    question: question.Question
    axes: Axes
    chosen: int | None = None  # the point to show

    @property
    def size(self) -> int:
        return math.prod(map(len, self.axes.values()))


def draw_curve(project: Project) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            "Vary", AXIS_NAMES, format_func=AXIS_NAMES.__getitem__, width=160, **shared.kept("curve_axis")
        )
        _controls(project, "curve", {name: axes.ask(project, name, 12, "curve")})
    _outcome(project, "curve", "how much delay the best layout absorbs at each value")


def draw_heat_map(project: Project) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        sizes = {"machines": 6, "cycle_time": 7}
        _controls(
            project, "heat", {name: axes.ask(project, name, most, "heat") for name, most in sizes.items()}
        )
    _outcome(
        project, "heat", "how much delay the best layout absorbs for each pair of machines and cycle time"
    )


def _controls(project: Project, view: str, values: Axes) -> None:
    seconds = question.time_limit("Seconds a point", 2.0, "sweep_seconds")
    uncertain = any(task.uncertain for task in project.problem.tasks)
    # Not a callback, which would miss a field that this very click commits.
    pressed = st.button(_RUN, f"run_{view}", type="primary", disabled=not uncertain)
    if pressed or (uncertain and view == "curve" and _worth_a_first_look(project, seconds)):
        options = replace(project.options, time_limit=seconds)
        start = project.solved_layout
        session.workspace().start(
            view,
            lambda job: sweep(
                project.problem, values, options, start=start, on_point=job.report, stop=job.stop
            ),
            about=Asked(question.Question(project.problem, options.norm, tuple(values)), values),
        )


def _worth_a_first_look(project: Project, seconds: float) -> bool:
    """A line that was quick to prove opens on its curve, rather than on an empty form."""
    if "curve" in session.workspace().jobs or project.solved is None or solving.is_stale(project):
        return False
    return project.solved.result.status == "optimal" and project.solved.result.seconds < seconds


def _outcome(project: Project, view: str, promise: str) -> None:
    job = session.workspace().jobs.get(view)
    if not any(task.uncertain for task in project.problem.tasks):
        shared.no_uncertain_task()
    elif job is None:
        st.info(f"Press **{_RUN}** to see {promise}. Your design stays as it is.", icon=":material/insights:")
    elif job.running:
        widgets.watch(job, partial(_progress, project), view)
    elif job.errors:
        text.errors(job.errors)
    else:
        _finished(project, view, job.about, job.result)


def _figure(project: Project, asked: Asked, points: Sequence[SweepPoint]) -> go.Figure:
    figure = curve_figure if len(asked.axes) == 1 else heat_figure
    now = {name: getattr(project.problem, name) for name in asked.axes}
    return figure(points, asked.axes, asked.question.norm, project.unit, now=now, chosen=asked.chosen)


def _progress(project: Project, job: Job) -> None:
    points, size = list(job.progress or ()), job.about.size
    widgets.chart(_figure(project, job.about, points), "sweep_so_far")
    st.progress(len(points) / size, f"{len(points)} of {counted(size, 'point')} solved")


def _finished(project: Project, view: str, asked: Asked, points: Sequence[SweepPoint]) -> None:
    unit, stale = project.unit, asked.question.is_stale(project)
    labels = [describe_settings(point.settings, unit) for point in points]
    choose, chosen = partial(setattr, asked, "chosen"), asked.chosen
    design = (
        None if chosen is None else Scenario(labels[chosen], points[chosen].problem, points[chosen].result)
    )
    question.stale_notice(stale, _RUN)
    widgets.chart(_figure(project, asked, points), f"{view}_chart", choose)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.selectbox(
            "Point",
            range(len(labels)),
            index=None,
            format_func=labels.__getitem__,
            placeholder="Click a point, or choose it here, to see its layout",
            label_visibility="collapsed",
            **widgets.bound(f"{view}_point", asked.chosen, choose),
        )
        if design and design.result.layout:
            question.offer(design, stale, view)
        st.download_button(
            "Points as CSV", partial(sweep_csv, points, unit), "sweep.csv", "text/csv", on_click="ignore"
        )
    if len(points) < asked.size:
        st.caption(f"Stopped after {len(points)} of {counted(asked.size, 'point')}.")
    if design:
        _details(design, unit, view)


def _details(design: Scenario, unit: str, view: str) -> None:
    result = design.result
    radius = "" if result.radius is None else radius_sentence(result.radius, result.norm, unit)
    sentences = " ".join([radius, status_sentence(result, unit), *result.notes])
    st.markdown(f"**{status_title(result)}.** {text.md(sentences)}")
    if result.layout:
        question.preview(design, unit, view)
