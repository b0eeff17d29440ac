"""Round values for sliders and sweeps."""

import math
from dataclasses import dataclass
from fractions import Fraction

from tlcore.model.quantities import MAX_TIME
from tlcore.model.request import FIGURES
from tlcore.model.tasks import MAX_MACHINES, MAX_TASKS

_HIGHEST = {
    "machines": MAX_MACHINES,
    "max_tasks_per_block": MAX_TASKS,
    "cycle_time": MAX_TIME,
    "demand": FIGURES["demand"].most,
}


def round_step(least: Fraction) -> Fraction:
    """The smallest of ..., 0.5, 1, 2, 5, 10, ... that is at least `least`, which is above zero."""
    power = Fraction(10) ** math.floor(math.log10(least))
    return next(step for factor in (1, 2, 5, 10, 20) if (step := factor * power) >= least)


def spread(low: Fraction, high: Fraction, most: int, *, whole: bool = False) -> list[Fraction]:
    """At most `most` values: both ends, and round ones at even steps between them."""
    low, high = sorted((low, high))
    step = round_step(max((high - low) / (most - 1), Fraction(whole)) or Fraction(1))
    while len(between := range(math.floor(low / step) + 1, math.ceil(high / step))) > most - 2:
        step = round_step(step * Fraction(3, 2))
    return sorted({low, high, *(multiple * step for multiple in between)})


def including(values: list[Fraction], present: Fraction) -> list[Fraction]:
    """A present value that lies between the ends takes the place of the nearest, so that it is tried too."""
    low, high = values[0], values[-1]
    if not low < present < high:
        return values
    nearest = min(values[1:-1], key=lambda value: abs(value - present), default=None)
    return sorted({*values} - {nearest} | {present})


@dataclass(frozen=True)
class Range:
    """At most `most` values of a setting of the line."""

    name: str
    now: Fraction
    most: int

    @property
    def whole(self) -> bool:
        return self.name != "cycle_time"

    @property
    def highest(self) -> Fraction:
        return Fraction(_HIGHEST[self.name])

    @property
    def usual_ends(self) -> tuple[Fraction, Fraction]:
        """Around the present value."""
        if self.name == "demand":
            low, high = (Fraction(math.ceil(self.now * percent / 100)) for percent in (80, 140))
            return low, min(high, self.highest)
        if self.whole:
            return max(Fraction(1), self.now - 2), min(self.now + self.most // 3, self.highest)
        step = round_step(self.now / (2 * self.most))
        first = max(1, round(self.now / step) - self.most // 2 + 1) * step
        return first, min(first + (self.most - 1) * step, self.highest)

    def values(self, low: Fraction, high: Fraction) -> list[Fraction]:
        tenths = (Fraction(round(self.now * tenth / 10)) for tenth in range(1, 2 * self.most + 10))
        if self.name == "demand" and 2 < len(steps := {t for t in tenths if low < t < high}) <= self.most - 2:
            return sorted({low, high, *steps})  # people ask for 10 % or 20 % more
        values = including(spread(low, high, self.most, whole=self.whole), self.now)
        return [value for value in values if value] or [self.now]
