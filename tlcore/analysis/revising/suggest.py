"""Settings to start from, for a task list that brings none."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from tlcore.model.problem import Problem
from tlcore.model.quantities import MAX_TIME
from tlcore.model.tasks import MAX_MACHINES, Task
from tlcore.solvers.construction import construct
from tlcore.solvers.copies import least_copies
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.packing import packing_at

_ROOM = Fraction(3, 2)  # cycle time over the longest task
_DELAY = Fraction(1, 10)  # the share by which the suggested line lets its uncertain tasks run late
_ATTEMPTS = 6  # greedy passes, each with its own priorities


def suggest_problem(tasks: Iterable[Task], arcs: Iterable[Sequence[str]], **fixed: Any) -> Problem:
    """A problem that has a layout with some room, unless the `fixed` fields of Problem rule that out."""
    defaults: dict[str, Any] = {"cycle_time": MAX_TIME, "machines": MAX_MACHINES, "max_tasks_per_block": 2}
    problem = Problem(tasks, arcs, **defaults | fixed)
    if "max_tasks_per_block" not in fixed and problem.rules:
        problem = problem.replace(max_tasks_per_block=max(2, *Encoding(problem, "l1").line.spindles))
    if "cycle_time" not in fixed:
        problem = problem.replace(cycle_time=_cycle_time(problem))
    if "machines" not in fixed:
        problem = problem.replace(machines=_machines_needed(problem, _ATTEMPTS) or _machines_by_work(problem))
    return problem


def _cycle_time(problem: Problem) -> Fraction:
    longest = max(task.time for task in problem.tasks) + problem.block_overhead
    # Longer lists get more blocks a machine, which keeps the line to a length that can be read.
    room = max(_ROOM, Fraction(math.isqrt(len(problem.tasks)), 5))
    cycle_time = _round_up(longest * room + problem.machine_overhead or Fraction(1))
    for _ in range(40):
        trial = problem.replace(cycle_time=min(cycle_time, MAX_TIME))
        if _machines_needed(trial) or trial.cycle_time == MAX_TIME or _holds_all_work(trial):
            break
        cycle_time = _round_up(cycle_time * Fraction(5, 4))
    return trial.cycle_time


def _holds_all_work(problem: Problem) -> bool:
    """True once one machine could hold all the work: a longer cycle can then help no further."""
    work = sum(task.time + problem.block_overhead for task in problem.tasks)
    return problem.cycle_time >= work * (1 + _DELAY) + problem.machine_overhead


def _machines_needed(problem: Problem, attempts: int = 1) -> int | None:
    """Enough for every task at its worst, if that can be had. The solver often does with fewer."""
    norm, wanted = ("spread", Fraction(1)) if problem.has_spreads else ("relative", _DELAY)
    encoding = Encoding(problem, norm)
    if encoding.contradictory:
        return None
    for delay in (wanted, wanted / 2, wanted / 5, wanted / 20, Fraction(0)):
        packing = packing_at(encoding.line, delay)
        plans = [plan for attempt in range(attempts) if (plan := construct(packing, attempt))]
        sizes = [sum(least_copies(encoding.line, plan, delay)) for plan in plans]
        if sizes and (fewest := min(sizes)) <= problem.machines:
            return fewest
    return None


def _machines_by_work(problem: Problem) -> int:
    work = sum(task.time for task in problem.tasks)
    return max(
        1, min(len(problem.tasks) * problem.max_copies, MAX_MACHINES, math.ceil(work / problem.cycle_time))
    )


def _round_up(time: Fraction) -> Fraction:
    """To two significant digits."""
    step = Fraction(10) ** (math.floor(math.log10(time)) - 1)
    return math.ceil(time / step) * step
