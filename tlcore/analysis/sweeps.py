"""The radius over a range of settings. More of any of them never hurts, and the sweep makes use of that."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from threading import Event

from tlcore.model.errors import InputError, check_choice
from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import Number, exact
from tlcore.model.result import Result, SolveOptions
from tlcore.solvers.api import solve

AXES = ("machines", "cycle_time", "max_tasks_per_block")
MAX_POINTS = 400


@dataclass(frozen=True)
class SweepPoint:
    settings: dict[str, int | Fraction]
    problem: Problem
    result: Result


def sweep(
    problem: Problem,
    axes: Mapping[str, Iterable[Number]],
    options: SolveOptions,
    *,
    start: Layout | None = None,
    on_point: Callable[[list[SweepPoint]], None] | None = None,
    stop: Event | None = None,
) -> list[SweepPoint]:
    """Solve every combination, the smallest first. `options.time_limit` is for each point.

    No point at which the layout `start` fits comes out worse than it.
    """
    points: list[SweepPoint] = []
    for changes in _grid(problem, axes):
        if stop and stop.is_set():
            break
        variant = problem.replace(**changes)
        best = _best_of([start, _best_smaller(points, variant)], variant, options.norm)
        result = solve(variant, options.norm, options.method, options.time_limit, start=best, stop=stop)
        point = SweepPoint({axis: getattr(variant, axis) for axis in changes}, variant, result)
        points = [*(_in_the_light_of(earlier, point) for earlier in points), point]
        if on_point:
            on_point(points)
    return points


def _grid(problem: Problem, axes: Mapping[str, Iterable[Number]]) -> list[dict[str, Fraction]]:
    ranges = {}
    for axis, values in axes.items():
        check_choice("The setting to sweep", axis, AXES)
        ranges[axis] = sorted({exact(value, f"A value of {axis}") for value in values})
    points = math.prod(map(len, ranges.values())) if ranges else 0
    if not 1 <= points <= MAX_POINTS:
        raise InputError(f"The sweep has {points:,} points. Choose ranges that give from 1 to {MAX_POINTS}.")
    for axis, values in ranges.items():  # a bad value is refused before any time is spent
        problem.replace(**{axis: values[0]})
        problem.replace(**{axis: values[-1]})
    return [dict(zip(ranges, values, strict=True)) for values in product(*ranges.values())]


def _within(small: Problem, large: Problem) -> bool:
    return all(getattr(small, axis) <= getattr(large, axis) for axis in AXES)


def _best_of(layouts: Iterable[Layout | None], problem: Problem, norm: str) -> Layout | None:
    radii = {layout: evaluate(problem, layout).radius(norm) for layout in layouts if layout}
    fitting = {layout: radius for layout, radius in radii.items() if radius is not None}
    return max(fitting, key=fitting.__getitem__, default=None)


def _best_smaller(points: Sequence[SweepPoint], problem: Problem) -> Layout | None:
    """Any smaller point's layout fits here too, with no less room. So a curve never falls."""
    results = [point.result for point in points if point.result.layout and _within(point.problem, problem)]
    return max(results, key=lambda result: result.radius or 0).layout if results else None


def _in_the_light_of(point: SweepPoint, later: SweepPoint) -> SweepPoint:
    """An unproven point takes over a larger point's bound, and its layout if that fits and is better."""
    result, news = point.result, later.result
    if result.status in ("optimal", "infeasible") or not _within(point.problem, later.problem):
        return point
    if news.status == "infeasible":
        return replace(point, result=replace(news, seconds=result.seconds))
    radius = evaluate(point.problem, news.layout).radius(result.norm) if news.layout else None
    if radius is not None and (result.radius is None or radius > result.radius):
        result = replace(
            result, status="feasible", radius=radius, layout=news.layout, found_by=news.found_by, notes=()
        )
    if news.bound is not None and result.bound is not None:
        result = replace(result, bound=min(result.bound, news.bound))
    if result.radius is not None and result.radius == result.bound:
        result = replace(result, status="optimal", proved_by=news.proved_by or "bound")
    return replace(point, result=result)
