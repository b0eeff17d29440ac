"""The layout chart. A click opens a machine task by task; a click on one of its tasks offers to lock that."""

from functools import partial

import streamlit as st

from tlcore.analysis.what_if.weak_spots import tightest_machines
from tlcore.charts.layout import layout_figure
from tlcore.charts.overview import overview_figure
from tlcore.charts.scene import Scene
from tlcore.model.changes import Changes
from tlcore.model.evaluation import Evaluation
from tlcore.model.problem import Problem
from tlcore.ui import session, widgets
from tlcore.ui.design import lock

_SHORT = 480  # pixels: a line that takes no more opens task by task
_WHOLE = 40  # machines; a longer line is drawn a stretch at a time
_STRETCH = 20
_HINTS = {
    False: "Click a machine's heads to open it task by task, with its save times. Click beside its tasks to close it.",
    True: "Point at a task for its details, or click it to lock it to a machine. Drag across the chart to zoom in.",
}


def draw(evaluation: Evaluation, norm: str, unit: str, changes: Changes | None, radii: str) -> None:
    """`radii` is Markdown, to stand beside the controls."""
    short = len(evaluation.machines) <= _WHOLE and Scene(evaluation, norm, unit).height <= _SHORT
    with st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="right", gap="xsmall"
    ):
        st.markdown(radii, width="stretch")
        variant = _choose_variant(evaluation.problem)
        found = None if short else _find_task(evaluation)
        by_task = short or st.toggle("Task by task", key=session.own("by_task"), persist_state="session")
    with st.container(gap=None):
        figure = layout_figure(
            *(evaluation, norm, unit),
            machines=_stretch(evaluation, norm, unit),
            selected=[found] if found else (),
            changed=changes.built if changes else (),
            stands_for=changes.stands_for if changes else None,
            heads_only=not by_task,
            opened=_state("opened"),
            variant=None if found else variant,  # a task that was looked for is shown, whatever its variant
        )
        widgets.chart(figure, lock.CHART, on_click=_click, toolbar=by_task)
        st.caption(_HINTS[by_task])
    lock.offer(evaluation)


def tightest(evaluation: Evaluation, norm: str) -> list[int]:
    """The machines with least room for delay, as many as are quick to draw and to read."""
    return tightest_machines(evaluation, norm)[: _STRETCH // 2]


def _state(name: str) -> tuple[int, ...]:
    """The machine that is "opened", or that a long line is drawn "around"; or none."""
    return st.session_state.get(session.own(name), ())


def _click(target: str | int) -> None:
    # The chart would take a second click on that bar as "select nothing". It is made anew now, behind any
    # dialog: made when the dialog closes, it would lose the clicks that come meanwhile.
    widgets.renew(lock.CHART)
    if isinstance(target, str):
        lock.pick(target)
    else:
        st.session_state[session.own("opened")] = () if target in _state("opened") else (target,)
        st.session_state[session.own("found")] = None


def _choose_variant(problem: Problem) -> str | None:
    if len(problem.variants) < 2:
        return None
    choices = {"Worst variant": None} | {f"Variant {name}": name for name in problem.variants}
    key = session.own("variant")
    return choices[st.selectbox("Variant to show", choices, key=key, width=135, label_visibility="collapsed")]


def _find_task(evaluation: Evaluation) -> str | None:
    key = session.own("found")

    def open_its_machine() -> None:
        place = evaluation.layout.places.get(st.session_state[key])
        if place:
            _go_to(place.machine)
        st.session_state[session.own("opened")] = (place.machine,) if place else ()

    picker = partial(st.selectbox, index=None, key=key, on_change=session.act(open_its_machine), width=135)
    return widgets.task_picker(picker, "Find a task", evaluation.problem)


def _stretch(evaluation: Evaluation, norm: str, unit: str) -> range | None:
    """Of a long line, chosen from an overview. At first it is where the line gives way."""
    if (length := len(evaluation.machines)) <= _WHOLE:
        return None
    (around,) = _state("around") or tightest_machines(evaluation, norm)[:1]
    first = max(1, min(around - 2, length - _STRETCH + 1))
    machines = range(first, first + _STRETCH)
    widgets.chart(
        overview_figure(evaluation, norm, unit, machines), "overview", on_click=_go_to, toolbar=False
    )
    return machines


def _go_to(machine: int) -> None:
    st.session_state[session.own("around")] = (machine,)
