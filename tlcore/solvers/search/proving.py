"""The engine that proves: an exhaustive search at the next target, in turns with easier ones that lower the bound."""

import time
from fractions import Fraction

from tlcore.solvers import params
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.search.beam import Beam, beam_search, proof_searches
from tlcore.solvers.search.bundles import bound_by_bundles
from tlcore.solvers.search.improving import Moves, has_local_search
from tlcore.solvers.search.targets import TargetSearch
from tlcore.solvers.stopping import Deadline


def prove(incumbent: Incumbent, deadline: Deadline) -> None:
    searches = (*proof_searches(), beam_search())
    main, easier, side = (TargetSearch(incumbent, deadline, search) for search in searches)
    side.raise_with(Beam(params.FIRST_WIDTH, backwards=True))
    bound_by_bundles(incumbent, deadline, side.search)
    moves = Moves(incumbent, deadline, side.search, seed=100, beam_share=params.HELPERS_BEAM_SHARE)
    descent = _Descent(easier)
    too_large: set[tuple[Fraction, bool]] = set()
    effort, progress = float(params.FIRST_EFFORT), 0.0
    while incumbent.running(deadline):
        target, began = incumbent.next_target, time.monotonic()
        for_descent = effort * descent.share(progress)
        for_main = effort - for_descent
        if main.target == target:
            outcome = main.resume(for_main)
        else:
            descent.choose_direction(target, effort / params.PROBES_PER_TURN)
            backwards = descent.backwards != ((target, descent.backwards) in too_large)
            if (target, backwards) in too_large or not incumbent.running(deadline):
                descent.lower_bound(effort) or main.raise_with(Beam(int(effort) // 1000 + 1, backwards))
                effort *= params.EFFORT_GROWTH
                continue
            outcome = main.start(target, Beam(None, backwards), for_main)
        progress = outcome.progress
        if outcome.ended and incumbent.in_doubt(target):
            too_large.add((target, backwards))
        descent.lower_bound(for_descent)
        if incumbent.line.size > params.LONG_LINE and (has_local_search(incumbent) or not incumbent.plan):
            moves.run((time.monotonic() - began) * params.PROVERS_HELP)
        effort *= params.EFFORT_GROWTH


class _Descent:
    """Refutes targets ever closer to the best value, in steps that it can afford."""

    def __init__(self, search: TargetSearch) -> None:
        self.search, self.incumbent = search, search.incumbent
        self.backwards = False
        self.step = 0.5  # of the gap
        self.progress = 0.0  # of its last search

    def share(self, main_progress: float) -> float:
        """Of the prover's effort."""
        bound, target = self.incumbent.bound, self.incumbent.next_target
        if bound is None or bound - target < abs(float(bound)) * params.NARROW_GAP:
            return params.NARROW_SHARE  # only the proof would tell anything new
        # If a small part of the gap is hard to refute, and the whole much harder, the proof is out of reach.
        hopeless = self.step < params.HOPELESS_STEP and self.progress > params.HOPELESS_LEAD * main_progress
        return params.HOPELESS_SHARE if hopeless else params.DESCENT_SHARE

    def choose_direction(self, target: Fraction, effort: float) -> None:
        """The end from which an exhaustive search gets further."""
        progress = []
        for backwards in (False, True):
            if self.incumbent.in_doubt(target):
                progress.append(self.search.start(target, Beam(None, backwards), effort).progress)
        if len(progress) == 2:
            self.backwards = progress[1] > progress[0]

    def lower_bound(self, effort: float) -> bool:
        known, before = self.incumbent, self.incumbent.bound
        while effort > 0 and known.running(self.search.deadline):
            target = known.target_at(1 - self.step)
            if target == known.next_target:
                break
            if self.search.target == target:
                outcome = self.search.resume(effort)
            else:
                outcome = self.search.start(target, Beam(None, self.backwards), effort)
            self.progress = outcome.progress
            if known.in_doubt(target):
                self.step = max(self.step / 2, params.SHORTEST_STRIDE)
                break
            if outcome.effort < effort / 8:
                self.step = min(0.5, self.step * 1.5)
            effort -= outcome.effort
        return known.bound != before
