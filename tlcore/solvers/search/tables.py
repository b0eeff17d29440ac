"""Writing a packing as the kernels' `Question`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tlcore.solvers.bounds import most_machines
from tlcore.solvers.least_heads import LONGEST_CHAINED, has_chains
from tlcore.solvers.line import Line, members, union
from tlcore.solvers.packing import Packing
from tlcore.solvers.search.dominance import stand_ins
from tlcore.solvers.search.kernels.question import (
    NO_CAP,
    Groups,
    Items,
    Limits,
    Order,
    Prices,
    Question,
    Rules,
)
from tlcore.solvers.search.records import Ints, Table

_HUGE = 1 << 62


def branches_on_loads(line: Line) -> bool:
    return line.block_size == 1 and not line.has_machine_rules


@dataclass(frozen=True)
class Posed:
    question: Question
    numbering: np.ndarray  # for each of the question's items, its number in the line


class Tables:
    """What a line gives the search whatever the target. Its sets are Boolean matrices, which are quickly renumbered."""

    def __init__(self, line: Line, groups: Sequence[int]) -> None:
        self.line = line
        self.chained = [has_chains(line, group) for group in groups]
        self.group_of = _owners(self.matrix(groups)) % (len(groups) + 1)  # those of none come last
        self.spindles = np.array(line.spindles)
        self.predecessors, self.ancestors = self.matrix(line.predecessors), self.matrix(line.ancestors)
        self.block_conflicts = self.matrix(line.block_conflicts)
        self.machine_conflicts = self.matrix(line.machine_conflicts)
        self.stand_ins = self.matrix(stand_ins(line))
        bundles = sorted(bundle for bundle in set(line.bundles) if bundle.bit_count() > 1)
        self.bundles = self.matrix(bundles)
        self.bundle_needs = self.matrix(
            [bundle | union(line.ancestors[item] for item in members(bundle)) for bundle in bundles]
        )
        self.today = self.matrix([items for _, items in line.today])
        self.today_machines = [machine for machine, _ in line.today]
        self.allowed = self._allowed()
        self.next_distinct = Ints(self._next_distinct())
        self.values, self.scopes = self._values()

    def matrix(self, sets: Sequence[int], columns: int | None = None) -> np.ndarray:
        columns = self.line.size if columns is None else columns
        length = -(-columns // 8)
        data = np.frombuffer(b"".join(bits.to_bytes(length, "little") for bits in sets), np.uint8)
        rows = data.reshape(len(sets), length)
        return np.unpackbits(rows, axis=1, count=columns, bitorder="little").view(bool)

    def _allowed(self) -> np.ndarray:
        allowed = np.ones((self.line.machines, self.line.size), bool)
        for item, machines in enumerate(self.line.allowed):
            if machines is not None:
                allowed[:, item] = np.isin(np.arange(self.line.machines), list(machines))
        return allowed

    def _next_distinct(self) -> np.ndarray:
        machines = self.line.machines
        distinct = np.flatnonzero((self.allowed[1:] != self.allowed[:-1]).any(axis=1)) + 1
        with_heads = [] if self.line.standing else self.today_machines
        stops = np.unique([*distinct, *with_heads, machines])
        return stops[np.searchsorted(stops, np.arange(machines), "right")]

    def _values(self) -> tuple[np.ndarray, np.ndarray]:
        """Item × value, and limit × value, with the values of all counted limits side by side."""
        limits = self.line.counted_limits
        parts = [self.matrix(limit.values, union(limit.values).bit_length()) for limit in limits]
        owners = np.repeat(np.arange(len(limits)), [part.shape[1] for part in parts] or 0)
        values = np.hstack([np.zeros((self.line.size, 0), bool), *parts])
        return values, np.arange(len(limits))[:, None] == owners

    def pose(self, packing: Packing) -> Posed:
        packing = _without_common_extra(packing)
        sizes, stretched, weights = map(np.array, (packing.sizes, packing.stretched, packing.weights))
        if branches_on_loads(self.line):
            followers = self.ancestors.T
            order = np.lexsort((-stretched, -followers.sum(axis=1), -(followers @ weights + weights)))
        else:
            order = np.lexsort((-stretched, -sizes, self.group_of))
        items = item_rows(sizes[order], stretched[order], weights[order], self.spindles[order])
        question = Question(
            items=items,
            order=self.links(order, items),
            rules=self.rules(order),
            limits=self.limits(order),
            prices=self.prices(order, packing),
            groups=self.groups(order, items, np.lexsort((-items.weight.array, self.group_of[order]))),
            capacity=packing.capacity,
            machines=most_machines(packing),
            block_size=self.line.block_size,
        )
        return Posed(question, order)

    def links(self, order: np.ndarray, items: Items, no_slower: np.ndarray | bool = True) -> Order:
        sizes, stretched = items.size.array, items.stretched.array
        predecessors, ancestors = among(self.predecessors, order), among(self.ancestors, order)
        no_shorter = (sizes >= sizes[:, None]) & (stretched >= stretched[:, None]) & no_slower
        least_successor = np.full(len(order), _HUGE)
        later, earlier = predecessors.nonzero()
        np.minimum.at(least_successor, earlier, sizes[later])
        return Order(
            predecessors=as_sets(predecessors),
            ancestors=as_sets(ancestors),
            successors=as_sets(predecessors.T),
            descendants=as_sets(ancestors.T),
            stand_ins=as_sets(
                among(self.stand_ins, order) & no_shorter & np.tri(len(order), k=-1, dtype=bool)
            ),
            least_successor=Ints(least_successor),
            topological=Ints(np.argsort(order)),
            strict=self.line.strict,
        )

    def rules(self, order: np.ndarray) -> Rules:
        line, allowed, bundles = self.line, self.allowed.take(order, 1), self.bundles.take(order, 1)
        return Rules(
            block_conflicts=as_sets(among(self.block_conflicts, order)),
            machine_conflicts=as_sets(among(self.machine_conflicts, order)),
            allowed=as_sets(allowed),
            next_distinct=self.next_distinct,
            closed_machines=Ints(allowed[::-1].argmax(axis=0) if line.numbered else np.zeros(line.size)),
            bundles=as_sets(bundles),
            bundle_needs=as_sets(self.bundle_needs.take(order, 1)),
            bundle_of=Ints(_owners(bundles)),
            max_blocks=line.max_blocks or NO_CAP,
            remembers=any(line.machine_conflicts)
            or any(not limit.on_blocks for limit in line.counted_limits),
        )

    def limits(self, order: np.ndarray) -> Limits:
        limits = self.line.counted_limits
        on_blocks = np.array([limit.on_blocks for limit in limits], bool)
        return Limits(
            values=as_sets(self.values[order]),
            scope=as_sets(self.scopes),
            most=Ints([limit.most for limit in limits]),
            on_blocks=Ints(on_blocks),
            on_machines=as_sets(self.scopes[~on_blocks].any(axis=0, keepdims=True))[0],
        )

    def prices(self, order: np.ndarray, packing: Packing) -> Prices:
        # With one item to a block, all plans have as many blocks, so `most_machines` says all.
        machine, block, budget = (0, 0, 0) if branches_on_loads(self.line) else packing.budget
        heads = self.today.take(order, 1)
        return Prices(
            machine=machine,
            block=block,
            budget=budget,
            counts_changes=self.line.max_changes is not None,
            heads=as_sets(heads),
            head_machine=Ints(self.today_machines),
            home=Ints(_owners(heads)),
        )

    def groups(self, order: np.ndarray, items: Items, by_weight: np.ndarray) -> Groups:
        count, group_of, spindles = len(self.chained), self.group_of[order], items.spindles.array
        firsts = np.searchsorted(group_of, np.arange(count + 1))
        before, after = np.zeros((2, len(order)), np.int64)
        for group in np.flatnonzero(self.chained):
            part = slice(*firsts[group : group + 2])
            chains = among(self.ancestors, order[part]) & among(self.block_conflicts, order[part])
            before[part], after[part] = as_sets(chains).array[:, 0], as_sets(chains.T).array[:, 0]
        twins: dict[tuple[int, ...], int] = {}
        kinds = zip(items.size.array.tolist(), items.stretched.array.tolist(), spindles.tolist(), strict=True)
        return Groups(
            of=Ints(np.where(group_of < count, group_of, -1)),
            first=Ints(firsts),
            first_spindle=Ints((np.cumsum(spindles) - spindles)[firsts[:-1]]),
            by_weight=Ints(by_weight),
            small=Ints((np.diff(firsts) <= LONGEST_CHAINED) & (count > 1 or self.chained[0])),
            chain_before=Ints(before),
            chain_after=Ints(after),
            twin=Ints([twins.setdefault(kind, item) for item, kind in enumerate(kinds)]),
        )


def item_rows(sizes: np.ndarray, stretched: np.ndarray, weights: np.ndarray, spindles: np.ndarray) -> Items:
    return Items(
        size=Ints(sizes),
        stretched=Ints(stretched),
        weight=Ints(weights),
        spindles=Ints(spindles),
        by_weight=Ints(np.argsort(-weights, kind="stable")),
        every=as_sets(np.ones((1, len(sizes)), bool))[0],
        most_spindles=spindles.max(),
        most_extra=(stretched - sizes).max(),
    )


def among(relation: np.ndarray, items: np.ndarray) -> np.ndarray:
    return relation.take(items, 0).take(items, 1)


def _owners(sets: np.ndarray) -> np.ndarray:
    """For each item, the one set that has it, or -1."""
    return (np.arange(len(sets)) + 1) @ sets - 1


def as_sets(matrix: np.ndarray) -> Table:
    rows, columns = matrix.shape
    packed = np.zeros((rows, -(-columns // 64) * 8), np.uint8)
    packed[:, : -(-columns // 8)] = np.packbits(np.ascontiguousarray(matrix), axis=1, bitorder="little")
    return Table(packed.view("<i8"))


def as_matrix(sets: Table, columns: int) -> np.ndarray:
    return np.unpackbits(sets.array.view(np.uint8), axis=1, count=columns, bitorder="little").view(bool)


def _without_common_extra(packing: Packing) -> Packing:
    """An extra that every machine in use must pay is simply a shorter cycle."""
    common = min(big - size for big, size in zip(packing.stretched, packing.sizes, strict=True))
    if not common:
        return packing
    stretched = tuple(big - common for big in packing.stretched)
    return replace(packing, stretched=stretched, capacity=packing.capacity - common)
