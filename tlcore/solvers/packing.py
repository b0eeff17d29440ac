"""Fix the radius, and what is left is a packing question in whole numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from tlcore.solvers.line import Line

FULL = 840 << 20  # the weight that fills a machine; every number up to 8 divides it
_EXACT_BITS = 60  # a few such numbers add up within 64 bits
_SLOWED_BITS = 48  # of a capacity where feeds slow tasks, so that floats can work out their sizes


class Budget(NamedTuple):
    """The most that a plan may cost. Each copy of a station pays again, and a task's own machine nothing.

    Under a cap on changes it counts the blocks that are not kept from today's line, each once. In a rebuild it
    counts only what is bought.
    """

    machine_price: int = 0
    block_price: int = 0
    most: int = 0


@dataclass(frozen=True)
class Packing:
    """A machine fits if it holds all its blocks at their `sizes`, and any one of them at its `stretched` size.

    The two differ only for ρ1. Both include the block overhead. On a real line that holds for each lane, with the
    capacity of the station's copies and the `shape` of each block; `sizes` are then those of an item alone.
    """

    line: Line
    sizes: tuple[int, ...]
    stretched: tuple[int, ...]
    capacity: int  # with the most copies
    budget: Budget
    # Numbers too long for 64 bits are rounded down. "Nothing fits" then still holds, but a plan may not.
    rounded: bool
    radius: Fraction
    scale: Fraction  # its units in a step of the line's grid
    forfeits: tuple[int, ...] = ()  # for each machine that stands, what it costs if an own one is not kept

    def capacity_of(self, copies: int) -> int:
        return math.floor(self.line.capacity_of(copies) * self.scale)

    def shape(self, block: Sequence[int]) -> tuple[int, int]:
        """The size and the stretched size of a head."""
        if len(block) > 1 and self.line.feeds:
            return _slowed_shape(self.line, block, self.radius, self.scale)
        return max(self.sizes[item] for item in block), max(self.stretched[item] for item in block)

    @cached_property
    def weights(self) -> tuple[int, ...]:
        """The least share of a machine, in parts of FULL, that the item's block takes.

        A machine with an extra e has only capacity − e for its blocks, and a longer block only takes more of that.
        Not for a real line.
        """
        return tuple(
            size * FULL // max(1, self.capacity - stretched + size)
            for size, stretched in zip(self.sizes, self.stretched, strict=True)
        )

    @property
    def mirror(self) -> "Packing":
        sizes, stretched, forfeits = self.sizes[::-1], self.stretched[::-1], self.forfeits[::-1]
        return replace(self, line=self.line.mirror, sizes=sizes, stretched=stretched, forfeits=forfeits)


def packing_at(line: Line, radius: Fraction) -> Packing:
    """The plans that fit are those with this radius or more."""
    budget = Budget() if line.max_changes is None else Budget(0, 1, line.max_changes)
    if line.feeds:
        return _slowed_packing(line, radius, budget)
    delay, scale = radius.numerator, radius.denominator
    capacity = line.capacity_of(line.max_copies) * scale
    overheads = [line.overhead_of(item) * scale for item in range(line.size)]
    stretched = [
        max(time * scale + delay * rate for time, rate in paces) + overhead
        for paces, overhead in zip(line.paces, overheads, strict=True)
    ]
    nominal = [time * scale + overhead for time, overhead in zip(line.times, overheads, strict=True)]
    sizes = nominal if line.norm == "l1" else stretched
    shift = max(0, max(capacity, *stretched).bit_length() - _EXACT_BITS)
    if shift:
        stretched = [
            (size >> shift) + (big - size >> shift) for size, big in zip(sizes, stretched, strict=True)
        ]
        sizes = [size >> shift for size in sizes]
    units = Fraction(scale, 1 << shift)
    return Packing(line, tuple(sizes), tuple(stretched), capacity >> shift, budget, shift > 0, radius, units)


def _slowed_packing(line: Line, radius: Fraction, budget: Budget) -> Packing:
    """Slowed times lie on no useful grid, so they are always rounded."""
    capacity = line.capacity_of(line.max_copies)
    scale = Fraction(2) ** (_SLOWED_BITS - capacity.bit_length())
    sizes, stretched = zip(*(_slowed_shape(line, [i], radius, scale) for i in range(line.size)), strict=True)
    return Packing(line, sizes, stretched, math.floor(capacity * scale), budget, True, radius, scale)


def _slowed_shape(line: Line, block: Sequence[int], radius: Fraction, scale: Fraction) -> tuple[int, int]:
    paces, overhead = line.head_paces(block), line.overhead_of(block[0])
    stretched = max(time + radius * rate if rate else time for time, rate in paces)
    size = max(paces)[0] if line.norm == "l1" else stretched
    return math.floor((size + overhead) * scale), math.floor((stretched + overhead) * scale)
