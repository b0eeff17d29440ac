"""What given delays do to a layout, and the delays that use up a radius exactly."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.problem import Problem
from tlcore.model.robustness import growth

Delays = Mapping[str, Fraction]

_UNITS_PER_HOUR = {"ms": 3_600_000, "s": 3_600, "min": 60, "h": 1}


@dataclass(frozen=True)
class Stress:
    """`delayed` measures the same layout with the delayed times."""

    delays: Delays
    delayed: Evaluation

    @property
    def overruns(self) -> dict[int, Fraction]:
        """By how much each late machine misses the cycle time."""
        return {machine.number: -machine.idle for machine in self.delayed.machines if machine.idle < 0}

    @property
    def cycle_time(self) -> Fraction:
        """The line keeps its pace until a machine is late; then every machine waits for the slowest."""
        return self.delayed.problem.cycle_time + max(self.overruns.values(), default=0)

    @property
    def spare(self) -> dict[int, Fraction]:
        """The idle time left on each machine that the delays touch."""
        places = self.delayed.layout.places
        touched = sorted({places[task].machine for task in self.delays})
        return {number: self.delayed.machines[number - 1].idle for number in touched}


def stress(evaluation: Evaluation, delays: Delays) -> Stress:
    late = {task: delay for task, delay in delays.items() if delay}
    return Stress(late, evaluate(delayed_problem(evaluation.problem, late), evaluation.layout))


def delayed_problem(problem: Problem, delays: Delays) -> Problem:
    """The problem with the delayed times as its nominal ones."""
    if not delays:
        return problem
    return problem.replace(
        tasks=[replace(t, time=t.time + delays[t.id]) if t.id in delays else t for t in problem.tasks]
    )


def common_delay(problem: Problem, size: Fraction, norm: str = "linf") -> dict[str, Fraction]:
    """Every uncertain task late by one time, or by one share of its own time or of its spread."""
    return {task.id: size * growth(task, norm) for task in problem.tasks if task.uncertain}


def worst_case(evaluation: Evaluation, norm: str) -> dict[str, Fraction]:
    """Delays as large as the radius that fill a binding machine to the cycle time. Empty with no radius."""
    radius = evaluation.radius(norm)
    if radius is None or radius == math.inf:
        return {}
    problem = evaluation.problem
    if norm != "l1":
        return common_delay(problem, Fraction(radius), norm)
    weakest = min(
        (task.id for task in problem.tasks if task.uncertain), key=evaluation.tolerances.__getitem__
    )
    return {weakest: Fraction(radius)}


def parts_per_hour(cycle_time: Fraction, unit: str) -> Fraction | None:
    """None when the times have no known unit."""
    return _UNITS_PER_HOUR[unit] / cycle_time if unit in _UNITS_PER_HOUR else None
