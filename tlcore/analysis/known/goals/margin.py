"""The goals that ask for the largest radius."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from threading import Event
from typing import Any

from tlcore.analysis.known.claims import Bound, Rebuild, Scope
from tlcore.analysis.known.goals.goal import Goal, is_still_today, unproven
from tlcore.analysis.known.known import Fit, Known
from tlcore.model import summary
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import show_radius
from tlcore.model.result import Result, SolveOptions
from tlcore.solvers import api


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

    def proof(self, problem: Problem, result: Result, unit: str) -> str:
        return summary.margin_proof(result, unit)

    def rival_words(self, problem: Problem, rival: Result, unit: str) -> str:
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

    is_asked = False

    def asked(self, problem: Problem, norm: str, unit: str) -> str:
        return "Layout made by hand"


@dataclass(frozen=True)
class Chosen(_Margin):
    """The same for a layout that was picked for a reason that was not saved, or that no longer holds."""

    is_asked = False

    def asked(self, problem: Problem, norm: str, unit: str) -> str:
        return "Layout kept from an earlier question"

    def title(self, result: Result) -> str:
        return "Not proven" if result.status == "feasible" else super().title(result)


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

    def proof(self, problem: Problem, result: Result, unit: str) -> str:
        if result.status == "infeasible":
            return f"It is proven that no layout fits with {self.words}."
        if result.radius is None:
            return f"No layout with {self.words} was found in time. One may still exist."
        if result.status == "optimal":
            return f"No layout with {self.words} absorbs more."
        if result.bound is None or result.bound == math.inf:
            return f"A layout with {self.words} may absorb more."
        most = show_radius(result.bound, result.norm, unit, "up")
        return f"A layout with {self.words} may absorb more, up to {most}."

    def restated(
        self, result: Result, asked: Problem, now: Problem, today: Layout | None
    ) -> tuple[Goal, Result]:
        if is_still_today(now, self.cap.today, today):
            return self, result
        return Chosen(), unproven(result, bound=math.inf)


MOST_MARGIN = MostMargin()
