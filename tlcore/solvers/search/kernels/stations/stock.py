"""In a rebuild: what is left of today's line, and what must be bought in any case.

A head of today can be kept while all its items are left, and its machine is not passed. All other items are *loose*.
Every head with a loose item is new, so their least heads are a lower bound on those to buy.
"""

from typing import NamedTuple

from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.sets import Bits, adds_to, copy, has, meet, next_common, subtract
from tlcore.solvers.search.kernels.stations.memory import Loose, StationSearch
from tlcore.solvers.search.kernels.stations.question import GUIDE
from tlcore.solvers.search.kernels.stations.states import Station
from tlcore.solvers.search.kernels.stations.worth import Stock, appraise_group


class _Kept(NamedTuple):
    heads: int  # that can still be kept, on all their copies
    forfeits: int  # of the own machines that cannot


@inlined
def is_rebuild(st: StationSearch) -> bool:
    return len(st.today.copies) > 0


@compiled
def stock_of(st: StationSearch, station: Station, barred: Bits, loose: Loose) -> Stock:
    """For the items in `search.left`. `barred` counts only if the station has heads. Sets `loose`."""
    if not is_rebuild(st):
        return Stock(0, 0, 0, 0, 0)
    pairing, a = station.pairing, st.appraisals
    kept = _keepable(st, station, barred, st.search.scratch)
    _reappraise(st, st.search.scratch, loose)
    due = 0
    for each in range(GUIDE + 1, len(a.machine)):
        if a.block[each] and not a.machine[each]:
            due = max(due, (loose.figures[each] + a.block[each] - 1) // a.block[each])
    # Copies that the open station has not needed so far are still there, with the heads that it has kept.
    unused = max(0, pairing.owned - station.copies)
    machines = st.today.machines_from[pairing.old + (pairing.owned > 0)] + unused
    return Stock(machines, kept.heads + unused * pairing.kept, due, kept.forfeits, loose.figures[GUIDE])


@inlined
def _keepable(st: StationSearch, station: Station, barred: Bits, into: Bits) -> _Kept:
    """`into` gets the loose items."""
    q, left, pairing = st.search.question, st.search.left, station.pairing
    copy(into, left)
    heads = forfeits = 0
    for head in range(len(q.prices.heads)):
        items, machine = q.prices.heads[head], q.prices.head_machine[head]
        if adds_to(items, left, q.items.every):
            continue
        is_open = machine == pairing.old and pairing.owned > 0 and station.heads > 0
        if machine < pairing.old or (is_open and meet(items, barred)):
            forfeits += st.today.forfeit[machine]
        else:
            subtract(into, into, items)
            heads += st.today.copies[machine] * (st.today.own[machine] < 0)
    return _Kept(heads, forfeits)


@inlined
def _reappraise(st: StationSearch, items: Bits, loose: Loose) -> None:
    """Only the groups that differ from last time."""
    groups, changed = st.search.question.groups, loose.items
    for word in range(len(items)):
        changed[word] ^= items[word]
    item = next_common(changed, changed, -1)
    while item >= 0 and groups.of[item] >= 0:
        group = groups.of[item]
        appraise_group(st, group, items, st.scratch_figures)
        for each in range(len(loose.figures)):
            loose.figures[each] += st.scratch_figures[each] - loose.group_figures[group][each]
        copy(loose.group_figures[group], st.scratch_figures)
        item = next_common(changed, changed, groups.first[group + 1] - 1)
    copy(loose.items, items)


@inlined
def forfeit_of(st: StationSearch, station: Station, item: int) -> int:
    """What the item's head adds to the price, if that is an own machine which stands, but is not this one."""
    prices = st.search.question.prices
    if not is_rebuild(st) or station.pairing.owned or prices.home[item] < 0 or not has(st.stations.own, item):
        return 0
    return st.today.forfeit[prices.head_machine[prices.home[item]]]
