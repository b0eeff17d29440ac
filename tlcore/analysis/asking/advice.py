"""`solve` and `cheapest` for programs: with no needless change, and with what would work if nothing does."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from threading import Event

from tlcore.analysis.asking.diagnosis import Advice, diagnose_changes, diagnose_delay
from tlcore.analysis.asking.rebuilding import without_needless_changes
from tlcore.analysis.asking.store import Store
from tlcore.analysis.known.claims import Rebuild, Scope
from tlcore.analysis.known.known import Known
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import Number, exact
from tlcore.model.result import Result, SolveOptions
from tlcore.solvers import api

_MOST_SECONDS = 3.0  # the answer is proven already, so advice must not hold it up for long


def solve(
    problem: Problem,
    norm: str = "l1",
    method: str = "auto",
    time_limit: float = 10,
    *,
    start: Layout | None = None,
    on_progress: api.OnProgress = None,
    stop: Event | None = None,
    today: Layout | None = None,
    max_changes: int | None = None,
) -> Result:
    """Find the admissible layout with the largest stability radius.

    `start` is a layout to begin from, ignored if it is inadmissible. `on_progress` gets the result so far a few
    times a second. Setting `stop` ends the run with that result. Time spent waiting for a core does not count.
    With `max_changes`, all but so many blocks are blocks of `today`, on the same machines.
    """
    run = partial(api.solve, problem, norm, method, time_limit, on_progress=on_progress, stop=stop)
    result = run(start=start, today=today, max_changes=max_changes)
    if today is None or max_changes is None:
        return result
    left = _seconds_left(result, time_limit)
    if result.layout:
        known = (
            Known().about(problem).with_result(Scope.of(problem, Rebuild(today, int(max_changes))), result)
        )
        return without_needless_changes(problem, today, result, left, Store(known, method, stop or Event()))
    return _advised(
        result,
        "No layout fits with so few changed heads.",
        partial(diagnose_changes, problem, today),
        left,
        stop,
    )


def cheapest(
    problem: Problem,
    radius: Number,
    norm: str = "l1",
    method: str = "auto",
    time_limit: float = 10,
    *,
    start: Layout | None = None,
    on_progress: api.OnProgress = None,
    stop: Event | None = None,
) -> Result:
    """Find the layout of least cost whose stability radius is `radius` or more. The other arguments are `solve`'s."""
    result = api.cheapest(
        problem, radius, norm, method, time_limit, start=start, on_progress=on_progress, stop=stop
    )
    diagnose = partial(diagnose_delay, problem, norm, exact(radius, "The delay to absorb"))
    return _advised(
        result,
        "No line with these settings absorbs this delay.",
        diagnose,
        _seconds_left(result, time_limit),
        stop,
    )


def _seconds_left(result: Result, time_limit: float) -> float:
    return SolveOptions(time_limit=time_limit).time_limit - result.seconds


def _advised(
    result: Result,
    verdict: str,
    diagnose: Callable[[float, Store], list[Advice]],
    seconds: float,
    stop: Event | None,
) -> Result:
    if result.status != "infeasible":
        return result
    findings = diagnose(min(seconds, _MOST_SECONDS), Store(stop=stop or Event())) if seconds > 0 else []
    notes = (verdict, *result.notes, *(finding.message for finding in findings))
    return replace(result, notes=tuple(dict.fromkeys(notes)))
