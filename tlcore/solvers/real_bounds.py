"""The stations, machines and heads that some items of a real line need at least.

An item's weight is its share of a lane with the most copies. So weights add up within one lane, and bound stations.
Machines and their heads are then counted copy by copy: the k-th copies must hold all the items that need k or more.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from itertools import pairwise

from tlcore.solvers import params
from tlcore.solvers.bins import bins_needed, ceil_div
from tlcore.solvers.copies import least_copies
from tlcore.solvers.least_heads import best_groups, least_heads
from tlcore.solvers.line import Line, ValueLimit, bit_set, items_by, members, union
from tlcore.solvers.packing import FULL, Packing

_MOST_VALUES = 12  # of a limit on machines, for each to be looked at by itself


def head_kinds(line: Line) -> list[int]:
    """The sets of items that are in the same lanes. No head has items of two."""
    if not line.is_real:
        return [(1 << line.size) - 1]
    return list(items_by((each.side, each.variants) for each in line.tooling).values())


def lane_items(line: Line) -> list[int]:
    """For each lane that can be a station's longest, the items that it may hold."""
    if not line.is_real:
        return head_kinds(line)
    lanes: dict[tuple[int, int], int] = {}
    for item, each in enumerate(line.tooling):
        for variant in members(each.variants):
            lanes[each.side, variant] = lanes.get((each.side, variant), 0) | 1 << item
    different = list(dict.fromkeys(lanes.values()))
    return [lane for lane in different if not any(lane != other and not lane & ~other for other in different)]


def own_items(line: Line) -> int:
    return bit_set(filter(line.has_own_machine, range(line.size)))


def own_machines(packing: Packing) -> int:
    """With their copies. This is exact even where sizes are rounded, since a budget leaves out just so many."""
    alone = [[[item]] for item in members(own_items(packing.line))]
    return sum(least_copies(packing.line, alone, packing.radius))


def copies_for(packing: Packing, length: int) -> int:
    """The fewest that have so much room; the most if none do."""
    counts = range(1, packing.line.max_copies)
    return 1 + bisect_left(counts, length, key=packing.capacity_of)


