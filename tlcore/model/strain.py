"""What a lane needs under a given delay: the other way round from its radius."""

from collections.abc import Mapping
from fractions import Fraction

from tlcore.model.evaluation import Evaluation, LaneReport, MachineReport
from tlcore.model.robustness import growth
from tlcore.model.tasks import Task


def load_under(lane: LaneReport, norm: str, delay: Fraction) -> Fraction:
    """In the worst case that this delay allows."""
    extra = [
        max((task.time + delay * growth(task, norm) for task in block.tasks), default=0) - block.time
        for block in lane.blocks
    ]
    return lane.load + (max(extra) if norm == "l1" else sum(extra))


def load_at_worst(lane: LaneReport) -> Fraction:
    """With every uncertain task late by all of its spread."""
    return load_under(lane, "spread", Fraction(1))


def idle_at_worst(machine: MachineReport) -> Fraction:
    return machine.available - max(map(load_at_worst, machine.lanes), default=0)


def least_cycle_time(evaluation: Evaluation, norm: str = "l1", delay: Fraction = Fraction(0)) -> Fraction:
    """The shortest in which this layout absorbs the delay. Copies share a station's load."""
    needs = (
        load_under(lane, norm, delay) / machine.copies
        for machine in evaluation.machines
        for lane in machine.lanes
    )
    return max(needs, default=Fraction(0))


def tasks_as_run(evaluation: Evaluation) -> Mapping[str, Task]:
    """Every task by its id, with the time and spread that it has at the feed of its head."""
    placed = {t.id: t for machine in evaluation.machines for block in machine.blocks for t in block.tasks}
    return {**evaluation.problem.by_id, **placed}
