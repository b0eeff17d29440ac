"""The questions that a design can answer, a class for each. Every status and bound is read from here.

A goal says which layouts count and which is better, runs one search, turns its result into a claim, and reads the
claims back as an answer. It also has the words for what is proven.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from threading import Event
from typing import Any, ClassVar

from tlcore.analysis.known.claims import Bound, Rebuild, Scope
from tlcore.analysis.known.known import Fit, Found, Known
from tlcore.model import summary
from tlcore.model.changes import Changes, changes_between, without_gone_tasks
from tlcore.model.layout import Layout
from tlcore.model.prices import line_price
from tlcore.model.problem import PRICES, Problem
from tlcore.model.quantities import show_radius
from tlcore.model.result import Result, SolveOptions, Status
from tlcore.solvers import api

_STATUS: dict[tuple[bool, bool], Status] = {  # by whether there is a layout, and a proof
    (True, True): "optimal",
    (True, False): "feasible",
    (False, True): "infeasible",
    (False, False): "unknown",
}


class Goal(ABC):
    superlative: ClassVar[str] = "best"
    comparative: ClassVar[str] = "better"
    is_choice: ClassVar[bool] = True  # the layout was taken for something other than its margin
    asks_price: ClassVar[bool] = False  # its status and its bound speak of the price
    is_rebuild: ClassVar[bool] = False  # it pays only for what today's line lacks

    @property
    def starts_from(self) -> Layout | None:
        """Today's line, if the question is about changing it."""
        return None

    def price(self, problem: Problem, layout: Layout) -> Fraction:
        return line_price(problem, layout)

    def changes(self, problem: Problem, today: Layout, layout: Layout) -> Changes:
        return changes_between(problem, today, layout)

    def answer(self, known: Known, problem: Problem, norm: str, layout: Layout | None = None) -> Result:
        """The best layout that is known, or else this one, with all that is proven. It runs no search."""
        fits = list(self.fits(known, problem, norm))
        best = max(fits, key=self._merit, default=None)
        fit = best if layout is None else next((each for each in fits if each.found.layout == layout), None)
        figures, bound, proven = self._standing(known, problem, norm, fit, best)
        found = fit and fit.found
        return Result(
            _STATUS[fit is not None, proven],
            norm,
            radius=fit.radius if fit else None,
            layout=found.layout if found else None,
            seconds=max(found.seconds if found else 0.0, bound.seconds if bound else 0.0),
            found_by=found.found_by if found else None,
            proved_by=((bound and bound.proved_by) or "bound") if proven else None,
            **figures,
        )

    def learn(self, known: Known, problem: Problem, result: Result) -> Known:
        """With a result that this version of the search has reached."""
        found = [Found(result.layout, result.found_by, result.seconds)] if result.layout else []
        return known.adding(found, [self.claim(problem, result)])

    def title(self, result: Result) -> str:
        return {
            "optimal": f"Proven {self.superlative}",
            "feasible": f"{self.superlative.capitalize()} found, not proven",
            "infeasible": "Nothing fits",
            "unknown": "No layout found",
        }[result.status]

    def rival(self, known: Known, problem: Problem, result: Result) -> Result | None:
        """The best layout that is known, if it is better than the result's own."""
        if result.status != "feasible" or result.radius is None:
            return None
        best = self.answer(known, problem, result.norm)
        return best if best.layout and self._is_better(best, result) else None

    def remarks(self, problem: Problem, result: Result) -> tuple[str, ...]:
        """What follows from the result."""
        return ()

    def with_layouts(self, change: Callable[[Layout], Layout]) -> "Goal":
        """With each layout that it refers to changed."""
        return self

    @abstractmethod
    def asked(self, problem: Problem, norm: str, unit: str) -> str:
        """The question, as a heading."""

    @abstractmethod
    def fits(self, known: Known, problem: Problem, norm: str) -> Iterator[Fit]:
        """The known layouts that would do."""

    @abstractmethod
    def search(
        self, problem: Problem, options: SolveOptions, held: Result, on_progress: api.OnProgress, stop: Event
    ) -> Result:
        """One run of the engines, from the layout and the bound that are `held`."""

    @abstractmethod
    def claim(self, problem: Problem, result: Result) -> Bound:
        """All that the result proves, which may be nothing."""

    @abstractmethod
    def proof(self, result: Result, unit: str) -> str:
        """Whether anything better exists, in a sentence."""

    @abstractmethod
    def rival_words(self, rival: Result, unit: str) -> str:
        """In place of the proof, where something better is in hand."""

    @abstractmethod
    def restated(
        self, result: Result, asked: Problem, now: Problem, today: Layout | None
    ) -> tuple["Goal", Result]:
        """What is left of the goal and its result under other prices, and with this line as today's."""

    @abstractmethod
    def _is_better(self, one: Result, than: Result) -> bool: ...

    @abstractmethod
    def _merit(self, fit: Fit) -> tuple[Any, ...]: ...

    @abstractmethod
    def _standing(
        self, known: Known, problem: Problem, norm: str, fit: Fit | None, best: Fit | None
    ) -> tuple[dict[str, Any], Bound | None, bool]:
        """The bounds, as fields of Result; the claim behind them; and whether it settles the question.

        A claim that the best layout refutes is passed over: the evaluator has the last word.
        """


