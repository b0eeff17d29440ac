"""A greedy plan for a real line, head by head. It needs no compiler, so there is a layout from the first moment."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

from tlcore.solvers import params
from tlcore.solvers.line import Plan, bit_set, members
from tlcore.solvers.packing import Packing

Station = list[list[int]]


class StationBuilder:
    """A station gets the copies that its first head needs. Bundles are placed whole, so it never has to go back."""

    def __init__(self, packing: Packing, priorities: Sequence[float]) -> None:
        self.packing, self.line = packing, packing.line
        bundles = [list(members(bundle)) for bundle in dict.fromkeys(self.line.bundles)]
        self.waiting = sorted(bundles, key=lambda bundle: -priorities[bundle[0]])
        self.needs = {
            bundle[0]: bit_set(other for item in bundle for other in self.line.predecessor_lists[item])
            & ~bit_set(bundle)
            for bundle in bundles
        }
        self.placed = 0
        self._shapes: dict[tuple[int, ...], tuple[int, int]] = {}

    def build(self) -> Plan | None:
        return self._complete([])

    def _complete(self, plan: Plan) -> Plan | None:
        while self.waiting:
            station = self._fill(len(plan))
            if not station and (len(plan) >= self.line.machines or not self.line.numbered):
                return None
            plan.append(station)
        return plan

    def _fill(self, number: int) -> Station:
        station: Station = []
        room = self.packing.capacity
        while fuller := next(self._with_new_head(station, number, room), None):
            rooms = map(self.packing.capacity_of, range(1, self.line.max_copies + 1))
            worst = self._worst(fuller)
            room = room if station else next(each for each in rooms if each >= worst)
            station = self._with_riders(fuller, number, room)
        return station

    def _ready(self) -> list[list[int]]:
        ready = [bundle for bundle in self.waiting if not self.needs[bundle[0]] & ~self.placed]
        return ready[: params.GREEDY_PARTNERS]

    def _take(self, bundle: list[int]) -> None:
        self.waiting.remove(bundle)
        self.placed |= bit_set(bundle)

    def _with_new_head(self, station: Station, number: int, room: int) -> Iterator[Station]:
        for bundle in self._ready():
            if fuller := self._with_bundle(station, bundle, number, room, joining=False):
                self._take(bundle)
                yield fuller

    def _with_riders(self, station: Station, number: int, room: int) -> Station:
        """The last head takes what would cost more time in a head of its own."""
        for bundle in self._ready():
            if fuller := self._with_bundle(station, bundle, number, room, joining=True):
                alone = sum(self.packing.sizes[item] for item in bundle)
                if self._length(fuller) <= self._length(station) + alone:
                    self._take(bundle)
                    station = fuller
        return station

    def _with_bundle(
        self, station: Station, bundle: list[int], number: int, room: int, joining: bool
    ) -> Station | None:
        for item in bundle:
            joined = [[*station[:-1], [*station[-1], item]]] if station else []
            ways = [*joined, [*station, [item]]]
            if item == bundle[0]:
                ways = ways[:1] if joining else ways[-1:]
            if not (fuller := next((way for way in ways if self._admits(way, number, room)), None)):
                return None
            station = fuller
        return station

    def _admits(self, station: Station, number: int, room: int) -> bool:
        """Whether the last item of its last head breaks no rule."""
        line, head = self.line, station[-1]
        item = head[-1]
        return (
            not line.block_conflicts[item] & bit_set(head)
            and len(station) <= (line.max_blocks or line.size)
            and sum(line.spindles[each] for each in head) <= line.block_size
            and not line.machine_conflicts[item] & bit_set(chain(*station))
            and line.allows(item, number)
            and all(each.allows(head if each.on_blocks else chain(*station)) for each in line.counted_limits)
            and self._worst(station) <= room
        )

    def _shape(self, head: list[int]) -> tuple[int, int]:
        if (key := tuple(head)) not in self._shapes:
            self._shapes[key] = self.packing.shape(head)
        return self._shapes[key]

    def _length(self, station: Station) -> int:
        return sum(self._shape(head)[0] for head in station)

    def _worst(self, station: Station) -> int:
        """Its longest lane, with the head stretched that adds most."""
        lanes = defaultdict(list)
        for head in station:
            tooling = self.line.tooling[head[0]]
            for variant in members(tooling.variants):
                lanes[tooling.side, variant].append(self._shape(head))
        return max(
            sum(size for size, _ in lane) + max(stretched - size for size, stretched in lane)
            for lane in lanes.values()
        )
