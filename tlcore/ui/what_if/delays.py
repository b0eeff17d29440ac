"""Delays: stretch a layout, see what gives, and which tasks have the least room."""

import math
from fractions import Fraction
from functools import partial

import streamlit as st

from tlcore.analysis.known.project import Project
from tlcore.analysis.what_if.delays import Stress, stress
from tlcore.charts.layout import layout_figure
from tlcore.model.evaluation import Evaluation
from tlcore.model.quantities import MAX_TIME, show_time
from tlcore.model.summary import (
    counted,
    loaded_names,
    machine_name,
    machine_names,
    overrun_words,
    radius_sentence,
    usable_norm,
)
from tlcore.ui import session, solving, text, widgets
from tlcore.ui.common import hindrances, long_lines
from tlcore.ui.what_if import delay_field, tested, weak_spots
from tlcore.ui.what_if.trial import Trial, current

_AT_WORST = "at worst"
_WORST_CASES = {
    _AT_WORST: "Every task at its worst",
    "spread": "As much of every spread as the line absorbs",
    "linf": "Every uncertain task late by ρ∞",
    "l1": "The weakest task late by all of ρ1",
    "relative": "Every uncertain task longer by ρ%",
}
_SLOWEST = "For a run of parts that are all of the slowest variant."
_TAKE = "The delayed times become the usual ones in the task list, and spreads stay. You can undo this."
_AT_OWN_FEED = " The list has each time at the task's own feed, so a task that its head slows grows by less."
_ROOM = 300  # pixels for a long line: what a small screen leaves below the fields
_HEADROOM = Fraction(11, 10)  # of the cycle time, so that the axis holds still for small overruns


def draw(project: Project, evaluation: Evaluation) -> None:
    problem, unit = evaluation.problem, project.unit
    trial = current(problem)
    outcome = stress(evaluation, trial.delays(evaluation))
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        _slider(trial, evaluation, unit)
        delay_field.choose_size_norm(
            problem=problem,
            unit=unit,
            label_visibility="collapsed",
            **widgets.bound("delay_norm", trial.norm, trial.switch),
        )
        _worst_cases(trial, evaluation)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _one_task(trial, evaluation, unit)
        if outcome.delays or trial.singles:
            st.button("Clear delays", "clear_delays", on_click=session.act_last(trial.clear))
            _solve_again(project, evaluation, trial)
    norm, selected = usable_norm(project.options.norm, problem), [trial.selected] if trial.selected else []
    with st.container(horizontal=True, vertical_alignment="center", gap="medium", wrap=False):
        _figures(project, evaluation, outcome, norm)
    framing = long_lines.framing(
        "delay", [outcome.delayed], norm, [*selected, *trial.singles, *_named(outcome)]
    )
    span = problem.cycle_time * _HEADROOM
    figure = layout_figure(
        evaluation, norm, unit, delayed=outcome.delayed, span=span, selected=selected, room=_ROOM, **framing
    )
    long_lines.chart("delay", figure, partial(setattr, trial, "selected"))
    weak_spots.draw(trial, evaluation, norm, unit)


def _named(outcome: Stress) -> list[str]:
    """A task of the machine with least to spare: the verdict names it, though it may have a wide margin."""
    machine = min(outcome.spare, key=outcome.spare.__getitem__, default=None)
    return [task for task, place in outcome.delayed.layout.places.items() if place.machine == machine][:1]


def _slider(trial: Trial, evaluation: Evaluation, unit: str) -> None:
    stops = trial.stops(evaluation, unit)
    label = next(label for label, size in stops.items() if size == trial.size)
    st.select_slider(
        "Delay every uncertain task by",
        stops,
        disabled=not any(task.uncertain for task in trial.problem.tasks),
        **widgets.bound("delay_size", label, lambda label: setattr(trial, "size", stops[label])),
    )


