"""What both ways of branching share: taking up the next state, bounding it, and recording a complete plan."""

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels import layers
from tlcore.solvers.search.kernels.bin_packing import heads_might_fit
from tlcore.solvers.search.kernels.heads import weigh
from tlcore.solvers.search.kernels.sets import clear, flip, has, meet, next_common, unite
from tlcore.solvers.search.kernels.state import (
    BARRED,
    BLOCK_CONFLICTS,
    BLOCKS,
    CLOSED,
    DEAD,
    DESCENDANTS,
    EVERYTHING,
    FINISHED,
    FREE,
    ITEMS,
    LEFT,
    LOAD,
    MACHINE,
    MACHINE_VALUES,
    PARENT,
    PREDECESSORS,
    PRIORITY,
    RUNNING,
    SCRATCH,
    SPENT,
    SUCCESSORS,
    TRAIL_WORDS,
    WORST,
    Search,
)


@compiled
def start(s: Search) -> None:
    """The first state has placed nothing, and stands on a closed machine before the line."""
    for shelf in range(s.ring):
        layers.reset(s, shelf)
    _measure_tails(s)
    unite(s, LEFT, EVERYTHING, EVERYTHING)
    s.started, s.parent, s.pinned = 1, -1, 0
    write_child(s, -1, CLOSED, s.capacity, s.capacity, 0)
    s.child[PRIORITY] = 0
    layers.offer(s, 0)


@inlined
def _measure_tails(s: Search) -> None:
    """How much of the line, counted from its end, each item needs for its block and all that must follow."""
    for rank in range(s.items - 1, -1, -1):
        item = s.topological[rank]
        weight, tail = s.weight[item], s.tail[item] + s.weight[item]
        other = next_common(s, SUCCESSORS + item, EVERYTHING, -1)
        while other >= 0:
            apart = s.block_size == 1 or has(s, BLOCK_CONFLICTS + item, other)
            tail = max(tail, s.tail[other] + (weight if apart else 0))
            other = next_common(s, SUCCESSORS + item, EVERYTHING, other)
        unite(s, SCRATCH, DESCENDANTS + item, DESCENDANTS + item)
        flip(s, SCRATCH, item)
        tail = max(tail, weigh(s, SCRATCH, False))
        if not heads_might_fit(s, (tail + FULL - 1) // FULL, 0):
            tail = (tail + FULL - 1) // FULL * FULL + 1
        s.tail[item] = tail + (weight - tail % FULL if 0 < tail % FULL < weight else 0)


@inlined
def write_child(s: Search, machine: int, blocks: int, load: int, worst: int, spent: int) -> None:
    """With the items now LEFT, and as if every other were barred from its machine."""
    s.child[MACHINE], s.child[BLOCKS], s.child[SPENT], s.child[PARENT] = machine, blocks, spent, s.parent
    s.child[LOAD], s.child[WORST] = load, worst
    for word in range(s.state_words - ITEMS):
        s.child[ITEMS + word] = s.sets[LEFT, word] if word < s.words else -1


@inlined
def room_left(s: Search, blocks: int, load: int, worst: int) -> int:
    """The most weight that a machine can still take, rounded up."""
    if blocks == CLOSED or worst == s.capacity:
        return 0
    return min(FULL, int((s.capacity - worst) / (s.capacity - worst + load) * FULL) + 1)


@inlined
def beyond_cutoff(s: Search, shelf: int, priority: int) -> bool:
    return priority >= s.cutoff[shelf]


@compiled
def leave_trail(s: Search, machine: int) -> int:
    """Note the items LEFT after a step on this machine. With the trail full, a "no" still counts, but no plan."""
    at = s.trail_end
    if at + s.words + 2 > TRAIL_WORDS:
        return -2
    s.trail[at], s.trail[at + 1], s.trail_end = s.parent, machine, at + s.words + 2
    for word in range(s.words):
        s.trail[at + 2 + word] = s.sets[LEFT, word]
    return at


@compiled
def take_next(s: Search) -> bool:
    """Load the next state that its bounds leave alive, if it comes at once."""
    shelf = s.layer % s.ring
    if s.cursor == s.count[shelf]:
        layers.reset(s, shelf)
        s.layer, s.cursor = s.layer + 1, 0
        if s.layer > max(s.items, s.machines):
            s.status = FINISHED
        elif s.count[s.layer % s.ring] > s.width:
            layers.trim(s, s.layer % s.ring)
        return False
    at = layers.address(s, shelf, s.cursor)
    s.cursor += 1
    if s.states[at + PRIORITY] == DEAD:
        return False
    s.machine, s.blocks, s.spent = s.states[at + MACHINE], s.states[at + BLOCKS], s.states[at + SPENT]
    s.load, s.worst, s.parent = s.states[at + LOAD], s.states[at + WORST], s.states[at + PARENT]
    for word in range(s.words):
        s.sets[LEFT, word] = s.states[at + ITEMS + word]
        if s.ruled:
            s.sets[BARRED, word] = s.states[at + ITEMS + s.words + word]
            s.sets[MACHINE_VALUES, word] = s.states[at + ITEMS + 2 * s.words + word]
    s.expanded, s.effort = s.expanded + 1, s.effort + s.items // 4
    if not _might_complete(s):
        return False
    s.parent = leave_trail(s, s.machine)
    return s.status == RUNNING


@inlined
def _might_complete(s: Search) -> bool:
    """Also finds the items that are FREE to go next, and the least heads of all that are left."""
    room, machines = room_left(s, s.blocks, s.load, s.worst), s.machines - 1 - s.machine
    clear(s, FREE)
    s.earned, s.smallest_free = 0, -1
    item = next_common(s, LEFT, LEFT, -1)
    while item >= 0:
        s.earned -= s.bonus[item]
        if not meet(s, PREDECESSORS + item, LEFT):
            if s.tail[item] > machines * FULL + room:
                return False
            flip(s, FREE, item)
            if s.smallest_free < 0 or s.size[item] <= s.size[s.smallest_free]:
                s.smallest_free = item
        item = next_common(s, LEFT, LEFT, item)
    s.work = weigh(s, LEFT, True)
    s.heads = s.head_count
    if s.machine_price:
        machines = min(machines, (s.budget - s.spent - s.block_price * s.heads) // s.machine_price)
    return heads_might_fit(s, machines + (room > 0), FULL - room if room else 0)
