"""The margin against a setting, two settings, cost or changed heads: drawn as it comes, then refined."""

from dataclasses import dataclass

import streamlit as st

from tlcore.analysis.asking import studies
from tlcore.analysis.asking.store import PROVEN
from tlcore.analysis.asking.studies import CHANGES, COST, HEAT_MAP
from tlcore.analysis.known.known import Study
from tlcore.analysis.known.project import Project
from tlcore.charts.sweep import study_figure
from tlcore.model.summary import counted
from tlcore.ui import session, solving, text, widgets
from tlcore.ui.job import Job
from tlcore.ui.trade_offs import axes, points
from tlcore.ui.what_if import shared

VIEW = "Curves"

_JOB = "study"
_KIND = "curve_kind"
_QUICK_PROOF = 2.0  # seconds
_KINDS = {
    "Machines": ("machines",),
    "Cycle time": ("cycle_time",),
    "Spindles per head": ("max_tasks_per_block",),
    "Machines and cycle time": HEAT_MAP,
    "Cost": COST,
    "Changed heads": CHANGES,
}
_PROMISES = {
    HEAT_MAP: "a heat map of the delay that the best layout absorbs",
    COST: "the price of margin: the cheapest line for each delay",
    CHANGES: "what 0, 1, 2, 3 … new heads would buy on today's line",
}


@dataclass(frozen=True)
class _Running:
    study: Study
    seconds: float


def draw(project: Project) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        kind = _KINDS[st.selectbox("Margin against", _KINDS, width=210, **shared.kept(_KIND))]
        axes.ask(project, kind)
        ready = _is_ready(project, kind)
        # A price that is still being typed comes with the click.
        disabled = not ready and kind != COST
        st.button("Run", "run_curve", on_click=session.act(_run, kind), type="primary", disabled=disabled)
    if not ready:
        _what_is_missing(project, kind)
        return
    if _worth_a_first_look(project, kind):
        _run(kind)
    job = session.workspace().jobs.get(_JOB)
    job = job if job and job.about.study.kind == kind else None
    if job and job.running:
        widgets.watch(job, _progress, "curve")
    elif job and job.errors and studies.is_current(project, job.about.study):
        text.errors(job.errors)
    else:
        _finished(session.project(), kind)  # a job may have ended since this page run began


def show(kind: tuple[str, ...]) -> None:
    """For actions: select this curve, and run it."""
    st.session_state[_KIND] = next(label for label, each in _KINDS.items() if each == kind)
    _run(kind)


def _run(kind: tuple[str, ...]) -> None:
    project = session.project()
    if not _is_ready(project, kind):
        return
    points.forget_pick(kind)
    study = studies.new_study(project, axes.chosen(project, kind))
    seconds = studies.seconds_for(project)
    solving.explore(
        _JOB, lambda store: studies.run(project, study, seconds, store), _Running(study, seconds), study
    )


def _is_ready(project: Project, kind: tuple[str, ...]) -> bool:
    if kind == CHANGES:
        return project.today is not None
    if kind == COST:
        return project.problem.has_prices
    return any(task.uncertain for task in project.problem.tasks)


def _what_is_missing(project: Project, kind: tuple[str, ...]) -> None:
    if kind == COST:
        axes.no_prices()
    elif kind == CHANGES:
        words = "Say first which layout you have today: the present design, or a file on the What-if page."
        st.info(words, icon=":material/info:")
        if project.solved_layout:
            shared.today_button(project, project.solved_layout, "curve")
    else:
        shared.no_uncertain_task()


def _worth_a_first_look(project: Project, kind: tuple[str, ...]) -> bool:
    """A line that was quick to prove opens on a curve, rather than on an empty form."""
    if _JOB in session.workspace().jobs or project.known.studies or solving.is_stale(project):
        return False
    result = project.solved and project.solved.result
    return bool(
        kind == ("machines",) and result and result.status == "optimal" and result.seconds < _QUICK_PROOF
    )


def _progress(job: Job) -> None:
    project, running = session.project(), job.about
    curve = studies.curve_of(project, running.study, solving.known_now(project))
    widgets.chart(study_figure(curve, project.unit), "curve_so_far", toolbar=False)
    proven = sum(point.result.status in PROVEN for point in curve.points)
    words = (
        f"{proven} of {counted(len(curve.points), 'point')} proven. Refining for up to {running.seconds:g} s."
    )
    st.progress(min(job.seconds / running.seconds, 1.0), f"{words} Stop keeps what is found.")


def _finished(project: Project, kind: tuple[str, ...]) -> None:
    known = solving.known_now(project)
    study = next((study for study in known.studies if study.kind == kind), None)
    if study is None:
        promise = _PROMISES.get(kind, "how much delay the best layout absorbs at each value")
        st.info(f"Press **Run** to see {promise}.", icon=":material/insights:")
        return
    place = st.empty()
    if not studies.is_current(project, study):
        place.warning(
            "**Out of date:** the inputs have changed. This is what the layouts found earlier absorb now."
            " Press **Run** to look for better ones.",
            icon=":material/history:",
        )
    points.draw(project, studies.curve_of(project, study, known), known)
