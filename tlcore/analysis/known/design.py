"""A design: a problem, a layout, and the question that it answers."""

import math
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from tlcore.analysis.known.goals import MOST_MARGIN, ByHand, Chosen, Goal, MostMargin
from tlcore.analysis.known.known import Found, Known
from tlcore.analysis.known.part import labelled_like
from tlcore.model import summary
from tlcore.model.changes import Changes, in_order_of
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.result import PROVEN, Result

_STANDING = ("status", "bound", "cost_bound", "proved_by")
_BY_HAND = ByHand()
_BETTER = "A later search found this layout, which is better than the first."


@dataclass(frozen=True)
class Design:
    """Its result has the layout, if there is one, and says what is proven of its goal."""

    problem: Problem
    result: Result
    goal: Goal = MOST_MARGIN
    name: str = ""  # of a scenario
    inherited: bool = (
        False  # another version of the search made its claims: they are shown, and never relied on
    )
    rival: Result | None = field(default=None, compare=False)  # a better answer that is known; never saved

    @classmethod
    def best(cls, known: Known, problem: Problem, norm: str, goal: Goal = MOST_MARGIN) -> "Design":
        return cls.of(problem, goal.answer(known, problem, norm), goal)

    @classmethod
    def of(cls, problem: Problem, result: Result, goal: Goal) -> "Design":
        return cls(goal.built(problem, result.layout), result, goal)

    @classmethod
    def by_hand(
        cls, known: Known, problem: Problem, norm: str, layout: Layout, goal: Goal = _BY_HAND
    ) -> "Design":
        """A layout that does not fit says nothing about the problem."""
        result = goal.answer(known.adding([Found(layout)]), problem, norm, layout)
        if result.radius is None:
            result = Result("unknown", norm, bound=math.inf, layout=layout)
        return cls(problem, replace(result, found_by="hand", seconds=0.0), goal).beside(known)

    @cached_property
    def evaluation(self) -> Evaluation | None:
        return evaluate(self.problem, self.result.layout) if self.result.layout else None

    @property
    def proven(self) -> bool:
        """By this version of the search."""
        return self.result.status in PROVEN and not self.inherited

    @property
    def bounds_all(self) -> bool:
        """Whether its bound on the radius is this version's, and holds for every layout."""
        return isinstance(self.goal, MostMargin | ByHand | Chosen) and not self.inherited

    @property
    def has_most_margin(self) -> bool:
        return self.bounds_all and self.result.status == "optimal"

    def asked(self, unit: str) -> str:
        """The question that it answers, as a heading."""
        return self.goal.asked(self.problem, self.result.norm, unit)

    @cached_property
    def price(self) -> Fraction | None:
        """What is to be paid: for a rebuild, only what today's line lacks. None with no layout, or no prices."""
        layout = self.result.layout
        return self.goal.price(self.problem, layout) if layout and self.problem.has_prices else None

    @property
    def price_bound(self) -> Fraction | None:
        """No answer to its question costs less. None where this version has proven no such thing."""
        return None if self.inherited else self.result.cost_bound

    def changes(self, today: Layout | None) -> Changes | None:
        """From the line that its question starts from, or else from `today`. It pairs the machines too."""
        layout, today = self.result.layout, self.goal.starts_from or today
        return self.goal.changes(self.problem, today, layout) if today and layout else None

    @property
    def question(self) -> str:
        """What the title answers."""
        return f"Is there a {self.goal.comparative} layout?"

    @property
    def title(self) -> str:
        if self.rival and self.goal != Chosen():
            return f"Not the {self.goal.superlative}"
        return self.goal.title(self.result) + self._credit

    @property
    def brief_title(self) -> str:
        """For a place that names the goal already, such as a point of a curve."""
        return Goal.title(self.goal, self.result) + self._credit

    @property
    def _credit(self) -> str:
        credits = {"optimal": ", by an earlier version", "infeasible": ", said an earlier version"}
        return credits.get(self.result.status, "") if self.inherited else ""

    def proof(self, unit: str) -> str:
        """Whether anything better exists."""
        if self.rival:
            return self.goal.rival_words(self.problem, self.rival, unit)
        sentence = self.goal.proof(self.problem, self.result, unit)
        if not self.inherited or self.goal.claim(self.problem, self.result).is_empty:
            return sentence
        if self.result.status not in PROVEN:
            return f"{sentence} An earlier version of the search proved that limit. Solve checks it again."
        claim = sentence.removeprefix("It is proven that ")
        return f"An earlier version of the search proved this: {claim[0].lower()}{claim[1:]} Solve checks it again."

    @property
    def notes(self) -> tuple[str, ...]:
        if self.inherited:
            return tuple(f"From an earlier version: {note}" for note in self.result.notes)
        return (*self.goal.remarks(self.problem, self.result), *self.result.notes)

    def sentences(self, unit: str) -> list[str]:
        """All there is to say, the chosen measure first."""
        evaluation, result, lines = self.evaluation, self.result, []
        if evaluation and evaluation.admissible:
            norms = summary.norms_to_show(result.norm, self.problem)
            lines = [summary.verdict(evaluation, norm, unit) for norm in norms]
        lines += [f"{self.title}. {self.proof(unit)}", summary.solver_sentence(result)]
        lines += [summary.size_sentence(evaluation)] if evaluation else []
        return list(filter(None, (*lines, *result.warnings, *self.notes)))

    def restated(self, present: Problem, today: Layout | None) -> "Design":
        """With the present prices and names. A proof that rests on other prices, or on another line today, goes."""
        problem = labelled_like(self.problem, present)
        goal, result = self.goal.restated(self.result, self.problem, problem, today)
        if problem is self.problem and result is self.result and goal is self.goal:
            return self.in_order_of(today)
        return replace(self, problem=problem, result=result, goal=goal, rival=None).in_order_of(today)

    def in_order_of(self, today: Layout | None) -> "Design":
        """A search leaves the order of heads to chance. One that was made by hand stays."""
        layout, today = self.result.layout, self.goal.starts_from or today
        if today is None or layout is None or self.result.radius is None or isinstance(self.goal, ByHand):
            return self
        ordered = in_order_of(self.problem, today, layout, self.goal.changes)
        return self if ordered == layout else replace(self, result=replace(self.result, layout=ordered))

    def beside(self, known: Known) -> "Design":
        """With its rival, if one is known."""
        if not known.is_about(self.problem) or self.result.norm not in self.problem.norms:
            return self
        return replace(self, rival=self.goal.rival(known, self.problem, self.result))

    def credited(self, known: Known) -> "Design":
        """For a design read from `known.recalled()`: it is inherited if it claims more than this version can."""
        own = self.goal.answer(known, self.problem, self.result.norm)
        return replace(self, inherited=_claims(own) != _claims(self.result))

    def checked(self, known: Known) -> "Design":
        """The same layout, with all that is known now. An inherited claim stands until it is settled or refuted."""
        problem, result = self.problem, self.result
        if not known.is_about(problem) or result.norm not in problem.norms:
            return self
        if result.layout:
            known = known.adding([Found(result.layout)])
        now = self.goal.answer(known, problem, result.norm, result.layout)
        if now.radius != result.radius:  # it does not fit, or it had no layout and now there is one
            return self if result.layout else replace(Design.of(problem, now, self.goal), name=self.name)
        if self.inherited and now.status not in PROVEN and not self._refuted(known):
            return self
        fresh = {name: getattr(now, name) for name in _STANDING}
        notes = () if self.inherited else result.notes
        if (now.status, self.inherited) == (result.status, False):
            fresh["proved_by"] = result.proved_by
        return replace(self, result=replace(result, notes=notes, **fresh), inherited=False)

    def followed(self, before: Known, known: Known) -> "Design":
        """A better layout takes its place only if it was the best there was: any other was picked."""
        problem, result = self.problem, self.result
        if self.goal == MOST_MARGIN and known.is_about(problem) and result.norm in problem.norms:
            old, new = (MOST_MARGIN.answer(each, problem, result.norm) for each in (before, known))
            if old.radius == result.radius != new.radius:
                return Design(problem, replace(new, notes=(_BETTER,) if result.layout else ()))
        return self.checked(known)

    def _refuted(self, known: Known) -> bool:
        claim = self.goal.claim(self.problem, self.result)
        return any(
            claim.is_refuted_by(fit.radius, fit.cost)
            for fit in self.goal.fits(known, self.problem, claim.norm)
        )


def _claims(result: Result) -> tuple[object, ...]:
    return result.status, result.bound, result.cost_bound
