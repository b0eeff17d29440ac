"""One run: time it, watch its memory, and check its answer."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from threading import Event, Thread

import psutil

from benchmarks.cases import Case
from tlcore import Layout, Result, cheapest, evaluate, solve
from tlcore.model.quantities import SHARE_NORMS
from tlcore.model.rebuild import rebuild_price

_SAMPLE_EVERY = 0.1
_SHARE_TOLERANCE = Fraction(1, 10**6)


@dataclass(frozen=True)
class Measurement:
    case: Case
    result: Result
    seconds: float
    first_layout: float | None  # seconds
    megabytes: float  # this process and all that it started, at their peak

    @property
    def proven(self) -> bool:
        return self.result.status in ("optimal", "infeasible")

    @property
    def share(self) -> float | None:
        """Of the listed radius. No layout counts as nothing."""
        listed, radius = self.case.radius, self.result.radius
        if listed is None:
            return None
        return 0.0 if radius is None else float(radius / listed) if listed else 1.0

    @property
    def cost_share(self) -> float | None:
        """Of the listed cost, where there is a layout."""
        listed, cost = self.case.cost, self.result.cost
        return float(cost / listed) if listed and cost is not None else None

    @property
    def gap(self) -> float | None:
        """The bound over the radius, or the cost over its bound."""
        result = self.result
        top, bottom = (
            (result.bound, result.radius) if self.case.delay is None else (result.cost, result.cost_bound)
        )
        return float(top / bottom) if top and bottom else None

    @property
    def bound_is_looser(self) -> bool:
        listed, bound = self.case.bound, self.result.bound
        return listed is not None and bound is not None and bound > listed + _SHARE_TOLERANCE

    def faults(self) -> Iterator[str]:
        case, result = self.case, self.result
        if result.layout and evaluate(case.problem, result.layout).radius(case.norm) != result.radius:
            yield "the layout does not have the reported radius"
        if result.layout and case.status == "infeasible":
            yield "a layout for a line listed as infeasible"
        if result.layout and case.delay is not None and (result.radius or 0) < case.delay:
            yield "the layout does not absorb the delay"
        if result.layout and result.cost not in (None, _price(case, result.layout)):
            yield "the layout does not have the reported cost"
        if case.cost is not None and (result.status == "infeasible" or (result.cost_bound or 0) > case.cost):
            yield "a false bound on the cost"
        if case.radius is None:
            return
        bound = math.inf if result.bound is None else result.bound
        tolerance = _SHARE_TOLERANCE if case.norm in SHARE_NORMS else 0
        if result.status == "infeasible" or bound + tolerance < case.radius:
            yield "a false bound"
        if case.bound is not None and (result.radius or 0) > case.bound + tolerance:
            yield "above the listed bound"


def _price(case: Case, layout: Layout) -> Fraction:
    return (
        rebuild_price(case.problem, case.today, layout) if case.today else evaluate(case.problem, layout).cost
    )


def measure(case: Case, method: str, time_limit: float) -> Measurement:
    if method == "cpsat":
        from benchmarks.cpsat import solve_with_cpsat
        from benchmarks.cpsat_heads import solve_with_heads
    layouts_seen: list[float] = []

    def note(progress: Result) -> None:
        if progress.layout:
            layouts_seen.append(time.monotonic() - began)

    with _MemoryWatch() as memory:
        began = time.monotonic()
        if method != "cpsat":
            result = _ask(case, method, time_limit, note)
        elif case.problem.limits:
            result = solve_with_heads(case.problem, case.norm, case.delay, time_limit)
        else:
            result = solve_with_cpsat(case.problem, case.norm, time_limit)
        seconds = time.monotonic() - began
    first = min([*layouts_seen, seconds]) if result.layout else None
    return Measurement(case, result, seconds, first, memory.peak / 2**20)


def _ask(case: Case, method: str, time_limit: float, note: Callable[[Result], None]) -> Result:
    if case.delay is not None:
        return cheapest(
            case.problem, case.delay, case.norm, method, time_limit, on_progress=note, today=case.today
        )
    return solve(
        case.problem,
        case.norm,
        method,
        time_limit,
        on_progress=note,
        today=case.today,
        max_changes=case.max_changes,
    )


class _MemoryWatch:
    def __enter__(self) -> "_MemoryWatch":
        self.peak, self._done = psutil.Process().memory_info().rss, Event()
        self._thread = Thread(target=self._watch)
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()

    def _watch(self) -> None:
        own = psutil.Process()
        while not self._done.wait(_SAMPLE_EVERY):
            with suppress(psutil.Error):
                family = [own, *own.children(recursive=True)]
                self.peak = max(self.peak, sum(process.memory_info().rss for process in family))
