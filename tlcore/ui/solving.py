"""Solving the session's project in the background, and saying how its result stands."""

import math
from collections.abc import Callable
from dataclasses import replace
from threading import Timer
from typing import Any

import streamlit as st

from tlcore.analysis.asking.recording import recorded, with_solved
from tlcore.analysis.asking.store import Store, known_of
from tlcore.analysis.known.designs import repriced
from tlcore.analysis.known.known import Known, Study
from tlcore.analysis.known.project import Project, Solved
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.layout import Layout
from tlcore.model.quantities import show_radius
from tlcore.model.result import Result
from tlcore.model.summary import radius_sentence, status_title
from tlcore.solvers.api import warm_up
from tlcore.ui import session, text, widgets
from tlcore.ui.job import Job

_NAME = "solve"
_FIRST_CHART = 3.0  # seconds that the browser has the cores to itself
QUICK = 1.0  # seconds: a page waits this long for a result before it shows progress


def start(layout: Layout | None = None) -> None:
    """Solve the project as it stands, from `layout` if one is given."""
    workspace = session.workspace()
    project, options = workspace.project, workspace.project.options
    known = known_now(project)

    def work(job: Job) -> None:
        store = Store(known, options.method, job.stop, job.report)
        store.add(layout)
        result = store.solve(project.problem, options.norm, options.time_limit)
        stopped_empty = job.stop.is_set() and result.status == "unknown"
        if not (stopped_empty and project.solved):
            workspace.deliver(job, lambda now: with_solved(now, Solved(project.problem, result), store.known))

    workspace.start(_NAME, work, about=project)


def explore(name: str, work: Callable[[Store], Any], about: Any, study: Study | None = None) -> Job:
    """Any other search. It starts from all that is known, and the project keeps all that it finds."""
    workspace = session.workspace()
    project = workspace.project
    store = Store(known_now(project), project.options.method)

    def search(job: Job) -> Any:
        store.stop = job.stop
        job.report(store)
        answer = work(store)
        workspace.deliver(job, lambda now: recorded(now, store.known, study))
        return answer

    return workspace.start(name, search, about)


def known_now(project: Project) -> Known:
    """With what the searches that are still running have found."""
    known = known_of(project)
    for job in list(session.workspace().jobs.values()):
        if job.running and isinstance(job.progress, Store):
            known = known.merged(job.progress.known)
    return known


def cancel() -> None:
    """End the running solve without its result."""
    session.workspace().cancel(_NAME)


def catch_up() -> None:
    """Solve a project that has no result yet, and fix what this page run takes as running."""
    workspace = session.workspace()
    if workspace.project.solved is None and _NAME not in workspace.jobs:
        start()
    if job := workspace.jobs.get(_NAME):
        job.wait(QUICK)
    st.session_state.running_solve = job if job and job.running else None
    if st.context.url:  # only a served app lives long enough to gain from it
        _warm_up_once()


@st.cache_resource(show_spinner=False)
def _warm_up_once() -> None:
    timer = Timer(_FIRST_CHART, warm_up)
    timer.daemon = True
    timer.start()


def running() -> Job | None:
    return st.session_state.running_solve


def was_stopped() -> bool:
    job = session.workspace().jobs.get(_NAME)
    return job is not None and job.stop.is_set()


def controls() -> None:
    """The Solve button, or the progress of the solve that is running."""
    project, job = session.project(), session.workspace().jobs.get(_NAME)
    if not on_its_way(project):
        st.button(
            "Solve",
            "solve",
            on_click=session.act(start),
            type="primary",
            icon=":material/play_arrow:",
            width="stretch",
        )
    if active := running():
        widgets.watch(active, _progress, _NAME)
    elif job and job.errors and _answers(job, project):
        if project.options.method != "auto":
            st.button("Use the automatic solver", on_click=session.act(_start_automatic), width="stretch")
        text.errors(job.errors)


def _start_automatic() -> None:
    session.edit("the change of solver", options=replace(session.project().options, method="auto"))
    start()


def on_its_way(project: Project) -> bool:
    """Whether a solve is running for these very inputs."""
    return (job := running()) is not None and _answers(job, project)


def _answers(job: Job, project: Project) -> bool:
    return (repriced(job.about.problem, project), job.about.options) == (project.problem, project.options)


def so_far(job: Job) -> Result:
    return job.progress or Result("unknown", job.about.options.norm)


def _progress(job: Job) -> None:
    project: Project = job.about
    result, limit = so_far(job), project.options.time_limit
    clock = f":gray[{result.seconds:.0f} of {limit:g} s used]".replace(" ", "\N{NO-BREAK SPACE}")
    st.progress(min(result.seconds / limit, 1.0), f"{text.prose(_best_words(result, project.unit))} {clock}")


def _best_words(result: Result, unit: str) -> str:
    if result.radius is None:
        return " ".join(result.notes) or "Looking for a first layout."
    best = f"Best so far {show_radius(result.radius, result.norm, unit)}"
    if result.bound is None or result.bound == math.inf:
        return f"{best}."
    return f"{best}, of at most {show_radius(result.bound, result.norm, unit, 'up')}."


def is_stale(project: Project) -> bool:
    solved = project.solved
    return solved is not None and (repriced(solved.problem, project), solved.result.norm) != (
        project.problem,
        project.options.norm,
    )


def stale_notice(project: Project) -> None:
    """Say so if the result no longer answers the inputs. Always takes one place on the page."""
    place = st.empty()
    if project.draft is not None:
        place.warning(
            "**Your last edits are not in this result:** they have errors. Mend them on the Tasks page.",
            icon=":material/edit_note:",
        )
    elif is_stale(project):
        remedy = "A new one is on its way." if on_its_way(project) else "Press **Solve** to replace it."
        place.warning(
            f"**Out of date:** this result is for earlier inputs. {remedy}", icon=":material/history:"
        )


def edit_header(project: Project, title: str, remark: str = "") -> None:
    """For pages that edit the inputs: what the layout now absorbs, without a trip to the Design page."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(title, anchor=False, width="content")
        st.caption(remark, width="stretch")
        st.markdown(_standing(project), width="content")


def _standing(project: Project) -> str:
    if project.draft is not None:
        return ":orange-badge[:material/edit_note: The task list has errors]"
    if on_its_way(project) or project.solved is None:
        return ":gray-badge[Solving]" if on_its_way(project) else ":gray-badge[Not solved yet]"
    if is_stale(project):
        return ":orange-badge[:material/history: The layout is out of date: press Solve]"
    result = project.solved.result
    if result.radius is None:
        return f":red-badge[{status_title(result)}: see the Design page]"
    sentence = text.md(radius_sentence(result.radius, result.norm, project.unit))
    return f":{'green' if result.status == 'optimal' else 'gray'}-badge[{sentence} {status_title(result)}.]"


def solved_evaluation(project: Project) -> Evaluation | None:
    """The last result's layout, measured on the problem that it answers, at the present prices."""
    if project.solved is None or project.solved.result.layout is None:
        return None
    return evaluate(repriced(project.solved.problem, project), project.solved.result.layout)
