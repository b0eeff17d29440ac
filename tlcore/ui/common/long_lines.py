"""A long line is drawn a few machines at a time, those that matter first."""

from collections.abc import Collection, Iterable, Sequence

import streamlit as st

from tlcore.analysis.what_if.weak_spots import tightest_machines
from tlcore.charts.layout import layout_figure
from tlcore.model.evaluation import Evaluation
from tlcore.ui import session, widgets

_LONG = 8  # machines
_TIGHTEST = 6
_AT_ONCE = 30


def chart(key: str, evaluation: Evaluation, norm: str, unit: str) -> None:
    machines = choose_machines(f"{key}_machines", [evaluation], norm)
    widgets.chart(layout_figure(evaluation, norm, unit, machines=machines), key)


def choose_machines(
    key: str, evaluations: Sequence[Evaluation], norm: str, tasks: Iterable[str] = ()
) -> Collection[int] | None:
    """The machines to draw; None, with no question, for a short line. Those of `tasks` join the tightest."""
    numbers = range(1, max(len(each.machines) for each in evaluations) + 1)
    if len(numbers) <= _LONG:
        return None
    tightest = {evaluations[0].layout.places[task].machine for task in tasks}
    for each in evaluations:
        tightest.update(tightest_machines(each, norm)[: _TIGHTEST // len(evaluations)])
    views: dict[str, Collection[int]] = {"The tightest machines": tightest}
    for start in range(0, len(numbers), _AT_ONCE):
        part = numbers[start : start + _AT_ONCE]
        views[f"Machines {part[0]} to {part[-1]}" if len(part) > 1 else f"Machine {part[0]}"] = part
    return views[st.selectbox(f"Of {len(numbers):,} machines, draw", views, key=session.own(key), width=200)]
