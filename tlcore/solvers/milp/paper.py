"""The two models of Pirogov, Gurevsky, Rossi and Dolgui (2017), under their equation numbers."""

from itertools import pairwise

import mip

from tlcore.solvers.bins import ceil_div
from tlcore.solvers.line import Line, members
from tlcore.solvers.milp.size import paper_slots
from tlcore.solvers.milp.slots import Slot, SlotModel


class PaperModel(SlotModel):
    """P1 or P∞, after the line's norm. The caller sets the objective on `radius`."""

    def __init__(self, line: Line, unit: float, ease: float = 0) -> None:
        self.slots = [(p, k) for p in range(line.machines) for k in range(paper_slots(line))]
        super().__init__(line, slot_windows(line, self.slots), unit)
        self.cycle = line.capacity * unit * (1 + ease)
        self.times = [time * unit for time in line.times]
        self.uncertain = [paces[0][1] > 0 for paces in line.paces]
        self.used = {slot: self.binary("y", *slot) for slot in self.slots}
        self.block_time = {slot: self.amount("tau", *slot) for slot in self.slots}
        self.radius = self.model.add_var("rho", ub=self.cycle)
        self.assign_each_once()  # (2)
        self.limit_block_size()  # (3)
        self.mark_used_slots()
        self.use_slots_in_order()
        self.keep_cycle_time()
        self.keep_precedence()
        if line.norm == "l1":
            self.cover_task_times(with_uncertain=True)
            self.cap_radius_by_machine()
        else:
            self.cover_task_times(with_uncertain=False)
            self.delay_every_uncertain_task()

    def load(self, machine: int) -> mip.LinExpr:
        return mip.xsum(self.block_time[slot] for slot in self.slots_on[machine])

    def mark_used_slots(self) -> None:
        """(4) and (5)."""
        for slot in self.slots:
            for chosen in self.items_in[slot].values():
                self.require(chosen <= self.used[slot])
            self.require(self.used[slot] <= mip.xsum(self.items_in[slot].values()))

    def use_slots_in_order(self) -> None:
        """(6), among the slots that (13) leaves open."""
        for slots in self.slots_on.values():
            for first, second in pairwise(slots):
                self.require(self.used[second] <= self.used[first])

    def keep_cycle_time(self) -> None:
        """(9)."""
        for machine in self.slots_on:
            self.require(self.load(machine) <= self.cycle)

    def keep_precedence(self) -> None:
        """(10)."""
        for later, before in enumerate(self.line.predecessors):
            for earlier in members(before):
                for slot in self.slots_of[earlier]:
                    self.require(self.from_slot(earlier, slot) <= self.from_slot(later, slot))

    def from_slot(self, task: int, first: Slot) -> mip.LinExpr:
        return mip.xsum(chosen for slot, chosen in self.slots_of[task].items() if slot >= first)

    def cover_task_times(self, with_uncertain: bool) -> None:
        """(7) for all tasks, or (15) for the certain ones."""
        for task, choices in enumerate(self.slots_of):
            if with_uncertain or not self.uncertain[task]:
                for slot, chosen in choices.items():
                    self.require(self.times[task] * chosen <= self.block_time[slot])

    def cap_radius_by_machine(self) -> None:
        """(12)."""
        for machine in self.slots_on:
            exposed, save_time = self.mark_exposed(machine), self.least_save_time(machine)
            self.require(self.radius <= self.cycle * (2 - exposed) - self.load(machine) + save_time)

    def least_save_time(self, machine: int) -> mip.Var:
        """(8), corrected: x switches the row off. With y, a block of certain tasks would cap the save time."""
        least = self.amount("delta", machine)
        for slot, task, chosen in self.uncertain_choices(machine):
            self.require(
                least <= self.block_time[slot] - self.times[task] * chosen + self.cycle * (1 - chosen)
            )
        return least

    def mark_exposed(self, machine: int) -> mip.Var:
        """(11)."""
        exposed = self.amount("a", machine)
        for _, _, chosen in self.uncertain_choices(machine):
            self.require(chosen <= exposed)
        return exposed

    def uncertain_choices(self, machine: int) -> list[tuple[Slot, int, mip.Var]]:
        return [
            (slot, task, chosen)
            for slot in self.slots_on[machine]
            for task, chosen in self.items_in[slot].items()
            if self.uncertain[task]
        ]

    def delay_every_uncertain_task(self) -> None:
        """(14), (16) and (17)."""
        for task, choices in enumerate(self.slots_of):
            if self.uncertain[task]:
                delays = {slot: self.amount("xi", task, *slot) for slot in choices}
                for slot, chosen in choices.items():
                    self.require(self.times[task] * chosen + delays[slot] <= self.block_time[slot])
                    self.require(delays[slot] <= self.cycle * chosen)
                self.require(mip.xsum(delays.values()) == self.radius)


def slot_windows(line: Line, slots: list[Slot]) -> list[list[Slot]]:
    """(13), with a ceiling in both ends."""
    windows = []
    for before, after in zip(line.ancestors, line.descendants, strict=True):
        first = ceil_div(before.bit_count() + 1, line.block_size)
        last = len(slots) + 1 - ceil_div(after.bit_count() + 1, line.block_size)
        windows.append(slots[first - 1 : max(0, last)])
    return windows
