"""The two states that follow a head: one keeps its station open, and one closes it."""

from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels import layers
from tlcore.solvers.search.kernels.changes import is_kept, unkeepable
from tlcore.solvers.search.kernels.children import still_due
from tlcore.solvers.search.kernels.expansion import leave_trail
from tlcore.solvers.search.kernels.progress import FINISHED
from tlcore.solvers.search.kernels.sets import (
    copy,
    fill,
    flip,
    has,
    intersect,
    meet,
    next_common,
    subtract,
    unite,
)
from tlcore.solvers.search.kernels.states import PRIORITY, TRAIL, barred_of, left_of, values_of
from tlcore.solvers.search.kernels.stations.fitting import copies_for, within_limits
from tlcore.solvers.search.kernels.stations.memory import StationSearch
from tlcore.solvers.search.kernels.stations.question import GUIDE
from tlcore.solvers.search.kernels.stations.ranking import closed_priority, open_priority, outlook_after
from tlcore.solvers.search.kernels.stations.states import (
    Pairing,
    Station,
    compare_stations,
    lanes_of,
    write_station,
)
from tlcore.solvers.search.kernels.stations.stock import forfeit_of, is_rebuild, stock_of
from tlcore.solvers.search.kernels.stations.worth import (
    Stock,
    appraise_rest,
    can_afford,
    least_heads,
    most_absorbed,
)
from tlcore.solvers.search.records import Ints, part


@compiled
def offer_head(st: StationSearch, depth: int, parent: Station, lanes: Ints, trail: int) -> None:
    """`search.left` lacks the head's items."""
    s, block = st.search, part(st.head.items, 0, depth)
    q, own = s.question, has(st.stations.own, block[0])
    station = _with_head(st, depth, parent, lanes)
    closed = closed_after(st, station, own)
    if closed.spent > s.progress.budget:
        return
    if s.layers.number + depth == len(s.tails):
        _complete(st, closed, trail)
        return
    group = -1
    for index in range(depth):
        group = max(group, q.groups.of[block[index]])
    appraise_rest(st, group)
    s.progress.steps += 4
    outlook, layer = outlook_after(st, block), layers.layer_at(s.layers, s.layers.number + depth)
    stock = stock_of(st, closed, s.left, st.loose_if_closed)
    priority = hoped = closed_priority(st, closed, outlook, stock)
    may_close = priority < layer.cutoff and _might_end(st, closed, stock)
    may_go_on = not own and station.heads < q.rules.max_blocks
    if may_go_on:
        unite(st.ready, st.head.barred[depth], st.stations.earlier_sides[station.side])
        stock = stock_of(st, station, st.ready, st.loose_if_open)
        hoped = open_priority(st, station, closed, outlook, stock)
        may_go_on = hoped < layer.cutoff and _might_go_on(st, station, closed, stock)
    if not (may_close or may_go_on):
        return
    if not own and station.heads < q.rules.max_blocks:
        could_take, pulls = _prospects(st, depth, station)
        may_close, may_go_on = may_close and not pulls, may_go_on and could_take
    if may_close and not (len(q.rules.bundles) and still_due(q, s.left, s.scratch)):
        floor = closed.guide_spent + st.child_figures[GUIDE]
        _offer(st, depth, Station(*closed[:8], floor), priority, trail)
    if may_go_on and layer.count < len(layer.states):  # else its state is expanded again, with more memory
        _offer(st, depth, station, hoped, trail)


@inlined
def _with_head(st: StationSearch, depth: int, parent: Station, lanes: Ints) -> Station:
    """Sets `lanes`."""
    q, stations, head = st.search.question, st.stations, st.head
    size, stretched, side = head.size[depth], head.stretched[depth], stations.side[head.items[0]]
    if side == parent.side:
        copy(st.lanes, lanes)
    else:
        fill(st.lanes, 0)
    variants = stations.variants[head.items[0]]
    variant = next_common(variants, variants, -1)
    while variant >= 0:
        worst = stations.variant_count + variant
        st.lanes[worst] = max(st.lanes[worst] + size, st.lanes[variant] + stretched)
        st.lanes[variant] += size
        variant = next_common(variants, variants, variant)
    copies = copies_for(stations, parent.copies, max(head.worst + size, head.load + stretched))
    kept = len(q.prices.heads) > 0 and is_kept(q.prices, part(head.items, 0, depth), home_of(st, parent))
    forfeit, pairing = forfeit_of(st, parent, head.items[0]), parent.pairing
    return Station(
        parent.number,
        parent.heads + 1,
        copies,
        parent.used,
        parent.spent + forfeit + (q.prices.counts_changes and not kept),
        side,
        Pairing(pairing.old, pairing.owned, pairing.kept + (kept and pairing.owned > 0)),
        parent.guide_spent + int(st.guide.per_price * forfeit),
        parent.guide_floor,
    )


@inlined
def home_of(st: StationSearch, station: Station) -> int:
    """The machine of today whose heads it can keep, or -1."""
    if is_rebuild(st):
        return station.pairing.old if station.pairing.owned else -1
    return station.number


