"""Work backwards: from the delay to absorb, to the fewest machines or the shortest cycle time."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import streamlit as st

from tlcore.analysis.designs import unproven
from tlcore.analysis.ranges import round_step
from tlcore.analysis.reverse import Answer, fewest_machines, shortest_cycle_time
from tlcore.charts.sweep import describe_settings
from tlcore.project import Project, Scenario
from tlcore.quantities import MAX_TIME, exact, show_radius, show_time
from tlcore.robustness import NORM_SYMBOLS
from tlcore.summary import MEASURE_NAMES, counted, radius_sentence
from tlcore.ui import session, text, widgets
from tlcore.ui.job import Job
from tlcore.ui.trade_offs import question
from tlcore.ui.what_if import shared

_RUN = "Find"
_SEARCHES = {"machines": fewest_machines, "cycle_time": shortest_cycle_time}
_TITLES = {"machines": "The fewest machines", "cycle_time": "The shortest cycle time"}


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
            search = partial(
                _SEARCHES[asked.setting], project.problem, asked.question.norm, asked.delay, asked.seconds
            )
            session.workspace().start("reverse", lambda job: search(stop=job.stop), about=asked)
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
        _answer(job.about, job.result, project.unit, stale)


def _ask(project: Project) -> Asked:
    norm = project.options.norm
    relative = norm == "relative"
    setting = st.selectbox(
        "Look for", _TITLES, format_func=_TITLES.__getitem__, width=220, **shared.kept("reverse_setting")
    )
    usual = 10.0 if relative else float(round_step(project.problem.cycle_time / 10))
    label = f"{MEASURE_NAMES[norm]} to absorb, in {'%' if relative else project.unit or 'your unit'}"
    delay = st.number_input(
        label,
        0.0,
        float(MAX_TIME),
        usual,
        usual / 10,
        "%g",
        width=290,
        **shared.kept(f"reverse_delay_{relative}"),
    )
    return Asked(
        question.Question(project.problem, norm, (setting,)),
        setting,
        exact(delay, "The delay") / (100 if relative else 1),
        question.time_limit("Time limit (s)", 10.0, "reverse_seconds"),
    )


def _progress(job: Job) -> None:
    limit = job.about.seconds
    words = f"Looking for {_TITLES[job.about.setting].lower()} · {job.seconds:.0f} of {limit:g} s"
    st.progress(min(job.seconds / limit, 1.0), words)


def _answer(asked: Asked, answer: Answer, unit: str, stale: bool) -> None:
    norm = asked.question.norm
    goal = f"{show_radius(asked.delay, norm, unit)} ({NORM_SYMBOLS[norm]})"
    if answer.problem is None or answer.layout is None:
        st.warning(_nothing_words(asked.setting, answer.proven, goal), icon=":material/block:")
        return
    value = getattr(answer.problem, asked.setting)
    result = unproven(answer.problem, answer.layout, norm)
    design = Scenario(describe_settings({asked.setting: value}, unit), answer.problem, result)
    with st.container(horizontal=True, vertical_alignment="center"):
        figure = counted(value, "machine") if asked.setting == "machines" else show_time(value, unit, "up")
        st.metric(f"{_TITLES[asked.setting]} to absorb {goal}", figure)
        question.offer(design, stale, "reverse")
    less = "fewer machines" if asked.setting == "machines" else "a shorter cycle time"
    proof = (
        f"**Proven:** no layout does it with {less}."
        if answer.proven
        else f"**Best found, not proven:** it may be possible with {less}."
    )
    st.markdown(f"{proof} In the layout below: {text.md(radius_sentence(result.radius or 0, norm, unit))}")
    question.preview(design, unit, "reverse")


def _nothing_words(setting: str, proven: bool, goal: str) -> str:
    if not proven:
        return f"**No layout found in the time** that absorbs {goal}. One may still exist: allow more time."
    if setting == "machines":
        return f"**Proven:** no number of machines absorbs {goal}. Ask for less, or lengthen the cycle time."
    return f"**Proven:** no cycle time absorbs {goal}. Add machines, or relax the rules."