class _Margin(Goal):
    """The largest radius, among the layouts that a cap on changes admits."""

    @property
    def cap(self) -> Rebuild | None:
        return None

    def asked(self, problem: Problem, norm: str, unit: str) -> str:
        return f"Most margin on {summary.counted(problem.machines, 'machine')}"

    def fits(self, known: Known, problem: Problem, norm: str) -> Iterator[Fit]:
        return known.fits(problem, norm, self.cap)

    def search(
        self, problem: Problem, options: SolveOptions, held: Result, on_progress: api.OnProgress, stop: Event
    ) -> Result:
        today, most = self.cap or (None, None)
        bound = None if held.bound == math.inf else held.bound
        return api.improve(
            problem,
            options,
            start=held.layout,
            bound=bound,
            on_progress=on_progress,
            stop=stop,
            today=today,
            max_changes=most,
        )

    def claim(self, problem: Problem, result: Result) -> Bound:
        missed = result.status == "infeasible"
        radius = Fraction(0) if missed else math.inf if result.bound is None else result.bound
        return Bound(
            Scope.of(problem, self.cap), result.norm, radius, missed, result.proved_by, result.seconds
        )

    def proof(self, result: Result, unit: str) -> str:
        return summary.margin_proof(result, unit)

    def rival_words(self, rival: Result, unit: str) -> str:
        margin = summary.margin_text(rival.radius or 0, rival.norm, unit)
        which = "The best" if rival.status == "optimal" else "A better"
        return f"{which} layout{' with as few changes' * bool(self.cap)} is in hand, with {margin}."

    def _is_better(self, one: Result, than: Result) -> bool:
        return (one.radius or 0) > (than.radius or 0)

    def restated(
        self, result: Result, asked: Problem, now: Problem, today: Layout | None
    ) -> tuple[Goal, Result]:
        return self, result

    def _merit(self, fit: Fit) -> tuple[Any, ...]:
        return fit.radius, -fit.changes, fit.leanness

    def _standing(
        self, known: Known, problem: Problem, norm: str, fit: Fit | None, best: Fit | None
    ) -> tuple[dict[str, Any], Bound | None, bool]:
        scope = Scope.of(problem, self.cap)
        holding = (
            bound
            for bound in known.bounds
            if (bound.norm == norm or bound.nothing_fits) and bound.scope.holds(scope)
            if best is None or not bound.is_refuted_by(best.radius, best.cost)
        )
        bound = min(
            holding, key=lambda each: (each.radius, not each.missed), default=Bound(scope, norm, math.inf)
        )
        if best is None:
            return {"bound": None if bound.nothing_fits else bound.radius}, bound, bound.nothing_fits
        ceiling = max(bound.radius, best.radius)
        return {"bound": ceiling}, bound, fit is not None and ceiling == fit.radius


@dataclass(frozen=True)
class MostMargin(_Margin):
    """With a free hand. Its design follows the search: a better layout that is found later takes its place."""

    is_choice = False

    def remarks(self, problem: Problem, result: Result) -> tuple[str, ...]:
        """Only a proof shows that the other machines would add no margin."""
        used = result.layout.machines_used if result.layout else problem.machines
        if result.status != "optimal" or not (spare := problem.machines - used):
            return ()
        left = f"{spare} {'is' if spare == 1 else 'are'} left over"
        return (f"This layout needs only {used} of the {problem.machines} machines: {left}.",)


@dataclass(frozen=True)
class ByHand(_Margin):
    """How a designer's own layout stands against the best there could be."""

    is_choice = False

    def asked(self, problem: Problem, norm: str, unit: str) -> str:
        return "Layout made by hand"


@dataclass(frozen=True)
class Chosen(_Margin):
    """The same for a layout that was picked for a reason that was not saved, or that no longer holds."""

    def asked(self, problem: Problem, norm: str, unit: str) -> str:
        return "Layout that you chose"

    def title(self, result: Result) -> str:
        return "Your choice" if result.status == "feasible" else super().title(result)


