"""Round values for sliders and sweeps."""

import math
from fractions import Fraction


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


def usual_range(present: Fraction, most: int, *, whole: bool) -> tuple[Fraction, Fraction]:
    """The ends of a sweep of about `most` values around the present one."""
    if whole:
        return max(Fraction(1), present - 2), present + most // 3
    step = round_step(present / (2 * most))
    first = max(1, round(present / step) - most // 2 + 1) * step
    return first, first + (most - 1) * step
