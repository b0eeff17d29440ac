"""What is known so far about a line: the best plan, and the bound."""

import math
import time
from fractions import Fraction

from tlcore.model.quantities import Radius
from tlcore.solvers.ladder import Ladder
from tlcore.solvers.line import Line, Plan
from tlcore.solvers.packing import packing_at

_RELATIVE_TOLERANCE = Fraction(1, 10**7)
_HAIR = Fraction(1, 10**9)  # of the capacity


class Standing:
    """Engines read it and report to it. Radii are in the line's grid steps.

    With a `goal`, the only question is whether some plan reaches that radius.
    """

    def __init__(
        self,
        line: Line,
        bound: Radius | None,
        seconds: float,
        plan: Plan | None = None,
        goal: Fraction | None = None,
    ) -> None:
        self.line, self.ladder, self.goal = line, Ladder(line), goal
        self.bound = bound  # None once it is proven that no plan exists
        self.plan = plan
        self.radius = line.radius(plan) if plan else None
        self._deadline = time.monotonic() + seconds
        self._targets: dict[Radius, Fraction] = {}

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    @property
    def proven(self) -> bool:
        """Settled, and not merely to within a hair."""
        if self.goal is not None or self.line.norm == "relative" or self.bound is None:
            return self.settled
        return self.settled and (self.radius in (None, math.inf) or self._no_value_between())

    def _no_value_between(self) -> bool:
        assert self.radius is not None and self.bound is not None
        return self.ladder.above(self.radius) > self.bound

    @property
    def settled(self) -> bool:
        """The engines have no question left."""
        if self.bound is None or self.radius == math.inf:
            return True
        if self.goal is not None and self.radius is not None and self.radius >= self.goal:
            return True
        return self.next_target > self.bound

    @property
    def next_target(self) -> Fraction:
        """The least radius that would be an improvement."""
        if self.goal is not None or self.radius is None:
            return self.goal or Fraction(0)
        if self.radius not in self._targets:
            self._targets = {self.radius: self._least_step_from(Fraction(self.radius))}
        return self._targets[self.radius]

    def _least_step_from(self, radius: Fraction) -> Fraction:
        """Where numbers are rounded, the engines cannot tell the next value from this one."""
        target = self.ladder.above(radius)
        if not packing_at(self.line, target).rounded:
            return target
        hair = _RELATIVE_TOLERANCE if self.line.norm == "relative" else _HAIR * self.line.capacity
        return max(target, radius + hair)

    def running(self) -> bool:
        return self.seconds_left > 0 and not self.settled

    def offer(self, plan: Plan | None) -> bool:
        """Keep a plan that obeys the rules, if it fits and is better. Returns whether it was."""
        if plan and self.improves(plan):
            self.adopt(plan)
            return True
        return False

    def improves(self, plan: Plan) -> bool:
        radius = self.radius_of(plan)
        return radius is not None and (self.radius is None or radius > self.radius)

    def radius_of(self, plan: Plan) -> Radius | None:
        """None if the plan is overloaded, or longer than the line."""
        return self.line.radius(plan) if len(plan) <= self.line.machines else None

    def refute(self, target: Fraction) -> None:
        """Record a proof that no plan reaches `target`."""
        self.cap(self.ladder.below(target) if target > 0 else None)

    def cap(self, bound: Radius | None) -> None:
        self.bound = None if bound is None or self.bound is None else min(self.bound, bound)

    def adopt(self, plan: Plan) -> None:
        """Take a plan that is no less robust, for its other merits."""
        self.plan, self.radius = plan, self.line.radius(plan)

    def shorten(self, seconds: float) -> None:
        self._deadline = min(self._deadline, time.monotonic() + seconds)
