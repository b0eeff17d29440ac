"""How a beam ranks states: by the cost that the GUIDE expects of the best plan from each. None of this is a bound."""

from tlcore.solvers.search.compilation import inlined
from tlcore.solvers.search.kernels.question import NO_CAP
from tlcore.solvers.search.kernels.sets import has
from tlcore.solvers.search.kernels.stations.memory import StationSearch
from tlcore.solvers.search.kernels.stations.question import GUIDE
from tlcore.solvers.search.kernels.stations.states import Station
from tlcore.solvers.search.kernels.stations.stock import is_rebuild
from tlcore.solvers.search.kernels.stations.worth import WEIGHT, Stock
from tlcore.solvers.search.records import Ints

_TIE_BREAK = 0.1  # the share that an open station's hope keeps where the floor overrules it


@inlined
def outlook_after(st: StationSearch, block: Ints) -> int:
    """What the items left are expected to cost above their worth."""
    s, guide, figures = st.search, st.guide, st.child_figures
    outlook = st.unearned + int(
        guide.caution * figures[GUIDE] + guide.per_weight * figures[len(figures) - WEIGHT]
    )
    for index in range(len(block)):
        outlook -= s.taste.bonus[block[index]]
    rank = st.deepest
    while not has(s.left, guide.by_depth[rank]):
        rank += 1
    return outlook + guide.depth[guide.by_depth[rank]]


@inlined
def closed_priority(st: StationSearch, closed: Station, outlook: int, stock: Stock) -> int:
    if is_rebuild(st):
        return closed.guide_spent + _to_buy(st, stock, 0, 0) + outlook
    return closed.guide_spent + st.child_figures[GUIDE] + outlook + st.guide.per_change * closed.spent


@inlined
def open_priority(st: StationSearch, station: Station, closed: Station, outlook: int, stock: Stock) -> int:
    """Some of the station's room will be filled. But a station is never worth more than it costs."""
    hope = st.guide.hope * _room(st, station) * station.copies * st.appraisals.machine[GUIDE]
    if is_rebuild(st):
        return (
            closed.guide_spent
            + _to_buy(st, stock, int(hope), 0 if station.pairing.owned else int(hope))
            + outlook
        )
    expected = closed.guide_spent + st.child_figures[GUIDE] - int(hope)
    overruled = int((1 - _TIE_BREAK) * max(0, station.guide_floor - expected))
    return expected + overruled + outlook + st.guide.per_change * station.spent


@inlined
def _to_buy(st: StationSearch, stock: Stock, room: int, room_for_loose: int) -> int:
    """Heads and some machines for the loose items; or what today's line lacks for all items, if that is more."""
    machine, block = st.appraisals.machine[GUIDE], st.appraisals.block[GUIDE]
    heads = stock.due * block
    for_loose = heads + int(st.guide.housing * max(0, stock.loose_worth - heads - room_for_loose))
    for_all = st.child_figures[GUIDE] - room - stock.machines * machine - stock.heads * block
    return max(for_loose, for_all) + int(st.guide.per_price * stock.forfeits)


@inlined
def _room(st: StationSearch, station: Station) -> float:
    """The share of the station that is still free, by its cap on heads and by its lanes."""
    stations, cap = st.stations, st.search.question.rules.max_blocks
    taken = 0.0
    for variant in range(stations.variant_count):
        taken += st.lanes[stations.variant_count + variant]
    free = 1 - taken / (stations.variant_count * max(1.0, float(stations.capacity[station.copies])))
    later_sides = min(stations.most_sides - 1, len(stations.earlier_sides) - 1 - station.side)
    free = min(1.0, (free + later_sides) / min(2, stations.most_sides))
    return free if cap == NO_CAP else min(free, 1 - station.heads / cap)
