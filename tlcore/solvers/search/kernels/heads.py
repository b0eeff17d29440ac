"""The least heads of a set of items, as tlcore.solvers.least_heads defines them.

A group's items have consecutive numbers. A small group's least heads are remembered by its set; a large one is only
counted, every r-th spindle leading a head.
"""

import numpy as np

from tlcore.solvers.search.compilation import bit_count, compiled, inlined, lowest_bit
from tlcore.solvers.search.kernels.groups import LEADERS, WORK, recall
from tlcore.solvers.search.kernels.sets import clear, flip, has
from tlcore.solvers.search.kernels.state import HEADS, LEFT, Search


@compiled
def weigh(s: Search, row: int, for_children: bool) -> int:
    """The weight of the row's least heads. Leaves their leaders in HEADS, and their number in `head_count`."""
    clear(s, HEADS)
    total = s.head_count = 0
    for group in range(s.groups):
        if s.group_remembered[group]:
            slot = recall(s, group, row)
            work, leaders = s.memo[slot, WORK], s.memo[slot, LEADERS]
            heads = bit_count(leaders)
            while leaders:
                flip(s, HEADS, s.group_first[group] + lowest_bit(leaders))
                leaders &= leaders - 1
        else:
            work, heads = _count(s, group, row, for_children)
        if for_children:
            s.group_work[group], s.group_heads[group] = work, heads
        total, s.head_count = total + work, s.head_count + heads
    return total


@inlined
def weigh_child(s: Search, depth: int) -> int:
    """As `weigh` for the items left once the picked ones are gone. A block draws on one group at most."""
    group, weight = -1, 0
    for index in range(depth):
        group, weight = max(group, s.group[s.picked[index]]), max(weight, s.weight[s.picked[index]])
    if group < 0:
        s.head_count = s.heads
        return s.work
    if s.group_remembered[group]:
        slot = recall(s, group, LEFT)
        s.memo[slot, WORK] = max(s.memo[slot, WORK], s.group_work[group] - weight)
        work, heads = s.memo[slot, WORK], bit_count(s.memo[slot, LEADERS])
    else:
        work, heads = _recount(s, group, depth)
    s.head_count = s.heads - s.group_heads[group] + heads
    return s.work - s.group_work[group] + work


@inlined
def _count(s: Search, group: int, row: int, for_children: bool) -> tuple[int, int]:
    """For the children, it also notes the sums of every r-th spindle's weight, from each of the first r."""
    first = s.group_first_spindle[group]
    work = heads = spindle = 0
    for rank in range(s.group_first[group], s.group_first[group + 1]):
        item = s.group_by_weight[rank]
        if has(s, row, item):
            if spindle + s.spindles[item] > heads * s.block_size:
                flip(s, HEADS, item)
                work, heads = work + s.weight[item], heads + 1
            if for_children:
                s.spindle_of[item] = spindle
                for at in range(first + spindle, first + spindle + s.spindles[item]):
                    s.strided[at] = s.weight[item] + (
                        s.strided[at - s.block_size] if at - first >= s.block_size else 0
                    )
            spindle += s.spindles[item]
    if for_children:
        s.group_spindles[group] = spindle
    return work, heads


@compiled
def _recount(s: Search, group: int, depth: int) -> tuple[int, int]:
    """Between two picked spindles, the heads are led by every r-th spindle from a new offset."""
    gone = 0
    for index in range(depth):
        item = s.picked[index]
        for spindle in range(
            s.spindle_of[item], s.spindle_of[item] + s.spindles[item] * (s.group[item] >= 0)
        ):
            at = gone
            while at and s.removed[at - 1] > spindle:
                s.removed[at] = s.removed[at - 1]
                at -= 1
            s.removed[at], gone = spindle, gone + 1
    s.removed[gone] = s.group_spindles[group]
    work = start = 0
    for shift in range(gone + 1):
        work += _sum_before(s, group, s.removed[shift], shift) - _sum_before(s, group, start, shift)
        start = s.removed[shift] + 1
    return work, (s.group_spindles[group] - gone + s.block_size - 1) // s.block_size


@inlined
def _sum_before(s: Search, group: int, end: int, offset: int) -> int:
    """Of the spindles before `end` whose number is `offset`, modulo r."""
    last = end - 1 - np.int64(np.uint32(end - 1 - offset + 2 * s.block_size) % np.uint32(s.block_size))
    return s.strided[s.group_first_spindle[group] + last] if last >= 0 else 0
