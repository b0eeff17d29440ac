"""Work backwards: from the delay to absorb, to the fewest machines, the shortest cycle or the lowest cost."""

from dataclasses import dataclass, replace
from fractions import Fraction

import streamlit as st

from tlcore.analysis.asking.answering import advise, answer, answer_backwards
from tlcore.analysis.asking.diagnosis import Advice
from tlcore.analysis.asking.reverse import least_known
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.asking.sweeps import describe_settings
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.designs import measured
from tlcore.analysis.known.goals import LowestCost
from tlcore.analysis.known.known import Known
from tlcore.analysis.known.part import same_but_names
from tlcore.analysis.known.project import Project
from tlcore.model import summary
from tlcore.model.problem import Problem
from tlcore.model.quantities import show_time
from tlcore.ui import session, solving, text, widgets
from tlcore.ui.job import Job
from tlcore.ui.trade_offs import forms, offer
from tlcore.ui.what_if import shared

_JOB = "reverse"
_BEYOND = Fraction(11, 10)  # the first question is about a little more than the line absorbs now
_TITLES = {
    "machines": "The fewest machines",
    "cycle_time": "The shortest cycle time",
    "cost": "The lowest cost",
}
_GOALS = {
    "linf": "each task late by",
    "l1": "delays that add up to",
    "relative": "each task longer by",
    "spread": "share of every spread",
}


@dataclass(frozen=True)
class _Asked:
    problem: Problem
    norm: str
    goal: str
    delay: Fraction

    def same_as(self, other: "_Asked") -> bool:
        """The answer does not depend on the present value of the setting that is sought."""
        sought = {} if self.goal == "cost" else {self.goal: getattr(other.problem, self.goal)}
        same_inputs = same_but_names(self.problem.replace(**sought), other.problem)
        return same_inputs and replace(self, problem=other.problem) == other


def draw(project: Project) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        asked = _ask(project)
        st.button("Find", "run_reverse", on_click=session.act(_want), type="primary")
    if asked.goal == "cost" and not project.problem.has_prices:
        st.session_state.reverse_wanted = False
        forms.no_prices()
        return
    # Started here, where the fields hold what the same click has committed.
    if st.session_state.get("reverse_wanted"):
        seconds = project.options.time_limit
        solving.explore(_JOB, lambda solver: _search(asked, seconds, solver, project.unit), asked)
        st.session_state.reverse_wanted = False
    job = session.workspace().jobs.get(_JOB)
    if job and job.running:
        widgets.watch(job, _progress, _JOB)
    elif job is None or job.about.goal != asked.goal:
        st.info("Say how much delay the line must absorb, then press **Find**.", icon=":material/insights:")
    elif job.errors:
        text.errors(job.errors)
    else:
        _finished(session.project(), job, current=job.about.same_as(asked))


def _want() -> None:
    st.session_state.reverse_wanted = True


def _ask(project: Project) -> _Asked:
    norm = project.options.norm
    goal = st.selectbox(
        "Look for", _TITLES, format_func=_TITLES.__getitem__, width=200, **shared.kept("reverse_goal")
    )
    delay = shared.DelayField("reverse_delay", project, norm, _BEYOND).ask(f"To absorb: {_GOALS[norm]}", 232)
    return _Asked(project.problem, norm, goal, delay)


def _search(asked: _Asked, seconds: float, solver: Solver, unit: str) -> list[Advice]:
    problem, norm, delay = asked.problem, asked.norm, asked.delay
    if asked.goal != "cost":
        answer_backwards(solver, problem, asked.goal, norm, delay, seconds)
        return []
    design = answer(solver, problem, norm, seconds, LowestCost(delay))
    return advise(solver, design, seconds / 2, unit) if design.result.status == "infeasible" else []


def _progress(job: Job) -> None:
    limit = session.project().options.time_limit
    words = f"Looking for {_TITLES[job.about.goal].lower()} · {job.seconds:.0f} of {limit:g} s"
    st.progress(min(job.seconds / limit, 1.0), words)


def _finished(project: Project, job: Job, current: bool) -> None:
    """The answer is read afresh, so it holds for the present inputs, and gains from every other view."""
    place = st.empty()
    if not current:
        words = (
            "**Out of date:** this is the best of the layouts found earlier. Press **Find** to look again."
        )
        place.warning(words, icon=":material/history:")
    text.warnings(solving.warnings_of(job))
    known, delay = solving.known_now(project), job.about.delay
    if job.about.goal == "cost":
        _cheapest(project, known, delay, job.result if current else [])
    else:
        _least_setting(project, known, job.about.goal, delay)


def _cheapest(project: Project, known: Known, delay: Fraction, advice: list[Advice]) -> None:
    design = Design.best(known, project.problem, project.options.norm, LowestCost(delay))
    proof = design.proof(project.unit)
    if design.result.cost is None:
        st.warning(text.prose(" ".join([proof, *(each.message for each in advice)])), icon=":material/block:")
        return
    cost, solved = summary.show_cost(design.result.cost), project.evaluation
    figures = cost, summary.show_cost(solved.cost) if solved else None
    _answer(
        project,
        "cost",
        delay,
        figures,
        replace(design, name=f"Cost {cost}"),
        f"**{design.title}.** {text.prose(proof)}",
    )


def _least_setting(project: Project, known: Known, setting: str, delay: Fraction) -> None:
    norm, unit = project.options.norm, project.unit
    least = least_known(known, project.problem, setting, norm, delay)
    if least.problem is None:
        st.warning(
            _nothing_words(setting, least.proven, summary.show_delay(delay, norm, unit)),
            icon=":material/block:",
        )
        return
    value, now = getattr(least.problem, setting), getattr(project.problem, setting)
    name = describe_settings(least.problem, [setting], unit)
    design = replace(Design.best(known, least.problem, norm), name=name)
    less = "fewer machines" if setting == "machines" else "a shorter cycle time"
    proof = (
        f"**Proven:** no layout does it with {less}."
        if least.proven
        else f"**Best found, not proven:** it may be possible with {less}."
    )
    _answer(
        project, setting, delay, (_figure(setting, value, unit), _figure(setting, now, unit)), design, proof
    )


def _answer(
    project: Project,
    goal: str,
    delay: Fraction,
    figures: tuple[str, str | None],
    design: Design,
    proof: str,
) -> None:
    norm, unit, (found, now) = project.options.norm, project.unit, figures
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        title = f"{_TITLES[goal]} to absorb {summary.show_delay(delay, norm, unit)}"
        st.metric(title, found, now and f"now {now}", delta_color="off", delta_arrow="off")
        offer.buttons(project, design, _JOB)
    promise = summary.radius_sentence(design.result.radius or 0, norm, unit)
    below = (
        f"With the layout below, {promise[0].lower()}{promise[1:]} {summary.size_sentence(measured(design))}"
    )
    st.markdown(f"{proof} {text.prose(below)}")
    offer.preview(design, unit, _JOB)


def _figure(setting: str, value: Fraction, unit: str) -> str:
    return summary.counted(int(value), "machine") if setting == "machines" else show_time(value, unit, "up")


def _nothing_words(setting: str, proven: bool, goal: str) -> str:
    if not proven:
        return f"**No layout found in the time** that absorbs {goal}. One may still exist: allow more time."
    if setting == "machines":
        return f"**Proven:** no number of machines absorbs {goal}. Ask for less, or lengthen the cycle time."
    return f"**Proven:** no cycle time absorbs {goal}. Add machines, or relax the rules."
