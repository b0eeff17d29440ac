"""Branching on whole blocks, under every rule. A layer holds the states with the same number of items placed.

Three shortcuts leave out blocks. Each turns a completion that it forbids into another one, which opens no later a
machine, or has more items in its first block, or as many with lower numbers. That cannot go on for ever, so they do
not undo one another: some completion passes all three.
"""

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import Kernel, compiled, inlined
from tlcore.solvers.search.kernels import expansion
from tlcore.solvers.search.kernels.changes import home_on, unkeepable
from tlcore.solvers.search.kernels.children import offer_block, still_due
from tlcore.solvers.search.kernels.expansion import Outlook
from tlcore.solvers.search.kernels.picks import Picks, shape_of, shape_with, within_limits, worst_with
from tlcore.solvers.search.kernels.progress import RUNNING, drop
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.kernels.search import Search
from tlcore.solvers.search.kernels.sets import (
    Bits,
    adds_to,
    copy,
    count_joint,
    fill,
    flip,
    has,
    intersect,
    meet,
    next_common,
    subtract,
    unite,
)
from tlcore.solvers.search.kernels.states import CLOSED, State, barred_of, read_state, values_of
from tlcore.solvers.search.records import Ints, Record

# So that a search can always be stopped soon:
_MOST_PICKS = 1 << 18  # around one first item
_MOST_TRIED = 1 << 21  # items, for one machine


class BlockSearch(Record):
    search: Search
    picks: Picks


@Kernel
def search_blocks(memory: BlockSearch, steps: int) -> int:
    s = memory.search
    if expansion.is_new(s):
        expansion.start(s)
    until = s.progress.steps + steps
    while s.progress.steps < until and expansion.has_next(s):
        row = expansion.current(s)
        outlook = expansion.take_up(s, row)
        if outlook.alive:
            _expand(s, memory.picks, row, outlook)
        expansion.move_on(s)
    return s.progress.status


@inlined
def _expand(s: Search, picks: Picks, row: Ints, outlook: Outlook) -> None:
    """Try blocks on the open machine, and then as the first of a later one."""
    q, parent = s.question, read_state(row)
    may_leave, state, is_empty = not still_due(q, s.left, s.scratch), parent, False
    if q.rules.remembers:
        copy(picks.barred[0], barred_of(q, row))
        copy(picks.machine_values[0], values_of(q, row))
    while True:
        if state.blocks != CLOSED and _branch(s, picks, state, outlook):
            may_leave &= is_empty and q.prices.machine > 0  # an empty machine would have to be paid for
        # The blocks of a later machine that is just like an empty one could as well be on that.
        skips = is_empty and s.pruning.alike_machines
        machine = q.rules.next_distinct[state.machine] if skips else state.machine + 1
        too_late = s.pruning.work and outlook.work.weight > (q.machines - machine) * FULL
        if not may_leave or machine >= q.machines or too_late:
            return
        fill(picks.barred[0], 0)
        fill(picks.machine_values[0], 0)
        state, is_empty = State(machine, 0, 0, 0, parent.spent + q.prices.machine, 0, outlook.trail), True


@compiled
def _branch(s: Search, picks: Picks, state: State, outlook: Outlook) -> bool:
    """Offer each block worth trying on the state's machine. Returns whether the machine had better not close."""
    q, progress = s.question, s.progress
    _begin(s, picks, state.machine)
    pulls, depth, offers, picked, tried = False, 0, 0, 0, 0
    while depth >= 0 and progress.status == RUNNING:
        full = picks.spindles[depth] == q.block_size
        item = -1 if full else next_common(picks.open[depth], picks.ready[depth], -1)
        tired = offers >= s.taste.tries or picked > _MOST_PICKS or tried > _MOST_TRIED
        if item >= 0 and depth and tired:
            item = -1
            drop(progress)
        if item < 0:
            depth -= 1
            if depth >= 0:
                flip(s.left, picks.items[depth])
                _skip(s, picks, depth, state, picks.items[depth])
            continue
        flip(picks.open[depth], item)
        progress.steps, tried = progress.steps + 1, tried + 1
        if not _fits(s, picks, depth, state, item):
            continue
        if not depth:
            pulls, offers, picked = pulls or _may_pull(q, item), 0, 0
        if s.pruning.stand_ins and _gives_way(q, picks, depth, state, item):
            _skip(s, picks, depth, state, item)
            continue
        _pick(q, picks, depth, s.left, item)
        depth, picked = depth + 1, picked + 1
        if not (s.pruning.free_riders and _leaves_a_rider(s, picks, depth, state)):
            offer_block(s, picks, depth, state, outlook)
            offers += 1
    return pulls and s.pruning.full_machines


@inlined
def _begin(s: Search, picks: Picks, machine: int) -> None:
    q = s.question
    intersect(picks.open[0], s.free if q.order.strict else s.left, q.rules.allowed[machine])
    subtract(picks.open[0], picks.open[0], picks.barred[0])
    copy(picks.ready[0], s.free)
    fill(picks.skipped[0], 0)
    if q.prices.counts_changes:
        unkeepable(q, s.left, machine, picks.loose)


