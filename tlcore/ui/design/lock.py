"""Locking a task to a machine from the chart."""

import plotly.graph_objects as go
import streamlit as st

from tlcore.model.evaluation import Evaluation
from tlcore.model.layout import Layout
from tlcore.model.quantities import show_time
from tlcore.ui import session, solving, text, widgets
from tlcore.ui.rules.machines import allow

_CHART = "layout"


def chart(figure: go.Figure) -> None:
    widgets.chart(figure, widgets.current_key(_CHART), on_click=widgets.while_current(_CHART, _pick))


def _pick(task: str) -> None:
    st.session_state.picked_task = task


def _close() -> None:
    st.session_state.pop("picked_task", None)
    widgets.renew(_CHART)  # the old one would take a second click on the same bar as "select nothing"


def offer(evaluation: Evaluation) -> None:
    """A dialog, because a long chart leaves no other place in sight."""
    task = st.session_state.get("picked_task", "")
    if task in evaluation.layout.places and task in session.project().problem.by_id:
        _dialog(task, evaluation)


@st.dialog("Lock a task to a machine", on_dismiss=_close)
def _dialog(task_id: str, evaluation: Evaluation) -> None:
    project, here = session.project(), evaluation.layout.places[task_id].machine
    task, count = project.problem.by_id[task_id], project.problem.machines
    st.markdown(f"**{text.md(task.label)}** takes {show_time(task.time, project.unit)}, on machine {here}.")
    machine = st.selectbox(
        "Keep it on", range(1, count + 1), min(here, count) - 1, lambda number: f"Machine {number}"
    )
    with st.container(horizontal=True):
        if st.button("Lock and solve", "lock", type="primary", icon=":material/lock:"):
            _apply(task_id, [machine], evaluation.layout)
        if task.machines and st.button("Unlock and solve", "unlock", icon=":material/lock_open:"):
            _apply(task_id, None, evaluation.layout)
    st.caption("The other tasks are arranged around it. The Rules page lists all locks.")


def _apply(task: str, machines: list[int] | None, layout: Layout) -> None:
    allow([task], machines)
    solving.start(layout)
    _close()
    st.rerun()
