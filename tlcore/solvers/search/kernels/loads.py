"""Branching on whole machine loads, for lines with one task per block and no rules on machines.

This is simple assembly line balancing. A layer holds the states with the same number of machines filled. Items are
numbered so that predecessors and stand-ins come first, and a load takes them in that order.

Two shortcuts leave out loads: one to which an item can be added, and one in which an item can give way to a stand-in.
Each makes the load larger, or as large with lower numbers, so they do not undo one another. Both only ever raise
`need`, the least worst load at which the move no longer fits.
"""

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import Kernel, compiled, inlined
from tlcore.solvers.search.kernels import expansion, layers
from tlcore.solvers.search.kernels.expansion import Outlook
from tlcore.solvers.search.kernels.progress import FINISHED, RUNNING, drop
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.kernels.search import Search
from tlcore.solvers.search.kernels.sets import Bits, adds_to, fill, flip, meet, next_common
from tlcore.solvers.search.kernels.states import CLOSED, MACHINE, State, room_left, write_state
from tlcore.solvers.search.kernels.subset_sums import Sums, can_add, tabulate
from tlcore.solvers.search.records import Ints, Record, part

_LONGEST_EXPANSION = 1 << 23  # steps, so that a search can always be stopped soon
_STEPS_PER_TRY = 100


class Load(Record):
    """Place d of each row describes the load of the first d items picked."""

    items: Ints  # place d has the next one
    position: Ints  # the place in the list from which the next is sought
    size: Ints  # the sum of its sizes
    worst: Ints  # the same with the item stretched that adds most
    weight: Ints  # the sum of its weights
    need: Ints  # the least `worst` that a whole load that begins so must have


class LoadSearch(Record):
    search: Search
    load: Load
    available: Ints  # room for the list of the items that the machine could take
    sums: Sums  # of that list


@Kernel
def search_loads(memory: LoadSearch, steps: int) -> int:
    s = memory.search
    if expansion.is_new(s):
        expansion.start(s)
    until = s.progress.steps + steps
    while s.progress.steps < until and expansion.has_next(s):
        row = expansion.current(s)
        outlook, machine = expansion.take_up(s, row), row[MACHINE] + 1
        if outlook.alive and machine < s.question.machines:
            count = _list_available(s, machine, memory.available)
            if count >= 0:
                _branch(s, memory.load, part(memory.available, 0, count), memory.sums, machine, outlook)
        expansion.move_on(s)
    return s.progress.status


@inlined
def _is_due(s: Search, machine: int, item: int) -> bool:
    """Whether the item would come too late on any machine after this one."""
    return s.tails[item] > (s.question.machines - 1 - machine) * FULL


@compiled
def _list_available(s: Search, machine: int, into: Ints) -> int:
    """The items that fit on the machine with all their ancestors. Their number; -1 if one that is due does not."""
    q, listed = s.question, s.scratch
    fill(listed, 0)
    count, item = 0, next_common(s.left, s.left, -1)
    while item >= 0:
        load = q.capacity + 1
        if not adds_to(q.order.predecessors[item], listed, s.left):
            load, other = q.items.stretched[item], next_common(q.order.ancestors[item], s.left, -1)
            while other >= 0 and load <= q.capacity:
                load, other = load + q.items.size[other], next_common(q.order.ancestors[item], s.left, other)
        if load <= q.capacity:
            flip(listed, item)
            into[count], count = item, count + 1
        elif _is_due(s, machine, item):
            return -1
        item = next_common(s.left, s.left, item)
    return count


@compiled
def _branch(s: Search, load: Load, available: Ints, sums: Sums, machine: int, outlook: Outlook) -> None:
    """Offer each load worth trying. `due` is the weight that the later machines have no room for."""
    q, progress, allowance = s.question, s.progress, _STEPS_PER_TRY * s.taste.tries
    progress.steps += tabulate(q, sums, available, 16 * allowance) // 16
    due = outlook.work.weight - (q.machines - 1 - machine) * FULL if s.pruning.work else 0
    floor, until = (
        _least_load(q, due),
        progress.steps + min(_LONGEST_EXPANSION, allowance + 2 * len(available)),
    )
    depth = offers = heaviest = load.position[0] = load.need[0] = 0
    while depth >= 0 and progress.status == RUNNING:
        progress.steps += 1
        if progress.steps > until and floor <= q.capacity:
            floor = q.capacity + 1
            drop(progress)
        need = max(floor, load.need[depth])
        if _might_reach(s, load, depth, sums, need, due):
            index = _next_fitting(s, load, depth, available, machine)
            if index < len(available):
                _pick(s, load, depth, index, available[index])
                depth += 1
                continue
            if index == len(available) and load.worst[depth] >= need and depth:
                _offer_load(s, part(load.items, 0, depth), load.weight[depth], machine, outlook)
                offers, heaviest = offers + 1, max(heaviest, load.weight[depth])
                if offers >= s.taste.tries:  # a beam has enough loads, and looks on only for heavier ones
                    due, floor = heaviest + 1, max(floor, _least_load(q, heaviest + len(s.tails)) + 1)
                    drop(progress)
        depth -= 1
        if depth >= 0:
            _pass_over(s, load, depth, machine)


