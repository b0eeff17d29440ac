"""Delays: stretch a layout, and see what gives."""

import math
from fractions import Fraction
from functools import partial

import streamlit as st

from tlcore.analysis.known.project import Project
from tlcore.analysis.what_if.delays import Stress, stress
from tlcore.charts.layout import layout_figure
from tlcore.model.evaluation import Evaluation
from tlcore.model.quantities import show_time
from tlcore.model.summary import (
    loaded_names,
    machine_name,
    machine_names,
    overrun_words,
    radius_sentence,
    usable_norm,
)
from tlcore.ui import session, solving, text, widgets
from tlcore.ui.common import delay_field, long_lines
from tlcore.ui.what_if import single_delays, tested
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
        single_delays.fields(trial, problem, unit)
        st.button(
            "Clear delays",
            "clear_delays",
            on_click=session.act_last(trial.clear),
            disabled=not (outcome.delays or trial.singles),
        )
        _solve_again(project, evaluation, trial, bool(outcome.delays))
    norm, selected = usable_norm(project.options.norm, problem), [trial.selected] if trial.selected else []
    with st.container(horizontal=True, vertical_alignment="center", gap="medium", wrap=False):
        _figures(evaluation, outcome, norm, unit)
        machines = long_lines.choose_machines(
            "delay_machines", [outcome.delayed], norm, [*selected, *trial.singles, *_named(outcome)]
        )
    figure = layout_figure(
        evaluation,
        norm,
        unit,
        delayed=outcome.delayed,
        span=problem.cycle_time * _HEADROOM,
        selected=selected,
        machines=machines,
    )
    widgets.chart(figure, "delay_chart", partial(setattr, trial, "selected"))
    single_delays.table(trial, evaluation, unit)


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
        disabled=not any(task.uncertain for task in trial.tasks),
        **widgets.bound("delay_size", label, lambda label: setattr(trial, "size", stops[label])),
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


def _solve_again(project: Project, evaluation: Evaluation, trial: Trial, delayed: bool) -> None:
    def apply() -> None:
        outcome = stress(evaluation, trial.delays(evaluation))  # with a delay that came along with the click
        session.edit("taking the delayed times into the task list", problem=outcome.delayed.problem)
        solving.start(evaluation.layout)

    same_inputs = evaluation.problem == project.problem and project.draft is None
    st.button(
        "Take these times and solve",
        "take_delays",
        help=_TAKE + _AT_OWN_FEED * any(task.feed for task in project.problem.tasks)
        if same_inputs
        else "This layout is for other inputs than the present ones.",
        on_click=session.act_as_shown(apply),
        disabled=not (delayed and same_inputs),
    )


def _figures(evaluation: Evaluation, outcome: Stress, norm: str, unit: str) -> None:
    if outcome.overruns:
        late = overrun_words(outcome.overruns, unit, loaded_names(outcome.delayed, list(outcome.overruns)))
        st.error(text.md(f"{late}, and the whole line waits."), icon=":material/error:")
    elif outcome.delays:
        st.success(text.md(_spare_words(outcome, unit)), icon=":material/check_circle:")
    else:
        radius = evaluation.radius(norm)
        promise = "" if radius is None else radius_sentence(radius, norm, unit)
        st.info(text.md(f"No delay yet. {promise}"), icon=":material/info:")
    hint = _SLOWEST if len(evaluation.problem.variants) > 1 else None
    st.metric("Resulting cycle time", show_time(outcome.cycle_time, unit, "up"), width="content", help=hint)
    with st.container(width="content"):
        tested.output_metric("Parts per hour", outcome.cycle_time, unit, "down")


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
