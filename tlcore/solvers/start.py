"""The constructive start: greedy passes, steered by bisection on the radius."""

from collections.abc import Callable, Iterable
from fractions import Fraction

from tlcore.solvers.construction import construct
from tlcore.solvers.packing import packing_at
from tlcore.solvers.standing import Standing


def build_start(
    standing: Standing, attempts: Iterable[int], bisections: int, running: Callable[[], bool]
) -> None:
    for attempt in attempts:
        if not running():
            return
        if standing.plan is None or standing.goal is not None:
            _improves(standing, standing.next_target, attempt)
        if standing.plan is not None and standing.goal is None and running():
            _bisect(standing, attempt, bisections, running)


def _bisect(standing: Standing, attempt: int, bisections: int, running: Callable[[], bool]) -> None:
    # The bound itself comes first: on a roomy line it is the optimum, and ends the run at once.
    target = ceiling = Fraction(standing.bound or 0)
    for _ in range(bisections):
        if not _improves(standing, target, attempt):
            ceiling = target
        if not running():
            return
        middle = standing.ladder.near((Fraction(standing.radius or 0) + ceiling) / 2)
        target = max(standing.next_target, middle)
        if target >= ceiling:
            return


def _improves(standing: Standing, target: Fraction, attempt: int) -> bool:
    return standing.offer(construct(packing_at(standing.line, target), attempt))
