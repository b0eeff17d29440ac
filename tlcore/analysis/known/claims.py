"""What a search can prove about a part, and which other claims follow from that."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import Radius

_TOLERANCE = Fraction(1, 10**6)  # to which an optimum is proven under `spread`


class Rebuild(NamedTuple):
    """At most so many changes to today's line."""

    today: Layout
    most: int


class CostCap(NamedTuple):
    """A cost below this, at these prices. The price of a task's own machine belongs to the part."""

    machine_cost: Fraction
    block_cost: Fraction
    today: Layout | None  # if the cost is that of rebuilding this line
    below: Fraction


@dataclass(frozen=True)
class Scope:
    """The layouts that a question admits."""

    machines: int
    cycle_time: Fraction
    max_tasks_per_block: int
    rebuild: Rebuild | None = None
    budget: CostCap | None = None

    @classmethod
    def of(cls, problem: Problem, rebuild: Rebuild | None = None, budget: CostCap | None = None) -> "Scope":
        return cls(problem.machines, problem.cycle_time, problem.max_tasks_per_block, rebuild, budget)

    def with_layouts(self, change: Callable[[Layout], Layout]) -> "Scope":
        """With each layout that it refers to changed."""
        rebuild, budget = self.rebuild, self.budget
        return replace(
            self,
            rebuild=rebuild and rebuild._replace(today=change(rebuild.today)),
            budget=budget and budget._replace(today=budget.today and change(budget.today)),
        )

    def holds(self, other: "Scope") -> bool:
        """Whether every layout that the other admits is admitted here."""
        return (
            other.machines <= self.machines
            and other.max_tasks_per_block <= self.max_tasks_per_block
            and other.cycle_time <= self.cycle_time
            and _no_looser(other.rebuild, self.rebuild)
            and _no_looser(other.budget, self.budget)
        )


def _no_looser(cap: Rebuild | CostCap | None, than: Rebuild | CostCap | None) -> bool:
    return than is None or (cap is not None and cap[:-1] == than[:-1] and cap[-1] <= than[-1])


@dataclass(frozen=True)
class Bound:
    """No layout in the scope passes this radius. If it is `missed`, none reaches it."""

    scope: Scope
    norm: str
    radius: Radius
    missed: bool = False
    proved_by: str | None = field(default=None, compare=False)
    seconds: float = field(default=0.0, compare=False)

    @property
    def nothing_fits(self) -> bool:
        return self.missed and self.radius == 0

    @property
    def is_empty(self) -> bool:
        """Whether it says nothing."""
        return self.radius == math.inf or (self.scope.budget is not None and not self.scope.budget.below)

    def is_refuted_by(self, radius: Radius, cost: Fraction) -> bool:
        """For a layout that is in the scope but for its budget, with its cost at the budget's prices."""
        if self.scope.budget and cost >= self.scope.budget.below:
            return False
        return radius >= self.radius if self.missed else radius > self.radius + _TOLERANCE

    def implies(self, other: "Bound") -> bool:
        as_low = self.norm == other.norm and (self.radius, other.missed) <= (other.radius, self.missed)
        return (as_low or self.nothing_fits) and self.scope.holds(other.scope)
