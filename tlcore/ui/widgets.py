"""Widgets that several pages share."""

from collections.abc import Callable, Iterable
from itertools import count
from pathlib import Path
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from tlcore.charts.style import CONFIG
from tlcore.model.problem import Problem
from tlcore.model.quantities import MAX_TIME
from tlcore.ui import session, text
from tlcore.ui.job import Job

CYCLE_HELP = "Every part moves on to the next machine this often."
SPINDLES_HELP = "The most tasks that one head runs at once."
UNIT_NAMES = {"s": "seconds", "min": "minutes", "h": "hours", "ms": "milliseconds", "": "not stated"}

_STEADY = Path(__file__).with_name("steady.js").read_text("utf-8")


def bound(name: str, value: Any, apply: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments for a widget that always shows `value`, and hands the user's change to `apply`."""
    key = current_key(name)
    # Only when it differs: sending a value to the browser wipes what is being typed there.
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": session.act(_report, key, apply)}


def _report(key: str, apply: Callable[[Any], object]) -> None:
    apply(st.session_state[key])


def stored(
    name: str, value: Any, apply: Callable[[Any], object], choices: Iterable[Any] | None = None
) -> dict[str, Any]:
    """As `bound`, for a value that undo or a load can change.

    Until the browser has taken a new value it reports the old one, which would pass for the user's edit.
    So a change from outside makes a new widget, and reports about the old one go unheard.
    The value is the widget's default too: a widget that loads after a second page run knows nothing else.
    A selectbox gives its `choices`.
    """
    if st.session_state.get(current_key(name), value) != value:
        renew(name)
    arguments = bound(name, value, while_current(name, apply))
    if choices is None:
        arguments["value"] = value
    else:
        arguments["index"] = next((index for index, choice in enumerate(choices) if choice == value), None)
    return arguments


def current_key(name: str) -> str:
    version = st.session_state.get(f"{name} version")
    return session.own(f"{name}~{version}" if version else name)


def renew(name: str) -> None:
    """From the next run on, the widget keyed by `current_key(name)` is a new one."""
    st.session_state[f"{name} version"] = st.session_state.get(f"{name} version", 0) + 1


def while_current(name: str, callback: Callable[..., object]) -> Callable[..., object]:
    """Streamlit calls a replaced widget's callback once more if the browser still reports its value."""
    key = current_key(name)
    return lambda *args: callback(*args) if key == current_key(name) else None


def setting(field: str, label: str) -> dict[str, Any]:
    """Arguments for a widget that edits one field of the problem."""
    value = getattr(session.project().problem, field)
    shown = value if value is None or isinstance(value, int) else float(value)
    return stored(field, shown, lambda new: session.edit_problem(f"the change of {label}", **{field: new}))


def time_setting(field: str, label: str, help: str) -> None:
    st.number_input(
        text.with_unit(label, session.project().unit),
        min_value=0.0,
        max_value=float(MAX_TIME),
        step=1.0,
        format="%g",
        help=help,
        **setting(field, label.lower()),
    )


def task_picker(widget: Callable[..., Any], prompt: str, problem: Problem, **options: Any) -> Any:
    """A selectbox or multiselect of task ids, shown with their names."""
    labels = {task.id: task.label for task in problem.tasks}
    return widget(
        prompt,
        list(labels),
        format_func=lambda task: labels.get(task, task),
        placeholder=prompt,
        label_visibility="collapsed",
        **options,
    )


def chart(
    figure: go.Figure, name: str, on_click: Callable[[Any], object] | None = None, *, toolbar: bool = True
) -> None:
    """`on_click` gets the first item of the clicked point's `customdata`: a task's id, in a layout chart."""
    key, config = current_key(name), CONFIG if toolbar else CONFIG | {"displayModeBar": False}
    if on_click is None:
        st.plotly_chart(figure, key=key, config=config)
        return

    def on_select() -> None:
        for point in st.session_state[key].selection.points[-1:]:
            data = point.get("customdata") or [None]
            if (first := data["0"] if isinstance(data, dict) else data[0]) is not None:
                on_click(first)

    st.plotly_chart(
        figure,
        key=key,
        config=config,
        on_select=session.act(while_current(name, on_select)),
        selection_mode="points",
    )


def running_chart(figure: go.Figure) -> None:
    """For a figure that is drawn again and again as a search goes on. A page has at most one."""
    with st.container(key="running_chart", gap=None):
        chart(figure, "so_far", toolbar=False)
        st.html(f"<script>{_STEADY}</script>", unsafe_allow_javascript=True)


def watch(job: Job, draw: Callable[[Job], object], key: str) -> None:
    """Call only while the job runs: redraws its progress above a Stop button, and the page when it ends."""
    calls = count()

    @st.fragment(run_every=0.4)
    def poll() -> None:
        # The first call is part of a page run, and cutting that short would drop the page's widgets.
        if next(calls) and (session.tab().pending or not job.running):
            st.rerun()
        draw(job)
        st.button(
            "Stop", f"stop_{key}", on_click=session.act(job.stop.set), icon=":material/stop:", width="stretch"
        )

    poll()
