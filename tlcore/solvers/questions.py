"""The questions that a solve can answer: each as an objective for the engines, and their answer as a Result."""

import math
import time
from dataclasses import replace
from fractions import Fraction
from typing import Protocol

from tlcore.model.layout import Layout
from tlcore.model.prices import line_price
from tlcore.model.problem import Problem
from tlcore.model.rebuild import rebuild_price
from tlcore.model.result import Result, Status
from tlcore.solvers.encoding import Encoding, common_step
from tlcore.solvers.objectives import LeastCost, MostDelay, Objective
from tlcore.solvers.rebuilding import LeastRebuild
from tlcore.solvers.verification import VerifiedIncumbent

_MOST_PRICE_STEPS = 1 << 48  # times 4,000 machines and blocks stays within 64 bits
_TOO_MANY_DIGITS = (
    "The times have too many digits for an exact proof. No layout is better than this one by more"
    " than a billionth of the cycle time. Round the times to six places to have it proven."
)


class Framing(Protocol):
    """A question as the engines see it."""

    encoding: Encoding
    objective: Objective
    economises: bool  # whether a leaner layout of the same radius is a better answer
    seconds_to_encode: float

    def result(self, incumbent: VerifiedIncumbent, seconds: float) -> Result: ...


class MostRobust:
    """The layout with the largest radius, perhaps within a few changes of today's."""

    def __init__(self, problem: Problem, norm: str, today: Layout | None, max_changes: int | None) -> None:
        began = time.monotonic()
        self.encoding = Encoding(problem, norm, None if max_changes is None else today, max_changes)
        self.objective: Objective = MostDelay(self.encoding.line, 1 / self.encoding.step)
        self.economises = max_changes is None
        self.seconds_to_encode = time.monotonic() - began

    def result(self, incumbent: VerifiedIncumbent, seconds: float) -> Result:
        notes = (_TOO_MANY_DIGITS,) if incumbent.settled and not incumbent.proven else ()
        bound = None if incumbent.bound is None else self.encoding.in_time(incumbent.bound)
        return replace(
            _result(incumbent, seconds),
            bound=incumbent.radius if incumbent.proven else bound,
            notes=notes,
        )


class Cheapest:
    """The layout of least cost that absorbs a delay. With no prices, or if they are not `heeded`, any such layout.

    With `today`, the cost is that of making today's line into the layout.
    """

    def __init__(
        self, problem: Problem, norm: str, radius: Fraction, heeded: bool = True, today: Layout | None = None
    ) -> None:
        began = time.monotonic()
        self.encoding, self.heeded, self.today = Encoding(problem, norm, today), heeded, today
        own = {task.id: task.machine_cost for task in problem.tasks if task.machine_cost is not None}
        prices = [heeded * price for price in (problem.machine_cost, problem.block_cost, *own.values())]
        finest = max(prices) * problem.max_copies / _MOST_PRICE_STEPS
        self.price_step = max(common_step(prices), finest) or Fraction(1)
        machine_price, block_price, *own_prices = (int(price / self.price_step) for price in prices)
        self.objective: Objective = (LeastRebuild if self.encoding.line.standing else LeastCost)(
            self.encoding.line,
            radius / self.encoding.radius_step,
            machine_price,
            block_price,
            {self.encoding.item_of[task]: price for task, price in zip(own, own_prices, strict=True)},
        )
        self.economises = False
        self.seconds_to_encode = time.monotonic() - began

    def result(self, incumbent: VerifiedIncumbent, seconds: float) -> Result:
        result, layout = _result(incumbent, seconds), incumbent.layout
        if incumbent.bound is None:
            return result
        cost = self.heeded * self._price(layout) if layout else None
        # Prices with too many digits were rounded down, so this bound holds, but may fall short of a proof.
        cost_bound = (
            -Fraction(incumbent.value or 0 if incumbent.proven else incumbent.bound) * self.price_step
        )
        if result.status == "optimal" and cost != cost_bound:
            result = replace(result, status="feasible", proved_by=None)
        return replace(result, bound=math.inf, cost=cost, cost_bound=cost_bound)

    def _price(self, layout: Layout) -> Fraction:
        problem = self.encoding.problem
        return rebuild_price(problem, self.today, layout) if self.today else line_price(problem, layout)


def _result(incumbent: VerifiedIncumbent, seconds: float) -> Result:
    status: Status = "feasible" if incumbent.layout else "unknown"
    if incumbent.proven:
        status = "optimal" if incumbent.layout else "infeasible"
    return Result(
        status=status,
        norm=incumbent.line.norm,
        radius=incumbent.radius,
        layout=incumbent.layout,
        seconds=seconds,
        found_by=incumbent.found_by,
        proved_by=incumbent.bounded_by if incumbent.proven else None,
        warnings=tuple(incumbent.notes),
    )
