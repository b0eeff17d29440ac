"""Our own MILP, with the shop-floor rules. docs/solvers.md sets it out."""

from fractions import Fraction
from itertools import pairwise

import mip

from tlcore.solvers.bounds import machine_windows
from tlcore.solvers.line import Line, members
from tlcore.solvers.milp.size import compact_slots
from tlcore.solvers.milp.slots import Slot, SlotModel
from tlcore.solvers.packing import packing_at


class CompactModel(SlotModel):
    """Its solutions are the plans with a radius of `low` or more; `radius` measures them up to `high`.

    With `low` equal to `high` no big-M row is left, and CBC faces a pure packing question.
    `ease` lengthens the cycle by that share.
    """

    def __init__(self, line: Line, low: Fraction, high: Fraction, unit: float, ease: float = 0) -> None:
        packing = packing_at(line, low)
        self.windows, self.positions = machine_windows(packing), compact_slots(packing)
        slots = [[(p, k) for p in window for k in range(self.positions)] for window in self.windows]
        super().__init__(line, slots, unit, blockless=line.block_size == 1)
        radius_unit = 1 if line.norm == "relative" else unit
        self.low, self.high = float(low) * radius_unit, float(high) * radius_unit
        self.radius = self.model.add_var("rho", lb=self.low, ub=self.high)
        self.assign_each_once()
        self.keep_precedence()
        self.keep_machine_rules()
        if not self.blockless:
            self.limit_block_size()
            self.use_slots_in_order()
            self.keep_apart_in_blocks()
        for machine in self.slots_on:
            load = self.load_of_tasks(machine) if self.blockless else self.load_of_blocks(machine)
            self.require(load <= line.capacity * unit * (1 + ease))

    def nominal(self, item: int) -> float:
        return (self.line.times[item] + self.line.block_overhead) * self.unit

    def delayed(self, item: int, radius: float) -> float:
        """The item's longest uncertain task under a delay; its nominal time if it has none."""
        time = self.line.exposed[item]
        if time is None:
            return self.nominal(item)
        growth = time * self.unit if self.line.norm == "relative" else 1
        return (time + self.line.block_overhead) * self.unit + growth * radius

    def size(self, item: int) -> float:
        """What the item adds to a block's time at least. For ρ1 the delay is charged once a machine instead."""
        if self.line.norm == "l1":
            return self.nominal(item)
        return max(self.nominal(item), self.delayed(item, self.low))

    def delayed_if(self, item: int, chosen: mip.Var) -> list[mip.LinExpr]:
        """Lower limits on the item's delayed time, which vanish unless it is chosen."""
        at_low, at_high = self.delayed(item, self.low), self.delayed(item, self.high)
        if at_high == at_low:
            return [at_low * chosen]
        growth = (at_high - at_low) / (self.high - self.low)
        return [at_low * chosen, at_high * chosen - growth * (self.high - self.radius)]

    def load_of_tasks(self, machine: int) -> mip.LinExpr:
        """One task per block: the load is a plain sum."""
        items = self.items_in[machine, 0]
        if self.line.max_blocks:
            self.require(mip.xsum(items.values()) <= self.line.max_blocks)
        load = mip.xsum(self.size(item) * chosen for item, chosen in items.items())
        uncertain = {item: chosen for item, chosen in items.items() if self.line.exposed[item] is not None}
        if self.line.norm == "l1":
            return load + self.whole_delay(machine, list(uncertain.values()))
        if self.high == self.low:
            return load
        for item, chosen in uncertain.items():
            excess = self.amount("xi", item, machine)
            self.require(self.delayed_if(item, chosen)[-1] <= self.size(item) * chosen + excess)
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
                if self.line.exposed[item] is not None:
                    for limit in self.delayed_if(item, chosen)[self.line.norm != "l1" :]:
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

    def keep_machine_rules(self) -> None:
        for item, window in enumerate(self.windows):
            first = next(members(self.line.bundles[item]))
            if first != item:
                for machine in {*window, *self.windows[first]}:
                    self.require(self.on_machine(item, machine) == self.on_machine(first, machine))
            for other in members(self.line.apart_machine[item] & (1 << item) - 1):
                for machine in set(window) & set(self.windows[other]):
                    self.require(self.on_machine(item, machine) + self.on_machine(other, machine) <= 1)

    def keep_apart_in_blocks(self) -> None:
        for item, choices in enumerate(self.slots_of):
            for other in members(self.line.apart_block[item] & (1 << item) - 1):
                for slot in choices.keys() & self.slots_of[other].keys():
                    self.require(choices[slot] + self.slots_of[other][slot] <= 1)
