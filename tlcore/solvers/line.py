"""The problem as the engines see it: whole numbers, and items numbered in precedence order."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple

from tlcore.model.lanes import head_feed, lanes_of, slowing
from tlcore.model.quantities import SHARE_NORMS, Radius
from tlcore.model.robustness import Exact, Pace, machine_radius

Plan = list[list[list[int]]]  # machines → blocks → items. Their copies follow from it: see `copies`.

_REMEMBERED_MACHINES = 5000


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def bit_set(items: Iterable[int]) -> int:
    return union(1 << item for item in items)


def union(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)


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


class ValueLimit(NamedTuple):
    """At most `most` different values in a block, or on a machine."""

    on_blocks: bool
    most: int
    values: tuple[int, ...]  # for each item, the set of its values
    sets: tuple[int, ...] = ()  # if any, two values or more must all be in one of them

    def allows(self, items: Iterable[int]) -> bool:
        held = union(self.values[item] for item in items)
        if held.bit_count() > self.most:
            return False
        return held.bit_count() < 2 or not self.sets or any(not held & ~each for each in self.sets)


class Tooling(NamedTuple):
    """How an item is cut on a real machine. What keeps items apart for these reasons is in the line's conflicts."""

    side: int  # from 0
    variants: int  # the set of those that it counts for, of the ones that can bind
    feeds: tuple[int, ...]  # for each of its tasks; 0 with none
    own_machine: bool


class LaneLoad(NamedTuple):
    load: Exact  # with the overheads of its blocks
    blocks: list[list[Pace]]


