"""The margin against a setting, two settings, cost or changed heads: drawn as it comes, then refined."""

from dataclasses import dataclass

import streamlit as st

from tlcore.analysis.asking import studies
from tlcore.analysis.asking.curve import CurveKind
from tlcore.analysis.asking.demands import DEMAND
from tlcore.analysis.asking.sweeps import CYCLE_TIME, HEAT_MAP, MACHINES, SPINDLES
from tlcore.analysis.known.known import Study
from tlcore.analysis.known.project import Project
from tlcore.charts.sweep import study_figure
from tlcore.model.summary import counted
from tlcore.ui import session, solving, text, widgets
from tlcore.ui.job import Job
from tlcore.ui.trade_offs import points
from tlcore.ui.trade_offs.forms import ChangesForm, CurveForm, DemandForm, PriceForm, SettingForm
from tlcore.ui.what_if import shared

VIEW = "Curves"

_JOB = "study"
_KIND = "curve_kind"
_QUICK_PROOF = 2.0  # seconds
_FORMS: dict[str, CurveForm] = {
    "Machines": SettingForm(MACHINES),
    "Demand": DemandForm(DEMAND),
    "Cycle time": SettingForm(CYCLE_TIME),
    "Spindles per head": SettingForm(SPINDLES),
    "Machines and cycle time": SettingForm(HEAT_MAP, "a heat map of the delay that the best layout absorbs"),
    "Cost": PriceForm(),
    "Changed heads": ChangesForm(),
}


@dataclass(frozen=True)
class _Running:
    study: Study
    seconds: float


def draw(project: Project) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        form = _FORMS[st.selectbox("Margin against", _FORMS, width=210, **shared.kept(_KIND))]
        form.ask(project)
        ready = form.is_ready(project)
        st.button(
            "Run", "run_curve", on_click=session.act_last(_run, form), type="primary", disabled=not ready
        )
    if not ready:
        form.say_what_is_missing(project)
        return
    if form.kind is MACHINES and _worth_a_first_look(project):
        _run(form)
    job = session.workspace().jobs.get(_JOB)
    job = job if job and studies.kind_of(job.about.study) is form.kind else None
    if job and job.running:
        widgets.watch(job, _progress, "curve")
    elif job and job.errors and studies.is_current(project, job.about.study):
        text.errors(job.errors)
    else:
        _finished(session.project(), form)  # a job may have ended since this page run began


def show(kind: CurveKind) -> None:
    """For actions: select this curve, and run it."""
    label = st.session_state[session.own(_KIND)] = next(
        label for label, form in _FORMS.items() if form.kind is kind
    )
    _run(_FORMS[label])


def _run(form: CurveForm) -> None:
    project = session.project()
    if not form.is_ready(project):
        return
    points.forget_pick(form.kind)
    study = form.study(project)
    running = _Running(study, studies.seconds_for(project))
    solving.explore(_JOB, lambda solver: studies.run(project, study, solver), running)


def _worth_a_first_look(project: Project) -> bool:
    """A line that was quick to prove opens on a curve, rather than on an empty form."""
    if _JOB in session.workspace().jobs or (project.known and project.known.studies) or project.is_stale:
        return False
    design = project.design
    return design is not None and design.has_most_margin and design.result.seconds < _QUICK_PROOF


def _progress(job: Job) -> None:
    project, running = session.project(), job.about
    curve = studies.curve_of(project, running.study, solving.known_now(project))
    widgets.chart(study_figure(curve, project.unit), "curve_so_far", toolbar=False)
    proven = sum(point.proven for point in curve.points)
    words = (
        f"{proven} of {counted(len(curve.points), 'point')} proven. Refining for up to {running.seconds:g} s."
    )
    st.progress(min(job.seconds / running.seconds, 1.0), f"{words} Stop keeps what is found.")
    text.warnings(solving.warnings_of(job))


def _finished(project: Project, form: CurveForm) -> None:
    known = solving.known_now(project)
    study = next((study for study in known.studies if studies.kind_of(study) is form.kind), None)
    if study is None:
        st.info(f"Press **Run** to see {form.promise}.", icon=":material/insights:")
        return
    curve, place = studies.curve_of(project, study, known), st.empty()
    if not studies.is_current(project, study):
        place.warning(
            "**Out of date:** the inputs have changed. This is what the layouts found earlier absorb now."
            " Press **Run** to look for better ones.",
            icon=":material/history:",
        )
    text.warnings(curve.cautions)
    points.draw(project, form, curve, known)
