"""Single searches on one part. Each starts from what is known, adds to it, and answers with its best."""

import math
from dataclasses import dataclass, field, replace
from fractions import Fraction
from threading import Event

from tlcore.analysis.known.claims import Bound, Scope
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import MOST_MARGIN, Goal
from tlcore.analysis.known.known import Found, Known
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.result import Result, SolveOptions
from tlcore.solvers import api


@dataclass(frozen=True)
class Reach:
    """With neither a layout nor `impossible`, the time ran out."""

    layout: Layout | None = None
    impossible: bool = False


@dataclass
class Solver:
    """One job's own. `known` is replaced whole, so other threads may read it at any time."""

    known: Known
    method: str = "auto"
    stop: Event = field(default_factory=Event)
    on_progress: api.OnProgress = None
    warnings: list[str] = field(default_factory=list)  # of all its searches, each once

    @classmethod
    def afresh(cls, part: Problem) -> "Solver":
        return cls(Known.nothing(part))

    def for_other(self, part: Problem) -> "Solver":
        """For the same job, which thus hears of its warnings and of nothing else."""
        return Solver(Known.nothing(part), stop=self.stop, warnings=self.warnings)

    def search(self, problem: Problem, norm: str, seconds: float, goal: Goal = MOST_MARGIN) -> Design:
        held = goal.answer(self.known, problem, norm)
        if (
            self.method != "auto"
        ):  # one who names a method wants to see what it does, so it is not told the answer
            held = Result("feasible" if held.layout else "unknown", norm, held.radius, math.inf, held.layout)
        run = held
        if held.status != "infeasible":
            run = goal.search(
                problem, SolveOptions(norm, self.method, seconds), held, self.on_progress, self.stop
            )
        self._hear(run)
        self.known = goal.learn(self.known, problem, run).superseding(goal.claim(problem, run))
        best = goal.answer(self.known, problem, norm)
        notes = run.notes if run.layout == best.layout else ()
        found_by = best.found_by or run.found_by
        return Design.of(
            problem,
            replace(best, seconds=run.seconds, found_by=found_by, notes=notes, warnings=run.warnings),
            goal,
        )

    def is_settled(self, problem: Problem, norm: str, goal: Goal = MOST_MARGIN) -> bool:
        return Design.best(self.known, problem, norm, goal).proven

    def reach(self, problem: Problem, norm: str, delay: Fraction, seconds: float) -> Reach:
        """Any layout that absorbs the delay."""
        for fit in self.known.fits(problem, norm):
            if fit.radius >= delay:
                return Reach(fit.found.layout)
        if self.known.rules_out(problem, norm, delay):
            return Reach(impossible=True)
        run = api.reach(problem, norm, delay, seconds, self.stop)
        self._hear(run)
        self.add(run.layout)
        if impossible := run.status == "infeasible":
            self.known = self.known.adding(
                bounds=[Bound(Scope.of(problem), norm, delay, True, run.proved_by)]
            )
        return Reach(run.layout, impossible)

    def add(self, *layouts: Layout | None) -> None:
        self.known = self.known.adding(Found(layout) for layout in layouts if layout)

    def _hear(self, run: Result) -> None:
        self.warnings += [warning for warning in run.warnings if warning not in self.warnings]
