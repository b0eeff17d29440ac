"""The reverse questions: the fewest machines, or the shortest cycle time, that absorb a given delay."""

import math
import time
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from tlcore.analysis.asking.ranges import round_step
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.known.judge import machines_needed
from tlcore.analysis.known.known import Known
from tlcore.model.evaluation import Evaluation
from tlcore.model.lanes import as_run
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import MAX_TIME, Number, duration
from tlcore.model.result import SolveOptions
from tlcore.model.robustness import growth
from tlcore.model.strain import least_cycle_time
from tlcore.model.tasks import MAX_MACHINES

_SHOWN = Fraction(1, 1000)  # the last digit of a time


@dataclass(frozen=True)
class Answer:
    """The problem with the least setting found, and a layout for it. Proven with no problem: no value works."""

    problem: Problem | None
    layout: Layout | None
    proven: bool


def least(problem: Problem, setting: str, norm: str, delay: Number, seconds: float, solver: Solver) -> Answer:
    """Bisects on `setting`, which is "machines" or "cycle_time"."""
    deadline = time.monotonic() + SolveOptions(norm, time_limit=seconds).time_limit
    scale = _Scale(problem, setting, norm, duration(delay, "The delay"))
    solver.reach(scale.problem_at(scale.most), norm, scale.delay, seconds)
    given_up = probes = 0  # the largest value that was seen to fail
    while (found := scale.best(solver.known)) and not scale.ruled_out(solver.known, found[0] - 1):
        if solver.stop.is_set() or (left := deadline - time.monotonic()) <= 0:
            break
        best, probes = found[0], probes + 1
        given_up = given_up if given_up < best else 0
        last = given_up == best - 1
        # Now and then one step below the best: on a fine scale that ends the bisection early.
        steps = best - 1 if last or probes % 4 == 0 else (given_up + best) // 2
        if not solver.reach(scale.problem_at(steps), norm, scale.delay, left if last else left / 6).layout:
            if last:  # it had all the time, or its engines failed
                break
            given_up = max(given_up, steps)
    return least_known(solver.known, problem, setting, norm, scale.delay)


def least_known(known: Known, problem: Problem, setting: str, norm: str, delay: Fraction) -> Answer:
    """With no search."""
    scale = _Scale(problem, setting, norm, delay)
    if (found := scale.best(known)) is None:
        return Answer(None, None, scale.ruled_out(known, scale.most))
    steps, layout = found
    return Answer(scale.problem_at(steps), layout, scale.ruled_out(known, steps - 1))


class _Scale:
    """A setting counted in whole steps from 1, of which more never hurts."""

    def __init__(self, problem: Problem, setting: str, norm: str, delay: Fraction) -> None:
        self.problem, self.setting, self.norm, self.delay = problem, setting, norm, delay
        self.step, self.most = Fraction(1), MAX_MACHINES
        if setting == "cycle_time":
            self.step = _cycle_step(problem, norm, delay) or problem.cycle_time
            self.most = max(
                1, min(math.ceil(_all_work(problem, norm, delay) / self.step), MAX_TIME // self.step)
            )
        self._loosest = self.problem_at(self.most)
        self._needs: dict[Layout, int] = {}

    def problem_at(self, steps: int) -> Problem:
        return self.problem.replace(**{self.setting: steps * self.step})

    def ruled_out(self, known: Known, steps: int) -> bool:
        return steps < 1 or known.rules_out(self.problem_at(steps), self.norm, self.delay) is not None

    def best(self, known: Known) -> tuple[int, Layout] | None:
        """The fewest steps that a known layout needs."""
        fits = [fit for fit in known.fits(self._loosest, self.norm) if fit.radius >= self.delay]
        for fit in fits:
            if fit.found.layout not in self._needs:
                self._needs[fit.found.layout] = self._steps_needed(known.evaluation(fit.found.layout))
        layout = min((fit.found.layout for fit in fits), key=self._needs.__getitem__, default=None)
        return (self._needs[layout], layout) if layout else None

    def _steps_needed(self, evaluation: Evaluation) -> int:
        if self.setting == "machines":
            return machines_needed(evaluation.layout)
        return max(1, math.ceil(least_cycle_time(evaluation, self.norm, self.delay) / self.step))


def _all_work(problem: Problem, norm: str, delay: Fraction) -> Fraction:
    """No lane takes longer than all tasks in turn, at the slowest of all feeds."""
    times = (
        task.time + delay * growth(task, norm) + problem.block_overhead for task in as_run(problem.tasks)
    )
    return sum(times, problem.machine_overhead)


def _cycle_step(problem: Problem, norm: str, delay: Fraction) -> Fraction:
    """The least cycle time is some lane's load under the delay, so a multiple of the step of all times.

    Feeds and copies divide that step beyond use. The answer is then rounded up to the digits that are shown.
    """
    delayed = [task.time + delay * growth(task, norm) for task in problem.tasks]
    times = [
        *(task.time for task in problem.tasks),
        *delayed,
        problem.block_overhead,
        problem.machine_overhead,
    ]
    if any(times) and (problem.max_copies > 1 or len({task.feed for task in problem.tasks} - {None}) > 1):
        return min(_SHOWN, round_step(max(times) * _SHOWN))
    return _common_step(times)


def _common_step(times: Iterable[Fraction]) -> Fraction:
    numerators, denominators = zip(*(each.as_integer_ratio() for each in times), strict=True)
    return Fraction(math.gcd(*numerators), math.lcm(*denominators))
