"""Quick proofs that a packing is impossible, and the first bound that follows from them.

The search applies the same reasoning at every state, in compiled form.
"""

import math

from tlcore.solvers import params
from tlcore.solvers.bins import bins_needed, ceil_div
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.least_heads import best_groups, least_heads
from tlcore.solvers.line import Line, union
from tlcore.solvers.objectives import Objective, Value
from tlcore.solvers.packing import FULL, Packing
from tlcore.solvers.real_bounds import Needs, own_items, own_machines

_FEW_INSERTED = 2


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
    machines, blocks = least_size(packing)
    machine_price, block_price, most = packing.budget
    bought = max(0, machines - _standing_machines(packing.line))
    return machines + own_machines(packing) <= packing.line.machines and (
        machine_price * bought + block_price * new_blocks(packing, blocks) <= most
    )


def _standing_machines(line: Line) -> int:
    return sum(copies for copies, own in zip(line.standing, line.standing_own, strict=True) if own < 0)


def new_blocks(packing: Packing, blocks: int) -> int:
    """The fewest of so many that are not kept from today's line."""
    line = packing.line
    if not line.standing:
        return blocks - len(line.today)
    kept = sum(line.standing[machine] for machine, _ in line.today if line.standing_own[machine] < 0)
    return max(blocks - kept, Needs(packing).heads(~union(items for _, items in line.today)))


def least_size(packing: Packing) -> tuple[int, int]:
    """The machines and the blocks that every plan needs, counted as a budget counts them."""
    line = packing.line
    if line.is_real:
        return Needs(packing).least_size()
    heads = [packing.weights[item] for group in best_groups(packing) for item in least_heads(packing, group)]
    blocks = max(len(heads), ceil_div(sum(line.spindles), line.block_size))
    return max(1, bins_needed(sorted(heads)), ceil_div(blocks, line.max_blocks or blocks)), blocks


def most_machines(packing: Packing) -> int:
    """The stations that a plan within the budget can reach."""
    line, paid = packing.line, affordable_machines(packing)
    if line.numbered:
        return 0 if paid < 0 else line.machines
    if keeps_places(packing):
        return 0 if paid < 0 else len(line.standing) + inserted_stations(packing)
    return max(0, Needs(packing).most_stations(paid) if line.is_real else paid)


def keeps_places(packing: Packing) -> bool:
    """Whether a retired machine is left in its place, empty. Each of today's then has few places to choose from."""
    line = packing.line
    return bool(line.standing) and not line.numbered and inserted_stations(packing) <= _FEW_INSERTED


def inserted_stations(packing: Packing) -> int:
    """The most that a rebuild can add."""
    line, (machine_price, block_price, most) = packing.line, packing.budget
    money = most - block_price * new_blocks(packing, least_size(packing)[1])
    cutting = min(
        money // machine_price if machine_price else line.size,
        most // block_price if block_price else line.size,
    )
    unmoved = sum(forfeit > money for forfeit in packing.forfeits)
    return max(0, min(line.size, line.machines, cutting + own_items(line).bit_count() - unmoved))


def affordable_machines(packing: Packing) -> int:
    """Beside the tasks' own ones. Negative if the heads alone cost too much."""
    machine_price, block_price, most = packing.budget
    free = packing.line.machines - own_machines(packing)
    if packing.line.max_changes is not None or not (machine_price or block_price):
        return free
    machines, blocks = least_size(packing)
    standing = _standing_machines(packing.line)
    left = most - block_price * new_blocks(packing, blocks) + machine_price * standing
    if left < machine_price * (machines > 0):
        return -1
    return min(free, left // machine_price) if machine_price else free


def machine_windows(packing: Packing) -> list[list[int]]:
    """The stations on which each item can be."""
    line, machines = packing.line, most_machines(packing)
    heads, tails = _stations_before(packing), _stations_before(packing.mirror)[::-1]
    return [
        [machine for machine in range(head, machines - tail) if line.allows(item, machine)]
        for item, (head, tail) in enumerate(zip(heads, tails, strict=True))
    ]


def _stations_before(packing: Packing) -> list[int]:
    if packing.line.is_real:
        return Needs(packing).stations_before()
    return [max(0, (end - 1) // FULL) for end in _earliest_ends(packing)]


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
