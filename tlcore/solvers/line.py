"""The problem as the engines see it: whole numbers, and items numbered in precedence order."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from tlcore.model.quantities import Radius
from tlcore.model.robustness import machine_radius

Plan = list[list[list[int]]]  # machines → blocks → items


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def transitive_reduction(direct: Sequence[int]) -> tuple[int, ...]:
    reach: list[int] = []
    reduced = []
    for before in direct:
        kept = covered = 0
        while rest := before & ~covered:
            latest = rest.bit_length() - 1
            kept |= 1 << latest
            covered |= reach[latest] | 1 << latest
        reach.append(covered)
        reduced.append(kept)
    return tuple(reduced)


@dataclass(frozen=True)
class Line:
    """An item is one task, or several that must share a block. Sets of items are bit sets.

    Times count grid steps and leave the block overhead out. Machines are numbered from 0.
    """

    norm: str
    times: tuple[int, ...]
    exposed: tuple[int | None, ...]  # the item's longest uncertain time
    paces: tuple[tuple[tuple[int, int], ...], ...]  # each task's time and growth
    spindles: tuple[int, ...]  # its number of tasks
    predecessors: tuple[int, ...]  # direct ones, with no arc that others imply
    apart_block: tuple[int, ...]  # strict precedence included
    apart_machine: tuple[int, ...]
    bundles: tuple[int, ...]  # the items that share a machine with it, itself included
    allowed: tuple[frozenset[int] | None, ...]
    capacity: int  # cycle time less the machine overhead
    machines: int
    block_size: int
    block_overhead: int
    max_blocks: int | None
    strict: bool

    @property
    def size(self) -> int:
        return len(self.times)

    @cached_property
    def successors(self) -> tuple[int, ...]:
        successors = [0] * self.size
        for item, before in enumerate(self.predecessors):
            for other in members(before):
                successors[other] |= 1 << item
        return tuple(successors)

    @cached_property
    def ancestors(self) -> tuple[int, ...]:
        reach: list[int] = []
        for before in self.predecessors:
            for other in members(before):
                before |= reach[other]
            reach.append(before)
        return tuple(reach)

    @cached_property
    def predecessor_lists(self) -> list[list[int]]:
        return [list(members(bits)) for bits in self.predecessors]

    @cached_property
    def ancestor_lists(self) -> list[list[int]]:
        return [list(members(bits)) for bits in self.ancestors]

    @cached_property
    def has_tied_blocks(self) -> bool:
        return max(self.spindles) > 1

    @cached_property
    def has_allowed_lists(self) -> bool:
        return any(allowed is not None for allowed in self.allowed)

    @cached_property
    def mirror(self) -> "Line":
        """The same line run backwards. It is often much easier from one end than from the other."""

        def flipped(sets: Sequence[int]) -> tuple[int, ...]:
            return tuple(int(f"{bits:0{self.size}b}"[::-1], 2) for bits in reversed(sets))

        last = self.machines - 1
        return replace(
            self,
            times=self.times[::-1],
            exposed=self.exposed[::-1],
            paces=self.paces[::-1],
            spindles=self.spindles[::-1],
            predecessors=flipped(self.successors),
            apart_block=flipped(self.apart_block),
            apart_machine=flipped(self.apart_machine),
            bundles=flipped(self.bundles),
            allowed=tuple(a and frozenset(last - machine for machine in a) for a in reversed(self.allowed)),
        )

    def is_tied(self, item: int) -> bool:
        return bool(
            self.spindles[item] > 1
            or self.bundles[item] != 1 << item
            or self.apart_machine[item]
            or self.allowed[item] is not None
        )

    def mirrored(self, plan: Plan) -> Plan:
        """A plan for this line from one for its mirror."""
        padding: Plan = [[] for _ in range(self.machines - len(plan))] if self.has_allowed_lists else []
        last = self.size - 1
        return padding + [[[last - item for item in block] for block in reversed(m)] for m in reversed(plan)]

    def allows(self, item: int, machine: int) -> bool:
        allowed = self.allowed[item]
        return allowed is None or machine in allowed

    def radius(self, plan: Plan) -> Radius | None:
        """In grid steps (a ratio for the relative measure); None if a machine is overloaded."""
        least: Radius = math.inf
        for machine in plan:
            radius = self.machine_radius(machine)
            if radius is None:
                return None
            least = min(least, radius)
        return least

    def machine_radius(self, machine: Sequence[Sequence[int]]) -> Radius | None:
        idle = self.capacity - sum(max(self.times[i] for i in b) + self.block_overhead for b in machine)
        paces = [[pace for item in block for pace in self.paces[item]] for block in machine]
        return machine_radius(self.norm, idle, paces) if idle >= 0 else None


def cost(plan: Plan) -> tuple[int, int]:
    """Machines in use, then blocks."""
    return sum(1 for machine in plan if machine), sum(map(len, plan))
