"""Tasks, and heads that rules prescribe, for which a station has too little time even with all its copies."""

import math
from fractions import Fraction
from typing import NamedTuple

from tlcore.model.evaluation import LaneReport, measure
from tlcore.model.precedence import connected
from tlcore.model.problem import Problem
from tlcore.model.quantities import show_time
from tlcore.model.strain import load_under
from tlcore.model.summary import listed, slowed_tasks


class Overlong(NamedTuple):
    lane: LaneReport  # of this one head
    copies: int  # the fewest that have time for it


def overlong(problem: Problem, norm: str = "l1", delay: Fraction = Fraction(0)) -> list[Overlong]:
    """The longest first. A head of several tasks is listed only if its one feed slows some of them."""
    tied = connected([rule.tasks for rule in problem.rules if rule.kind == "same_block"])
    heads = [
        *((task,) for task in problem.by_id),
        *(tuple(t for t in problem.by_id if t in ids) for ids in tied),
    ]
    lanes = (measure(problem, 1, (head,)).lanes[0] for head in heads)
    found = [
        Overlong(lane, copies)
        for lane in lanes
        if (copies := math.ceil(load_under(lane, norm, delay) / problem.cycle_time)) > problem.max_copies
        if len(lane.blocks[0].tasks) == 1 or slowed_tasks(problem, lane.blocks[0])
    ]
    return sorted(found, key=lambda each: -each.lane.load)


def describe_overlong(problem: Problem, found: Overlong, unit: str) -> str:
    (head,) = found.lane.blocks
    subject = f"Task {head.tasks[0].label} takes"
    if len(head.tasks) > 1:
        subject = (
            f"Tasks {listed([task.id for task in head.tasks])} must share a head, and at its one feed take"
        )
    overheads = found.lane.load - head.time
    added = f" plus {show_time(overheads, unit)} of overheads" if overheads else ""
    return f"{subject} {show_time(head.time, unit, 'up')}{added}, which is longer than {time_allowed(problem, unit)}."


def time_allowed(problem: Problem, unit: str) -> str:
    cycle, most = show_time(problem.cycle_time, unit, "down"), problem.max_copies
    return (
        f"the cycle time of {cycle}" if most == 1 else f"the {most} cycles of {cycle} that {most} copies have"
    )
