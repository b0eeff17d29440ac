"""The least work that some items of one small group need. Such a set is a single word, and is remembered.

The least heads give a first figure. Where chains bind, a search through the group's own sequences of blocks raises it,
often to the exact least. Each figure on the way is a true bound, so that search can stop at any time.
"""

from tlcore.solvers.search.compilation import bit_count, compiled, inlined, lowest_bit
from tlcore.solvers.search.kernels.state import DEAD, MEMO_SLOTS, ROWS, Search

_TAG, _MEMBERS, LEADERS, WORK, _SETTLED = range(5)


@inlined
def recall(s: Search, group: int, row: int) -> int:
    """The slot of the memo that describes the group's items in the row."""
    first, size = s.group_first[group], s.group_first[group + 1] - s.group_first[group]
    word, shift = first >> 6, first & 63
    low = s.sets[row, word] >> shift & ~(-2 << (63 - shift))
    items = (low | s.sets[row, word + 1] << 1 << (63 - shift)) & ~(-2 << (size - 1))
    slot = _slot(s, group, items)
    return slot if s.memo[slot, _SETTLED] else _settle(s, group, items)


@inlined
def _slot(s: Search, group: int, items: int) -> int:
    slot = ((items + group * 0x1F3D5B79A1C3E507) * 0x2545F4914F6CDD1D >> 40) & (MEMO_SLOTS - 1)
    if s.memo[slot, _MEMBERS] != items or s.memo[slot, _TAG] != s.memo_stamp + group:
        _write_least_heads(s, slot, group, items)
    return slot


@compiled
def _write_least_heads(s: Search, slot: int, group: int, items: int) -> None:
    first = s.group_first[group]
    seen = leaders = work = spindles = waiting = 0
    for rank in range(first, s.group_first[group + 1]):
        item = s.group_by_weight[rank]
        if items >> (item - first) & 1:
            seen, spindles = seen | 1 << (item - first), spindles + s.spindles[item]
            heads, waiting = bit_count(leaders), waiting | s.chain_before[item]
            if spindles > heads * s.block_size or (waiting & seen and _chains_pass(s, first, seen, heads)):
                leaders, work = leaders | 1 << (item - first), work + s.weight[item]
    s.effort += 1 + bit_count(items) // 4
    s.memo[slot, _MEMBERS], s.memo[slot, _TAG] = items, s.memo_stamp + group
    s.memo[slot, LEADERS], s.memo[slot, WORK], s.memo[slot, _SETTLED] = leaders, work, waiting & items == 0


@inlined
def _chains_pass(s: Search, first: int, items: int, heads: int) -> bool:
    """Whether the items need more than so many heads. Those with a chain of d others before them find d gone."""
    for backwards in range(2):
        deep, free = items, heads * s.block_size
        while deep:
            deeper, rest, spindles = 0, deep, 0
            while rest:
                item = first + lowest_bit(rest)
                if (s.chain_after[item] if backwards else s.chain_before[item]) & deep:
                    deeper |= rest & -rest
                rest, spindles = rest & (rest - 1), spindles + s.spindles[item]
            if spindles > free:
                return True
            deep, free = deeper, free - s.block_size
    return False


@compiled
def _settle(s: Search, group: int, items: int) -> int:
    """Follow first blocks that bear the remembered work out. Where none does, raise it and step back."""
    depth, s.group_path[0], until = 0, items, s.effort + s.settling_effort
    while s.effort < until:
        here = s.group_path[depth]
        slot = _slot(s, group, here)
        if s.memo[slot, _SETTLED]:
            for step in range(depth):
                s.memo[_slot(s, group, s.group_path[step]), _SETTLED] = 1
            break
        known = s.memo[slot, WORK]
        work, rest = _best_first_block(s, group, here, known, until)
        if work > known:
            s.memo[_slot(s, group, here), WORK], depth = work, max(0, depth - 1)
        else:
            depth += 1
            s.group_path[depth] = rest
    slot = _slot(s, group, items)
    s.memo[slot, _SETTLED] = 1
    return slot


@inlined
def _best_first_block(s: Search, group: int, items: int, enough: int, until: int) -> tuple[int, int]:
    """The least work by way of any first block, and the items after it. Returns early with `enough` or less.

    Here each item takes one spindle. A block is as full as its weight allows, and skips no item for one that it beats.
    """
    first, count = s.group_first[group], _list_ready(s, group, items)
    best, best_rest = DEAD, items
    for lead in range(count):
        weight = s.weight[s.group_ready[lead]]
        size, chosen, rest, at = min(s.block_size, count - lead), 0, items, lead
        passed = 0  # the ready items before the leader that would ride free
        for other in range(lead):
            passed |= (s.weight[s.group_ready[other]] == weight) << other
        if passed and size < s.block_size:
            continue
        depth, pool = 0, passed | -1 << lead
        while depth or at == lead:
            s.effort += 1
            if depth == size:
                work = weight + s.memo[_slot(s, group, rest), WORK]
                if work <= enough or s.effort >= until:
                    return enough, rest
                if work < best:
                    best, best_rest = work, rest
            if depth == size or count - at < size - depth:
                depth -= 1
                at = s.group_picks[depth]
                chosen, rest = chosen ^ 1 << at, rest ^ 1 << (s.group_ready[at] - first)
            elif not s.group_betters[at] & pool & ~chosen:
                s.group_picks[depth], depth = at, depth + 1
                chosen, rest = chosen ^ 1 << at, rest ^ 1 << (s.group_ready[at] - first)
            at += 1
    return best, best_rest


@inlined
def _list_ready(s: Search, group: int, items: int) -> int:
    """Heaviest first, each with the places of the earlier ones that beat it: they free as much, or its twin."""
    first, count = s.group_first[group], 0
    for rank in range(first, s.group_first[group + 1]):
        item = s.group_by_weight[rank]
        if items >> (item - first) & 1 and not s.chain_before[item] & items:
            after, twin, betters = s.chain_after[item] & items, _sole_follower(s, first, item, items), 0
            for at in range(count):
                other = s.group_ready[at]
                frees = not after & ~s.chain_after[other] or 0 <= twin == s.group_follower[at]
                betters |= (frees and s.spindles[other] >= s.spindles[item]) << at
            s.group_ready[count], s.group_follower[count], s.group_betters[count] = item, twin, betters
            count += 1
    s.effort += count * count // 16
    return count


@inlined
def _sole_follower(s: Search, first: int, item: int, items: int) -> int:
    """The weight and spindles of the one item that waits for it and is tied to no other, as one number; or -1."""
    after = s.chain_after[item] & items
    if bit_count(after) != 1:
        return -1
    other = first + lowest_bit(after)
    tied = (s.chain_before[other] | s.chain_after[other]) & items
    return s.weight[other] * ROWS + s.spindles[other] if bit_count(tied) == 1 else -1
