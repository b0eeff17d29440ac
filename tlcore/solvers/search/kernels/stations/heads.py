"""Branching on the next head of the open station.

A head's first item is the first of its slowest, which fixes all sizes. Its second is the first of the longest among the
others. The rest follow in the order of their numbers.

Rank heads by their items, so that one with the lowest item in which two differ is the better, and rank the end of a
station below all heads. Each shortcut turns a completion that it forbids into one that starts with a better head. So
the best completion passes them all.
"""

from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.progress import RUNNING, drop
from tlcore.solvers.search.kernels.sets import (
    Bits,
    adds_to,
    copy,
    count,
    fill,
    flip,
    has,
    intersect,
    meet,
    next_common,
    subtract,
    unite,
)
from tlcore.solvers.search.kernels.stations.children import offer_head
from tlcore.solvers.search.kernels.stations.fitting import shape_at, within_limits
from tlcore.solvers.search.kernels.stations.memory import StationSearch
from tlcore.solvers.search.kernels.stations.states import Station
from tlcore.solvers.search.records import Ints

# So that a search can always be stopped soon:
_MOST_PICKS = 1 << 18  # for one feed and length
_MOST_STEPS = 1 << 22  # for one station
_PICKS_PER_TRY = 16


@compiled
def branch(st: StationSearch, station: Station, lanes: Ints, among: Bits, trail: int) -> None:
    """Offer each head of these items that is worth trying, and has all of `head.needs[0]`."""
    s = st.search
    until, first = s.progress.steps + _MOST_STEPS, next_common(among, among, -1)
    while first >= 0 and s.progress.status == RUNNING:
        if s.progress.steps > until:
            drop(s.progress)
            return
        if _begin(st, station, lanes, among, first):
            _grow(st, station, lanes, trail, until)
        first = next_common(among, among, first)


@inlined
def _begin(st: StationSearch, station: Station, lanes: Ints, among: Bits, first: int) -> bool:
    """Set up a head around its first item, and pick that."""
    q, stations, head = st.search.question, st.stations, st.head
    own, variants = has(stations.own, first), stations.variants[first]
    most = len(stations.capacity) - 1
    head.room = stations.capacity[most if own else max(0, min(most, stations.machines - station.used))]
    head.load = head.worst = 0
    variant = next_common(variants, variants, -1) if stations.side[first] == station.side else -1
    while variant >= 0:
        head.load = max(head.load, lanes[variant])
        head.worst = max(head.worst, lanes[stations.variant_count + variant])
        variant = next_common(variants, variants, variant)
    st.search.progress.steps += 1
    head.size_of[first], head.stretched_of[first] = q.items.size[first], q.items.stretched[first]
    if not _fits(st, 0, first):
        return False
    suited = head.suited[0]
    subtract(suited, among, q.rules.block_conflicts[first])
    item = next_common(suited, suited, -1)
    while item >= 0:
        head.size_of[item], head.stretched_of[item] = shape_at(q, st.feeds, item, st.feeds.feed[first])
        if st.feeds.feed[item] < st.feeds.feed[first] or not _fits(st, 0, item):
            flip(suited, item)
        item = next_common(suited, suited, item)
    intersect(head.open[0], suited, stations.followers[first])
    return _pick(st, 0, first)


@inlined
def _grow(st: StationSearch, station: Station, lanes: Ints, trail: int, until: int) -> None:
    """Place d of `head.items` has the last item tried there; at depth 1 that is where the next is looked for."""
    s, head = st.search, st.head
    depth, offers, picked, fresh = 1, 0, 0, True
    while depth:
        if fresh:
            head.items[depth], fresh = -1, False
            if not meet(head.needs[depth], s.left) and not _leaves_a_rider(st, depth, False):
                offer_head(st, depth, station, lanes, trail)
                offers += 1
        item = next_common(head.open[depth], s.left, head.items[depth])
        if item < 0 or s.progress.status != RUNNING:
            depth -= 1
            flip(s.left, head.items[depth])
            _pass_over(st, depth, head.items[depth])
            continue
        head.items[depth] = item
        s.progress.steps += 1
        if depth == 1 and head.size_of[item] > head.size[1]:  # a new length
            offers = picked = 0
        tired = offers >= s.taste.tries or picked > min(_MOST_PICKS, _PICKS_PER_TRY * s.taste.tries)
        if tired or s.progress.steps > until:
            drop(s.progress)
            if depth > 1:
                fill(head.open[depth], 0)
        elif _fits(st, depth, item) and _pick(st, depth, item):
            depth, picked, fresh = depth + 1, picked + 1, True
        else:
            _pass_over(st, depth, item)


@inlined
def _fits(st: StationSearch, depth: int, item: int) -> bool:
    q, head = st.search.question, st.head
    size, stretched = (
        max(head.size[depth], head.size_of[item]),
        max(head.stretched[depth], head.stretched_of[item]),
    )
    return (
        max(head.worst + size, head.load + stretched) <= head.room
        and head.spindles[depth] + q.items.spindles[item] <= q.block_size
        and within_limits(q.limits, st.stations, head.block_values[depth], head.machine_values[depth], item)
    )