@inlined
def closed_after(st: StationSearch, station: Station, own: bool) -> Station:
    """The next station, empty."""
    prices, a, copies = st.search.question.prices, st.appraisals, 0 if own else station.copies
    pairing = station.pairing
    owned = min(copies, pairing.owned)
    machines, heads = copies - owned, copies * station.heads - owned * pairing.kept
    price = 0 if prices.counts_changes else machines * prices.machine + heads * prices.block
    return Station(
        station.number + 1,
        0,
        0,
        station.used + copies,
        station.spent + price,
        0,
        Pairing(pairing.old + (pairing.owned > 0), 0, 0),
        station.guide_spent + machines * a.machine[GUIDE] + heads * a.block[GUIDE],
        0,
    )


@inlined
def _complete(st: StationSearch, closed: Station, trail: int) -> None:
    """Where plans have a cost, the search goes on for a cheaper one."""
    s = st.search
    s.progress.found = leave_trail(s.trail, trail, closed.number - 1, s.left)
    if s.question.prices.counts_changes or not closed.spent:
        s.progress.status = FINISHED
    else:
        s.progress.budget = closed.spent - 1


@inlined
def _might_end(st: StationSearch, closed: Station, stock: Stock) -> bool:
    """Whether what is left after the station can pay for the worth of the items left."""
    s = st.search
    if closed.number >= s.question.machines or not _enough_changes(st, closed.number, closed.spent):
        return False
    machines, money = st.stations.machines - closed.used, s.progress.budget - closed.spent
    return not s.pruning.work or can_afford(st, st.child_figures, 0, machines, money, stock)


@inlined
def _might_go_on(st: StationSearch, station: Station, closed: Station, stock: Stock) -> bool:
    """As `_might_end`, less the worth that the station itself can still take."""
    s, worth = st.search, st.scratch_figures
    if not _enough_changes(st, station.number, station.spent):
        return False
    for each in range(GUIDE + 1, len(st.appraisals.machine)):
        worth[each] = st.child_figures[each] - most_absorbed(st, station, each)
    machines, money = st.stations.machines - closed.used, s.progress.budget - closed.spent
    return not s.pruning.work or can_afford(st, worth, 0, machines, money, stock)


@inlined
def _enough_changes(st: StationSearch, number: int, spent: int) -> bool:
    """Every head with an item that cannot be kept is a change."""
    s = st.search
    if not (s.question.prices.counts_changes and s.pruning.price):
        return True
    unkeepable(s.question, s.left, number, s.scratch)
    return spent + max(least_heads(st, s.scratch), int(meet(s.scratch, s.scratch))) <= s.progress.budget


@compiled
def _prospects(st: StationSearch, depth: int, station: Station) -> tuple[bool, bool]:
    """Whether the station might take a further head, and whether it had better. Sets `head.barred` for its side.

    Shortcut: where heads are free, a station closes only when no item fits with the copies that it has. Move such an
    item here, into a head of its own. But a bundle's item cannot move alone.
    """
    s, head, stations = st.search, st.head, st.stations
    q, ready = s.question, st.ready
    intersect(ready, s.free, s.left)
    for index in range(depth):
        item = next_common(q.order.successors[head.items[index]], s.left, -1)
        while item >= 0:
            if not has(ready, item) and not meet(q.order.predecessors[item], s.left):
                flip(ready, item)
            item = next_common(q.order.successors[head.items[index]], s.left, item)
    subtract(ready, ready, head.barred[depth])
    subtract(ready, ready, stations.earlier_sides[station.side])
    could_take, may_pull = not s.pruning.early_closing, s.pruning.full_machines and not q.prices.block
    item = next_common(ready, q.rules.allowed[station.number], -1)
    while item >= 0 and (may_pull or not could_take):
        if within_limits(q.limits, stations, head.block_values[0], head.machine_values[depth], item):
            worst = _worst_with(st, station, item)
            could_take |= worst <= head.room
            if may_pull and worst <= stations.capacity[station.copies] and q.rules.bundle_of[item] < 0:
                return True, True
        item = next_common(ready, q.rules.allowed[station.number], item)
    return could_take, False


@inlined
def _worst_with(st: StationSearch, station: Station, item: int) -> int:
    """The longest of its lanes, with a head of this item alone."""
    items, stations = st.search.question.items, st.stations
    worst, variants = items.stretched[item], stations.variants[item]
    variant = next_common(variants, variants, -1) if stations.side[item] == station.side else -1
    while variant >= 0:
        stretching_another = st.lanes[stations.variant_count + variant] + items.size[item]
        worst = max(worst, stretching_another, st.lanes[variant] + items.stretched[item])
        variant = next_common(variants, variants, variant)
    return worst


@compiled
def _offer(st: StationSearch, depth: int, station: Station, priority: int, trail: int) -> None:
    s, head = st.search, st.head
    q, child = s.question, s.layers.child
    fill(child, 0)
    write_station(q, child, station)
    child[PRIORITY], child[TRAIL] = priority, trail
    copy(left_of(q, child), s.left)
    if station.heads:
        barred = barred_of(q, child)
        unite(barred, head.barred[depth], st.stations.earlier_sides[station.side])
        intersect(barred, barred, s.left)
        intersect(values_of(q, child), head.machine_values[depth], q.limits.on_machines)
        copy(lanes_of(q, child), st.lanes)
    layer = layers.layer_at(s.layers, s.layers.number + depth)
    layers.offer(q, s.pruning, s.layers, layer, compare_stations, not st.stations.numbered, s.progress)
