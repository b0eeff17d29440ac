"""The delays that the user is trying out. They are a question, not part of the project."""

import math
from dataclasses import dataclass, field
from fractions import Fraction

import streamlit as st

from tlcore.analysis.delays import common_delay, worst_case
from tlcore.analysis.ranges import round_step
from tlcore.model.evaluation import Evaluation
from tlcore.model.problem import Problem
from tlcore.model.quantities import MAX_TIME, show_radius
from tlcore.model.robustness import NORM_SYMBOLS
from tlcore.model.tasks import Task

_MOST_STOPS = 60


@dataclass
class Trial:
    """Every uncertain task is late by `size`, unless it has a delay of its own in `singles`."""

    tasks: tuple[Task, ...]
    size: Fraction = Fraction(0)
    relative: bool = False
    singles: dict[str, Fraction] = field(default_factory=dict)
    selected: str | None = None

    @property
    def norm(self) -> str:
        """The measure whose radius the slider can be compared with."""
        return "relative" if self.relative else "linf"

    def delays(self, problem: Problem) -> dict[str, Fraction]:
        delays = common_delay(problem, self.size, relative=self.relative) | self.singles
        return {task: min(delay, MAX_TIME - problem.by_id[task].time) for task, delay in delays.items()}

    def clear(self) -> None:
        self.size, self.singles, self.selected = Fraction(0), {}, None

    def switch(self, relative: bool) -> None:
        self.size, self.relative = Fraction(0), relative

    def play_worst_case(self, evaluation: Evaluation, norm: str) -> None:
        self.clear()
        if norm == "l1":
            self.singles = worst_case(evaluation, norm)
            self.selected = next(iter(self.singles))
        else:
            self.size, self.relative = Fraction(evaluation.radius(norm) or 0), norm == "relative"

    def stops(self, evaluation: Evaluation, unit: str) -> dict[str, Fraction]:
        """The slider's places by label: round ones to well past the radius, and the exact radius."""
        radius = evaluation.radius(self.norm)
        limit = None if radius is None or radius == math.inf else Fraction(radius)
        least = Fraction(1, 4) if self.relative else evaluation.problem.cycle_time / 10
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
            stops[f"{show_radius(limit, self.norm, unit)} ({NORM_SYMBOLS[self.norm]})"] = limit
        return dict(sorted(stops.items(), key=lambda stop: stop[1]))


def current(problem: Problem) -> Trial:
    """Delays carry over to another layout of the same tasks, but not to other tasks or times."""
    if "trial" not in st.session_state or st.session_state.trial.tasks != problem.tasks:
        st.session_state.trial = Trial(problem.tasks)
    return st.session_state.trial
