"""Among the plans with a given radius, look for the fewest machines, then the fewest blocks.

Effort is counted in beam width, not in seconds, so the same line always gives the same plan.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import count, takewhile

from tlcore.solvers.bounds import ceil_div, least_machines
from tlcore.solvers.construction import construct
from tlcore.solvers.line import Line, Plan, cost
from tlcore.solvers.packing import Packing, packing_at
from tlcore.solvers.search.beam import Beam, nth_beam, run_beam
from tlcore.solvers.search.beam_model import Limits
from tlcore.solvers.standing import Standing

_EFFORT = 80_000  # width × items², about a hundredth of a second
_WIDE = 32
_GREEDY_PASSES = 4


def economise(standing: Standing, afresh: bool, share: float) -> None:
    """Report each leaner plan, for `share` seconds. `afresh` first finds the radius again from nothing.

    That makes the result independent of which engine happened to win the race.
    """
    line, radius = standing.line, standing.radius
    assert radius is not None and standing.plan
    # With an infinite radius no task grows, so any target will do.
    target = Fraction(0) if radius == math.inf else Fraction(radius)
    plan = _find(standing, line, target, _all_beams(line), Limits()) if afresh else standing.plan
    if plan:
        standing.adopt(plan)
        standing.shorten(share)
        _fewer_machines(standing, target)
        _fewer_blocks(standing, target)


def _fewer_machines(standing: Standing, target: Fraction) -> None:
    line = standing.line

    def with_at_most(machines: int) -> Plan | None:
        if line.has_allowed_lists:
            return _find(standing, line, target, _quick_beams(line), Limits(machines_used=machines))
        return _find(standing, replace(line, machines=machines), target, _quick_beams(line), Limits())

    _descend(standing, 0, least_machines(packing_at(line, target)), with_at_most)


def _fewer_blocks(standing: Standing, target: Fraction) -> None:
    assert standing.plan
    machines, line = cost(standing.plan)[0], standing.line
    used = machines if line.has_allowed_lists else None
    if used is None:
        line = replace(line, machines=machines)

    def with_at_most(blocks: int) -> Plan | None:
        return _find(standing, line, target, _quick_beams(line), Limits(used, blocks))

    _descend(standing, 1, ceil_div(sum(line.spindles), line.block_size), with_at_most)


def _descend(
    standing: Standing, measure: int, least: int, with_at_most: Callable[[int], Plan | None]
) -> None:
    """Lower one part of the cost, in strides that double after a success."""
    stride = 1
    while standing.plan and standing.seconds_left and (current := cost(standing.plan)[measure]) > least:
        wanted = max(least, current - stride)
        plan = with_at_most(wanted)
        if plan and cost(plan) < cost(standing.plan):
            standing.adopt(plan)
            stride *= 2
        else:
            least, stride = wanted + 1, 1


def _find(
    standing: Standing, line: Line, target: Fraction, beams: Iterator[Beam], limits: Limits
) -> Plan | None:
    packing = packing_at(line, target)
    if limits == Limits():
        for attempt in range(_GREEDY_PASSES):
            if _reaches(packing, plan := construct(packing, attempt), target):
                return plan
    for beam in takewhile(lambda _: standing.seconds_left, beams):
        outcome = run_beam(packing, beam, standing.seconds_left, limits)
        if outcome.plan or outcome.impossible:
            return outcome.plan if _reaches(packing, outcome.plan, target) else None
    return None


def _reaches(packing: Packing, plan: Plan | None, target: Fraction) -> bool:
    radius = packing.line.radius(plan) if plan and len(plan) <= packing.line.machines else None
    return radius is not None and radius >= target


def _all_beams(line: Line) -> Iterator[Beam]:
    return (nth_beam(number, line.size) for number in count())


def _quick_beams(line: Line) -> Iterator[Beam]:
    width = max(2, _EFFORT // line.size**2)
    # A short line's time goes into building the model, so one wide beam serves it better than two.
    return iter([Beam(width)] if width >= _WIDE else [Beam(max(1, width // 4), backwards=True), Beam(width)])
