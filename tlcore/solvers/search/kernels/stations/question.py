"""What a real line adds to the `Question`. None of it changes while the search runs."""

from tlcore.solvers.search.kernels.sets import Bits
from tlcore.solvers.search.records import Ints, Record, Table

FASTEST = 1 << 60  # the highest feed of the line
NO_FEED = 2 * FASTEST


class Feeds(Record, constant=True):
    """Each row has a place for each item. A *stroke* is the time that it would take at the FASTEST feed."""

    feed: Ints  # its lowest, rounded up; or NO_FEED
    stroke: Ints  # the longest among its tasks with a feed, with any delay that the feed slows too
    late_stroke: Ints  # the same among those that take a delay in time, which no feed slows; else 0
    overhead: int  # of a head
    delay: int  # that delay
    one_late: bool  # ρ1: it counts only for the stretched size


class Stations(Record, constant=True):
    capacity: Ints  # of a lane, for each number of copies from 0
    machines: int  # copies in all, without the tasks' own machines, which are the same in every plan
    numbered: bool  # whether it matters which station is which
    variant_count: int
    most_sides: int  # that can meet on a station
    own: Bits  # the items that have a machine of their own
    side: Ints  # for each item
    variants: Table  # for each item, those whose lanes it is in
    earlier_sides: Table  # for each side, the items of those that a station fills before it
    rivals: Table  # for each item, those kept off its machine that could come before it, or beside it
    followers: Table  # for each item, those that may join a head in which it is the first of the slowest
    after: Ints  # for each item, the machines that must come after its station
    value_sets: Table  # the sets of values that may meet, of all limits
    first_set: Ints  # for each limit, its first such set; and then the end of the last one's
    has_block_limits: bool


class Today(Record, constant=True):
    """The machines that stand, in a rebuild. Each row has a place for each. Their heads are among the `Prices`."""

    copies: Ints
    own: Ints  # the item whose own machine it is, or -1
    forfeit: Ints  # the price of a new one, if it is an own machine
    machines_from: Ints  # the copies of it and of all later ones, without own machines; and then 0


class Appraisals(Record, constant=True):
    """Each is two prices and a worth for each piece, such that no station is worth more than it costs."""

    machine: Ints  # for each, its price of a machine
    block: Ints  # for each, its price of a head
    worth: Table  # for each piece, a place for each appraisal
    best_net: Table  # for each number of copies, the most that a piece which fits is worth above its heads
    best_rate: Table  # the same for a piece that would fill one lane alone, pro rata of its size and lanes
    first_piece: Ints  # for each group; and then the end of the last one's
    last_item: Ints  # for each piece, the last item of its group that stands for it


GUIDE = 0  # this appraisal only ranks states, and need not be true


class Guide(Record, constant=True):
    """How a beam ranks states, in the units of the GUIDE. It cannot make an answer false."""

    caution: float  # the share by which the worth left is taken to fall short
    hope: float  # the share of an open station's room that is taken to be filled
    per_weight: float  # for the weight of the least heads left, which the worth sees only in steps
    per_change: int
    per_price: float  # in a rebuild, for a forfeit
    housing: float  # in a rebuild, the share of the loose items' machines that is taken to be bought
    depth: Ints  # for each item, what the longest chain from it adds while the item is left
    by_depth: Ints  # the items, deepest first
