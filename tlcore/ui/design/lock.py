"""Locking a task to a machine from the chart."""

import streamlit as st

from tlcore.analysis.known.locks import locked, machine_words, when_unlocked
from tlcore.model.evaluation import Evaluation
from tlcore.model.layout import Layout
from tlcore.model.quantities import show_time
from tlcore.model.strain import tasks_as_run
from tlcore.ui import session, solving, text, widgets

CHART = "layout"


def pick(task: str) -> None:
    st.session_state[session.own("picked")] = task, widgets.current_key(CHART)


def _close(picked: tuple[str, str]) -> None:
    """Closing one dialog may be reported after the click that opens the next."""
    if st.session_state.get(session.own("picked")) == picked:
        del st.session_state[session.own("picked")]


def offer(evaluation: Evaluation) -> None:
    """A dialog, because a long chart leaves no other place in sight."""
    task, _ = picked = st.session_state.get(session.own("picked"), ("", ""))
    if task in evaluation.layout.places:
        st.dialog("Lock a task to a machine", on_dismiss=session.act(_close, picked))(_dialog)(
            task, evaluation
        )


def _dialog(task_id: str, evaluation: Evaluation) -> None:
    if session.tab().pending:
        st.rerun()
    project, here = session.project(), evaluation.layout.places[task_id].machine
    if evaluation.problem.tasks != project.problem.tasks:  # its id may now be that of another task
        st.markdown(
            "This drawing is for an earlier task list. Press **Solve** first, or lock the task on **Rules**."
        )
        return
    task = project.problem.by_id[task_id]
    allowed = when_unlocked(task, project.locks)
    time = show_time(tasks_as_run(evaluation)[task_id].time, project.unit)
    st.markdown(f"**{text.md(task.label)}** takes {time}, on machine {here}.")
    key, choices = (
        f"lock_machine~{widgets.current_key(CHART)}",
        allowed or range(1, project.problem.machines + 1),
    )
    st.selectbox(
        "Keep it on",
        choices,
        choices.index(here) if here in choices else 0,
        lambda number: f"Machine {number}",
        key,
    )
    lock, unlock = (session.act(_apply, task_id, choice, evaluation.layout) for choice in (key, None))
    with st.container(horizontal=True):
        st.button("Lock and solve", "lock", on_click=lock, type="primary", icon=":material/lock:")
        if task.machines != allowed:
            st.button("Unlock and solve", "unlock", on_click=unlock, icon=":material/lock_open:")
    st.caption(f"Unlocked, it may go to {machine_words(allowed)}. The Rules page lists all locks.")


def _apply(task: str, machine_key: str | None, layout: Layout) -> None:
    project, machine = session.project(), st.session_state[machine_key] if machine_key else None
    problem, locks = locked(project.problem, project.locks, task, machine)
    session.edit(f"{'locking' if machine else 'unlocking'} task {task}", problem=problem, locks=locks)
    solving.start(layout)
    st.session_state.pop(session.own("picked"), None)
