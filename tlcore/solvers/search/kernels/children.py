"""The state that follows a block: its price, its bounds and its priority."""

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels import expansion, layers
from tlcore.solvers.search.kernels.heads import weigh, weigh_child
from tlcore.solvers.search.kernels.sets import (
    adds_to,
    clear,
    count_joint,
    has,
    intersect,
    meet,
    next_common,
    subtract,
    unite,
)
from tlcore.solvers.search.kernels.state import (
    BARRED,
    BUNDLE,
    BUNDLE_AND_ANCESTORS,
    CLOSED,
    EVERYTHING,
    FINISHED,
    FREE,
    ITEMS,
    LEFT,
    MACHINE_LIMITED,
    MACHINE_VALUES,
    PRIORITY,
    SCRATCH,
    TODAY,
    Search,
)


@compiled
def offer_block(s: Search, depth: int) -> None:
    load, worst = s.load + s.span[depth], max(s.worst + s.span[depth], s.load + s.top[depth])
    spent = s.spent + (0 if s.counts_changes and _is_kept(s, depth) else s.block_price)
    if s.layer + depth == s.items:
        _complete(s, spent)
        return
    blocks = s.blocks + (s.max_blocks < CLOSED)
    if blocks == s.max_blocks or _nothing_fits(s, depth, s.capacity - worst):
        blocks, load, worst = CLOSED, s.capacity, s.capacity
    room, machines = expansion.room_left(s, blocks, load, worst), s.machines - 1 - s.machine
    beyond = weigh_child(s, depth) - room  # the weight that must go to later machines
    if beyond > machines * FULL or s.head_count > machines * s.max_blocks + max(0, s.max_blocks - blocks):
        return
    priority, shelf = s.machine * FULL + beyond - s.earned, (s.layer + depth) % s.ring
    for index in range(depth):
        priority -= s.bonus[s.picked[index]]
    if s.block_price or s.machine_price:
        heads = _changes_needed(s, blocks, spent) if s.counts_changes else s.head_count
        least = spent + s.block_price * heads
        if least + s.machine_price * max(0, (beyond + FULL - 1) // FULL) > s.budget:
            return
        priority += int((least - s.machine_price * s.machine) * s.priority_per_price)
    if expansion.beyond_cutoff(s, shelf, priority):
        return
    s.pinned = s.bundles > 0 and is_pinned(s)
    if s.pinned and (blocks == CLOSED or weigh(s, SCRATCH, False) > room):
        return
    expansion.write_child(s, s.machine, blocks, load, worst, spent)
    s.child[PRIORITY] = priority
    if s.ruled and blocks != CLOSED:
        for word in range(s.words):
            s.child[ITEMS + s.words + word] = s.sets[BARRED + depth, word] & s.sets[LEFT, word]
            s.child[ITEMS + 2 * s.words + word] = (
                s.sets[MACHINE_VALUES + depth, word] & s.sets[MACHINE_LIMITED, word]
            )
    layers.offer(s, shelf)


@inlined
def _complete(s: Search, spent: int) -> None:
    """Where plans have a cost, the search goes on for a cheaper one."""
    if spent <= s.budget:
        s.found = expansion.leave_trail(s, s.machine)
        if s.counts_changes or not spent:
            s.status = FINISHED
        else:
            s.budget = spent - 1


@inlined
def _nothing_fits(s: Search, depth: int, idle: int) -> bool:
    for index in range(depth):
        if s.least_successor[s.picked[index]] <= idle:
            return False
    item = s.smallest_free
    if s.size[item] > idle or has(s, LEFT, item):
        return s.size[item] > idle
    item = next_common(s, FREE, LEFT, -1)
    while item >= 0 and s.size[item] > idle:
        item = next_common(s, FREE, LEFT, item)
    return item < 0


@compiled
def is_pinned(s: Search) -> bool:
    """Whether a bundle is placed in part. Leaves in SCRATCH the items that its machine must still take."""
    pinned = False
    clear(s, SCRATCH)
    for bundle in range(s.bundles):
        if meet(s, BUNDLE + bundle, LEFT) and adds_to(s, BUNDLE + bundle, LEFT, EVERYTHING):
            unite(s, SCRATCH, SCRATCH, BUNDLE_AND_ANCESTORS + bundle)
            pinned = True
    intersect(s, SCRATCH, SCRATCH, LEFT)
    return pinned


@inlined
def _is_kept(s: Search, depth: int) -> bool:
    home = s.home[s.picked[0]]
    if home < 0 or s.today_machine[home] != s.machine:
        return False
    same = 0
    for index in range(depth):
        same += s.home[s.picked[index]] == home
    return same == depth == count_joint(s, TODAY + home, TODAY + home, EVERYTHING)


@compiled
def unkeepable(s: Search, into: int, machine: int) -> None:
    """The items left that cannot stay in their head of today, now that the line has come to this machine."""
    unite(s, into, LEFT, LEFT)
    for head in range(s.today_heads):
        if s.today_machine[head] >= machine and not adds_to(s, TODAY + head, LEFT, EVERYTHING):
            subtract(s, into, into, TODAY + head)


@inlined
def _changes_needed(s: Search, blocks: int, spent: int) -> int:
    unkeepable(s, SCRATCH, s.machine + (blocks == CLOSED))
    heads = (count_joint(s, SCRATCH, SCRATCH, LEFT) + s.block_size - 1) // s.block_size
    if heads and spent + heads <= s.budget:
        weigh(s, SCRATCH, False)
        heads = max(heads, s.head_count)
    return heads
