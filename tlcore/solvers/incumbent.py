"""The best plan so far and the bound, and the moves by which an engine closes the gap between them."""

import math
from collections.abc import Callable
from fractions import Fraction

from tlcore.solvers import params
from tlcore.solvers.line import Plan
from tlcore.solvers.objectives import Objective, Value
from tlcore.solvers.stopping import Deadline


class Incumbent:
    def __init__(self, objective: Objective, bound: Value | None, plan: Plan | None = None) -> None:
        self.objective, self.line = objective, objective.line
        self.bound = bound  # None once it is proven that no plan exists
        self.plan = plan
        self.value = objective.value(plan) if plan else None
        self._targets: dict[Value, Fraction] = {}

    @property
    def next_target(self) -> Fraction:
        """The least value that would be an improvement."""
        if self.value is None:
            return self.objective.lowest
        if self.value not in self._targets:
            self._targets = {self.value: self.objective.above(Fraction(self.value))}
        return self._targets[self.value]

    @property
    def settled(self) -> bool:
        """The engines have no question left."""
        return self.bound is None or self.value == math.inf or self.next_target > self.bound

    @property
    def proven(self) -> bool:
        """Settled, and not merely to within a hair."""
        if self.bound is None or self.value is None or self.value == math.inf:
            return self.settled
        return self.settled and self.objective.closes(Fraction(self.value), self.bound)

    def running(self, deadline: Deadline) -> bool:
        return not deadline.reached() and not self.settled

    def in_doubt(self, target: Fraction) -> bool:
        """Neither reached nor refuted."""
        return self.bound is not None and target <= self.bound and (self.value is None or self.value < target)

    def target_at(self, share: Fraction | float) -> Fraction:
        """A target that far along the gap: 0 is the least improvement, and 1 the bound."""
        least = self.next_target
        if self.bound is None or self.bound == math.inf:
            return least
        return max(least, self.objective.near(least + Fraction(share) * (Fraction(self.bound) - least)))

    def offer(self, plan: Plan | None) -> bool:
        """Keep a plan that obeys the rules, if it fits and is better. Returns whether it was."""
        if plan and self.improves(plan):
            self.adopt(plan)
            return True
        return False

    def improves(self, plan: Plan) -> bool:
        value = self.objective.value(plan)
        return value is not None and (self.value is None or value > self.value)

    def adopt(self, plan: Plan) -> None:
        self.plan, self.value = plan, self.objective.value(plan)

    def refute(self, target: Fraction) -> None:
        """Record a proof that no plan reaches `target`."""
        self.cap(self.objective.below(target) if target > self.objective.lowest else None)

    def cap_radius(self, most: Value | None) -> None:
        """Record a proof that no plan has a larger radius, or with None that there is no plan."""
        self.cap(None if most is None else self.objective.highest_within(most))

    def cap(self, bound: Value | None) -> None:
        self.bound = None if bound is None or self.bound is None else min(self.bound, bound)


def raise_target(incumbent: Incumbent, deadline: Deadline, attempt: Callable[[Fraction], bool]) -> None:
    """Raise the target while `attempt` improves the incumbent, until it fails at the least improvement.

    Strides that double and shrink make six decimal places no slower than whole numbers.
    """
    share = 0.0
    while incumbent.running(deadline):
        least, target = incumbent.next_target, incumbent.target_at(share)
        if attempt(target):
            share = min(0.5, share * 2 or params.FIRST_STRIDE)
        elif target > least:
            share = share / 4 if share / 4 >= params.SHORTEST_STRIDE else 0.0
        elif incumbent.settled or incumbent.next_target == least:
            return
