"""Better plans from a few neighbouring machines at a time, which CBC solves far sooner. They prove nothing."""

from collections.abc import Callable
from dataclasses import replace

from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.line import Line, Plan
from tlcore.solvers.objectives import MostDelay
from tlcore.solvers.stopping import Deadline

_LONGEST_STRETCH = 4  # machines
_STRETCH_SHARE = 0.1  # of the time, for one stretch

_Solver = Callable[[Incumbent, Deadline], None]


def improve_stretches(incumbent: Incumbent, deadline: Deadline, solve: _Solver) -> None:
    """Relieve a binding machine again and again. Where machines tie, it takes several such steps to gain."""
    line, seconds = incumbent.line, deadline.seconds_left * _STRETCH_SHARE
    if (
        not (incumbent.plan and isinstance(incumbent.objective, MostDelay))
        or line.numbered
        or line.max_changes is not None
    ):
        return
    plan = [machine for machine in incumbent.plan if machine]
    while incumbent.running(deadline):
        for first, end in _stretches(line, plan):
            spare = line.machines - len(plan)
            if better := _replanned(line, plan[first:end], spare, deadline.within(seconds), solve):
                plan = [*plan[:first], *better, *plan[end:]]
                incumbent.offer(plan)
                break
        else:
            return


def _stretches(line: Line, plan: Plan) -> list[tuple[int, int]]:
    """Those around a binding machine, shortest first."""
    binding = min(range(len(plan)), key=lambda machine: line.machine_radius(plan[machine]) or 0)
    return [
        (first, first + length)
        for length in range(2, min(_LONGEST_STRETCH, len(plan) - 1) + 1)
        for first in range(max(0, binding - length + 1), min(binding, len(plan) - length) + 1)
    ]


def _replanned(line: Line, stretch: Plan, spare: int, deadline: Deadline, solve: _Solver) -> Plan | None:
    """The stretch with a larger radius, if one is found."""
    if deadline.reached():
        return None
    items = sorted(item for machine in stretch for block in machine for item in block)
    objective = MostDelay(replace(line.merged([[item] for item in items]), machines=len(stretch) + spare))
    start = [[[items.index(item) for item in block] for block in machine] for machine in stretch]
    solve(short := Incumbent(objective, objective.highest, start), deadline)
    if not short.plan or short.plan is start:
        return None
    return [[[items[item] for item in block] for block in machine] for machine in short.plan if machine]
