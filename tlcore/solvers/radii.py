"""The values that a radius can take. On a grid of whole times they are fractions with small denominators."""

import math
from fractions import Fraction
from itertools import accumulate, starmap, takewhile

from tlcore.model.quantities import SHARE_NORMS, Radius
from tlcore.solvers.line import Line


class Radii:
    def __init__(self, line: Line) -> None:
        self._line, self._capacity = line, line.capacity_of(line.max_copies)
        self._growing = sorted(pace for paces in line.paces for pace in paces if pace[1])
        self.finest = self._denominator(Fraction(0))
        # Each task must at least fit on a station of its own.
        alone = {
            (self._capacity - line.overhead_of(item) - time, rate)
            for item, paces in enumerate(line.paces)
            for time, rate in paces
            if rate
        }
        self.top: Radius = min(starmap(Fraction, alone), default=math.inf)

    def above(self, radius: Radius) -> Fraction:
        """The least radius that a strictly better layout can have."""
        value = Fraction(radius)
        limit = self._denominator(value)
        return _next_fraction(_at_most(value, limit), limit)

    def below(self, target: Fraction) -> Fraction:
        """The largest radius left when no layout reaches `target`."""
        value = _at_most(target, self.finest)
        return value if value < target else -_next_fraction(-value, self.finest)

    def near(self, value: Fraction) -> Fraction:
        """A target close to `value` that keeps the engines' numbers small."""
        return _at_most(value, min(self.finest, 1000 if self._line.norm in SHARE_NORMS else 12))

    def _denominator(self, radius: Fraction) -> int:
        """The most that the blocks of one machine can grow by, together, for each unit of radius."""
        line = self._line
        if line.feeds:  # times the common multiple of the feeds, every slowed time is whole
            return math.lcm(*line.feeds) * max(line.feeds) * max(1, sum(rate for _, rate in self._growing))
        if line.norm == "l1":
            return 1
        if line.norm in SHARE_NORMS:
            total = sum(rate for _, rate in self._growing)
            return max(1, min(self._capacity, total) if line.norm == "relative" else total)
        growth = math.floor(radius) + line.block_overhead  # a task's own machine has just one block
        loads = accumulate(time + growth for time, _ in self._growing)
        return max(1, sum(1 for _ in takewhile(lambda load: load <= self._capacity, loads)))


def _next_fraction(value: Fraction, limit: int) -> Fraction:
    """The next term of the Farey sequence of order `limit`, to which `value` belongs."""
    top, bottom = value.numerator, value.denominator
    denominator = -pow(top, -1, bottom) % bottom
    denominator += (limit - denominator) // bottom * bottom
    return Fraction((1 + top * denominator) // bottom, denominator)


def _at_most(value: Fraction, limit: int) -> Fraction:
    nearest = value.limit_denominator(limit)
    return nearest if nearest <= value else -_next_fraction(-nearest, limit)
