"""The goals whose layout is priced as a rebuild: only what today's line lacks is paid for."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from tlcore.analysis.known.goals.cheapest import LowestCost
from tlcore.analysis.known.goals.goal import Goal, is_still_today, unproven
from tlcore.analysis.known.goals.margin import ByHand, Chosen
from tlcore.analysis.known.known import Fit
from tlcore.model.changes import Changes, rebuild_between
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.rebuild import rebuild_price
from tlcore.model.result import Result


@dataclass(frozen=True)
class _Rebuilding(Goal):
    today: Layout

    is_rebuild = True

    @property
    def starts_from(self) -> Layout:
        return self.today

    def price(self, problem: Problem, layout: Layout) -> Fraction:
        return rebuild_price(problem, self.today, layout)

    def changes(self, problem: Problem, today: Layout, layout: Layout) -> Changes:
        return rebuild_between(problem, today, layout)

    def with_layouts(self, change: Callable[[Layout], Layout]) -> Goal:
        return replace(self, today=change(self.today))


@dataclass(frozen=True)
class CheapestRebuild(_Rebuilding, LowestCost):
    noun = "rebuild"

    def restated(
        self, result: Result, asked: Problem, now: Problem, today: Layout | None
    ) -> tuple[Goal, Result]:
        if is_still_today(now, self.today, today):
            return super().restated(result, asked, now, today)
        return Chosen(), unproven(result, bound=math.inf, cost=None, cost_bound=None)

    def _merit(self, fit: Fit) -> tuple[Any, ...]:
        """Retiring is free, but it is work: a line that will do stays as it is."""
        return -fit.cost, fit.found.layout == self.today, fit.radius, fit.leanness


@dataclass(frozen=True)
class RebuiltByHand(_Rebuilding, ByHand):
    """A designer's own layout, made while Solve asks for a rebuild."""

    def asked(self, problem: Problem, norm: str, unit: str) -> str:
        return "Rebuild made by hand"

    def restated(
        self, result: Result, asked: Problem, now: Problem, today: Layout | None
    ) -> tuple[Goal, Result]:
        return (self, result) if is_still_today(now, self.today, today) else (ByHand(), result)
