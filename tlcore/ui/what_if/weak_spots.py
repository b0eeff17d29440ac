"""Weak spots: the tasks with the least room, and which are worth making certain."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from tlcore.analysis.known.project import Project
from tlcore.analysis.what_if.weak_spots import WeakSpot, weak_spots
from tlcore.charts.tolerances import tolerance_figure
from tlcore.model.evaluation import Evaluation
from tlcore.model.problem import Problem
from tlcore.model.quantities import show_radius, show_time
from tlcore.model.summary import counted, figure_name, machine_names, usable_norm
from tlcore.ui import text, widgets
from tlcore.ui.common import fields, hindrances

_MOST_BARS = 8


def draw(project: Project, evaluation: Evaluation) -> None:
    norm, unit = usable_norm(project.options.norm, evaluation.problem), project.unit
    spots = weak_spots(evaluation, norm)
    uncertain = [spot for spot in spots if spot.task.uncertain]
    if not uncertain:
        if spots:
            hindrances.no_uncertain_task()
        return
    st.markdown(
        f"{_weakest_words(uncertain, norm, unit)}  \n{_gain_words(uncertain, evaluation, norm, unit)}"
    )
    shown = spots if st.toggle("Include certain tasks", **fields.kept("weak_all")) else uncertain
    widgets.chart(tolerance_figure(shown[:_MOST_BARS], unit), "tolerances")
    if len(shown) > _MOST_BARS:
        st.caption(f"The chart has the {_MOST_BARS} weakest tasks, and the table all {len(shown):,}.")
    st.dataframe(_frame(shown, evaluation.problem, norm, unit), hide_index=True)


def _weakest_words(spots: Sequence[WeakSpot], norm: str, unit: str) -> str:
    least = spots[0].tolerance
    room = f"may run **{show_time(least, unit, 'down')}** late" if least else "**may not run late at all**"
    name = f"**{text.md(spots[0].task.label)}**"
    if norm == "spread" and (spread := spots[0].task.spread):
        return f"{name} has the least room for its spread of {show_time(spread, unit)}: on its own it {room}."
    ties = sum(spot.tolerance == least for spot in spots[1:])
    others = f" The same goes for {counted(ties, 'more task')}." if ties else ""
    return f"{name} has the least room: on its own it {room}.{others}"


def _gain_words(spots: Sequence[WeakSpot], evaluation: Evaluation, norm: str, unit: str) -> str:
    best, symbol = max(spots, key=lambda spot: spot.gain), figure_name(norm)
    if best.gain:
        radius = evaluation.radius(norm) or 0
        before, after = (show_radius(value, norm, unit) for value in (radius, radius + best.gain))
        rise = f"{symbol} would rise from {before} to **{after}**"
        return f"Making **{text.md(best.task.label)}** certain would help most: {rise}."
    binding = evaluation.binding(norm)
    reason = f": {machine_names(binding).lower()} give way together" if len(binding) > 1 else ""
    return f"Making any one task certain would not raise {symbol}{reason}."


def _frame(spots: Sequence[WeakSpot], problem: Problem, norm: str, unit: str) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Rank": rank,
            "Task": spot.task.label,
            "Machine": spot.place.machine,
            "Head": spot.place.block,
            **({"Side": problem.side_of(spot.task) or ""} if problem.sides else {}),
            **({"Variants": ", ".join(sorted(problem.variants_of(spot.task)))} if problem.variants else {}),
            text.with_unit("Tolerance", unit): float(show_time(spot.tolerance, "", "down")),
            "Gain if made certain": _gain(spot, norm, unit),
        }
        for rank, spot in enumerate(spots, 1)
    )


def _gain(spot: WeakSpot, norm: str, unit: str) -> str:
    if not spot.task.uncertain:
        return "is certain"
    return f"+{show_radius(spot.gain, norm, unit)}" if spot.gain else "none"
