"""When there is no layout: why not, and what would help."""

import streamlit as st

from tlcore.analysis.asking.answering import advise
from tlcore.analysis.asking.diagnosis import Advice, Remedy
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import Project
from tlcore.ui import session, solving, text, widgets
from tlcore.ui.design import headline
from tlcore.ui.job import Job

_NAME = "diagnosis"
_CLICK = "A click applies the change and solves again; Undo takes it back."
_BARELY = """ A line that only just fits absorbs little delay. To plan for some, give the Machines or Cycle time
curve on Trade-offs a delay to absorb."""


def draw(project: Project, design: Design) -> None:
    ran_out = design.result.status == "unknown"
    advice = "Allow more time under More settings." if ran_out and not design.result.warnings else ""
    (st.error if design.proven else st.warning)(
        text.md(f"{design.proof(project.unit)} {advice}"),
        title=design.title,
        icon=":material/block:"
        if design.proven
        else ":material/timelapse:"
        if ran_out
        else ":material/history:",
    )
    if ran_out:  # else they give the cause, as the diagnosis does
        headline.notes(design)
    # A remedy replaces the whole problem, so one for earlier inputs would undo later edits.
    # And what another version could not fit may need no remedy at all.
    if (design.proven or ran_out) and not project.is_stale and not solving.running():
        _diagnosis(project, design, unasked=design.proven or not solving.was_stopped())


def _diagnosis(project: Project, design: Design, unasked: bool) -> None:
    job, start = session.workspace().jobs.get(_NAME), session.act(_start, project, design)
    if job is None or job.about != _question(project, design):
        if not unasked:
            st.button("Find out what would help", on_click=start)
            return
        job = _start(project, design)
    if job.running:
        widgets.watch(job, lambda _: st.info("Finding out why, and what would help.", icon="spinner"), _NAME)
    elif job.errors:
        text.errors(job.errors)
    else:
        text.warnings([each for each in solving.warnings_of(job) if each not in design.result.warnings])
        _findings(job.result)
        if job.stop.is_set():
            st.button("Look again", on_click=start, icon=":material/refresh:")


def _question(project: Project, design: Design) -> object:
    return design.problem, design.goal, project.options.time_limit, project.unit


def _start(project: Project, design: Design) -> Job:
    limit, unit = project.options.time_limit, project.unit
    job = solving.explore(
        _NAME, lambda solver: advise(solver, design, limit, unit), _question(project, design)
    )
    job.wait(solving.QUICK)
    return job


def _findings(findings: list[Advice]) -> None:
    if not findings:
        st.markdown("No cause was found in time. Try more machines, a longer cycle time or fewer rules.")
        return
    with st.container(border=True):
        st.markdown("#### Why, and what would help", anchors=False)
        for number, finding in enumerate(findings):
            _finding(number, finding)
        if any(finding.remedies for finding in findings):
            st.caption(_CLICK if session.project().goal.asks_price else _CLICK + _BARELY)


def _finding(number: int, finding: Advice) -> None:
    badge = ":green-badge[Proven]" if finding.proven else ":gray-badge[Best found in time]"
    with st.container(horizontal=len(finding.remedies) == 1, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"{badge} {text.prose(finding.message)}", width="stretch")
        for index, remedy in enumerate(finding.remedies):
            key = f"remedy_{number}_{index}"
            st.button(
                text.md(remedy.label),
                key,
                on_click=session.act_as_shown(_apply, remedy),
                icon=":material/build:",
            )


def _apply(remedy: Remedy) -> None:
    project = session.project()
    problem = project.goal.built(remedy.problem, remedy.layout)
    session.edit(f'"{remedy.label}"', problem=problem)
    solving.start(remedy.layout)
