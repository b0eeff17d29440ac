"""The least work of some items of one small group. Such a set is a single word, and is remembered.

*Least work* is the least total weight of any sequence of blocks that holds the items, within the spindles of a block
and with each item after its `chain_before`. Cut down to those items, the blocks of any plan are such a sequence.

Why one memo may serve all states: least work depends on the set and the question alone, not on how the search came
to the set. Every figure written is a lower bound on it, so the larger of two is one too, a search for a better figure
may stop at any time, and a lost slot loses only strength. Slots of earlier questions carry an older stamp.
"""

from typing import NamedTuple

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.progress import Progress
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.kernels.sets import Bits, bit
from tlcore.solvers.search.lowering import bit_count, lowest_bit, wrapped, wrapped_product
from tlcore.solvers.search.records import Ints, Record, Table

# A slot of the memo: the stamp plus the group, the set, its `Work`, and whether a search of it is over.
_TAG, _MEMBERS, _WEIGHT, _LEADERS, _SETTLED, SLOT_WORDS = range(6)
HEAVY = 1 << 62


class Memo(Record):
    slots: Table  # a power of two of them; each set has one slot, which others may take over
    stamp: int  # above the tags of all earlier questions
    patience: int  # the steps that the search of one set may take
    until: int  # no such search begins after this step, so that the kernel can always be stopped soon
    overrun: Ints  # for each group, the steps of those that ran out of patience; last, of all groups
    grace: int  # a group's searches pause while that is above so many steps and half of all the others
    progress: Progress  # counts those steps
    # Scratch of that search, with a place for each item of a group:
    path: Ints  # the sets that it has gone through
    ready: Ints  # the items that may be in the first block, largest first
    follower: Ints  # for each of those, its `_sole_follower`
    betters: Ints  # for each of those, the places in `ready` of the ones that it gives way to
    picks: Ints  # the places in `ready` of the block's items


class GroupWork(NamedTuple):
    weight: int  # a lower bound on the least work
    leaders: int  # the items that lead the least heads


@inlined
def block_weight(q: Question, size: int, stretched: int) -> int:
    """Its machine has only the capacity less the block's extra for sizes. So this is at most its share of those.

    It never falls as either size grows. The factor is far above the rounding error of the division.
    """
    return int(size / max(1, q.capacity - stretched + size) * (FULL * (1 - 1e-14)))


@inlined
def members(q: Question, group: int, items: Bits) -> int:
    """Those of the group, as one word."""
    first, size = q.groups.first[group], q.groups.first[group + 1] - q.groups.first[group]
    word, shift = first >> 6, first & 63
    bits = items[word] >> shift & ~wrapped(-2 << (63 - shift))
    if shift + size > 64:
        bits |= wrapped(items[word + 1] << (64 - shift))
    return bits & ~wrapped(-2 << (size - 1))


@inlined
def recall(q: Question, memo: Memo, group: int, items: int, at_least: int, at_most: int) -> GroupWork:
    """`at_least` is a lower bound that the caller knows. Above `at_most`, it has no use for a better figure."""
    slot = _slot(q, memo, group, items)
    weight = slot[_WEIGHT] = max(slot[_WEIGHT], at_least)
    if not slot[_SETTLED] and weight <= at_most and _may_search(memo, group):
        if not _settle(q, memo, group, items, at_most):
            memo.overrun[group] += memo.patience
            memo.overrun[len(memo.overrun) - 1] += memo.patience
        slot = _slot(q, memo, group, items)
        slot[_WEIGHT] = max(slot[_WEIGHT], weight)
        slot[_SETTLED] |= slot[_WEIGHT] <= at_most
    return GroupWork(slot[_WEIGHT], slot[_LEADERS])


@inlined
def leaders_of(q: Question, memo: Memo, group: int, items: int) -> int:
    """The items that lead the least heads."""
    return _slot(q, memo, group, items)[_LEADERS]


@inlined
def _may_search(memo: Memo, group: int) -> bool:
    steps, overrun = memo.progress.steps, memo.overrun
    return steps < memo.until and overrun[group] <= memo.grace + (steps - overrun[len(overrun) - 1]) // 2


