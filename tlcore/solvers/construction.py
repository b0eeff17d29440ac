"""Greedy plans: the start that every method shares."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from heapq import nlargest
from itertools import chain, islice

from tlcore.solvers import params
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.line import Plan, members
from tlcore.solvers.packing import Packing
from tlcore.solvers.rebuild_builder import RebuildBuilder
from tlcore.solvers.station_builder import StationBuilder
from tlcore.solvers.stopping import Deadline


@dataclass(frozen=True, slots=True)
class _Machine:
    """The machine being filled. Its last block is open; `worst` is the load with the largest extra."""

    number: int
    blocks: tuple[tuple[int, ...], ...] = ()
    items: int = 0
    start: int = 0
    start_worst: int = 0
    load: int = 0
    worst: int = 0
    slots: int = 0
    barred: int = 0  # from the open block


def build_start(incumbent: Incumbent, deadline: Deadline, attempts: int) -> None:
    """Greedy passes, steered by bisection on the target."""
    for attempt in range(attempts):
        if incumbent.line.standing and incumbent.running(deadline):
            incumbent.offer(
                construct(incumbent.objective.packing(incumbent.next_target), attempt, RebuildBuilder)
            )
        if incumbent.plan is None and incumbent.running(deadline):
            incumbent.offer(construct(incumbent.objective.packing(incumbent.next_target), attempt))
        # The bound itself comes first: on a roomy line it is the optimum, and ends the run at once.
        share = 1.0
        for _ in range(params.GREEDY_BISECTIONS):
            if incumbent.plan is None or incumbent.line.standing or not incumbent.running(deadline):
                break
            incumbent.offer(construct(incumbent.objective.packing(incumbent.target_at(share)), attempt))
            share /= 2


def construct(
    packing: Packing, attempt: int, real_builder: type[StationBuilder] = StationBuilder
) -> Plan | None:
    """One greedy pass, which may use more machines than the line has. Each attempt has its own priorities."""
    backwards = attempt % 2 == 1
    directed = packing.mirror if backwards else packing
    builder = real_builder if packing.line.is_real else _Builder
    plan = builder(directed, _priorities(directed, attempt // 2)).build()
    return packing.line.mirrored(plan) if plan and backwards else plan


def _priorities(packing: Packing, style: int) -> list[float]:
    """A blend of an item's own size and the work that waits for it; items due on a machine come first."""
    line, noise = packing.line, random.Random(style)
    waiting = [bits.bit_count() for bits in line.descendants]
    urgency = (0.5, 0.05, 4.0)[style] if style < 3 else 4 * noise.random() ** 2
    spread = 0 if style < 3 else 0.5 * noise.random()
    longest, most = max(packing.stretched) or 1, max(waiting) or 1
    priorities = [
        size / longest + urgency * followers / most + spread * noise.random()
        for size, followers in zip(packing.stretched, waiting, strict=True)
    ]
    for item, allowed in enumerate(line.allowed):
        if allowed and max(allowed) < line.machines - 1:
            for other in members(line.ancestors[item] | 1 << item):
                priorities[other] += 10 / (1 + max(allowed))
    return priorities


