"""Raising the radius with any procedure that answers "is there a plan at this target?"."""

from collections.abc import Callable
from fractions import Fraction

from tlcore.solvers.standing import Standing

_FIRST_STRIDE = Fraction(1, 16)  # of the gap between the radius and the bound
_SHORTEST_STRIDE = Fraction(1, 500)  # of the radius


def climb(standing: Standing, attempt: Callable[[Fraction], bool]) -> None:
    """Stride up while `attempt` improves the standing, until it fails at the least improvement.

    Strides make six decimal places no slower than whole numbers.
    """
    stride = Fraction(0)
    while standing.running():
        least = target = standing.next_target
        if stride and standing.radius is not None and standing.bound is not None:
            target = max(least, standing.ladder.near(Fraction(min(standing.radius + stride, standing.bound))))
        improved = attempt(target)
        if standing.settled or standing.radius is None or standing.bound is None:
            return
        if improved:
            stride = stride * 2 or Fraction(standing.bound - standing.radius) * _FIRST_STRIDE
        elif target > least:
            stride = stride / 4 if stride / 4 > standing.radius * _SHORTEST_STRIDE else Fraction(0)
        elif standing.next_target == least:
            return
