"""The slot model with the shop-floor rules, for lines with too many possible heads, and for the export."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

import mip

from tlcore.model.quantities import SHARE_NORMS
from tlcore.solvers.bounds import machine_windows
from tlcore.solvers.line import members
from tlcore.solvers.milp.rules import (
    any_of,
    has_budget,
    keep_budget,
    keep_limit,
    keep_machine_rules,
    machines_in_use,
)
from tlcore.solvers.milp.size import compact_slots
from tlcore.solvers.milp.slots import Slot, SlotModel
from tlcore.solvers.packing import Packing


class CompactModel(SlotModel):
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
        self.assign_each_once()
        keep_machine_rules(self)
        if has_budget(packing):
            keep_budget(self, packing, machines_in_use(self).values(), self.new_blocks())
        if not self.blockless:
            self.keep_block_order()
            self.keep_apart_in_blocks()
            self.keep_block_limits()
            self.limit_block_size()
            self.use_slots_in_order()
        for machine in self.slots_on:
            load = self.load_of_tasks(machine) if self.blockless else self.load_of_blocks(machine)
            self.require(load <= line.capacity * unit * (1 + ease))

    def growing(self, item: int) -> list[tuple[float, float]]:
        """For each task that can run late: its time with the block overhead, and its growth with `radius`."""
        overhead, paces = self.line.block_overhead, self.line.paces[item]
        return [
            ((time + overhead) * self.unit, rate * self.unit / self.radius_unit)
            for time, rate in paces
            if rate
        ]

    def size(self, item: int) -> float:
        """What the item adds to a block's time at least. For ρ1 the delay is charged once a machine instead."""
        nominal = (self.line.times[item] + self.line.block_overhead) * self.unit
        if self.line.norm == "l1":
            return nominal
        return max([nominal, *(time + growth * self.low for time, growth in self.growing(item))])

    def delayed_if(self, item: int, chosen: mip.Var) -> Iterator[mip.LinExpr]:
        """Lower limits on the item's delayed time, which vanish unless it is chosen. `size` is one already."""
        for time, growth in self.growing(item):
            if self.line.norm == "l1":
                yield (time + growth * self.low) * chosen
            if self.high != self.low:
                yield (time + growth * self.high) * chosen - growth * (self.high - self.radius)

    def load_of_tasks(self, machine: int) -> mip.LinExpr:
        """One task per block: the load is a plain sum."""
        items = self.items_in[machine, 0]
        if self.line.max_blocks:
            self.require(mip.xsum(items.values()) <= self.line.max_blocks)
        load = mip.xsum(self.size(item) * chosen for item, chosen in items.items())
        if self.line.norm == "l1":
            return load + self.whole_delay(machine, [x for item, x in items.items() if self.growing(item)])
        for item, chosen in items.items():
            for limit in self.delayed_if(item, chosen):
                excess = self.amount("xi", item, machine)
                self.require(limit <= self.size(item) * chosen + excess)
                load += excess
        return load

    def whole_delay(self, machine: int, uncertain: list[mip.Var]) -> mip.LinExpr:
        exposed = self.binary("a", machine)
        for chosen in uncertain:
            self.require(chosen <= exposed)
        if self.high == self.low:
            return self.low * exposed
        extra = self.amount("extra", machine)
        self.require(self.low * exposed <= extra)
        self.require(self.radius - self.high * (1 - exposed) <= extra)
        return 1 * extra

    def load_of_blocks(self, machine: int) -> mip.LinExpr:
        extra = self.amount("extra", machine) if self.line.norm == "l1" else 0
        times = []
        for slot in self.slots_on[machine]:
            time, items = self.amount("tau", *slot), self.items_in[slot]
            work = mip.xsum(self.size(item) * self.line.spindles[item] * x for item, x in items.items())
            self.require(work <= self.line.block_size * time)
            for item, chosen in items.items():
                self.require(self.size(item) * chosen <= time)
                for limit in self.delayed_if(item, chosen):
                    self.require(limit <= time + extra)
            times.append(time)
        return mip.xsum(times) + extra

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
            for other in members(apart & (1 << item) - 1):
                for slot in choices.keys() & self.slots_of[other].keys():
                    self.require(choices[slot] + self.slots_of[other][slot] <= 1)

    def keep_block_limits(self) -> None:
        for number, limit in enumerate(self.line.limits):
            if limit.on_blocks:
                for slot, items in self.items_in.items():
                    keep_limit(self, limit, items, (number, *slot))

    def new_blocks(self) -> mip.LinExpr:
        kept = mip.xsum(self.kept(machine, items) for machine, items in self.line.today)
        if self.blockless:
            return self.line.size - kept
        return mip.xsum(any_of(self, items.values()) for items in self.items_in.values()) - kept

    def kept(self, machine: int, head: int) -> mip.LinExpr:
        """1 at most, and only if a slot of the machine holds exactly the head's items."""
        matches, own = [], set(members(head))
        for slot in self.slots_on.get(machine, []):
            items = self.items_in[slot]
            if own <= items.keys() and not (self.blockless and len(own) > 1):
                matches.append(match := self.model.add_var(var_type=mip.BINARY))
                for item, chosen in items.items():
                    if item in own:
                        self.require(match <= chosen)
                    elif not self.blockless:
                        self.require(match + chosen <= 1)
        return mip.xsum(matches)
