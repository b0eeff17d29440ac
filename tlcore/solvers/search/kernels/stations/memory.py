"""The memory of the station search, beside that of any search."""

from tlcore.solvers.search.kernels.search import Search
from tlcore.solvers.search.kernels.sets import Bits
from tlcore.solvers.search.kernels.stations.question import Appraisals, Feeds, Guide, Stations, Today
from tlcore.solvers.search.records import Ints, Record, Table


class Head(Record):
    """The head that is being built. Place d of each row or table describes it with its first d items."""

    items: Ints  # place d has the next one
    size: Ints  # the largest of its items' sizes, at its feed
    stretched: Ints  # the same for their stretched sizes
    spindles: Ints  # that they take
    suited: Table  # the items that neither its feed, its station nor a conflict keeps out
    open: Table  # those of them that it may still take
    needs: Table  # those that it must still take
    block_values: Table  # of its items
    machine_values: Table  # of its station's items, its own among them
    barred: Table  # the items that conflict with its station's, its own among them
    # For the whole head, from its first item:
    size_of: Ints  # for each suited item, its size at the head's feed
    stretched_of: Ints  # and its stretched size
    loose: Bits  # the items that can no longer stay in their head of today
    load: int = 0  # the longest of its lanes, without it
    worst: int = 0  # the same with a block stretched
    room: int = 0  # the capacity with the most copies that the station can get


class Loose(Record):
    """In a rebuild, some items that can keep no head of today, with their figures. See `stock`."""

    items: Bits
    group_figures: Table  # for each group
    figures: Ints  # their sum


class StationSearch(Record):
    search: Search
    stations: Stations
    feeds: Feeds
    today: Today
    appraisals: Appraisals
    guide: Guide
    head: Head
    # A row of *figures* has the worth under each appraisal, and then the number and the weight of the least heads.
    group_figures: Table  # for each group, of the items left in the state being expanded
    figures: Ints  # their sum
    child_figures: Ints  # of the items left after the head
    scratch_figures: Ints  # holds nothing from one function to the next
    loose_if_closed: Loose  # as last worked out for an empty station
    loose_if_open: Loose  # the same for one with heads
    lanes: Ints  # of the station with the head
    ready: Bits  # scratch: the items that are free after the head
    near: Bits  # the items that a next head could hold, by their links
    among: Bits  # those of them that the station may take
    unearned: int = 0  # the bonuses of the items left
    deepest: int = 0  # the first place in `guide.by_depth` with an item left
