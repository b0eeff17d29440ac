"""What a solve maximises. An objective turns each target value into a packing question, which is all engines answer."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Protocol

from tlcore.model.quantities import SHARE_NORMS
from tlcore.solvers.copies import best_copies, least_copies
from tlcore.solvers.line import Line, Plan
from tlcore.solvers.packing import Budget, Packing, packing_at
from tlcore.solvers.radii import Radii

Value = Fraction | float  # the only float is math.inf

_TOLERANCE = Fraction(1, 10**7)  # of a proof, where the radius is a share or feeds slow tasks
_HAIR = Fraction(1, 10**9)  # of the capacity


class Objective(Protocol):
    line: Line
    lowest: Fraction  # every plan reaches it
    highest: Value  # no plan passes it

    def value(self, plan: Plan) -> Value | None:
        """Of a plan that obeys the rules; None if it does not fit."""

    def copies(self, plan: Plan) -> list[int]:
        """For each station, the fewest that give the plan its value."""

    def delay(self, target: Fraction) -> Fraction:
        """The radius that the target asks for."""

    def packing(self, target: Fraction) -> Packing:
        """The plans that fit it are those that reach the target."""

    def above(self, value: Fraction) -> Fraction:
        """The next target after a plan of this value."""

    def below(self, target: Fraction) -> Fraction:
        """The best value left when no plan reaches the target."""

    def near(self, value: Fraction) -> Fraction:
        """A convenient target, no higher than the value."""

    def closes(self, value: Fraction, bound: Value) -> bool:
        """Whether a bound below the next target proves the value the best."""

    def highest_within(self, radius: Value) -> Value | None:
        """The best value left when no plan passes this radius. None if no plan is left."""


class MostDelay:
    """The largest radius, in the line's grid steps. `unit` is the problem's unit of time, in those steps."""

    def __init__(self, line: Line, unit: Fraction = Fraction(1)) -> None:
        self.line, self._radii, self._unit = line, Radii(line), unit
        self.lowest, self.highest = Fraction(0), self._radii.top

    def value(self, plan: Plan) -> Value | None:
        return self.line.radius(plan, self.copies(plan))

    def copies(self, plan: Plan) -> list[int]:
        return best_copies(self.line, plan)

    def delay(self, target: Fraction) -> Fraction:
        return target

    def packing(self, target: Fraction) -> Packing:
        return packing_at(self.line, target)

    def above(self, value: Fraction) -> Fraction:
        target = self._radii.above(value)
        if not (self.line.feeds or self.packing(target).rounded):
            return target
        # In rounded numbers the engines cannot tell the next radius from this one.
        if self.line.norm in SHARE_NORMS:
            return max(target, value + _TOLERANCE)
        hair = (
            _TOLERANCE * self._unit
            if self.line.feeds
            else _HAIR * self.line.capacity_of(self.line.max_copies)
        )
        return max(target, value + hair)

    def below(self, target: Fraction) -> Fraction:
        return self._radii.below(target)

    def near(self, value: Fraction) -> Fraction:
        return self._radii.near(value)

    def closes(self, value: Fraction, bound: Value) -> bool:
        return self.line.norm in SHARE_NORMS or bool(self.line.feeds) or self._radii.above(value) > bound

    def highest_within(self, radius: Value) -> Value | None:
        return radius


class LeastCost:
    """The least cost, negated, among the plans that absorb a delay. With no prices, any of them is the best.

    `own_prices` has the items whose own machine has a price of its own. Those machines cost the same in every plan.
    """

    def __init__(
        self,
        line: Line,
        radius: Fraction,
        machine_price: int = 0,
        block_price: int = 0,
        own_prices: Mapping[int, int] | None = None,
    ) -> None:
        radii = Radii(line)
        self.line, self.prices = line, (machine_price, block_price)
        self.radius = (
            radii.above(radii.below(radius)) if radius else radius
        )  # the same plans, in fewer digits
        own = [item for item in range(line.size) if line.has_own_machine(item)]
        self._own_prices = {item: (own_prices or {}).get(item, machine_price) for item in own}
        counts = least_copies(line, [[[item]] for item in own], self.radius)
        self._fixed = sum(self._own_prices[item] * count for item, count in zip(own, counts, strict=True))
        self._most_blocks = (line.size - len(own)) * line.max_copies
        self.lowest = Fraction(-self._fixed - machine_price * line.machines - block_price * self._most_blocks)
        self.highest: Value = Fraction(-self._fixed - (machine_price + block_price) * (self._most_blocks > 0))
        self._packing = packing_at(line, self.radius)

    def value(self, plan: Plan) -> Value | None:
        radius = self.line.radius(plan, copies := self.copies(plan))
        if radius is None or radius < self.radius:
            return None
        prices = (
            count * (self.prices[0] + self.prices[1] * len(machine))
            for machine, count in zip(plan, copies, strict=True)
            if machine and not self.line.has_own_machine(machine[0][0])
        )
        return Fraction(-self._fixed - sum(prices))

    def copies(self, plan: Plan) -> list[int]:
        return least_copies(self.line, plan, self.radius)

    def delay(self, target: Fraction) -> Fraction:
        return self.radius

    def packing(self, target: Fraction) -> Packing:
        if target <= self.lowest or not any(
            self.prices
        ):  # a budget that every plan keeps only slows the search
            return self._packing
        return replace(self._packing, budget=Budget(*self.prices, math.floor(-target) - self._fixed))

    def above(self, value: Fraction) -> Fraction:
        return (
            self.near(value) + 1
            if value >= self.highest
            else Fraction(-self._dearest_within(math.ceil(-value) - 1))
        )

    def below(self, target: Fraction) -> Fraction:
        return Fraction(-self._cheapest_from(math.floor(-target) + 1))

    def near(self, value: Fraction) -> Fraction:
        return Fraction(math.floor(value))

    def closes(self, value: Fraction, bound: Value) -> bool:
        return True

    def highest_within(self, radius: Value) -> Value | None:
        return self.highest if radius >= self.radius else None

    def _costs_around(self, amount: int) -> list[int]:
        """For each number of machines, the costs that a plan can have next to the amount."""
        machine_price, block_price = self.prices
        costs = []
        for machines in range(1, min(self.line.machines, self._most_blocks) + 1):
            bare = self._fixed + machines * machine_price
            blocks = (amount - bare) // (block_price or 1)
            counts = (min(max(count, machines), self._most_blocks) for count in (blocks, blocks + 1))
            costs += [bare + count * block_price for count in counts]
        return costs

    def _dearest_within(self, amount: int) -> int:
        return max((cost for cost in self._costs_around(amount) if cost <= amount), default=amount)

    def _cheapest_from(self, amount: int) -> int:
        return min((cost for cost in self._costs_around(amount) if cost >= amount), default=amount)
