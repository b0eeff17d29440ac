"""Rearrange: move tasks and heads by hand, and see what it costs, and what it takes from today's line."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.designs import REARRANGED, SOLVED, TODAY, completed, judged, measured
from tlcore.analysis.known.judge import machines_needed
from tlcore.analysis.known.matching import carried
from tlcore.analysis.known.project import Project
from tlcore.analysis.what_if.comparison import line_differences, radius_text
from tlcore.analysis.what_if.moves import Target, apply_move, moves_between, with_copies
from tlcore.analysis.what_if.targets import Targets
from tlcore.charts.layout import layout_figure
from tlcore.charts.pair import with_moves_named
from tlcore.model.changes import changes_between, rebuild_between
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.layout import Layout
from tlcore.model.prices import line_price
from tlcore.model.problem import Problem
from tlcore.model.rebuild import rebuild_price
from tlcore.model.summary import MEASURE_NAMES, leading_norms, listed, money, usable_norm
from tlcore.model.tasks import MAX_MACHINES
from tlcore.ui import session, solving, text
from tlcore.ui.common import adopting, built, hindrances, long_lines
from tlcore.ui.what_if import board, tested, today

_MOST_DRAWN = 5  # faults, on a long line


def draw(project: Project, designs: Mapping[str, Design], label: str | None) -> None:
    if label is None:
        hindrances.no_layout()
        today.ask(project)
        return
    norm, unit = usable_norm(project.options.norm, project.problem), project.unit
    evaluation = _on_present_inputs(project, designs[label], label)
    layout, moved = evaluation.layout, _moved(evaluation, designs) if label == REARRANGED else set()
    rival = next((designs[each] for each in (SOLVED, TODAY) if each in designs and each != label), None)
    # Beside a rebuild, every layout is paired with today's machines, and priced, as a rebuild.
    goals = (project.goal, *(designs[each].goal for each in (label, SOLVED) if each in designs))
    rebuilt = project.today if any(goal.is_rebuild for goal in goals) else None
    with st.container(horizontal=True):
        _margins(project, evaluation, rival, norm)
        if project.problem.has_prices:
            _price(project, layout, rival, rebuilt)
    _buttons(project, label, designs[label], evaluation)
    on_move, on_copies = partial(_move, label, layout), partial(_set_copies, label, layout)
    board.draw(evaluation, Targets(evaluation), norm, unit, moved, on_move, on_copies)
    with st.container():
        if label == TODAY or TODAY not in designs:  # else the comparison lists them
            hindrances.faults(evaluation)
    pairing = rebuild_between if rebuilt else changes_between
    if label == TODAY and rival:
        today.compare(project, SOLVED, _judged(project, _layout_now(project, rival)), pairing)
    elif label != TODAY and TODAY in designs:
        today.compare(project, label, evaluation, pairing)
    else:
        at_fault = [task for fault in evaluation.violations[:_MOST_DRAWN] for task in fault.tasks]
        framing = long_lines.framing("rearranged", [evaluation], norm, at_fault)
        figure = layout_figure(evaluation, norm, unit, selected=moved, **framing)
        long_lines.chart("rearranged", with_moves_named(figure))


def _on_present_inputs(project: Project, design: Design, label: str) -> Evaluation:
    """Moves are judged on these, so the page says where the design had others."""
    problem, layout = project.problem, _layout_now(project, design)
    with st.container():
        solving.stale_notice(project)
        if label != SOLVED and (own := line_differences(problem, design.problem, project.unit)):
            st.caption(f"Here the scenario is judged with {listed(own)}, as the line now has.")
        if lacking := [task for task in problem.order if task not in layout.places]:
            said = f"This layout lacks task {listed(lacking)}. The board has each at the end of the line."
            st.warning(text.md(said))
        today.notes(project)
    return _judged(project, completed(layout, problem))


def _judged(project: Project, layout: Layout) -> Evaluation:
    return evaluate(_with_room(project, layout, spare=project.problem.max_copies), layout)


def _with_room(project: Project, layout: Layout, spare: int = 0) -> Problem:
    """Where the number of machines is left to the answer, it is left to the hand too."""
    problem, needed = project.problem, min(machines_needed(layout) + spare, MAX_MACHINES)
    if project.goal.any_machines and needed > problem.machines:
        return problem.replace(machines=needed)
    return problem


def _layout_now(project: Project, design: Design) -> Layout:
    return carried(measured(design).layout, design.problem, project.problem)


def _moved(evaluation: Evaluation, designs: Mapping[str, Design]) -> set[str]:
    """The moves began at one of the other layouts: take the nearest."""
    origins = (measured(design).layout for label, design in designs.items() if label != REARRANGED)
    ways = (moves_between(origin, evaluation.layout, evaluation.problem) for origin in origins)
    return {move.task for move in min(ways, key=len, default=[])}


def _move(label: str, layout: Layout, tasks: Sequence[str], target: Target) -> None:
    what = f"task {tasks[0]}" if len(tasks) == 1 else f"the head with task {tasks[0]}"
    _change(f"the move of {what}", label, apply_move(layout, tasks, target))


def _set_copies(label: str, layout: Layout, machine: int, copies: int) -> None:
    _change(f"the change of copies of machine {machine}", label, with_copies(layout, machine, copies))


def _change(step: str, label: str, layout: Layout) -> None:
    if label != REARRANGED and session.project().rearranged:
        session.notify("This replaces your earlier moves by hand. Undo brings them back.")
    session.edit(step, rearranged=layout, problem=_with_room(session.project(), layout))
    tested.turn_to(label)
    tested.turn_to(REARRANGED)


def _margins(project: Project, evaluation: Evaluation, rival: Design | None, chosen: str) -> None:
    other = rival and measured(rival)
    for norm in leading_norms(chosen, project.problem):
        mine = evaluation.radius(norm)
        theirs = other.radius(norm) if other and norm in other.problem.norms else None
        worse = theirs is not None and (mine is None or mine < theirs)
        st.metric(
            MEASURE_NAMES[norm],
            radius_text(evaluation, norm, project.unit),
            f"{_title(project, rival, norm)}: {radius_text(other, norm, project.unit)}"
            if rival and other
            else None,
            delta_color="gray" if mine == theirs else "red" if worse else "green",
            delta_arrow="off" if mine == theirs else "down" if worse else "up",
        )


def _title(project: Project, design: Design, norm: str) -> str:
    """The solved layout is called the best only where that is proven: these inputs, and this measure."""
    proven = design.name == SOLVED and design.has_most_margin and design.result.norm == norm
    return "Best layout" if proven and not project.is_stale else design.name


def _price(project: Project, layout: Layout, rival: Design | None, rebuilt: Layout | None) -> None:
    """Of a rebuild of that line, if one is given."""
    problem = project.problem

    def price(of: Layout) -> str:
        return money(
            rebuild_price(problem, rebuilt, of) if rebuilt else line_price(problem, of), problem.currency
        )

    beside = None
    if rival and not (rebuilt and rival.name == TODAY):
        beside = f"{rival.name}: {price(_layout_now(project, rival))}"
    label = "Price of the rebuild" if rebuilt else "Price"
    st.metric(label, price(layout), beside, delta_color="gray", delta_arrow="off")


def _buttons(project: Project, label: str, design: Design, evaluation: Evaluation) -> None:
    with st.container(horizontal=True):
        if label == REARRANGED:
            _hand_buttons(evaluation)
        if label != TODAY:
            # A line that was built to the solved layout has none of the tasks that came since.
            layout = measured(design).layout if label == SOLVED else evaluation.layout
            built.today_button(project, layout, "what_if")
        today.ask(project)


def _hand_buttons(evaluation: Evaluation) -> None:
    st.button(
        "Adopt",
        "adopt_moves",
        help="Make this your design, in place of the solved layout. Downloads then have this layout.",
        on_click=session.act_as_shown(_adopt, evaluation.layout),
        type="primary",
        disabled=not evaluation.admissible,
    )
    st.button(
        "Drop the moves",
        "reset_moves",
        on_click=session.act(session.edit, "dropping the moves", rearranged=None),
    )


def _adopt(layout: Layout) -> None:
    project = session.project()
    adopting.adopt(
        "adopting the moves", judged(replace(project, problem=_with_room(project, layout)), layout)
    )
    tested.turn_to(SOLVED)
    tested.turn_to(REARRANGED)  # should Undo bring the moves back
