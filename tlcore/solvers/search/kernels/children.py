"""The state that follows a block: its price, its bounds and its priority."""

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels import layers
from tlcore.solvers.search.kernels.changes import changes_needed, is_kept
from tlcore.solvers.search.kernels.expansion import Outlook, leave_trail
from tlcore.solvers.search.kernels.groups import block_weight
from tlcore.solvers.search.kernels.heads import Work, weigh, weigh_rest
from tlcore.solvers.search.kernels.picks import Picks, Shape, shape_of, worst_with
from tlcore.solvers.search.kernels.progress import FINISHED
from tlcore.solvers.search.kernels.question import NO_CAP, Question
from tlcore.solvers.search.kernels.search import Search
from tlcore.solvers.search.kernels.sets import Bits, adds_to, fill, has, intersect, meet, next_common, unite
from tlcore.solvers.search.kernels.states import (
    CLOSED,
    DEAD,
    PRIORITY,
    State,
    barred_of,
    room_left,
    values_of,
    write_state,
)
from tlcore.solvers.search.records import Ints, part


@compiled
def offer_block(s: Search, picks: Picks, depth: int, parent: State, outlook: Outlook) -> None:
    """`parent` stands on the block's machine, and `s.left` lacks the block's items."""
    q, block, shape = s.question, part(picks.items, 0, depth), shape_of(picks, depth)
    state = _after(s, parent, outlook, block, shape)
    if s.layers.number + depth == len(s.tails):
        _complete(s, state)
        return
    # One more than the weight of the block, which is rounded down twice.
    weight = block_weight(q, shape.size, shape.stretched) + 1 if s.pruning.inheritance else DEAD
    room = (q.machines - 1 - state.machine) * FULL + room_left(q, state.load, state.worst)
    priority = appraise(s, state, weigh_rest(q, s.memo, s.tally, outlook.work, block, weight, s.left, room))
    if priority == DEAD:
        return
    priority += outlook.unearned
    for index in range(depth):
        priority -= s.taste.bonus[block[index]]
    layer = layers.layer_at(s.layers, s.layers.number + depth)
    if priority >= layer.cutoff:  # a layer has a cutoff only once it has dropped states
        return
    pinned = len(q.rules.bundles) > 0 and still_due(q, s.left, s.scratch)
    if pinned and s.pruning.bundles and not might_take(s, state, s.scratch):
        return
    child = s.layers.child
    write_state(child, state, s.left)
    child[PRIORITY] = priority
    if q.rules.remembers and state.blocks != CLOSED:
        intersect(barred_of(q, child), picks.barred[depth], s.left)
        intersect(values_of(q, child), picks.machine_values[depth], q.limits.on_machines)
    layers.offer(q, s.pruning, s.layers, layer, layers.compare_states, not pinned, s.progress)


@inlined
def _after(s: Search, parent: State, outlook: Outlook, block: Ints, shape: Shape) -> State:
    """A machine that can take no more is written as closed, so that all such states compare as equal."""
    q, worst = s.question, worst_with(parent, shape)
    assert worst <= q.capacity
    kept = q.prices.counts_changes and is_kept(q.prices, block, parent.machine)
    spent, blocks = (
        parent.spent + (0 if kept else q.prices.block),
        parent.blocks + (q.rules.max_blocks < NO_CAP),
    )
    if blocks == q.rules.max_blocks or (
        s.pruning.early_closing and _nothing_fits(s, block, outlook.smallest_free, q.capacity - worst)
    ):
        return State(parent.machine, CLOSED, q.capacity, q.capacity, spent, 0, outlook.trail)
    return State(parent.machine, blocks, parent.load + shape.size, worst, spent, 0, outlook.trail)


@inlined
def _nothing_fits(s: Search, block: Ints, smallest_free: int, idle: int) -> bool:
    """Any further block holds an item that was free before this one, or a successor of this one's items."""
    size = s.question.items.size
    for index in range(len(block)):
        if s.question.order.least_successor[block[index]] <= idle:
            return False
    if size[smallest_free] > idle or has(s.left, smallest_free):
        return size[smallest_free] > idle
    item = next_common(s.free, s.left, -1)
    while item >= 0 and size[item] > idle:
        item = next_common(s.free, s.left, item)
    return item < 0


@inlined
def _complete(s: Search, state: State) -> None:
    """Where plans have a cost, the search goes on for a cheaper one."""
    if state.spent <= s.progress.budget:
        s.progress.found = leave_trail(s.trail, state.trail, state.machine, s.left)
        if s.question.prices.counts_changes or not state.spent:
            s.progress.status = FINISHED
        else:
            s.progress.budget = state.spent - 1


@inlined
def appraise(s: Search, state: State, work: Work) -> int:
    """The room and the money that the state has used or is sure to use; DEAD if that is more than there is.

    What its own machine has no room for must go to later ones, each of which holds FULL and has its price.
    """
    q, prices = s.question, s.question.prices
    machines, beyond = q.machines - 1 - state.machine, work.weight - room_left(q, state.load, state.worst)
    if s.pruning.work and beyond > machines * FULL:
        return DEAD
    places = machines * q.rules.max_blocks + max(0, q.rules.max_blocks - state.blocks)
    if s.pruning.head_count and work.heads > places:
        return DEAD
    priority = state.machine * FULL + beyond
    if prices.block or prices.machine:
        heads, budget = work.heads, s.progress.budget
        if prices.counts_changes:
            heads = changes_needed(s, state.machine + (state.blocks == CLOSED), budget - state.spent)
        least = state.spent + prices.block * heads
        if s.pruning.price and least + prices.machine * max(0, (beyond + FULL - 1) // FULL) > budget:
            return DEAD
        priority += int((least - prices.machine * state.machine) * s.taste.per_price)
    return priority


@compiled
def still_due(q: Question, left: Bits, into: Bits) -> bool:
    """What the open machine must still take: the rest of each bundle begun, with its ancestors. True if any."""
    fill(into, 0)
    for bundle in range(len(q.rules.bundles)):
        if meet(q.rules.bundles[bundle], left) and adds_to(q.rules.bundles[bundle], left, q.items.every):
            unite(into, into, q.rules.bundle_needs[bundle])
    intersect(into, into, left)
    return meet(into, into)


@inlined
def might_take(s: Search, state: State, items: Bits) -> bool:
    room = room_left(s.question, state.load, state.worst)
    return state.blocks != CLOSED and weigh(s.question, s.memo, items, s.side_tally).weight <= room
