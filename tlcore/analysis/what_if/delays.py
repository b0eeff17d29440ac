"""What given delays do to a layout, and the delays that use up a radius exactly."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from tlcore.model.evaluation import Evaluation, LaneReport, MachineReport, evaluate
from tlcore.model.lanes import slowing
from tlcore.model.problem import Problem
from tlcore.model.robustness import growth
from tlcore.model.strain import least_cycle_time, tasks_as_run

Delays = Mapping[str, Fraction]

_UNITS_PER_HOUR = {"ms": 3_600_000, "s": 3_600, "min": 60, "h": 1}


@dataclass(frozen=True)
class Stress:
    """`delayed` measures the same layout with the delayed times. A delay adds to a task's time in its head."""

    delays: Delays
    delayed: Evaluation

    @property
    def overruns(self) -> dict[int, Fraction]:
        """By how much each late machine misses the time that it has for a part."""
        return {machine.number: -machine.idle for machine in self.delayed.machines if machine.idle < 0}

    @property
    def cycle_time(self) -> Fraction:
        """The line keeps its pace until a machine is late; then every machine waits for the slowest.

        Copies share their station's overrun. Every part is taken to be of the slowest variant.
        """
        return max(self.delayed.problem.cycle_time, least_cycle_time(self.delayed))

    @property
    def spare(self) -> dict[int, Fraction]:
        """The idle time left on each machine that the delays touch, in the tightest lane that they touch."""
        touched = {machine.number: self.touched(machine) for machine in self.delayed.machines}
        return {number: min(lane.idle for lane in lanes) for number, lanes in touched.items() if lanes}

    def touched(self, machine: MachineReport) -> list[LaneReport]:
        return [
            lane
            for lane in machine.lanes
            if any(task.id in self.delays for block in lane.blocks for task in block.tasks)
        ]


def stress(evaluation: Evaluation, delays: Delays) -> Stress:
    late = {task: delay for task, delay in delays.items() if delay}
    return Stress(late, evaluate(delayed_problem(evaluation, late), evaluation.layout))


def delayed_problem(evaluation: Evaluation, delays: Delays) -> Problem:
    """The problem in which this layout takes the delayed times. The list has each at the task's own feed."""
    problem, running = evaluation.problem, tasks_as_run(evaluation)
    if not delays:
        return problem
    added = {
        task: delay / slowing(problem.by_id[task].feed, running[task].feed) for task, delay in delays.items()
    }
    return problem.replace(
        tasks=[replace(t, time=t.time + added[t.id]) if t.id in added else t for t in problem.tasks]
    )


def common_delay(evaluation: Evaluation, size: Fraction, norm: str = "linf") -> dict[str, Fraction]:
    """Every uncertain task late by one time, or by one share of its true time or spread."""
    return {
        task.id: size * growth(task, norm) for task in tasks_as_run(evaluation).values() if task.uncertain
    }


def worst_case(evaluation: Evaluation, norm: str) -> dict[str, Fraction]:
    """Delays as large as the radius that fill a binding machine to the cycle time. Empty with no radius."""
    radius = evaluation.radius(norm)
    if radius is None or radius == math.inf:
        return {}
    problem = evaluation.problem
    if norm != "l1":
        return common_delay(evaluation, Fraction(radius), norm)
    weakest = min(
        (task.id for task in problem.tasks if task.uncertain), key=evaluation.tolerances.__getitem__
    )
    return {weakest: Fraction(radius)}


def parts_per_hour(cycle_time: Fraction, unit: str) -> Fraction | None:
    """None when the times have no known unit."""
    return _UNITS_PER_HOUR[unit] / cycle_time if unit in _UNITS_PER_HOUR else None
