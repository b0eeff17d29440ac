"""Which tasks leave the least room, and what making one of them certain would buy."""

import math
from copy import copy
from dataclasses import dataclass, replace
from fractions import Fraction

from tlcore.model.evaluation import Evaluation, LaneReport, MachineReport
from tlcore.model.layout import Place
from tlcore.model.quantities import Radius
from tlcore.model.robustness import growth
from tlcore.model.strain import tasks_as_run
from tlcore.model.tasks import Task, freeze


@dataclass(frozen=True)
class WeakSpot:
    """`gain` is what this layout's radius would grow by if this task alone were certain."""

    task: Task  # as it runs
    place: Place
    tolerance: Fraction
    gain: Radius


def weak_spots(evaluation: Evaluation, norm: str) -> list[WeakSpot]:
    """Every task, least tolerance first; under `spread`, least for its spread.

    Empty for an inadmissible layout, which has no radius to gain.
    """
    if not evaluation.admissible:
        return []
    gains = _gains(evaluation, norm)
    places, tolerances = evaluation.layout.places, evaluation.tolerances
    spots = [
        WeakSpot(task, places[task.id], tolerances[task.id], gains.get(task.id, Fraction(0)))
        for task in tasks_as_run(evaluation).values()
    ]
    return sorted(
        spots, key=lambda spot: (_for_spread(spot) if norm == "spread" else 0, spot.tolerance, -spot.gain)
    )


def _for_spread(spot: WeakSpot) -> Radius:
    spread = growth(spot.task, "spread")
    return spot.tolerance / spread if spread else math.inf


def tightest_machines(evaluation: Evaluation, norm: str) -> list[int]:
    """Machine numbers: the worst overrun first, then from the least room for delay to the most."""
    by_room = sorted(evaluation.machines, key=lambda m: m.idle if m.idle < 0 else _radius(m, norm))
    return [machine.number for machine in by_room]


def _gains(evaluation: Evaluation, norm: str) -> dict[str, Radius]:
    binding = evaluation.binding(norm)
    if len(binding) != 1:
        return {}  # whichever task becomes certain, another binding machine still sets the radius
    machine = evaluation.machines[binding[0] - 1]
    radius = _radius(machine, norm)
    ceiling = min((_radius(m, norm) for m in evaluation.machines if m is not machine), default=math.inf)
    return {
        task.id: min(ceiling, _radius(_with_certain(machine, task), norm)) - radius
        for block in machine.blocks
        for task in block.tasks
        if task.uncertain
    }


def _with_certain(machine: MachineReport, task: Task) -> MachineReport:
    """Good for its radius alone: the save time stays as it was."""
    certain = copy(task)  # not through the constructor, as a slowed time may pass the limit on input
    freeze(certain, uncertain=False)

    def safer(lane: LaneReport) -> LaneReport:
        blocks = (replace(b, tasks=tuple(certain if t is task else t for t in b.tasks)) for b in lane.blocks)
        return replace(lane, blocks=tuple(blocks))

    return replace(machine, lanes=tuple(map(safer, machine.lanes)))


def _radius(machine: MachineReport, norm: str) -> Radius:
    radius = machine.radius(norm)
    assert radius is not None, "only a machine that overruns has no radius"
    return radius
