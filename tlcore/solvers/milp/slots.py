"""What the compact model and the paper's share: a binary for each item and each slot that may hold it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

import mip

from tlcore.solvers.line import Line, Plan, members, union
from tlcore.solvers.milp.formulation import Formulation

Slot = tuple[int, int]  # machine, and position on it


class SlotModel(Formulation):
    """`unit` is the length of a grid step in the model. With `blockless`, a machine's one slot holds many blocks."""

    def __init__(
        self, line: Line, slots: Sequence[Iterable[Slot]], unit: float, blockless: bool = False
    ) -> None:
        super().__init__(line)
        self.unit, self.blockless = unit, blockless
        self.slots_of = [
            {slot: self.binary("x", item, *slot) for slot in allowed} for item, allowed in enumerate(slots)
        ]
        self.items_in: dict[Slot, dict[int, mip.Var]] = defaultdict(dict)
        self.slots_on: dict[int, list[Slot]] = defaultdict(list)
        for item, choices in enumerate(self.slots_of):
            for slot, chosen in choices.items():
                self.items_in[slot][item] = chosen
        for slot in sorted(self.items_in):
            self.slots_on[slot[0]].append(slot)
        self._machines_of = [sorted({machine for machine, _ in choices}) for choices in self.slots_of]

    def machines_of(self, item: int) -> list[int]:
        return self._machines_of[item]

    def on_machine(self, item: int, machine: int) -> mip.LinExpr:
        choices = self.slots_of[item]
        return mip.xsum(choices[slot] for slot in self.slots_on.get(machine, []) if slot in choices)

    def assign_each_once(self) -> None:
        for choices in self.slots_of:
            self.require(mip.xsum(choices.values()) == 1)

    def limit_block_size(self) -> None:
        for items in self.items_in.values():
            spindles = mip.xsum(self.line.spindles[item] * chosen for item, chosen in items.items())
            self.require(spindles <= self.line.block_size)

    def blocks_with_any(self, cores: Sequence[int], machine: int) -> mip.LinExpr:
        if self.blockless:
            return mip.xsum(self.on_machine(item, machine) for item in members(union(cores)))
        return mip.xsum(self._holds_any(slot, cores) for slot in self.slots_on[machine])

    def _holds_any(self, slot: Slot, cores: Sequence[int]) -> mip.Var:
        holds, items = self.model.add_var(), self.items_in[slot]
        for core in cores:
            if all(item in items for item in members(core)):
                self.require(mip.xsum(items[item] for item in members(core)) <= holds + core.bit_count() - 1)
        return holds

    def solution(self) -> Plan:
        placed = sorted(
            (max(choices, key=lambda slot: choices[slot].x), item)
            for item, choices in enumerate(self.slots_of)
        )
        plan: Plan = [[] for _ in range(placed[-1][0][0] + 1)]
        for (machine, _), group in groupby(placed, key=lambda entry: entry[0]):
            items = [item for _, item in group]
            plan[machine] += [[item] for item in items] if self.blockless else [items]
        return plan
