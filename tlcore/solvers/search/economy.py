"""Among the plans with a given radius, look for the fewest machines, then the fewest blocks.

Effort is counted in beam width, not in seconds, so the same line always gives the same plan.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import count, takewhile

from tlcore.solvers.bounds import ceil_div, least_machines
from tlcore.solvers.construction import construct
from tlcore.solvers.line import Line, Plan, cost
from tlcore.solvers.packing import Packing, packing_at
from tlcore.solvers.search.beam import Beam, model_for, nth_beam, run_beam, run_model
from tlcore.solvers.search.beam_model import Limits
from tlcore.solvers.standing import Standing

_EFFORT = 50_000  # width × items², about a hundredth of a second
_WIDE = 32
_GREEDY_PASSES = 2
_MACHINES, _BLOCKS = range(2)  # the parts of a plan's cost


def economise(standing: Standing, afresh: bool, share: float) -> None:
    """Report each leaner plan, for `share` seconds. `afresh` first finds the radius again from nothing.

    That makes the result independent of which engine happened to win the race.
    """
    assert standing.radius is not None
    # With an infinite radius no task grows, so any target will do.
    target = Fraction(0) if standing.radius == math.inf else Fraction(standing.radius)
    economy = _Economy(standing, target)
    if afresh and not economy.start_afresh():
        return
    standing.shorten(share)
    economy.fewer_machines()
    economy.fewer_blocks()


class _Economy:
    def __init__(self, standing: Standing, target: Fraction) -> None:
        self.standing, self.line, self.target = standing, standing.line, target
        self.packing = packing_at(self.line, target)
        self._greedy = cache(partial(construct, self.packing))  # a fresh start has made some of these passes

    @property
    def cost(self) -> tuple[int, int]:
        return cost(self.standing.plan or [])

    def start_afresh(self) -> bool:
        plan = next(self._greedy_plans(), None) or self._first_beam_plan()
        if plan:
            self.standing.adopt(plan)
        return plan is not None

    def fewer_machines(self) -> None:
        least = least_machines(self.packing)
        if self.cost > (least, self._least_blocks):
            for plan in self._greedy_plans():
                self._keep(plan)
        self._descend(_MACHINES, least)

    def fewer_blocks(self) -> None:
        self._descend(_BLOCKS, self._least_blocks)

    @property
    def _least_blocks(self) -> int:
        return ceil_div(sum(self.line.spindles), self.line.block_size)

    def _on(self, machines: int) -> Packing:
        """Where tasks name their machines, the line keeps its length and the machines in use are counted."""
        if self.line.has_allowed_lists:
            return self.packing
        return replace(self.packing, line=replace(self.line, machines=machines))

    def _descend(self, part: int, least: int) -> None:
        """Lower one part of the cost, in strides that double after a success."""
        machines, blocks = first = self.cost
        limits = Limits(
            machines if self.line.has_allowed_lists else None, blocks if part == _BLOCKS else None
        )
        models = cache(partial(model_for, self._on(machines), limits=limits))

        def saves(beam: Beam, saving: int) -> bool:
            models(beam).forgo(*((saving, 0) if part == _MACHINES else (0, saving)))
            return self._keep(run_model(models(beam), beam, self.standing.seconds_left).plan)

        stride = 1
        while self.standing.seconds_left and self.cost[part] > least:
            wanted = max(least, self.cost[part] - stride)
            if any(saves(beam, first[part] - wanted) for beam in _quick_beams(self.line)):
                stride *= 2
            else:
                least, stride = wanted + 1, 1

    def _keep(self, plan: Plan | None) -> bool:
        if plan and self._reaches(plan) and cost(plan) < self.cost:
            self.standing.adopt(plan)
            return True
        return False

    def _reaches(self, plan: Plan) -> bool:
        radius = self.standing.radius_of(plan)
        return radius is not None and radius >= self.target

    def _greedy_plans(self) -> Iterator[Plan]:
        plans = map(self._greedy, range(_GREEDY_PASSES))
        return (plan for plan in plans if plan and self._reaches(plan))

    def _first_beam_plan(self) -> Plan | None:
        for number in takewhile(lambda _: self.standing.seconds_left, count()):
            outcome = run_beam(self.packing, nth_beam(number, self.line.size), self.standing.seconds_left)
            if outcome.plan or outcome.impossible:
                return outcome.plan if outcome.plan and self._reaches(outcome.plan) else None
        return None


def _quick_beams(line: Line) -> list[Beam]:
    width = max(2, _EFFORT // line.size**2)
    # A short line's time goes into building the model, so one wide beam serves it better than two.
    return [Beam(width)] if width >= _WIDE else [Beam(max(1, width // 4), backwards=True), Beam(width)]