@dataclass(frozen=True)
class FewChanges(_Margin):
    """The most margin with at most so many new heads."""

    rebuild: Rebuild

    @property
    def cap(self) -> Rebuild:
        return self.rebuild

    @property
    def starts_from(self) -> Layout:
        return self.rebuild.today

    def asked(self, problem: Problem, norm: str, unit: str) -> str:
        return f"Most margin with {self.words}"

    @property
    def words(self) -> str:
        return f"at most {summary.counted(self.cap.most, 'changed head')}" if self.cap.most else "no change"

    def with_layouts(self, change: Callable[[Layout], Layout]) -> Goal:
        return FewChanges(Rebuild(change(self.cap.today), self.cap.most))

    def title(self, result: Result) -> str:
        """The best under a cap must not read as the best of all."""
        if result.status == "feasible":
            return f"Best found with {self.words}, not proven"
        return f"{super().title(result)} with {self.words}"

    def proof(self, result: Result, unit: str) -> str:
        if result.status == "infeasible":
            return f"It is proven that no layout fits with {self.words}."
        if result.radius is None:
            return f"No layout with {self.words} was found in time. One may still exist."
        if result.status == "optimal":
            return f"It is proven that no layout with {self.words} absorbs more."
        if result.bound is None or result.bound == math.inf:
            return f"A layout with {self.words} may absorb more."
        most = show_radius(result.bound, result.norm, unit, "up")
        return f"A layout with {self.words} may absorb more, up to {most}."

    def restated(
        self, result: Result, asked: Problem, now: Problem, today: Layout | None
    ) -> tuple[Goal, Result]:
        if today and without_gone_tasks(now, today) == without_gone_tasks(now, self.cap.today):
            return self, result
        return Chosen(), _unproven(result, bound=math.inf)


@dataclass(frozen=True)
class LowestCost(Goal):
    """The cheapest line that absorbs a delay. The status speaks of the cost, and nothing is proven of the radius."""

    delay: Fraction

    superlative, comparative = "cheapest", "cheaper"
    asks_price = True

    def asked(self, problem: Problem, norm: str, unit: str) -> str:
        return f"Cheapest line that {_absorbs(self.delay, norm, unit)}"

    def fits(self, known: Known, problem: Problem, norm: str) -> Iterator[Fit]:
        return (fit for fit in known.fits(problem, norm) if fit.radius >= self.delay)

    def search(
        self, problem: Problem, options: SolveOptions, held: Result, on_progress: api.OnProgress, stop: Event
    ) -> Result:
        if held.status == "optimal":
            return held
        return api.cheapest(
            problem, self.delay, options, start=held.layout, on_progress=on_progress, stop=stop
        )

    def claim(self, problem: Problem, result: Result) -> Bound:
        below = None if result.status == "infeasible" else result.cost_bound or Fraction(0)
        return Bound(
            Scope.of(problem, below=below), result.norm, self.delay, True, result.proved_by, result.seconds
        )

    def proof(self, result: Result, unit: str) -> str:
        does = self._does(result.norm, unit)
        if result.status == "infeasible":
            return f"It is proven that no line with these settings {does}."
        if result.layout is None:
            return f"No line that {does} was found in time. One may still exist."
        if result.status == "optimal":
            return f"It is proven that no cheaper line with these settings {does}."
        floor = (
            f", but none under {summary.show_cost(result.cost_bound, 'down')}" if result.cost_bound else ""
        )
        return f"There may be a cheaper line that {does}{floor}."

    def rival_words(self, rival: Result, unit: str) -> str:
        cost = summary.show_cost(rival.cost or Fraction(0))
        return f"A cheaper line that {self._does(rival.norm, unit)} is in hand, at {cost}."

    def _does(self, norm: str, unit: str) -> str:
        return f"absorbs {summary.show_delay(self.delay, norm, unit)} or more" if self.delay else "fits"

    def _is_better(self, one: Result, than: Result) -> bool:
        return (one.cost or 0) < (than.cost or 0)

    def restated(
        self, result: Result, asked: Problem, now: Problem, today: Layout | None
    ) -> tuple[Goal, Result]:
        if result.status == "infeasible" or all(
            getattr(asked, name) == getattr(now, name) for name in PRICES
        ):
            return self, result
        cost = line_price(now, result.layout) if result.layout else None
        return self, _unproven(result, cost=cost, cost_bound=Fraction(0))

    def _merit(self, fit: Fit) -> tuple[Any, ...]:
        return -fit.cost, fit.radius, fit.leanness

    def _standing(
        self, known: Known, problem: Problem, norm: str, fit: Fit | None, best: Fit | None
    ) -> tuple[dict[str, Any], Bound | None, bool]:
        if best is None and (impossible := known.rules_out(problem, norm, self.delay)):
            return {}, impossible, True
        floors = {
            cap.below: bound
            for bound in known.bounds
            if (cap := bound.scope.budget) and (best is None or cap.below <= best.cost)
            if bound.implies(Bound(Scope.of(problem, below=cap.below), norm, self.delay, missed=True))
        }
        least, cost = max(floors, default=Fraction(0)), fit.cost if fit else None
        return {"bound": math.inf, "cost": cost, "cost_bound": least}, floors.get(least), least == cost


MOST_MARGIN = MostMargin()


def _absorbs(delay: Fraction, norm: str, unit: str) -> str:
    if norm == "spread" and delay == 1:
        return "keeps its pace at worst"
    where = {"linf": " on each task", "relative": " on each task", "l1": " of delay in all"}.get(norm, "")
    return f"absorbs {summary.show_delay(delay, norm, unit)}{where}" if delay else "fits"


def _unproven(result: Result, **bounds: Any) -> Result:
    return replace(
        result, status=_STATUS[result.layout is not None, False], proved_by=None, notes=(), **bounds
    )