@inlined
def _slot(q: Question, memo: Memo, group: int, items: int) -> Ints:
    """It describes the set until the next call."""
    code = wrapped_product(items ^ wrapped_product(group, 0x1F3D5B79A1C3E507), 0x2545F4914F6CDD1D)
    slot = memo.slots[code >> 40 & (len(memo.slots) - 1)]
    if slot[_MEMBERS] != items or slot[_TAG] != memo.stamp + group:
        _begin(q, memo, group, items, slot)
    return slot


@compiled
def _begin(q: Question, memo: Memo, group: int, items: int, slot: Ints) -> None:
    """The first figure is that of the least heads: see `least_heads` for why it is a bound."""
    first, size, stretched = q.groups.first[group], q.items.size, q.items.stretched
    seen = leaders = weight = spindles = waiting = stretching = 0
    for rank in range(first, q.groups.first[group + 1]):
        item = q.groups.by_weight[rank]
        if items >> (item - first) & 1:
            seen, spindles = seen | bit(item - first), spindles + q.items.spindles[item]
            heads, waiting = bit_count(leaders), waiting | q.groups.chain_before[item]
            stretching += stretched[item] > size[item]
            if spindles > heads * q.block_size or (waiting & seen and _chains_pass(q, first, seen, heads)):
                leaders, weight = leaders | bit(item - first), weight + q.items.weight[item]
    memo.progress.steps += 1 + bit_count(items) // 4
    slot[_TAG], slot[_MEMBERS], slot[_WEIGHT], slot[_LEADERS] = memo.stamp + group, items, weight, leaders
    # With no chains, and no item that could hide its extra behind another, a search would find no more.
    slot[_SETTLED] = not waiting & items and (not stretching or stretching == bit_count(items))


@inlined
def _chains_pass(q: Question, first: int, items: int, heads: int) -> bool:
    """Whether the items need more than so many heads. Those with a chain of d others before them find d gone."""
    for backwards in range(2):
        chain = q.groups.chain_after if backwards else q.groups.chain_before
        deep, free = items, heads * q.block_size
        while deep:
            deeper, rest, spindles = 0, deep, 0
            while rest:
                place = lowest_bit(rest)
                if chain[first + place] & deep:
                    deeper |= bit(place)
                rest, spindles = rest ^ bit(place), spindles + q.items.spindles[first + place]
            if spindles > free:
                return True
            deep, free = deeper, free - q.block_size
    return False


@compiled
def _settle(q: Question, memo: Memo, group: int, items: int, at_most: int) -> bool:
    """Follow first blocks that bear the remembered figure out. Where none does, raise it and step back.

    Returns whether it came to an end.
    """
    depth, memo.path[0], until = 0, items, memo.progress.steps + memo.patience
    while memo.progress.steps < until:
        here = memo.path[depth]
        slot = _slot(q, memo, group, here)
        if slot[_SETTLED]:
            for step in range(depth):
                _slot(q, memo, group, memo.path[step])[_SETTLED] = 1
            return True
        known = slot[_WEIGHT]
        if not depth and known > at_most:
            return True
        weight, rest = _best_first_block(q, memo, group, here, known, until)
        if weight > known:
            _slot(q, memo, group, here)[_WEIGHT], depth = weight, max(0, depth - 1)
        else:
            depth += 1
            memo.path[depth] = rest
    return False


