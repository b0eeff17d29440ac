"""Asking for one delay for all uncertain tasks, as a time or as a share."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import streamlit as st

from tlcore.analysis.asking.ranges import round_step
from tlcore.analysis.known.project import Project
from tlcore.model.problem import Problem
from tlcore.model.quantities import MAX_TIME, SHARE_NORMS, exact
from tlcore.ui import text
from tlcore.ui.common.fields import kept, typed


def size_norms(problem: Problem) -> list[str]:
    """The measures in which one delay for all tasks can be given, the most telling first."""
    return [norm for norm in ("spread", "linf", "relative") if norm in problem.norms]


def choose_size_norm(problem: Problem, unit: str, **options: Any) -> str:
    labels = {"spread": "% of spread", "linf": text.with_unit("Time", unit), "relative": "% of time"}
    return str(
        st.segmented_control(
            "Given as", size_norms(problem), format_func=labels.__getitem__, required=True, **options
        )
    )


@dataclass(frozen=True)
class DelayField:
    """A time, or a share. With no `start`, it starts at all of the spread, or in scale with the radius."""

    name: str
    project: Project
    norm: str
    times_radius: Fraction
    start: Fraction | None = None

    def ask(self, label: str, width: int) -> None:
        label = text.with_unit(label, "%" if self.norm in SHARE_NORMS else self.project.unit)
        step = self._shown(self._typical / 10)
        st.number_input(label, 0.0, float(MAX_TIME), self._usual, step, "%g", width=width, **kept(self._key))

    @property
    def value(self) -> Fraction:
        return exact(typed(self._key, self._usual), "The delay") / self._scale

    @property
    def _key(self) -> str:
        return f"{self.name}_{self.norm if self.norm in SHARE_NORMS else 'time'}"

    @property
    def _scale(self) -> int:
        return 100 if self.norm in SHARE_NORMS else 1

    @property
    def _typical(self) -> Fraction:
        if self.norm == "spread":
            return Fraction(1)
        return round_step(_typical_radius(self.project, self.norm) * self.times_radius)

    @property
    def _usual(self) -> float:
        return self._shown(self._typical if self.start is None else self.start)

    def _shown(self, delay: Fraction) -> float:
        return float(min(delay * self._scale, Fraction(MAX_TIME)))


def _typical_radius(project: Project, norm: str) -> Fraction:
    solved = project.evaluation
    radius = solved.radius(norm) if solved else None
    if not radius or radius == math.inf:
        return Fraction(1 if norm in SHARE_NORMS else project.problem.cycle_time) / 10
    return Fraction(radius)
