"""Quick proofs that a packing is impossible, and the bound on the radius that follows from them."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate

from tlcore.model.quantities import Radius
from tlcore.solvers.ladder import Ladder
from tlcore.solvers.line import Line
from tlcore.solvers.packing import Packing, packing_at

_MOST_ITEMS_FOR_ANCESTORS = 320  # the work grows with the square of the size
_BISECTIONS = 14


def ceil_div(top: int, bottom: int) -> int:
    return -(-top // bottom)


def upper_bound(line: Line) -> Radius | None:
    """No plan has a larger radius. None if no plan exists."""
    if not might_fit(packing_at(line, Fraction(0))):
        return None
    ladder = Ladder(line)
    if ladder.top == math.inf:
        return math.inf
    low, high = Fraction(0), Fraction(ladder.top)
    target = high
    for _ in range(_BISECTIONS):
        if might_fit(packing_at(line, target)):
            low = target
        else:
            high = ladder.below(target)
        target = max(ladder.above(low), ladder.near((low + high) / 2))
        if target > high:
            break
    return high


def might_fit(packing: Packing) -> bool:
    if max(packing.stretched) > packing.capacity or least_machines(packing) > packing.line.machines:
        return False
    return packing.line.size > _MOST_ITEMS_FOR_ANCESTORS or all(machine_windows(packing))


def least_block_times(packing: Packing, items: Iterable[int]) -> list[int]:
    """Every r-th time in descending order: the longest block of any plan is no shorter than the first, and so on."""
    sizes, spindles = packing.sizes, packing.line.spindles
    if packing.line.has_tied_blocks:
        items = [item for item in items for _ in range(spindles[item])]
    return sorted([sizes[item] for item in items], reverse=True)[:: packing.line.block_size]


def least_machines(packing: Packing) -> int:
    line = packing.line
    blocks = least_block_times(packing, range(line.size))
    least = max(1, _bins_needed(blocks, packing.capacity))
    if line.max_blocks:
        least = max(least, ceil_div(len(blocks), line.max_blocks))
    extras = {
        item: extra for item in range(line.size) if (extra := packing.stretched[item] - packing.sizes[item])
    }
    if extras and packing.capacity:
        # Alone, the uncertain tasks have no save time, so each of their machines pays the extra in full.
        extra = min(extras.values())
        exposed_machines = max(1, _bins_needed(least_block_times(packing, extras), packing.capacity - extra))
        least = max(least, exposed_machines)
        if line.block_size == 1:
            least = max(least, ceil_div(sum(blocks) + extra * exposed_machines, packing.capacity))
    return least


def _bins_needed(descending: Sequence[int], capacity: int) -> int:
    """Martello and Toth's bound L2, and a count of the pieces that share a bin at best."""
    if capacity <= 0:
        return 0
    sizes = descending[::-1]
    sums = [0, *accumulate(sizes)]
    half = bisect_right(sizes, capacity // 2)
    needed = 0
    for small in {0, *sizes[:half]}:
        first, alone = bisect_left(sizes, small), bisect_right(sizes, capacity - small)
        shared = max(alone - half, ceil_div(sums[alone] - sums[first], capacity))
        needed = max(needed, len(sizes) - alone + shared)
        if small:
            per_bin = bisect_right(sums, sums[first] + capacity) - 1 - first
            needed = max(needed, ceil_div(len(sizes) - first, per_bin))
    return needed


def earliest_ends(packing: Packing) -> list[int]:
    """For each item, where its block can end at the earliest, with the machines laid end to end."""
    line, capacity = packing.line, packing.capacity
    ends: list[int] = []
    for item, size in enumerate(packing.sizes):
        after = max((ends[other] for other in line.predecessor_lists[item]), default=0)
        earlier = line.ancestor_lists[item] if line.size <= _MOST_ITEMS_FOR_ANCESTORS else []
        if line.block_size == 1:
            end = _in_sequence(packing, earlier, ends, after) + size
        elif line.strict:
            end = max(after, sum(least_block_times(packing, earlier))) + size
        else:
            end = max(after, sum(least_block_times(packing, [*earlier, item])))
        if allowed := line.allowed[item]:
            end = max(end, min(allowed) * capacity + size)
        if size and 0 < end % capacity < size:  # a block cannot straddle two machines
            end += size - end % capacity
        ends.append(end)
    return ends


def _in_sequence(packing: Packing, items: Sequence[int], ends: Sequence[int], at_least: int) -> int:
    clock = 0
    for start, size in sorted((ends[item] - packing.sizes[item], packing.sizes[item]) for item in items):
        clock = max(clock, start) + size
    return max(clock, at_least)


def machine_windows(packing: Packing) -> list[list[int]]:
    """The machines on which each item can be."""
    line, capacity = packing.line, max(1, packing.capacity)
    heads, tails = earliest_ends(packing), earliest_ends(packing.mirror)[::-1]
    windows = []
    for item, (head, tail) in enumerate(zip(heads, tails, strict=True)):
        first, last = max(0, (head - 1) // capacity), line.machines - 1 - max(0, (tail - 1) // capacity)
        windows.append([machine for machine in range(first, last + 1) if line.allows(item, machine)])
    return windows
