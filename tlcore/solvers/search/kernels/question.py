"""What the kernels are asked: whether these items fit on these machines. None of it changes while they run.

Items are numbered in the order in which the search tries them, and machines from 0.
"""

from tlcore.solvers.search.kernels.sets import Bits
from tlcore.solvers.search.records import Ints, Record, Table

NO_CAP = 1 << 20  # more blocks than any line has


class Items(Record, constant=True):
    """Each row has a place for each item."""

    size: Ints  # its time, with the block overhead
    stretched: Ints  # the same when it takes the delay; above the size only under ρ1, by its *extra*
    weight: Ints  # the least weight of a block that holds it
    spindles: Ints  # how many of a block's spindles it takes
    by_weight: Ints  # the items, heaviest first
    every: Bits  # all of them, as a set
    most_spindles: int  # of any item
    most_extra: int  # of any item


class Order(Record, constant=True):
    """Each table has a set of items for each item."""

    predecessors: Table  # the direct ones
    ancestors: Table  # direct or not
    successors: Table  # the direct ones
    descendants: Table  # direct or not
    stand_ins: (
        Table  # items of lower number that are no shorter, and may swap places with it: see `dominance`
    )
    least_successor: Ints  # for each item, the least size among its successors; huge with none
    topological: Ints  # the items, each after its predecessors
    strict: bool  # no item shares a block with a predecessor


class Rules(Record, constant=True):
    block_conflicts: Table  # for each item, those kept out of its block, for any reason
    machine_conflicts: Table  # for each item, those kept off its machine
    allowed: Table  # for each machine, the items that it may take
    next_distinct: Ints  # for each machine, the next that allows other items, or has heads to keep
    closed_machines: Ints  # for each item, how many machines at the end of the line it may not use
    bundles: Table  # the sets of items that must share a machine
    bundle_needs: Table  # for each bundle, its items and their ancestors
    bundle_of: Ints  # for each item, its bundle, or -1
    max_blocks: int  # on one machine, or NO_CAP
    remembers: bool  # whether conflicts or limits make it matter which items a machine holds


class Limits(Record, constant=True):
    """Those that allow two values or more; the others are conflicts. All their values are numbered as one series."""

    values: Table  # for each item, the set of its values
    scope: Table  # for each limit, the set of the values that it counts
    most: Ints  # for each limit, how many of those may meet
    on_blocks: Ints  # for each limit, 1 if it holds for a block and 0 if for a machine
    on_machines: Bits  # the values that some limit on machines counts


class Prices(Record, constant=True):
    machine: int  # of each machine in use
    block: int  # of each block that is not kept
    budget: int  # the most that a plan may cost
    counts_changes: bool  # whether heads of today's line can be kept, for nothing
    heads: Table  # for each of today's heads, its items
    head_machine: Ints  # for each of today's heads, its machine
    home: Ints  # for each item, its head of today, or -1


class Groups(Record, constant=True):
    """No block holds items of two groups. A group's items have consecutive numbers, the largest size first."""

    of: Ints  # for each item, its group, or -1
    first: Ints  # for each group, its first item; and then the end of the last group
    first_spindle: Ints  # for each group, the spindles of all before it
    by_weight: Ints  # group by group, its items, heaviest first
    small: Ints  # for each group, 1 if its sets are single words, whose bit 0 is its first item
    # For each item of a small group, as such a word:
    chain_before: Ints  # the items of the group that must be in an earlier block
    chain_after: Ints  # those that must be in a later one
    twin: Ints  # for each item, the first one of the same size, stretched size and spindles


class Question(Record, constant=True):
    items: Items
    order: Order
    rules: Rules
    limits: Limits
    prices: Prices
    groups: Groups
    capacity: int  # a machine holds its blocks' sizes within this, with any one of the blocks stretched
    machines: int  # that a plan may use
    block_size: int  # the spindles of a block
