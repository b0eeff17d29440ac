"""Driving CBC. It is only ever asked for a strictly better plan, and "there is none" is its proof.

Its objective bound is never read, because it can be false. It gets a cycle that is a hair too long, so that
rounding can only make it accept too much. Each plan is checked exactly, and a machine that does not fit is cut off.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

import mip

from tlcore.solvers import params
from tlcore.solvers.bounds import machine_windows, might_fit
from tlcore.solvers.construction import build_start
from tlcore.solvers.incumbent import Incumbent, raise_target
from tlcore.solvers.line import Line
from tlcore.solvers.milp.catalogue import Catalogue
from tlcore.solvers.milp.compact import CompactModel
from tlcore.solvers.milp.covers import Cover, covers_of
from tlcore.solvers.milp.formulation import Formulation
from tlcore.solvers.milp.heads import HeadModel
from tlcore.solvers.milp.paper import PaperModel
from tlcore.solvers.milp.partition import Station, partition_model, possible_stations
from tlcore.solvers.milp.rings import Ring, in_order, rings_of
from tlcore.solvers.milp.stations import has_budget
from tlcore.solvers.milp.stretches import improve_stretches
from tlcore.solvers.packing import Packing
from tlcore.solvers.stopping import Deadline

_LONGEST_CYCLE = 10_000  # in the model's numbers
_EASE = 1e-6  # of the cycle; far above CBC's tolerances
_MOST_HEAD_CHOICES = 20_000  # of a head and a machine
_STRETCHES_SHARE = 0.4  # of the time
_BOLD_SHARE = 0.7  # of the time, in a rebuild
_PARTITIONS_SHARE = 0.4  # of the time left
_SOLVED = (mip.OptimizationStatus.OPTIMAL, mip.OptimizationStatus.FEASIBLE)
_REFUTED = (mip.OptimizationStatus.INFEASIBLE, mip.OptimizationStatus.INT_INFEASIBLE)

_Build = Callable[[Fraction, set[Ring]], Formulation]


def solve_compact(
    incumbent: Incumbent,
    deadline: Deadline,
    greedy_attempts: int = params.CBC_GREEDY_ATTEMPTS,
    most_head_choices: int = _MOST_HEAD_CHOICES,
    with_partitions: bool = True,
) -> None:
    """A greedy start, improved a few machines at a time; then the whole line. With no attempts, only that."""
    build_start(incumbent, deadline.within(deadline.seconds_left * params.CBC_GREEDY_SHARE), greedy_attempts)
    solve = partial(_close_gap, most_head_choices=most_head_choices, with_partitions=with_partitions)
    if greedy_attempts:
        improve_stretches(incumbent, deadline.within(deadline.seconds_left * _STRETCHES_SHARE), solve)
    solve(incumbent, deadline)


def _close_gap(
    incumbent: Incumbent, deadline: Deadline, most_head_choices: int, with_partitions: bool
) -> None:
    """Each target goes to the head model if its possible heads are few enough, and else to the compact one."""
    objective = incumbent.objective
    rings: set[Ring] = set()  # they hold at every target
    partitions = _Partitions(most_head_choices if with_partitions else 0)

    def build(target: Fraction, rings: set[Ring]) -> Formulation:
        packing, delay = objective.packing(target), objective.delay(target)
        if (catalogue := Catalogue(packing)).has_at_most(most_head_choices):
            return HeadModel(catalogue, min(packing.capacity, _LONGEST_CYCLE), _EASE, rings)
        return CompactModel(packing, delay, delay, _unit(objective.line), _EASE)

    def attempt(target: Fraction, turn: Deadline | None = None) -> bool:
        packing = objective.packing(target)
        least = target == incumbent.next_target
        fits = might_fit(packing) and all(machine_windows(packing))
        if not fits or (least and partitions.refute(packing, deadline)):
            incumbent.refute(target)
            return False
        # A stride may land on a hard proof that we do not need.
        share = 1 if least else params.CBC_STRIDE_SHARE
        return _ask(incumbent, turn or deadline.within(deadline.seconds_left * share), build, target, rings)

    if incumbent.line.standing:
        _from_the_bound(incumbent, deadline, attempt)
    raise_target(incumbent, deadline, attempt)


def _from_the_bound(
    incumbent: Incumbent, deadline: Deadline, attempt: Callable[[Fraction, Deadline], bool]
) -> None:
    """Once a rebuild has a plan. A small budget leaves few stations to insert, and so a small model."""
    turn = deadline.within(deadline.seconds_left * _BOLD_SHARE)
    while incumbent.running(turn):
        attempt(target := incumbent.target_at(1) if incumbent.plan else incumbent.next_target, turn)
        if incumbent.in_doubt(target):
            return


class _Partitions:
    """For the cost of a real line. Its budgets only fall, so the stations that suit the first one serve for all."""

    def __init__(self, most_head_choices: int) -> None:
        self._most_head_choices, self._listed = most_head_choices, False
        self._stations: list[Station] | None = None

    def refute(self, packing: Packing, deadline: Deadline) -> bool:
        line = packing.line
        if not (line.is_real and has_budget(packing)) or line.max_changes is not None or line.standing:
            return False
        if not self._listed and (catalogue := Catalogue(packing)).has_at_most(self._most_head_choices):
            self._stations, self._listed = possible_stations(catalogue), True
        if not self._stations:
            return False
        turn = deadline.within(deadline.seconds_left * _PARTITIONS_SHARE)
        return _is_proof(_optimize(partition_model(packing, self._stations), turn.seconds_left), turn)


def solve_paper(incumbent: Incumbent, deadline: Deadline) -> None:
    """Stops at each solution to report it, since CBC offers no working callback for that."""

    def build(target: Fraction, rings: set[Ring]) -> Formulation:
        paper = PaperModel(incumbent.line, _unit(incumbent.line), _EASE)
        paper.radius.lb = float(target) * paper.unit
        paper.model.objective = mip.minimize(-paper.radius)
        return paper

    raise_target(incumbent, deadline, lambda target: _ask(incumbent, deadline, build, target, set()))


def _unit(line: Line) -> float:
    return min(1.0, _LONGEST_CYCLE / (line.capacity_of(line.max_copies) or 1))


def _ask(incumbent: Incumbent, deadline: Deadline, build: _Build, target: Fraction, rings: set[Ring]) -> bool:
    """Whether the incumbent improved. It asks again for as long as a solution shows something new to cut off."""
    line, delay = incumbent.line, incumbent.objective.delay(target)
    covers: set[Cover] = set()
    while not deadline.reached():
        formulation = build(target, rings)
        for cover in covers:
            formulation.forbid_cover(cover)
        status = _optimize(formulation.model, deadline.seconds_left)
        if _is_proof(status, deadline):
            incumbent.refute(target)
        if status not in _SOLVED:
            break
        plan, known = formulation.solution(), len(rings) + len(covers)
        tangled = {ring for machine in plan for ring in rings_of(line, machine)}
        if not tangled and incumbent.offer(
            [in_order(line, machine) for machine in plan if machine or line.numbered]
        ):
            return True
        rings |= tangled
        covers.update(covers_of(line, plan, formulation.solution_copies(plan), delay))
        if len(rings) + len(covers) == known:
            break
    return False


def _is_proof(status: mip.OptimizationStatus, deadline: Deadline) -> bool:
    """A relaxation that the clock cut short could pass for an infeasible one."""
    return status in _REFUTED and deadline.seconds_left > 0


def _optimize(model: mip.Model, seconds: float) -> mip.OptimizationStatus:
    model.preprocess = 0  # it has been seen to call feasible models infeasible
    model.threads = 1
    model.integer_tol = 1e-9
    return model.optimize(max_seconds=max(0.01, seconds), max_solutions=1)
