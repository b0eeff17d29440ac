"""Driving CBC. It is only ever asked for a strictly better plan, and "there is none" is its proof.

Its objective bound is never read, because it can be false. It gets a cycle that is a hair too long, so that
rounding can only make it accept too much. Each plan is checked exactly, and a machine that does not fit is cut off.
"""

from collections.abc import Callable
from fractions import Fraction

import mip

from tlcore.solvers.bounds import might_fit
from tlcore.solvers.climb import climb
from tlcore.solvers.line import Line
from tlcore.solvers.milp.compact import CompactModel
from tlcore.solvers.milp.paper import PaperModel
from tlcore.solvers.milp.slots import SlotModel
from tlcore.solvers.packing import packing_at
from tlcore.solvers.standing import Standing
from tlcore.solvers.start import build_start

_LONGEST_CYCLE = 10_000  # in the model's numbers
_EASE = 1e-6  # of the cycle; far above CBC's tolerances
_GREEDY_PASSES = 60


def solve_compact(standing: Standing, greedy_share: float) -> None:
    until = standing.seconds_left * (1 - greedy_share)
    build_start(
        standing, range(_GREEDY_PASSES), 3, lambda: standing.running() and standing.seconds_left > until
    )

    def build(target: Fraction) -> SlotModel:
        return CompactModel(standing.line, target, target, _unit(standing.line), _EASE)

    def attempt(target: Fraction) -> bool:
        if not might_fit(packing_at(standing.line, target)):
            standing.refute(target)
            return False
        # A stride may land on a hard proof that we do not need.
        return _ask(standing, build, target, share=1 if target == standing.next_target else 0.1)

    climb(standing, attempt)


def solve_paper(standing: Standing) -> None:
    """Stops at each solution to report it, since CBC offers no working callback for that."""

    def build(target: Fraction) -> SlotModel:
        paper = PaperModel(standing.line, _unit(standing.line), _EASE)
        paper.radius.lb = float(target) * paper.unit
        paper.model.objective = mip.minimize(-paper.radius)
        return paper

    climb(standing, lambda target: _ask(standing, build, target, share=1))


def _unit(line: Line) -> float:
    return min(1.0, _LONGEST_CYCLE / (line.capacity or 1))


def _ask(standing: Standing, build: Callable[[Fraction], SlotModel], target: Fraction, share: float) -> bool:
    line = standing.line
    covers: list[list[int]] = []
    while standing.seconds_left:
        slots = build(target)
        for cover in covers:
            slots.forbid_cover(cover)
        status = _optimize(slots.model, standing.seconds_left * share)
        if status in (mip.OptimizationStatus.INFEASIBLE, mip.OptimizationStatus.INT_INFEASIBLE):
            standing.refute(target)
        if status not in (mip.OptimizationStatus.OPTIMAL, mip.OptimizationStatus.FEASIBLE):
            break
        plan = slots.plan()
        if standing.offer(plan):
            return True
        found = [_cover(line, machine, target) for machine in plan if _falls_short(line, machine, target)]
        if not found or any(cover in covers for cover in found):
            break
        covers += found
    return False


def _optimize(model: mip.Model, seconds: float) -> mip.OptimizationStatus:
    model.preprocess = 0  # it has been seen to call feasible models infeasible
    model.threads = 1
    model.integer_tol = 1e-9
    return model.optimize(max_seconds=max(0.01, seconds), max_solutions=1)


def _falls_short(line: Line, machine: list[list[int]], target: Fraction) -> bool:
    radius = line.machine_radius([block for block in machine if block])
    return radius is None or radius < target


def _cover(line: Line, machine: list[list[int]], target: Fraction) -> list[int]:
    """A least set of the machine's items that misses the target. No two of them share a block."""
    for item in [item for block in machine for item in block]:
        without = [[other for other in block if other != item] for block in machine]
        if _falls_short(line, without, target):
            machine = without
    return sorted(item for block in machine for item in block)
