"""What the two formulations share: a binary for each item and each slot that may hold it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

import mip

from tlcore.solvers.line import Line, Plan

Slot = tuple[int, int]  # machine, and position on it


class SlotModel:
    """`unit` is the length of a grid step in the model. With `blockless`, a machine's one slot holds many blocks."""

    def __init__(
        self, line: Line, slots: Sequence[Iterable[Slot]], unit: float, blockless: bool = False
    ) -> None:
        self.line, self.unit, self.blockless = line, unit, blockless
        self.model = mip.Model(solver_name=mip.CBC)
        self.model.verbose = 0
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

    def binary(self, letter: str, *indices: int) -> mip.Var:
        return self.model.add_var(_name(letter, indices), var_type=mip.BINARY)

    def amount(self, letter: str, *indices: int) -> mip.Var:
        return self.model.add_var(_name(letter, indices))

    def require(self, constraint: mip.LinExpr) -> None:
        self.model.add_constr(constraint)

    def on_machine(self, item: int, machine: int) -> mip.LinExpr:
        choices = self.slots_of[item]
        return mip.xsum(choices[slot] for slot in self.slots_on[machine] if slot in choices)

    def assign_each_once(self) -> None:
        for choices in self.slots_of:
            self.require(mip.xsum(choices.values()) == 1)

    def limit_block_size(self) -> None:
        for items in self.items_in.values():
            spindles = mip.xsum(self.line.spindles[item] * chosen for item, chosen in items.items())
            self.require(spindles <= self.line.block_size)

    def forbid_cover(self, cover: Sequence[int]) -> None:
        """No machine may hold all these items in separate blocks."""
        for machine, slots in self.slots_on.items():
            if self.blockless:
                taken = [self.on_machine(item, machine) for item in cover]
            else:
                taken = [self._holds_any(slot, cover) for slot in slots]
            if (total := mip.xsum(taken)).expr:
                self.require(total <= len(cover) - 1)

    def _holds_any(self, slot: Slot, items: Sequence[int]) -> mip.Var:
        holds = self.model.add_var()
        for item in items:
            if item in self.items_in[slot]:
                self.require(self.items_in[slot][item] <= holds)
        return holds

    def plan(self) -> Plan:
        placed = sorted(
            (max(choices, key=lambda slot: choices[slot].x), item)
            for item, choices in enumerate(self.slots_of)
        )
        plan: Plan = [[] for _ in range(placed[-1][0][0] + 1)]
        for (machine, _), group in groupby(placed, key=lambda entry: entry[0]):
            items = [item for _, item in group]
            plan[machine] += [[item] for item in items] if self.blockless else [items]
        return plan


def _name(letter: str, indices: Sequence[int]) -> str:
    return "_".join([letter, *(str(index + 1) for index in indices)])
