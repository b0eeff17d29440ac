"""One beam search for a plan that fits a packing. A beam that drops no state is exhaustive, and its "no" is a proof."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from tlcore.solvers import params
from tlcore.solvers.line import Line, Plan
from tlcore.solvers.packing import FULL, Packing
from tlcore.solvers.search.kernels import state
from tlcore.solvers.search.kernels.blocks import search_blocks
from tlcore.solvers.search.kernels.loads import search_loads
from tlcore.solvers.search.tables import Tables, branches_on_loads

_KEPT_TABLES = 6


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


class BeamSearch:
    """Owns the memory, and holds one search at a time."""

    def __init__(self, memory_share: float) -> None:
        self._records, self._memory_share = np.zeros(1, state.SEARCH), memory_share
        self._tables: dict[int, Tables] = {}
        self._current: tuple[Line, Tables, bool] | None = None

    def start(self, packing: Packing, beam: Beam) -> None:
        self._current = None
        if max(packing.stretched) <= packing.capacity:
            directed = packing.mirror if beam.backwards else packing
            tables = self._tables_for(directed)
            tables.write(self._records[0], directed)
            _write_beam(self._records[0], directed.line, beam, self._memory_share)
            if self._records[0]["machines"]:
                self._current = packing.line, tables, beam.backwards

    def run(self, effort: float, wanted: Callable[[], bool]) -> Outcome:
        """`wanted` is asked every few milliseconds."""
        if self._current is None:
            return Outcome(impossible=True)
        (line, tables, backwards), s = self._current, self._records[0]
        kernel, began, spent = search_loads if branches_on_loads(line) else search_blocks, int(s["effort"]), 0
        while s["status"] == state.RUNNING and spent < effort and wanted():
            kernel(self._records, int(min(params.SLICE, effort - spent + 1)))
            spent = int(s["effort"]) - began
        plan = tables.read_plan(s)
        return Outcome(
            plan=line.mirrored(plan) if plan and backwards else plan,
            impossible=s["status"] == state.FINISHED and not s["dropped"] and s["found"] == -1,
            ended=s["status"] != state.RUNNING,
            progress=s["layer"] + s["cursor"] / max(1, s["count"][s["layer"] % s["ring"]]),
            effort=spent + params.SETUP_EFFORT,
        )

    def _tables_for(self, packing: Packing) -> Tables:
        # Each of the tables holds on to its line, so no other line can take that id.
        key = id(packing.line)
        self._tables[key] = self._tables.pop(key) if key in self._tables else Tables(packing)
        if len(self._tables) > _KEPT_TABLES:
            del self._tables[next(iter(self._tables))]
        return self._tables[key]


@cache
def beam_search() -> BeamSearch:
    """A process keeps its searches from job to job, since fresh memory is slow to touch."""
    return BeamSearch(params.SMALL_MEMORY_SHARE)


@cache
def large_search() -> BeamSearch:
    return BeamSearch(1)


def _write_beam(s: Any, line: Line, beam: Beam, memory_share: float) -> None:
    for name in ("status", "dropped", "expanded", "effort", "packing_calls", "packing_cuts"):
        s[name] = 0
    s["started"] = s["layer"] = s["cursor"] = s["trail_end"] = 0
    s["found"], s["ring"] = -1, line.block_size + 1
    s["state_words"] = state.ITEMS + s["words"] * (3 if s["ruled"] else 1)
    s["layer_slots"] = slots = 1 << int(memory_share * state.TABLE_SLOTS // s["ring"]).bit_length() - 1
    words = int(memory_share * state.STATE_WORDS)
    s["layer_states"] = room = min(slots // 2 - 1, words // (s["ring"] * s["state_words"]))
    s["width"], s["exhaustive"] = min(beam.width or room, room * 7 // 8), beam.width is None
    least, per_width = params.LOADS_PER_STATE if branches_on_loads(line) else params.BLOCKS_PER_LEADER
    s["tries"] = state.DEAD >> 20 if beam.width is None else least + int(per_width * beam.width)
    s["packing_steps"] = params.PACKING_STEPS
    s["settling_effort"] = min(params.SETTLING_EFFORT, params.SETTLING_PER_WIDTH * s["width"])
    # A head that the budget allows is worth a share of a machine.
    s["priority_per_price"] = params.HEAD_WORTH * FULL / s["block_price"] if s["block_price"] else 0
    s["bonus"][: line.size] = _bonuses(s, line, beam.seed)


def _bonuses(s: Any, line: Line, seed: int) -> np.ndarray:
    """States are ranked by the room that they have wasted, less these bonuses for the items that they have placed."""
    shares = s["weight"][: line.size] / FULL
    followers = np.bitwise_count(s["sets"][state.DESCENDANTS :][: line.size, : s["words"]].view("u8")).sum(
        axis=1
    )
    chance = np.random.default_rng(seed)
    for_size, for_followers, for_luck = chance.uniform(0, 2, 3) if seed else (1, 1, 0)
    return FULL * (
        for_size * params.SIZE_BONUS * shares**2
        + for_followers * params.FOLLOWER_BONUS * followers / line.size
        + for_luck * params.LUCK_BONUS * chance.uniform(-1, 1, line.size)
    )
