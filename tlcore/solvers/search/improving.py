"""The engine that finds plans: ever wider beams from both ends, and on long lines local search in between."""

from itertools import count

from tlcore.solvers import params
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.objectives import MostDelay
from tlcore.solvers.search.beam import Beam, beam_search
from tlcore.solvers.search.kernels.blocks import search_blocks
from tlcore.solvers.search.kernels.loads import search_loads
from tlcore.solvers.search.kernels.state import SEARCH
from tlcore.solvers.search.targets import TargetSearch
from tlcore.solvers.search.windows import WindowSearch
from tlcore.solvers.stopping import Deadline


def improve(incumbent: Incumbent, deadline: Deadline) -> None:
    search = beam_search(0)
    beams, windows = TargetSearch(incumbent, deadline, search), WindowSearch(incumbent, deadline, search)
    line = incumbent.line
    free_hand = isinstance(incumbent.objective, MostDelay) and line.max_changes is None
    has_windows = free_hand and line.size > params.SHORT_LINE
    for number in count():
        if not incumbent.running(deadline):
            return
        before = search.effort
        width = int(params.FIRST_WIDTH * params.WIDTH_GROWTH ** min(number // 2, 30))
        beams.raise_with(Beam(width, backwards=number % 2 == 1, seed=number // 2))
        if has_windows and incumbent.plan:
            windows.improve((search.effort - before) * params.WINDOW_SHARE)


def load_kernels() -> None:
    search_blocks.load(SEARCH)
    search_loads.load(SEARCH)
