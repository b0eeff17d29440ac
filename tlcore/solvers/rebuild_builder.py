"""A greedy rebuild: today's stations in their order, with new ones only for what fits on none of them."""

from collections.abc import Sequence

from tlcore.solvers import params
from tlcore.solvers.line import Plan, bit_set, members, union
from tlcore.solvers.packing import Packing
from tlcore.solvers.station_builder import Station, StationBuilder


class RebuildBuilder(StationBuilder):
    """Only loose items get new heads: those that are new, were left over, or hold up today's next station."""

    def __init__(self, packing: Packing, priorities: Sequence[float]) -> None:
        super().__init__(packing, priorities)
        self.loose = ~union(head for _, head in self.line.today)

    def build(self) -> Plan | None:
        plan: Plan = []
        for heads, copies in zip(self.line.standing_heads, self.line.standing, strict=True):
            own = union(heads)
            holding_up = union(self.line.ancestors[item] for item in members(own)) & ~own
            self.loose |= holding_up
            while holding_up & ~self.placed and self._is_ready(holding_up) and (new := self._fill(len(plan))):
                plan.append(new)
            plan += filter(None, [self._refill(sorted(heads), len(plan), self.packing.capacity_of(copies))])
            self.loose |= own
        return self._complete(plan)

    def _is_ready(self, items: int) -> bool:
        return any(bit_set(bundle) & items for bundle in self._ready())

    def _ready(self) -> list[list[int]]:
        loose = (bundle for bundle in self.waiting if self.loose >> bundle[0] & 1)
        return [bundle for bundle in loose if not self.needs[bundle[0]] & ~self.placed][
            : params.GREEDY_PARTNERS
        ]

    def _refill(self, heads: list[int], number: int, room: int) -> Station:
        """Today's heads as far as they fit, and loose items in the room that is left."""
        station: Station = []
        while True:
            kept = (
                self._with_old_head(station, head, number, room) for head in heads if not head & self.placed
            )
            if fuller := next(filter(None, kept), None):
                station = fuller
            elif fuller := next(self._with_new_head(station, number, room), None):
                station = self._with_riders(fuller, number, room)
            else:
                return station

    def _with_old_head(self, station: Station, head: int, number: int, room: int) -> Station | None:
        bundles = [list(members(bits)) for bits in dict.fromkeys(self.line.bundles[i] for i in members(head))]
        fuller: Station | None = station
        placed = self.placed
        for bundle in bundles:
            if fuller is None or self.needs[bundle[0]] & ~placed:
                return None
            fuller = self._with_bundle(fuller, bundle, number, room, joining=bundle is not bundles[0])
            placed |= bit_set(bundle)
        for bundle in bundles if fuller else ():
            self._take(bundle)
        return fuller
