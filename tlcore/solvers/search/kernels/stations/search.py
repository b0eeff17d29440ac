"""The entry point. A layer holds the states with the same number of items placed."""

from tlcore.solvers.search.compilation import Kernel, compiled, inlined
from tlcore.solvers.search.kernels import expansion, layers
from tlcore.solvers.search.kernels.changes import unkeepable
from tlcore.solvers.search.kernels.progress import drop
from tlcore.solvers.search.kernels.search import START
from tlcore.solvers.search.kernels.sets import (
    adds_to,
    copy,
    count_joint,
    fill,
    flip,
    has,
    intersect,
    meet,
    next_common,
    subtract,
)
from tlcore.solvers.search.kernels.states import TRAIL, barred_of, left_of, values_of
from tlcore.solvers.search.kernels.stations.children import closed_after, home_of
from tlcore.solvers.search.kernels.stations.heads import branch, clear
from tlcore.solvers.search.kernels.stations.memory import StationSearch
from tlcore.solvers.search.kernels.stations.states import (
    Pairing,
    Station,
    compare_stations,
    lanes_of,
    read_station,
)
from tlcore.solvers.search.kernels.stations.stock import is_rebuild, stock_of
from tlcore.solvers.search.kernels.stations.worth import appraise_left, can_afford
from tlcore.solvers.search.records import Ints


@Kernel
def search_stations(st: StationSearch, steps: int) -> int:
    s = st.search
    if expansion.is_new(s):
        fill(s.layers.child, 0)
        s.layers.child[TRAIL] = START
        copy(left_of(s.question, s.layers.child), s.question.items.every)
        layers.offer(s.question, s.pruning, s.layers, s.layers.ring[0], compare_stations, True, s.progress)
    until = s.progress.steps + steps
    while s.progress.steps < until and expansion.has_next(s):
        row = expansion.current(s)
        if _take_up(st, row):
            _expand(st, row)
        expansion.move_on(s)
    return s.progress.status


@inlined
def _take_up(st: StationSearch, row: Ints) -> bool:
    """Sets what the state's children share. Returns whether it can have any."""
    s = st.search
    q, station = s.question, read_station(s.question, row)
    copy(s.left, left_of(q, row))
    s.progress.expanded, s.progress.steps = s.progress.expanded + 1, s.progress.steps + len(s.tails) // 4
    fill(s.free, 0)
    fill(st.near, 0)
    st.unearned = st.deepest = needed = 0
    item = next_common(s.left, s.left, -1)
    while item >= 0:
        st.unearned += s.taste.bonus[item]
        if not meet(q.order.predecessors[item], s.left):
            flip(s.free, item)
            flip(st.near, item)
            needed = max(needed, st.stations.after[item] if station.heads else s.tails[item])
        elif not q.order.strict and _could_share_a_head_with_its_ancestors(st, item):
            flip(st.near, item)
        item = next_common(s.left, s.left, item)
    while not has(s.left, st.guide.by_depth[st.deepest]):
        st.deepest += 1
    machines = st.stations.machines - station.used - station.copies
    if not s.pruning.tails:
        needed = 0
    if needed > machines:
        return False
    appraise_left(st)
    return station.heads > 0 or _might_begin(st, station, needed)


@compiled
def _might_begin(st: StationSearch, station: Station, needed: int) -> bool:
    """Whether an empty station and those after it can be paid for."""
    s = st.search
    stock, machines = stock_of(st, station, s.left, st.loose_if_closed), st.stations.machines - station.used
    return not s.pruning.work or can_afford(
        st, st.figures, needed, machines, s.progress.budget - station.spent, stock
    )


@inlined
def _could_share_a_head_with_its_ancestors(st: StationSearch, item: int) -> bool:
    q, waiting = st.search.question, st.ready
    intersect(waiting, q.order.ancestors[item], st.search.left)
    return count_joint(waiting, waiting, waiting) < q.block_size and not meet(
        waiting, q.rules.block_conflicts[item]
    )


