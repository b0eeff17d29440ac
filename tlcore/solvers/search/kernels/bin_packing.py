"""Whether the least heads can go into so many machines, order aside. A "no" is a proof."""

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.sets import has
from tlcore.solvers.search.kernels.state import HEADS, Search

_DUAL_FUNCTIONS = 5


@compiled
def heads_might_fit(s: Search, machines: int, taken: int) -> bool:
    """`taken` is the weight that the first of the machines already carries."""
    count = total = 0
    for rank in range(s.items):
        item = s.by_weight[rank]
        s.pieces[count] = s.weight[item]
        # With pieces of no weight, two ways to fill a bin could each dominate the other.
        count += has(s, HEADS, item) and s.weight[item] > 0
    if taken > 0:
        at = count
        while at and s.pieces[at - 1] < taken:
            s.pieces[at] = s.pieces[at - 1]
            at -= 1
        s.pieces[at], count = taken, count + 1
    for index in range(count):
        total += s.pieces[index]
    slack = machines * FULL - total
    if slack < _sure_waste(s, count) or _dual_bound_passes(s, count, machines):
        return False
    return _packs(s, count, slack)


@inlined
def _sure_waste(s: Search, count: int) -> int:
    """Korf's bound: beside each large piece, the room that nothing small enough is left to fill."""
    waste, spare, small = 0, 0, count - 1
    for large in range(count):
        room = FULL - s.pieces[large]
        if 2 * room >= FULL:
            break
        while small > large and s.pieces[small] <= room:
            spare, small = spare + s.pieces[small], small - 1
        waste, spare = waste + max(0, room - spare), max(0, spare - room)
    return waste


@inlined
def _dual_bound_passes(s: Search, count: int, machines: int) -> bool:
    """Fekete and Schepers's dual feasible functions: pieces are rounded to k-ths of a machine."""
    for k in range(1, _DUAL_FUNCTIONS + 1):
        total = 0
        for index in range(count):
            scaled = s.pieces[index] * (k + 1)
            if scaled < FULL:
                break
            parts = scaled // FULL
            total += parts * (k if parts * FULL == scaled else k + 1)
        if total > machines * k * (k + 1):
            return True
    return False


@compiled
def _packs(s: Search, count: int, slack: int) -> bool:
    """Fill bin after bin, each around the largest piece left, within the slack. True also if the steps run out."""
    steps = s.packing_steps
    if steps <= 0 or s.packing_calls > 200 + 30 * s.packing_cuts + s.expanded // 50:
        return True
    s.packing_calls += 1
    for index in range(count):
        s.piece_used[index] = 0
    depth, room, piece = 0, FULL, 0
    while depth < count and steps > 0:
        steps, s.effort = steps - 1, s.effort + (steps & 1)
        while piece < count and (s.piece_used[piece] or s.pieces[piece] > room):
            piece += 1
        if piece < count:
            s.path[depth], s.path_room[depth], s.path_slack[depth], s.piece_used[piece] = (
                piece,
                room,
                slack,
                1,
            )
            depth, room, piece = depth + 1, room - s.pieces[piece], piece + 1
        elif room <= slack and not _bin_dominated(s, count, depth, room):
            slack, room, piece = slack - room, FULL, 0
        else:
            while depth and s.path_room[depth - 1] == FULL:  # a bin's largest piece has no alternative
                depth -= 1
                s.piece_used[s.path[depth]] = 0
            if not depth:
                s.packing_cuts += 1
                return False
            depth -= 1
            piece, room, slack = s.path[depth], s.path_room[depth], s.path_slack[depth]
            s.piece_used[piece] = 0
            while piece < count and s.pieces[piece] == s.pieces[s.path[depth]]:
                piece += 1
    return True


@inlined
def _bin_dominated(s: Search, count: int, depth: int, room: int) -> bool:
    """Whether a piece left would still fit in the last bin, or could replace a smaller one or two there."""
    first = depth - 1
    while s.path_room[first] != FULL:
        first -= 1
    others = FULL - room - s.pieces[s.path[first]]
    for piece in range(s.path[first] + 1, count):
        size = s.pieces[piece]
        if not s.piece_used[piece] and size <= others + room:
            if size <= room or (size >= others and depth - first > 2):
                return True
            for at in range(first + 1, depth):
                if 0 < size - s.pieces[s.path[at]] <= room:
                    return True
    return False
