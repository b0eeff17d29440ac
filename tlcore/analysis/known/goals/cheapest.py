"""The goal that asks for a price."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from threading import Event
from typing import Any, ClassVar

from tlcore.analysis.known.claims import Bound, CostCap, Scope
from tlcore.analysis.known.goals.goal import Goal, unproven
from tlcore.analysis.known.judge import machines_needed
from tlcore.analysis.known.known import Fit, Known
from tlcore.analysis.known.part import same_prices
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.result import Result, SolveOptions
from tlcore.model.summary import counted, money, show_delay
from tlcore.model.tasks import MAX_MACHINES
from tlcore.solvers import api

_WHERE = {"linf": " on each task", "relative": " on each task", "l1": " of delay in all", "spread": ""}


@dataclass(frozen=True)
class LowestCost(Goal):
    """The cheapest line that absorbs a delay. The status speaks of the cost, and nothing is proven of the radius."""

    delay: Fraction
    any_machines: bool = field(default=False, kw_only=True)

    superlative, comparative = "cheapest", "cheaper"
    asks_price = True
    noun: ClassVar[str] = "line"

    def asked(self, problem: Problem, norm: str, unit: str) -> str:
        does = self._does(norm, unit) + _WHERE[norm] * bool(self.delay)
        does = "keeps its pace at worst" if (norm, self.delay) == ("spread", 1) else does
        within = "" if self.any_machines else f", on at most {counted(problem.machines, 'machine')}"
        return f"Cheapest {self.noun} that {does}{within}"

    def searched(self, problem: Problem) -> Problem:
        """No line has more stations than tasks, but for empty ones in front of an allowed machine."""
        if not self.any_machines:
            return problem
        last = max((task.machines[-1] for task in problem.tasks if task.machines), default=0)
        return problem.replace(machines=min(len(problem.tasks) * problem.max_copies + last, MAX_MACHINES))

    def built(self, problem: Problem, layout: Layout | None) -> Problem:
        return problem.replace(machines=machines_needed(layout)) if self.any_machines and layout else problem

    def fits(self, known: Known, problem: Problem, norm: str) -> Iterator[Fit]:
        fits = known.fits(self.searched(problem), norm, rebuilt_from=self.starts_from)
        return (fit for fit in fits if fit.radius >= self.delay)

    def search(
        self, problem: Problem, options: SolveOptions, held: Result, on_progress: api.OnProgress, stop: Event
    ) -> Result:
        if held.status == "optimal":
            return held
        return api.cheapest(
            self.searched(problem),
            self.delay,
            options,
            start=held.layout,
            on_progress=on_progress,
            stop=stop,
            today=self.starts_from,
        )

    def claim(self, problem: Problem, result: Result) -> Bound:
        below = None if result.status == "infeasible" else result.cost_bound or Fraction(0)
        scope = self._scope(self.searched(problem), below)
        return Bound(scope, result.norm, self.delay, True, result.proved_by, result.seconds)

    def proof(self, problem: Problem, result: Result, unit: str) -> str:
        noun, does = self.noun, self._does(result.norm, unit) + " or more" * bool(self.delay)
        if result.status == "infeasible":
            many = ", however many machines it has" * self.any_machines
            return f"It is proven that no line with these settings {does}{many}."
        if result.layout is None:
            return f"No line that {does} was found in time. One may still exist."
        if result.status == "optimal":
            return f"No cheaper {noun} with these settings {does}."
        floor = result.cost_bound and f", but none under {money(result.cost_bound, problem.currency, 'down')}"
        return f"There may be a cheaper {noun} that {does}{floor or ''}."

    def rival_words(self, problem: Problem, rival: Result, unit: str) -> str:
        cost = money(rival.cost or Fraction(0), problem.currency)
        return f"A cheaper {self.noun} that {self._does(rival.norm, unit)} is in hand, at {cost}."

    def restated(
        self, result: Result, asked: Problem, now: Problem, today: Layout | None
    ) -> tuple[Goal, Result]:
        if result.status == "infeasible" or same_prices(asked, now):
            return self, result
        cost = self.price(now, result.layout) if result.layout else None
        return self, unproven(result, cost=cost, cost_bound=Fraction(0))

    def _does(self, norm: str, unit: str) -> str:
        return f"absorbs {show_delay(self.delay, norm, unit)}" if self.delay else "fits"

    def _scope(self, line: Problem, below: Fraction | None) -> Scope:
        prices = line.machine_cost, line.block_cost
        return Scope.of(line, budget=None if below is None else CostCap(*prices, self.starts_from, below))

    def _is_better(self, one: Result, than: Result) -> bool:
        return (one.cost or 0) < (than.cost or 0)

    def _merit(self, fit: Fit) -> tuple[Any, ...]:
        return -fit.cost, fit.radius, fit.leanness

    def _standing(
        self, known: Known, problem: Problem, norm: str, fit: Fit | None, best: Fit | None
    ) -> tuple[dict[str, Any], Bound | None, bool]:
        line = self.searched(problem)
        if best is None and (impossible := known.rules_out(line, norm, self.delay)):
            return {}, impossible, True
        floors = {
            cap.below: bound
            for bound in known.bounds
            if (cap := bound.scope.budget) and (best is None or cap.below <= best.cost)
            if bound.implies(Bound(self._scope(line, cap.below), norm, self.delay, missed=True))
        }
        least, cost = max(floors, default=Fraction(0)), fit.cost if fit else None
        return {"bound": math.inf, "cost": cost, "cost_bound": least}, floors.get(least), least == cost
