"""Better plans from a few neighbouring machines at a time, which CBC solves far sooner. They prove nothing."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from tlcore.model.quantities import Radius
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.line import Line
from tlcore.solvers.objectives import MostDelay
from tlcore.solvers.stopping import Deadline

_LONGEST_STRETCH = 4  # machines
_STRETCH_SHARE = 0.1  # of the time, for one stretch

_Solver = Callable[[Incumbent, Deadline], None]


class _Station(NamedTuple):
    blocks: list[list[int]]
    copies: int


def improve_stretches(incumbent: Incumbent, deadline: Deadline, solve: _Solver) -> None:
    """Relieve a binding machine again and again. Where machines tie, it takes several such steps to gain."""
    line, seconds = incumbent.line, deadline.seconds_left * _STRETCH_SHARE
    if (
        not (incumbent.plan and isinstance(incumbent.objective, MostDelay))
        or line.numbered
        or line.max_changes is not None
    ):
        return
    built = zip(incumbent.plan, incumbent.objective.copies(incumbent.plan), strict=True)
    stations = [_Station(machine, copies) for machine, copies in built if machine]
    while incumbent.running(deadline):
        for first, end in _stretches(line, stations):
            spare = line.machines - sum(station.copies for station in stations)
            if better := _replanned(line, stations[first:end], spare, deadline.within(seconds), solve):
                stations[first:end] = better
                incumbent.offer([station.blocks for station in stations])
                break
        else:
            return


def _radii(line: Line, stations: list[_Station]) -> list[Radius]:
    return [line.machine_radius(*station) or Fraction(0) for station in stations]


def _stretches(line: Line, stations: list[_Station]) -> list[tuple[int, int]]:
    """Those around a binding station, shortest first."""
    radii = _radii(line, stations)
    binding = radii.index(min(radii))
    return [
        (first, first + length)
        for length in range(2, min(_LONGEST_STRETCH, len(stations) - 1) + 1)
        for first in range(max(0, binding - length + 1), min(binding, len(stations) - length) + 1)
    ]


def _replanned(
    line: Line, stretch: list[_Station], spare: int, deadline: Deadline, solve: _Solver
) -> list[_Station] | None:
    """The stretch with a larger radius, if one is found."""
    if deadline.reached():
        return None
    items = sorted(item for station in stretch for block in station.blocks for item in block)
    machines = sum(station.copies for station in stretch) + spare
    short_line = line.merged([[item] for item in items])
    objective = MostDelay(replace(short_line, machines=machines, max_copies=min(line.max_copies, machines)))
    start = [[[items.index(item) for item in block] for block in station.blocks] for station in stretch]
    solve(short := Incumbent(objective, objective.highest, start), deadline)
    if not short.plan or short.value is None or short.value <= min(_radii(line, stretch)):
        return None
    return [
        _Station([[items[item] for item in block] for block in machine], copies)
        for machine, copies in zip(short.plan, objective.copies(short.plan), strict=True)
        if machine
    ]
