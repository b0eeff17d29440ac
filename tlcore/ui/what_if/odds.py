"""Odds: how often the line would overrun, if delays came as the user assumes."""

from fractions import Fraction

import pandas as pd
import streamlit as st

from tlcore.analysis.known.project import Project
from tlcore.analysis.what_if.simulation import (
    SHIFT_HOURS,
    Odds,
    cannot_overrun,
    describe_assumption,
    line_caveats,
    simulate,
)
from tlcore.charts.odds import histogram_figure
from tlcore.model.assumption import Assumption
from tlcore.model.evaluation import Evaluation
from tlcore.model.problem import Problem
from tlcore.model.quantities import Rounding, show
from tlcore.ui import session, text, widgets
from tlcore.ui.common import fields, hindrances
from tlcore.ui.what_if import delay_field, tested

_DISTRIBUTIONS = {
    "triangular": ("Triangular: mostly short", "Longest delay"),
    "uniform": ("Uniform: any length", "Longest delay"),
    "exponential": ("Exponential: a few long", "Average delay"),
    "fixed": ("Always the same", "Delay"),
}
_CYCLES = (2_000, 20_000, 200_000)


def draw(project: Project, evaluation: Evaluation) -> None:
    problem, unit = evaluation.problem, project.unit
    if not any(task.uncertain for task in problem.tasks):
        hindrances.no_uncertain_task()
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _ask(project, problem)
    assumption = _assumption(project, problem)
    with st.spinner("Simulating"):
        odds = simulate(evaluation, assumption)
    _figures(project, evaluation, odds, cannot_overrun(evaluation, assumption))
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        assumed = " ".join([describe_assumption(assumption, unit), *line_caveats(evaluation)])
        st.caption(f"**These odds rest on your assumption.** {text.md(assumed)}")
        _report_button(project, problem, there=project.odds == assumption)
    place = st.empty()
    if project.odds and project.odds != assumption:
        place.caption(f"The report has other odds. {text.md(describe_assumption(project.odds, unit))}")
    copies = evaluation.layout.machines_used > evaluation.layout.stations_used
    chart, blame = st.columns([2, 1])
    with chart:
        widgets.chart(histogram_figure(odds, problem.cycle_time, unit, copies=copies), "histogram")
    with blame:
        _blame(odds)


def _usual(project: Project, problem: Problem) -> Assumption:
    """The fields start from the assumption that is in the report, if there is one.

    Spreads give each task its own limit. Without them, delays have none and go with the task's time.
    """
    if project.odds and project.odds.norm in problem.norms:
        return project.odds
    distribution, norm = ("triangular", "spread") if problem.has_spreads else ("exponential", "relative")
    return Assumption(distribution, _size(project, norm).value, norm)


def _size(project: Project, norm: str) -> delay_field.DelayField:
    # The longest of n delays grows with log n. This start shows some overruns on a line of any size.
    share = Fraction(1, 2 + sum(task.uncertain for task in project.problem.tasks).bit_length())
    start = project.odds.size if project.odds and project.odds.norm == norm else None
    return delay_field.DelayField("odds_size", project, norm, share, start)


def _chance(assumption: Assumption) -> float:
    return max(round(assumption.chance * 100.0, 9), 0.001)


def _assumption(project: Project, problem: Problem) -> Assumption:
    """As the fields have it."""
    usual, spreads = _usual(project, problem), problem.has_spreads
    norm = fields.typed(f"odds_norm_{spreads}", usual.norm)
    return Assumption(
        fields.typed(f"odds_distribution_{spreads}", usual.distribution),
        _size(project, norm).value,
        norm,
        fields.typed("odds_chance", _chance(usual)) / 100,
        fields.typed("odds_cycles", usual.cycles),
        fields.typed("odds_seed", usual.seed),
    )


def _ask(project: Project, problem: Problem) -> None:
    usual, spreads = _usual(project, problem), problem.has_spreads
    distribution = st.selectbox(
        "Delays are",
        _DISTRIBUTIONS,
        list(_DISTRIBUTIONS).index(usual.distribution),
        lambda name: _DISTRIBUTIONS[name][0],
        **fields.kept(f"odds_distribution_{spreads}"),
    )
    size_place = st.container(width=130)
    norm = delay_field.choose_size_norm(
        problem, project.unit, default=usual.norm, **fields.kept(f"odds_norm_{spreads}")
    )
    with size_place:
        _size(project, norm).ask(_DISTRIBUTIONS[distribution][1], 130)
    st.number_input(
        "How often (%)",
        0.001,
        100.0,
        _chance(usual),
        10.0,
        "%g",
        help="The share of cycles in which an uncertain task is late at all.",
        width=130,
        **fields.kept("odds_chance"),
    )
    with st.popover("More"):
        _ask_draws(usual)


def _ask_draws(usual: Assumption) -> None:
    choices = sorted({*_CYCLES, usual.cycles})
    st.radio(
        "Cycles to simulate",
        choices,
        choices.index(usual.cycles),
        "{:,}".format,
        **fields.kept("odds_cycles"),
    )
    st.number_input(
        "Draw number",
        0,
        value=usual.seed,
        help="The same number gives the same figures.",
        **fields.kept("odds_seed"),
    )


def _report_button(project: Project, problem: Problem, there: bool) -> None:
    def store() -> None:
        session.edit("the change of the report's odds", odds=None if there else _assumption(project, problem))

    st.button(
        "Take out of the report" if there else "Put in the report",
        "odds_in_report",
        help="The report and the workbook give the odds of each layout, on this assumption.",
        on_click=session.act(store),
    )


def _percent(share: Fraction | float, rounding: Rounding) -> str:
    return f"{show(share * 100, rounding, places=2)} %"


def _figures(project: Project, evaluation: Evaluation, odds: Odds, guaranteed: bool) -> None:
    unit, (low, high) = project.unit, odds.interval
    overruns, shift, cycle, output = st.columns([3, 2.2, 2, 2])
    overruns.metric(
        "Cycles that overrun",
        _percent(odds.share, "up"),
        "None can: the line absorbs the longest delays"
        if guaranteed
        else f"95 % confidence: {_percent(low, 'down')} to {_percent(high, 'up')}",
        help=f"{odds.overruns:,} of {odds.cycles:,} simulated cycles.",
        delta_color="off",
        delta_arrow="off",
    )
    per_shift = odds.per_shift(unit)
    shift.metric(
        f"Overruns per {SHIFT_HOURS}-hour shift",
        None if per_shift is None else show(per_shift, "up", places=1),
    )
    cycle.metric("Average cycle time", f"{show(odds.mean_cycle_time, places=2)} {unit}")
    with output:
        tested.output_metric(project, evaluation, odds.mean_cycle_time, "nearest")


def _blame(odds: Odds) -> None:
    st.markdown("**Machines to blame**")
    if not odds.blame:
        st.caption("None overran in these cycles.")
        return
    rows = [(f"Machine {machine}", 100 * late / odds.overruns) for machine, late in odds.blame.items()]
    share = st.column_config.ProgressColumn(
        "Share of overruns",
        format="%.1f %%",
        min_value=0,
        max_value=100,
        help="Several machines can be late in one cycle, so these may add up to more than 100 %.",
    )
    frame = pd.DataFrame(rows, columns=["Machine", "share"])
    st.dataframe(
        frame, hide_index=True, column_config={"share": share}, height=260 if len(rows) > 7 else "auto"
    )
