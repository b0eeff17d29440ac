"""One whole solve, whatever it asks."""

import time
from collections.abc import Callable, Sequence
from fractions import Fraction
from threading import Event

from tlcore.model.layout import Layout
from tlcore.model.result import Result, SolveOptions
from tlcore.solvers import engines, params
from tlcore.solvers.bounds import first_bound
from tlcore.solvers.construction import build_start
from tlcore.solvers.milp.caution import REMEDY
from tlcore.solvers.objectives import LeastCost, MostDelay, Value
from tlcore.solvers.obstacles import obstacles
from tlcore.solvers.portfolio import Portfolio
from tlcore.solvers.processes import cache
from tlcore.solvers.processes.cores import turn
from tlcore.solvers.questions import Framing
from tlcore.solvers.stopping import Deadline
from tlcore.solvers.verification import VerifiedIncumbent

_REPORT_EVERY = 0.2


def run(
    question: Framing,
    options: SolveOptions,
    starts: Sequence[Layout | None] = (),
    known_bound: Value | None = None,
    on_progress: Callable[[Result], None] | None = None,
    stop: Event | None = None,
) -> Result:
    """Bound, construct, let the engines close the gap, then economise. Waiting for a core does not count."""
    encoding, objective = question.encoding, question.objective
    if obstacle := next(iter(obstacles(encoding.problem)), None):
        return Result("infeasible", options.norm, proved_by="bound", notes=(obstacle.message,))
    watch = _Watch(question, on_progress, stop or Event())
    with turn(lambda: not watch.cancelled()) as granted:
        if not granted:
            return Result("unknown", options.norm, notes=("Stopped before its turn came.",))
        deadline = watch.start(options.time_limit)
        incumbent = VerifiedIncumbent(
            encoding, objective, None if encoding.contradictory else first_bound(objective)
        )
        watch.incumbent, incumbent.source = incumbent, "given layout"
        for layout in starts:
            incumbent.offer_layout(layout)
        if known_bound is not None:
            incumbent.source = "bound"
            incumbent.cap(known_bound)
        if options.method != "paper":
            incumbent.source = "construction"
            build_start(incumbent, deadline, params.GREEDY_ATTEMPTS)
        searching = deadline.within(deadline.seconds_left * (1 - params.ECONOMY_SHARE))
        _climb_if_stuck(incumbent, options, searching)
        _close_gap(incumbent, options, searching)
        if incumbent.settled:  # perhaps by a stand-in, and after an earlier turn has said this
            incumbent.notes = [note for note in incumbent.notes if note != cache.still_compiling()]
        if question.economises and incumbent.plan and not watch.cancelled():
            _economise(incumbent, options, deadline)
        return question.result(incumbent, watch.seconds)


def _climb_if_stuck(incumbent: VerifiedIncumbent, options: SolveOptions, deadline: Deadline) -> None:
    """Most moves need a plan to start from. If none absorbs the given delay, seek the most margin until one does."""
    line, delay = incumbent.line, incumbent.objective.delay(incumbent.objective.lowest)
    if incumbent.plan or not delay or line.is_real or options.method not in ("auto", "search"):
        return
    patience = deadline.within(min(params.CLIMB_AFTER, deadline.seconds_left * params.CLIMB_AFTER_SHARE))
    _close_gap(incumbent, options, _until(deadline, lambda: not incumbent.plan and patience.reached()))
    for share in params.CLIMB_SHARES:
        if not incumbent.plan and incumbent.running(deadline):
            _climb(incumbent, options, deadline.within(deadline.seconds_left * share), delay)


def _climb(incumbent: VerifiedIncumbent, options: SolveOptions, deadline: Deadline, delay: Fraction) -> None:
    """Each begins afresh, since a climb that has stalled seldom goes on."""
    below = VerifiedIncumbent(incumbent.encoding, most := MostDelay(incumbent.line), first_bound(most))
    turn = _until(deadline, lambda: not below.in_doubt(delay))
    below.source = "construction"
    build_start(below, turn, params.GREEDY_ATTEMPTS)
    _close_gap(below, options, turn)
    for note in below.notes:
        incumbent.note(note)
    incumbent.source = below.found_by or below.bounded_by
    if not incumbent.offer(below.plan):
        incumbent.source = below.bounded_by
        incumbent.cap_radius(below.bound)


def _until(deadline: Deadline, done: Callable[[], bool]) -> Deadline:
    return Deadline(deadline.seconds_left, lambda: deadline.reached() or done())


def _close_gap(incumbent: VerifiedIncumbent, options: SolveOptions, deadline: Deadline) -> None:
    if not incumbent.running(deadline):
        return
    chosen = engines.engines_for(options.method, incumbent)
    if not chosen:
        incumbent.note(
            f"This line is too large for CBC: its model would not fit in memory, so it was not run. {REMEDY}"
        )
    portfolio = Portfolio(incumbent, deadline).run(chosen, stand_ins=lambda: engines.compact_milp(incumbent))
    if portfolio.compiling:
        incumbent.note(cache.still_compiling())


def _economise(incumbent: VerifiedIncumbent, options: SolveOptions, deadline: Deadline) -> None:
    """Keep the radius, and look for fewer machines, then fewer blocks."""
    line, radius = incumbent.line, incumbent.value
    # With an infinite radius no task grows, so any target will do.
    leanest = LeastCost(
        line, radius if isinstance(radius, Fraction) else Fraction(0), line.size * line.max_copies + 1, 1
    )
    lean = VerifiedIncumbent(incumbent.encoding, leanest, leanest.highest)
    # Which engine found a proven radius first is chance. Finding it afresh gives the same layout every time.
    afresh = incumbent.settled and incumbent.found_by == engines.Prover.name
    if not afresh:
        lean.offer(incumbent.plan)
    if incumbent.settled:
        deadline = deadline.extended_to(params.ECONOMY_SECONDS)
    Portfolio(lean, deadline).run([engines.Economiser(afresh)], until_compiling=True)
    for note in lean.notes:
        incumbent.note(note)
    lean.offer(incumbent.plan)
    if (
        lean.plan
        and lean.radius is not None
        and incumbent.radius is not None
        and lean.radius >= incumbent.radius
    ):
        incumbent.source = incumbent.found_by or lean.source
        incumbent.adopt(lean.plan)


class _Watch:
    """The caller's side of a run: its clock, its reports of progress, and its Stop."""

    def __init__(self, question: Framing, on_progress: Callable[[Result], None] | None, stop: Event) -> None:
        self._question, self._on_progress, self._stop = question, on_progress, stop
        self._began = self._reported = 0.0
        self.incumbent: VerifiedIncumbent | None = None

    def start(self, time_limit: float) -> Deadline:
        self._began = time.monotonic() - self._question.seconds_to_encode
        return Deadline(time_limit - self.seconds, self.cancelled)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def cancelled(self) -> bool:
        """It is asked all the time, so it also reports."""
        if self._on_progress and time.monotonic() - self._reported >= _REPORT_EVERY:
            self._reported = time.monotonic()
            self._on_progress(self._progress())
        return self._stop.is_set()

    def _progress(self) -> Result:
        if self.incumbent:
            return self._question.result(self.incumbent, self.seconds)
        return Result(
            "unknown", self._question.encoding.line.norm, notes=("Waiting for another solve to finish.",)
        )
