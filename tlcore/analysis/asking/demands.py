"""The margin or the price against the yearly demand. Each demand stands for the cycle time that it needs."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from tlcore.analysis.asking.ranges import Range
from tlcore.analysis.asking.sweeps import Axes, SettingCurve
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.known import Known, Study
from tlcore.analysis.known.project import Project
from tlcore.model.errors import InputError
from tlcore.model.problem import Problem
from tlcore.model.quantities import show_time
from tlcore.model.request import Request
from tlcore.model.summary import show_cost


class DemandCurve(SettingCurve):
    def applies(self, project: Project) -> bool:
        return not project.request.lacking(project.unit)

    def ranges(self, project: Project) -> list[Range]:
        return [Range("demand", project.request.demand or Fraction(1), self._most_values["demand"])]

    def points(self, project: Project, study: Study, known: Known) -> list[Design]:
        """One for each demand of the study, or none once the part has no working time."""
        if not self.applies(project):
            return []
        norm, goal = project.options.norm, self.goal(project)
        return [
            replace(
                Design.best(known, project.problem.replace(cycle_time=time), norm, goal),
                name=f"{show_cost(demand)} parts a year",
            )
            for demand, time in cycle_times(project.request, project.unit, study.axes[0][1]).items()
        ]

    def place(self, point: Design, unit: str) -> str:
        return f"{point.name}, cycle time {show_time(point.problem.cycle_time, unit)}"

    def request_at(self, project: Project, study: Study, index: int) -> Request:
        return replace(project.request, demand=study.axes[0][1][index])

    def _axes(self, project: Project, study: Study, known: Known) -> Axes:
        return {"cycle_time": cycle_times(project.request, project.unit, study.axes[0][1]).values()}

    def _fixed(self, project: Project, line: Problem) -> Iterable[object]:
        request = project.request
        return line.machines, line.max_tasks_per_block, request.hours_a_year, request.oee, project.unit


DEMAND = DemandCurve("Demand", demand=9)


def cycle_times(request: Request, unit: str, demands: Iterable[Fraction]) -> dict[Fraction, Fraction]:
    """By demand."""
    times = {}
    for demand in demands:
        if (time := (asked := replace(request, demand=demand)).cycle_time(unit)) is None:
            raise InputError(f"To work out the cycle time, give {asked.lacking(unit)}.")
        times[demand] = time
    return times
