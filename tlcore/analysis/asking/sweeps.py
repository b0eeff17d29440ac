"""The radius over a range of settings. More of any of them never hurts, so no curve falls."""

import math
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from itertools import product

from tlcore.analysis.asking.curve import CurveKind
from tlcore.analysis.asking.ranges import Range
from tlcore.analysis.asking.refining import Agenda, refine
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.known import Known, Study
from tlcore.analysis.known.project import Project
from tlcore.model.errors import InputError, check_choice
from tlcore.model.problem import LINE_SETTINGS, Problem
from tlcore.model.quantities import Number, exact, show_time
from tlcore.model.summary import counted

MAX_POINTS = 400

Axes = Mapping[str, Iterable[Number]]  # by the name of the setting


class SettingCurve(CurveKind):
    """Against one setting of the line."""

    def __init__(self, title: str, **most_values: int) -> None:
        self.title, self.axis_names, self._most_values = title, tuple(most_values), most_values

    def ranges(self, problem: Problem) -> list[Range]:
        return [
            Range(name, Fraction(getattr(problem, name)), most) for name, most in self._most_values.items()
        ]

    def study(self, project: Project, *axes: Iterable[Number]) -> Study:
        return self._study(project, *axes)

    def run(self, project: Project, study: Study, seconds: float, solver: Solver) -> None:
        sweep(project.problem, dict(study.axes), project.options.norm, seconds, solver)

    def points(self, project: Project, study: Study, known: Known) -> list[Design]:
        return [
            Design.best(known, line, project.options.norm)
            for line in _grid(project.problem, dict(study.axes))
        ]

    def place(self, point: Design, unit: str) -> str:
        return describe_settings(point.problem, self.axis_names, unit)


class HeatMap(SettingCurve):
    """Against two."""


MACHINES = SettingCurve("Margin against machines", machines=12)
CYCLE_TIME = SettingCurve("Margin against cycle time", cycle_time=12)
SPINDLES = SettingCurve("Margin against spindles per head", max_tasks_per_block=12)
HEAT_MAP = HeatMap("Margin against machines and cycle time", machines=6, cycle_time=7)


def describe_settings(problem: Problem, names: Iterable[str], unit: str) -> str:
    words = {
        "machines": counted(problem.machines, "machine"),
        "cycle_time": f"cycle time {show_time(problem.cycle_time, unit)}",
        "max_tasks_per_block": f"{counted(problem.max_tasks_per_block, 'spindle')} per head",
    }
    return ", ".join(words[name] for name in names)


def sweep(
    problem: Problem,
    axes: Axes,
    norm: str,
    seconds: float,
    solver: Solver,
    on_look: Callable[[int], None] | None = None,
) -> list[Design]:
    """Solve every combination within `seconds` in all. `on_look` hears how many have had a first look."""
    lines = _grid(problem, axes)
    agenda: Agenda[int] = Agenda(
        questions=lambda: range(len(lines)),
        settled=lambda index: solver.is_settled(lines[index], norm),
        ask=lambda index, share: solver.search(lines[index], norm, share),
    )
    refine(agenda, problem, seconds, solver.stop, on_look)
    return [Design.best(solver.known, line, norm) for line in lines]


def _grid(problem: Problem, axes: Axes) -> list[Problem]:
    """The smallest settings first."""
    ranges = {}
    for axis, values in axes.items():
        check_choice("The setting to sweep", axis, LINE_SETTINGS)
        ranges[axis] = sorted({exact(value, f"A value of {axis}") for value in values})
    points = math.prod(map(len, ranges.values())) if ranges else 0
    if not 1 <= points <= MAX_POINTS:
        raise InputError(f"The sweep has {points:,} points. Choose ranges that give from 1 to {MAX_POINTS}.")
    return [problem.replace(**dict(zip(ranges, at, strict=True))) for at in product(*ranges.values())]
