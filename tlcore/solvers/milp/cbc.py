"""Driving CBC. It is only ever asked for a strictly better plan, and "there is none" is its proof.

Its objective bound is never read, because it can be false. It gets a cycle that is a hair too long, so that
rounding can only make it accept too much. Each plan is checked exactly, and a machine that does not fit is cut off.
"""

from collections.abc import Callable
from fractions import Fraction

import mip

from tlcore.solvers import params
from tlcore.solvers.bounds import machine_windows, might_fit
from tlcore.solvers.construction import build_start
from tlcore.solvers.incumbent import Incumbent, raise_target
from tlcore.solvers.line import Line
from tlcore.solvers.milp.compact import CompactModel
from tlcore.solvers.milp.paper import PaperModel
from tlcore.solvers.milp.slots import SlotModel
from tlcore.solvers.stopping import Deadline

_LONGEST_CYCLE = 10_000  # in the model's numbers
_EASE = 1e-6  # of the cycle; far above CBC's tolerances


def solve_compact(
    incumbent: Incumbent, deadline: Deadline, greedy_attempts: int = params.CBC_GREEDY_ATTEMPTS
) -> None:
    build_start(incumbent, deadline.within(deadline.seconds_left * params.CBC_GREEDY_SHARE), greedy_attempts)
    objective = incumbent.objective

    def build(target: Fraction) -> SlotModel:
        delay = objective.delay(target)
        return CompactModel(objective.packing(target), delay, delay, _unit(objective.line), _EASE)

    def attempt(target: Fraction) -> bool:
        packing = objective.packing(target)
        if not might_fit(packing) or not all(machine_windows(packing)):
            incumbent.refute(target)
            return False
        # A stride may land on a hard proof that we do not need.
        share = 1 if target == incumbent.next_target else params.CBC_STRIDE_SHARE
        return _ask(incumbent, deadline.within(deadline.seconds_left * share), build, target)

    raise_target(incumbent, deadline, attempt)


def solve_paper(incumbent: Incumbent, deadline: Deadline) -> None:
    """Stops at each solution to report it, since CBC offers no working callback for that."""

    def build(target: Fraction) -> SlotModel:
        paper = PaperModel(incumbent.line, _unit(incumbent.line), _EASE)
        paper.radius.lb = float(target) * paper.unit
        paper.model.objective = mip.minimize(-paper.radius)
        return paper

    raise_target(incumbent, deadline, lambda target: _ask(incumbent, deadline, build, target))


def _unit(line: Line) -> float:
    return min(1.0, _LONGEST_CYCLE / (line.capacity or 1))


def _ask(
    incumbent: Incumbent, deadline: Deadline, build: Callable[[Fraction], SlotModel], target: Fraction
) -> bool:
    line, delay = incumbent.line, incumbent.objective.delay(target)
    covers: list[list[int]] = []
    while not deadline.reached():
        slots = build(target)
        for cover in covers:
            slots.forbid_cover(cover)
        status = _optimize(slots.model, deadline.seconds_left)
        if status in (mip.OptimizationStatus.INFEASIBLE, mip.OptimizationStatus.INT_INFEASIBLE):
            incumbent.refute(target)
        if status not in (mip.OptimizationStatus.OPTIMAL, mip.OptimizationStatus.FEASIBLE):
            break
        plan = slots.plan()
        if incumbent.offer(plan):
            return True
        found = [_cover(line, machine, delay) for machine in plan if _falls_short(line, machine, delay)]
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
