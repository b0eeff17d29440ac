"""Beam search for a target radius. A beam that drops no state is a proof."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import didppy as dp

from tlcore.solvers.bounds import might_fit
from tlcore.solvers.climb import climb
from tlcore.solvers.line import Plan
from tlcore.solvers.packing import Packing, packing_at
from tlcore.solvers.search.beam_model import BeamModel, Guide, Limits
from tlcore.solvers.standing import Standing

_MOST_STATES = 30_000_000  # width × items, which keeps a beam under about 1 GB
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


def run_beam(packing: Packing, beam: Beam, seconds: float) -> Outcome:
    if not might_fit(packing):
        return Outcome(impossible=True)
    return run_model(model_for(packing, beam, Limits()), beam, seconds)


def model_for(packing: Packing, beam: Beam, limits: Limits) -> BeamModel:
    return BeamModel(packing.mirror if beam.backwards else packing, beam.guide, limits)


def run_model(model: BeamModel, beam: Beam, seconds: float) -> Outcome:
    solver = dp.CABS(
        model.model, time_limit=seconds, quiet=True, initial_beam_size=beam.width, max_beam_size=beam.width
    )
    solution, _ = solver.search_next()
    if solution.cost is None:
        return Outcome(impossible=solution.is_infeasible and not solution.time_out)
    plan = model.plan(solution.transitions)
    return Outcome(model.line.mirrored(plan) if beam.backwards else plan)


def nth_beam(number: int, items: int) -> Beam:
    """Ever wider, from each end in turn. The first costs about as much as building its model."""
    width = max(8, 600 // items) * 2**number
    return Beam(min(width, _MOST_STATES // items), number % 2 == 1, _GUIDES[number // 2 % len(_GUIDES)])


def climb_with(standing: Standing, beam: Beam) -> None:
    climb(standing, partial(try_beam, standing, beam))


def try_beam(standing: Standing, beam: Beam, target: Fraction) -> bool:
    outcome = run_beam(packing_at(standing.line, target), beam, standing.seconds_left)
    if outcome.impossible:
        standing.refute(target)
    return standing.offer(outcome.plan)
