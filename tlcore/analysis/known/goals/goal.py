"""A goal says which layouts count and which is better, runs one search, and turns its result into a claim.

It reads the claims back as an answer, and has the words for what is proven.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from threading import Event
from typing import Any, ClassVar

from tlcore.analysis.known.claims import Bound
from tlcore.analysis.known.known import Fit, Found, Known
from tlcore.model.changes import Changes, changes_between, without_gone_tasks
from tlcore.model.layout import Layout
from tlcore.model.prices import line_price
from tlcore.model.problem import Problem
from tlcore.model.result import Result, SolveOptions, Status
from tlcore.solvers import api

_STATUS: dict[tuple[bool, bool], Status] = {  # by whether there is a layout, and a proof
    (True, True): "optimal",
    (True, False): "feasible",
    (False, True): "infeasible",
    (False, False): "unknown",
}


class Goal(ABC):
    superlative: ClassVar[str] = "best"
    comparative: ClassVar[str] = "better"
    asks_price: ClassVar[bool] = False  # its status and its bound speak of the price
    is_rebuild: ClassVar[bool] = False  # it pays only for what today's line lacks
    is_asked: ClassVar[bool] = True  # Solve can ask for it
    any_machines: bool = False  # the problem's number of machines is no limit

    @property
    def starts_from(self) -> Layout | None:
        """Today's line, if the question is about changing it."""
        return None

    def searched(self, problem: Problem) -> Problem:
        """With as many machines as an answer may have."""
        return problem

    def built(self, problem: Problem, layout: Layout | None) -> Problem:
        """With the machines of the answer, if their number is left to it."""
        return problem

    def price(self, problem: Problem, layout: Layout) -> Fraction:
        return line_price(problem, layout)

    def changes(self, problem: Problem, today: Layout, layout: Layout) -> Changes:
        return changes_between(problem, today, layout)

    def answer(self, known: Known, problem: Problem, norm: str, layout: Layout | None = None) -> Result:
        """The best layout that is known, or else this one, with all that is proven. It runs no search."""
        fits = list(self.fits(known, problem, norm))
        best = max(fits, key=self._merit, default=None)
        fit = best if layout is None else next((each for each in fits if each.found.layout == layout), None)
        figures, bound, proven = self._standing(known, problem, norm, fit, best)
        found = fit and fit.found
        return Result(
            _STATUS[fit is not None, proven],
            norm,
            radius=fit.radius if fit else None,
            layout=found.layout if found else None,
            seconds=max(found.seconds if found else 0.0, bound.seconds if bound else 0.0),
            found_by=found.found_by if found else None,
            proved_by=((bound and bound.proved_by) or "bound") if proven else None,
            **figures,
        )

    def learn(self, known: Known, problem: Problem, result: Result) -> Known:
        """With a result that this version of the search has reached."""
        found = [Found(result.layout, result.found_by, result.seconds)] if result.layout else []
        return known.adding(found, [self.claim(problem, result)])

    def title(self, result: Result) -> str:
        return {
            "optimal": f"Proven {self.superlative}",
            "feasible": f"{self.superlative.capitalize()} found, not proven",
            "infeasible": "Nothing fits",
            "unknown": "No layout found",
        }[result.status]

    def rival(self, known: Known, problem: Problem, result: Result) -> Result | None:
        """The best layout that is known, if it is better than the result's own."""
        if result.status != "feasible" or result.radius is None:
            return None
        best = self.answer(known, problem, result.norm)
        return best if best.layout and self._is_better(best, result) else None

    def remarks(self, problem: Problem, result: Result) -> tuple[str, ...]:
        """What follows from the result."""
        return ()

    def with_layouts(self, change: Callable[[Layout], Layout]) -> "Goal":
        """With each layout that it refers to changed."""
        return self

    @abstractmethod
    def asked(self, problem: Problem, norm: str, unit: str) -> str:
        """The question, as a heading."""

    @abstractmethod
    def fits(self, known: Known, problem: Problem, norm: str) -> Iterator[Fit]:
        """The known layouts that would do."""

    @abstractmethod
    def search(
        self, problem: Problem, options: SolveOptions, held: Result, on_progress: api.OnProgress, stop: Event
    ) -> Result:
        """One run of the engines, from the layout and the bound that are `held`."""

    @abstractmethod
    def claim(self, problem: Problem, result: Result) -> Bound:
        """All that the result proves, which may be nothing."""

    @abstractmethod
    def proof(self, problem: Problem, result: Result, unit: str) -> str:
        """Whether anything better exists, in a sentence."""

    @abstractmethod
    def rival_words(self, problem: Problem, rival: Result, unit: str) -> str:
        """In place of the proof, where something better is in hand."""

    @abstractmethod
    def restated(
        self, result: Result, asked: Problem, now: Problem, today: Layout | None
    ) -> tuple["Goal", Result]:
        """What is left of the goal and its result under other prices, and with this line as today's."""

    @abstractmethod
    def _is_better(self, one: Result, than: Result) -> bool: ...

    @abstractmethod
    def _merit(self, fit: Fit) -> tuple[Any, ...]: ...

    @abstractmethod
    def _standing(
        self, known: Known, problem: Problem, norm: str, fit: Fit | None, best: Fit | None
    ) -> tuple[dict[str, Any], Bound | None, bool]:
        """The bounds, as fields of Result; the claim behind them; and whether it settles the question.

        A claim that the best layout refutes is passed over: the evaluator has the last word.
        """


def is_still_today(problem: Problem, then: Layout, today: Layout | None) -> bool:
    return today is not None and without_gone_tasks(problem, today) == without_gone_tasks(problem, then)


def unproven(result: Result, **bounds: Any) -> Result:
    return replace(
        result, status=_STATUS[result.layout is not None, False], proved_by=None, notes=(), **bounds
    )
