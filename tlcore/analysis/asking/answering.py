"""The one way in. The library, the command line and the pages all get a design from `answer`."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

from tlcore.analysis.asking.diagnosis import Advice, diagnose, diagnose_changes, diagnose_delay
from tlcore.analysis.asking.prices import just_above
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.known.claims import Rebuild
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import MOST_MARGIN, CheapestRebuild, FewChanges, Goal, LowestCost
from tlcore.analysis.known.judge import machines_needed
from tlcore.model.changes import changes_between
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem

_POLISH = 0.2  # of the time limit, for more margin once a search has ended at any layout that will do


def answer(
    solver: Solver,
    problem: Problem,
    norm: str,
    seconds: float,
    goal: Goal = MOST_MARGIN,
    *,
    polish: bool = True,
) -> Design:
    """One search. The time that is left then goes to choosing among the layouts that answer equally well."""
    design = solver.search(problem, norm, seconds, goal)
    solver.on_progress = None  # all that follows is about other questions
    result, began = design.result, time.monotonic()

    def left() -> float:
        return 0 if solver.stop.is_set() else seconds - result.seconds - (time.monotonic() - began)

    if not polish or result.layout is None or left() <= 0:
        return design
    match goal:
        case FewChanges(rebuild):
            _spare_heads(solver, design, rebuild.today, left)
        case CheapestRebuild():
            _widen_margin(solver, design, goal, min(left(), seconds * _POLISH))
        case LowestCost():
            line = problem.replace(machines=machines_needed(result.layout))
            solver.search(line, norm, max(min(left(), seconds * _POLISH), 0.001))
        case _:
            return design
    best, took = goal.answer(solver.known, problem, norm), result.seconds + time.monotonic() - began
    found_by = best.found_by or result.found_by
    polished = replace(
        best, seconds=took, found_by=found_by, notes=result.notes, warnings=tuple(solver.warnings)
    )
    return Design.of(problem, polished, goal)


def _spare_heads(solver: Solver, design: Design, today: Layout, left: Callable[[], float]) -> None:
    """A search under a cap spends it freely. This looks for the same radius with ever fewer new heads."""
    problem, result = design.problem, design.result
    while result.layout and (seconds := left()) > 0:
        if not (built := len(changes_between(problem, today, result.layout).built)):
            return
        fewer = solver.search(problem, result.norm, seconds, FewChanges(Rebuild(today, built - 1))).result
        if fewer.radius is None or result.radius is None or fewer.radius < result.radius:
            return
        result = fewer


def _widen_margin(solver: Solver, design: Design, goal: CheapestRebuild, seconds: float) -> None:
    """Asks for a little more margin, for as long as that is to be had at the same price."""
    problem, result, deadline = design.problem, design.result, time.monotonic() + seconds
    while result.cost and result.cost == design.result.cost and result.radius not in (None, math.inf):
        if solver.stop.is_set() or (left := deadline - time.monotonic()) <= 0:
            return
        more = replace(goal, delay=just_above(result.radius or 0, problem, result.norm))
        result = solver.search(problem, result.norm, left, more).result


def advise(solver: Solver, design: Design, seconds: float, unit: str = "") -> list[Advice]:
    """For a design with no layout: why not, and what would work."""
    solver.method, solver.on_progress = "auto", None  # not every method can answer these questions
    match design.goal:
        case FewChanges(rebuild):
            return diagnose_changes(design.problem, rebuild.today, seconds, solver, unit)
        case LowestCost(delay):
            return diagnose_delay(
                design.goal.searched(design.problem), design.result.norm, delay, seconds, solver, unit
            )
        case _:
            return diagnose(design.problem, seconds, solver, unit)
