"""The radius over a range of settings. More of any of them never hurts, so no curve falls."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from tlcore.analysis.asking.refining import Agenda, refine
from tlcore.analysis.asking.store import PROVEN, Store
from tlcore.analysis.known.known import Known
from tlcore.model.errors import InputError, check_choice
from tlcore.model.problem import LINE_SETTINGS, Problem
from tlcore.model.quantities import Number, exact, show_time
from tlcore.model.result import Result
from tlcore.model.summary import counted, show_cost

MAX_POINTS = 400

Axes = Mapping[str, Iterable[Number]]
Settings = Mapping[str, int | Fraction]


@dataclass(frozen=True)
class SweepPoint:
    """One point of any curve. `settings` is its place: settings of the line, a cost, or a cap on changes."""

    settings: Settings
    problem: Problem
    result: Result

    def label(self, unit: str) -> str:
        words = describe_settings(self.settings, unit) or "free hand"
        return words[0].upper() + words[1:]


def describe_settings(settings: Settings, unit: str) -> str:
    words = {
        "machines": lambda value: counted(int(value), "machine"),
        "cycle_time": lambda value: f"cycle time {show_time(value, unit)}",
        "max_tasks_per_block": lambda value: f"{counted(int(value), 'spindle')} per head",
        "cost": lambda value: f"cost {show_cost(value)}",
        "changes": lambda value: f"at most {counted(int(value), 'changed head')}" if value else "no change",
    }
    return ", ".join(words[name](value) for name, value in settings.items() if name in words)


def sweep(
    problem: Problem,
    axes: Axes,
    norm: str,
    seconds: float,
    store: Store | None = None,
    on_look: Callable[[int], None] | None = None,
) -> list[SweepPoint]:
    """Solve every combination within `seconds` in all. `on_look` hears how many have had a first look."""
    store, variants = store or Store(), [variant for _, variant in _grid(problem, axes)]
    plan: Agenda[int] = Agenda(
        questions=lambda: range(len(variants)),
        settled=lambda index: store.about(problem).best(variants[index], norm).status in PROVEN,
        ask=lambda index, share: store.solve(variants[index], norm, share),
    )
    refine(plan, problem, seconds, store.stop, on_look)
    return sweep_points(store.about(problem), problem, axes, norm)


def sweep_points(known: Known, problem: Problem, axes: Axes, norm: str) -> list[SweepPoint]:
    """With no search, the smallest settings first."""
    return [SweepPoint(place, variant, known.best(variant, norm)) for place, variant in _grid(problem, axes)]


def _grid(problem: Problem, axes: Axes) -> list[tuple[Settings, Problem]]:
    ranges = {}
    for axis, values in axes.items():
        check_choice("The setting to sweep", axis, LINE_SETTINGS)
        ranges[axis] = sorted({exact(value, f"A value of {axis}") for value in values})
    points = math.prod(map(len, ranges.values())) if ranges else 0
    if not 1 <= points <= MAX_POINTS:
        raise InputError(f"The sweep has {points:,} points. Choose ranges that give from 1 to {MAX_POINTS}.")
    variants = (problem.replace(**dict(zip(ranges, at, strict=True))) for at in product(*ranges.values()))
    return [({axis: getattr(variant, axis) for axis in ranges}, variant) for variant in variants]
