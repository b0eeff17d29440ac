"""The layouts and bounds found so far for one part. Every view reads its answer from here.

A layout holds wherever the evaluator admits it. A bound holds for the same tasks, rules and limits alone,
at the settings for which it was proven and at tighter ones.
"""

import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from typing import NamedTuple

from tlcore.analysis.known.claims import Bound, Rebuild, Scope
from tlcore.analysis.known.judge import Judge
from tlcore.model.evaluation import Evaluation
from tlcore.model.layout import Layout
from tlcore.model.problem import LINE_SETTINGS, Problem
from tlcore.model.quantities import Radius
from tlcore.model.result import Result

PRICES = ("machine_cost", "block_cost")
_PART = tuple(each.name for each in fields(Problem) if each.name not in (*LINE_SETTINGS, *PRICES))
_TOLERANCE = Fraction(1, 10**6)  # to which an optimum is proven under `spread`


def same_part(one: Problem, other: Problem) -> bool:
    """Whether they differ in nothing but machines, cycle time, tasks per block and prices."""
    return all(getattr(one, name) == getattr(other, name) for name in _PART)


@dataclass(frozen=True)
class Found:
    layout: Layout
    found_by: str | None = field(default=None, compare=False)
    seconds: float = field(default=0.0, compare=False)


@dataclass(frozen=True)
class Study:
    """A curve that the user asked for. Its points are not kept, but read from the layouts and bounds."""

    axes: tuple[tuple[str, tuple[Fraction, ...]], ...]
    basis: str  # the other inputs at that time; empty once the part has changed

    @property
    def kind(self) -> tuple[str, ...]:
        return tuple(name for name, _ in self.axes)


class Fit(NamedTuple):
    """A known layout, with its worth for one question."""

    found: Found
    radius: Radius
    cost: Fraction
    changes: int  # 0 with a free hand

    @property
    def merit(self) -> tuple[Radius, int, int, int]:
        return self.radius, -self.changes, -self.found.layout.machines_used, -self.found.layout.block_count


