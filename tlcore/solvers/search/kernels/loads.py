"""Branching on whole machine loads, for lines with one task per block and no rules on machines.

This is simple assembly line balancing. A layer holds the states with the same number of machines filled. Items are
numbered so that predecessors and dominators come first, and a load takes them in that order.
"""

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import Kernel, compiled, inlined
from tlcore.solvers.search.kernels import expansion, layers
from tlcore.solvers.search.kernels.sets import adds_to, clear, flip, meet, next_common
from tlcore.solvers.search.kernels.state import (
    ANCESTORS,
    CLOSED,
    DOMINATORS,
    FINISHED,
    GAVE_UP,
    LEFT,
    OPEN,
    PREDECESSORS,
    PRIORITY,
    RUNNING,
    SUM_WORDS,
    Search,
)

_LONGEST_EXPANSION = 1 << 23  # so that a search can always be stopped soon
_STEPS_PER_TRY = 100


@Kernel
def search_loads(searches: Search, effort: int) -> int:
    s = searches[0]
    if not s.started:
        expansion.start(s)
    until = s.effort + effort
    while s.status == RUNNING and s.effort < until:
        if expansion.take_next(s) and s.machine + 1 < s.machines:
            count = _list_available(s)
            if count >= 0:
                _branch(s, count, _tabulate_sums(s, count))
    return s.status


@inlined
def _is_due(s: Search, item: int) -> bool:
    """Whether the item would come too late on any machine after the one that is being loaded."""
    return s.tail[item] > (s.machines - 2 - s.machine) * FULL


@compiled
def _list_available(s: Search) -> int:
    """The items that fit on the next machine with all their ancestors; -1 if one that is due does not."""
    clear(s, OPEN)
    count, item = 0, next_common(s, LEFT, LEFT, -1)
    while item >= 0:
        load = s.capacity + 1
        if not adds_to(s, PREDECESSORS + item, OPEN, LEFT):
            load, other = s.stretched[item], next_common(s, ANCESTORS + item, LEFT, -1)
            while other >= 0 and load <= s.capacity:
                load, other = load + s.size[other], next_common(s, ANCESTORS + item, LEFT, other)
        if load <= s.capacity:
            flip(s, OPEN, item)
            s.available[count], count = item, count + 1
        elif _is_due(s, item):
            return -1
        item = next_common(s, LEFT, LEFT, item)
    s.suffix[count] = 0
    for index in range(count - 1, -1, -1):
        s.suffix[index] = min(s.capacity, s.suffix[index + 1] + s.size[s.available[index]])
    return count


@compiled
def _tabulate_sums(s: Search, count: int) -> int:
    """For each tail of the list, the sums of its subsets as bits. Returns the words of a row; 0 if too many."""
    words = (s.capacity >> 6) + 1
    if words > SUM_WORDS or words * count > 16 * _STEPS_PER_TRY * s.tries:
        return 0
    s.effort += words * count // 16
    for word in range(words):
        s.sums[count * words + word] = word == 0
    for index in range(count - 1, -1, -1):
        row, size = index * words, s.size[s.available[index]]
        whole, shift, carry = size >> 6, size & 63, 0
        for word in range(words):
            bits = s.sums[row + words + word - whole] if word >= whole else 0
            s.sums[row + word] = s.sums[row + words + word] | bits << shift | carry
            carry = bits >> 1 >> (63 - shift) & ~(-1 << shift)
    return words


@inlined
def _can_add(s: Search, index: int, words: int, least: int, most: int) -> bool:
    """Whether items from this place in the list on may add up to between `least` and `most`."""
    if least <= 0:
        return True
    if least > min(most, s.suffix[index]):
        return False
    if not words:
        return True
    for word in range(least >> 6, (most >> 6) + 1):
        bits = s.sums[index * words + word]
        if word == least >> 6:
            bits &= -1 << (least & 63)
        if word == most >> 6:
            bits &= ~(-2 << (most & 63))
        if bits:
            return True
    return False