class Needs:
    """Tasks with their own machine count only where a method says so."""

    def __init__(self, packing: Packing) -> None:
        self.packing, self.line = packing, packing.line
        self.own = own_items(self.line)
        self.shared = (1 << self.line.size) - 1 & ~self.own
        self._lanes = lane_items(self.line)
        parts = (g & kind & self.shared for g in best_groups(packing) for kind in head_kinds(self.line))
        self._groups = list(filter(None, parts))
        self._copies = [copies_for(packing, length) for length in packing.stretched]
        self._group_heads = cache(lambda group: least_heads(packing, group))
        self._heads = cache(self._least_heads)

    def least_size(self) -> tuple[int, int]:
        """The machines and the blocks that a budget pays for."""
        cuts = members(self.own if self.line.size <= params.MOST_ITEMS_FOR_ANCESTORS else 0)
        around = (
            self.machines(self.line.ancestors[i]) + self.machines(self.line.descendants[i]) for i in cuts
        )
        machines = max(self.machines(self.shared), self._longest_chain(), *around)
        if self.line.max_changes is not None:
            return machines, self._blocks(self.shared) + self.own.bit_count()
        return machines, self.heads(self.shared)

    def heads(self, items: int) -> int:
        """On all copies."""
        return self._by_copies(self._blocks, items & self.shared)

    def most_stations(self, machines: int) -> int:
        """Of a plan with no more machines than that for its heads. Own machines are added."""
        further = self._by_copies(self.stations, self.shared) - self.stations(self.shared)
        return min(machines - further, self.shared.bit_count()) + self.own.bit_count()

    def stations_before(self) -> list[int]:
        """For each item. Own machines count."""
        line, before = self.line, list[int]()
        for item, earlier in enumerate(line.predecessor_lists):
            least = max(
                (before[other] + (line.machine_conflicts[item] >> other & 1) for other in earlier), default=0
            )
            if line.size <= params.MOST_ITEMS_FOR_ANCESTORS:
                so_far = line.ancestors[item] | 1 << item
                least = max(least, self.stations(so_far) + (so_far & self.own).bit_count() - 1)
            before.append(
                min((number for number in line.allowed[item] or () if number >= least), default=least)
            )
        return before

    def stations(self, items: int) -> int:
        return self._under_limits(self._bare_stations, items & self.shared)

    def machines(self, items: int) -> int:
        items &= self.shared
        return max(self._under_limits(self._bare_machines, items), self._by_copies(self.stations, items))

    def _bare_stations(self, items: int) -> int:
        by_cap = ceil_div(self._blocks(items), self.line.max_blocks or self.line.size)
        return max(by_cap, *(bins_needed(sorted(weights)) for weights in self._lane_weights(items)))

    def _bare_machines(self, items: int) -> int:
        """The most copies lose least of their time to the machine's overhead, and to the delay under ρ1."""
        work = max(map(sum, self._lane_weights(items))) * self.line.max_copies
        return max(ceil_div(work, FULL), self._by_copies(self._bare_stations, items))

    def _blocks(self, items: int) -> int:
        spindles = sum(self.line.spindles[item] for item in members(items))
        return max(len(self._heads(items)), ceil_div(spindles, self.line.block_size))

    def _least_heads(self, items: int) -> list[int]:
        return [head for group in self._groups if group & items for head in self._group_heads(group & items)]

    def _lane_weights(self, items: int) -> Iterator[list[int]]:
        for lane in self._lanes:
            yield [self.packing.weights[head] for head in self._heads(items) if lane >> head & 1]

    def _by_copies(self, need: Callable[[int], int], items: int) -> int:
        return sum(count * need(items & needing) for count, needing in self._levels)

    @cached_property
    def _levels(self) -> list[tuple[int, int]]:
        """For each run of copies that the same items need: how many they are, and those items."""
        return [
            (count - fewer, bit_set(item for item, own in enumerate(self._copies) if own >= count))
            for fewer, count in pairwise(sorted({0, *self._copies}))
        ]

    def _under_limits(self, need: Callable[[int], int], items: int) -> int:
        """Each value needs so many places. A place serves only a few values, and only those that may meet."""
        least = need(items)
        for limit, holders in self._holders:
            needs = {value: need(items & held) for value, held in holders.items() if items & held}
            least = max(least, ceil_div(sum(needs.values()), limit.most), _kept_apart(limit, needs))
        return least

    @cached_property
    def _holders(self) -> list[tuple[ValueLimit, dict[int, int]]]:
        """For each limit on machines, the items with each value."""
        return [
            (
                limit,
                {
                    v: bit_set(i for i, own in enumerate(limit.values) if own >> v & 1)
                    for v in members(values)
                },
            )
            for limit in self.line.limits
            if not limit.on_blocks and (values := union(limit.values)).bit_count() <= _MOST_VALUES
        ]

    def _longest_chain(self) -> int:
        """In machines. A link between items that may not share a station leads to another."""
        line, before = self.line, list[int]()
        copies = [0 if self.own >> item & 1 else count for item, count in enumerate(self._copies)]
        for item, earlier in enumerate(line.predecessor_lists):
            passed = (
                before[other] + (line.machine_conflicts[item] >> other & 1) * copies[other]
                for other in earlier
            )
            before.append(max(passed, default=0))
        return max(map(sum, zip(before, copies, strict=True)))


def _kept_apart(limit: ValueLimit, needs: dict[int, int]) -> int:
    """The needs of some values of which no two are in one set."""
    ranked = sorted(needs, key=lambda value: -needs[value]) if limit.sets else []
    return max((sum(needs[v] for v in _strangers(limit, [first, *ranked])) for first in ranked), default=0)


def _strangers(limit: ValueLimit, values: Sequence[int]) -> Iterator[int]:
    met = 0
    for value in values:
        if not met >> value & 1:
            met |= union(each for each in limit.sets if each >> value & 1) | 1 << value
            yield value
