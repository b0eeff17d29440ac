"""The search engine: ever wider beams over the whole line, with parts and windows of it in between."""

import time
from fractions import Fraction
from itertools import count

from tlcore.solvers.packing import packing_at
from tlcore.solvers.search.beam import Beam, climb_with, nth_beam, run_beam, try_beam
from tlcore.solvers.search.parts import parts_of
from tlcore.solvers.search.windows import SHORT_LINE, Mender
from tlcore.solvers.standing import Standing

_BEAMS_BEFORE_PARTS = 2
_EVEN_SHARE = 150  # more items than that, at which windows get as much time as beams


def search(standing: Standing) -> None:
    size, mender = standing.line.size, Mender(standing)
    fitting_parts: set[tuple[Fraction, int]] = set()
    share = (size - SHORT_LINE) / _EVEN_SHARE if standing.goal is None else 0
    spent = 0.0
    for number in count():
        _mend(standing, mender, spent * share)
        if not standing.running():
            return
        began, beam = time.monotonic(), nth_beam(number, size)
        if standing.plan is None:
            try_beam(standing, beam, standing.next_target)
        else:
            climb_with(standing, beam)
        if number >= _BEAMS_BEFORE_PARTS and standing.running():
            _refute_by_a_part(standing, beam, fitting_parts)
        spent = time.monotonic() - began


def _mend(standing: Standing, mender: Mender, patience: float) -> None:
    """Go on until `patience` seconds have been spent on windows that gained nothing."""
    while patience > 0 and standing.running() and standing.plan:
        began = time.monotonic()
        mender.catch_up()
        if not mender.mend():
            patience -= time.monotonic() - began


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
