"""Writing a packing question into the search's record, and reading a plan back out of it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tlcore.solvers.bounds import most_machines
from tlcore.solvers.least_heads import LONGEST_CHAINED, best_groups, has_chains
from tlcore.solvers.line import Line, Plan, bit_set, members, union
from tlcore.solvers.packing import FULL, Packing
from tlcore.solvers.search.dominance import stand_ins
from tlcore.solvers.search.kernels import state
from tlcore.solvers.search.kernels.state import ROWS, WORDS


def branches_on_loads(line: Line) -> bool:
    return line.block_size == 1 and not line.has_machine_rules


class Tables:
    """What a line gives the search whatever the target. Its sets are Boolean matrices, which are quickly renumbered."""

    def __init__(self, packing: Packing) -> None:
        self.line = line = packing.line
        self.groups = best_groups(packing)
        self.chained = [has_chains(line, group) for group in self.groups]
        self.group_of = np.full(line.size, len(self.groups))
        for number, group in enumerate(self.groups):
            self.group_of[list(members(group))] = number
        self.spindles = np.array(line.spindles)
        self.bundles = [bundle for bundle in set(line.bundles) if bundle.bit_count() > 1]
        self.relations = {
            state.PREDECESSORS: self._matrix(line.predecessors),
            state.ANCESTORS: self._matrix(line.ancestors),
            state.SUCCESSORS: self._matrix(line.successors),
            state.DESCENDANTS: self._matrix(line.descendants),
            state.BLOCK_CONFLICTS: self._matrix(line.block_conflicts),
            state.MACHINE_CONFLICTS: self._matrix(line.machine_conflicts),
            state.DOMINATORS: self._matrix(stand_ins(line)),
        }
        self.item_sets = {
            state.ALLOWED: self._allowed(),
            state.BUNDLE: self._matrix(self.bundles),
            state.BUNDLE_AND_ANCESTORS: self._matrix(
                [bundle | union(line.ancestors[item] for item in members(bundle)) for bundle in self.bundles]
            ),
            state.TODAY: self._matrix([items for _, items in line.today]),
            state.EVERYTHING: np.ones((1, line.size), bool),
        }
        self.values, self.value_limits = self._values()
        self.words = -(-max(line.size, self.values.shape[1]) // 64)
        if self.words >= WORDS:
            raise MemoryError("the limits have too many different values for the search")
        self.order = np.arange(line.size)  # the search's numbers → the line's

    def _matrix(self, sets: Sequence[int], columns: int | None = None) -> np.ndarray:
        columns = self.line.size if columns is None else columns
        length = -(-columns // 8)
        data = np.frombuffer(b"".join(bits.to_bytes(length, "little") for bits in sets), np.uint8)
        return np.unpackbits(data.reshape(len(sets), length), axis=1, count=columns, bitorder="little").view(
            bool
        )

    def _allowed(self) -> np.ndarray:
        allowed = np.ones((self.line.machines, self.line.size), bool)
        for item, machines in enumerate(self.line.allowed):
            if machines is not None:
                allowed[:, item] = np.isin(np.arange(self.line.machines), list(machines))
        return allowed

    def _values(self) -> tuple[np.ndarray, np.ndarray]:
        """Item × value, and limit × value, with the values of all counted limits side by side."""
        limits = self.line.counted_limits
        parts = [self._matrix(limit.values, union(limit.values).bit_length()) for limit in limits]
        owners = np.repeat(np.arange(len(limits)), [part.shape[1] for part in parts] or 0)
        return np.hstack([np.zeros((self.line.size, 0), bool), *parts]), np.arange(len(limits))[
            :, None
        ] == owners

    def write(self, s: Any, packing: Packing) -> None:
        packing = _without_common_extra(packing)
        sizes, stretched, weights = map(np.array, (packing.sizes, packing.stretched, packing.weights))
        if branches_on_loads(self.line):
            followers = self.relations[state.DESCENDANTS]
            self.order = np.lexsort((-stretched, -followers.sum(axis=1), -(followers @ weights + weights)))
        else:
            self.order = np.lexsort((-stretched, -sizes, self.group_of))
        self._write_settings(s, packing)
        self._write_items(s, sizes[self.order], stretched[self.order], weights[self.order])
        self._write_sets(s)
        self._write_rules(s)
        s["memo_stamp"] += ROWS

    def _write_settings(self, s: Any, packing: Packing) -> None:
        line = self.line
        s["items"], s["words"], s["capacity"] = line.size, self.words, packing.capacity
        s["machines"], s["block_size"], s["strict"] = most_machines(packing), line.block_size, line.strict
        s["max_blocks"], s["most_spindles"] = line.max_blocks or state.CLOSED, max(line.spindles)
        s["machine_price"], s["block_price"], s["budget"] = (
            (0, 0, 0) if branches_on_loads(line) else packing.budget
        )
        s["counts_changes"] = line.max_changes is not None
        # An item pulled onto an earlier machine takes a block of its own there.
        s["pulls_forward"] = not s["block_price"] or (line.block_size == 1 and line.max_changes is None)
        s["ruled"] = any(line.machine_conflicts) or any(not limit.on_blocks for limit in line.counted_limits)

    def _write_items(self, s: Any, sizes: np.ndarray, stretched: np.ndarray, weights: np.ndarray) -> None:
        size, groups, group_of = self.line.size, len(self.groups), self.group_of[self.order]
        s["size"][:size], s["stretched"][:size], s["weight"][:size] = sizes, stretched, weights
        s["most_extra"] = (stretched - sizes).max()
        s["spindles"][:size] = spindles = self.spindles[self.order]
        s["group"][:size] = np.where(group_of < groups, group_of, -1)
        s["topological"][:size] = np.argsort(self.order)
        s["by_weight"][:size] = np.argsort(-weights, kind="stable")
        s["group_by_weight"][:size] = np.lexsort((-weights, group_of))
        s["groups"], firsts = groups, np.searchsorted(group_of, np.arange(groups + 1))
        s["group_first"][: groups + 1] = firsts
        s["group_first_spindle"][:groups] = (np.cumsum(spindles) - spindles)[firsts[:-1]]
        s["group_remembered"][:groups] = (np.diff(firsts) <= LONGEST_CHAINED) & (
            groups > 1 or self.chained[0]
        )

    def _write_sets(self, s: Any) -> None:
        size = self.line.size
        sizes, stretched = s["size"][:size], s["stretched"][:size]
        relations = {
            row: matrix.take(self.order, 0).take(self.order, 1) for row, matrix in self.relations.items()
        }
        no_shorter = (sizes >= sizes[:, None]) & (stretched >= stretched[:, None])
        relations[state.DOMINATORS] &= no_shorter & np.tri(size, k=-1, dtype=bool)
        for row, matrix in relations.items():
            self._store(s, row, matrix)
        for row, matrix in self.item_sets.items():
            self._store(s, row, matrix.take(self.order, 1))
        s["least_successor"][:size] = state.DEAD
        items, successors = relations[state.SUCCESSORS].nonzero()
        np.minimum.at(s["least_successor"], items, sizes[successors])
        s["chain_before"][:size] = s["chain_after"][:size] = 0
        for group in np.flatnonzero(self.chained):
            part = slice(*s["group_first"][group : group + 2])
            chains = relations[state.ANCESTORS][part, part] & relations[state.BLOCK_CONFLICTS][part, part]
            s["chain_before"][part], s["chain_after"][part] = (
                _packed(chains, 1)[:, 0],
                _packed(chains.T, 1)[:, 0],
            )

    def _write_rules(self, s: Any) -> None:
        line, size, limits = self.line, self.line.size, self.line.counted_limits
        allowed, today = self.item_sets[state.ALLOWED], self.item_sets[state.TODAY]
        s["bundles"], s["today_heads"], s["limits"] = len(self.bundles), len(line.today), len(limits)
        s["bundled"][:size] = self.item_sets[state.BUNDLE].sum(axis=0)[self.order]
        s["home"][:size] = ((np.arange(len(today)) + 1) @ today - 1)[self.order]
        s["today_machine"][: len(today)] = [machine for machine, _ in line.today]
        s["limit_most"][: len(limits)] = [limit.most for limit in limits]
        s["limit_on_blocks"][: len(limits)] = on_blocks = np.array(
            [limit.on_blocks for limit in limits], bool
        )
        self._store(s, state.VALUES, self.values[self.order])
        self._store(s, state.LIMIT, self.value_limits)
        self._store(s, state.MACHINE_LIMITED, self.value_limits[~on_blocks].any(axis=0, keepdims=True))
        s["tail"][:size], s["next_distinct"][: line.machines] = 0, line.machines
        if line.numbered:
            s["tail"][:size] = allowed[::-1].argmax(axis=0)[self.order] * FULL
            # A machine is worth leaving empty only for one that allows other items, or has heads to keep.
            distinct = np.flatnonzero((allowed[1:] != allowed[:-1]).any(axis=1)) + 1
            stops = np.unique([*distinct, *s["today_machine"][: len(today)], line.machines])
            s["next_distinct"][: line.machines] = stops[
                np.searchsorted(stops, np.arange(line.machines), "right")
            ]

    def _store(self, s: Any, row: int, matrix: np.ndarray) -> None:
        if len(matrix):
            s["sets"][row : row + len(matrix), : self.words] = _packed(matrix, self.words)

    def read_plan(self, s: Any) -> Plan | None:
        """None if the trail ran out of room."""
        steps, at = [], int(s["found"])
        while at >= 0:
            left = int.from_bytes(s["trail"][at + 2 : at + 2 + self.words].tobytes(), "little")
            steps.append((int(s["trail"][at + 1]), left))
            at = int(s["trail"][at])
        if at != -1 or not steps:
            return None
        plan: Plan = [[] for _ in range(steps[0][0] + 1)]
        before = bit_set(range(self.line.size))
        for machine, left in reversed(steps[:-1]):
            items = sorted(self.order[list(members(before ^ left))].tolist())
            plan[machine] += [[item] for item in items] if self.line.block_size == 1 else [items]
            before = left
        return plan


def _packed(matrix: np.ndarray, words: int) -> np.ndarray:
    packed = np.zeros((len(matrix), 8 * words), np.uint8)
    packed[:, : -(-matrix.shape[1] // 8)] = np.packbits(matrix, axis=1, bitorder="little")
    return packed.view("<i8")


def _without_common_extra(packing: Packing) -> Packing:
    """An extra that every machine in use must pay is simply a shorter cycle."""
    common = min(big - size for big, size in zip(packing.stretched, packing.sizes, strict=True))
    if not common:
        return packing
    stretched = tuple(big - common for big in packing.stretched)
    return replace(
        packing,
        stretched=stretched,
        capacity=packing.capacity - common,
    )
