"""The radius or the price over a range of settings. More of any of them never hurts."""

import math
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import product

from tlcore.analysis.asking.curve import CurveKind, Finding
from tlcore.analysis.asking.overlong import overlong
from tlcore.analysis.asking.ranges import Range
from tlcore.analysis.asking.refining import Agenda, refine
from tlcore.analysis.asking.reverse import Answer, least, least_known
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import MOST_MARGIN, Goal, LowestCost
from tlcore.analysis.known.known import Known, Study
from tlcore.analysis.known.project import Project
from tlcore.model.errors import InputError, check_choice
from tlcore.model.problem import LINE_SETTINGS, Problem
from tlcore.model.quantities import Number, exact, show_time
from tlcore.model.summary import counted, show_delay

MAX_POINTS = 400

Axes = Mapping[str, Iterable[Number]]  # by the name of the setting


class SettingCurve(CurveKind):
    """Against one setting of the line. Where Solve asks for a price, so does each point."""

    def __init__(self, name: str, least: str = "", **most_values: int) -> None:
        """`least` names the lowest value, if that can be sought for a target."""
        self.name, self.least, self.axis_names, self._most_values = (
            name,
            least,
            tuple(most_values),
            most_values,
        )

    def goal(self, project: Project) -> Goal:
        return project.goal if project.goal.asks_price and "machines" not in self.axis_names else MOST_MARGIN

    def ranges(self, project: Project) -> list[Range]:
        now = project.problem
        return [Range(name, Fraction(getattr(now, name)), most) for name, most in self._most_values.items()]

    def study(self, project: Project, *axes: Iterable[Number]) -> Study:
        return self._study(project, *axes)

    def run(self, project: Project, study: Study, seconds: float, solver: Solver) -> None:
        problem, norm, began = project.problem, project.options.norm, time.monotonic()
        if study.target is not None:
            least(problem, self.axis_names[0], norm, study.target, seconds / 2, solver)
        left = max(seconds - (time.monotonic() - began), seconds / 4)
        sweep(problem, self._axes(project, study, solver.known), norm, left, solver, goal=self.goal(project))

    def points(self, project: Project, study: Study, known: Known) -> list[Design]:
        lines = _grid(project.problem, self._axes(project, study, known))
        return [Design.best(known, line, project.options.norm, self.goal(project)) for line in lines]

    def place(self, point: Design, unit: str) -> str:
        return describe_settings(point.problem, self.axis_names, unit)

    def finding(self, project: Project, study: Study, known: Known, points: Sequence[Design]) -> Finding:
        if study.target is None:
            return Finding(_lack_of_copies(points, project.unit))
        answer, unit = self._sought(project, study.target, known), project.unit
        delay, (setting,) = show_delay(study.target, project.options.norm, unit), self.axis_names
        if answer.problem is None:
            none = f"It is proven that no {'number of machines' if setting == 'machines' else 'cycle time'}"
            unknown = f"No layout that absorbs {delay} was found in time. One may still exist."
            return Finding(f"{none} absorbs {delay}." if answer.proven else unknown)
        value = getattr(answer.problem, setting)
        figure = value if setting == "machines" else show_time(value, unit, "up")
        proof = "That is proven." if answer.proven else "That is the best found, and not proven."
        index = [getattr(point.problem, setting) for point in points].index(value)
        return Finding(f"The {self.least} to absorb {delay}: {figure}. {proof}", index)

    def _axes(self, project: Project, study: Study, known: Known) -> Axes:
        """With the least value that reaches the target."""
        if study.target is None or (line := self._sought(project, study.target, known).problem) is None:
            return dict(study.axes)
        return {name: [*values, getattr(line, name)] for name, values in study.axes}

    def _sought(self, project: Project, target: Fraction, known: Known) -> Answer:
        return least_known(known, project.problem, self.axis_names[0], project.options.norm, target)


class HeatMap(SettingCurve):
    """Against two."""


MACHINES = SettingCurve("Machines", "fewest machines", machines=12)
CYCLE_TIME = SettingCurve("Cycle time", "shortest cycle time", cycle_time=12)
SPINDLES = SettingCurve("Spindles per head", max_tasks_per_block=12)
HEAT_MAP = HeatMap("Machines and cycle time", machines=6, cycle_time=7)


def _lack_of_copies(points: Sequence[Design], unit: str) -> str:
    """On a line that doubles its stations, this is the usual reason why a curve ends."""
    misfits = (
        point for point in points if point.result.status == "infeasible" and point.problem.max_copies > 1
    )
    if (point := min(misfits, key=lambda each: each.problem.cycle_time, default=None)) is None:
        return ""
    delay = point.goal.delay if isinstance(point.goal, LowestCost) else Fraction(0)
    if not (found := overlong(point.problem, point.result.norm, delay)):
        return ""
    task, copies = found[0].lane.blocks[0].tasks[0].label, max(each.copies for each in found)
    cycle = show_time(point.problem.cycle_time, unit)
    return f"Task {task} is too long for a cycle time of {cycle}. Allow {copies} copies of a station, under Rules."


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
    goal: Goal = MOST_MARGIN,
) -> list[Design]:
    """Solve every combination within `seconds` in all. `on_look` hears how many have had a first look."""
    lines = _grid(problem, axes)
    agenda: Agenda[int] = Agenda(
        questions=lambda: range(len(lines)),
        settled=lambda index: solver.is_settled(lines[index], norm, goal),
        ask=lambda index, share: solver.search(lines[index], norm, share, goal),
    )
    refine(agenda, problem, seconds, solver.stop, on_look)
    return [Design.best(solver.known, line, norm, goal) for line in lines]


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
