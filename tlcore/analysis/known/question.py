"""What Solve is asked. Together with the part, the measure and today's line it makes a goal."""

from dataclasses import dataclass, replace
from fractions import Fraction

from tlcore.analysis.known.claims import Rebuild
from tlcore.analysis.known.goals import MOST_MARGIN, CheapestRebuild, FewChanges, Goal, LowestCost
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.request import three_digits

MARGIN, LINE, REBUILD = KINDS = "most margin", "cheapest line", "cheapest rebuild"

_USUAL_SHARE = Fraction(1, 10)


@dataclass(frozen=True)
class Question:
    """It keeps the terms of every kind, so that a look at another kind loses none."""

    kind: str = MARGIN
    delays: tuple[tuple[str, Fraction], ...] = ()  # that a cheapest line must absorb, by measure
    any_machines: bool = True  # for a price; else the problem's machines are the most that it may have
    most_heads: int | None = None  # for the most margin: new ones on today's line

    def goal(self, problem: Problem, norm: str, today: Layout | None) -> Goal:
        """With no prices there is only margin to ask for, and with no line today every machine is new."""
        if self.kind == MARGIN or not problem.has_prices:
            most = self.most_heads
            return FewChanges(Rebuild(today, most)) if today and most is not None else MOST_MARGIN
        if self.kind == REBUILD and today:
            return CheapestRebuild(self.delay(problem, norm), today, any_machines=self.any_machines)
        return LowestCost(self.delay(problem, norm), any_machines=self.any_machines)

    def delay(self, problem: Problem, norm: str) -> Fraction:
        given = dict(self.delays)
        return given[norm] if norm in given else usual_delay(problem, norm)

    def with_delay(self, norm: str, delay: Fraction) -> "Question":
        return replace(self, delays=tuple(sorted((dict(self.delays) | {norm: delay}).items())))

    def asking(self, goal: Goal, norm: str) -> "Question":
        """Changed so that Solve asks for this goal. Solve cannot ask for a layout by hand."""
        match goal:
            case LowestCost(delay):
                kind = REBUILD if goal.is_rebuild else LINE
                return replace(self.with_delay(norm, delay), kind=kind, any_machines=goal.any_machines)
            case FewChanges(rebuild):
                return replace(self, kind=MARGIN, most_heads=rebuild.most)
            case _:
                return replace(self, kind=MARGIN, most_heads=None) if goal == MOST_MARGIN else self


def usual_delay(problem: Problem, norm: str) -> Fraction:
    """Every task at its worst; or, with no spreads, a tenth of the time of the longest uncertain one."""
    longest = max((task.time for task in problem.tasks if task.uncertain), default=Fraction(0))
    if norm == "spread":
        return Fraction(1)
    if not longest:
        return longest
    return _USUAL_SHARE if norm == "relative" else three_digits(longest * _USUAL_SHARE)
