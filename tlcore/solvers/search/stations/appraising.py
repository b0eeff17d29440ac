"""Finding appraisals: the worths of the pieces that add up to the most, while no station is worth more than it costs.

Those are the dual values of a linear program: cover each piece with stations, at the least cost. Stations join it as
they are found to be worth too much. Nothing rests on its floats: the worths are rounded down, checked against every
station in whole numbers, and scaled down by any excess.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tlcore.solvers import params
from tlcore.solvers.search.kernels.stations.pricing import Pricing
from tlcore.solvers.search.records import Ints

UNIT = 1 << 24  # the price of a machine with one head
TOLERANCE = UNIT >> 16
_PIVOT = 1e-7

Price = Callable[[Pricing, int], int]


@dataclass(frozen=True)
class Appraisal:
    machine: int
    block: int
    worth: np.ndarray
    sure: bool = True  # if not, it can only guide


def appraise(pricing: Pricing, price: Price, alone: np.ndarray, machine: int, block: int) -> Appraisal:
    """`alone` has the copies that each piece needs on a station of its own."""
    pricing.machine_price, pricing.block_price = machine, block
    cover, effort = _Cover(alone * (machine + block) / UNIT), params.APPRAISAL_EFFORT
    while True:
        worth = np.clip(cover.duals() * UNIT, block, alone * (machine + block)).astype(np.int64)
        pricing.worth, pricing.order = Ints(worth), Ints(np.argsort(-worth, kind="stable"))
        left = price(pricing, params.PRICING_STEPS)
        effort -= params.PRICING_STEPS - left + params.PRICING_ROUND
        excess = pricing.excess.array
        found = np.flatnonzero(excess > TOLERANCE)
        if effort <= 0 or not len(found):
            break
        words = pricing.best.array[found].view(np.uint8)
        stations = np.unpackbits(words, axis=1, count=len(alone), bitorder="little").astype(float)
        copies = 1 + found // len(alone)
        if not cover.add(stations, copies * (machine + block * stations.sum(axis=1)) / UNIT):
            break
    least = machine + block  # that a station costs
    return Appraisal(
        machine, block, np.maximum(block, worth * least // (least + excess.max())), sure=left > 0
    )


class _Cover:
    """The revised simplex method, with the inverse of its basis kept whole. It begins with each piece alone."""

    def __init__(self, alone: np.ndarray) -> None:
        count = len(alone)
        # A piece may be covered twice. Uneven demands keep the method from stalling.
        self.columns, self.costs = -np.eye(count), np.zeros(count)
        self.inverse, self.basic_costs = np.eye(count), alone.astype(float)
        self.amounts = 1 + 1e-5 * np.random.default_rng(0).random(count)

    def duals(self) -> np.ndarray:
        return self.basic_costs @ self.inverse

    def add(self, columns: np.ndarray, costs: np.ndarray) -> bool:
        """Returns whether any of them helped."""
        self.columns, self.costs = np.vstack([self.columns, columns]), np.concatenate([self.costs, costs])
        for pivots in range(params.MOST_PIVOTS):
            reduced = self.costs - self.columns @ self.duals()
            if reduced[entering := reduced.argmin()] > -_PIVOT or not self._pivot(entering):
                return pivots > 0
        return True

    def _pivot(self, entering: np.intp) -> bool:
        direction = self.inverse @ self.columns[entering]
        ratios = np.where(direction > _PIVOT, self.amounts / np.maximum(direction, _PIVOT), np.inf)
        if ratios[leaving := ratios.argmin()] == np.inf:
            return False
        row = self.inverse[leaving] / direction[leaving]
        self.inverse -= direction[:, None] * row
        self.amounts -= direction * ratios[leaving]
        self.inverse[leaving], self.amounts[leaving] = row, ratios[leaving]
        self.basic_costs[leaving] = self.costs[entering]
        return True