class _Builder:
    """Places whole bundles, each known by its first item, so that it never has to go back."""

    def __init__(self, packing: Packing, priorities: Sequence[float]) -> None:
        self.packing, self.line, self.priorities = packing, packing.line, priorities
        line = packing.line
        self.head = [(bundle & -bundle).bit_length() - 1 for bundle in line.bundles]
        self.bundle = {head: list(members(line.bundles[head])) for head in set(self.head)}
        self.needs = dict.fromkeys(self.bundle, 0)
        self.unlocks: dict[int, set[int]] = {head: set() for head in self.bundle}
        for item, head in enumerate(self.head):
            outside = line.predecessors[item] & ~line.bundles[item]
            self.needs[head] |= outside
            for other in members(outside):
                self.unlocks[self.head[other]].add(head)
        self.free = sorted(head for head, needs in self.needs.items() if not needs)
        self.placed = 0

    def build(self) -> Plan | None:
        plan: Plan = []
        while self.free:
            machine = _Machine(len(plan))
            while fuller := self._with_best_block(machine):
                machine = fuller
            if not machine.blocks and (len(plan) >= self.line.machines or not self.line.numbered):
                return None
            plan.append([list(block) for block in machine.blocks])
        return plan

    def _with_best_block(self, machine: _Machine) -> _Machine | None:
        sizes, room = self.packing.sizes, self.packing.capacity - machine.worst
        fitting = [head for head in self.free if sizes[head] <= room]
        ranked = sorted(fitting, key=self.priorities.__getitem__, reverse=True)
        near = set(ranked[: params.GREEDY_PARTNERS])
        pool, rest = [h for h in self.free if h in near], [h for h in self.free if h not in near]
        best = max(self._next_blocks(machine, ranked, pool), key=lambda option: option[0], default=None)
        if best is None:
            return None
        _, machine, free = best
        self.placed |= machine.items
        self.free = [head for head in rest if not machine.items >> head & 1] + free
        return machine

    def _next_blocks(
        self, machine: _Machine, ranked: list[int], pool: list[int]
    ) -> Iterator[tuple[float, _Machine, list[int]]]:
        """Ways to add a block, each with its merit and the part of `pool` that is free after it."""
        sizes, most = self.packing.sizes, self.line.block_size
        opened = (
            (head, after) for head in ranked if (after := self._with_bundle(machine, head, joining=False))
        )
        for rank, (head, after) in enumerate(islice(opened, params.GREEDY_LEADERS if most > 1 else 1)):
            after, free = self._fill(after, self._freed(pool, head, after))
            work = sum(
                sizes[item] * self.line.spindles[item] for item in members(after.items ^ machine.items)
            )
            spent = most * (after.load - machine.load)
            yield (work / spent if spent else 1) - 0.04 * rank, after, free

    def _fill(self, machine: _Machine, free: list[int]) -> tuple[_Machine, list[int]]:
        """Add the items that match the open block best, for as long as they save time."""
        sizes = self.packing.sizes
        while machine.slots and free:
            time, room = machine.load - machine.start, self.packing.capacity - machine.start_worst
            fitting = [head for head in free if sizes[head] <= room and not machine.barred >> head & 1]
            for head in nlargest(8, fitting, key=lambda head: min(sizes[head], 2 * time - sizes[head])):
                if after := self._with_bundle(machine, head, joining=True):
                    machine, free = after, self._freed(free, head, after)
                    break
            else:
                break
        return machine, free

    def _freed(self, free: list[int], head: int, machine: _Machine) -> list[int]:
        placed = self.placed | machine.items
        unlocked = sorted(other for other in self.unlocks[head] if not self.needs[other] & ~placed)
        return [other for other in free if other != head] + unlocked

    def _with_bundle(self, machine: _Machine, head: int, joining: bool) -> _Machine | None:
        after = self._with_item(machine, head, joining)
        for item in self.bundle[head][1:]:
            after = after and (self._with_item(after, item, True) or self._with_item(after, item, False))
        return after

    def _with_item(self, machine: _Machine, item: int, joining: bool) -> _Machine | None:
        line, size = self.line, self.packing.sizes[item]
        if joining:
            blocks = (*machine.blocks[:-1], (*machine.blocks[-1], item))
            start, start_worst, slots, barred = (
                machine.start,
                machine.start_worst,
                machine.slots,
                machine.barred,
            )
        else:
            blocks = (*machine.blocks, (item,))
            start, start_worst, slots, barred = machine.load, machine.worst, line.block_size, 0
        worst = max(machine.worst, start_worst + size, start + self.packing.stretched[item])
        if (
            worst > self.packing.capacity
            or slots < line.spindles[item]
            or barred >> item & 1
            or machine.items & line.machine_conflicts[item]
            or len(blocks) > (line.max_blocks or line.size)
            or not line.allows(item, machine.number)
            or not all(
                each.allows(blocks[-1] if each.on_blocks else chain(*blocks)) for each in line.counted_limits
            )
        ):
            return None
        load, slots = max(machine.load, start + size), slots - line.spindles[item]
        items, barred = machine.items | 1 << item, barred | line.block_conflicts[item]
        return _Machine(machine.number, blocks, items, start, start_worst, load, worst, slots, barred)
