"""The margin that a few changed heads buy on today's line, beside the best with a free hand."""

import math
import time
from dataclasses import replace
from fractions import Fraction

from tlcore.analysis.asking.refining import Agenda, refine
from tlcore.analysis.asking.store import PROVEN, Store
from tlcore.analysis.asking.sweeps import SweepPoint, describe_settings
from tlcore.analysis.known.claims import Rebuild, Scope
from tlcore.analysis.known.designs import chosen
from tlcore.analysis.known.known import Known
from tlcore.model.changes import changes_between, without_gone_tasks
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import show_radius
from tlcore.model.result import Result
from tlcore.model.summary import counted

_BEYOND = 2  # changes that are tried beyond the fewest that may fit
_ANY_NORM = "l1"  # whether a layout fits is the same in all


def margin_of_changes(
    problem: Problem, today: Layout, most: int, norm: str, seconds: float, store: Store | None = None
) -> list[SweepPoint]:
    """For 0 to `most` changes, or for more where so few cannot make the line fit."""
    store = store or Store()
    store.add(without_gone_tasks(problem, today))
    plan: Agenda[Rebuild | None] = Agenda(
        questions=lambda: [None, *_caps(store.about(problem), problem, today, most)],
        settled=lambda rebuild: store.about(problem).best(problem, norm, rebuild).status in PROVEN,
        ask=lambda rebuild, share: store.solve(problem, norm, share, rebuild),
    )
    refine(plan, problem, seconds, store.stop)
    return change_steps(store.about(problem), problem, today, most, norm)


def without_needless_changes(
    problem: Problem, today: Layout, result: Result, seconds: float, store: Store
) -> Result:
    """A search under a cap spends it freely. This looks for the same radius with ever fewer new heads."""
    began = time.monotonic()
    store.on_progress = None  # the rest is about other questions
    while result.layout and not store.stop.is_set() and (left := began + seconds - time.monotonic()) > 0:
        if not (built := len(changes_between(problem, today, result.layout).built)):
            break
        fewer = store.solve(problem, result.norm, left, Rebuild(today, built - 1))
        if fewer.radius is None or result.radius is None or fewer.radius < result.radius:
            break
        bound = max(result.bound or 0, fewer.radius)
        status = "optimal" if bound == fewer.radius else result.status
        result = replace(result, status=status, radius=fewer.radius, bound=bound, layout=fewer.layout)
    return replace(result, seconds=result.seconds + time.monotonic() - began)


def change_steps(known: Known, problem: Problem, today: Layout, most: int, norm: str) -> list[SweepPoint]:
    """With no search. The free hand comes last."""
    capped = [
        SweepPoint({"changes": cap.most}, problem, known.best(problem, norm, cap))
        for cap in _caps(known, problem, today, most)
    ]
    free = known.best(problem, norm)
    # Of equally good layouts, the free hand shows that with the fewest new heads.
    nearest = known.best(problem, norm, Rebuild(today, len(problem.tasks))).layout
    return [*capped, SweepPoint({}, problem, replace(free, layout=nearest))]


def _caps(known: Known, problem: Problem, today: Layout, most: int) -> list[Rebuild]:
    fewest = _fewest_possible(known, problem, today)
    return [Rebuild(today, changes) for changes in range(max(most, fewest + _BEYOND) + 1)]


def _fewest_possible(known: Known, problem: Problem, today: Layout) -> int:
    """The fewest changes that are not proven too few; 0 if no number would do."""

    def too_few(rebuild: Rebuild | None) -> bool:
        return known.rules_out(Scope.of(problem, rebuild), _ANY_NORM, Fraction(0))

    if too_few(None):
        return 0
    return next((most for most in range(len(problem.tasks) + 1) if not too_few(Rebuild(today, most))), 0)


def seek_fewest_changes(problem: Problem, today: Layout, seconds: float, store: Store) -> None:
    plan: Agenda[Rebuild | None] = Agenda(
        questions=lambda: [None, *_caps(store.about(problem), problem, today, 0)],
        settled=lambda rebuild: store.about(problem).best(problem, _ANY_NORM, rebuild).status != "unknown",
        ask=lambda rebuild, share: store.solve(problem, _ANY_NORM, share, rebuild),
    )
    refine(plan, problem, seconds, store.stop)


def fewest_changes(known: Known, problem: Problem, today: Layout) -> tuple[str, bool] | None:
    """In words, how many changes make today's line fit, and whether that is proven. None with no layout."""
    layouts = (fit.found.layout for fit in known.fits(problem, _ANY_NORM))
    fewest = min((len(changes_between(problem, today, layout).built) for layout in layouts), default=None)
    if fewest is None:
        return None
    if fewest == _fewest_possible(known, problem, today):
        return f"It takes {counted(fewest, 'changed head')} to make the line fit.", True
    return f"The line fits with {counted(fewest, 'changed head')}; fewer may do.", False


def chosen_for_changes(known: Known, problem: Problem, result: Result, most: int, unit: str) -> Result:
    return chosen(
        known, problem, result, f"Chosen for its few changes. {changes_sentence(result, most, unit)}"
    )


def changes_sentence(result: Result, most: int, unit: str) -> str:
    """What is proven of a search with at most so many changes."""
    cap = describe_settings({"changes": most}, unit)
    if result.status == "infeasible":
        return f"It is proven that no layout fits with {cap}."
    if result.radius is None:
        return f"No layout with {cap} was found in time. One may still exist."
    if result.status == "optimal":
        return f"It is proven that no layout with {cap} absorbs more."
    if result.bound is None or result.bound == math.inf:
        return f"A layout with {cap} may absorb more."
    return f"A layout with {cap} may absorb more, up to {show_radius(result.bound, result.norm, unit, 'up')}."
