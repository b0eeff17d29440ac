"""Asking the beam search about targets, and telling the incumbent what came of it."""

from fractions import Fraction

from tlcore.solvers.incumbent import Incumbent, raise_target
from tlcore.solvers.search.beam import Beam, BeamSearch, Outcome
from tlcore.solvers.stopping import Deadline


class TargetSearch:
    def __init__(self, incumbent: Incumbent, deadline: Deadline, search: BeamSearch) -> None:
        self.incumbent, self.deadline, self.search = incumbent, deadline, search
        self.target: Fraction | None = None  # of a search that can be resumed

    def start(self, target: Fraction, beam: Beam, effort: float = float("inf")) -> Outcome:
        self.target = target
        self.search.start(self.incumbent.objective.packing(target), beam)
        return self.resume(effort)

    def resume(self, effort: float) -> Outcome:
        """It also ends when another engine has reached or refuted the target."""
        target, known = self.target, self.incumbent
        assert target is not None
        outcome = self.search.run(effort, lambda: known.running(self.deadline) and known.in_doubt(target))
        known.offer(outcome.plan)
        if outcome.impossible:
            known.refute(target)
        if outcome.ended:
            self.target = None
        return outcome

    def raise_with(self, beam: Beam) -> bool:
        """Go as high as this beam can. Returns whether it gained."""
        before = self.incumbent.value

        def attempt(target: Fraction) -> bool:
            self.start(target, beam)
            return self.incumbent.value is not None and self.incumbent.value >= target

        raise_target(self.incumbent, self.deadline, attempt)
        return self.incumbent.value != before
