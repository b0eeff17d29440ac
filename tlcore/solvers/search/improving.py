"""The engine that finds plans: ever wider beams from both ends, and on long lines local searches in between."""

import random
import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

from tlcore.solvers import params
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.line import Line
from tlcore.solvers.objectives import MostDelay
from tlcore.solvers.search.beam import Beam, BeamSearch, beam_search
from tlcore.solvers.search.kernels.blocks import search_blocks
from tlcore.solvers.search.kernels.loads import search_loads
from tlcore.solvers.search.kernels.state import SEARCH
from tlcore.solvers.search.repacking import Repacking
from tlcore.solvers.search.targets import TargetSearch
from tlcore.solvers.search.windows import WindowSearch
from tlcore.solvers.stopping import Deadline


@dataclass
class _Move:
    make: Callable[[], object]
    share: float  # of the time, beside the other moves' shares
    spent: float = 0


class Moves:
    """Gives each move its share of the time. One that has just gained is forgiven half of what it has spent."""

    def __init__(self, incumbent: Incumbent, deadline: Deadline, search: BeamSearch, seed: int = 0) -> None:
        self.incumbent, self.deadline, line = incumbent, deadline, incumbent.line
        self.beams, self.turns, self.seed = TargetSearch(incumbent, deadline, search), count(), seed
        self.moves = [_Move(self._wider_beam, params.BEAM_SHARE)]
        if has_local_search(incumbent):
            chance = random.Random(seed)
            self.windows = WindowSearch(incumbent, deadline, search, chance)
            self.moves.append(_Move(self.windows.mend, params.WINDOW_SHARE))
            if line.block_size > 1:
                self.repacking = Repacking(incumbent, deadline, search, chance)
                self.moves += [
                    _Move(self.repacking.regroup, params.REGROUPING_SHARE),
                    _Move(self.repacking.loosen, params.LOOSENING_SHARE),
                    _Move(lambda: self.repacking.repack(self.windows.plan), params.REPACKING_SHARE),
                ]

    def run(self, seconds: float) -> None:
        until = time.monotonic() + seconds
        while self.incumbent.running(self.deadline) and (began := time.monotonic()) < until:
            move, before = min(self.moves, key=lambda move: move.spent / move.share), self.incumbent.value
            move.make()
            move.spent += time.monotonic() - began + params.LEAST_MOVE_SECONDS
            if self.incumbent.value != before:
                move.spent /= 2

    def _wider_beam(self) -> None:
        rounds, backwards = divmod(next(self.turns), 2)
        width = int(first_width(self.incumbent.line) * params.WIDTH_GROWTH ** min(rounds, 30))
        self.beams.raise_with(Beam(width, bool(backwards), rounds + self.seed))


def first_width(line: Line) -> int:
    return max(1, min(params.FIRST_WIDTH, params.FIRST_STATES // line.size))


def has_local_search(incumbent: Incumbent) -> bool:
    line = incumbent.line
    free_hand = isinstance(incumbent.objective, MostDelay) and line.max_changes is None
    return free_hand and line.size > params.SHORT_LINE


def improve(incumbent: Incumbent, deadline: Deadline) -> None:
    if incumbent.running(deadline):
        Moves(incumbent, deadline, beam_search()).run(float("inf"))


def load_kernels() -> None:
    search_blocks.load(SEARCH)
    search_loads.load(SEARCH)