@dataclass(frozen=True)
class Line:
    """An item is one task, or several that must share a block. Sets of items are bit sets.

    Times count grid steps and leave the block overhead out. Machines are numbered from 0.
    """

    norm: str
    paces: tuple[tuple[tuple[int, int], ...], ...]  # for each task of the item: its time and rate of growth
    predecessors: tuple[int, ...]  # direct ones, with no arc that others imply
    apart_block: tuple[int, ...]  # by a rule; the `conflicts` below add what limits forbid
    apart_machine: tuple[int, ...]
    bundles: tuple[int, ...]  # the items that share a machine with it, itself included
    allowed: tuple[frozenset[int] | None, ...]
    limits: tuple[ValueLimit, ...]
    capacity: int  # cycle time less the machine overhead
    machines: int
    block_size: int
    block_overhead: int
    max_blocks: int | None
    strict: bool
    today: tuple[tuple[int, int], ...] = ()  # the machine and the items of each head that could be kept
    max_changes: int | None = None
    tooling: tuple[Tooling, ...] = ()  # for each item; empty unless the line `is_real`
    max_copies: int = 1
    cycle: int = 0  # what each further copy adds to the capacity
    # In a rebuild, the copies of each of today's machines. `today` then counts those, and not the plan's stations.
    standing: tuple[int, ...] = ()

    @property
    def is_real(self) -> bool:
        """Whether a machine is more than the paper's: one lane, of one cycle, at the tasks' own times."""
        return bool(self.tooling)

    @cached_property
    def feeds(self) -> frozenset[int]:
        return frozenset(feed for each in self.tooling for feed in each.feeds if feed)

    @cached_property
    def variant_count(self) -> int:
        return union(each.variants for each in self.tooling).bit_length()

    def capacity_of(self, copies: int) -> int:
        return self.capacity + (copies - 1) * self.cycle

    def has_own_machine(self, item: int) -> bool:
        return self.is_real and self.tooling[item].own_machine

    def overhead_of(self, item: int) -> int:
        """That of its block."""
        return 0 if self.has_own_machine(item) else self.block_overhead

    @cached_property
    def size(self) -> int:
        return len(self.paces)

    @cached_property
    def times(self) -> tuple[int, ...]:
        return tuple(max(paces)[0] for paces in self.paces)

    @cached_property
    def spindles(self) -> tuple[int, ...]:
        """A finished head, in a line that only places such heads, fills its block of one."""
        return tuple(min(len(paces), self.block_size) for paces in self.paces)

    @cached_property
    def successors(self) -> tuple[int, ...]:
        successors = [0] * self.size
        for item, before in enumerate(self.predecessor_lists):
            for other in before:
                successors[other] |= 1 << item
        return tuple(successors)

    @cached_property
    def predecessor_lists(self) -> list[list[int]]:
        return [list(members(bits)) for bits in self.predecessors]

    @cached_property
    def ancestors(self) -> tuple[int, ...]:
        reach: list[int] = []
        for before in self.predecessor_lists:
            reach.append(union(reach[other] | 1 << other for other in before))
        return tuple(reach)

    @cached_property
    def descendants(self) -> tuple[int, ...]:
        reach = [0] * self.size
        for item in reversed(range(self.size)):
            for other in self.predecessor_lists[item]:
                reach[other] |= reach[item] | 1 << item
        return tuple(reach)

    @cached_property
    def machine_conflicts(self) -> tuple[int, ...]:
        """The items that may not share a machine with each item."""
        return self._conflicts(self.apart_machine, on_blocks=False)

    @cached_property
    def unordered_conflicts(self) -> tuple[int, ...]:
        """The items that rules and limits keep out of each item's block."""
        return self._conflicts(list(map(or_, self.apart_block, self.machine_conflicts)), on_blocks=True)

    @cached_property
    def block_conflicts(self) -> tuple[int, ...]:
        """As `unordered_conflicts`, and those that strict precedence keeps out."""
        if not self.strict:
            return self.unordered_conflicts
        return tuple(map(union, zip(self.unordered_conflicts, self.ancestors, self.descendants, strict=True)))

    def _conflicts(self, by_rule: Sequence[int], on_blocks: bool) -> tuple[int, ...]:
        conflicts = list(by_rule)
        for limit in self.limits:
            if limit.most == 1 and limit.on_blocks == on_blocks:
                holders = items_by(limit.values)
                everyone = union(items for value, items in holders.items() if value)
                for item, value in enumerate(limit.values):
                    conflicts[item] |= everyone ^ holders[value] if value else 0
        return tuple(conflicts)

    @cached_property
    def counted_limits(self) -> tuple[ValueLimit, ...]:
        """The limits that conflicts between two items cannot express."""
        return tuple(limit for limit in self.limits if limit.most > 1)

    @cached_property
    def numbered(self) -> bool:
        """Whether it matters which machine is which, so that one may have to stay empty."""
        return bool(self.today and not self.standing) or any(allowed is not None for allowed in self.allowed)

    @cached_property
    def has_machine_rules(self) -> bool:
        """Whether more than its load decides what a machine may hold."""
        return (
            self.numbered
            or self.is_real
            or self.max_blocks is not None
            or self.max_changes is not None
            or any(self.machine_conflicts)
            or any(not limit.on_blocks for limit in self.limits)
            or len(set(self.bundles)) < self.size
        )

    @cached_property
    def standing_heads(self) -> list[list[int]]:
        """For each machine that stands, those that could be kept."""
        heads: list[list[int]] = [[] for _ in self.standing]
        for machine, items in self.today if self.standing else ():
            heads[machine].append(items)
        return heads

    @cached_property
    def standing_own(self) -> list[int]:
        """For each machine that stands, the item whose own it is, or -1."""
        items = (heads[0].bit_length() - 1 if heads else -1 for heads in self.standing_heads)
        return [item if item >= 0 and self.has_own_machine(item) else -1 for item in items]

    def allows(self, item: int, machine: int) -> bool:
        allowed = self.allowed[item]
        return allowed is None or machine in allowed

    @cached_property
    def mirror(self) -> "Line":
        """The same line run backwards. It is often much easier from one end than from the other."""

        def flipped(bits: int) -> int:
            return bits and int(f"{bits:0{self.size}b}"[::-1], 2)

        last, last_of_today = self.machines - 1, (len(self.standing) or self.machines) - 1
        return replace(
            self,
            paces=self.paces[::-1],
            predecessors=tuple(map(flipped, reversed(self.successors))),
            apart_block=tuple(map(flipped, reversed(self.apart_block))),
            apart_machine=tuple(map(flipped, reversed(self.apart_machine))),
            bundles=tuple(map(flipped, reversed(self.bundles))),
            allowed=tuple(a and frozenset(last - machine for machine in a) for a in reversed(self.allowed)),
            limits=tuple(limit._replace(values=limit.values[::-1]) for limit in self.limits),
            today=tuple((last_of_today - machine, flipped(items)) for machine, items in self.today),
            standing=self.standing[::-1],
            tooling=self.tooling[::-1],
        )

    def mirrored(self, plan: Plan) -> Plan:
        """A plan for this line from one for its mirror."""
        padding: Plan = [[] for _ in range(self.machines - len(plan))] if self.numbered else []
        last = self.size - 1
        return padding + [[[last - item for item in block] for block in reversed(m)] for m in reversed(plan)]

    def merged(self, parts: Sequence[Sequence[int]]) -> "Line":
        """The line whose items are these sets of items, each after its predecessors. It knows nothing of today's heads.

        They come from neighbouring machines of a plan, so no item that is left out lies between two of them.
        """
        numbers = {item: number for number, part in enumerate(parts) for item in part}
        kept, held = bit_set(numbers), list(map(bit_set, parts))

        def holders(items: int) -> int:
            found = 0
            while items:
                number = numbers[items.bit_length() - 1]
                found, items = found | 1 << number, items & ~held[number]
            return found

        def renumbered(sets: Sequence[int]) -> tuple[int, ...]:
            joint = (union(sets[item] for item in part) & kept for part in parts)
            return tuple(holders(bits) & ~(1 << own) for own, bits in enumerate(joint))

        def allowed(part: Sequence[int]) -> frozenset[int] | None:
            choices = [machines for item in part if (machines := self.allowed[item]) is not None]
            return frozenset.intersection(*choices) if choices else None

        def values(limit: ValueLimit) -> ValueLimit:
            return limit._replace(values=tuple(union(limit.values[item] for item in part) for part in parts))

        def tooling(part: Sequence[int]) -> Tooling:
            feeds = tuple(feed for item in part for feed in self.tooling[item].feeds)
            return self.tooling[part[0]]._replace(feeds=feeds)

        return replace(
            self,
            tooling=tuple(map(tooling, parts)) if self.is_real else (),
            paces=tuple(tuple(pace for item in part for pace in self.paces[item]) for part in parts),
            predecessors=transitive_reduction(renumbered(self.predecessors)),
            apart_block=renumbered(self.apart_block),
            apart_machine=renumbered(self.apart_machine),
            bundles=_classes(renumbered(self.bundles)),
            allowed=tuple(map(allowed, parts)),
            limits=tuple(map(values, self.limits)),
            today=(),
            standing=(),
            max_changes=None,
        )

    def radius(self, plan: Plan, copies: Sequence[int] | None = None) -> Radius | None:
        """In grid steps, or as a share; None if the plan is overloaded, too long, or changes too much."""
        copies = copies or [1] * len(plan)
        used = sum(count for machine, count in zip(plan, copies, strict=True) if machine)
        if max(len(plan), used) > self.machines or (
            self.max_changes is not None and self.changes(plan) > self.max_changes
        ):
            return None
        return _least(map(self.machine_radius, plan, copies))

    def machine_radius(self, machine: Sequence[Sequence[int]], copies: int = 1) -> Radius | None:
        """Remembered, since exact arithmetic is slow and a local search changes few machines at a time."""
        key, known = (copies, *map(bit_set, machine)), self._machine_radii
        if key not in known:
            if len(known) >= _REMEMBERED_MACHINES:
                known.clear()
            capacity = self.capacity_of(copies)
            known[key] = _least(
                machine_radius(self.norm, capacity - load, blocks) if load <= capacity else None
                for load, blocks in self.lanes(machine)
            )
        return known[key]

    @cached_property
    def _machine_radii(self) -> dict[tuple[int, ...], Radius | None]:
        return {}

    def lanes(self, machine: Sequence[Sequence[int]]) -> list[LaneLoad]:
        paces = list(map(self.head_paces, machine))
        sizes = [max(own)[0] + self.overhead_of(block[0]) for own, block in zip(paces, machine, strict=True)]
        if not self.is_real:
            return [LaneLoad(sum(sizes), paces)] if machine else []
        tooling = [self.tooling[block[0]] for block in machine]
        lanes = lanes_of(
            [each.side for each in tooling],
            range(self.variant_count),
            lambda head, variant: tooling[head].variants >> variant & 1,
        )
        return [LaneLoad(sum(sizes[h] for h in lane.heads), [paces[h] for h in lane.heads]) for lane in lanes]

    def head_paces(self, block: Sequence[int]) -> list[Pace]:
        """Of its tasks, at the head's feed. A delay that is a time is not slowed; one that is a share is."""
        paces: list[Pace] = [pace for item in block for pace in self.paces[item]]
        if self.feeds:
            feeds = [feed for item in block for feed in self.tooling[item].feeds]
            slide, shares = head_feed(feeds), self.norm in SHARE_NORMS
            for task, ((time, rate), feed) in enumerate(zip(paces, feeds, strict=True)):
                factor = slowing(feed, slide)
                paces[task] = time * factor, rate * factor if shares else rate
        return paces

    def changes(self, plan: Plan) -> int:
        heads = {(machine, bit_set(block)) for machine, blocks in enumerate(plan) for block in blocks}
        return len(heads.difference(self.today))


def _least(radii: Iterable[Radius | None]) -> Radius | None:
    least: Radius = math.inf
    for radius in radii:
        if radius is None:
            return None
        least = min(least, radius)
    return least


def items_by(keys: Iterable[object]) -> dict[object, int]:
    """For each different key, the set of the items that have it."""
    items: dict[object, int] = {}
    for item, key in enumerate(keys):
        items[key] = items.get(key, 0) | 1 << item
    return items


def _classes(links: Sequence[int]) -> tuple[int, ...]:
    """For each item, all that a series of links joins it to, itself included."""
    classes = [1 << item for item in range(len(links))]
    for item, others in enumerate(links):
        joint = union(classes[other] for other in members(others | 1 << item))
        for other in members(joint):
            classes[other] = joint
    return tuple(classes)
