"""Which pieces that can share a station are worth the most above its price. That checks an appraisal."""

from tlcore.solvers.search.compilation import Kernel, inlined
from tlcore.solvers.search.kernels.question import Limits
from tlcore.solvers.search.kernels.sets import copy, fill, flip, has, next_common, unite
from tlcore.solvers.search.kernels.stations.fitting import may_meet
from tlcore.solvers.search.kernels.stations.question import Stations
from tlcore.solvers.search.records import Ints, Record, Table


class Pieces(Record, constant=True):
    """Each row has a place for each piece, with the least that any head which stands for it has."""

    size: Ints
    stretched: Ints
    lanes: Table  # the set of its lanes, numbered through all sides
    values: Table
    conflicts: Table  # the pieces that can never be on its station


class Pricing(Record):
    pieces: Pieces
    stations: Stations
    limits: Limits
    max_blocks: int
    machine_price: int
    block_price: int
    worth: Ints  # for each piece
    order: Ints  # the pieces, of most worth first
    tolerance: int  # an excess up to this is not looked for
    # For each number of copies from 1, and each piece as the first of a station:
    excess: Ints  # the most found
    best: Table  # its pieces
    # Scratch, with a place for each depth:
    rank: Ints  # in `order`, of the piece tried there
    gain: Ints  # the worth so far, less the price of the station so far
    loads: Table  # of each lane, and then with a piece stretched
    held: Table  # values
    barred: Table  # pieces
    rest: Ints  # for each rank, what all pieces from it on are worth above their heads


@Kernel
def price_stations(p: Pricing, steps: int) -> int:
    """Returns the steps left. With none, it has not tried all stations."""
    count = len(p.order)
    for copies in range(1, len(p.stations.capacity)):
        p.rest[count] = 0
        for rank in range(count - 1, -1, -1):
            p.rest[rank] = p.rest[rank + 1] + max(0, p.worth[p.order[rank]] - copies * p.block_price)
        for first in range(count):
            steps = _best_from(p, copies, first, steps)
    return max(0, steps)


@inlined
def _best_from(p: Pricing, copies: int, first: int, steps: int) -> int:
    """Branch and bound. A piece that is worth no more than its heads adds nothing."""
    place, depth = (copies - 1) * len(p.order) + first, 0
    p.excess[place], p.rank[0], p.gain[0] = p.tolerance, first - 1, -copies * p.machine_price
    while depth >= 0:
        rank = p.rank[depth] = p.rank[depth] + 1
        net = p.worth[p.order[rank]] - copies * p.block_price if rank < len(p.order) else 0
        at_most = p.gain[depth] + min(p.rest[rank], (p.max_blocks - depth) * net)
        if (
            net <= 0
            or at_most <= p.excess[place]
            or (not depth and rank > first)
            or (depth > 0 and steps <= 0)
        ):
            depth -= 1
            continue
        steps -= 1
        if _add(p, depth, p.order[rank], p.stations.capacity[copies]):
            depth += 1
            p.rank[depth], p.gain[depth] = rank, p.gain[depth - 1] + net
            if p.gain[depth] > p.excess[place]:
                p.excess[place] = p.gain[depth]
                fill(p.best[place], 0)
                for each in range(depth):
                    flip(p.best[place], p.order[p.rank[each]])
    return steps


@inlined
def _add(p: Pricing, depth: int, piece: int, capacity: int) -> bool:
    """Fills in the next depth, if the piece fits."""
    pieces, loads = p.pieces, p.loads[depth + 1]
    if has(p.barred[depth], piece):
        return False
    for limit in range(len(p.limits.most)):
        if not p.limits.on_blocks[limit] and not may_meet(
            p.limits, p.stations, limit, p.held[depth], pieces.values[piece]
        ):
            return False
    copy(loads, p.loads[depth])
    lane = next_common(pieces.lanes[piece], pieces.lanes[piece], -1)
    while lane >= 0:
        worst = len(loads) // 2 + lane
        loads[worst] = max(loads[worst] + pieces.size[piece], loads[lane] + pieces.stretched[piece])
        loads[lane] += pieces.size[piece]
        if loads[worst] > capacity:
            return False
        lane = next_common(pieces.lanes[piece], pieces.lanes[piece], lane)
    unite(p.held[depth + 1], p.held[depth], pieces.values[piece])
    unite(p.barred[depth + 1], p.barred[depth], pieces.conflicts[piece])
    return True