@compiled
def _branch(s: Search, count: int, words: int) -> None:
    """Offer each load to which no item can be added, and in which none can give way to one that dominates it.

    Both rules, and the idle time that the line can spare, only ever raise `need`: the least worst load worth having.
    """
    weight_due = s.work - (s.machines - 2 - s.machine) * FULL
    floor = _least_load(s, weight_due)
    depth, offers, heaviest, began = 0, 0, 0, s.effort
    s.position[0], s.need[0] = 0, floor
    while depth >= 0 and s.status == RUNNING:
        s.effort += 1
        if (
            s.effort - began > min(_LONGEST_EXPANSION, _STEPS_PER_TRY * s.tries + 2 * count)
            and floor <= s.capacity
        ):
            floor, s.dropped, s.status = s.capacity + 1, 1, GAVE_UP if s.exhaustive else RUNNING
        index, load, worst, need = s.position[depth], s.span[depth], s.top[depth], max(floor, s.need[depth])
        if (
            need <= s.capacity
            and _can_add(s, index, words, need - load - s.most_extra, s.capacity - worst)
            and (load == worst or s.used[depth] + expansion.room_left(s, 0, load, worst) >= weight_due)
        ):
            index = _next_fitting(s, index, count, load, worst)
            if index < count:
                _pick(s, depth, index)
                depth += 1
                continue
            if index == count and worst >= need and depth:
                _offer_load(s, depth)
                offers, heaviest = offers + 1, max(heaviest, s.used[depth])
                if offers >= s.tries:  # a beam has enough loads, and looks on only for heavier ones
                    weight_due, s.dropped = heaviest + 1, 1
                    floor = max(floor, _least_load(s, heaviest + s.items) + 1)
        depth -= 1
        if depth >= 0:
            item = s.picked[depth]
            flip(s, LEFT, item)
            s.need[depth] = max(
                s.need[depth], s.capacity + 1 - (0 if _is_due(s, item) else s.stretched[item])
            )


@inlined
def _least_load(s: Search, weight: int) -> int:
    return int(weight / FULL * (s.capacity - s.most_extra) * (1 - 1e-12))


@inlined
def _next_fitting(s: Search, first: int, count: int, load: int, worst: int) -> int:
    """The next place in the list whose item is ready and fits. Above `count` if an item that is due is passed."""
    for index in range(first, count):
        item = s.available[index]
        if max(worst + s.size[item], load + s.stretched[item]) <= s.capacity and not meet(
            s, PREDECESSORS + item, LEFT
        ):
            return index
        if _is_due(s, item):
            return count + 1
    return count


@inlined
def _pick(s: Search, depth: int, index: int) -> None:
    item, need = s.available[index], s.need[depth]
    other = next_common(s, DOMINATORS + item, LEFT, -1)
    while other >= 0:
        if not meet(s, PREDECESSORS + other, LEFT):
            more_extra = s.stretched[other] - s.size[other] > s.stretched[item] - s.size[item]
            need = max(
                need, s.capacity + 1 + s.size[item] - (s.stretched[other] if more_extra else s.size[other])
            )
        other = next_common(s, DOMINATORS + item, LEFT, other)
    flip(s, LEFT, item)
    s.picked[depth], s.need[depth + 1] = item, need
    s.position[depth] = s.position[depth + 1] = index + 1
    s.span[depth + 1], s.used[depth + 1] = s.span[depth] + s.size[item], s.used[depth] + s.weight[item]
    s.top[depth + 1] = max(s.top[depth] + s.size[item], s.span[depth] + s.stretched[item])


@compiled
def _offer_load(s: Search, depth: int) -> None:
    machine, work, earned, shelf = s.machine + 1, s.work - s.used[depth], s.earned, (s.layer + 1) % s.ring
    for index in range(depth):
        earned += s.bonus[s.picked[index]]
    if not meet(s, LEFT, LEFT):
        s.found, s.status = expansion.leave_trail(s, machine), FINISHED
    elif work <= (s.machines - 1 - machine) * FULL and not expansion.beyond_cutoff(s, shelf, work - earned):
        expansion.write_child(s, machine, CLOSED, s.capacity, s.capacity, 0)
        s.child[PRIORITY] = work - earned
        layers.offer(s, shelf)
