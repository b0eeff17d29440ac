"""The machines that a task may go to."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st

from tlcore.analysis.known import locks
from tlcore.analysis.known.locks import machine_words
from tlcore.analysis.known.project import Project
from tlcore.model.problem import Problem
from tlcore.model.summary import listed
from tlcore.ui import session, widgets
from tlcore.ui.rules import search
from tlcore.ui.rules.rows import rule_row, task_names

_IN_HAND = "allowed_in_hand"


class _Row(NamedTuple):
    ids: tuple[str, ...]
    machines: tuple[int, ...]
    unlocked: tuple[int, ...] | None  # what a lock on these tasks hides


def draw(project: Project) -> None:
    problem, rows = project.problem, _rows(project)
    query = search.ask("allowed_search", len(rows))
    with st.container(gap="xsmall"):
        for row in rows:
            words = _words(problem, row)
            if row == st.session_state.get(session.own(_IN_HAND)):
                _form(problem, widgets.current_key("allowed_row"), row)
            elif search.matches(query, problem, row.ids, words):
                names = task_names(problem, row.ids)
                rule_row(f"allowed {row.ids[0]}", names, words, edit=(_take, row), remove=(_remove, row))
    _form(problem, session.own("allowed"), None)


def _rows(project: Project) -> list[_Row]:
    groups = defaultdict(list)
    for task in project.problem.tasks:
        if task.machines:
            unlocked = locks.when_unlocked(task, project.locks)
            groups[task.machines, None if unlocked == task.machines else unlocked].append(task.id)
    return sorted((_Row(tuple(ids), *group) for group, ids in groups.items()), key=lambda row: row.machines)


def _words(problem: Problem, row: _Row) -> str:
    words = f"may only go to {machine_words(row.machines)}"
    if row.machines[0] > problem.machines:
        words += f", but the line has only {problem.machines}"
    return words + (f" (without this lock, to {machine_words(row.unlocked)})" if row.unlocked else "")


def _form(problem: Problem, key: str, old: _Row | None) -> None:
    """For a new row, or in the place of an `old` one that is being changed."""
    left, middle, right = st.columns([5, 4, 2], vertical_alignment="bottom")
    ids = widgets.task_picker(
        left.multiselect, "Choose tasks", problem, default=old and old.ids, key=f"{key}_tasks", wrap=True
    )
    machines = middle.multiselect(
        "Machines allowed",
        sorted({*range(1, problem.machines + 1), *(old.machines if old else ())}),
        old and old.machines,
        lambda number: f"Machine {number}",
        f"{key}_machines",
        placeholder="may only go to…",
        label_visibility="collapsed",
    )
    right.button(
        "Done" if old else "Set",
        f"set_{key}",
        on_click=session.act(_save, key, old),
        disabled=not (old or (ids and machines)),
        type="primary" if old else "secondary",
        width="stretch",
    )


def _take(row: _Row | None) -> None:
    st.session_state[session.own(_IN_HAND)] = row
    widgets.renew("allowed_row")


def _save(key: str, old: _Row | None) -> None:
    ids, machines = (st.session_state.get(f"{key}_{field}", ()) for field in ("tasks", "machines"))
    if old != st.session_state.get(session.own(_IN_HAND)) if old else not (ids and machines):
        return  # a double click
    _replace(old, ids if machines else (), tuple(sorted(machines)))
    if old:
        _take(None)
    else:
        st.session_state.update({f"{key}_tasks": [], f"{key}_machines": []})


def _remove(row: _Row) -> None:
    _replace(row, (), ())


def _replace(old: _Row | None, ids: Sequence[str], machines: tuple[int, ...]) -> None:
    """A task that leaves the row is free again, as far as it was before."""
    project, row = session.project(), old or _Row((), (), None)
    leaving = [task for task in row.ids if task not in ids]
    changing = [task for task in ids if task not in row.ids or machines != row.machines]
    problem = locks.allowing(locks.allowing(project.problem, leaving, row.unlocked), changing, machines)
    label = f"the change of machines allowed for {listed([*changing, *leaving])}"
    session.edit(label, problem=problem, locks=locks.without(project.locks, {*changing, *leaving}))
    for task in project.problem.tasks:
        if task.id in ids and task.id not in row.ids and task.machines not in (None, machines):
            session.notify(f"For task {task.label}, this replaces {machine_words(task.machines)}.")