@inlined
def _best_first_block(
    q: Question, memo: Memo, group: int, items: int, enough: int, until: int
) -> tuple[int, int]:
    """A lower bound by way of the best first block, and the items after it. Returns early with `enough`.

    Every sequence has a first block, and so a size and a stretched size: those of two of the ready items.
    """
    size, stretched, ready = q.items.size, q.items.stretched, memo.ready
    count, best, best_rest = _list_ready(q, memo, group, items), HEAVY, items
    for lead in range(count):
        if lead and size[ready[lead]] == size[ready[lead - 1]]:
            continue
        for top in range(lead, count):
            longest, reach = size[ready[lead]], stretched[ready[top]]
            if reach < longest or (top > lead and reach == stretched[ready[top - 1]]):
                continue
            pool = reaching = 0
            for at in range(lead, count):
                pool |= bit(at) if stretched[ready[at]] <= reach else 0
                reaching |= bit(at) if stretched[ready[at]] == reach else 0
            own = max(q.items.weight[ready[top]], block_weight(q, longest, reach))
            weight, rest = _best_rest(q, memo, group, items, pool, reaching, longest, enough - own, until)
            if own + weight <= enough:
                return enough, rest
            if own + weight < best:
                best, best_rest = own + weight, rest
    assert best < HEAVY
    return best, best_rest


@inlined
def _best_rest(
    q: Question,
    memo: Memo,
    group: int,
    items: int,
    pool: int,
    reaching: int,
    longest: int,
    enough: int,
    until: int,
) -> tuple[int, int]:
    """The least figure that is left after a block from the pool, and its set. Returns early with `enough`.

    Fewer items never take more work, so the block is as full as can be, and here each item takes one spindle. It
    holds an item of the `longest` size and one of those `reaching` furthest, since a lighter block has its own turn.
    """
    first, best, best_rest = q.groups.first[group], HEAVY, items
    wanted, depth, chosen, rest, untried = min(q.block_size, bit_count(pool)), 0, 0, items, pool
    while True:
        memo.progress.steps += 1
        if memo.progress.steps >= until:
            return enough, items
        if depth == wanted and chosen & reaching:
            weight = _slot(q, memo, group, rest)[_WEIGHT]
            if weight <= enough:
                return enough, rest
            if weight < best:
                best, best_rest = weight, rest
        if depth == wanted or bit_count(untried) < wanted - depth or not (chosen | untried) & reaching:
            if not depth:
                return best, best_rest
            depth -= 1
            at = memo.picks[depth]
            chosen, rest, untried = (
                chosen ^ bit(at),
                rest ^ bit(memo.ready[at] - first),
                pool & wrapped(-2 << at),
            )
            continue
        at = lowest_bit(untried)
        if not depth and q.items.size[memo.ready[at]] < longest:
            return best, best_rest
        untried ^= bit(at)
        if not memo.betters[at] & pool & ~chosen:
            memo.picks[depth], depth = at, depth + 1
            chosen, rest = chosen ^ bit(at), rest ^ bit(memo.ready[at] - first)


@inlined
def _list_ready(q: Question, memo: Memo, group: int, items: int) -> int:
    """An item gives way to an earlier one of the pool that is no smaller in any way, and frees as much or its twin.

    Swap the two, and their twin followers: the first block keeps its weight, and no later one gains any.
    """
    first, count, rest = q.groups.first[group], 0, items
    while rest:
        item = first + lowest_bit(rest)
        rest ^= bit(item - first)
        if not q.groups.chain_before[item] & items:
            after, twin, betters = (
                q.groups.chain_after[item] & items,
                _sole_follower(q, first, item, items),
                0,
            )
            for at in range(count):
                other = memo.ready[at]
                if (
                    (not after & ~q.groups.chain_after[other] or 0 <= twin == memo.follower[at])
                    and q.items.stretched[other] >= q.items.stretched[item]
                    and q.items.spindles[other] >= q.items.spindles[item]
                ):
                    betters |= bit(at)
            memo.ready[count], memo.follower[count], memo.betters[count] = item, twin, betters
            count += 1
    memo.progress.steps += count * count // 16
    return count


@inlined
def _sole_follower(q: Question, first: int, item: int, items: int) -> int:
    """The `twin` of the one item that waits for it and is tied to no other; or -1."""
    after = q.groups.chain_after[item] & items
    if bit_count(after) != 1:
        return -1
    other = first + lowest_bit(after)
    tied = (q.groups.chain_before[other] | q.groups.chain_after[other]) & items
    return q.groups.twin[other] if bit_count(tied) == 1 else -1
