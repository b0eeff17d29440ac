"""What a head and a station can take."""

from tlcore.solvers.search.compilation import inlined
from tlcore.solvers.search.kernels.question import Limits, Question
from tlcore.solvers.search.kernels.sets import Bits, count_joint
from tlcore.solvers.search.kernels.stations.question import FASTEST, Feeds, Stations

_DOWN = FASTEST * (1 - 2.0**-49)  # far more than the rounding errors of one size
_LONGEST = 2.0**60


@inlined
def shape_at(q: Question, feeds: Feeds, item: int, feed: int) -> tuple[int, int]:
    """The item's size and stretched size in a head of this feed, rounded down. They never fall as the feed does."""
    size, stretched = q.items.size[item], q.items.stretched[item]
    if feed >= feeds.feed[item] or not (feeds.stroke[item] or feeds.late_stroke[item]):
        return size, stretched
    factor = _DOWN / float(feed)
    size = max(size, int(min(_LONGEST, float(feeds.stroke[item]) * factor)) + feeds.overhead)
    if feeds.late_stroke[item]:
        late = int(min(_LONGEST, float(feeds.late_stroke[item]) * factor)) + feeds.overhead + feeds.delay
        stretched = max(stretched, late)
    stretched = max(size, stretched)
    return size if feeds.one_late else stretched, stretched


@inlined
def within_limits(
    limits: Limits, stations: Stations, block_values: Bits, machine_values: Bits, item: int
) -> bool:
    for limit in range(len(limits.most)):
        held = block_values if limits.on_blocks[limit] else machine_values
        if not may_meet(limits, stations, limit, held, limits.values[item]):
            return False
    return True


@inlined
def may_meet(limits: Limits, stations: Stations, limit: int, held: Bits, added: Bits) -> bool:
    values = count_joint(held, added, limits.scope[limit])
    if values > limits.most[limit]:
        return False
    allowed = values < 2 or stations.first_set[limit] == stations.first_set[limit + 1]
    for each in range(stations.first_set[limit], stations.first_set[limit + 1]):
        allowed = allowed or count_joint(held, added, stations.value_sets[each]) == values
    return allowed


@inlined
def copies_for(stations: Stations, copies: int, load: int) -> int:
    """The fewest from so many on. The load must fit the most."""
    copies = max(1, copies)
    while stations.capacity[copies] < load:
        copies += 1
    return copies
