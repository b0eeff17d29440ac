"""The heads that a plan could have, listed without loading CBC. The rules on one block are kept here, with no rows."""

from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from tlcore.solvers.bounds import machine_windows
from tlcore.solvers.line import bit_set, members, union
from tlcore.solvers.milp.twins import twin_sets
from tlcore.solvers.packing import Packing


class Head(NamedTuple):
    items: int
    machines: int  # the set of those on which it can be
    size: int
    extra: int  # what its stretched size adds, under ρ1


class Catalogue:
    def __init__(self, packing: Packing) -> None:
        self.packing, self.line = packing, packing.line
        self.windows = [bit_set(window) for window in machine_windows(packing)]
        self.twin_pairs = [pair for twins in twin_sets(self.line) for pair in pairwise(twins)]
        self._twins_before = [0] * self.line.size
        for first, second in self.twin_pairs:
            self._twins_before[second] = self._twins_before[first] | 1 << first

    @cached_property
    def heads(self) -> list[Head]:
        return list(self._every_head())

    def has_at_most(self, choices: int) -> bool:
        """Of a head and a machine. It stops counting there."""
        return all(
            count <= choices for count in accumulate(head.machines.bit_count() for head in self._every_head())
        )

    def families(self) -> list[int]:
        """The smallest sets of items such that each head lies within one."""
        families: list[int] = []
        for head in self.heads:
            joint = union(family for family in families if family & head.items) | head.items
            families = [*(family for family in families if not family & joint), joint]
        return families

    def _every_head(self) -> Iterator[Head]:
        return self._grown([], (1 << self.line.size) - 1, -1)

    def _grown(self, items: list[int], candidates: int, machines: int) -> Iterator[Head]:
        """The heads that add later items to these. What bars a head bars all that grow from it."""
        spindles = self.line.block_size - sum(self.line.spindles[item] for item in items)
        for item in members(candidates if spindles else 0):
            grown, shared = [*items, item], machines & self.windows[item]
            if not (shared and self.line.spindles[item] <= spindles and self._may_join(items, item)):
                continue
            size, stretched = self.packing.shape(grown)
            if stretched <= self.packing.capacity:
                yield Head(bit_set(grown), shared, size, stretched - size)
                yield from self._grown(
                    grown, candidates & -(2 << item) & ~self.line.block_conflicts[item], shared
                )

    def _may_join(self, items: list[int], item: int) -> bool:
        line, held = self.line, bit_set(items)
        # An item that is linked between two of a head's must be in it too.
        between = line.ancestors[item] & union(line.descendants[other] for other in items)
        # Twins run in order, so those of one head follow one another.
        twins = self._twins_before[item]
        skips_twin = twins & held and not held >> twins.bit_length() - 1 & 1
        return not (between & ~held or skips_twin) and all(
            limit.allows([*items, item]) for limit in line.counted_limits
        )
