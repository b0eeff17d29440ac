"""`solve` and `cheapest` for programs: a plain result, whose notes say what would work if nothing does."""

from dataclasses import replace
from threading import Event

from tlcore.analysis.asking.answering import advise, answer
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.known.claims import Rebuild
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import MOST_MARGIN, CheapestRebuild, FewChanges, LowestCost
from tlcore.analysis.known.known import Known
from tlcore.model.changes import without_gone_tasks
from tlcore.model.errors import InputError, quoted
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
    seconds, most = SolveOptions(norm, method, time_limit).time_limit, api.checked_changes(today, max_changes)
    solver = Solver(Known.nothing(problem), method, stop or Event(), on_progress)
    solver.add(today, start)
    if today is None or most is None:
        return _noted(solver, answer(solver, problem, norm, seconds, MOST_MARGIN).in_order_of(today))
    design = answer(solver, problem, norm, seconds, FewChanges(Rebuild(today, most))).in_order_of(today)
    return _advised(solver, design, seconds, "No layout fits with so few changed heads.")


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
    today: Layout | None = None,
) -> Result:
    """Find the layout of least cost whose stability radius is `radius` or more. The other arguments are `solve`'s.

    With `today`, the cost is that of rebuilding that line: its machines and heads are free wherever they are kept.
    """
    seconds, delay = SolveOptions(norm, method, time_limit).time_limit, exact(radius, "The delay to absorb")
    if delay < 0:
        raise InputError(f"The delay to absorb is {quoted(radius)}. Give 0 or more.")
    solver = Solver(Known.nothing(problem), method, stop or Event(), on_progress)
    api.check_today(today)
    solver.add(today and without_gone_tasks(problem, today), start)
    goal = CheapestRebuild(delay, today) if today else LowestCost(delay)
    # A program asked for the cost alone, and gets it as soon as it is proven.
    design = answer(solver, problem, norm, seconds, goal, polish=False).in_order_of(today)
    return _advised(solver, design, seconds, "No line with these settings absorbs this delay.")


def _advised(solver: Solver, design: Design, time_limit: float, verdict: str) -> Result:
    if design.result.status != "infeasible":
        return _noted(solver, design)
    seconds = min(time_limit - design.result.seconds, _MOST_SECONDS)
    advice = advise(solver, design, seconds) if seconds > 0 else []
    notes = (verdict, *design.result.notes, *(each.message for each in advice))
    return _noted(solver, replace(design, result=replace(design.result, notes=notes)))


def _noted(solver: Solver, design: Design) -> Result:
    notes = tuple(dict.fromkeys((*solver.warnings, *design.notes)))
    return replace(design.result, notes=notes, warnings=tuple(solver.warnings))
