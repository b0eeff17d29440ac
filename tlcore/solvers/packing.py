"""Fix the radius, and what is left is a packing question in whole numbers."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from tlcore.solvers.line import Line

FULL = 840 << 20  # the weight that fills a machine; every number up to 8 divides it
_EXACT_BITS = 60  # a few such numbers add up within 64 bits


class Budget(NamedTuple):
    """The most that a plan may cost. A head that is kept from today's line is free."""

    machine_price: int = 0
    block_price: int = 0
    most: int = 0


@dataclass(frozen=True)
class Packing:
    """A machine fits if it holds all its blocks at their `sizes`, and any one of them at its `stretched` size.

    The two differ only for ρ1. Both include the block overhead.
    """

    line: Line
    sizes: tuple[int, ...]
    stretched: tuple[int, ...]
    capacity: int
    budget: Budget
    # Numbers too long for 64 bits are rounded down. "Nothing fits" then still holds, but a plan may not.
    rounded: bool

    @cached_property
    def weights(self) -> tuple[int, ...]:
        """The least share of a machine, in parts of FULL, that the item's block takes.

        A machine with an extra e has only capacity − e for its blocks, and a longer block only takes more of that.
        """
        return tuple(
            size * FULL // max(1, self.capacity - stretched + size)
            for size, stretched in zip(self.sizes, self.stretched, strict=True)
        )

    @property
    def mirror(self) -> "Packing":
        return replace(self, line=self.line.mirror, sizes=self.sizes[::-1], stretched=self.stretched[::-1])


def packing_at(line: Line, radius: Fraction) -> Packing:
    """The plans that fit are those with this radius or more."""
    delay, scale = radius.numerator, radius.denominator
    overhead, capacity = line.block_overhead * scale, line.capacity * scale
    stretched = [max(time * scale + delay * rate for time, rate in paces) + overhead for paces in line.paces]
    sizes = [time * scale + overhead for time in line.times] if line.norm == "l1" else stretched
    shift = max(0, max(capacity, *stretched).bit_length() - _EXACT_BITS)
    if shift:
        stretched = [
            (size >> shift) + (big - size >> shift) for size, big in zip(sizes, stretched, strict=True)
        ]
        sizes = [size >> shift for size in sizes]
    budget = Budget() if line.max_changes is None else Budget(0, 1, line.max_changes)
    return Packing(line, tuple(sizes), tuple(stretched), capacity >> shift, budget, rounded=shift > 0)
