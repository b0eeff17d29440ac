"""Work backwards: from the delay to absorb, to the fewest machines, the shortest cycle or the lowest cost."""

from dataclasses import dataclass
from fractions import Fraction

import streamlit as st

from tlcore.analysis.asking.diagnosis import Advice, diagnose_delay
from tlcore.analysis.asking.prices import cheapest_line, chosen_for_cost, price_sentence, show_delay
from tlcore.analysis.asking.reverse import least, least_known
from tlcore.analysis.asking.store import Store
from tlcore.analysis.asking.sweeps import describe_settings
from tlcore.analysis.known.designs import measured
from tlcore.analysis.known.known import Known
from tlcore.analysis.known.project import Project, Scenario
from tlcore.model import summary
from tlcore.model.problem import Problem
from tlcore.model.quantities import show_time
from tlcore.ui import session, solving, text, widgets
from tlcore.ui.job import Job
from tlcore.ui.trade_offs import axes, offer
from tlcore.ui.what_if import shared

_JOB = "reverse"
_POLISH = 0.2  # of the time limit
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
        return _Asked(self.problem.replace(**sought), self.norm, self.goal, self.delay) == other


def draw(project: Project) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        asked = _ask(project)
        st.button("Find", "run_reverse", on_click=session.act(_want), type="primary")
    if asked.goal == "cost" and not project.problem.has_prices:
        st.session_state.reverse_wanted = False
        axes.no_prices()
        return
    # Started here, where the fields hold what the same click has committed.
    if st.session_state.get("reverse_wanted"):
        seconds = project.options.time_limit
        solving.explore(_JOB, lambda store: _search(asked, seconds, store, project.unit), asked)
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
    delay = shared.ask_delay(f"To absorb: {_GOALS[norm]}", "reverse_delay", project, norm, _BEYOND, 232)
    if goal == "cost":
        axes.ask_prices()
    return _Asked(project.problem, norm, goal, delay)


def _search(asked: _Asked, seconds: float, store: Store, unit: str) -> list[Advice]:
    problem, norm, delay = asked.problem, asked.norm, asked.delay
    if asked.goal == "cost":
        impossible = cheapest_line(problem, norm, delay, seconds, store).status == "infeasible"
        return diagnose_delay(problem, norm, delay, seconds / 2, store, unit) if impossible else []
    # The search ends at any layout that will do, so a solve then finds the best one for that setting.
    if eased := least(problem, asked.goal, norm, delay, seconds * (1 - _POLISH), store).problem:
        store.solve(eased, norm, seconds * _POLISH)
    return []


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
    known, delay = solving.known_now(project), job.about.delay
    if job.about.goal == "cost":
        _cheapest(project, known, delay, job.result if current else [])
    else:
        _least_setting(project, known, job.about.goal, delay)


def _cheapest(project: Project, known: Known, delay: Fraction, findings: list[Advice]) -> None:
    problem, unit = project.problem, project.unit
    result = known.cheapest(problem, project.options.norm, delay)
    proof = price_sentence(result, delay, unit)
    if result.cost is None:
        st.warning(
            text.prose(" ".join([proof, *(each.message for each in findings)])), icon=":material/block:"
        )
        return
    cost = summary.show_cost(result.cost)
    design = Scenario(f"Cost {cost}", problem, chosen_for_cost(known, problem, result, delay, unit))
    solved = solving.solved_evaluation(project)
    now = summary.show_cost(solved.cost) if solved else None
    _answer(
        project,
        "cost",
        delay,
        (cost, now),
        design,
        f"**{summary.status_title(result)}.** {text.prose(proof)}",
    )


def _least_setting(project: Project, known: Known, setting: str, delay: Fraction) -> None:
    norm, unit = project.options.norm, project.unit
    answer = least_known(known, project.problem, setting, norm, delay)
    if answer.problem is None:
        st.warning(
            _nothing_words(setting, answer.proven, show_delay(delay, norm, unit)), icon=":material/block:"
        )
        return
    value, now = getattr(answer.problem, setting), getattr(project.problem, setting)
    design = Scenario(
        describe_settings({setting: value}, unit), answer.problem, known.best(answer.problem, norm)
    )
    less = "fewer machines" if setting == "machines" else "a shorter cycle time"
    proof = (
        f"**Proven:** no layout does it with {less}."
        if answer.proven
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
    design: Scenario,
    proof: str,
) -> None:
    norm, unit, (found, now) = project.options.norm, project.unit, figures
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        title = f"{_TITLES[goal]} to absorb {show_delay(delay, norm, unit)}"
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
