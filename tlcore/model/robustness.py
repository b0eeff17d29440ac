"""The stability radius of one machine, in each measure. See docs/model.md for the formulas."""

import math
from collections.abc import Sequence
from fractions import Fraction

from tlcore.model.errors import InputError, quoted
from tlcore.model.quantities import Radius
from tlcore.model.tasks import Task

NORMS = ("l1", "linf", "relative", "spread")
NORM_SYMBOLS = {"l1": "ρ1", "linf": "ρ∞", "relative": "ρ%", "spread": "ρs"}

Exact = int | Fraction
Pace = tuple[Exact, Exact]  # a task's time, and how fast it grows with the radius


def growth(task: Task, norm: str) -> Fraction:
    """At radius ρ the task may take ρ times this much longer. Under ρ1 only one task does so at a time."""
    if not task.uncertain:
        return Fraction(0)
    if norm != "spread":
        return task.time if norm == "relative" else Fraction(1)
    if task.spread is None:
        raise InputError(
            f"Task {quoted(task.id)} is uncertain, but has no spread."
            " Give it a spread or a longest time, mark it certain, or choose another measure."
        )
    return task.spread


def machine_radius(norm: str, idle: Exact, blocks: Sequence[Sequence[Pace]]) -> Radius:
    """The radius of a machine that is not overloaded."""
    times = [max(block)[0] for block in blocks]
    if not any(rate for block in blocks for _, rate in block):
        return math.inf
    if norm == "l1":
        saves = (
            longest - time
            for longest, block in zip(times, blocks, strict=True)
            for time, rate in block
            if rate
        )
        return Fraction(idle + min(saves))
    return _filling_radius(idle + sum(times), blocks)


def _filling_radius(room: Exact, blocks: Sequence[Sequence[Pace]]) -> Fraction:
    """The load is convex and piecewise linear in the radius, so Newton's method lands on it from above."""
    pace = [max(block, key=lambda task: task[::-1]) for block in blocks]
    while True:
        # The radius is top / bottom. Left undivided, whole numbers stay whole, which is much faster.
        top, bottom = room - sum(time for time, _ in pace), sum(rate for _, rate in pace)
        pace = [max(block, key=lambda task: task[0] * bottom + task[1] * top) for block in blocks]
        if sum(time * bottom + rate * top for time, rate in pace) <= room * bottom:
            return Fraction(top, bottom)
