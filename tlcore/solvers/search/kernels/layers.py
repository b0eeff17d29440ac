"""Layers of states. Each keeps the most promising ones that no other dominates, and finds them again by their items."""

from collections.abc import Callable

from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.progress import CROWDED, RUNNING, Progress, drop
from tlcore.solvers.search.kernels.pruning import Pruning
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.kernels.sets import copy, fill, hash_of
from tlcore.solvers.search.kernels.states import (
    BLOCKS,
    DEAD,
    LOAD,
    MACHINE,
    PRIORITY,
    SETS,
    SPENT,
    WORST,
    left_of,
)
from tlcore.solvers.search.records import Ints, Record, Records, Table, part

FEWEST_SLOTS = 16
_INDEX_BITS = (1 << 30) - 1  # of a slot, for one more than a state's place; the rest is a part of its hash


class Layer(Record):
    states: Table  # a row for each
    slots: Ints  # room for its hash table: a power of two, and more than twice the rows
    count: int = 0  # of the rows in use, the dead among them
    live_slots: int = 0  # the size of the hash table now; 0 when it must be built afresh
    cutoff: int = DEAD  # a state of this priority or more would not be kept


class Layers(Record):
    ring: Records[
        Layer
    ]  # a step goes only so many layers ahead, so layer n takes the place n modulo their number
    width: int  # the states that a layer keeps when it is trimmed
    crowd: int  # the rows in use at which it is
    ranking: Ints  # scratch, with a place for each row of the largest layer
    child: Ints  # scratch: the row that is on offer
    number: int = 0  # of the layer being expanded
    cursor: int = 0  # the next of its rows


@inlined
def layer_at(layers: Layers, number: int) -> Layer:
    return layers.ring[(number & 0xFFFF) % (len(layers.ring) & 0xFFFF)]


@inlined
def empty(layer: Layer) -> None:
    layer.count, layer.live_slots, layer.cutoff = 0, 0, DEAD


@compiled
def offer(
    q: Question,
    pruning: Pruning,
    layers: Layers,
    layer: Layer,
    compare: Callable[[Question, Ints, Ints, bool, bool], int],
    may_leave: bool,
    progress: Progress,
) -> None:
    """Put the child into a layer, in place of the states that it dominates. `may_leave` is for `compare`."""
    if 2 * layer.count >= layer.live_slots:
        _index(q, layer)
    child, last = layers.child, layer.live_slots - 1
    code = hash_of(left_of(q, child))
    slot, home = code & last, -1
    while layer.slots[slot]:
        entry = layer.slots[slot]
        if (entry ^ code) & ~_INDEX_BITS == 0:
            place = (entry & _INDEX_BITS) - 1
            verdict = compare(q, layer.states[place], child, may_leave, pruning.dominated_states)
            if verdict > 0 and home < 0:
                return
            if verdict < 0:
                layer.states[place][PRIORITY], home = DEAD, place
        slot = (slot + 1) & last
    if home < 0:
        home, layer.count = layer.count, layer.count + 1
        layer.slots[slot] = code & ~_INDEX_BITS | layer.count
    copy(layer.states[home], child)
    if layer.count >= layers.crowd:
        trim(layers, layer, progress)
    elif layer.count == len(layer.states) and progress.status == RUNNING:
        progress.status = CROWDED


@compiled
def _index(q: Question, layer: Layer) -> None:
    """Build the hash table afresh, with room to grow."""
    size = FEWEST_SLOTS
    while size < min(4 * layer.count, len(layer.slots)):
        size *= 2
    assert 2 * layer.count < size <= len(layer.slots)
    layer.live_slots = size
    fill(part(layer.slots, 0, size), 0)
    for place in range(layer.count):
        code = hash_of(left_of(q, layer.states[place]))
        slot = code & (size - 1)
        while layer.slots[slot]:
            slot = (slot + 1) & (size - 1)
        layer.slots[slot] = code & ~_INDEX_BITS | place + 1


@inlined
def compare_states(q: Question, old: Ints, new: Ints, may_leave: bool, unequal_too: bool) -> int:
    """Positive if the old state can copy every completion of the new one; negative if the new one can copy its.

    They must have the same items left. On the same machine, one that is no worse in anything takes the same blocks.
    One that is further back opens the other's machine afresh, if it can pay for that and `may_leave` its own.
    """
    sets_end, differ = SETS + len(q.items.every), old[PRIORITY] == DEAD
    for word in range(SETS, sets_end):
        differ |= old[word] != new[word]
    if differ:
        return 0
    ahead, dearer = new[MACHINE] - old[MACHINE], new[SPENT] - old[SPENT]
    if ahead:
        side = 1 if ahead > 0 else -1
        return side if unequal_too and may_leave and side * dearer >= q.prices.machine else 0
    old_wins = (
        dearer >= 0 and old[BLOCKS] <= new[BLOCKS] and old[LOAD] <= new[LOAD] and old[WORST] <= new[WORST]
    )
    new_wins = (
        dearer <= 0 and old[BLOCKS] >= new[BLOCKS] and old[LOAD] >= new[LOAD] and old[WORST] >= new[WORST]
    )
    for word in range(sets_end, len(new)):
        old_wins &= old[word] & ~new[word] == 0
        new_wins &= new[word] & ~old[word] == 0
    if not unequal_too and old_wins != new_wins:
        return 0
    return 1 if old_wins else -1 if new_wins else 0


@compiled
def trim(layers: Layers, layer: Layer, progress: Progress) -> None:
    """Clear out the dead, and keep the `width` states of least priority."""
    ranking, living = layers.ranking, 0
    for place in range(layer.count):
        ranking[living] = layer.states[place][PRIORITY]
        living += ranking[living] != DEAD
    cutoff, ties = DEAD, 0
    if living > layers.width:
        drop(progress)
        cutoff = layer.cutoff = _select(part(ranking, 0, living), layers.width - 1)
        for rank in range(layers.width):
            ties += ranking[rank] == cutoff
    kept = 0
    for place in range(layer.count):
        row = layer.states[place]
        ties -= row[PRIORITY] == cutoff
        if row[PRIORITY] < cutoff + (ties >= 0):
            copy(layer.states[kept], row)
            kept += 1
    assert kept == min(living, layers.width)
    layer.count, layer.live_slots = kept, 0


@inlined
def _select(numbers: Ints, rank: int) -> int:
    """Hoare's selection: it leaves the least numbers at the front."""
    low, high = 0, len(numbers) - 1
    while low < high:
        pivot, left, right = numbers[(low + high) >> 1], low, high
        while left <= right:
            if numbers[left] < pivot:
                left += 1
            elif numbers[right] > pivot:
                right -= 1
            else:
                numbers[left], numbers[right] = numbers[right], numbers[left]
                left, right = left + 1, right - 1
        if rank <= right:
            high = right
        elif rank >= left:
            low = left
        else:
            break
    return numbers[rank]
