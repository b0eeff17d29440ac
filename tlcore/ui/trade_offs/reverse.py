"""Work backwards: from the delay to absorb, to the fewest machines or the shortest cycle time."""

from dataclasses import dataclass
from fractions import Fraction

import streamlit as st

from tlcore.analysis.designs import improved
from tlcore.analysis.reverse import Answer, fewest_machines, shortest_cycle_time
from tlcore.charts.sweep import describe_settings
from tlcore.model.project import Project, Scenario
from tlcore.model.quantities import show_radius, show_time
from tlcore.model.result import Result
from tlcore.model.robustness import NORM_SYMBOLS
from tlcore.model.summary import counted, radius_sentence
from tlcore.ui import session, text, widgets
from tlcore.ui.job import Job
from tlcore.ui.trade_offs import question
from tlcore.ui.what_if import shared

_RUN = "Find"
_POLISH = 0.2  # of the time limit
_BEYOND = Fraction(11, 10)  # the first question is about a little more than the line absorbs now
_SEARCHES = {"machines": fewest_machines, "cycle_time": shortest_cycle_time}
_TITLES = {"machines": "The fewest machines", "cycle_time": "The shortest cycle time"}
_GOALS = {"linf": "each task late by", "l1": "delays that add up to", "relative": "each task longer by"}


@dataclass(frozen=True)
class Asked:
    question: question.Question
    setting: str
    delay: Fraction
    seconds: float


def draw(project: Project) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        asked = _ask(project)
        if st.button(_RUN, "run_reverse", type="primary"):
            session.workspace().start("reverse", _work, about=asked)
    job = session.workspace().jobs.get("reverse")
    if job is None:
        st.info(
            f"Say how much delay the line must absorb, then press **{_RUN}**. All other settings stay as they are.",
            icon=":material/insights:",
        )
    elif job.running:
        widgets.watch(job, _progress, "reverse")
    elif job.errors:
        text.errors(job.errors)
    else:
        stale = job.about.question.is_stale(project)
        question.stale_notice(
            stale or (asked.setting, asked.delay) != (job.about.setting, job.about.delay), _RUN
        )
        answer, result = job.result
        _answer(project, job.about, answer, result, stale)


def _work(job: Job) -> tuple[Answer, Result | None]:
    """The search ends at any layout that will do, so a solve then finds the best one for that setting."""
    asked: Asked = job.about
    norm, search = asked.question.norm, _SEARCHES[asked.setting]
    answer = search(asked.question.problem, norm, asked.delay, asked.seconds * (1 - _POLISH), stop=job.stop)
    if answer.problem is None or answer.layout is None:
        return answer, None
    return answer, improved(answer.problem, answer.layout, norm, asked.seconds * _POLISH, job.stop)


def _ask(project: Project) -> Asked:
    norm = project.options.norm
    setting = st.selectbox(
        "Look for", _TITLES, format_func=_TITLES.__getitem__, width=220, **shared.kept("reverse_setting")
    )
    delay = shared.ask_delay(f"To absorb: {_GOALS[norm]}", "reverse_delay", project, norm, _BEYOND, 250)
    return Asked(
        question.Question(project.problem, norm, (setting,)),
        setting,
        delay,
        question.time_limit("Time limit (s)", 10.0, "reverse_seconds"),
    )


def _progress(job: Job) -> None:
    limit = job.about.seconds
    words = f"Looking for {_TITLES[job.about.setting].lower()} · {job.seconds:.0f} of {limit:g} s"
    st.progress(min(job.seconds / limit, 1.0), words)


def _answer(project: Project, asked: Asked, answer: Answer, result: Result | None, stale: bool) -> None:
    norm, unit = asked.question.norm, project.unit
    goal = f"{show_radius(asked.delay, norm, unit)} ({NORM_SYMBOLS[norm]})"
    if answer.problem is None or result is None:
        st.warning(_nothing_words(asked.setting, answer.proven, goal), icon=":material/block:")
        return
    value = getattr(answer.problem, asked.setting)
    design = Scenario(describe_settings({asked.setting: value}, unit), answer.problem, result)
    with st.container(horizontal=True, vertical_alignment="center"):
        now = f"now {_figure(asked.setting, getattr(project.problem, asked.setting), unit)}"
        title, figure = f"{_TITLES[asked.setting]} to absorb {goal}", _figure(asked.setting, value, unit)
        st.metric(title, figure, now, delta_color="off", delta_arrow="off")
        question.offer(design, stale, "reverse")
    less = "fewer machines" if asked.setting == "machines" else "a shorter cycle time"
    proof = (
        f"**Proven:** no layout does it with {less}."
        if answer.proven
        else f"**Best found, not proven:** it may be possible with {less}."
    )
    promise = radius_sentence(result.radius or 0, norm, unit)
    st.markdown(f"{proof} With the layout below, {text.md(promise[0].lower() + promise[1:])}")
    question.preview(design, unit, "reverse")


def _figure(setting: str, value: Fraction, unit: str) -> str:
    return counted(int(value), "machine") if setting == "machines" else show_time(value, unit, "up")


def _nothing_words(setting: str, proven: bool, goal: str) -> str:
    if not proven:
        return f"**No layout found in the time** that absorbs {goal}. One may still exist: allow more time."
    if setting == "machines":
        return f"**Proven:** no number of machines absorbs {goal}. Ask for less, or lengthen the cycle time."
    return f"**Proven:** no cycle time absorbs {goal}. Add machines, or relax the rules."
