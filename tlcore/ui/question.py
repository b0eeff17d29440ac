"""The question that Solve answers, and its terms. A part with no prices is asked nothing."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import streamlit as st

from tlcore.analysis.asking.rebuilding import CHANGES
from tlcore.analysis.known.goals import FewChanges
from tlcore.analysis.known.project import Project
from tlcore.analysis.known.question import LINE, MARGIN, REBUILD, Question
from tlcore.model.errors import InputError, quoted
from tlcore.model.quantities import SHARE_NORMS, count, duration, exact, show
from tlcore.model.summary import counted
from tlcore.model.tasks import MAX_MACHINES, MAX_TASKS
from tlcore.reading.times import parse_time
from tlcore.ui import session, solving, text, widgets
from tlcore.ui.common.built import as_today

CURVE = "curve_kind"  # the name of the field that chooses a curve

_TERM_WIDTH = 68
_ANY = "Any"


def choice(project: Project) -> None:
    """Goes beside Solve, if there is any."""
    if len(kinds := _kinds(project)) > 1:
        st.selectbox(
            "Solve for",
            kinds,
            format_func=str.capitalize,
            label_visibility="collapsed",
            width=154,
            **widgets.stored("question", _kind(project), _choose, kinds),
        )


def term(project: Project) -> None:
    """Goes beside the measure: how much of it a cheapest line must absorb, or a cap that a curve has brought."""
    if project.goal.asks_price:
        _delay(project)
    elif isinstance(project.goal, FewChanges):
        _most_heads(project.goal.cap.most)


def machines(project: Project) -> None:
    """For a price, the number is a limit that may be left out."""
    copies = "Every copy of a station counts." if project.problem.max_copies > 1 else None
    if not project.goal.asks_price:
        st.number_input("Machines", 1, MAX_MACHINES, help=copies, **widgets.setting("machines", "machines"))
        return
    most = "" if project.goal.any_machines else str(project.problem.machines)
    st.text_input(
        "Machines, at most", placeholder=_ANY, **widgets.stored("most_machines", most, _limit_machines)
    )


def ask_rebuild() -> None:
    """For actions: solve for the cheapest rebuild. With no prices, show what a few new heads would do."""
    if REBUILD in _kinds(session.project()):
        _choose(REBUILD)
        solving.start()
        session.go_to("design")
        return
    session.edit("taking a layout as today's line", **_today_if_none(session.project()))
    st.session_state.trade_offs_view = "Curves"
    st.session_state[session.own(CURVE)] = CHANGES.name
    session.go_to("trade_offs")


def delay_label(words: str, project: Project) -> str:
    return text.with_unit(words, "%" if project.options.norm in SHARE_NORMS else project.unit)


def delay_text(delay: Fraction, norm: str) -> str:
    return show(delay * 100 if norm in SHARE_NORMS else delay, "up", places=6)


def read_delay(typed: str, project: Project) -> Fraction:
    if project.options.norm in SHARE_NORMS:
        return duration(typed.strip().removesuffix("%").replace(",", "."), "The delay to absorb") / 100
    return parse_time(typed, project.unit, "The delay to absorb")


def _kind(project: Project) -> str:
    return REBUILD if project.goal.is_rebuild else LINE if project.goal.asks_price else MARGIN


def _kinds(project: Project) -> list[str]:
    if not (project.problem.machine_cost or project.problem.block_cost or project.goal.asks_price):
        return [MARGIN]
    return [MARGIN, LINE, *[REBUILD] * bool(project.today or project.solved_layout)]


def _choose(kind: str) -> None:
    before = session.project()
    today = _today_if_none(before) if kind == REBUILD else {}
    session.edit("the change of question", asked=replace(before.question, kind=kind), **today)
    if kind == REBUILD and before.today and before.solved_layout not in (None, before.running):
        size = counted(before.today.machines_used, "machine")
        session.notify(f"It starts from today's line of {size}, and not from the layout in hand.")
    if session.project().goal.any_machines and not before.goal.any_machines:
        session.notify(f"The answer will set the number of machines. It was {before.problem.machines}.")


def _today_if_none(project: Project) -> dict[str, Any]:
    if project.today or not project.solved_layout:
        return {}
    session.notify("The layout in hand is now today's line. Undo takes that back.")
    return {"today": as_today(project, project.solved_layout)}


def _ask(label: str, question: Question, **further: Any) -> None:
    session.edit(f"the change of {label}", asked=question, **further)


def _delay(project: Project) -> None:
    problem, norm = project.problem, project.options.norm
    if not any(task.uncertain for task in problem.tasks):
        return

    def apply(typed: str) -> None:
        _ask("the delay to absorb", session.project().question.with_delay(norm, read_delay(typed, project)))

    shown = delay_text(project.question.delay(problem, norm), norm)
    st.text_input(
        delay_label("Size", project), width=_TERM_WIDTH, **widgets.stored(f"delay_{norm}", shown, apply)
    )


def _most_heads(most: int) -> None:
    def apply(typed: str) -> None:
        _ask("the most new heads", replace(session.project().question, most_heads=_heads(typed)))

    st.text_input("New heads", width=_TERM_WIDTH, **widgets.stored("most_heads", str(most), apply))


def _heads(typed: str) -> int | None:
    if _is_any(typed):
        return None
    most = exact(typed, "The number of new heads")
    if most.denominator != 1 or not 0 <= most <= MAX_TASKS:
        raise InputError(
            f"The number of new heads is {quoted(typed)}. Give a whole number from 0 to {MAX_TASKS:,}, or nothing."
        )
    return int(most)


def _limit_machines(typed: str) -> None:
    project, free = session.project(), _is_any(typed)
    most = project.problem.machines if free else count(typed, "The number of machines", MAX_MACHINES)
    problem = project.problem.replace(machines=most)
    _ask("machines", replace(project.question, any_machines=free), problem=problem)


def _is_any(typed: str) -> bool:
    return typed.strip().capitalize() in ("", _ANY)
