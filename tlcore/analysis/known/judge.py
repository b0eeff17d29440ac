"""The evaluator for one part, at any settings. It remembers what it has measured, since every page asks again."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

from tlcore.analysis.known.claims import Scope
from tlcore.model.changes import changes_between
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.layout import Layout
from tlcore.model.prices import line_price
from tlcore.model.problem import Problem
from tlcore.model.quantities import MAX_TIME, Radius
from tlcore.model.rebuild import rebuild_price
from tlcore.model.tasks import MAX_MACHINES, MAX_TASKS


class Judge:
    def __init__(self, part: Problem) -> None:
        self.part = part
        self._appraisals: dict[Layout, Appraisal] = {}

    @cached_property
    def _roomy(self) -> Problem:
        return self.part.replace(machines=MAX_MACHINES, cycle_time=MAX_TIME, max_tasks_per_block=MAX_TASKS)

    def appraisal(self, layout: Layout) -> "Appraisal":
        if (appraisal := self._appraisals.get(layout)) is None:
            appraisal = self._appraisals[layout] = Appraisal(evaluate(self._roomy, layout))
        return appraisal

    def named_like(self, part: Problem) -> "Judge":
        """For the same part with other names of tasks, on which no figure depends."""
        judge = Judge(part)
        judge._appraisals = self._appraisals
        return judge

    def keeping(self, layouts: Iterable[Layout]) -> "Judge":
        judge = Judge(self.part)
        judge._appraisals = {
            layout: self._appraisals[layout] for layout in layouts if layout in self._appraisals
        }
        return judge


def machines_needed(layout: Layout) -> int:
    """The fewest that a line must have: for all copies, and for the number of the last station."""
    last = max((number for number, machine in enumerate(layout.machines, 1) if machine), default=0)
    return max(last, layout.machines_used)


class Appraisal:
    def __init__(self, evaluation: Evaluation) -> None:
        self.evaluation = evaluation
        self.machines = [machine for machine in evaluation.machines if machine.blocks]
        self.largest_block = max((len(b.tasks) for m in self.machines for b in m.blocks), default=0)
        self.machines_needed = machines_needed(evaluation.layout)
        self.heads = evaluation.heads
        self._radii: dict[tuple[Fraction, str], Radius | None] = {}
        self._changes: dict[Layout, int] = {}
        self._prices: dict[tuple[Fraction, Fraction, Layout | None], Fraction] = {}

    def radius(self, scope: Scope, norm: str) -> Radius | None:
        """None outside the scope, whose budget is not looked at."""
        if self.evaluation.violations or self.machines_needed > scope.machines:
            return None
        if self.largest_block > scope.max_tasks_per_block:
            return None
        if scope.rebuild and self.changes(scope.rebuild.today) > scope.rebuild.most:
            return None
        if (key := (scope.cycle_time, norm)) not in self._radii:
            self._radii[key] = self._radius(*key)
        return self._radii[key]

    def changes(self, today: Layout) -> int:
        if today not in self._changes:
            self._changes[today] = len(
                changes_between(self.evaluation.problem, today, self.evaluation.layout).built
            )
        return self._changes[today]

    def price(self, problem: Problem, today: Layout | None) -> Fraction:
        """At the problem's prices: of a new line, or of rebuilding today's."""
        if (key := (problem.machine_cost, problem.block_cost, today)) not in self._prices:
            layout = self.evaluation.layout
            self._prices[key] = (
                rebuild_price(problem, today, layout) if today else line_price(problem, layout)
            )
        return self._prices[key]

    def _radius(self, cycle_time: Fraction, norm: str) -> Radius | None:
        if any(machine.load > machine.copies * cycle_time for machine in self.machines):
            return None
        radii = (machine.at_cycle_time(cycle_time).radius(norm) for machine in self.machines)
        return min(radius for radius in radii if radius is not None)
