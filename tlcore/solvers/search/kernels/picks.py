"""The block that is being built, and what it may still take."""

from typing import NamedTuple

from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.question import Limits, Question
from tlcore.solvers.search.kernels.sets import Bits, count_joint
from tlcore.solvers.search.kernels.states import State
from tlcore.solvers.search.records import Ints, Record, Table


class Picks(Record):
    """Place d of each row or table describes the block of the first d items picked."""

    items: Ints  # place d has the next one
    size: Ints  # the largest of its items' sizes
    stretched: Ints  # the largest of their stretched sizes
    spindles: Ints  # that they take
    open: Table  # the items that may still join it
    ready: Table  # those whose predecessors are all placed or picked
    skipped: Table  # those that could have joined it, and were passed over
    barred: Table  # those that conflict with the items of its machine, its own among them
    block_values: Table  # of its items
    machine_values: Table  # of its machine's items, its own among them
    loose: Bits  # the items that can no longer stay in their head of today


class Shape(NamedTuple):
    size: int
    stretched: int


@inlined
def shape_of(picks: Picks, depth: int) -> Shape:
    return Shape(picks.size[depth], picks.stretched[depth])


@inlined
def shape_with(q: Question, shape: Shape, item: int) -> Shape:
    """A block takes as long as its longest item."""
    return Shape(max(shape.size, q.items.size[item]), max(shape.stretched, q.items.stretched[item]))


@inlined
def worst_with(state: State, shape: Shape) -> int:
    """The machine's worst load with one more block: either an earlier block is stretched, or this one."""
    return max(state.worst + shape.size, state.load + shape.stretched)


@compiled
def within_limits(limits: Limits, block_values: Bits, machine_values: Bits, item: int) -> bool:
    for limit in range(len(limits.most)):
        held = block_values if limits.on_blocks[limit] else machine_values
        if count_joint(held, limits.values[item], limits.scope[limit]) > limits.most[limit]:
            return False
    return True
