"""The delays that the user is trying out. They are a question, not part of the project."""

import math
from dataclasses import dataclass, field
from fractions import Fraction

import streamlit as st

from tlcore.analysis.asking.ranges import round_step
from tlcore.analysis.what_if.delays import common_delay, worst_case
from tlcore.model.evaluation import Evaluation
from tlcore.model.problem import Problem
from tlcore.model.quantities import MAX_TIME, show_radius
from tlcore.model.tasks import Task
from tlcore.ui import session
from tlcore.ui.common.delay_field import size_norms

_MOST_STOPS = 60
_LEAST_SHARES = {"relative": Fraction(1, 4), "spread": Fraction(3, 2)}  # that the slider reaches


@dataclass
class Trial:
    """Every uncertain task is late by `size`, unless it has a delay of its own in `singles`."""

    tasks: tuple[Task, ...]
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
    """Delays carry over to another layout of the same tasks, but not to other tasks, times or parts."""
    key = session.own("trial")
    if key not in st.session_state or st.session_state[key].tasks != problem.tasks:
        st.session_state[key] = Trial(problem.tasks, size_norms(problem)[0])
    return st.session_state[key]
