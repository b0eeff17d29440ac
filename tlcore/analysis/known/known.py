"""The layouts and bounds found so far for one part. Every view reads its answer from here.

A layout holds wherever the evaluator admits it. A bound holds for the same tasks, rules and limits alone,
at the settings for which it was proven and at tighter ones.
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from tlcore.analysis.known.claims import Bound, Rebuild, Scope
from tlcore.analysis.known.judge import Judge
from tlcore.analysis.known.part import same_part
from tlcore.model.evaluation import Evaluation
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import Radius


@dataclass(frozen=True)
class Found:
    layout: Layout
    found_by: str | None = field(default=None, compare=False)
    seconds: float = field(default=0.0, compare=False)


@dataclass(frozen=True)
class Study:
    """A curve that was run. Its points are not kept, but read from the layouts and bounds."""

    axes: tuple[tuple[str, tuple[Fraction, ...]], ...]
    basis: str  # the other inputs at that time; empty once the part has changed
    warnings: tuple[str, ...] = ()  # of its last run
    target: Fraction | None = None  # a delay, for which the least value of the setting is sought too
    reported: bool = True  # one that starts by itself is not, until the user says so

    @property
    def axis_names(self) -> tuple[str, ...]:
        return tuple(name for name, _ in self.axes)


class Fit(NamedTuple):
    """A known layout, with its worth for one question."""

    found: Found
    radius: Radius
    cost: Fraction
    changes: int  # 0 with a free hand
    heads: int

    @property
    def leanness(self) -> tuple[int, int]:
        """Of two layouts that are otherwise as good, the greater has fewer machines, or fewer heads."""
        return -self.found.layout.machines_used, -self.heads


@dataclass(frozen=True)
class Known:
    """Oldest first. It refuses a question about any other part than its own."""

    judge: Judge = field(compare=False, repr=False)  # holds the part
    layouts: tuple[Found, ...] = ()
    bounds: tuple[Bound, ...] = ()
    studies: tuple[Study, ...] = ()
    inherited: tuple[
        Bound, ...
    ] = ()  # from other versions of the search: only ever shown, through `recalled`

    @classmethod
    def nothing(cls, part: Problem) -> "Known":
        return cls(Judge(part))

    def is_about(self, problem: Problem) -> bool:
        return same_part(self.judge.part, problem)

    def carried_to(self, part: Problem) -> "Known":
        """What still holds after an edit."""
        if self.is_about(part):
            return (
                self
                if self.judge.part.tasks == part.tasks
                else replace(self, judge=self.judge.named_like(part))
            )
        return Known(Judge(part), self.layouts, (), tuple(replace(study, basis="") for study in self.studies))

    def adding(self, layouts: Iterable[Found] = (), bounds: Iterable[Bound] = ()) -> "Known":
        kept = self.bounds
        for bound in bounds:
            if not bound.is_empty and not any(old.implies(bound) for old in kept):
                kept = (*(old for old in kept if not bound.implies(old)), bound)
        return replace(self, layouts=tuple(dict.fromkeys((*self.layouts, *layouts))), bounds=kept)

    def superseding(self, fresh: Bound) -> "Known":
        """Without the claims of other versions that say as much as a search has just proven, or more."""
        return replace(self, inherited=tuple(old for old in self.inherited if not old.implies(fresh)))

    def merged(self, other: "Known") -> "Known":
        """With the other's layouts, and if it is on the same part, with its bounds and without those it superseded."""
        if not other.is_about(self.judge.part):
            return self.adding(other.layouts)
        left = set(other.inherited)
        inherited = tuple(bound for bound in self.inherited if bound in left)
        return replace(self.adding(other.layouts, other.bounds), inherited=inherited)

    def keeping(self, layouts: Collection[Layout]) -> "Known":
        kept = tuple(found for found in self.layouts if found.layout in layouts)
        return replace(self, layouts=kept, judge=self.judge.keeping(layouts))

    def recalled(self) -> "Known":
        """As if other versions could be trusted. Never search from this."""
        return replace(self, bounds=(*self.bounds, *self.inherited), inherited=())

    def fits(
        self,
        problem: Problem,
        norm: str,
        rebuild: Rebuild | None = None,
        *,
        rebuilt_from: Layout | None = None,
    ) -> Iterator[Fit]:
        """The layouts that are admissible, the newest first. Each costs what the line `rebuilt_from` lacks."""
        self._check(problem)
        problem.check_norm(norm)
        scope, priced = Scope.of(problem, rebuild), problem.has_prices
        for found in reversed(self.layouts):
            appraisal = self.judge.appraisal(found.layout)
            if (radius := appraisal.radius(scope, norm)) is not None:
                cost = appraisal.price(problem, rebuilt_from) if priced else Fraction(0)
                changes = appraisal.changes(rebuild.today) if rebuild else 0
                yield Fit(found, radius, cost, changes, appraisal.heads)

    def evaluation(self, layout: Layout) -> Evaluation:
        """For its blocks and loads, which no setting changes."""
        return self.judge.appraisal(layout).evaluation

    def rules_out(
        self, problem: Problem, norm: str, delay: Fraction, rebuild: Rebuild | None = None
    ) -> Bound | None:
        """The proof, if there is one, that no layout absorbs the delay."""
        self._check(problem)
        claim = Bound(Scope.of(problem, rebuild), norm, delay, missed=True)
        return next((bound for bound in self.bounds if bound.implies(claim)), None)

    def _check(self, problem: Problem) -> None:
        if not self.is_about(problem):
            raise ValueError("what is known of one part was asked about another")
