"""A long line is drawn head by head, and a very long one a few machines at a time, those that matter first."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from tlcore.analysis.what_if.weak_spots import tightest_machines
from tlcore.charts.scene import ROOM, Scene
from tlcore.model.evaluation import Evaluation
from tlcore.ui import session, widgets

_TIGHTEST = 6
_AT_ONCE = 30  # machines


def framing(
    key: str, evaluations: Sequence[Evaluation], norm: str, tasks: Iterable[str] = ()
) -> dict[str, Any]:
    """Arguments for `layout_figure`. The machines of `tasks` are among those drawn."""
    machines = choose_machines(f"{key}_machines", evaluations, norm, tasks)
    tall = any(Scene(each, norm, "", only=machines).height > ROOM for each in evaluations)
    return {"machines": machines, "heads_only": tall, "opened": _opened(key)}


def chart(
    key: str, figure: go.Figure, on_task: Callable[[str], object] | None = None, place: str = ""
) -> None:
    """A click on a head opens its machine task by task, in every chart of that `key`."""

    def click(target: str | int) -> None:
        widgets.renew(name)  # or a second click there would count as "select nothing"
        if isinstance(target, int):
            open_machine(key, None if target in _opened(key) else target)
        elif on_task:
            on_task(target)

    name = f"{key}_chart{place}"
    widgets.chart(figure, name, click, toolbar=False)


def open_machine(key: str, machine: int | None) -> None:
    """For actions."""
    st.session_state[session.own(f"{key}_opened")] = (machine,) if machine else ()


def _opened(key: str) -> tuple[int, ...]:
    return st.session_state.get(session.own(f"{key}_opened"), ())


def choose_machines(
    key: str, evaluations: Sequence[Evaluation], norm: str, tasks: Iterable[str] = ()
) -> Collection[int] | None:
    """The machines to draw; None, with no question, for a short line. Those of `tasks` join the tightest."""
    numbers = range(1, max(len(each.machines) for each in evaluations) + 1)
    if len(numbers) <= _AT_ONCE:
        return None
    tightest = {evaluations[0].layout.places[task].machine for task in tasks}
    for each in evaluations:
        tightest.update(tightest_machines(each, norm)[: _TIGHTEST // len(evaluations)])
    views: dict[str, Collection[int]] = {"The tightest machines": tightest}
    for start in range(0, len(numbers), _AT_ONCE):
        part = numbers[start : start + _AT_ONCE]
        views[f"Machines {part[0]} to {part[-1]}" if len(part) > 1 else f"Machine {part[0]}"] = part
    return views[st.selectbox(f"Of {len(numbers):,} machines, draw", views, key=session.own(key), width=200)]
