"""The delays that the user is trying out. They are a question, not part of the project."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

import streamlit as st

from tlcore.analysis.asking.ranges import round_step
from tlcore.analysis.known.matching import new_ids
from tlcore.analysis.what_if.delays import common_delay, worst_case
from tlcore.model.evaluation import Evaluation
from tlcore.model.problem import Problem
from tlcore.model.quantities import MAX_TIME, exact, show_radius
from tlcore.model.summary import listed
from tlcore.ui import session, text
from tlcore.ui.what_if.delay_field import size_norms

_MOST_STOPS = 60
_LEAST_SHARES = {"relative": Fraction(1, 4), "spread": Fraction(3, 2)}  # that the slider reaches


@dataclass
class Trial:
    """Every uncertain task is late by `size`, unless it has a delay of its own in `singles`."""

    problem: Problem
    norm: str  # the measure of `size`
    size: Fraction = Fraction(0)
    singles: dict[str, Fraction] = field(default_factory=dict)
    selected: str | None = None

    def delays(self, evaluation: Evaluation) -> dict[str, Fraction]:
        delays, tasks = (
            common_delay(evaluation, self.size, self.norm) | self.singles,
            evaluation.problem.by_id,
        )
        return {task: min(delay, MAX_TIME - tasks[task].time) for task, delay in delays.items()}

    def delay(self, own: Mapping[str, float | None]) -> None:
        """None lets a task follow the others again."""
        typed = {task: exact(delay, "The delay") for task, delay in own.items() if delay is not None}
        self.singles = {task: delay for task, delay in self.singles.items() if task not in own} | typed

    def clear(self) -> None:
        self.size, self.singles, self.selected = Fraction(0), {}, None

    def switch(self, norm: str) -> None:
        self.size, self.norm = Fraction(0), norm

    def play_spreads(self) -> None:
        self.clear()
        self.size, self.norm = Fraction(1), "spread"

    def play_worst_case(self, evaluation: Evaluation, norm: str) -> None:
        self.clear()
        if norm == "l1":
            self.singles = worst_case(evaluation, norm)
            self.selected = next(iter(self.singles))
        else:
            self.size, self.norm = Fraction(evaluation.radius(norm) or 0), norm

    def stops(self, evaluation: Evaluation, unit: str) -> dict[str, Fraction]:
        """The slider's places by label: round ones to well past the radius, and the exact radius."""
        radius = evaluation.radius(self.norm)
        limit = None if radius is None or radius == math.inf else Fraction(radius)
        least = _LEAST_SHARES.get(self.norm, evaluation.problem.cycle_time / 10)
        reach = max(least, 2 * (limit or Fraction(0)))
        step = round_step(reach / _MOST_STOPS)
        sizes = {multiple * step for multiple in range(math.ceil(reach / step) + 1)}
        # The present size goes last, so that it wins over another that reads the same.
        stops = {
            show_radius(size, self.norm, unit): size
            for size in (*(sizes - {limit}), self.size)
            if size != limit
        }
        if limit is not None:
            stops[f"{show_radius(limit, self.norm, unit)} (the limit)"] = limit
        return dict(sorted(stops.items(), key=lambda stop: stop[1]))


def current(problem: Problem) -> Trial:
    """Delays carry over to another layout and outlast edits, but never pass to another task or part."""
    trial: Trial = st.session_state.setdefault(session.own("trial"), Trial(problem, size_norms(problem)[0]))
    if trial.problem.tasks != problem.tasks:
        now = new_ids(trial.problem, problem)
        if lost := [task for task in trial.singles if task not in now]:
            st.toast(text.md(f"Task {listed(lost)} is gone, and its own delay with it."))
        trial.singles = {now[task]: delay for task, delay in trial.singles.items() if task in now}
        trial.problem, trial.selected = problem, now.get(trial.selected or "")
    if trial.norm not in problem.norms:
        trial.switch(size_norms(problem)[0])
    return trial