@compiled
def _pick(st: StationSearch, depth: int, item: int) -> bool:
    """Returns whether a head worth offering can come of it. If not, the item stays left."""
    s, head, deeper = st.search, st.head, depth + 1
    q, still_open = s.question, head.open[deeper]
    head.items[depth], head.spindles[deeper] = item, head.spindles[depth] + q.items.spindles[item]
    head.size[deeper] = max(head.size[depth], head.size_of[item])
    head.stretched[deeper] = max(head.stretched[depth], head.stretched_of[item])
    flip(s.left, item)
    subtract(head.suited[deeper], head.suited[depth], q.rules.block_conflicts[item])
    intersect(still_open, head.open[depth], head.suited[deeper])
    intersect(still_open, still_open, s.left)
    if head.spindles[deeper] == q.block_size:
        fill(still_open, 0)
    elif depth == 1:
        _keep_shorter(st, still_open, item)
    unite(head.needs[deeper], head.needs[depth], q.order.ancestors[item])
    intersect(head.needs[deeper], head.needs[deeper], s.left)
    unite(head.barred[deeper], head.barred[depth], q.rules.machine_conflicts[item])
    unite(head.block_values[deeper], head.block_values[depth], q.limits.values[item])
    unite(head.machine_values[deeper], head.machine_values[depth], q.limits.values[item])
    if (
        adds_to(head.needs[deeper], still_open, s.left)
        or head.spindles[deeper] + count(head.needs[deeper]) > q.block_size
        or _gives_way(st, deeper, item)
        or (depth <= 1 and _leaves_a_rider(st, deeper, True))
    ):
        flip(s.left, item)
        return False
    return True


@inlined
def _keep_shorter(st: StationSearch, items: Bits, longest: int) -> None:
    size = st.head.size_of
    item = next_common(items, items, -1)
    while item >= 0:
        if size[item] > size[longest] or (size[item] == size[longest] and item < longest):
            flip(items, item)
        item = next_common(items, items, item)


@inlined
def _pass_over(st: StationSearch, depth: int, item: int) -> None:
    """A second item that is passed over may still come after a longer one. Any later item is then left out for good."""
    if depth > 1:
        head, q = st.head, st.search.question
        flip(head.open[depth], item)
        subtract(head.open[depth], head.open[depth], q.order.descendants[item])
        if has(head.needs[depth], item) or _is_rider(st, depth, item, True):
            fill(head.open[depth], 0)


@inlined
def _gives_way(st: StationSearch, depth: int, item: int) -> bool:
    """Shortcut, Jackson's rule: a stand-in was left out that would not lengthen this head in the item's place.

    Swap the two. The item is no longer than the stand-in at any feed, and slows no head that that one would not.
    """
    s, head = st.search, st.head
    if not s.pruning.stand_ins:
        return False
    other = next_common(s.question.order.stand_ins[item], head.suited[depth], -1)
    while other >= 0:
        left_out = has(s.left, other) and has(s.free, other) and not has(head.open[depth], other)
        if left_out and _adds_no_time(st, depth, other):
            return True
        other = next_common(s.question.order.stand_ins[item], head.suited[depth], other)
    return False


@inlined
def _adds_no_time(st: StationSearch, depth: int, item: int) -> bool:
    head = st.head
    return head.size_of[item] <= head.size[depth] and head.stretched_of[item] <= head.stretched[depth]


@compiled
def _leaves_a_rider(st: StationSearch, depth: int, for_sure: bool) -> bool:
    """With `for_sure`, so does every head that grows from this one."""
    suited, left = st.head.suited[depth], st.search.left
    item = next_common(suited, left, -1)
    while item >= 0:
        if not (for_sure and has(st.head.open[depth], item)) and _is_rider(st, depth, item, for_sure):
            return True
        item = next_common(suited, left, item)
    return False


@inlined
def _is_rider(st: StationSearch, depth: int, item: int, for_sure: bool) -> bool:
    """Shortcut: a head takes every ready item that changes nothing else in the state. Move it here from its later one.

    That head gets no longer and no slower. The item must not be tied to others, and its head of today must be lost
    already. This head may be one of today's, but those are tried by themselves too. With `for_sure`, no open item may
    be able to crowd it out.
    """
    s, head = st.search, st.head
    q = s.question
    if not _adds_no_time(st, depth, item):
        return False
    if not s.pruning.free_riders or meet(q.order.predecessors[item], s.left) or q.rules.bundle_of[item] >= 0:
        return False
    home = q.prices.home[item]
    if home >= 0 and not (has(head.loose, item) or adds_to(q.prices.heads[home], s.left, q.items.every)):
        return False
    if adds_to(st.stations.rivals[item], head.barred[depth], s.left) or adds_to(
        q.limits.values[item], head.machine_values[depth], q.limits.on_machines
    ):
        return False
    if for_sure:
        crowd = count(head.open[depth]) * q.items.most_spindles
        if head.spindles[depth] + q.items.spindles[item] + crowd > q.block_size:
            return False
        if crowd and (st.stations.has_block_limits or meet(head.open[depth], q.rules.block_conflicts[item])):
            return False
    return _fits(st, depth, item)


@inlined
def clear(st: StationSearch, barred: Bits, values: Bits) -> None:
    """Begin with no item, on a station that bars these items and holds these values."""
    copy(st.head.barred[0], barred)
    copy(st.head.machine_values[0], values)
    fill(st.head.needs[0], 0)
