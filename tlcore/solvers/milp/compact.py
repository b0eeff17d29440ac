"""Our own MILP, with the shop-floor rules. docs/solvers.md sets it out."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

import mip

from tlcore.model.quantities import SHARE_NORMS
from tlcore.solvers.bounds import machine_windows
from tlcore.solvers.line import members
from tlcore.solvers.milp.rules import keep_budget, keep_rules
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
        self.windows, self.positions = machine_windows(packing), compact_slots(packing)
        slots = [[(p, k) for p in window for k in range(self.positions)] for window in self.windows]
        super().__init__(line, slots, unit, blockless=line.block_size == 1)
        self.radius_unit = 1 if line.norm in SHARE_NORMS else unit
        self.low, self.high = float(low) * self.radius_unit, float(high) * self.radius_unit
        self.radius = self.model.add_var("rho", lb=self.low, ub=self.high)
        self.assign_each_once()
        self.keep_precedence()
        keep_rules(self)
        keep_budget(self, packing)
        if not self.blockless:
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

    def keep_precedence(self) -> None:
        """Machine by machine for a strong relaxation, and one row an arc for the order of blocks."""
        for later, before in enumerate(self.line.predecessors):
            for earlier in members(before):
                for machine in self.windows[earlier]:
                    if machine > self.windows[later][0]:
                        self.require(self.from_machine(earlier, machine) <= self.from_machine(later, machine))
                if not self.blockless:
                    self.require(self.slot_number(earlier) + int(self.line.strict) <= self.slot_number(later))

    def from_machine(self, item: int, first: int) -> mip.LinExpr:
        return mip.xsum(chosen for (machine, _), chosen in self.slots_of[item].items() if machine >= first)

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
