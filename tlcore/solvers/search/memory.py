"""The memory of a search. It begins small, and its layers and trail grow as they fill, up to a limit."""

import math

import numpy as np

from tlcore.model.tasks import MAX_TASKS
from tlcore.solvers import params
from tlcore.solvers.least_heads import LONGEST_CHAINED
from tlcore.solvers.search.kernels.bin_search import VERDICT_SET, Packer
from tlcore.solvers.search.kernels.blocks import BlockSearch
from tlcore.solvers.search.kernels.groups import SLOT_WORDS, Memo
from tlcore.solvers.search.kernels.heads import Tally
from tlcore.solvers.search.kernels.layers import FEWEST_SLOTS, Layer, Layers
from tlcore.solvers.search.kernels.loads import Load, LoadSearch
from tlcore.solvers.search.kernels.picks import Picks
from tlcore.solvers.search.kernels.progress import RUNNING, Progress
from tlcore.solvers.search.kernels.pruning import Pruning
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.kernels.search import STEP_LEFT, Search, Taste, Trail
from tlcore.solvers.search.kernels.states import SETS
from tlcore.solvers.search.kernels.subset_sums import Sums
from tlcore.solvers.search.records import Ints, Records, Table, blank, zeros

FIRST_WORDS = 1 << 18  # for all layers together, and for the trail
_GROWTH = 4
_SLOTS_PER_STATE = 4  # at most, as the hash table is a power of two
_TRAIL_SHARE = 0.25  # of the limit
_LONGEST_SUMS = 1 << 10  # words


