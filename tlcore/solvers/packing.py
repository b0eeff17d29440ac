"""Fix the radius, and what is left is a packing question in whole numbers."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from tlcore.solvers.line import Line

_EXACT_BITS = 52  # doubles hold whole numbers exactly up to 2**53


@dataclass(frozen=True)
class Packing:
    """A machine fits if it holds all its blocks at their `sizes`, and any one of them at its `stretched` size.

    The two differ only for ρ1. Both include the block overhead.
    """

    line: Line
    sizes: tuple[int, ...]
    stretched: tuple[int, ...]
    capacity: int
    # Numbers too long for a double are rounded down. "Nothing fits" then still holds, but a plan may not.
    rounded: bool

    @cached_property
    def has_extra(self) -> bool:
        return self.sizes != self.stretched

    @property
    def mirror(self) -> "Packing":
        return replace(self, line=self.line.mirror, sizes=self.sizes[::-1], stretched=self.stretched[::-1])


def packing_at(line: Line, target: Fraction) -> Packing:
    """The plans that fit are those with a radius of `target` or more."""
    delay, scale = target.numerator, target.denominator
    overhead = line.block_overhead * scale
    nominal = [time * scale + overhead for time in line.times]
    stretched = [max(time * scale + delay * rate for time, rate in paces) + overhead for paces in line.paces]
    capacity = line.capacity * scale
    largest = max(capacity * (line.machines + 2) * line.block_size, sum(stretched))
    shift = max(0, largest.bit_length() - _EXACT_BITS)
    sizes = nominal if line.norm == "l1" else stretched
    return Packing(
        line,
        sizes=tuple(size >> shift for size in sizes),
        stretched=tuple(
            (size >> shift) + (big - size >> shift) for size, big in zip(sizes, stretched, strict=True)
        ),
        capacity=capacity >> shift,
        rounded=shift > 0,
    )
