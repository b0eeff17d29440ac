"""What CBC's eased cycle lets through: a station that misses the target by a hair, cut down to its cause."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from tlcore.solvers.line import Line, Plan, bit_set


class Cover(NamedTuple):
    """A station that has each of these sets of items in a different block needs more copies than these."""

    cores: tuple[int, ...]  # a single item, or a long one and the one whose feed slows it
    copies: int


def covers_of(line: Line, plan: Plan, copies: Sequence[int], target: Fraction) -> Iterator[Cover]:
    for machine, count in zip(plan, copies, strict=True):
        if _falls_short(line, machine, count, target):
            yield _least_cover(line, machine, count, target)


def _falls_short(line: Line, machine: list[list[int]], copies: int, target: Fraction) -> bool:
    radius = line.machine_radius([block for block in machine if block], copies)
    return radius is None or radius < target


def _least_cover(line: Line, machine: list[list[int]], copies: int, target: Fraction) -> Cover:
    for item in [item for block in machine for item in block]:
        without = [[other for other in block if other != item] for block in machine]
        if _falls_short(line, without, copies, target):
            machine = without
    return Cover(tuple(sorted(bit_set(block) for block in machine if block)), copies)
