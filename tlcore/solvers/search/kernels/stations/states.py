"""A state of the station search: the items left, and one open station, which may be empty.

A station's copies are the fewest that its heads need so far, so they are no choice. Its sides are filled one after
another, so only the lanes of the last one are kept. A row has the numbers and sets of any state, and then these lanes.
"""

from typing import NamedTuple

from tlcore.solvers.search.compilation import inlined
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.kernels.states import DEAD, PRIORITY, SETS
from tlcore.solvers.search.records import Ints, part


class Pairing(NamedTuple):
    """All 0 but in a rebuild."""

    old: int  # the first of today's machines that is not passed
    owned: int  # its copies, if the open station stands for it; else 0
    kept: int  # of the open station's heads, those that it has too


class Station(NamedTuple):
    number: int  # of the open station
    heads: int  # on it
    copies: int  # 0 while it is empty
    used: int  # machines, before it
    spent: int  # before it; under a cap on changes, on all heads so far
    side: int  # of its last head; 0 while it is empty
    pairing: Pairing
    guide_spent: int  # as `spent`, at the prices of the GUIDE
    guide_floor: int  # the least that the GUIDE expects of any plan from here


NUMBER, HEADS, COPIES, USED, SPENT = range(5)  # then the PRIORITY and the TRAIL
SIDE, OLD, OWNED, KEPT, GUIDE_SPENT, GUIDE_FLOOR, LANES = range(7)  # after the sets


@inlined
def tail_start(q: Question) -> int:
    return SETS + 2 * len(q.items.every) + len(q.limits.on_machines)


@inlined
def read_station(q: Question, row: Ints) -> Station:
    at = tail_start(q)
    return Station(
        row[NUMBER],
        row[HEADS],
        row[COPIES],
        row[USED],
        row[SPENT],
        row[at + SIDE],
        Pairing(row[at + OLD], row[at + OWNED], row[at + KEPT]),
        row[at + GUIDE_SPENT],
        row[at + GUIDE_FLOOR],
    )


@inlined
def write_station(q: Question, row: Ints, station: Station) -> None:
    at = tail_start(q)
    row[NUMBER], row[HEADS], row[COPIES], row[USED], row[SPENT] = station[:5]
    row[at + OLD], row[at + OWNED], row[at + KEPT] = station.pairing
    row[at + SIDE], row[at + GUIDE_SPENT], row[at + GUIDE_FLOOR] = (
        station.side,
        station.guide_spent,
        station.guide_floor,
    )


@inlined
def lanes_of(q: Question, row: Ints) -> Ints:
    """For each variant its load, and then its load with the block stretched that adds most."""
    return part(row, tail_start(q) + LANES, len(row) - tail_start(q) - LANES)


@inlined
def compare_stations(q: Question, old: Ints, new: Ints, unnumbered: bool, unequal_too: bool) -> int:
    """Positive if the old state can copy every completion of the new one; negative if the new one can copy its."""
    differ = old[PRIORITY] == DEAD
    for word in range(SETS, SETS + len(q.items.every)):
        differ |= old[word] != new[word]
    if differ:
        return 0
    old_wins, new_wins = _can_copy(q, old, new, unnumbered), _can_copy(q, new, old, unnumbered)
    if not unequal_too and old_wins != new_wins:
        return 0
    return 1 if old_wins else -1 if new_wins else 0


@inlined
def _can_copy(q: Question, one: Ints, other: Ints, unnumbered: bool) -> bool:
    """With the same further heads, its station needs no more copies. On each of those it saves the heads it lacks."""
    if one[HEADS] > other[HEADS] or one[COPIES] > other[COPIES] or one[USED] > other[USED]:
        return False
    at = tail_start(q)
    # It must be able to stand for the same machine of today, or for none where the other does.
    if one[at + OLD] > other[at + OLD] or (
        one[HEADS]
        and (one[at + OWNED] != other[at + OWNED] or (one[at + OWNED] and one[at + OLD] < other[at + OLD]))
    ):
        return False
    fewer = other[HEADS] - one[HEADS]
    new_heads = _fewer_bought(other[COPIES], other[at + OWNED], fewer, other[at + KEPT] - one[at + KEPT])
    if one[SPENT] - (0 if q.prices.counts_changes else q.prices.block * new_heads) > other[SPENT]:
        return False
    if not (unnumbered or one[NUMBER] == other[NUMBER] or (one[NUMBER] < other[NUMBER] and not one[HEADS])):
        return False
    for word in range(SETS + len(q.items.every), at):
        if one[word] & ~other[word]:
            return False
    if one[at + SIDE] != other[at + SIDE]:
        return one[at + SIDE] < other[at + SIDE]
    no_fuller = True
    for cell in range(at + LANES, len(one)):
        no_fuller &= one[cell] <= other[cell]
    return no_fuller


@inlined
def _fewer_bought(copies: int, owned: int, heads: int, kept: int) -> int:
    """At least, by a station with so many fewer heads and fewer kept ones, on these copies or more.

    That is linear in the copies up to those that are owned, and does not fall after them.
    """
    return min(copies * heads - min(copies, owned) * kept, max(copies, owned) * heads - owned * kept)