@dataclass(frozen=True)
class Known:
    """Oldest first. Call `about(problem)` before anything else: the rest takes the part as unchanged."""

    layouts: tuple[Found, ...] = ()
    bounds: tuple[Bound, ...] = ()
    studies: tuple[Study, ...] = ()
    judge: Judge | None = field(default=None, compare=False, repr=False)  # holds the part of the bounds

    def is_about(self, problem: Problem) -> bool:
        return self.judge is not None and same_part(self.judge.part, problem)

    def about(self, problem: Problem) -> "Known":
        """What holds for this problem's part."""
        if self.is_about(problem):
            return self
        studies = tuple(replace(study, basis="") for study in self.studies)
        return Known(self.layouts, (), studies, Judge(problem))

    def adding(self, layouts: Iterable[Found] = (), bounds: Iterable[Bound] = ()) -> "Known":
        kept = self.bounds
        for bound in bounds:
            if bound.radius != math.inf and not any(old.implies(bound) for old in kept):
                kept = (*(old for old in kept if not bound.implies(old)), bound)
        return replace(self, layouts=tuple(dict.fromkeys((*self.layouts, *layouts))), bounds=kept)

    def merged(self, other: "Known") -> "Known":
        """With the other's layouts, and its bounds if they are on the same part."""
        return self.adding(other.layouts, other.bounds if other.is_about(self._judge.part) else ())

    def keeping(self, layouts: Collection[Layout]) -> "Known":
        kept = tuple(found for found in self.layouts if found.layout in layouts)
        return replace(self, layouts=kept, judge=self._judge.keeping(layouts))

    def with_result(self, scope: Scope, result: Result) -> "Known":
        """Adds the outcome of a search for the largest radius."""
        radius = Fraction(0) if result.status == "infeasible" else result.bound
        missed = result.status == "infeasible"
        return self.adding(
            [Found(result.layout, result.found_by, result.seconds)] if result.layout else [],
            []
            if radius is None
            else [Bound(scope, result.norm, radius, missed, result.proved_by, result.seconds)],
        )

    def fits(self, problem: Problem, norm: str, rebuild: Rebuild | None = None) -> Iterator[Fit]:
        """The layouts that are admissible, the newest first."""
        problem.check_norm(norm)
        scope, priced = Scope.of(problem, rebuild), problem.has_prices
        for found in reversed(self.layouts):
            verdict = self._judge.verdict(found.layout)
            if (radius := verdict.radius(scope, norm)) is not None:
                cost = _cost(problem, found.layout) if priced else Fraction(0)
                yield Fit(found, radius, cost, verdict.changes(rebuild.today) if rebuild else 0)

    def evaluation(self, layout: Layout) -> Evaluation:
        """For its blocks and loads, which no setting changes."""
        return self._judge.verdict(layout).evaluation

    def rules_out(self, scope: Scope, norm: str, delay: Fraction) -> bool:
        """Whether it is proven that no layout in the scope absorbs the delay."""
        claim = Bound(scope, norm, delay, missed=True)
        return any(bound.implies(claim) for bound in self.bounds)

    def best(self, problem: Problem, norm: str, rebuild: Rebuild | None = None) -> Result:
        """The largest radius, and all that is proven about it."""
        fit = max(self.fits(problem, norm, rebuild), key=lambda fit: fit.merit, default=None)
        bound = self._tightest(Scope.of(problem, rebuild), norm, fit)
        if fit is None:
            if bound.nothing_fits:
                return Result("infeasible", norm, seconds=bound.seconds, proved_by=bound.proved_by)
            return Result("unknown", norm, bound=bound.radius, seconds=bound.seconds)
        found, proven = fit.found, bound.radius <= fit.radius
        return Result(
            "optimal" if proven else "feasible",
            norm,
            fit.radius,
            max(bound.radius, fit.radius),
            found.layout,
            max(found.seconds, bound.seconds),
            found.found_by,
            (bound.proved_by or "bound") if proven else None,
        )

    def cheapest(self, problem: Problem, norm: str, delay: Fraction) -> Result:
        """The least cost that absorbs the delay. As from the solver, the status speaks of the cost."""
        enough = (fit for fit in self.fits(problem, norm) if fit.radius >= delay)
        fit = min(enough, key=lambda fit: (fit.cost, -fit.radius), default=None)
        if fit is None and self.rules_out(Scope.of(problem), norm, delay):
            return Result("infeasible", norm)
        proofs = {
            bound.scope.budget.below: bound
            for bound in self.bounds
            if bound.scope.budget
            and bound.implies(Bound(Scope.of(problem, below=bound.scope.budget.below), norm, delay, True))
        }
        least = max((below for below in proofs if fit is None or below <= fit.cost), default=Fraction(0))
        if fit is None:
            return Result("unknown", norm, bound=math.inf, cost_bound=least)
        return Result(
            "optimal" if least == fit.cost else "feasible",
            norm,
            fit.radius,
            math.inf,
            fit.found.layout,
            fit.found.seconds,
            fit.found.found_by,
            proofs[least].proved_by if least == fit.cost and least in proofs else None,
            cost=fit.cost,
            cost_bound=least,
        )

    @property
    def _judge(self) -> Judge:
        assert self.judge is not None, "`about` comes first"
        return self.judge

    def _tightest(self, scope: Scope, norm: str, fit: Fit | None) -> Bound:
        """A bound that a layout in hand refutes is passed over: the evaluator has the last word."""
        holding = (
            bound
            for bound in self.bounds
            if (bound.norm == norm or bound.nothing_fits) and bound.scope.holds(scope)
            if fit is None
            or (fit.radius < bound.radius if bound.missed else fit.radius <= bound.radius + _TOLERANCE)
        )
        return min(
            holding, key=lambda bound: (bound.radius, not bound.missed), default=Bound(scope, norm, math.inf)
        )


def _cost(problem: Problem, layout: Layout) -> Fraction:
    return Evaluation(problem, layout, (), ()).cost
