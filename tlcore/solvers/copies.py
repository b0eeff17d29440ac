"""How many times each station of a plan is built. Engines leave that open, since the best choice is plain."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction

from tlcore.model.quantities import Radius
from tlcore.solvers.line import Line, Plan


def least_copies(line: Line, plan: Plan, radius: Radius) -> list[int]:
    """That absorb the delay. A station for which none do gets the most."""
    if line.max_copies == 1:
        return [1] * len(plan)
    return [_least(line, machine, radius) for machine in plan]


def best_copies(line: Line, plan: Plan) -> list[int]:
    """The fewest that give the largest radius. It can only rise if all binding stations get one more."""
    if line.max_copies == 1:
        return [1] * len(plan)
    copies = least_copies(line, plan, Fraction(0))
    radii = list(map(line.machine_radius, plan, copies))
    spare = line.machines - sum(count for count, machine in zip(copies, plan, strict=True) if machine)
    while None not in radii and (least := min(r for r in radii if r is not None)) < math.inf:
        binding = [station for station, radius in enumerate(radii) if radius == least]
        spare -= len(binding)
        if spare < 0 or any(copies[station] == line.max_copies for station in binding):
            break
        for station in binding:
            copies[station] += 1
            radii[station] = line.machine_radius(plan[station], copies[station])
    return copies


def _least(line: Line, machine: Sequence[Sequence[int]], radius: Radius) -> int:
    def absorbs(copies: int) -> bool:
        return (reached := line.machine_radius(machine, copies)) is not None and reached >= radius

    return 1 if absorbs(1) else 2 + bisect_left(range(2, line.max_copies), True, key=absorbs)
