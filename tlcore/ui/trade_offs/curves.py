"""A curve starts by itself when it is chosen or its inputs change. It is drawn as it comes, then refined."""

from dataclasses import dataclass, replace

import streamlit as st

from tlcore.analysis.asking import studies
from tlcore.analysis.asking.curve import CurveKind
from tlcore.analysis.known.known import Study
from tlcore.analysis.known.part import same_part
from tlcore.analysis.known.project import Project, known_of
from tlcore.charts.sweep import study_figure
from tlcore.model.problem import Problem
from tlcore.model.summary import counted
from tlcore.ui import question, session, solving, text, widgets
from tlcore.ui.common import hindrances
from tlcore.ui.common.fields import kept
from tlcore.ui.job import Job
from tlcore.ui.trade_offs import forms, points


@dataclass
class _Run:
    study: Study
    part: Problem
    seconds: float
    gave_way: bool = False  # to another curve, and so goes on when it is chosen again


def draw(project: Project) -> None:
    solving.stale_notice(project, of_result=False)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        kinds = {kind.name: kind for kind in studies.KINDS if kind.applies(project)}
        kind = kinds[st.selectbox("Curve", kinds, width=210, **kept(question.CURVE))]
        held = studies.held(known_of(project), kind)
        study = replace(forms.ask(kind, project, held), reported=False)
    if not (kind.goal(project).asks_price or any(task.uncertain for task in project.problem.tasks)):
        hindrances.no_uncertain_task()
        return
    job = session.workspace().jobs.get(_job_name(kind))
    if job and not (_same(job.about.study, study) and same_part(job.about.part, project.problem)):
        job = None
    if job.about.gave_way if job else not _same(held, study):
        if solving.running():  # it has the cores, and may yet set the number of machines
            st.info("The curve starts when Solve has ended.", icon=":material/hourglass_top:")
            return
        job = _start(project, study)
        job.wait(solving.QUICK)
    if job and job.running:
        widgets.watch(job, _progress, "curve")
    elif job and job.errors:
        text.errors(job.errors)
        _offer_another_run(study)
    else:
        _finished(session.project(), kind, study)  # a job may have ended since this page run began


def _job_name(kind: CurveKind) -> str:
    return f"curve of {kind.name}"


def _same(one: Study | None, other: Study) -> bool:
    return one is not None and (one.axes, one.basis, one.target) == (other.axes, other.basis, other.target)


def _start(project: Project, study: Study) -> Job:
    """Other curves stop, and keep what they have found."""
    for job in list(session.workspace().jobs.values()):
        if isinstance(job.about, _Run) and job.running:
            job.about.gave_way = True
            job.stop.set()
    kind, run = studies.kind_of(study), _Run(study, project.problem, studies.seconds_for(project))
    points.forget_pick(kind)
    return solving.explore(_job_name(kind), lambda solver: studies.run(project, study, solver), run)


def _progress(job: Job) -> None:
    project, run = session.project(), job.about
    curve = studies.curve_of(project, run.study, solving.known_now(project))
    widgets.running_chart(study_figure(curve, project.unit))
    proven = sum(point.proven for point in curve.points)
    words = f"{proven} of {counted(len(curve.points), 'point')} proven. Refining for up to {run.seconds:g} s."
    st.progress(min(job.seconds / run.seconds, 1.0), f"{words} Stop keeps what is found.")
    text.warnings(solving.warnings_of(job))


def _finished(project: Project, kind: CurveKind, study: Study) -> None:
    known = solving.known_now(project)
    held = studies.held(known, kind)
    study = held if held and _same(held, study) else study
    curve = studies.curve_of(project, study, known)
    text.warnings(curve.cautions)
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.markdown(f"**{text.md(curve.title)}.** {text.prose(curve.finding.words)}", width="stretch")
        if study.warnings or not all(point.proven for point in curve.points):
            _offer_another_run(study)
        st.checkbox(
            "Put in the report",
            **widgets.stored(f"reported {kind.name}", study.reported, lambda on: _report(study, on)),
        )
    points.draw(project, curve)


def _offer_another_run(study: Study) -> None:
    again = session.act_last(lambda: _start(session.project(), study))
    st.button("Run again", "run_curve", "Goes on with the points that are not proven.", again)


def _report(study: Study, wanted: bool) -> None:
    known = studies.holding(known_of(session.project()), replace(study, reported=wanted))
    session.edit("the choice of curves for the report", known=known)
    session.workspace().keep()
