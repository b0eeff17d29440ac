"""The machines that a task may go to."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

import streamlit as st

from tlcore.model.problem import Problem
from tlcore.model.summary import listed
from tlcore.ui import session, widgets
from tlcore.ui.rules import search
from tlcore.ui.rules.rows import rule_row, task_names


def allow(ids: Collection[str], machines: Sequence[int] | None) -> None:
    """None lifts the restriction."""
    numbers = tuple(machines) if machines else None
    tasks = [replace(t, machines=numbers) if t.id in ids else t for t in session.project().problem.tasks]
    session.edit_problem(f"the change of machines allowed for {listed(list(ids))}", tasks=tasks)


def draw(problem: Problem) -> None:
    groups = defaultdict(list)
    for task in problem.tasks:
        if task.machines:
            groups[task.machines].append(task.id)
    query = search.ask("allowed_search", len(groups))
    for machines, ids in sorted(groups.items()):
        words = f"may only go to machine {' or '.join(map(str, machines))}"
        if machines[0] > problem.machines:
            words += f", but the line has only {problem.machines}"
        if not search.matches(query, problem, ids, words):
            continue
        rule_row(
            f"allowed {machines}",
            task_names(problem, ids),
            words,
            edit=(_fill, ids, machines),
            remove=(allow, ids, None),
        )
    _form(problem)


def _form(problem: Problem) -> None:
    left, middle, right = st.columns([5, 4, 2], vertical_alignment="bottom")
    ids = widgets.task_picker(left.multiselect, "Choose tasks", problem, key="allowed_tasks", wrap=True)
    machines = middle.multiselect(
        "Machines allowed",
        range(1, problem.machines + 1),
        format_func=lambda number: f"Machine {number}",
        placeholder="may only go to…",
        label_visibility="collapsed",
        key="allowed_machines",
    )
    right.button(
        "Set", "set_allowed", on_click=session.act(_set), disabled=not (ids and machines), width="stretch"
    )


def _fill(ids: Sequence[str], machines: Sequence[int]) -> None:
    st.session_state.update(allowed_tasks=list(ids), allowed_machines=list(machines))


def _set() -> None:
    allow(st.session_state.allowed_tasks, st.session_state.allowed_machines)
    _fill([], [])
