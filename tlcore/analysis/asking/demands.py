"""The margin against the yearly demand. Each demand stands for the cycle time that it needs."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from tlcore.analysis.asking.curve import CurveKind
from tlcore.analysis.asking.ranges import Range
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.asking.sweeps import sweep
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.known import Known, Study
from tlcore.analysis.known.project import Project
from tlcore.model.errors import InputError
from tlcore.model.quantities import Number, show_time
from tlcore.model.request import Request
from tlcore.model.summary import show_cost

_MOST_VALUES = 9


class DemandCurve(CurveKind):
    title, axis_names = "Margin against demand", ("demand",)

    def ranges(self, request: Request) -> list[Range]:
        return [Range("demand", request.demand, _MOST_VALUES)] if request.demand else []

    def study(self, project: Project, *axes: Iterable[Number]) -> Study:
        return self._study(project, *axes)

    def run(self, project: Project, study: Study, seconds: float, solver: Solver) -> None:
        times = cycle_times(project.request, project.unit, study.axes[0][1])
        sweep(project.problem, {"cycle_time": times.values()}, project.options.norm, seconds, solver)

    def points(self, project: Project, study: Study, known: Known) -> list[Design]:
        """One for each demand of the study, or none once the part has no working time."""
        if project.request.cycle_time(project.unit) is None:
            return []
        return [
            replace(
                Design.best(known, project.problem.replace(cycle_time=time), project.options.norm),
                name=f"{show_cost(demand)} parts a year",
            )
            for demand, time in cycle_times(project.request, project.unit, study.axes[0][1]).items()
        ]

    def place(self, point: Design, unit: str) -> str:
        return f"{point.name}, cycle time {show_time(point.problem.cycle_time, unit)}"

    def request_at(self, project: Project, study: Study, index: int) -> Request:
        return replace(project.request, demand=study.axes[0][1][index])

    def basis(self, project: Project) -> str:
        problem, request = project.problem, project.request
        fixed = problem.machines, problem.max_tasks_per_block, request.hours_a_year, request.oee, project.unit
        return " ".join(map(str, (project.options.norm, *fixed)))


DEMAND = DemandCurve()


def cycle_times(request: Request, unit: str, demands: Iterable[Fraction]) -> dict[Fraction, Fraction]:
    """By demand."""
    times = {}
    for demand in demands:
        if (time := (asked := replace(request, demand=demand)).cycle_time(unit)) is None:
            raise InputError(f"To work out the cycle time, give {asked.lacking(unit)}.")
        times[demand] = time
    return times
