"""The head model: a binary for each possible head and machine, at a fixed target.

A head's length is a constant, and the heads of a machine have no order, so no plan appears twice. Links compare
machines only. That admits heads that wait for each other in a ring, which the caller cuts off as they appear.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import mip
from mip.cbc import cbc_set_parameter

from tlcore.solvers.line import Plan, bit_set, members
from tlcore.solvers.milp import rules
from tlcore.solvers.milp.catalogue import Catalogue, Head
from tlcore.solvers.milp.formulation import Priced
from tlcore.solvers.milp.rings import Ring
from tlcore.solvers.milp.stations import build_stations
from tlcore.solvers.real_bounds import lane_items

Choices = dict[Head, mip.Var]


class HeadModel(Priced):
    """`cycle` is the capacity of the most copies in the model's numbers, and `ease` lengthens it by that share."""

    def __init__(self, catalogue: Catalogue, cycle: float, ease: float, rings: Iterable[Ring]) -> None:
        super().__init__(catalogue.line)
        self.packing, self.windows = catalogue.packing, [list(members(bits)) for bits in catalogue.windows]
        self.cycle, self.ease = cycle, ease
        self.unit = cycle / (self.packing.capacity or 1)
        self.waits = self._add_waits()
        self.heads_on: dict[int, Choices] = defaultdict(dict)
        self.heads_with: dict[tuple[int, int], Choices] = defaultdict(dict)  # by item and machine
        self._add_heads(catalogue)
        self.cover_each_item_once()
        rules.keep_machine_rules(self)
        for first, second in catalogue.twin_pairs:
            rules.keep_machine_order(self, first, second)
        build_stations(self, self.packing)
        lanes = lane_items(self.line)
        for machine in self.heads_on:
            for number, lane in enumerate(lanes):
                self.keep_cycle_time(machine, lane, number)
            self.need_copies(machine)
            self.cap_heads(machine)
        for family in catalogue.families():
            self.need_whole_heads(family)
        for ring in rings:
            self.forbid_ring(ring)
        self._steer_cbc()

    def _add_waits(self) -> dict[tuple[int, int], mip.Var]:
        """Whether an item waits for a machine or a later one. To branch on that halves the plans; on a head, hardly.

        They come first in the model, machine by machine and heaviest item first, as one would fill a line.
        """
        places = [(item, machine) for item, window in enumerate(self.windows) for machine in window[1:]]
        places.sort(key=lambda place: (place[1], -self.packing.weights[place[0]]))
        return {place: self.binary("w", *place) for place in places}

    def _add_heads(self, catalogue: Catalogue) -> None:
        for number, head in enumerate(catalogue.heads):
            for machine in members(head.machines):
                chosen = self.heads_on[machine][head] = self.binary("y", number, machine)
                for item in members(head.items):
                    self.heads_with[item, machine][head] = chosen

    def _steer_cbc(self) -> None:
        """On this model, its cuts and heuristics cost several times what they save."""
        self.model.cuts = 0
        cbc_set_parameter(self.model.solver, "heur", "off")
        if self.line.block_size > 1:
            cbc_set_parameter(self.model.solver, "branchPriorities", "columnOrder")

    def machines_of(self, item: int) -> list[int]:
        return self.windows[item]

    def from_machine(self, item: int, first: int) -> mip.LinExpr:
        window = self.windows[item]
        if first <= window[0] or first > window[-1]:
            return mip.LinExpr(const=int(first <= window[0]))
        return 1 * self.waits[item, next(machine for machine in window if machine >= first)]

    def on_machine(self, item: int, machine: int) -> mip.LinExpr:
        if machine not in self.windows[item]:
            return mip.LinExpr()
        return self.from_machine(item, machine) - self.from_machine(item, machine + 1)

    def choices(self) -> Iterator[tuple[int, Head, mip.Var]]:
        return ((machine, *choice) for machine, heads in self.heads_on.items() for choice in heads.items())

    def blocks_with_any(self, cores: Sequence[int], machine: int) -> mip.LinExpr:
        heads = self.heads_on[machine].items()
        return mip.xsum(chosen for head, chosen in heads if any(not core & ~head.items for core in cores))

    def blocks_on(self, machine: int) -> mip.LinExpr:
        return mip.xsum(self.heads_on[machine].values())

    def has_head(self, machine: int, head: int) -> mip.LinExpr:
        heads = self.heads_with.get((head.bit_length() - 1, machine), {})
        return mip.xsum(chosen for each, chosen in heads.items() if each.items == head)

    def solution(self) -> Plan:
        plan: Plan = [[] for _ in range(max(self.heads_on) + 1)]
        for machine, head, chosen in self.choices():
            if chosen.x > 0.5:
                plan[machine].append(list(members(head.items)))
        return plan

    def cover_each_item_once(self) -> None:
        """An item's `on_machine` add up to 1 by their making."""
        for item, window in enumerate(self.windows):
            for machine in window:
                self.require(
                    mip.xsum(self.heads_with[item, machine].values()) == self.on_machine(item, machine)
                )

    def keep_cycle_time(self, machine: int, lane: int, number: int) -> None:
        heads = {head: chosen for head, chosen in self.heads_on[machine].items() if head.items & lane}
        load = mip.xsum(head.size * self.unit * chosen for head, chosen in heads.items())
        if any(head.extra for head in heads):
            load += self.largest_extra(machine, lane, number)
            share = self.cycle * (1 + self.ease) / self.line.max_copies
            self.require(self.weight(heads) <= share * mip.xsum(self.built.get(machine, [1])))
        self.require(load <= self.room(machine, self.packing.capacity_of, self.unit * (1 + self.ease)))

    def largest_extra(self, machine: int, lane: int, number: int) -> mip.Var:
        """An item is in one head only, so all the heads that hold it can share a row."""
        largest = self.amount("extra", machine, *[number] * self.line.is_real)
        for item in members(lane):
            heads = self.heads_with[item, machine]
            if heads and self.sets_extra(item):
                self.require(mip.xsum(head.extra * self.unit * x for head, x in heads.items()) <= largest)
        return largest

    def sets_extra(self, item: int) -> bool:
        """Whether a head can owe its extra to the item. A feed can slow one of its tasks more than another."""
        if self.line.feeds:
            return any(rate for _, rate in self.line.paces[item])
        return self.packing.stretched[item] > self.packing.sizes[item]

    def weight(self, heads: Choices) -> mip.LinExpr:
        """A cycle at most, as the sizes fit in the capacity less any one extra. It binds fractions of heads too."""
        capacity = self.packing.capacity
        return mip.xsum(
            head.size / max(1, capacity - head.extra) * self.cycle * x for head, x in heads.items()
        )

    def need_copies(self, machine: int) -> None:
        """A head that is too long for fewer copies needs the next one whole, not just the time that it lacks."""
        for fewer, copy in enumerate(self.built.get(machine, [])[1:], 1):
            room = self.packing.capacity_of(fewer)
            for item in range(self.line.size):
                heads = self.heads_with[item, machine].items()
                if too_long := [chosen for head, chosen in heads if head.size + head.extra > room]:
                    self.require(mip.xsum(too_long) <= copy)

    def cap_heads(self, machine: int) -> None:
        if self.line.max_blocks:
            self.require(self.blocks_on(machine) <= self.line.max_blocks)

    def need_whole_heads(self, family: int) -> None:
        """Four tasks need two heads of three spindles, not 4/3. That holds for any items; the longest matter most."""
        line, choices = self.line, [(head, x) for _, head, x in self.choices() if head.items & family]
        longest = {
            bit_set(other for other in members(family) if lengths[other] >= lengths[item])
            for lengths in (self.packing.sizes, self.packing.stretched)
            for item in members(family)
        }
        for items in longest:
            full, rest = divmod(sum(line.spindles[item] for item in members(items)), line.block_size)
            if full and rest:
                self.require(mip.xsum(x for head, x in choices if head.items & items) >= full + 1)

    def forbid_ring(self, ring: Ring) -> None:
        """A head counts once however many of the pairs it holds, since only different heads make a ring."""
        in_ring = (x for _, head, x in self.choices() if any(not pair & ~head.items for pair in ring))
        self.require(mip.xsum(in_ring) <= len(ring) - 1)
