"""Lower bounds on the machines and the heads that some items need.

A *piece* is one of the whole line's least heads: it stands for "a head with one of the first so many items of this
group". Every plan has a head of its own for each. An *appraisal* gives each piece a worth, such that the pieces which
can share a station are never worth more than it costs. So any plan costs at least the worth of all pieces.

The same holds for a part of the items. Each of its least heads takes the first piece that it can stand for and that no
other has. One that finds none is worth the price of a head, which it adds to its station.
"""

from typing import NamedTuple

from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.groups import leaders_of, members
from tlcore.solvers.search.kernels.sets import Bits, bit, fill, has
from tlcore.solvers.search.kernels.stations.memory import StationSearch
from tlcore.solvers.search.kernels.stations.question import GUIDE
from tlcore.solvers.search.kernels.stations.states import Station
from tlcore.solvers.search.lowering import lowest_bit
from tlcore.solvers.search.records import Ints

LEAST_HEADS, WEIGHT = 2, 1  # places in a row of figures, counted from its end


class Stock(NamedTuple):
    """What today's line still gives to a rebuild, and what it cannot. All 0 for any other question."""

    machines: int  # that are free
    heads: int  # the same, on all their copies
    due: int  # the heads that must be bought, at least
    forfeits: int  # that must be paid
    loose_worth: int  # to the GUIDE, of the items that keep no head


@compiled
def appraise_group(st: StationSearch, group: int, items: Bits, into: Ints) -> None:
    q = st.search.question
    first, piece = q.groups.first[group], st.appraisals.first_piece[group]
    fill(into, 0)
    if q.groups.small[group]:
        leaders = leaders_of(q, st.search.memo, group, members(q, group, items))
        while leaders:
            piece = _add_least_head(st, group, first + lowest_bit(leaders), piece, into)
            leaders ^= bit(lowest_bit(leaders))
        return
    free = 0
    st.search.progress.steps += (q.groups.first[group + 1] - first) // 8
    for item in range(first, q.groups.first[group + 1]):
        if has(items, item):
            free -= q.items.spindles[item]
            if free < 0:
                free, piece = free + q.block_size, _add_least_head(st, group, item, piece, into)


@inlined
def _add_least_head(st: StationSearch, group: int, leader: int, piece: int, into: Ints) -> int:
    """Returns the next piece that is free."""
    a, end = st.appraisals, st.appraisals.first_piece[group + 1]
    while piece < end and a.last_item[piece] < leader:
        piece += 1
    worth = a.worth[piece] if piece < end else a.block
    for each in range(len(a.machine)):
        into[each] += worth[each]
    into[len(into) - LEAST_HEADS] += 1
    into[len(into) - WEIGHT] += st.search.question.items.weight[leader]
    return min(end, piece + 1)


@compiled
def appraise_left(st: StationSearch) -> None:
    """Sets `group_figures` and `figures`."""
    fill(st.figures, 0)
    for group in range(len(st.group_figures)):
        appraise_group(st, group, st.search.left, st.group_figures[group])
        for each in range(len(st.figures)):
            st.figures[each] += st.group_figures[group][each]


@inlined
def appraise_rest(st: StationSearch, group: int) -> None:
    """Sets `child_figures`, once a head has taken items of this group, or with -1 of none."""
    for each in range(len(st.figures)):
        st.child_figures[each] = st.figures[each]
    if group >= 0:
        appraise_group(st, group, st.search.left, st.scratch_figures)
        for each in range(len(st.figures)):
            st.child_figures[each] += st.scratch_figures[each] - st.group_figures[group][each]


@compiled
def least_heads(st: StationSearch, items: Bits) -> int:
    heads = 0
    for group in range(len(st.group_figures)):
        appraise_group(st, group, items, st.scratch_figures)
        heads += st.scratch_figures[len(st.scratch_figures) - LEAST_HEADS]
    return heads


@compiled
def can_afford(
    st: StationSearch, worth: Ints, least_machines: int, machines: int, money: int, stock: Stock
) -> bool:
    """Whether some number of machines, and the heads that the rest of the money buys, pay for every worth."""
    a, prices = st.appraisals, st.search.question.prices
    most_heads = len(st.stations.side) * (len(st.stations.capacity) - 1)
    if prices.counts_changes or not (prices.machine or prices.block):
        return least_machines <= machines and _pays(st, worth, machines, most_heads)
    for each in range(GUIDE + 1, len(a.machine)):
        if a.machine[each] and not a.block[each]:
            least_machines = max(least_machines, (worth[each] + a.machine[each] - 1) // a.machine[each])
    for count in range(max(least_machines, min(machines, stock.machines)), machines + 1):
        rest = money - stock.forfeits - max(0, count - stock.machines) * prices.machine
        if rest < stock.due * prices.block:
            return False
        heads = min(most_heads, stock.heads + rest // prices.block) if prices.block else most_heads
        if _pays(st, worth, count, heads):
            return True
    return False


@inlined
def _pays(st: StationSearch, worth: Ints, machines: int, heads: int) -> bool:
    a, enough = st.appraisals, True
    for each in range(GUIDE + 1, len(a.machine)):
        enough &= a.machine[each] * machines + a.block[each] * heads >= worth[each]
    return enough


@compiled
def most_absorbed(st: StationSearch, station: Station, each: int) -> int:
    """The most worth that further heads on the open station can have, above what they add to its cost.

    They would make a station by themselves, so that is at most the price of its machines. Nor can they be more than its
    cap allows, or longer than its lanes. Further copies let them be worth more, but must be paid for.
    """
    a, stations = st.appraisals, st.stations
    slots = st.search.question.rules.max_blocks - station.heads
    later_sides = min(stations.most_sides - 1, len(stations.earlier_sides) - 1 - station.side)
    taken = 0.0
    for variant in range(stations.variant_count):
        taken += st.lanes[variant]
    best, ceiling = 0, station.copies * a.machine[each]
    for copies in range(station.copies, len(stations.capacity)):
        lanes = (1 + later_sides) * stations.variant_count - taken / max(1, stations.capacity[copies])
        by_time = int(min(max(0.0, lanes + 1e-6) * a.best_rate[copies][each], 2.0**61)) + 1
        added = (copies - station.copies) * (a.machine[each] + station.heads * a.block[each])
        best = max(best, min(copies * a.machine[each], slots * a.best_net[copies][each], by_time) - added)
        if best >= ceiling or slots * a.best_net[0][each] - added <= best:
            break
    return best
