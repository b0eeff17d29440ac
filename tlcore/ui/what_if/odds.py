"""Odds: how often the line would overrun, if delays came as the user assumes."""

from fractions import Fraction

import pandas as pd
import streamlit as st

from tlcore.analysis.simulation import Assumption, Odds, simulate
from tlcore.charts.odds import histogram_figure
from tlcore.model.evaluation import Evaluation
from tlcore.model.project import Project
from tlcore.model.quantities import Rounding, show
from tlcore.model.summary import radius_sentence
from tlcore.ui import text, widgets
from tlcore.ui.what_if import shared

_DISTRIBUTIONS = {
    "exponential": ("Mostly small, a few long (exponential)", "Average delay"),
    "triangular": ("Mostly small, with a limit (triangular)", "Longest delay"),
    "uniform": ("Any size up to a limit (uniform)", "Longest delay"),
    "fixed": ("Always the same size", "Delay"),
}
_CYCLES = (2_000, 20_000, 200_000)


def draw(project: Project, evaluation: Evaluation) -> None:
    problem, norm, unit = evaluation.problem, project.options.norm, project.unit
    if not any(task.uncertain for task in problem.tasks):
        shared.no_uncertain_task()
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        assumption = _assumption(project)
        with st.popover("More"):
            cycles = st.radio(
                "Cycles to simulate", _CYCLES, 1, format_func="{:,}".format, **shared.kept("odds_cycles")
            )
            seed = st.number_input(
                "Seed", 0, help="The same seed gives the same figures.", **shared.kept("odds_seed")
            )
    with st.spinner("Simulating"):
        odds = simulate(evaluation, assumption, cycles, seed)
    _figures(odds, unit)
    radius = evaluation.radius(norm)
    guarantee = (
        ""
        if radius is None
        else f"The radius needs no such guess: it is a guarantee. {radius_sentence(radius, norm, unit)}"
    )
    st.info(f"**These odds rest on your assumption,** with tasks late independently. {text.md(guarantee)}")
    chart, blame = st.columns([2, 1])
    with chart:
        widgets.chart(histogram_figure(odds, problem.cycle_time, unit), "histogram")
    with blame:
        _blame(odds)


def _assumption(project: Project) -> Assumption:
    unit = project.unit
    distribution = st.selectbox(
        "Delays are",
        _DISTRIBUTIONS,
        format_func=lambda name: _DISTRIBUTIONS[name][0],
        **shared.kept("odds_distribution"),
    )
    size_place = st.container(width=150)
    relative = shared.choose_relative("odds_relative", unit, default=True, persist_state="session")
    # The longest of n delays grows with log n. This start shows some overruns on a line of any size.
    share = Fraction(1, 2 + sum(task.uncertain for task in project.problem.tasks).bit_length())
    with size_place:
        label, norm = _DISTRIBUTIONS[distribution][1], "relative" if relative else "linf"
        size = shared.ask_delay(label, "odds_size", project, norm, share, 150)
    chance = st.number_input(
        "How often (%)",
        0.001,
        100.0,
        100.0,
        10.0,
        "%g",
        help="The share of cycles in which an uncertain task is late at all.",
        width=150,
        **shared.kept("odds_chance"),
    )
    return Assumption(distribution, size, relative, chance / 100)


def _percent(share: Fraction | float, rounding: Rounding) -> str:
    return f"{show(share * 100, rounding, places=2)} %"


def _figures(odds: Odds, unit: str) -> None:
    low, high = odds.interval
    overruns, cycle, output = st.columns([2, 1, 1])
    overruns.metric(
        "Cycles that overrun",
        _percent(odds.share, "up"),
        f"95 % confidence: {_percent(low, 'down')} to {_percent(high, 'up')}",
        delta_color="off",
        delta_arrow="off",
        delta_description=f"{odds.overruns:,} of {odds.cycles:,} cycles",
    )
    cycle.metric("Average cycle time", f"{show(odds.mean_cycle_time, places=2)} {unit}")
    with output:
        shared.output_metric("Average parts per hour", odds.mean_cycle_time, unit, "nearest")


def _blame(odds: Odds) -> None:
    st.markdown("**Machines to blame**")
    if not odds.blame:
        st.caption("None overran in these cycles.")
        return
    rows = [(f"Machine {machine}", 100 * late / odds.overruns) for machine, late in odds.blame.items()]
    share = st.column_config.ProgressColumn(
        "Late in this share of overruns",
        format="%.1f %%",
        min_value=0,
        max_value=100,
        help="Several machines can be late in one cycle, so these may add up to more than 100 %.",
    )
    frame = pd.DataFrame(rows, columns=["Machine", "share"])
    st.dataframe(
        frame, hide_index=True, column_config={"share": share}, height=260 if len(rows) > 7 else "auto"
    )
