"""The layout chart, with ways into a long line, and locking a task from its bar."""

from collections.abc import Callable, Collection
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from tlcore.analysis.what_if.weak_spots import tightest_machines
from tlcore.charts.layout import layout_figure
from tlcore.charts.overview import overview_figure
from tlcore.model.evaluation import Evaluation
from tlcore.model.layout import Place
from tlcore.model.problem import Problem
from tlcore.ui import session, widgets
from tlcore.ui.design import lock

Focus = tuple[Collection[int], tuple[str, ...]]  # the machines to draw, and the task to pick out

_WIDTH = 880  # pixels, in a window of the usual size
_IN_SIGHT = 4  # machines; with more, the one that gives way first is likely to be off the screen
_AT_A_GLANCE = 24  # machines that fit on a screen or two when only their heads are drawn
_LONG = 10  # machines; a longer line takes several screens
_AT_ONCE = 60  # machines; more make a browser sluggish
_HINT = (
    "Point at a task for its details, or click it to lock it to a machine. Drag across the chart to zoom in."
)


def draw(evaluation: Evaluation, norm: str, unit: str, changed: Collection[Place]) -> None:
    with st.container():
        variant = _choose_variant(evaluation.problem)
        figure = partial(
            layout_figure, evaluation, norm, unit, changed=changed, width=_WIDTH, variant=variant
        )
        long = len(evaluation.machines) > _IN_SIGHT
        machines, selected = _focus(evaluation, norm, unit, figure) if long else (None, ())
    # A task that was looked for is shown, whatever its variant.
    lock.chart(figure(machines=machines, selected=selected, variant=None if selected else variant))
    st.caption(_HINT)
    lock.offer(evaluation)


def tightest(evaluation: Evaluation, norm: str) -> list[int]:
    """The machines with least room for delay, as many as are quick to draw and to read."""
    return tightest_machines(evaluation, norm)[:_LONG]


def _choose_variant(problem: Problem) -> str | None:
    if len(problem.variants) < 2:
        return None
    choices = {"Worst of all variants": None} | {f"Variant {name}": name for name in problem.variants}
    with st.container(horizontal=True, horizontal_alignment="right"):
        return choices[
            st.selectbox(
                "Variant to show",
                choices,
                key=session.own("variant"),
                width=200,
                label_visibility="collapsed",
            )
        ]


def _focus(evaluation: Evaluation, norm: str, unit: str, figure: Callable[..., go.Figure]) -> Focus:
    """The whole line in brief, and the choice of what to see in detail."""
    if len(evaluation.machines) <= _AT_A_GLANCE:
        widgets.chart(figure(heads_only=True), "heads", toolbar=False)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("#### Task by task", anchors=False, width="stretch")
            return _choose(evaluation, norm)
    left, right = st.columns([1, 2])
    with left.container(gap="xsmall"):
        machines, selected = _choose(evaluation, norm)
    with right:
        overview = overview_figure(evaluation, norm, unit, machines)
        widgets.chart(overview, "overview", on_click=_go_to, toolbar=False)
    return machines, selected


def _choose(evaluation: Evaluation, norm: str) -> Focus:
    views = _views(evaluation, norm)
    view = st.selectbox(
        "Machines to show",
        list(views),
        key=session.own("view"),
        on_change=session.act(_forget_task),
        label_visibility="collapsed",
    )
    task = widgets.task_picker(
        st.selectbox, "Find a task", evaluation.problem, index=None, key=session.own("found")
    )
    return (views[view], ()) if task is None else ([evaluation.layout.places[task].machine], (task,))


def _views(evaluation: Evaluation, norm: str) -> dict[str, Collection[int]]:
    numbers = range(1, len(evaluation.machines) + 1)
    views: dict[str, Collection[int]] = {}
    if len(numbers) <= _AT_ONCE:
        views[f"All {len(numbers)} machines"] = numbers
    if len(numbers) > _LONG:
        views[f"The {_LONG} machines with least room"] = tightest(evaluation, norm)
    if binding := evaluation.binding(norm):
        views["Only those that give way first"] = binding[:_AT_ONCE]
    if (first := st.session_state.get(session.own("first_machine"), 0)) in numbers:
        views[_from(first)] = numbers[first - 1 : first - 1 + _LONG]
    if len(numbers) > _AT_ONCE:
        stretches = (numbers[start : start + _AT_ONCE] for start in range(0, len(numbers), _AT_ONCE))
        views |= {f"Machines {part[0]} to {part[-1]}": part for part in stretches}
    return views


def _from(machine: int) -> str:
    return f"From machine {machine} on"


def _go_to(machine: int) -> None:
    for name, value in {"first_machine": machine, "view": _from(machine), "found": None}.items():
        st.session_state[session.own(name)] = value


def _forget_task() -> None:
    st.session_state[session.own("found")] = None
