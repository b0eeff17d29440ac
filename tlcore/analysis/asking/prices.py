"""The price of margin: the least cost of absorbing each delay. It rises in steps."""

import math
from fractions import Fraction

from tlcore.analysis.asking.curve import CurveKind
from tlcore.analysis.asking.refining import Agenda, refine
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import MOST_MARGIN, Goal, LowestCost
from tlcore.analysis.known.known import Known, Study
from tlcore.analysis.known.project import Project
from tlcore.model.errors import InputError
from tlcore.model.problem import Problem
from tlcore.model.quantities import SHARE_NORMS, Radius
from tlcore.model.summary import show_cost

_DIGITS = 4  # of the cycle time, or of 100 %, to which delays are told apart


class PriceCurve(CurveKind):
    title, axis_names, labels_cost = "The price of margin", ("cost",), True

    def study(self, project: Project) -> Study:
        return self._study(project, ())

    def run(self, project: Project, study: Study, seconds: float, solver: Solver) -> None:
        price_of_margin(project.problem, project.options.norm, seconds, solver)

    def points(self, project: Project, study: Study, known: Known) -> list[Design]:
        return _steps(known, project.problem, project.options.norm)

    def place(self, point: Design, unit: str) -> str:
        return f"cost {show_cost(point.result.cost or Fraction(0))}"

    def basis(self, project: Project) -> str:
        return f"{super().basis(project)} {project.problem.machine_cost} {project.problem.block_cost}"


PRICE = PriceCurve()


def price_of_margin(problem: Problem, norm: str, seconds: float, solver: Solver) -> list[Design]:
    """Asks for the cheapest line at the foot of each known step, and the most that its machines absorb."""
    if not problem.has_prices:
        raise InputError("The line has no prices. Give the price of a machine, of a head, or both.")

    def questions() -> list[tuple[int, Goal]]:
        steps = _steps(solver.known, problem, norm)
        sizes = {
            problem.machines,
            *(step.result.layout.machines_used for step in steps if step.result.layout),
        }
        feet = [step.goal for step in steps] or [LowestCost(Fraction(0))]
        tops = [(size, MOST_MARGIN) for size in sorted(sizes, reverse=True)]
        return [*tops, *((problem.machines, foot) for foot in feet)]

    agenda = Agenda(
        questions,
        settled=lambda asked: solver.is_settled(problem.replace(machines=asked[0]), norm, asked[1]),
        ask=lambda asked, share: solver.search(problem.replace(machines=asked[0]), norm, share, asked[1]),
    )
    refine(agenda, problem, seconds, solver.stop)
    return _steps(solver.known, problem, norm)


def _steps(known: Known, problem: Problem, norm: str) -> list[Design]:
    """A step runs from the delay of its goal to its radius, and is optimal if proven all the way."""
    steps, foot = [], Fraction(0)
    for fit in sorted(known.fits(problem, norm), key=lambda fit: (fit.cost, -fit.radius)):
        if fit.radius >= foot:
            steps.append(Design.best(known, problem, norm, LowestCost(foot)))
            if fit.radius == math.inf:
                break
            foot = _just_above(fit.radius, problem, norm)
    return steps


def _just_above(radius: Radius, problem: Problem, norm: str) -> Fraction:
    size = 0 if norm in SHARE_NORMS else math.floor(math.log10(problem.cycle_time))
    step = Fraction(10) ** (size - _DIGITS)
    return (Fraction(radius) // step + 1) * step
