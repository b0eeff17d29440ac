"""Layers of states. Each keeps the most promising ones that no other dominates, and finds them again by their items."""

from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.state import (
    BLOCKS,
    DEAD,
    GAVE_UP,
    ITEMS,
    LOAD,
    MACHINE,
    PRIORITY,
    SPENT,
    WORST,
    Search,
)

_FEWEST_SLOTS = 16
_MIXER = 0x2545F4914F6CDD1D
_INDEX_BITS = (1 << 30) - 1  # of a slot; the rest is a part of the hash


@inlined
def address(s: Search, shelf: int, index: int) -> int:
    """Only `ring` layers are open at a time, so they take turns on that many shelves."""
    return (shelf * s.layer_states + index) * s.state_words


@compiled
def reset(s: Search, shelf: int) -> None:
    s.count[shelf], s.cutoff[shelf] = 0, DEAD
    _index(s, shelf)


@compiled
def _index(s: Search, shelf: int) -> None:
    """Build the hash table afresh, with room to grow."""
    slots, table = _FEWEST_SLOTS, shelf * s.layer_slots
    while slots < min(4 * s.count[shelf], s.layer_slots):
        slots *= 2
    s.slots[shelf] = slots
    for slot in range(slots):
        s.table[table + slot] = 0
    for index in range(s.count[shelf]):
        code, at = 0, address(s, shelf, index)
        for word in range(s.words):
            code = _mixed(code, s.states[at + ITEMS + word])
        slot = code & (slots - 1)
        while s.table[table + slot]:
            slot = (slot + 1) & (slots - 1)
        s.table[table + slot] = code & ~_INDEX_BITS | index + 1


@inlined
def _mixed(code: int, word: int) -> int:
    code = (code ^ word ^ word >> 32) * _MIXER
    return code ^ (code >> 32 & 0xFFFFFFFF)


@compiled
def offer(s: Search, shelf: int) -> None:
    """Put `child` into a layer, in place of the states that it dominates."""
    code, table, last = 0, shelf * s.layer_slots, s.slots[shelf] - 1
    for word in range(s.words):
        code = _mixed(code, s.child[ITEMS + word])
    slot, home = code & last, -1
    while s.table[table + slot]:
        entry = s.table[table + slot]
        if (entry ^ code) & ~_INDEX_BITS == 0:
            at = address(s, shelf, (entry & _INDEX_BITS) - 1)
            verdict = _compare(s, at)
            if verdict > 0 and home < 0:
                return
            if verdict < 0:
                s.states[at + PRIORITY], home = DEAD, at
        slot = (slot + 1) & last
    if home < 0:
        home = address(s, shelf, s.count[shelf])
        s.count[shelf] += 1
        s.table[table + slot] = code & ~_INDEX_BITS | s.count[shelf]
    for word in range(s.state_words):
        s.states[home + word] = s.child[word]
    if s.count[shelf] >= min(2 * s.width + 8, s.layer_states):
        trim(s, shelf)
    elif 2 * s.count[shelf] > last:
        _index(s, shelf)


@inlined
def _compare(s: Search, at: int) -> int:
    """Positive if the state there can copy every completion of the child; negative if the child can copy its."""
    differ = s.states[at + PRIORITY] == DEAD
    for word in range(ITEMS, ITEMS + s.words):
        differ |= s.states[at + word] != s.child[word]
    if differ:
        return 0
    ahead, dearer = s.child[MACHINE] - s.states[at + MACHINE], s.child[SPENT] - s.states[at + SPENT]
    if ahead:  # the one further back would open the other's machine, unless a bundle holds it where it is
        side = 1 if ahead > 0 else -1
        return side if not s.pinned and side * dearer >= s.machine_price else 0
    old_wins, new_wins = dearer >= 0, dearer <= 0
    for word in (BLOCKS, LOAD, WORST):
        old_wins &= s.states[at + word] <= s.child[word]
        new_wins &= s.states[at + word] >= s.child[word]
    for word in range(ITEMS + s.words, s.state_words):
        old_wins &= s.states[at + word] & ~s.child[word] == 0
        new_wins &= s.child[word] & ~s.states[at + word] == 0
    return 1 if old_wins else -1 if new_wins else 0


@compiled
def trim(s: Search, shelf: int) -> None:
    """Keep the `width` states of least priority."""
    living = 0
    for index in range(s.count[shelf]):
        s.ranking[living] = s.states[address(s, shelf, index) + PRIORITY]
        living += s.ranking[living] != DEAD
    cutoff, ties = DEAD, 0
    if living > s.width:
        s.dropped = 1
        if s.exhaustive:
            s.status = GAVE_UP
        cutoff = s.cutoff[shelf] = _select(s, living, s.width - 1)
        for rank in range(s.width):
            ties += s.ranking[rank] == cutoff
    kept = 0
    for index in range(s.count[shelf]):
        at, to = address(s, shelf, index), address(s, shelf, kept)
        ties -= s.states[at + PRIORITY] == cutoff
        if s.states[at + PRIORITY] < cutoff + (ties >= 0):
            for word in range(s.state_words):
                s.states[to + word] = s.states[at + word]
            kept += 1
    s.count[shelf] = kept
    _index(s, shelf)


@inlined
def _select(s: Search, count: int, rank: int) -> int:
    """Hoare's selection: it leaves the least of `ranking` at its front."""
    low, high = 0, count - 1
    while low < high:
        pivot, left, right = s.ranking[(low + high) >> 1], low, high
        while left <= right:
            if s.ranking[left] < pivot:
                left += 1
            elif s.ranking[right] > pivot:
                right -= 1
            else:
                s.ranking[left], s.ranking[right] = s.ranking[right], s.ranking[left]
                left, right = left + 1, right - 1
        if rank <= right:
            high = right
        elif rank >= left:
            low = left
        else:
            break
    return s.ranking[rank]