@inlined
def _fits(s: Search, picks: Picks, depth: int, state: State, item: int) -> bool:
    """Whether an open item may join the block."""
    q = s.question
    if worst_with(state, shape_with(q, shape_of(picks, depth), item)) > q.capacity:
        return False
    if picks.spindles[depth] + q.items.spindles[item] > q.block_size:
        return False
    if q.prices.counts_changes and state.spent == s.progress.budget:  # only kept heads can be paid for
        home = home_on(q.prices, item, state.machine)
        if home < 0 or (depth > 0 and home != q.prices.home[picks.items[0]]):
            return False
    return not len(q.limits.most) or within_limits(
        q.limits, picks.block_values[depth], picks.machine_values[depth], item
    )


@inlined
def _may_pull(q: Question, item: int) -> bool:
    """Shortcut: a machine closes only when no item fits. Move such an item here, into a block of its own.

    The block that it leaves gets no longer, and breaks no rule. But a bundle's item cannot move alone, and the new
    block must cost nothing: it does where blocks are free, or where the item had a block to itself and none is kept.
    """
    free = not q.prices.block or (q.block_size == 1 and not q.prices.counts_changes)
    return free and q.rules.bundle_of[item] < 0


@inlined
def _gives_way(q: Question, picks: Picks, depth: int, state: State, item: int) -> bool:
    """Shortcut, Jackson's rule: a stand-in was passed over that would cost this machine no more in the item's place.

    Swap the two. The item is no longer than the stand-in, so it fits where that one was.
    """
    shape = shape_with(q, shape_of(picks, depth), item)
    worst = worst_with(state, shape)
    other = next_common(picks.skipped[depth], q.order.stand_ins[item], -1)
    while other >= 0:
        if q.items.size[other] <= shape.size and state.load + q.items.stretched[other] <= worst:
            return True
        other = next_common(picks.skipped[depth], q.order.stand_ins[item], other)
    return False


@inlined
def _pick(q: Question, picks: Picks, depth: int, left: Bits, item: int) -> None:
    deeper = depth + 1
    picks.items[depth], picks.spindles[deeper] = item, picks.spindles[depth] + q.items.spindles[item]
    picks.size[deeper], picks.stretched[deeper] = shape_with(q, shape_of(picks, depth), item)
    flip(left, item)
    if q.rules.remembers or len(q.limits.most):
        unite(picks.barred[deeper], picks.barred[depth], q.rules.machine_conflicts[item])
        unite(picks.block_values[deeper], picks.block_values[depth], q.limits.values[item])
        unite(picks.machine_values[deeper], picks.machine_values[depth], q.limits.values[item])
    if picks.spindles[deeper] < q.block_size:
        subtract(picks.open[deeper], picks.open[depth], q.rules.block_conflicts[item])
        subtract(picks.skipped[deeper], picks.skipped[depth], q.rules.block_conflicts[item])
        copy(picks.ready[deeper], picks.ready[depth])
        other = next_common(q.order.successors[item], picks.open[deeper], -1)
        while other >= 0:
            if not meet(q.order.predecessors[other], left):
                flip(picks.ready[deeper], other)
            other = next_common(q.order.successors[item], picks.open[deeper], other)


@inlined
def _skip(s: Search, picks: Picks, depth: int, state: State, item: int) -> None:
    """Go on without an item. If it rides free and nothing can crowd it out, every such block would leave a rider."""
    q, still_open = s.question, picks.open[depth]
    flip(picks.skipped[depth], item)
    subtract(still_open, still_open, q.order.descendants[item])
    if not depth or not s.pruning.free_riders or len(q.limits.most):
        return
    if not meet(still_open, q.rules.block_conflicts[item]):
        rivals = count_joint(still_open, still_open, s.left) * q.items.most_spindles
        has_room = picks.spindles[depth] + q.items.spindles[item] + rivals <= q.block_size
        if has_room and _rides_free(s, picks, depth, state, item):
            fill(still_open, 0)


@inlined
def _leaves_a_rider(s: Search, picks: Picks, depth: int, state: State) -> bool:
    if picks.spindles[depth] == s.question.block_size:
        return False
    for passed_over in range(2):
        candidates = picks.skipped[depth] if passed_over else picks.open[depth]
        item = next_common(candidates, picks.ready[depth], -1)
        while item >= 0:
            if s.question.items.size[item] <= picks.size[depth] and _rides_free(s, picks, depth, state, item):
                return True
            item = next_common(candidates, picks.ready[depth], item)
    return False


@compiled
def _rides_free(s: Search, picks: Picks, depth: int, state: State, item: int) -> bool:
    """Shortcut: a block takes every ready item that changes nothing else in the state. Move it here from its later one.

    So it must add no time, bar no further item and bring no new value. It must not be tied to other items, and neither
    block may be one that could be kept.
    """
    q, shape = s.question, shape_of(picks, depth)
    if q.items.size[item] > shape.size or state.load + q.items.stretched[item] > worst_with(state, shape):
        return False
    if q.rules.bundle_of[item] >= 0:
        return False
    if q.prices.counts_changes and not (has(picks.loose, item) and has(picks.loose, picks.items[0])):
        return False
    if q.rules.remembers and (
        adds_to(q.rules.machine_conflicts[item], picks.barred[depth], s.left)
        or adds_to(q.limits.values[item], picks.machine_values[depth], q.limits.on_machines)
    ):
        return False
    return _fits(s, picks, depth, state, item)
