"""How many machines some blocks need, by their weights alone."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate

from tlcore.solvers.packing import FULL


def ceil_div(top: int, bottom: int) -> int:
    return -(-top // bottom)


def bins_needed(weights: Sequence[int]) -> int:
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