@inlined
def _expand(st: StationSearch, row: Ints) -> None:
    """An empty station may stay so, for a later one that is not just like it."""
    s = st.search
    q, station = s.question, read_station(s.question, row)
    trail = expansion.leave_trail(s.trail, row[TRAIL], station.number - (station.heads == 0), s.left)
    while station.number < q.machines:
        _try_heads(st, row, station, trail)
        if station.heads:
            return
        _try_todays_machines(st, row, station, trail)
        later = q.rules.next_distinct[station.number] if s.pruning.alike_machines else station.number + 1
        station = Station(later, *station[1:])


@inlined
def _try_todays_machines(st: StationSearch, row: Ints, station: Station, trail: int) -> None:
    """An empty station may stand for any that is not passed. Those before that one are retired."""
    s, first = st.search, station.pairing.old
    for old in range(first, len(st.today.copies)):
        if old > first + s.taste.tries:
            drop(s.progress)
            return
        if old > first and not _might_begin(st, Station(*station[:6], Pairing(old, 0, 0), *station[7:]), 0):
            return
        _try_heads(st, row, Station(*station[:6], Pairing(old, st.today.copies[old], 0), *station[7:]), trail)


@compiled
def _try_heads(st: StationSearch, row: Ints, station: Station, trail: int) -> None:
    """Today's heads come first, so that no beam misses them."""
    s, among = st.search, st.among
    q, prices, home = s.question, s.question.prices, home_of(st, station)
    clear(st, barred_of(q, row), values_of(q, row))
    intersect(among, st.near, q.rules.allowed[station.number])
    subtract(among, among, barred_of(q, row))
    spare = _spare_heads(st, row, station)
    for kept in range(len(prices.heads) + 1):
        if kept == len(prices.heads):
            fill(st.head.needs[0], 0)
            worth_trying = _narrow_to_new_heads(st, station, spare)
        else:
            copy(st.head.needs[0], prices.heads[kept])
            worth_trying = prices.head_machine[kept] == home and not adds_to(
                prices.heads[kept], among, q.items.every
            )
        if worth_trying:
            branch(
                st,
                station,
                lanes_of(q, row),
                among if kept == len(prices.heads) else prices.heads[kept],
                trail,
            )


@inlined
def _spare_heads(st: StationSearch, row: Ints, station: Station) -> int:
    """The most that the budget buys, beyond those that the loose items need. Sets `head.loose`."""
    s = st.search
    q, prices = s.question, s.question.prices
    if prices.counts_changes:
        unkeepable(q, s.left, station.number, st.head.loose)
    if not is_rebuild(st):
        return 1
    loose = st.loose_if_open if station.heads else st.loose_if_closed
    stock = stock_of(st, station, barred_of(q, row), loose)
    copy(st.head.loose, loose.items)
    money = s.progress.budget - closed_after(st, station, False).spent - stock.forfeits
    return money // prices.block - stock.due if prices.block and s.pruning.price else 1


@inlined
def _narrow_to_new_heads(st: StationSearch, station: Station, spare: int) -> bool:
    """Leaves in `among` the items that a new head could hold. Returns whether one can be built at all.

    With no head to spare, each new one holds a loose item. An own machine is no head, and stands only for itself.
    """
    s, among = st.search, st.among
    q, pairing = s.question, station.pairing
    if q.prices.counts_changes:
        return station.spent < s.progress.budget
    if pairing.owned:
        if st.today.own[pairing.old] >= 0:
            return False
        subtract(among, among, st.stations.own)
    if spare <= 0:
        shunned = st.ready
        subtract(shunned, among, st.stations.own)
        item = next_common(among, st.head.loose, -1)
        while item >= 0:
            intersect(shunned, shunned, q.rules.block_conflicts[item])
            item = next_common(among, st.head.loose, item)
        subtract(among, among, shunned)
    return True
