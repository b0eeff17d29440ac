"""An exact search for a packing of the least heads into bins, cut short when its steps run out.

It fills bin after bin, each around the largest piece left. Whether the pieces left fit within some slack depends on
nothing else, so all states of a search share those verdicts.
"""

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.progress import Progress
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.kernels.sets import Bits, copy, fill, flip, has, hash_of
from tlcore.solvers.search.records import Ints, Record, Table, part

# A verdict: its stamp, the most slack that is too little, the least that is enough, and then the set of its pieces.
_STAMP, _TOO_LITTLE, _ENOUGH, VERDICT_SET = range(4)
_NO, _UNKNOWN, _YES = range(3)
_STEPS_PER_LOOK = 4


class Packer(Record):
    """Each row has a place for each item, and one more."""

    patience: int  # the steps that one search may take
    progress: Progress  # counts those steps
    verdicts: Table  # a power of two of them, or none; each set has one row, which others may take over
    stamp: int  # above those of all earlier questions
    sorted: Ints  # scratch of the quick bounds
    pieces: Ints  # their weights: what the first bin has already, if anything, and then the heaviest first
    name: Ints  # for each piece, its member of `unpacked`; -1 for what the first bin has already
    unpacked: Bits  # the pieces that are in no bin
    used: Ints  # for each piece, 1 once it is in a bin
    # For each piece that is in a bin, in the order in which they were put there:
    path: Ints  # the piece
    room: Ints  # what its bin had left before it; FULL for the first of a bin
    slack: Ints  # what could still be wasted at that time
    credit: int  # the steps that searches may still take, beside a share of all steps
    reward: int  # what one that refutes adds to that


@compiled
def might_pack(q: Question, packer: Packer, leaders: Bits, taken: int, slack: int) -> bool:
    """Whether the bins need waste no more than the slack. True also if the steps run out."""
    pieces, until = _list_pieces(q, packer, leaders, taken), packer.progress.steps + packer.patience
    depth, room, piece = 0, FULL, 0
    while depth < len(pieces):
        packer.progress.steps += 1
        if packer.progress.steps > until:
            return True
        while piece < len(pieces) and (packer.used[piece] or pieces[piece] > room):
            piece += 1
        if piece < len(pieces):
            packer.path[depth], packer.room[depth], packer.slack[depth] = piece, room, slack
            _toggle(packer, piece)
            depth, room, piece = depth + 1, room - pieces[piece], piece + 1
            continue
        closes = room <= slack and not _bin_dominated(packer, pieces, depth, room)
        verdict = _verdict(packer, slack - room) if closes else _NO
        if verdict == _YES:
            break
        if verdict == _UNKNOWN:
            slack, room, piece = slack - room, FULL, 0
            continue
        while depth and packer.room[depth - 1] == FULL:  # a bin's first piece has no alternative
            depth -= 1
            _take_back(packer, depth, _NO)
        if not depth:
            return False
        depth -= 1
        _take_back(packer, depth, _NO)
        piece, room, slack = packer.path[depth], packer.room[depth], packer.slack[depth]
        while (
            piece < len(pieces) and pieces[piece] == pieces[packer.path[depth]]
        ):  # an equal one ends the same
            piece += 1
    for step in range(depth - 1, -1, -1):
        _take_back(packer, step, _YES)
    return True


@inlined
def _list_pieces(q: Question, packer: Packer, leaders: Bits, taken: int) -> Ints:
    """None has a weight of 0: with such pieces, two ways to fill a bin could each dominate the other.

    Pieces are named by rank. Equal ones take the last ranks of their weight, so that equal lists give the same set.
    """
    at = end = len(packer.pieces)
    fill(packer.unpacked, 0)
    lighter, name = -1, 0
    for rank in range(len(q.items.by_weight) - 1, -1, -1):
        weight = q.items.weight[q.items.by_weight[rank]]
        lighter, name = weight, name if weight == lighter else rank
        if weight > 0 and has(leaders, q.items.by_weight[rank]):
            at -= 1
            packer.pieces[at], packer.name[at] = weight, name
            flip(packer.unpacked, name)
            name -= 1
    if taken > 0:
        at -= 1
        packer.pieces[at], packer.name[at] = taken, -1
    for piece in range(end - at):
        packer.pieces[piece], packer.name[piece] = packer.pieces[at + piece], packer.name[at + piece]
        packer.used[piece] = 0
    return part(packer.pieces, 0, end - at)


@inlined
def _toggle(packer: Packer, piece: int) -> None:
    packer.used[piece] ^= 1
    if packer.name[piece] >= 0:
        flip(packer.unpacked, packer.name[piece])


@inlined
def _take_back(packer: Packer, depth: int, verdict: int) -> None:
    """Once a bin is empty again, the verdict is that on all the pieces from it on."""
    _toggle(packer, packer.path[depth])
    if packer.room[depth] == FULL and packer.name[packer.path[depth]] >= 0 and len(packer.verdicts):
        row = _row(packer)
        if not _describes(packer, row):
            row[_STAMP], row[_TOO_LITTLE], row[_ENOUGH] = packer.stamp, -1, FULL << 20
            copy(part(row, VERDICT_SET, len(packer.unpacked)), packer.unpacked)
        row[_ENOUGH if verdict == _YES else _TOO_LITTLE] = packer.slack[depth]


@inlined
def _verdict(packer: Packer, slack: int) -> int:
    if not len(packer.verdicts):
        return _UNKNOWN
    row = _row(packer)
    if not _describes(packer, row):
        return _UNKNOWN
    return _NO if slack <= row[_TOO_LITTLE] else _YES if slack >= row[_ENOUGH] else _UNKNOWN


@inlined
def _row(packer: Packer) -> Ints:
    packer.progress.steps += _STEPS_PER_LOOK
    return packer.verdicts[hash_of(packer.unpacked) & (len(packer.verdicts) - 1)]


@inlined
def _describes(packer: Packer, row: Ints) -> bool:
    differ = row[_STAMP] ^ packer.stamp
    for word in range(len(packer.unpacked)):
        differ |= row[VERDICT_SET + word] ^ packer.unpacked[word]
    return not differ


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
