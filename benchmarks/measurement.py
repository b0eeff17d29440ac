"""One run: time it, watch its memory, and check its answer."""

import math
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from threading import Event, Thread

import psutil

from benchmarks.cases import Case
from tlcore import Result, evaluate, solve

_SAMPLE_EVERY = 0.1
_RELATIVE_TOLERANCE = Fraction(1, 10**6)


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

    def faults(self) -> Iterator[str]:
        case, result = self.case, self.result
        if result.layout and evaluate(case.problem, result.layout).radius(case.norm) != result.radius:
            yield "the layout does not have the reported radius"
        if result.layout and case.status == "infeasible":
            yield "a layout for a line listed as infeasible"
        if case.radius is None:
            return
        bound = math.inf if result.bound is None else result.bound
        tolerance = _RELATIVE_TOLERANCE if case.norm == "relative" else 0
        if result.status == "infeasible" or bound + tolerance < case.radius:
            yield "a false bound"
        if case.status == "optimal" and (result.radius or 0) > case.radius + tolerance:
            yield "above the listed optimum"


def measure(case: Case, method: str, time_limit: float) -> Measurement:
    if method == "cpsat":
        from benchmarks.cpsat import solve_with_cpsat
    layouts_seen: list[float] = []

    def note(progress: Result) -> None:
        if progress.layout:
            layouts_seen.append(time.monotonic() - began)

    with _MemoryWatch() as memory:
        began = time.monotonic()
        if method == "cpsat":
            result = solve_with_cpsat(case.problem, case.norm, time_limit)
        else:
            result = solve(case.problem, case.norm, method, time_limit, on_progress=note)
        seconds = time.monotonic() - began
    first = min([*layouts_seen, seconds]) if result.layout else None
    return Measurement(case, result, seconds, first, memory.peak / 2**20)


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
