"""Parts a year. With no buffers every stop halts the whole line, so stops add up (Buzacott's formula)."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction

from tlcore.model.evaluation import Evaluation
from tlcore.model.problem import Problem
from tlcore.model.quantities import SECONDS
from tlcore.model.request import Request, three_digits
from tlcore.model.tasks import Task


@dataclass(frozen=True)
class Output:
    """All in seconds."""

    working_time: Fraction  # in a year
    cycle_time: Fraction
    stretch: Fraction  # of each cycle, by stops
    tool_time: Fraction  # for each part

    @property
    def time_per_part(self) -> Fraction:
        return self.cycle_time * self.stretch + self.tool_time

    @property
    def parts(self) -> int:
        return math.floor(self.working_time / self.time_per_part)

    @property
    def oee(self) -> Fraction:
        return self.cycle_time / self.time_per_part

    def cycle_time_for(self, demand: Fraction, unit: str) -> Fraction | None:
        """At which as many machines would meet it. None if the tool changes alone take too long."""
        seconds = (self.working_time / demand - self.tool_time) / self.stretch
        return three_digits(seconds / SECONDS[unit]) if seconds > 0 else None


def output_of(
    evaluation: Evaluation, request: Request, unit: str, left_out: Collection[str] = ()
) -> Output | None:
    """From the stops of this line's machines and tools; with no availability, from the planned OEE."""
    if not (request.hours_a_year and unit and evaluation.admissible):
        return None
    problem = evaluation.problem
    times = request.hours_a_year * SECONDS["h"], problem.cycle_time * SECONDS[unit]
    if request.availability is None:
        return Output(*times, 1 / request.oee, Fraction(0)) if request.oee else None
    stretch = 1 + evaluation.layout.machines_used * (1 / request.availability - 1)
    return Output(
        *times, stretch, (request.tool_change or 0) * _tool_changes_per_part(problem, request, left_out)
    )


def has_every_share(problem: Problem, request: Request) -> bool:
    return set(problem.variants) <= dict(request.shares).keys()


def _tool_changes_per_part(problem: Problem, request: Request, left_out: Collection[str]) -> Fraction:
    """Unless every variant has a share, each tool is taken to cut every part, which errs on the safe side."""
    given = request.shares if has_every_share(problem, request) else ()
    shares = {name: share for name, share in given if name not in left_out}

    def share(task: Task) -> Fraction:
        if not (any(shares.values()) and task.variants):
            return Fraction(1)
        return Fraction(sum(shares[name] for name in task.variants), sum(shares.values()))

    return sum((share(task) / task.tool_life for task in problem.tasks if task.tool_life), Fraction(0))
