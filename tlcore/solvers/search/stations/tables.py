"""Writing a real line's packing for the station search."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tlcore.model.quantities import SHARE_NORMS
from tlcore.solvers.line import Line, bit_set, items_by, members, union
from tlcore.solvers.packing import FULL, Packing
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.kernels.stations.question import FASTEST, NO_FEED, Feeds, Stations, Today
from tlcore.solvers.search.records import Ints
from tlcore.solvers.search.stations.pieces import later_items, station_groups
from tlcore.solvers.search.tables import Posed, Tables, among, as_sets, item_rows


@dataclass(frozen=True)
class PosedStations(Posed):
    stations: Stations
    feeds: Feeds
    today: Today
    copies: np.ndarray  # for each item, the fewest that it needs alone
    tails: np.ndarray  # for each item, the machines from its station on
    never_meet: np.ndarray  # item × item: they cannot share a station, directly or through the links


class StationTables(Tables):
    def __init__(self, packing: Packing) -> None:
        super().__init__(packing.line, station_groups(packing.line))
        line = self.line
        self.later = self.matrix(later_items(line))
        self.own = np.array([each.own_machine for each in line.tooling])
        self.side = np.array([each.side for each in line.tooling])
        self.variants = self.matrix([each.variants for each in line.tooling], line.variant_count)
        self.fastest = max(line.feeds, default=1)
        slowest = (min(filter(None, each.feeds), default=0) for each in line.tooling)
        self.feed = np.array([-(-feed * FASTEST // self.fastest) or NO_FEED for feed in slowest])
        self.value_sets, self.first_set = self._value_sets()
        self._last: tuple[object, PosedStations] | None = None

    def _value_sets(self) -> tuple[np.ndarray, np.ndarray]:
        limits = self.line.counted_limits
        offsets = np.cumsum([0, *self.scopes.sum(axis=1)]).tolist()
        sets = [each << offset for limit, offset in zip(limits, offsets, strict=False) for each in limit.sets]
        return self.matrix(sets, offsets[-1]), np.cumsum([0, *(len(limit.sets) for limit in limits)])

    def pose(self, packing: Packing) -> PosedStations:
        """Targets of cost differ only in their budget."""
        if not self._last or self._last[0] != (packing.radius, packing.forfeits):
            self._last = (packing.radius, packing.forfeits), self._pose(packing)
        posed = self._last[1]
        posed.question.prices = self.prices(posed.numbering, packing)
        return posed

    def _pose(self, packing: Packing) -> PosedStations:
        line, sizes, stretched = self.line, np.array(packing.sizes), np.array(packing.stretched)
        capacities = np.array([-1, *map(packing.capacity_of, range(1, line.max_copies + 1))])
        copies = 1 + np.searchsorted(capacities[1:], stretched)
        order = np.lexsort((-stretched, -sizes - stretched, self.group_of))
        weights = (stretched / max(1, packing.capacity) * line.max_copies * FULL).astype(np.int64)
        items = item_rows(sizes[order], stretched[order], weights[order], self.spindles[order])
        feeds = self._feeds(packing, order)
        question = Question(
            items=items,
            order=self.links(order, items, _no_slower(feeds)),
            rules=self.rules(order),
            limits=self.limits(order),
            prices=self.prices(order, packing),
            groups=self.groups(order, items, by_weight=np.arange(line.size)),
            capacity=packing.capacity,
            machines=line.machines,
            block_size=line.block_size,
        )
        cutting = np.where(self.own, 0, copies)
        after = self._machines_after(cutting)
        stations = self._stations(order, capacities, line.machines - copies[self.own].sum(), after)
        never_meet = among(self.later | self.later.T | self.machine_conflicts, order)
        return PosedStations(
            question,
            order,
            stations,
            feeds,
            _today(packing, order),
            copies[order],
            (after + cutting)[order],
            never_meet,
        )

    def _machines_after(self, copies: np.ndarray) -> np.ndarray:
        after = np.zeros(self.line.size, np.int64)
        for item in reversed(range(self.line.size)):
            after[item] = (after + copies).max(initial=0, where=self.later[item])
        return after

    def _stations(
        self, order: np.ndarray, capacities: np.ndarray, machines: int, after: np.ndarray
    ) -> Stations:
        line, side, feed = self.line, self.side[order], self.feed[order]
        sides, numbers = self.side.max() + 1, np.arange(line.size)
        return Stations(
            capacity=Ints(np.maximum(capacities, -1)),
            machines=machines,
            numbered=line.numbered,
            variant_count=line.variant_count,
            most_sides=min(sides, line.max_blocks or sides, *_most_sides(line)),
            own=as_sets(self.own[None, order])[0],
            side=Ints(side),
            variants=as_sets(self.variants[order]),
            earlier_sides=as_sets(side < np.arange(sides)[:, None]),
            rivals=as_sets(among(self.machine_conflicts & ~self.ancestors.T, order)),
            followers=as_sets(
                (feed > feed[:, None]) | ((feed == feed[:, None]) & (numbers > numbers[:, None]))
            ),
            after=Ints(after[order]),
            value_sets=as_sets(self.value_sets),
            first_set=Ints(self.first_set),
            has_block_limits=any(limit.on_blocks for limit in line.counted_limits),
        )

    def _feeds(self, packing: Packing, order: np.ndarray) -> Feeds:
        line, in_time = self.line, self.line.norm not in SHARE_NORMS
        strokes = np.zeros((2, line.size), np.int64)
        unit, (delay, per) = packing.scale / self.fastest, packing.radius.as_integer_ratio()
        for item, tooling in enumerate(line.tooling if line.feeds else ()):
            for (time, rate), feed in zip(line.paces[item], tooling.feeds, strict=True):
                length = time * per + (0 if in_time else rate * delay)
                stroke = length * feed * unit.numerator // (per * unit.denominator)
                strokes[: 1 + bool(in_time and rate), item] = np.maximum(
                    strokes[: 1 + bool(in_time and rate), item], stroke
                )
        return Feeds(
            feed=Ints(self.feed[order]),
            stroke=Ints(strokes[0, order]),
            late_stroke=Ints(strokes[1, order]),
            overhead=min(math.floor(line.block_overhead * packing.scale), FASTEST),
            delay=math.floor(packing.radius * packing.scale) if strokes[1].any() else 0,
            one_late=line.norm == "l1",
        )


def _today(packing: Packing, order: np.ndarray) -> Today:
    line = packing.line
    copies, own = np.array(line.standing, np.int64), np.array(line.standing_own, np.int64)
    return Today(
        copies=Ints(copies),
        own=Ints(np.where(own < 0, -1, np.argsort(order)[own])),
        forfeit=Ints(packing.forfeits),
        machines_from=Ints(np.cumsum([0, *(copies * (own < 0))[::-1]])[::-1]),
    )


def _no_slower(feeds: Feeds) -> np.ndarray:
    """Item × other: in the other's place, the item would be no longer at any feed, and would slow nothing."""
    feed, stroke, late = feeds.feed.array, feeds.stroke.array, feeds.late_stroke.array
    return (feed[:, None] >= feed) & (stroke[:, None] <= stroke) & (late[:, None] <= late)


def _most_sides(line: Line) -> Iterator[int]:
    """By each limit on machines for which every item that cuts has a value: the sides of its most shared values."""
    cutting = bit_set(item for item, each in enumerate(line.tooling) if not each.own_machine)
    sides = [items & cutting for items in items_by(each.side for each in line.tooling).values()]
    yield len(sides)
    for limit in line.limits:
        if cutting and not limit.on_blocks and all(limit.values[item] for item in members(cutting)):
            held = (union(limit.values[item] for item in members(items)) for items in sides)
            shared = Counter(value for values in held for value in members(values))
            yield sum(count for _, count in shared.most_common(limit.most))
