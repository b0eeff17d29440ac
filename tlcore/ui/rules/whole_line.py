"""Rules that hold for every machine."""

import streamlit as st

from tlcore.model.errors import InputError, quoted
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.tasks import MAX_TASKS
from tlcore.ui import session, widgets
from tlcore.ui.common import choices

_CAP = "Most heads on one machine"
_FIRST_CAP = 3


def draw(problem: Problem) -> None:
    st.toggle(
        "A task never shares a head with its predecessor",
        help="Without this rule, a hole may be drilled and tapped in the same stroke.",
        **widgets.setting("strict_precedence", "the rule on predecessors"),
    )
    cap, block, machine = st.columns(3, vertical_alignment="bottom")
    with cap.container(gap="xxsmall"):
        _cap(problem.max_blocks_per_machine)
    with block:
        widgets.time_setting("block_overhead", "Overhead per head", "Time to bring each head to the part.")
    with machine:
        widgets.time_setting(
            "machine_overhead",
            "Overhead per machine",
            "Time to move, locate and clamp the part, once a cycle.",
        )
    copies, sides, _ = st.columns(3)
    with copies:
        choices.copies("max_copies", problem.max_copies, _set_copies)
    if problem.traits or problem.sides:
        with sides:
            choices.sides("sides", problem.traits, problem.sides, _set_sides)


def _set_sides(column: str | None) -> None:
    session.edit_problem("the change of the sides", sides=column)


def _set_copies(most: int) -> None:
    project = session.project()
    if project.running and most < project.problem.max_copies:
        _check_today(project.running, most)
    session.edit_problem("the change of the most copies", max_copies=most)


def _check_today(today: Layout, most: int) -> None:
    for number, (machine, copies) in enumerate(zip(today.machines, today.copies, strict=True), 1):
        if machine and copies > most:
            raise InputError(
                f"Machine {number} of today's line, with task {quoted(machine[0][0])}, is built {copies} times. "
                f"Allow {copies} copies or more, or first give another line as today's, under What-if."
            )


def _cap(most: int | None) -> None:
    """A tick box and a number: a field that can be emptied has no default, and may load empty."""
    st.checkbox(
        "Limit the heads on one machine",
        help="How many heads a machine can carry.",
        **widgets.stored("blocks_limited", most is not None, _limit),
    )
    if most is None:
        st.text_input(_CAP, "No limit", disabled=True, label_visibility="collapsed")
    else:
        setting = widgets.setting("max_blocks_per_machine", _CAP.lower())
        st.number_input(_CAP, 1, MAX_TASKS, label_visibility="collapsed", **setting)


def _limit(on: bool) -> None:
    session.edit_problem(f"the change of {_CAP.lower()}", max_blocks_per_machine=_FIRST_CAP if on else None)
