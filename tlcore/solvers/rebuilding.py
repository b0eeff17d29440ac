"""The least price of a rebuild, as an objective."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from tlcore.model.pairing import Built, cheapest_pairs, station_price
from tlcore.solvers.copies import least_copies
from tlcore.solvers.line import Line, Plan, bit_set
from tlcore.solvers.objectives import LeastCost, Value
from tlcore.solvers.packing import Budget, Packing

_MOST_SUMS = 64  # of forfeits; with more, any whole amount is taken for a possible price


class LeastRebuild(LeastCost):
    """The least price, negated, at which the line's `standing` machines become a plan that absorbs a delay.

    A task's own machine is taken to be kept, if it stands. Where it is not, the budget pays its *forfeit*.
    """

    def __init__(
        self,
        line: Line,
        radius: Fraction,
        machine_price: int = 0,
        block_price: int = 0,
        own_prices: Mapping[int, int] | None = None,
    ) -> None:
        super().__init__(line, radius, machine_price, block_price, own_prices)
        self._today = [
            self._built(heads, copies)
            for heads, copies in zip(line.standing_heads, line.standing, strict=True)
        ]
        forfeits = tuple(map(self._forfeit, self._today))
        self._packing = replace(self._packing, forfeits=forfeits)
        self._fixed -= sum(forfeits)
        self.highest = Fraction(-self._fixed)
        self._sums = {0}
        for forfeit in filter(None, forfeits):
            self._sums |= {total + forfeit for total in self._sums if len(self._sums) <= _MOST_SUMS}

    def _built(self, heads: list[int], copies: int) -> Built:
        if heads and self.line.has_own_machine(item := heads[0].bit_length() - 1):
            return Built(copies, frozenset(), item, self._own_prices[item])
        return Built(copies, frozenset(heads), None, self.prices[0])

    def _forfeit(self, old: Built) -> int:
        if old.own is None:
            return 0
        return self._own_prices[old.own] * min(
            old.copies, *least_copies(self.line, [[[old.own]]], self.radius)
        )

    def for_parts(self, line: Line, parts: Sequence[Sequence[int]]) -> "LeastRebuild":
        """The same question of a line whose items are these sets of items."""
        own = {n: self._own_prices[part[0]] for n, part in enumerate(parts) if part[0] in self._own_prices}
        return LeastRebuild(line, self.radius, *self.prices, own)

    def stands_for(self, plan: Plan) -> dict[int, int]:
        """From the number of a station to that of its machine of today."""
        return self._pairs(self._stations(plan))

    def paid_stations(self, plan: Plan) -> list[int]:
        return [number for number, pair in self._paired(plan).items() if station_price(*pair, self.prices[1])]

    def _stations(self, plan: Plan) -> dict[int, Built]:
        copies = least_copies(self.line, plan, self.radius)
        return {n: self._built([*map(bit_set, heads)], copies[n]) for n, heads in enumerate(plan) if heads}

    def _pairs(self, new: dict[int, Built]) -> dict[int, int]:
        numbers = [*new]
        return {
            numbers[at]: old
            for at, old in cheapest_pairs([*new.values()], self._today, self.prices[1]).items()
        }

    def _paired(self, plan: Plan) -> dict[int, tuple[Built, Built | None]]:
        """By the number of each station in use: what it is, and what it was."""
        pairs = self._pairs(new := self._stations(plan))
        return {n: (station, self._today[pairs[n]] if n in pairs else None) for n, station in new.items()}

    def value(self, plan: Plan) -> Value | None:
        radius = self.line.radius(plan, least_copies(self.line, plan, self.radius))
        if radius is None or radius < self.radius:
            return None
        stations = self._paired(plan).values()
        return Fraction(-sum(station_price(new, old, self.prices[1]) for new, old in stations))

    def copies(self, plan: Plan) -> list[int]:
        """A copy that stands today is not taken down, if it costs nothing to keep and the line has room for it."""
        copies = least_copies(self.line, plan, self.radius)
        stations = self._paired(plan)
        spare = self.line.machines - sum(copies[number] for number in stations)
        for number, (new, old) in stations.items():
            if old and (new.heads <= old.heads or not self.prices[1]):
                more = max(0, min(spare, old.copies - new.copies))
                copies[number], spare = copies[number] + more, spare - more
        return copies

    def packing(self, target: Fraction) -> Packing:
        """Even a budget that every plan keeps leads the search to today's heads."""
        return replace(self._packing, budget=Budget(*self.prices, math.floor(-target) - self._fixed))

    def _costs_around(self, amount: int) -> list[int]:
        machine_price, block_price = self.prices
        if len(self._sums) > _MOST_SUMS:
            return [amount]
        costs = []
        for machines in range(self.line.machines + 1):
            for bare in (self._fixed + machines * machine_price + total for total in self._sums):
                blocks = max(0, (amount - bare) // (block_price or 1))
                costs += [bare + blocks * block_price, bare + (blocks + 1) * block_price]
        return costs
