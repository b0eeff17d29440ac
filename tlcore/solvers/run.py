"""One run: a constructive start, a race between the engines, then the leanest layout of that radius."""

import time
from collections.abc import Callable
from fractions import Fraction
from threading import Event

from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.result import Result, SolveOptions
from tlcore.solvers import lineup
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.race import Race
from tlcore.solvers.record import Record
from tlcore.solvers.standing import Standing
from tlcore.solvers.start import build_start

_REPORT_EVERY = 0.2
_ECONOMY_SHARE = 0.1  # of the time limit, after a proof
_LAST_SHARE = 0.02  # of the time limit, kept back for economy when there is no proof
_LEAST_ECONOMY = 0.5  # seconds after a proof, even past the limit


class Run:
    def __init__(
        self,
        problem: Problem,
        options: SolveOptions,
        on_progress: Callable[[Result], None] | None,
        stop: Event,
    ) -> None:
        self.problem, self.options, self.on_progress, self.stop = problem, options, on_progress, stop
        self.record: Record | None = None
        self.reported = 0.0

    def keep_going(self) -> bool:
        if self.on_progress and time.monotonic() - self.reported >= _REPORT_EVERY:
            self.reported = time.monotonic()
            waiting = Result("unknown", self.options.norm, notes=("Waiting for another solve to finish.",))
            self.on_progress(self.record.result() if self.record else waiting)
        return not self.stop.is_set()

    def open(self, start: Layout | None, goal: Fraction | None = None) -> Record:
        began = time.monotonic()
        encoding = Encoding(self.problem, self.options.norm)
        record = self.record = Record(encoding, self.options.time_limit, began, goal)
        if start and evaluate(self.problem, start).admissible:
            record.take_plan(record.encoding.plan(start), "given layout")
        if self.options.method != "paper":
            self._construct(record)
        return record

    def solve(self, start: Layout | None) -> Result:
        record = self.open(start)
        if self.race(record) and record.layout:
            self._economise(record)
        if record.layout and (spare := self.problem.machines - record.layout.machines_used):
            record.note(
                f"This layout needs only {record.layout.machines_used} of the {self.problem.machines} machines:"
                f" {spare} {'is' if spare == 1 else 'are'} left over."
            )
        if record.standing.settled and not record.standing.proven:
            record.note(
                "The times have too many digits for an exact proof. No layout is better than this one by more"
                " than a billionth of the cycle time. Round the times to six places to have it proven."
            )
        return record.result()

    def _construct(self, record: Record) -> None:
        known = record.standing
        standing = Standing(known.line, known.bound, known.seconds_left, known.plan, known.goal)

        def running() -> bool:
            if standing.plan is not None and standing.radius != known.radius:
                record.take_plan(standing.plan, "construction")
            return standing.running() and self.keep_going()

        build_start(standing, range(2), 4, running)
        running()

    def race(self, record: Record) -> bool:
        """Returns False if the method cannot take a line of this size."""
        if record.standing.settled:
            return True
        engines = lineup.engines_for(self.options.method, record.standing)
        if not engines:
            record.note(
                "This line is too large for CBC: its model would not fit in memory, so it was not run."
                " Choose the solver auto or search."
            )
            return False
        seconds = record.standing.seconds_left - self.options.time_limit * _LAST_SHARE
        Race(record, self.keep_going, seconds).run(engines)
        return True

    def _economise(self, record: Record) -> None:
        standing, limit = record.standing, self.options.time_limit
        if not standing.settled:
            seconds = min(standing.seconds_left, limit * _LAST_SHARE)
            Race(record, self.keep_going, seconds).run([lineup.economy(False, seconds)])
            return
        share = max(limit * _ECONOMY_SHARE, _LEAST_ECONOMY)
        raced = self.options.method in ("auto", "search") and record.found_by not in (
            "construction",
            "given layout",
        )
        # What the search could prove, it can find again in about the same time.
        seconds = (
            standing.seconds_left
            if raced and record.bounded_by == "search"
            else min(standing.seconds_left, share)
        )
        Race(record, self.keep_going, max(seconds, _LEAST_ECONOMY)).run([lineup.economy(raced, share)])