def _one_task(trial: Trial, evaluation: Evaluation, unit: str) -> None:
    def select(task: str | None) -> None:
        trial.selected, place = task, evaluation.layout.places.get(task or "")
        long_lines.open_machine("delay", place.machine if place else None)

    problem, task = evaluation.problem, trial.selected
    st.selectbox(
        "Or delay one task",
        problem.by_id,
        index=None,
        format_func=lambda id: problem.by_id[id].label,
        placeholder="Choose it here, or click it in the chart",
        width=310,
        **widgets.bound("delayed_task", task, select),
    )
    if task is None:
        return
    own = float(trial.singles[task]) if task in trial.singles else None
    st.number_input(
        text.with_unit("Its own delay", unit),
        min_value=0.0,
        max_value=float(MAX_TIME),
        value=None,
        step=1.0,
        format="%g",
        placeholder="none",
        width=170,
        **widgets.bound(f"own_delay~{task}", own, lambda delay: trial.delay({task: delay})),
    )


def _worst_cases(trial: Trial, evaluation: Evaluation) -> None:
    problem = evaluation.problem
    possible = {norm for norm in problem.norms if evaluation.radius(norm) not in (None, math.inf)}
    cases = [case for case in _WORST_CASES if case in possible or (case == _AT_WORST and problem.has_spreads)]

    def play() -> None:
        if (case := st.session_state.worst_case) == _AT_WORST:
            trial.play_spreads()
        else:
            trial.play_worst_case(evaluation, case)

    st.menu_button(
        "Show the worst case",
        cases or _WORST_CASES,
        key="worst_case",
        format_func=_WORST_CASES.__getitem__,
        on_click=session.act(play),
        disabled=not cases,
    )


def _solve_again(project: Project, evaluation: Evaluation, trial: Trial) -> None:
    def apply() -> None:
        outcome = stress(evaluation, trial.delays(evaluation))  # with a delay that came along with the click
        session.edit_problem(
            "taking the delayed times into the task list", tasks=outcome.delayed.problem.tasks
        )
        session.notify(
            f"The task list has new times for {counted(len(outcome.delays), 'task')}. Undo takes them back."
        )
        trial.clear()
        solving.start(evaluation.layout)

    same_tasks = evaluation.problem.tasks == project.problem.tasks and project.draft is None
    st.button(
        "Take these times and solve",
        "take_delays",
        help=_TAKE + _AT_OWN_FEED * any(task.feed for task in project.problem.tasks)
        if same_tasks
        else "This layout is for other tasks than the present ones.",
        on_click=session.act_as_shown(apply),
        disabled=not same_tasks,
    )


def _figures(project: Project, evaluation: Evaluation, outcome: Stress, norm: str) -> None:
    unit = project.unit
    if outcome.overruns:
        late = overrun_words(outcome.overruns, unit, loaded_names(outcome.delayed, list(outcome.overruns)))
        st.error(text.md(f"{late}, and the whole line waits."), icon=":material/error:")
    elif outcome.delays:
        st.success(text.md(_spare_words(outcome, unit)), icon=":material/check_circle:")
    elif not any(task.uncertain for task in evaluation.problem.tasks):
        hindrances.no_uncertain_task()
    else:
        radius = evaluation.radius(norm)
        promise = "" if radius is None else radius_sentence(radius, norm, unit)
        st.info(text.md(f"No delay yet. {promise}"), icon=":material/info:")
    hint = _SLOWEST if len(evaluation.problem.variants) > 1 else None
    st.metric("Resulting cycle time", show_time(outcome.cycle_time, unit, "up"), width="content", help=hint)
    tested.output_metric(project, evaluation, outcome.cycle_time, "down")


def _spare_words(outcome: Stress, unit: str) -> str:
    spare, line = outcome.spare, outcome.delayed
    least = min(spare.values())
    first, *others = tightest = [machine for machine, idle in spare.items() if idle == least]
    lanes = [lane for lane in outcome.touched(line.machines[first - 1]) if lane.idle == least]
    subject = (
        f"{machine_names(tightest)} have" if others else f"{machine_name(line.problem, first, lanes)} has"
    )
    room = f"{show_time(least, unit, 'down')} to spare" if least else "no time left"
    return f"The line absorbs this. {subject} {room}."
