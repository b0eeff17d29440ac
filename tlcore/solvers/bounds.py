"""Quick proofs that a packing is impossible, and the first bound that follows from them.

The search applies the same reasoning at every state, in compiled form.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate

from tlcore.solvers import params
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.least_heads import best_groups, least_heads
from tlcore.solvers.objectives import Objective, Value
from tlcore.solvers.packing import FULL, Packing


def ceil_div(top: int, bottom: int) -> int:
    return -(-top // bottom)


def first_bound(objective: Objective) -> Value | None:
    """No plan has a larger value. None if no plan exists."""
    if not might_fit(objective.packing(objective.lowest)):
        return None
    known, low = Incumbent(objective, objective.highest), objective.lowest
    if objective.highest == math.inf or might_fit(objective.packing(known.target_at(1))):
        return objective.highest
    for _ in range(params.BOUND_BISECTIONS):
        assert known.bound is not None
        target = max(objective.above(low), objective.near((low + known.bound) / 2))  # type: ignore[arg-type]
        if target > known.bound:
            break
        if might_fit(objective.packing(target)):
            low = target
        else:
            known.refute(target)
    return known.bound


def might_fit(packing: Packing) -> bool:
    if max(packing.stretched) > packing.capacity:
        return False
    if packing.line.is_real:
        return True
    machines, blocks = least_size(packing)
    machine_price, block_price, most = packing.budget
    return machines <= packing.line.machines and (
        machine_price * machines + block_price * (blocks - len(packing.line.today)) <= most
    )


def least_size(packing: Packing) -> tuple[int, int]:
    """The machines and the blocks that every plan needs."""
    line = packing.line
    heads = [packing.weights[item] for group in best_groups(packing) for item in least_heads(packing, group)]
    blocks = max(len(heads), ceil_div(sum(line.spindles), line.block_size))
    return max(1, _bins_needed(sorted(heads)), ceil_div(blocks, line.max_blocks or blocks)), blocks


def most_machines(packing: Packing) -> int:
    """The machines that a plan within the budget can reach."""
    machine_price, block_price, most = packing.budget
    line = packing.line
    if line.max_changes is not None or not (machine_price or block_price):
        return line.machines
    left = most - block_price * least_size(packing)[1]
    if left < machine_price:
        return 0
    return min(line.machines, left // machine_price) if machine_price and not line.numbered else line.machines


def _bins_needed(weights: Sequence[int]) -> int:
    """Martello and Toth's bound L2, and a count of the pieces that share a bin at best. Weights ascend."""
    sums = [0, *accumulate(weights)]
    half = bisect_right(weights, FULL // 2)
    needed = 0
    for small in {0, *weights[:half]}:
        first, alone = bisect_left(weights, small), bisect_right(weights, FULL - small)
        shared = max(alone - half, ceil_div(sums[alone] - sums[first], FULL))
        needed = max(needed, len(weights) - alone + shared)
        if small:
            per_bin = bisect_right(sums, sums[first] + FULL) - 1 - first
            needed = max(needed, ceil_div(len(weights) - first, per_bin))
    return needed


def machine_windows(packing: Packing) -> list[list[int]]:
    """The machines on which each item can be."""
    line, machines = packing.line, most_machines(packing)
    heads, tails = _earliest_ends(packing), _earliest_ends(packing.mirror)[::-1]
    return [
        [
            machine
            for machine in range(max(0, (head - 1) // FULL), machines - max(0, (tail - 1) // FULL))
            if line.allows(item, machine)
        ]
        for item, (head, tail) in enumerate(zip(heads, tails, strict=True))
    ]


def _earliest_ends(packing: Packing) -> list[int]:
    """For each item, where its block can end at the earliest, with the machines laid end to end."""
    line, weights, groups = packing.line, packing.weights, best_groups(packing)
    ends: list[int] = []
    for item, weight in enumerate(weights):
        apart = line.predecessors[item] & line.block_conflicts[item] if line.block_size > 1 else -1
        after = (ends[other] + (apart >> other & 1) * weight for other in line.predecessor_lists[item])
        end = max([weight, *after])
        if line.size <= params.MOST_ITEMS_FOR_ANCESTORS:
            so_far = line.ancestors[item] | 1 << item
            end = max(
                end, sum(weights[head] for group in groups for head in least_heads(packing, group & so_far))
            )
        if allowed := line.allowed[item]:
            end = max(end, min(allowed) * FULL + weight)
        if 0 < end % FULL < weight:  # a block cannot straddle two machines
            end += weight - end % FULL
        ends.append(end)
    return ends
