"""A brief look for a cheaper plan. Its effort is counted in beam width, so the same line always gives the same plan."""

from tlcore.solvers import params
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.search.beam import Beam, beam_search
from tlcore.solvers.search.targets import TargetSearch
from tlcore.solvers.stopping import Deadline


def economise(incumbent: Incumbent, deadline: Deadline, afresh: bool) -> None:
    """`afresh` has no plan to start from, so it widens its beams a few times if it must."""
    search = TargetSearch(incumbent, deadline, beam_search())
    width = max(1, params.ECONOMY_EFFORT // incumbent.line.size**2)
    for _ in range(params.ECONOMY_WIDENINGS if afresh else 1):
        for backwards in (False, True):
            search.raise_with(Beam(width, backwards))
        if incumbent.plan:
            return
        width *= 4
