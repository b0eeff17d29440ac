"""The reverse questions: the fewest machines, or the shortest cycle time, that absorb a given delay."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from threading import Event

from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import MAX_TIME, Number, duration
from tlcore.model.result import SolveOptions
from tlcore.model.tasks import MAX_MACHINES, Task
from tlcore.solvers.api import reach
from tlcore.solvers.encoding import common_step


@dataclass(frozen=True)
class Answer:
    """The problem with the least setting found, and a layout for it. Proven with no problem: no value works."""

    problem: Problem | None
    layout: Layout | None
    proven: bool


def fewest_machines(
    problem: Problem, norm: str, delay: Number, time_limit: float, *, stop: Event | None = None
) -> Answer:
    scale = _Scale(MAX_MACHINES, lambda n: problem.replace(machines=n), lambda layout: len(layout.machines))
    return _least(scale, SolveOptions(norm, time_limit=time_limit), duration(delay, "The delay"), stop)


def shortest_cycle_time(
    problem: Problem, norm: str, delay: Number, time_limit: float, *, stop: Event | None = None
) -> Answer:
    options, late = SolveOptions(norm, time_limit=time_limit), duration(delay, "The delay")
    times = [task.time for task in problem.tasks]
    delayed = [_delayed(task, norm, late) for task in problem.tasks]
    # The least cycle time is some machine's load under the delay, so a multiple of this step.
    step = (
        common_step([*times, *delayed, problem.block_overhead, problem.machine_overhead])
        or problem.cycle_time
    )
    all_work = sum(delayed) + len(times) * problem.block_overhead + problem.machine_overhead
    scale = _Scale(
        most=max(1, math.floor(min(all_work, Fraction(MAX_TIME)) / step)),
        problem_at=lambda steps: problem.replace(cycle_time=steps * step),
        needed_by=lambda layout: max(1, int(_cycle_time_needed(problem, layout, norm, late) / step)),
    )
    return _least(scale, options, late, stop)


def _delayed(task: Task, norm: str, delay: Fraction) -> Fraction:
    if not task.uncertain:
        return task.time
    return task.time * (1 + delay) if norm == "relative" else task.time + delay


def _cycle_time_needed(problem: Problem, layout: Layout, norm: str, delay: Fraction) -> Fraction:
    loads = []
    for machine in evaluate(problem, layout).machines:
        growth = [
            max(_delayed(task, norm, delay) for task in block.tasks) - block.time for block in machine.blocks
        ]
        loads.append(machine.load + (max(growth, default=0) if norm == "l1" else sum(growth)))
    return max(loads)


@dataclass(frozen=True)
class _Scale:
    """A setting counted in whole steps from 1, of which more never hurts."""

    most: int
    problem_at: Callable[[int], Problem]
    needed_by: Callable[[Layout], int]


def _least(scale: _Scale, options: SolveOptions, delay: Fraction, stop: Event | None) -> Answer:
    deadline = time.monotonic() + options.time_limit
    first = reach(scale.problem_at(scale.most), options.norm, delay, options.time_limit, stop)
    if first.layout is None:
        return Answer(None, None, first.impossible)
    layout, best = first.layout, scale.needed_by(first.layout)
    impossible = given_up = probes = 0  # the largest values proven to fail, and seen to
    while (
        impossible < best - 1 and (left := deadline - time.monotonic()) > 0 and not (stop and stop.is_set())
    ):
        probes += 1
        last = given_up >= best - 1
        # Now and then one step below the best: on a fine scale that ends the bisection early.
        steps = best - 1 if last or probes % 4 == 0 else (given_up + best) // 2
        outcome = reach(scale.problem_at(steps), options.norm, delay, left if last else left / 6, stop)
        if outcome.layout:
            layout, best = outcome.layout, scale.needed_by(outcome.layout)
            given_up = given_up if given_up < best else impossible
        else:
            given_up = max(given_up, steps)
            impossible = steps if outcome.impossible else impossible
    return Answer(scale.problem_at(best), layout, impossible >= best - 1)
