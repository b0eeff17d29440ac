"""One beam search for a plan that fits a packing. A beam that drops no state is exhaustive, and its "no" is a proof."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from tlcore.solvers import params
from tlcore.solvers.least_heads import best_groups
from tlcore.solvers.line import Line, Plan, bit_set, members
from tlcore.solvers.packing import FULL, Packing
from tlcore.solvers.search.compilation import Kernel
from tlcore.solvers.search.kernels.blocks import search_blocks
from tlcore.solvers.search.kernels.layers import layer_at
from tlcore.solvers.search.kernels.loads import search_loads
from tlcore.solvers.search.kernels.progress import CROWDED, FINISHED, NO_PLAN, RUNNING
from tlcore.solvers.search.kernels.pruning import Pruning
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.kernels.search import START, STEP_BEFORE, STEP_LEFT, STEP_MACHINE, Search, Taste
from tlcore.solvers.search.kernels.stations.pricing import price_stations
from tlcore.solvers.search.kernels.stations.search import search_stations
from tlcore.solvers.search.memory import Memory
from tlcore.solvers.search.records import Ints, Record
from tlcore.solvers.search.stations.appraisals import Appraiser
from tlcore.solvers.search.stations.starting import guide_for, state_length, station_search
from tlcore.solvers.search.stations.tables import PosedStations, StationTables
from tlcore.solvers.search.tables import Posed, Tables, branches_on_loads

_KEPT_TABLES = 6
_EVERY_TRY = 1 << 42


@dataclass(frozen=True)
class Beam:
    """With no `width` it keeps every state, and gives up when its memory is full."""

    width: int | None
    backwards: bool = False
    seed: int = 0  # any other varies the priorities


@dataclass(frozen=True)
class Outcome:
    plan: Plan | None = None
    impossible: bool = False
    ended: bool = True  # if not, it can be run on
    progress: float = 0  # layers done
    effort: int = 0  # in steps of some tens of nanoseconds; the same on every computer


@dataclass(frozen=True)
class Run:
    line: Line
    backwards: bool
    numbering: np.ndarray
    search: Search
    advance: Callable[[int], int]


class BeamSearch:
    """Holds one search at a time. `interpreted` runs the kernels as plain Python, with every index checked."""

    def __init__(self, most_words: int, pruning: Pruning | None = None, interpreted: bool = False) -> None:
        self.memory, self._pruning, self._interpreted = Memory(most_words), pruning or Pruning(), interpreted
        self._tables: dict[int, Tables] = {}
        self.current: Run | None = None

    def start(self, packing: Packing, beam: Beam) -> None:
        self.current, line = None, packing.line
        if max(packing.stretched) > packing.capacity:
            return
        posed = self.pose(packing.mirror if beam.backwards else packing)
        if isinstance(posed, PosedStations):
            self._start_stations(line, posed, beam)
        elif posed.question.machines:
            s = self.memory.search(
                posed.question, self._pruning, _taste(posed.question, line, beam), beam.width
            )
            if branches_on_loads(line):
                advance = self.bound_to(search_loads, self.memory.for_loads(s))
            else:
                advance = self.bound_to(search_blocks, self.memory.for_blocks(s))
            self.current = Run(line, beam.backwards, posed.numbering, s, advance)

    def _start_stations(self, line: Line, posed: PosedStations, beam: Beam) -> None:
        if posed.stations.machines < 0:
            return
        directed = line.mirror if beam.backwards else line
        thorough = beam.width is None or beam.width >= params.THOROUGH_WIDTH
        appraisals = _appraiser(self._interpreted).appraisals(directed, posed, thorough)
        guide, bonus = guide_for(directed, posed, appraisals, beam.seed)
        taste = Taste(tries=_tries(params.HEADS_PER_SHAPE, beam), bonus=bonus, per_price=0)
        s = self.memory.search(posed.question, self._pruning, taste, beam.width, state_length(posed))
        advance = self.bound_to(search_stations, station_search(s, posed, appraisals, guide))
        self.current = Run(line, beam.backwards, posed.numbering, s, advance)

    def run(self, effort: float, wanted: Callable[[], bool]) -> Outcome:
        """`wanted` is asked every few milliseconds."""
        if (run := self.current) is None:
            return Outcome(impossible=True)
        progress, layers = run.search.progress, run.search.layers
        began, spent = progress.steps, 0
        while progress.status == RUNNING and spent < effort and wanted():
            if run.advance(int(min(params.SLICE, effort - spent + 1))) == CROWDED:
                self.memory.make_room(run.search)
            spent = progress.steps - began
        return Outcome(
            plan=_read_plan(run, progress.found),
            impossible=progress.status == FINISHED and not progress.dropped and progress.found == NO_PLAN,
            ended=progress.status != RUNNING,
            progress=layers.number + layers.cursor / max(1, layer_at(layers, layers.number).count),
            effort=spent + params.SETUP_EFFORT,
        )

    def furthest(self) -> Plan:
        """The blocks of the last state that was expanded. They keep every rule, but may not be all."""
        run = self.current
        return (run and _read_plan(run, run.search.trail.count - 1)) or []

    def bound_to(self, kernel: Kernel, memory: Record) -> Callable[[int], int]:
        return partial(kernel.interpreted if self._interpreted else kernel, memory)

    def pose(self, packing: Packing) -> Posed:
        # Each of the tables holds on to its line, so no other line can take that id.
        key = id(packing.line)
        self._tables[key] = self._tables.pop(key) if key in self._tables else _tables(packing)
        if len(self._tables) > _KEPT_TABLES:
            del self._tables[next(iter(self._tables))]
        return self._tables[key].pose(packing)


@cache
def beam_search() -> BeamSearch:
    """A process keeps its searches from job to job, since fresh memory is slow to touch."""
    return BeamSearch(params.BEAM_WORDS)


@cache
def proof_searches() -> tuple[BeamSearch, BeamSearch]:
    """For the next target, and for an easier one."""
    return BeamSearch(params.PROOF_WORDS), BeamSearch(params.BEAM_WORDS)


@cache
def _appraiser(interpreted: bool) -> Appraiser:
    return Appraiser(price_stations.interpreted if interpreted else price_stations)


def _tables(packing: Packing) -> Tables:
    return StationTables(packing) if packing.line.is_real else Tables(packing.line, best_groups(packing))


def _tries(allowance: tuple[int, float], beam: Beam) -> int:
    least, per_width = allowance
    return _EVERY_TRY if beam.width is None else min(_EVERY_TRY, least + int(per_width * beam.width))


def _taste(q: Question, line: Line, beam: Beam) -> Taste:
    return Taste(
        tries=_tries(params.LOADS_PER_STATE if branches_on_loads(line) else params.BLOCKS_PER_LEADER, beam),
        bonus=Ints(_bonuses(q, beam.seed)),
        # A head that the budget allows is worth a share of a machine.
        per_price=params.HEAD_WORTH * FULL / q.prices.block if q.prices.block else 0,
    )


def _bonuses(q: Question, seed: int) -> np.ndarray:
    """States are ranked by the room that they have wasted, less these bonuses for the items that they have placed."""
    shares = q.items.weight.array / FULL
    followers = np.bitwise_count(q.order.descendants.array.view("u8")).sum(axis=1)
    chance = np.random.default_rng(seed)
    for_size, for_followers, for_luck = chance.uniform(0, 2, 3) if seed else (1, 1, 0)
    return FULL * (
        for_size * params.SIZE_BONUS * shares**2
        + for_followers * params.FOLLOWER_BONUS * followers / len(shares)
        + for_luck * params.LUCK_BONUS * chance.uniform(-1, 1, len(shares))
    )


def _read_plan(run: Run, at: int) -> Plan | None:
    """None also if the trail ran out of room."""
    trail, steps = run.search.trail.steps.array, []
    while at >= 0:
        steps.append(
            (int(trail[at, STEP_MACHINE]), int.from_bytes(trail[at, STEP_LEFT:].tobytes(), "little"))
        )
        at = int(trail[at, STEP_BEFORE])
    if at != START or not steps:
        return None
    plan: Plan = [[] for _ in range(steps[0][0] + 1)]
    before = bit_set(range(run.line.size))
    for machine, left in reversed(steps[:-1]):
        items = sorted(run.numbering[list(members(before ^ left))].tolist())
        plan[machine] += [[item] for item in items] if run.line.block_size == 1 else [items]
        before = left
    return run.line.mirrored(plan) if run.backwards else plan
