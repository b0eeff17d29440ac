"""How much of the line, counted from its end, each item needs for its block and all that must follow.

Lay the machines end to end, each FULL long, and push the blocks of each to its end. An item's *tail* is a lower bound
on the length from the start of its block to the end of the line.
"""

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import compiled
from tlcore.solvers.search.kernels.bin_packing import heads_might_fit
from tlcore.solvers.search.kernels.heads import weigh
from tlcore.solvers.search.kernels.search import Search
from tlcore.solvers.search.kernels.sets import copy, flip, has, next_common


@compiled
def measure_tails(s: Search) -> None:
    q, tails, followers = s.question, s.tails, s.scratch
    for rank in range(len(tails) - 1, -1, -1):
        item = q.order.topological[rank]
        weight = q.items.weight[item]
        tail = q.rules.closed_machines[item] * FULL + weight
        # Its block starts no later than a successor's, and a whole block earlier if they cannot share one.
        other = next_common(q.order.successors[item], q.items.every, -1)
        while other >= 0:
            apart = q.block_size == 1 or has(q.rules.block_conflicts[item], other)
            tail = max(tail, tails[other] + (weight if apart else 0))
            other = next_common(q.order.successors[item], q.items.every, other)
        # All its descendants lie within its tail, by weight and as whole heads on whole machines.
        copy(followers, q.order.descendants[item])
        flip(followers, item)
        tail = max(tail, weigh(q, s.memo, followers, s.side_tally).weight)
        machines = (tail + FULL - 1) // FULL
        if not heads_might_fit(q, s.pruning, s.packer, s.side_tally.leaders, machines, 0):
            tail = machines * FULL + 1
        # A block cannot straddle two machines.
        tails[item] = tail + (weight - tail % FULL if 0 < tail % FULL < weight else 0)
