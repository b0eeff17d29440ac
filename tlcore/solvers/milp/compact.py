"""The slot model with the shop-floor rules, for lines with too many possible heads, and for the export."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, pairwise, product
from typing import NamedTuple

import mip

from tlcore.model.quantities import SHARE_NORMS
from tlcore.model.robustness import Pace
from tlcore.solvers.bounds import machine_windows
from tlcore.solvers.line import Line, ValueLimit, members
from tlcore.solvers.milp.formulation import Priced
from tlcore.solvers.milp.rules import keep_limit, keep_machine_rules
from tlcore.solvers.milp.size import compact_slots
from tlcore.solvers.milp.slots import Slot, SlotModel
from tlcore.solvers.milp.stations import build_stations
from tlcore.solvers.packing import Packing
from tlcore.solvers.real_bounds import head_kinds, lane_items

Items = dict[int, mip.Var]  # each with whether it is in a slot


class Timing(NamedTuple):
    """Of an item at some feed, with the block overhead, in the model's numbers."""

    size: float  # what it adds to a block's time at least; for ρ1 the delay is charged once a lane instead
    growing: list[
        tuple[float, float]
    ]  # for each task that can run late: its time, and its growth with `radius`


class CompactModel(SlotModel, Priced):
    """Its solutions are the plans with a radius of `low` or more; `radius` measures them up to `high`.

    With `low` equal to `high` no big-M row is left, and CBC faces a pure packing question.
    `ease` lengthens the cycle by that share.
    """

    def __init__(self, packing: Packing, low: Fraction, high: Fraction, unit: float, ease: float = 0) -> None:
        """`packing` is the question at `low`."""
        line = packing.line
        windows, self.positions = machine_windows(packing), compact_slots(packing)
        slots = [[(p, k) for p in window for k in range(self.positions)] for window in windows]
        super().__init__(line, slots, unit, blockless=line.block_size == 1)
        self.radius_unit = 1 if line.norm in SHARE_NORMS else unit
        self.low, self.high = float(low) * self.radius_unit, float(high) * self.radius_unit
        self.radius = self.model.add_var("rho", lb=self.low, ub=self.high)
        self.kinds, self.lanes = head_kinds(line), lane_items(line)
        self.alone = [self.timing(item) for item in range(line.size)]
        self.feeds = _items_by_feed(line)
        self._used: dict[Slot, mip.Var] = {}
        self._matches: dict[Slot, dict[int, mip.Var]] = {}
        self.assign_each_once()
        keep_machine_rules(self)
        build_stations(self, packing)
        if not self.blockless:
            self.keep_block_order()
            self.keep_apart_in_blocks()
            self.keep_block_limits()
            self.limit_block_size()
            self.use_slots_in_order()
        for machine in self.slots_on:
            for load in self.loads_of_tasks(machine) if self.blockless else self.loads_of_blocks(machine):
                self.require(load <= self.capacity(machine, ease))

    def capacity(self, machine: int, ease: float) -> mip.LinExpr | float:
        if self.line.max_copies == 1:
            return self.line.capacity * self.unit * (1 + ease)
        return self.room(machine, self.line.capacity_of, self.unit * (1 + ease))

    def of_lane(self, number: int) -> tuple[int, ...]:
        """The last index of a variable, on a line that has lanes."""
        return (number,) if self.line.is_real else ()

    def timing(self, item: int, slower: int | None = None) -> Timing:
        """Alone, or in one head with an item that has a lower feed."""
        block = [item] if slower is None else [item, slower]
        paces: Sequence[Pace] = self.line.head_paces(block)[: len(self.line.paces[item])]
        overhead = self.line.overhead_of(item)
        nominal = float(max(paces)[0] + overhead) * self.unit
        growing = [
            (float(time + overhead) * self.unit, float(rate) * self.unit / self.radius_unit)
            for time, rate in paces
            if rate
        ]
        delayed = (time + growth * self.low for time, growth in growing if self.line.norm != "l1")
        return Timing(max([nominal, *delayed]), growing)

    def delayed_if(self, timing: Timing, chosen: mip.LinExpr) -> Iterator[mip.LinExpr]:
        """Lower limits on a delayed time, which vanish unless it is chosen. Its `size` is one already."""
        for time, growth in timing.growing:
            if self.line.norm == "l1":
                yield (time + growth * self.low) * chosen
            if self.high != self.low:
                yield (time + growth * self.high) * chosen - growth * (self.high - self.radius)

    def loads_of_tasks(self, machine: int) -> Iterator[mip.LinExpr]:
        """One task per block: the load of a lane is a plain sum."""
        items = self.items_in[machine, 0]
        if self.line.max_blocks:
            self.require(mip.xsum(items.values()) <= self.line.max_blocks)
        times = {item: self.time_of_task(item, machine) for item in items}
        for number, lane in enumerate(self.lanes):
            own = _among(items, lane)
            load = mip.xsum(times[item] for item in own)
            if self.line.norm == "l1":
                uncertain = [chosen for item, chosen in own.items() if self.alone[item].growing]
                load += self.whole_delay((machine, *self.of_lane(number)), uncertain)
            yield load

    def time_of_task(self, item: int, machine: int) -> mip.LinExpr:
        chosen, timing = self.items_in[machine, 0][item], self.alone[item]
        time = timing.size * chosen
        for limit in self.delayed_if(timing, chosen) if self.line.norm != "l1" else ():
            excess = self.amount("xi", item, machine)
            self.require(limit <= timing.size * chosen + excess)
            time += excess
        return time

    def whole_delay(self, place: tuple[int, ...], uncertain: list[mip.Var]) -> mip.LinExpr:
        exposed = self.binary("a", *place)
        for chosen in uncertain:
            self.require(chosen <= exposed)
        if self.high == self.low:
            return self.low * exposed
        extra = self.amount("extra", *place)
        self.require(self.low * exposed <= extra)
        self.require(self.radius - self.high * (1 - exposed) <= extra)
        return 1 * extra

    def loads_of_blocks(self, machine: int) -> list[mip.LinExpr]:
        """A slot has a time for each kind of head, which counts in the lanes of that kind."""
        extras = {
            lane: self.amount("extra", machine, *self.of_lane(number)) if self.line.norm == "l1" else 0
            for number, lane in enumerate(self.lanes)
        }
        times: list[tuple[int, mip.Var]] = []
        for slot, (number, kind) in product(self.slots_on[machine], enumerate(self.kinds)):
            if items := _among(self.items_in[slot], kind):
                times.append((kind, time := self.amount("tau", *slot, *self.of_lane(number))))
                own = [extra for lane, extra in extras.items() if lane & kind]
                self.cover_times(items, time, own if self.line.norm == "l1" else [0])
        return [mip.xsum(time for kind, time in times if kind & lane) + extras[lane] for lane in self.lanes]

    def cover_times(self, items: Items, time: mip.Var, extras: Sequence[mip.Var | int]) -> None:
        work = mip.xsum(self.alone[item].size * self.line.spindles[item] * x for item, x in items.items())
        self.require(work <= self.line.block_size * time)
        for timing, chosen in chain(((self.alone[item], x) for item, x in items.items()), self.slowed(items)):
            self.require(timing.size * chosen <= time)
            for limit, extra in product(self.delayed_if(timing, chosen), extras):
                self.require(limit <= time + extra)

    def slowed(self, items: Items) -> Iterator[tuple[Timing, mip.LinExpr]]:
        """Each item's timing at each lower feed, with what is 1 if the two meet in the slot, and else 0 or less."""
        line = self.line
        for feed, setters in self.feeds.items():
            if not (there := _among(items, setters)):
                continue
            at_feed = self.any_of(there.values())
            for item, chosen in items.items():
                if max(line.tooling[item].feeds) > feed and setters & ~line.block_conflicts[item] & ~(
                    1 << item
                ):
                    timing = self.timing(item, next(iter(there)))
                    if timing.size > 2 * self.unit * line.capacity_of(line.max_copies):
                        self.require(chosen + at_feed <= 1)  # so that no huge number enters the model
                    else:
                        yield timing, chosen + at_feed - 1

    def keep_block_order(self) -> None:
        for later, before in enumerate(self.line.predecessor_lists):
            for earlier in before:
                self.require(self.slot_number(earlier) + int(self.line.strict) <= self.slot_number(later))

    def slot_number(self, item: int) -> mip.LinExpr:
        return mip.xsum(
            (p * self.positions + k + 1) * chosen for (p, k), chosen in self.slots_of[item].items()
        )

    def use_slots_in_order(self) -> None:
        for slots in self.slots_on.values():
            for first, second in pairwise(slots):
                self.require(self.filled(second) <= self.line.block_size * self.filled(first))

    def filled(self, slot: Slot) -> mip.LinExpr:
        return mip.xsum(self.items_in[slot].values())

    def keep_apart_in_blocks(self) -> None:
        line = self.line
        for item, choices in enumerate(self.slots_of):
            apart = line.apart_block[item] | (line.predecessors[item] if line.strict else 0)
            kind = next(kind for kind in self.kinds if kind >> item & 1)
            for other in members(apart & kind & (1 << item) - 1):
                for slot in choices.keys() & self.slots_of[other].keys():
                    self.require(choices[slot] + self.slots_of[other][slot] <= 1)

    def keep_block_limits(self) -> None:
        """One kind of head in a slot is such a limit too."""
        kinds = (
            next(1 << n for n, kind in enumerate(self.kinds) if kind >> i & 1) for i in range(self.line.size)
        )
        for number, limit in enumerate([*self.line.limits, ValueLimit(True, 1, tuple(kinds))]):
            if limit.on_blocks:
                for slot, items in self.items_in.items():
                    keep_limit(self, limit, items, (number, *slot))

    def blocks_on(self, machine: int) -> mip.LinExpr:
        if self.blockless:
            return self.filled((machine, 0))
        return mip.xsum(map(self.used, self.slots_on[machine]))

    def used(self, slot: Slot) -> mip.Var:
        if slot not in self._used:
            self._used[slot] = self.any_of(self.items_in[slot].values())
        return self._used[slot]

    def has_head(self, machine: int, head: int) -> mip.LinExpr:
        if self.blockless:
            return self.on_machine(head.bit_length() - 1, machine) * (head.bit_count() == 1)
        return mip.xsum(self.matches(slot).get(head, 0) for slot in self.slots_on.get(machine, []))

    def matches(self, slot: Slot) -> dict[int, mip.Var]:
        """For each of today's heads that the slot could be, whether it is. It is one of them, or holds other items."""
        if slot not in self._matches:
            items = self.items_in[slot]
            heads = (head for _, head in self.line.today if all(item in items for item in members(head)))
            matches = self._matches[slot] = {head: self.model.add_var(var_type=mip.BINARY) for head in heads}
            for item, chosen in items.items():
                others = (match for head, match in matches.items() if not head >> item & 1)
                self.require(mip.xsum(others) + chosen <= self.used(slot))
            for head, match in matches.items():
                for item in members(head):
                    self.require(match <= items[item])
        return self._matches[slot]


def _among(items: Items, some: int) -> Items:
    return {item: chosen for item, chosen in items.items() if some >> item & 1}


def _items_by_feed(line: Line) -> dict[int, int]:
    """For each feed, the items that hold a head to it."""
    items: dict[int, int] = {}
    for item, tooling in enumerate(line.tooling):
        if feed := min(filter(None, tooling.feeds), default=0):
            items[feed] = items.get(feed, 0) | 1 << item
    return items
