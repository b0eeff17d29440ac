"""The account of one solve. Engines propose plans and bounds; only the evaluator says what a layout is worth."""

import time
from fractions import Fraction
from typing import Literal

from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.quantities import Radius
from tlcore.model.result import Result, Status
from tlcore.solvers.bounds import upper_bound
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.line import Plan
from tlcore.solvers.standing import Standing

Verdict = Literal["best", "no better", "inadmissible"]


class Record:
    def __init__(self, encoding: Encoding, time_limit: float, began: float, goal: Fraction | None) -> None:
        self.encoding, self.began = encoding, began
        self._first_bound = None if encoding.contradictory else upper_bound(encoding.line)
        self.standing = Standing(encoding.line, self._first_bound, time_limit - self.seconds)
        if goal is not None:
            self.standing.goal = goal / encoding.radius_step
        self.layout: Layout | None = None
        self.radius: Radius | None = None
        self.found_by: str | None = None
        self.bounded_by = "bound"
        self.notes: list[str] = []

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def take_plan(self, plan: Plan, source: str, ties_win: bool = False) -> Verdict:
        """A plan that wins a tie leaves the credit where it was."""
        layout = self.encoding.layout(plan)
        radius = evaluate(self.encoding.problem, layout).radius(self.encoding.line.norm)
        if radius is None:
            self.note(f"A layout from {source} failed the exact check and was dropped.")
            return "inadmissible"
        if self.radius is None or radius > self.radius:
            self.found_by = source
        elif radius < self.radius or not ties_win:
            return "no better"
        self.layout, self.radius = layout, radius
        self.standing.adopt(self.encoding.plan(layout))
        self._check_bound()
        return "best"

    def take_bound(self, bound: Radius | None, source: str) -> bool:
        """Returns whether the bound is tighter than any before."""
        before = self.standing.bound
        self.standing.cap(bound)
        if self.standing.bound != before:
            self.bounded_by = source
            self._check_bound()
        return self.standing.bound != before

    def _check_bound(self) -> None:
        radius, bound = self.standing.radius, self.standing.bound
        if radius is not None and (bound is None or bound < radius):
            self.note(f"A bound from {self.bounded_by} proved false and was dropped.")
            self.standing.bound, self.bounded_by = self._first_bound, "bound"

    def result(self) -> Result:
        standing = self.standing
        status: Status = "feasible" if self.layout else "unknown"
        bound = None if standing.bound is None else self.encoding.in_time(standing.bound)
        if standing.proven:
            status, bound = "optimal" if self.layout else "infeasible", self.radius
        return Result(
            status=status,
            norm=standing.line.norm,
            radius=self.radius,
            bound=bound,
            layout=self.layout,
            seconds=self.seconds,
            found_by=self.found_by,
            proved_by=self.bounded_by if standing.proven else None,
            notes=tuple(self.notes),
        )
