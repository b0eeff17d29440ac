"""When there is no layout: why not, and what would help."""

import streamlit as st

from tlcore.analysis.asking.diagnosis import Advice, Remedy, diagnose
from tlcore.analysis.known.project import Project, Solved
from tlcore.model import summary
from tlcore.ui import session, solving, text, widgets
from tlcore.ui.design import headline
from tlcore.ui.job import Job

_NAME = "diagnosis"
_BARELY = """A click applies the change and solves again; Undo takes it back. A line that only just fits absorbs
little delay. To plan for some, see Work backwards on the Trade-offs page."""


def draw(project: Project, solved: Solved) -> None:
    result = solved.result
    proven = result.status == "infeasible"
    advice = "" if proven else "Allow more time under More settings."
    (st.error if proven else st.warning)(
        text.md(f"{summary.status_sentence(result, project.unit)} {advice}"),
        title=summary.status_title(result),
        icon=":material/block:" if proven else ":material/timelapse:",
    )
    if not proven:  # else they give the cause, as the diagnosis does
        headline.notes(result)
    # A remedy replaces the whole problem, so one for earlier inputs would undo later edits.
    if not solving.is_stale(project) and not solving.running():
        _diagnosis(project, unasked=proven or not solving.was_stopped())


def _diagnosis(project: Project, unasked: bool) -> None:
    job = session.workspace().jobs.get(_NAME)
    if job is None or job.about != _question(project):
        if not unasked:
            st.button("Find out what would help", on_click=session.act(_start, project))
            return
        job = _start(project)
    if job.running:
        widgets.watch(job, lambda _: st.info("Finding out why, and what would help.", icon="spinner"), _NAME)
    elif job.errors:
        text.errors(job.errors)
    else:
        _findings(job.result)
        if job.stop.is_set():
            st.button("Look again", on_click=session.act(_start, project), icon=":material/refresh:")


def _question(project: Project) -> object:
    return project.problem, project.options.time_limit, project.unit


def _start(project: Project) -> Job:
    problem, limit = project.problem, project.options.time_limit
    job = solving.explore(
        _NAME, lambda store: diagnose(problem, limit, store, project.unit), _question(project)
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
            st.caption(_BARELY)


def _finding(number: int, finding: Advice) -> None:
    badge = ":green-badge[Proven]" if finding.proven else ":gray-badge[Best found in time]"
    with st.container(horizontal=len(finding.remedies) == 1, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"{badge} {text.prose(finding.message)}", width="stretch")
        for index, remedy in enumerate(finding.remedies):
            key = f"remedy_{number}_{index}"
            st.button(
                text.md(remedy.label), key, on_click=session.act(_apply, remedy), icon=":material/build:"
            )


def _apply(remedy: Remedy) -> None:
    session.edit(f'"{remedy.label}"', problem=remedy.problem)
    solving.start(remedy.layout)
