"""The engine that finds plans: ever wider beams from both ends, with repairs and local searches in between."""

import random
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import count

from tlcore.solvers import params
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.objectives import MostDelay
from tlcore.solvers.search.beam import Beam, BeamSearch, beam_search
from tlcore.solvers.search.kernels.blocks import search_blocks
from tlcore.solvers.search.kernels.loads import search_loads
from tlcore.solvers.search.kernels.repair import repair
from tlcore.solvers.search.kernels.stations.pricing import price_stations
from tlcore.solvers.search.kernels.stations.search import search_stations
from tlcore.solvers.search.refitting import Refitting
from tlcore.solvers.search.repacking import Repacking
from tlcore.solvers.search.repairing import Repairing
from tlcore.solvers.search.tables import branches_on_loads
from tlcore.solvers.search.targets import TargetSearch
from tlcore.solvers.search.trimming import Trimming
from tlcore.solvers.search.windows import WindowSearch
from tlcore.solvers.stopping import Deadline


@dataclass
class _Move:
    make: Callable[[], object]
    share: float  # of the time, beside the other moves' shares
    spent: float = 0


class Moves:
    """Gives each move its share of the time. One that has just gained is forgiven half of what it has spent."""

    def __init__(
        self,
        incumbent: Incumbent,
        deadline: Deadline,
        search: BeamSearch,
        seed: int = 0,
        beam_share: float = params.BEAM_SHARE,
    ) -> None:
        self.incumbent, self.deadline, self.search, self.seed = incumbent, deadline, search, seed
        self.beams, self.turns = TargetSearch(incumbent, deadline, search), count()
        self.chance, self.beam_share = random.Random(seed), beam_share
        self.repairing = Repairing(incumbent, deadline, search, self.chance)

    def run(self, seconds: float) -> None:
        until = time.monotonic() + seconds
        while self.incumbent.running(self.deadline) and (began := time.monotonic()) < until:
            moves = self._improvements if self.incumbent.plan else self._rescues
            move, before = min(moves, key=lambda move: move.spent / move.share), self.incumbent.value
            move.make()
            move.spent += time.monotonic() - began + params.LEAST_MOVE_SECONDS
            if self.incumbent.value != before:
                move.spent /= 2

    @cached_property
    def _rescues(self) -> list[_Move]:
        """For as long as there is no plan."""
        moves = [_Move(self._wider_beam, self.beam_share), *self._trimming]
        if not self.incumbent.line.is_real:
            moves.append(_Move(self.repairing.mend, params.RESCUE_SHARE))
        # With few changes, today's line is a better start than any beam.
        return moves[::-1] if self.incumbent.line.max_changes is not None else moves

    @cached_property
    def _improvements(self) -> list[_Move]:
        moves, line = [_Move(self._wider_beam, self.beam_share)], self.incumbent.line
        if line.is_real:
            return moves + (self._refitting() if line.standing else self._trimming)
        if not branches_on_loads(line):  # there, beams do better
            moves.append(_Move(self.repairing.mend, params.REPAIR_SHARE, spent=params.BEAMS_HEAD_START))
        if has_local_search(self.incumbent):
            moves += _local_moves(self.incumbent, self.deadline, self.search, self.chance)
        return moves

    @cached_property
    def _trimming(self) -> list[_Move]:
        if not (self.incumbent.line.is_real and has_local_search(self.incumbent)):
            return []
        trimming = Trimming(self.incumbent, self.deadline, self.search, self.chance)
        return [_Move(trimming.trim, params.TRIMMING_SHARE, spent=params.BEAMS_HEAD_START)]

    def _refitting(self) -> list[_Move]:
        refitting = Refitting(self.incumbent, self.deadline, self.search, self.chance)
        return [_Move(refitting.trim, params.REFITTING_SHARE), _Move(refitting.try_boldly, params.BOLD_SHARE)]

    def _wider_beam(self) -> None:
        rounds, backwards = divmod(next(self.turns), 2)
        width = int(params.FIRST_WIDTH * params.WIDTH_GROWTH ** min(rounds, 30))
        self.beams.raise_with(Beam(width, bool(backwards), rounds + self.seed))


def _local_moves(
    incumbent: Incumbent, deadline: Deadline, search: BeamSearch, chance: random.Random
) -> list[_Move]:
    windows = WindowSearch(incumbent, deadline, search, chance)
    repacking = Repacking(incumbent, deadline, search, chance)
    moves = [
        _Move(windows.mend, params.WINDOW_SHARE),
        _Move(repacking.regroup, params.REGROUPING_SHARE),
        _Move(repacking.loosen, params.LOOSENING_SHARE),
        _Move(lambda: repacking.repack(windows.plan), params.REPACKING_SHARE),
    ]
    # Where any items may share a head, heads are cheap to re-form, and keeping them gains little.
    return moves if len(repacking.groups) > 1 else moves[:1]


def has_local_search(incumbent: Incumbent) -> bool:
    line = incumbent.line
    if line.max_changes is not None:
        return False
    return line.is_real or (isinstance(incumbent.objective, MostDelay) and line.size > params.SHORT_LINE)


def improve(incumbent: Incumbent, deadline: Deadline) -> None:
    if incumbent.running(deadline):
        Moves(incumbent, deadline, beam_search()).run(float("inf"))


def load_kernels() -> None:
    search_blocks.load()
    search_loads.load()
    repair.load()
    search_stations.load()
    price_stations.load()
