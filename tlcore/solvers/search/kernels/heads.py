"""Lower bounds on the weight and the number of the blocks that hold a set of items.

No block holds items of two groups, so the groups' figures add up; items of no group count for nothing. A small group's
figures come from `groups`. A large one is only counted: heaviest first, every r-th spindle leads a least head.
"""

from typing import NamedTuple

from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.groups import HEAVY, Memo, members, recall
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.kernels.sets import Bits, bit, fill, flip, has
from tlcore.solvers.search.lowering import bit_count, lowest_bit
from tlcore.solvers.search.records import Ints, Record


class Work(NamedTuple):
    weight: int
    heads: int


class Tally(Record):
    """The work of one set in detail, from which that of the set less one block follows quickly."""

    weight: Ints  # for each group
    heads: Ints  # for each group
    leaders: Bits  # the items that lead the least heads
    # Of the large groups, whose spindles are numbered from the heaviest:
    spindles: Ints  # for each group, how many the set has
    spindle_of: Ints  # for each item, the number of its first
    strided: Ints  # for each spindle, the weight of it and of every r-th one before it
    gone: Ints  # scratch: the numbers of one block's spindles, in order


@compiled
def weigh(q: Question, memo: Memo, items: Bits, tally: Tally) -> Work:
    """Fills in the tally."""
    fill(tally.leaders, 0)
    weight = heads = 0
    for group in range(len(q.groups.small)):
        if q.groups.small[group]:
            tally.weight[group], leaders = recall(q, memo, group, members(q, group, items), 0, HEAVY)
            tally.heads[group] = bit_count(leaders)
            while leaders:
                flip(tally.leaders, q.groups.first[group] + lowest_bit(leaders))
                leaders ^= bit(lowest_bit(leaders))
        else:
            tally.weight[group], tally.heads[group] = _count(q, group, items, tally)
        weight, heads = weight + tally.weight[group], heads + tally.heads[group]
    return Work(weight, heads)


@inlined
def weigh_rest(
    q: Question, memo: Memo, tally: Tally, whole: Work, block: Ints, weight: int, rest: Bits, at_most: int
) -> Work:
    """The work of the `rest`, once a block that weighs at most `weight` is taken from the tally's set.

    That block and any sequence for the rest make a sequence for the set. So the rest inherits the set's figure, less
    the block's weight. Above `at_most`, any figure will do.
    """
    group = -1
    for index in range(len(block)):
        group = max(group, q.groups.of[block[index]])
    if group < 0:
        return whole
    if q.groups.small[group]:
        before, items = tally.weight[group], members(q, group, rest)
        left, leaders = recall(q, memo, group, items, before - weight, at_most - whole.weight + before)
        heads = bit_count(leaders)
    else:
        left, heads = _recount(q, tally, group, block)
    return Work(whole.weight - tally.weight[group] + left, whole.heads - tally.heads[group] + heads)


@inlined
def _count(q: Question, group: int, items: Bits, tally: Tally) -> Work:
    first, stride = q.groups.first_spindle[group], q.block_size
    weight = heads = spindle = 0
    for rank in range(q.groups.first[group], q.groups.first[group + 1]):
        item = q.groups.by_weight[rank]
        if has(items, item):
            if spindle + q.items.spindles[item] > heads * stride:
                flip(tally.leaders, item)
                weight, heads = weight + q.items.weight[item], heads + 1
            tally.spindle_of[item] = spindle
            for at in range(spindle, spindle + q.items.spindles[item]):
                earlier = tally.strided[first + at - stride] if at >= stride else 0
                tally.strided[first + at] = q.items.weight[item] + earlier
            spindle += q.items.spindles[item]
    tally.spindles[group] = spindle
    return Work(weight, heads)


@compiled
def _recount(q: Question, tally: Tally, group: int, block: Ints) -> Work:
    """As `_count` without the block: past each spindle that is gone, the leaders stand one place further on."""
    gone, count = tally.gone, 0
    for index in range(len(block)):
        item = block[index]
        for offset in range(q.items.spindles[item] if q.groups.of[item] >= 0 else 0):
            at, spindle = count, tally.spindle_of[item] + offset
            while at and gone[at - 1] > spindle:
                gone[at] = gone[at - 1]
                at -= 1
            gone[at], count = spindle, count + 1
    gone[count] = tally.spindles[group]
    weight = start = 0
    for shift in range(count + 1):
        weight += _sum_before(q, tally, group, gone[shift], shift) - _sum_before(
            q, tally, group, start, shift
        )
        start = gone[shift] + 1
    return Work(weight, (tally.spindles[group] - count + q.block_size - 1) // q.block_size)


@inlined
def _sum_before(q: Question, tally: Tally, group: int, end: int, offset: int) -> int:
    """Of the spindles before `end` whose number is `offset`, modulo r."""
    # The masks change nothing, but tell the compiler that a short, unsigned division will do.
    last = end - 1 - ((end - 1 - offset + 2 * q.block_size) & 0xFFFF) % (q.block_size & 0xFFFF)
    return tally.strided[q.groups.first_spindle[group] + last] if last >= 0 else 0