@inlined
def _least_load(q: Question, weight: int) -> int:
    """No item weighs more than its size over the capacity less the largest extra."""
    return int(weight / FULL * (q.capacity - q.items.most_extra) * (1 - 1e-12))


@inlined
def _might_reach(s: Search, load: Load, depth: int, sums: Sums, need: int, due: int) -> bool:
    q, size, worst = s.question, load.size[depth], load.worst[depth]
    least, most = need - size - q.items.most_extra, q.capacity - worst
    if need > q.capacity or (s.pruning.subset_sums and not can_add(sums, load.position[depth], least, most)):
        return False
    return size == worst or load.weight[depth] + room_left(q, size, worst) >= due


@inlined
def _next_fitting(s: Search, load: Load, depth: int, available: Ints, machine: int) -> int:
    """The next place in the list whose item is ready and fits. Past its end, by one more if a due item is passed."""
    q, size, worst = s.question, load.size[depth], load.worst[depth]
    for index in range(load.position[depth], len(available)):
        item = available[index]
        fits = max(worst + q.items.size[item], size + q.items.stretched[item]) <= q.capacity
        if fits and not meet(q.order.predecessors[item], s.left):
            return index
        if _is_due(s, machine, item):
            return len(available) + 1
    return len(available)


@inlined
def _pick(s: Search, load: Load, depth: int, index: int, item: int) -> None:
    items, deeper = s.question.items, depth + 1
    load.need[deeper] = max(
        load.need[depth], _need_to_keep(s.question, s.left, item) if s.pruning.stand_ins else 0
    )
    flip(s.left, item)
    load.items[depth] = item
    load.position[depth] = load.position[deeper] = index + 1
    load.size[deeper], load.weight[deeper] = (
        load.size[depth] + items.size[item],
        load.weight[depth] + items.weight[item],
    )
    load.worst[deeper] = max(load.worst[depth] + items.size[item], load.size[depth] + items.stretched[item])


@inlined
def _need_to_keep(q: Question, left: Bits, item: int) -> int:
    """Shortcut, Jackson's rule: below this worst load, a ready stand-in that was passed over fits in the item's place.

    The swap adds the difference in size, and the stand-in's whole extra at most, if that is the larger of the two.
    """
    size, stretched, need = q.items.size, q.items.stretched, 0
    other = next_common(q.order.stand_ins[item], left, -1)
    while other >= 0:
        if not meet(q.order.predecessors[other], left):
            more_extra = stretched[other] - size[other] > stretched[item] - size[item]
            need = max(need, q.capacity + 1 + size[item] - (stretched[other] if more_extra else size[other]))
        other = next_common(q.order.stand_ins[item], left, other)
    return need


@inlined
def _pass_over(s: Search, load: Load, depth: int, machine: int) -> None:
    """Go on without the item picked last. Shortcut: the load must then leave no room for it, even stretched."""
    q, item = s.question, load.items[depth]
    flip(s.left, item)
    if _is_due(s, machine, item):
        load.need[depth] = q.capacity + 1
    elif s.pruning.full_machines:
        load.need[depth] = max(load.need[depth], q.capacity + 1 - q.items.stretched[item])


@compiled
def _offer_load(s: Search, items: Ints, weight: int, machine: int, outlook: Outlook) -> None:
    q, work = s.question, outlook.work.weight - weight
    if not meet(s.left, s.left):
        s.progress.found = expansion.leave_trail(s.trail, outlook.trail, machine, s.left)
        s.progress.status = FINISHED
        return
    priority, layer = work + outlook.unearned, layers.layer_at(s.layers, s.layers.number + 1)
    for index in range(len(items)):
        priority -= s.taste.bonus[items[index]]
    if priority < layer.cutoff and (work <= (q.machines - 1 - machine) * FULL or not s.pruning.work):
        write_state(
            s.layers.child, State(machine, CLOSED, q.capacity, q.capacity, 0, priority, outlook.trail), s.left
        )
        layers.offer(q, s.pruning, s.layers, layer, layers.compare_states, True, s.progress)
