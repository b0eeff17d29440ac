"""The two questions that the solvers answer: the best layout, and any layout that absorbs a given delay."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from threading import Event

from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.result import Result, SolveOptions
from tlcore.solvers import lineup
from tlcore.solvers.processes.turns import turn
from tlcore.solvers.run import Run


def solve(
    problem: Problem,
    norm: str = "l1",
    method: str = "auto",
    time_limit: float = 10,
    *,
    start: Layout | None = None,
    on_progress: Callable[[Result], None] | None = None,
    stop: Event | None = None,
) -> Result:
    """Find the admissible layout with the largest stability radius.

    `start` is a layout to begin from, ignored if it is inadmissible. `on_progress` gets the result so far a few
    times a second. Setting `stop` ends the run with that result. Time spent waiting for a core does not count.
    """
    options = SolveOptions(norm, method, time_limit)
    if method == "paper":
        lineup.check_paper_supports(problem, norm)
    run = Run(problem, options, on_progress, stop or Event())
    with turn(run.keep_going) as granted:
        return (
            run.solve(start) if granted else Result("unknown", norm, notes=("Stopped before its turn came.",))
        )


@dataclass(frozen=True)
class Reach:
    """With neither a layout nor `impossible`, the time ran out."""

    layout: Layout | None = None
    impossible: bool = False


def reach(problem: Problem, norm: str, delay: Fraction, seconds: float, stop: Event | None = None) -> Reach:
    """Look for any layout with a radius of `delay` or more."""
    run = Run(problem, SolveOptions(norm, "auto", max(seconds, 0.01)), None, stop or Event())
    with turn(run.keep_going) as granted:
        if not granted:
            return Reach()
        record = run.open(None, goal=delay)
        run.race(record)
    if record.radius is not None and record.radius >= delay:
        return Reach(record.layout)
    return Reach(impossible=record.standing.proven)
