"""Whether the least heads can go into so many machines, order aside. A "no" is a proof.

A plan has, for each least head, a block of its own that weighs no less. So where these pieces do not fit, no plan does.
"""

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.progress import Progress
from tlcore.solvers.search.kernels.pruning import Pruning
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.kernels.sets import Bits, fill, has
from tlcore.solvers.search.records import Ints, Record, part

_DUAL_FUNCTIONS = 5


class Packer(Record):
    """Each row has a place for each item, and one more."""

    patience: int  # the steps that one exact search may take
    progress: Progress  # counts those steps
    pieces: Ints  # their weights, heaviest first
    used: Ints  # for each piece, 1 once it is in a bin
    # For each piece that is in a bin, in the order in which they were put there:
    path: Ints  # the piece
    room: Ints  # what its bin had left before it; FULL for the first of a bin
    slack: Ints  # what could still be wasted at that time
    searches: int = 0  # exact ones, so far
    refuted: int = 0  # by those searches


@compiled
def heads_might_fit(
    q: Question, pruning: Pruning, packer: Packer, leaders: Bits, machines: int, taken: int
) -> bool:
    """`taken` is the weight that the first of the machines already carries."""
    pieces = _list_pieces(q, packer.pieces, leaders, taken)
    slack = machines * FULL
    for index in range(len(pieces)):
        slack -= pieces[index]
    if pruning.sure_waste and sure_waste(pieces) > slack:
        return False
    if pruning.dual_functions and dual_bound_passes(pieces, machines):
        return False
    # The exact search is dear, and is kept up only while it refutes.
    if not pruning.bin_search or packer.searches > 200 + 30 * packer.refuted + packer.progress.expanded // 50:
        return True
    fits = might_pack(packer, pieces, slack)
    packer.searches, packer.refuted = packer.searches + 1, packer.refuted + (not fits)
    return fits


@inlined
def _list_pieces(q: Question, pieces: Ints, leaders: Bits, taken: int) -> Ints:
    """None has a weight of 0: with such pieces, two ways to fill a bin could each dominate the other."""
    count = 0
    for rank in range(len(q.items.by_weight)):
        item = q.items.by_weight[rank]
        pieces[count] = q.items.weight[item]
        count += has(leaders, item) & (q.items.weight[item] > 0)
    if taken > 0:
        at = count
        while at and pieces[at - 1] < taken:
            pieces[at] = pieces[at - 1]
            at -= 1
        pieces[at], count = taken, count + 1
    return part(pieces, 0, count)


@inlined
def sure_waste(pieces: Ints) -> int:
    """Korf's bound. Pieces above a half have a bin each. Even poured in like water, the small ones leave this empty."""
    waste, spare, small = 0, 0, len(pieces) - 1
    for large in range(len(pieces)):
        room = FULL - pieces[large]
        if 2 * room >= FULL:
            break
        while small > large and pieces[small] <= room:
            spare, small = spare + pieces[small], small - 1
        waste, spare = waste + max(0, room - spare), max(0, spare - room)
    return waste


@inlined
def dual_bound_passes(pieces: Ints, machines: int) -> bool:
    """Fekete and Schepers's functions. A piece above j/(k+1) of a bin counts as j/k, and one of just that as it is.

    The j's of one bin add up to k at most, unless every piece is an exact multiple. So a bin still holds 1 at most.
    """
    for k in range(1, _DUAL_FUNCTIONS + 1):
        total = 0
        for index in range(len(pieces)):
            scaled = pieces[index] * (k + 1)
            if scaled < FULL:
                break
            parts = scaled // FULL
            total += parts * (k if parts * FULL == scaled else k + 1)
        if total > machines * k * (k + 1):
            return True
    return False


@compiled
def might_pack(packer: Packer, pieces: Ints, slack: int) -> bool:
    """Fill bin after bin, each around the largest piece left, within the slack. True also if the steps run out."""
    count, used, steps = len(pieces), part(packer.used, 0, len(pieces)), packer.patience
    fill(used, 0)
    depth, room, piece = 0, FULL, 0
    while depth < count and steps > 0:
        steps, packer.progress.steps = steps - 1, packer.progress.steps + (steps & 1)
        while piece < count and (used[piece] or pieces[piece] > room):
            piece += 1
        if piece < count:
            packer.path[depth], packer.room[depth], packer.slack[depth], used[piece] = piece, room, slack, 1
            depth, room, piece = depth + 1, room - pieces[piece], piece + 1
        elif room <= slack and not _bin_dominated(packer, pieces, depth, room):
            slack, room, piece = slack - room, FULL, 0
        else:
            while depth and packer.room[depth - 1] == FULL:  # a bin's largest piece has no alternative
                depth -= 1
                used[packer.path[depth]] = 0
            if not depth:
                return False
            depth -= 1
            piece, room, slack = packer.path[depth], packer.room[depth], packer.slack[depth]
            used[piece] = 0
            while piece < count and pieces[piece] == pieces[packer.path[depth]]:  # an equal one ends the same
                piece += 1
    return True


@inlined
def _bin_dominated(packer: Packer, pieces: Ints, depth: int, room: int) -> bool:
    """Whether a piece left would fit in the last bin, or could replace a smaller one, or all but the first.

    What it replaces fits where it would have gone. The bin gets fuller or has fewer pieces, so this comes to an end.
    """
    first = depth - 1
    while packer.room[first] != FULL:
        first -= 1
    others = FULL - room - pieces[packer.path[first]]
    for piece in range(packer.path[first] + 1, len(pieces)):
        size = pieces[piece]
        if not packer.used[piece] and size <= others + room:
            if size <= room or (size >= others and depth - first > 2):
                return True
            for at in range(first + 1, depth):
                if 0 < size - pieces[packer.path[at]] <= room:
                    return True
    return False
