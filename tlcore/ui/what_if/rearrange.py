"""Rearrange: move tasks by hand, and see what it costs."""

from collections.abc import Iterable
from functools import partial

import streamlit as st

from tlcore.analysis.known.designs import SOLVED, completed, judged
from tlcore.analysis.known.project import Project
from tlcore.analysis.what_if.comparison import radius_text
from tlcore.analysis.what_if.moves import Target, apply_move, moves_between, with_copies
from tlcore.analysis.what_if.targets import VERDICT_WORDS, Targets, Verdict
from tlcore.charts.layout import layout_figure
from tlcore.charts.pair import with_moves_named
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.layout import Layout
from tlcore.model.summary import MEASURE_NAMES, leading_norms, show_cost, usable_norm
from tlcore.ui import session, solving, widgets
from tlcore.ui.common import adopting, built, hindrances, long_lines
from tlcore.ui.what_if import board, tested

_MOST_DRAWN = 5  # faults, on a long line
_MOVE = "the move of task"
_COPIES = "the change of copies of machine"
_RESET = "the reset of the moves"


def draw(project: Project) -> None:
    solved = project.evaluation
    origin = solved.layout if solved else project.running
    if (layout := project.rearranged or origin) is None:
        hindrances.no_layout()
        return
    evaluation = evaluate(project.problem, completed(layout, project.problem))
    targets, move = Targets(evaluation), partial(_move, evaluation.layout)
    moved = _moved(evaluation, [origin or layout, project.running])
    norm, unit = usable_norm(project.options.norm, project.problem), project.unit
    solving.stale_notice(project)
    with st.container(horizontal=True, vertical_alignment="center"):
        _figures(project, evaluation, solved, norm)
        _buttons(project, evaluation)
    board.draw(evaluation, targets, norm, unit, moved, move, partial(_set_copies, evaluation.layout))
    with st.container():
        hindrances.faults(evaluation)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _move_without_mouse(evaluation, targets)
        built.today_button(project, evaluation.layout, "rearranged")
    at_fault = [task for fault in evaluation.violations[:_MOST_DRAWN] for task in fault.tasks]
    machines = long_lines.choose_machines("rearranged_machines", [evaluation], norm, at_fault)
    figure = layout_figure(evaluation, norm, unit, selected=moved, machines=machines)
    widgets.chart(with_moves_named(figure), "rearranged_chart")


def _moved(evaluation: Evaluation, origins: Iterable[Layout | None]) -> set[str]:
    """The moves began at the solved layout or at today's line: take the nearer."""
    ways = (moves_between(each, evaluation.layout, evaluation.problem) for each in origins if each)
    return {move.task for move in min(ways, key=len)}


def _move(layout: Layout, task: str, target: Target) -> None:
    session.edit(f"{_MOVE} {task}", rearranged=apply_move(layout, task, target))


def _set_copies(layout: Layout, machine: int, copies: int) -> None:
    session.edit(f"{_COPIES} {machine}", rearranged=with_copies(layout, machine, copies))


def _figures(project: Project, evaluation: Evaluation, solved: Evaluation | None, chosen: str) -> None:
    for norm in leading_norms(chosen, project.problem):
        mine = evaluation.radius(norm)
        theirs = solved.radius(norm) if solved and norm in solved.problem.norms else None
        title = tested.solved_title(project, norm)
        beside = f"{title}: {radius_text(solved, norm, project.unit)}" if solved else None
        worse = theirs is not None and (mine is None or mine < theirs)
        st.metric(
            MEASURE_NAMES[norm],
            radius_text(evaluation, norm, project.unit),
            beside,
            delta_color="gray" if mine == theirs else "red" if worse else "green",
            delta_arrow="off" if mine == theirs else "down" if worse else "up",
        )
    if project.problem.has_prices:
        beside = f"{SOLVED}: {show_cost(evaluate(project.problem, solved.layout).cost)}" if solved else None
        st.metric("Cost", show_cost(evaluation.cost), beside, delta_color="gray", delta_arrow="off")


def _buttons(project: Project, evaluation: Evaluation) -> None:
    workspace = session.workspace()
    undoable = bool(workspace.past) and workspace.past[-1].label.startswith((_MOVE, _COPIES, _RESET))
    st.button("Undo move", "undo_move", on_click=session.act(workspace.undo), disabled=not undoable)
    st.button(
        "Reset",
        "reset_moves",
        on_click=session.act(session.edit, _RESET, rearranged=None),
        disabled=not project.rearranged,
    )
    st.button(
        "Adopt",
        "adopt_moves",
        help="Make this your design, in place of the solved layout. Downloads then have this layout.",
        on_click=session.act_as_shown(_adopt, evaluation.layout),
        disabled=not (project.rearranged and evaluation.admissible),
    )


def _adopt(layout: Layout) -> None:
    adopting.adopt("adopting the moves", judged(session.project(), layout))


def _move_without_mouse(evaluation: Evaluation, targets: Targets) -> None:
    by_id = evaluation.problem.by_id
    task = st.selectbox(
        "Move without a mouse", by_id, format_func=lambda id: by_id[id].label, key=session.own("move_task")
    )
    verdicts = sorted(zip(targets.all, targets.verdicts(task), strict=True), key=lambda pair: bool(pair[1]))
    choices = {
        f"{targets.describe(target)}: {VERDICT_WORDS[verdict]}": target
        for target, verdict in verdicts
        if verdict != Verdict.HERE
    }
    key = session.own(f"move_target~{task}")
    choice = st.selectbox("To", choices, index=None, placeholder="Choose a place", key=key)

    def move() -> None:
        if target := choices.get(st.session_state[key]):
            _move(evaluation.layout, task, target)
        st.session_state[key] = None

    st.button("Move", "move", on_click=session.act(move), disabled=choice is None)
