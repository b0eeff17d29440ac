"""Searches that start from what is known of a part, add to it, and answer with its best."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from threading import Event

from tlcore.analysis.known.claims import Bound, Rebuild, Scope
from tlcore.analysis.known.known import Found, Known
from tlcore.analysis.known.project import Project
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.result import Result, SolveOptions
from tlcore.solvers import api

CHOICE = "choice"  # the `found_by` of a design that was picked for something other than its radius
PROVEN = ("optimal", "infeasible")


def known_of(project: Project) -> Known:
    """All that the project holds on its present part, the layouts of the designer's own making too."""
    known = project.known.about(project.problem)
    for held in filter(None, (*project.scenarios, project.solved)):
        result = replace(held.result, found_by=None) if held.result.found_by == CHOICE else held.result
        if known.is_about(held.problem):
            known = known.with_result(Scope.of(held.problem), result)
        elif result.layout:
            known = known.adding([Found(result.layout)])
    return known.adding(Found(layout) for layout in (project.today, project.rearranged) if layout)


@dataclass
class Store:
    """One job's copy. `known` is replaced whole, so other threads may read it at any time."""

    known: Known = field(default_factory=Known)
    method: str = "auto"
    stop: Event = field(default_factory=Event)
    on_progress: Callable[[Result], None] | None = None

    def about(self, problem: Problem) -> Known:
        self.known = self.known.about(problem)
        return self.known

    def solve(self, problem: Problem, norm: str, seconds: float, rebuild: Rebuild | None = None) -> Result:
        held = self.about(problem).best(problem, norm, rebuild)
        # One who names a method wants to see what that method does, so it is not told the answer.
        if self.method == "auto" and held.status == "infeasible":
            return held
        result = api.improve(
            problem,
            SolveOptions(norm, self.method, seconds),
            start=held.layout,
            bound=held.bound if self.method == "auto" and held.bound != math.inf else None,
            on_progress=self.on_progress,
            stop=self.stop,
            today=rebuild.today if rebuild else None,
            max_changes=rebuild.most if rebuild else None,
        )
        self.known = self.known.with_result(Scope.of(problem, rebuild), result)
        return _as_of(result, self.known.best(problem, norm, rebuild))

    def cheapest(self, problem: Problem, norm: str, delay: Fraction, seconds: float) -> Result:
        held = self.about(problem).cheapest(problem, norm, delay)
        if self.method == "auto" and held.status in PROVEN:
            return held
        result = api.cheapest(
            problem,
            delay,
            norm,
            self.method,
            seconds,
            start=held.layout,
            on_progress=self.on_progress,
            stop=self.stop,
        )
        missed = None
        if result.status == "infeasible" or result.cost_bound:
            missed = Scope.of(problem, below=None if result.status == "infeasible" else result.cost_bound)
        self.known = self.known.adding(
            [Found(result.layout, result.found_by, result.seconds)] if result.layout else [],
            [Bound(missed, norm, delay, True, result.proved_by, result.seconds)] if missed else [],
        )
        return _as_of(result, self.known.cheapest(problem, norm, delay))

    def reach(self, problem: Problem, norm: str, delay: Fraction, seconds: float) -> api.Reach:
        """Any layout that absorbs the delay."""
        known, scope = self.about(problem), Scope.of(problem)
        for fit in known.fits(problem, norm):
            if fit.radius >= delay:
                return api.Reach(fit.found.layout)
        if known.rules_out(scope, norm, delay):
            return api.Reach(impossible=True)
        outcome = api.reach(problem, norm, delay, seconds, self.stop)
        self.add(outcome.layout)
        if outcome.impossible:
            self.known = self.known.adding(bounds=[Bound(scope, norm, delay, missed=True)])
        return outcome

    def add(self, layout: Layout | None) -> None:
        self.known = self.known.adding([Found(layout)] if layout else [])


def _as_of(run: Result, best: Result) -> Result:
    """The best that is known, with the time of this run, and its remarks if they are on the same layout."""
    return replace(best, seconds=run.seconds, notes=run.notes if run.layout == best.layout else ())
