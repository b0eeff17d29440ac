"""Solving the session's project in the background, and saying how its result stands."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from threading import Timer
from typing import Any

import streamlit as st

from tlcore.analysis.asking.answering import answer
from tlcore.analysis.asking.recording import recorded, with_solved
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.known.known import Known, Study
from tlcore.analysis.known.project import Project, known_of
from tlcore.model.layout import Layout
from tlcore.model.quantities import show_radius
from tlcore.model.result import Result
from tlcore.model.summary import money, radius_sentence
from tlcore.solvers.api import warm_up
from tlcore.solvers.milp.caution import caution
from tlcore.ui import session, text, widgets
from tlcore.ui.job import Job

_NAME = "solve"
_FIRST_CHART = 3.0  # seconds that the browser has the cores to itself
_STOPPING = 5.0  # seconds in which a search ends once it is told to
QUICK = 1.0  # seconds: a page waits this long for a result before it shows progress


def start(layout: Layout | None = None) -> None:
    """Solve the project as it stands, from `layout` if one is given."""
    workspace = session.workspace()
    project, options = workspace.project, workspace.project.options
    known = known_now(project)

    def work(job: Job) -> None:
        solver = Solver(known, options.method, job.stop, job.report)
        solver.add(layout)
        design = answer(solver, project.problem, options.norm, options.time_limit, project.goal)
        stopped_empty = job.stop.is_set() and design.result.status == "unknown"
        if not (stopped_empty and project.solved):
            workspace.deliver(job, lambda now: with_solved(now, design, solver.known))

    workspace.start(_NAME, work, about=project)


def explore(name: str, work: Callable[[Solver], Any], about: Any) -> Job:
    """Any other search, from all that is known. The project keeps all that it finds, and a study that it returns."""
    workspace = session.workspace()
    project = workspace.project
    solver, earlier = Solver(known_now(project), project.options.method), workspace.jobs.get(name)

    def search(job: Job) -> Any:
        solver.stop = job.stop
        job.report(solver)
        if earlier and earlier.running:  # it has been told to stop, and nobody else will hear what it found
            earlier.wait(earlier.seconds + _STOPPING)
            solver.known = solver.known.merged(earlier.progress.known) if earlier.progress else solver.known
        found = work(solver)
        workspace.deliver(
            job, lambda now: recorded(now, solver.known, found if isinstance(found, Study) else None)
        )
        return found

    return workspace.start(name, search, about)


def warnings_of(job: Job) -> list[str]:
    """For a job of `explore`: what has gone wrong in its searches."""
    return list(job.progress.warnings) if job.progress else []


def known_now(project: Project) -> Known:
    """With what the searches that are still running have found."""
    known = known_of(project)
    for job in list(session.workspace().jobs.values()):
        if job.running and isinstance(job.progress, Solver):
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


def button() -> None:
    if not on_its_way(session.project()):
        st.button(
            "Solve",
            "solve",
            on_click=session.act_last(start),
            type="primary",
            icon=":material/play_arrow:",
            width="stretch",
        )


def progress() -> None:
    """Of the solve that is running, or why the last one failed."""
    project, job = session.project(), session.workspace().jobs.get(_NAME)
    if active := running():
        widgets.watch(active, _progress, _NAME)
    errors = job.errors if job and not active and _answers(job, project) else ()
    beyond = caution(project.options.method, project.problem, project.options.norm)
    if (errors or beyond) and project.options.method != "auto":
        st.button("Use the automatic solver", on_click=session.act(_start_automatic), width="stretch")
    if errors:
        text.errors(errors)
    elif beyond:
        text.warnings([beyond])


def _start_automatic() -> None:
    session.edit("the change of solver", options=replace(session.project().options, method="auto"))
    start()


def on_its_way(project: Project) -> bool:
    """Whether a solve is running for these very inputs."""
    return (job := running()) is not None and _answers(job, project)


def _answers(job: Job, project: Project) -> bool:
    asked: Project = job.about
    same_options = asked.options == project.options
    return same_options and project.is_answered_by(asked.problem, asked.options.norm, asked.goal)


def so_far(job: Job) -> Result:
    return job.progress or Result("unknown", job.about.options.norm)


def _progress(job: Job) -> None:
    project: Project = job.about
    result, limit = so_far(job), project.options.time_limit
    clock = f":gray[{result.seconds:.0f} of {limit:g} s used]".replace(" ", "\N{NO-BREAK SPACE}")
    st.progress(min(result.seconds / limit, 1.0), f"{text.prose(_best_words(result, project))} {clock}")


def best_and_bound(result: Result, project: Project) -> tuple[str | None, str | None]:
    """Of a running solve: a price or a margin, each None until there is one."""
    if project.goal.asks_price:
        currency = project.problem.currency
        floor = money(result.cost_bound, currency, "down") if result.cost_bound else None
        return None if result.cost is None else money(result.cost, currency), floor
    best = None if result.radius is None else show_radius(result.radius, result.norm, project.unit)
    if result.bound is None or result.bound == math.inf:
        return best, None
    return best, show_radius(result.bound, result.norm, project.unit, "up")


def _best_words(result: Result, project: Project) -> str:
    best, bound = best_and_bound(result, project)
    if best is None:
        return " ".join(result.notes) or "Looking for a first layout."
    limit = "least" if project.goal.asks_price else "most"
    return f"Best so far {best}, of at {limit} {bound}." if bound else f"Best so far {best}."


def stale_notice(project: Project, of_result: bool = True) -> None:
    """Say so if the result, or any other layout, does not answer the inputs. Always takes one place on the page."""
    place = st.empty()
    if project.draft is not None:
        place.warning(
            "**Your last edits are not in this result:** they have errors. Mend them on the Tasks page.",
            icon=":material/edit_note:",
        )
    elif of_result and project.is_stale:
        goal = project.solved.goal if project.solved else project.goal
        earlier = (
            "another question" if goal.is_asked and type(goal) is not type(project.goal) else "earlier inputs"
        )
        remedy = "A new one is on its way." if on_its_way(project) else "Press **Solve** to replace it."
        place.warning(f"**Out of date:** this result is for {earlier}. {remedy}", icon=":material/history:")


def edit_header(project: Project, title: str, remark: str = "") -> None:
    """For pages that edit the inputs: what the layout now absorbs, without a trip to the Design page."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(title, anchor=False, width="content")
        st.caption(remark, width="stretch")
        st.markdown(_standing(project), width="content")


def _standing(project: Project) -> str:
    if project.draft is not None:
        return ":orange-badge[:material/edit_note: The task list has errors]"
    if on_its_way(project) or (design := project.design) is None:
        return ":gray-badge[Solving]" if on_its_way(project) else ":gray-badge[Not solved yet]"
    if project.is_stale:
        return ":orange-badge[:material/history: The layout is out of date: press Solve]"
    result = design.result
    if result.radius is None:
        return f":red-badge[{design.title}: see the Design page]"
    priced = design.goal.asks_price and f"{money(design.price or Fraction(0), project.problem.currency)}."
    sentence = text.md(priced or radius_sentence(result.radius, result.norm, project.unit))
    return f":{'green' if design.proven else 'gray'}-badge[{sentence} {design.title}.]"
