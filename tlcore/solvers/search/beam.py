"""The exact search: beams of growing width. A beam that drops no state is a proof."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import count

import didppy as dp

from tlcore.solvers.bounds import might_fit
from tlcore.solvers.climb import climb
from tlcore.solvers.line import Plan
from tlcore.solvers.packing import Packing, packing_at
from tlcore.solvers.search.beam_model import BeamModel, Guide, Limits
from tlcore.solvers.search.relaxations import parts_of
from tlcore.solvers.standing import Standing

_MOST_STATES = 30_000_000  # width × items, which keeps a beam under about 1 GB
_BEAMS_BEFORE_PARTS = 2
_GUIDES = (Guide(0.1, 0.0), Guide(0.05, 0.1), Guide(0.2, 0.05))


@dataclass(frozen=True)
class Beam:
    width: int
    backwards: bool = False
    guide: Guide = _GUIDES[0]


@dataclass(frozen=True)
class Outcome:
    plan: Plan | None = None
    impossible: bool = False


def run_beam(packing: Packing, beam: Beam, seconds: float, limits: Limits | None = None) -> Outcome:
    if not might_fit(packing):
        return Outcome(impossible=True)
    model = BeamModel(packing.mirror if beam.backwards else packing, beam.guide, limits or Limits())
    solver = dp.CABS(
        model.model, time_limit=seconds, quiet=True, initial_beam_size=beam.width, max_beam_size=beam.width
    )
    solution, _ = solver.search_next()
    if solution.cost is None:
        return Outcome(impossible=solution.is_infeasible and not solution.time_out)
    plan = model.plan(solution.transitions)
    return Outcome(packing.line.mirrored(plan) if beam.backwards else plan)


def nth_beam(number: int, items: int) -> Beam:
    """Ever wider, from each end in turn. The first costs about as much as building its model."""
    width = max(1, 600 // items) * 2**number
    return Beam(min(width, _MOST_STATES // items), number % 2 == 1, _GUIDES[number // 2 % len(_GUIDES)])


def search(standing: Standing) -> None:
    fitting_parts: set[tuple[Fraction, int]] = set()
    for number in count():
        if not standing.running():
            return
        beam = nth_beam(number, standing.line.size)
        climb(standing, partial(_attempt, standing, beam))
        if number >= _BEAMS_BEFORE_PARTS and standing.running():
            _refute_by_a_part(standing, beam, fitting_parts)


def _attempt(standing: Standing, beam: Beam, target: Fraction) -> bool:
    outcome = run_beam(packing_at(standing.line, target), beam, standing.seconds_left)
    if outcome.impossible:
        standing.refute(target)
    return standing.offer(outcome.plan)


def _refute_by_a_part(standing: Standing, beam: Beam, fitting: set[tuple[Fraction, int]]) -> None:
    """Try the smallest part that is not known to fit the next target."""
    target = standing.next_target
    for part in parts_of(standing.line, target):
        if (target, part.size) not in fitting:
            outcome = run_beam(packing_at(part, target), beam, standing.seconds_left)
            if outcome.impossible:
                standing.refute(target)
            if not outcome.plan:
                return
            fitting.add((target, part.size))
