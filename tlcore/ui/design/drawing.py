"""The layout chart, with ways into a long line, and locking a task from its bar."""

from collections.abc import Collection

import streamlit as st

from tlcore.charts.layout import layout_figure
from tlcore.evaluation import Evaluation
from tlcore.ui import widgets
from tlcore.ui.design import lock

_LONG = 10  # machines; a longer line no longer fits on a screen
_AT_ONCE = 60  # machines; more make a browser sluggish


def draw(evaluation: Evaluation, norm: str, unit: str) -> None:
    machines, selected = _focus(evaluation, norm) if len(evaluation.machines) > _LONG else (None, ())
    figure = layout_figure(evaluation, norm, unit, machines=machines, selected=selected, width=920)
    widgets.chart(figure, "layout", on_click=lock.pick)
    st.caption("Point at a task for its details. Click it to lock it to a machine and solve around it.")
    lock.offer(evaluation)


def _focus(evaluation: Evaluation, norm: str) -> tuple[Collection[int], tuple[str, ...]]:
    """The machines to draw, and the task to pick out."""
    views = _views(evaluation, norm)
    left, right = st.columns(2)
    view = left.selectbox("Machines to show", list(views), label_visibility="collapsed")
    task = widgets.task_picker(right.selectbox, "Find a task", evaluation.problem, index=None)
    if task is not None:
        return [evaluation.layout.places[task].machine], (task,)
    return views[view], ()


def _views(evaluation: Evaluation, norm: str) -> dict[str, Collection[int]]:
    by_room = sorted(evaluation.machines, key=lambda machine: machine.radius(norm) or 0)
    tightest = {f"The {_LONG} machines with least room": [machine.number for machine in by_room[:_LONG]]}
    numbers = range(1, len(evaluation.machines) + 1)
    if len(numbers) <= _AT_ONCE:
        return {f"All {len(numbers)} machines": numbers, **tightest}
    stretches = [numbers[first : first + _AT_ONCE] for first in range(0, len(numbers), _AT_ONCE)]
    return {**tightest, **{f"Machines {part[0]} to {part[-1]}": part for part in stretches}}
