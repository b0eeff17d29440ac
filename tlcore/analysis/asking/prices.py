"""The price of margin: the least cost of absorbing each delay. It rises in steps."""

import math
from collections.abc import Iterable
from dataclasses import replace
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
from tlcore.model.summary import money
from tlcore.model.tasks import MAX_MACHINES

_DIGITS = 4  # of the cycle time, or of 100 %, to which delays are told apart
_MORE_MACHINES = 3  # than the cheapest line has, where their number is left open
_ANY_LINE = LowestCost(Fraction(0))


class PriceCurve(CurveKind):
    name, axis_names, labels_cost = "Price of margin", ("cost",), True

    def applies(self, project: Project) -> bool:
        return project.problem.has_prices

    def goal(self, project: Project) -> LowestCost:
        """Of the first step."""
        asked = project.goal
        return (
            replace(asked, delay=Fraction(0), any_machines=False)
            if isinstance(asked, LowestCost)
            else _ANY_LINE
        )

    def title(self, goal: Goal) -> str:
        return "The price of margin" + ", by a rebuild" * goal.is_rebuild

    def study(self, project: Project) -> Study:
        return self._study(project, ())

    def run(self, project: Project, study: Study, seconds: float, solver: Solver) -> None:
        price_of_margin(_line(project), project.options.norm, seconds, solver, self.goal(project))

    def points(self, project: Project, study: Study, known: Known) -> list[Design]:
        return _steps(known, _line(project), project.options.norm, self.goal(project))

    def place(self, point: Design, unit: str) -> str:
        return f"cost {money(point.result.cost or Fraction(0), point.problem.currency)}"

    def _fixed(self, project: Project, line: Problem) -> Iterable[object]:
        return super()._fixed(project, _line(project))


PRICE = PriceCurve()


def _line(project: Project) -> Problem:
    problem = project.problem
    if not project.goal.any_machines:
        return problem
    return problem.replace(machines=min(problem.machines + _MORE_MACHINES, MAX_MACHINES))


def price_of_margin(
    problem: Problem, norm: str, seconds: float, solver: Solver, first: LowestCost = _ANY_LINE
) -> list[Design]:
    """Asks for the cheapest line at the foot of each known step, and the most that its machines absorb."""
    if not problem.has_prices:
        raise InputError("The line has no prices. Give the price of a machine, of a head, or both.")

    def questions() -> list[tuple[int, Goal]]:
        steps = _steps(solver.known, problem, norm, first)
        sizes = {
            problem.machines,
            *(step.result.layout.machines_used for step in steps if step.result.layout),
        }
        feet = [step.goal for step in steps] or [first]
        tops = [(size, MOST_MARGIN) for size in sorted(sizes, reverse=True)]
        return [*tops, *((problem.machines, foot) for foot in feet)]

    agenda = Agenda(
        questions,
        settled=lambda asked: solver.is_settled(problem.replace(machines=asked[0]), norm, asked[1]),
        ask=lambda asked, share: solver.search(problem.replace(machines=asked[0]), norm, share, asked[1]),
    )
    refine(agenda, problem, seconds, solver.stop)
    return _steps(solver.known, problem, norm, first)


def _steps(known: Known, problem: Problem, norm: str, first: LowestCost) -> list[Design]:
    """A step runs from the delay of its goal to its radius, and is optimal if proven all the way."""
    steps, foot = [], Fraction(0)
    for fit in sorted(first.fits(known, problem, norm), key=lambda fit: (fit.cost, -fit.radius)):
        if fit.radius >= foot:
            steps.append(Design.best(known, problem, norm, replace(first, delay=foot)))
            if fit.radius == math.inf:
                break
            foot = just_above(fit.radius, problem, norm)
    return steps


def just_above(radius: Radius, problem: Problem, norm: str) -> Fraction:
    size = 0 if norm in SHARE_NORMS else math.floor(math.log10(problem.cycle_time))
    step = Fraction(10) ** (size - _DIGITS)
    return (Fraction(radius) // step + 1) * step
