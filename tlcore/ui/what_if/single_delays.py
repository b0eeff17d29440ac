"""A task's own delay: set for the clicked task, or for many in a table."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial

import pandas as pd
import streamlit as st

from tlcore.model.evaluation import Evaluation
from tlcore.model.problem import Problem
from tlcore.model.quantities import MAX_TIME, exact
from tlcore.model.strain import tasks_as_run
from tlcore.model.tasks import Task
from tlcore.ui import session, text, widgets
from tlcore.ui.what_if.trial import Trial

_OWN = "Own delay"


def fields(trial: Trial, problem: Problem, unit: str) -> None:
    task = trial.selected
    st.selectbox(
        "Or delay one task",
        problem.by_id,
        index=None,
        format_func=lambda id: problem.by_id[id].label,
        placeholder="Click its bar, or choose it here",
        **widgets.bound("delayed_task", task, partial(setattr, trial, "selected")),
    )
    own = trial.singles.get(task or "")
    st.number_input(
        text.with_unit("Its own delay", unit),
        min_value=0.0,
        max_value=float(MAX_TIME),
        value=None,
        step=1.0,
        format="%g",
        placeholder="none",
        disabled=task is None,
        width=170,
        **widgets.bound(
            f"own_delay~{task}",
            None if own is None else float(own),
            lambda own: _set(trial, {task or "": own}),
        ),
    )


def _set(trial: Trial, changes: Mapping[str, float | None]) -> None:
    typed = {task: exact(delay, "The delay") for task, delay in changes.items() if delay is not None}
    trial.singles = {task: delay for task, delay in trial.singles.items() if task not in changes} | typed


def table(trial: Trial, evaluation: Evaluation, unit: str) -> None:
    expander = st.expander("Set delays in a table", key="delay_table_open", on_change="rerun")
    with expander:
        if expander.open:
            _editor(trial, [*tasks_as_run(evaluation).values()], unit)


def _editor(trial: Trial, tasks: Sequence[Task], unit: str) -> None:
    # The editor reports all its edits against a fixed base, so it starts anew after a change from outside.
    state = st.session_state
    version, base, shown = state.get(session.own("delay_table"), (0, {}, None))
    if shown != (trial.tasks, trial.singles) or session.own(f"delay_table_{version}") not in state:
        version, base = version + 1, trial.singles
    key = session.own(f"delay_table_{version}")
    state[session.own("delay_table")] = (version, base, (trial.tasks, trial.singles))

    def apply() -> None:
        trial.singles = base
        _set(
            trial,
            {tasks[int(row)].id: cells.get(_OWN) for row, cells in state[key]["edited_rows"].items()},
        )
        state[session.own("delay_table")] = (version, base, (trial.tasks, trial.singles))

    own = st.column_config.NumberColumn(text.with_unit(_OWN, unit), min_value=0, max_value=MAX_TIME)
    st.caption("An own delay replaces the slider's for that task. Empty the cell to follow the slider again.")
    st.data_editor(
        _frame(tasks, base),
        key=key,
        on_change=session.act(apply),
        hide_index=True,
        placeholder="",
        disabled=["Task", "Time", "Uncertain"],
        column_config={_OWN: own, "Time": text.with_unit("Time", unit)},
    )


def _frame(tasks: Sequence[Task], singles: Mapping[str, Fraction]) -> pd.DataFrame:
    rows = [(t.label, float(t.time), t.uncertain, float(singles.get(t.id, "nan"))) for t in tasks]
    return pd.DataFrame(rows, columns=["Task", "Time", "Uncertain", _OWN])