class Memory:
    """Serves one search at a time, of at most `most_words`. It keeps its buffers, since fresh ones are slow to touch.

    What a search is given never depends on the searches before it, so neither does its answer.
    """

    def __init__(self, most_words: int) -> None:
        self._most_words = most_words
        self._buffers: dict[object, np.ndarray] = {}
        self._layout = (0, 0)  # the number of layers and the length of a state, that the buffers were for
        self._stamped_tables: dict[str, np.ndarray] = {}
        self._stamp = 0

    @property
    def words(self) -> int:
        return sum(buffer.size for buffer in (*self._buffers.values(), *self._stamped_tables.values()))

    def search(
        self, q: Question, pruning: Pruning, taste: Taste, width: int | None, length: int = 0
    ) -> Search:
        """`length` is that of a state, if it is not the usual one."""
        size, words = len(q.items.size), len(q.items.every)
        self._stamp += MAX_TASKS  # the memo adds the number of a group
        progress = Progress(exhaustive=width is None, budget=q.prices.budget)
        layers, step = self._layers(q, width, length), STEP_LEFT + words
        most_steps = int(self._most_words * _TRAIL_SHARE) // step
        first_steps = min(most_steps, FIRST_WORDS // step, layers.width * (size + 2))
        patience = min(params.SETTLING_EFFORT, params.SETTLING_PER_WIDTH * (width or params.SETTLING_EFFORT))
        return Search(
            question=q,
            pruning=pruning,
            taste=taste,
            progress=progress,
            layers=layers,
            trail=Trail(steps=Table(self._take("trail", first_steps, step)), most=most_steps),
            memo=self._memo(q, progress, patience if pruning.group_search else 0),
            packer=self._packer(q, progress, layers.width * size if pruning.bin_verdicts else 0),
            tails=zeros(size),
            left=zeros(words),
            free=zeros(words),
            tally=_tally(q),
            side_tally=_tally(q),
            scratch=zeros(words),
        )

    def for_blocks(self, s: Search) -> BlockSearch:
        q = s.question
        depths, words, values = q.block_size + 1, len(q.items.every), len(q.limits.on_machines)
        picks = Picks(
            items=zeros(depths),
            size=zeros(depths),
            stretched=zeros(depths),
            spindles=zeros(depths),
            open=blank(depths, words),
            ready=blank(depths, words),
            skipped=blank(depths, words),
            barred=blank(depths, words),
            block_values=blank(depths, values),
            machine_values=blank(depths, values),
            loose=zeros(words),
        )
        return BlockSearch(search=s, picks=picks)

    def for_loads(self, s: Search) -> LoadSearch:
        places, words = len(s.tails) + 1, (s.question.capacity >> 6) + 1
        totals = self._take("sums", places, words) if words <= _LONGEST_SUMS else np.zeros((0, 0))
        return LoadSearch(
            search=s,
            load=Load(**{name: zeros(places) for name in Load.fields}),
            available=zeros(places),
            sums=Sums(whole=zeros(places), totals=Table(totals)),
        )

    def make_room(self, s: Search) -> None:
        """For a search that is CROWDED."""
        layers, trail = s.layers, s.trail
        for place, layer in enumerate(layers.ring.members):
            if layer.count == len(layer.states) < layers.crowd:
                rows = min(layers.crowd, _GROWTH * layer.count)
                layer.states = self._grown(("states", place), layer.states, rows)
                layer.slots, layer.live_slots = self._slots(place, rows), 0
                layers.ranking = Ints(self._take("ranking", max(rows, len(layers.ranking))))
        if trail.count + 1 >= len(trail.steps):
            trail.steps = self._grown("trail", trail.steps, min(trail.most, _GROWTH * len(trail.steps)))
        s.progress.status = RUNNING

    def _layers(self, q: Question, width: int | None, length: int) -> Layers:
        count, words = q.block_size + 1, len(q.items.every)
        length = length or SETS + words + (words + len(q.limits.on_machines) if q.rules.remembers else 0)
        if self._layout != (count, length) and self.words > self._most_words // 4:
            self._buffers.clear()
        self._layout = count, length
        room = max(16, int(self._most_words * (1 - _TRAIL_SHARE)) // (count * (length + _SLOTS_PER_STATE)))
        width = min(width or room, room * 7 // 8)
        crowd = min(2 * width + 8, room)
        rows = min(crowd, max(16, FIRST_WORDS // (count * length)), 2 ** (len(q.items.size) + 2))
        ring = [
            Layer(states=Table(self._take(("states", place), rows, length)), slots=self._slots(place, rows))
            for place in range(count)
        ]
        ranking = Ints(self._take("ranking", rows))
        return Layers(ring=Records(ring), width=width, crowd=crowd, ranking=ranking, child=zeros(length))

    def _slots(self, place: int, rows: int) -> Ints:
        return Ints(self._take(("slots", place), max(FEWEST_SLOTS, 1 << (2 * rows).bit_length())))

    def _memo(self, q: Question, progress: Progress, patience: int) -> Memo:
        sizes = np.diff(q.groups.first.array)[q.groups.small.array > 0]
        slots = min(params.MEMO_SLOTS, 4 << sum(1 << size for size in sizes.tolist()).bit_length())
        places = LONGEST_CHAINED + 2
        return Memo(
            slots=self._stamped("memo", slots, SLOT_WORDS),
            stamp=self._stamp,
            patience=patience,
            until=0,
            overrun=zeros(len(q.groups.small) + 1),
            grace=params.SETTLING_GRACE,
            progress=progress,
            path=zeros(places),
            ready=zeros(places),
            follower=zeros(places),
            betters=zeros(places),
            picks=zeros(places),
        )

    def _packer(self, q: Question, progress: Progress, states: int) -> Packer:
        size, words = len(q.items.size), len(q.items.every)
        rows = min(params.VERDICT_WORDS // (VERDICT_SET + words), 16 * states, 1 << size)
        verdicts = self._stamped("verdicts", 1 << rows.bit_length() >> 1, VERDICT_SET + words)
        rows_of_pieces = {
            name: zeros(size + 1) for name in ("sorted", "pieces", "name", "used", "path", "room", "slack")
        }
        return Packer(
            patience=params.PROOF_PACKING_STEPS if progress.exhaustive else params.BEAM_PACKING_STEPS,
            credit=params.PACKING_CREDIT,
            reward=params.PACKING_REWARD,
            progress=progress,
            verdicts=verdicts,
            stamp=self._stamp,
            unpacked=zeros(words),
            **rows_of_pieces,
        )

    def _stamped(self, name: str, rows: int, length: int) -> Table:
        """Each row begins with a stamp, so those of earlier searches need not be cleared."""
        kept = self._stamped_tables.get(name)
        if kept is None or len(kept) < rows or kept.shape[1] != length:
            kept = self._stamped_tables[name] = np.zeros((rows, length), np.int64)
        return Table(kept[:rows])

    def _take(self, name: object, *shape: int) -> np.ndarray:
        """With whatever it held before."""
        size = math.prod(shape)
        if name not in self._buffers or self._buffers[name].size < size:
            self._buffers[name] = np.empty(size, np.int64)
        return self._buffers[name][:size].reshape(shape)

    def _grown(self, name: object, table: Table, rows: int) -> Table:
        grown = self._take(name, rows, table.array.shape[1])
        if grown.ctypes.data != table.array.ctypes.data:
            grown[: len(table)] = table.array
        return Table(grown)


def _tally(q: Question) -> Tally:
    groups = len(q.groups.small)
    return Tally(
        weight=zeros(groups),
        heads=zeros(groups),
        leaders=zeros(len(q.items.every)),
        spindles=zeros(groups),
        spindle_of=zeros(len(q.items.size)),
        strided=zeros(q.items.spindles.array.sum()),
        gone=zeros(q.block_size + 1),
    )
