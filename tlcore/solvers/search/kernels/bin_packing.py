"""Whether the least heads can go into so many machines, order aside. A "no" is a proof.

A plan has, for each least head, a block of its own that weighs no less. So where these pieces do not fit, no plan does.
"""

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.bin_search import Packer, might_pack
from tlcore.solvers.search.kernels.pruning import Pruning
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.kernels.sets import Bits, has
from tlcore.solvers.search.records import Ints, part

_DUAL_FUNCTIONS = 5


@compiled
def heads_might_fit(
    q: Question, pruning: Pruning, packer: Packer, leaders: Bits, machines: int, taken: int
) -> bool:
    """`taken` is the weight that the first of the machines already carries."""
    pieces = _list_pieces(q, packer.sorted, leaders, taken)
    slack = machines * FULL
    for index in range(len(pieces)):
        slack -= pieces[index]
    if pruning.sure_waste and sure_waste(pieces) > slack:
        return False
    if pruning.dual_functions and dual_bound_passes(pieces, machines):
        return False
    # The exact search is dear, and is kept up only while it refutes.
    began = packer.progress.steps
    if not pruning.bin_search or packer.credit + began // 8 < 0:
        return True
    fits = might_pack(q, packer, leaders, taken, slack)
    packer.credit += (0 if fits else packer.reward) - (packer.progress.steps - began)
    return fits


@inlined
def _list_pieces(q: Question, pieces: Ints, leaders: Bits, taken: int) -> Ints:
    """Heaviest first."""
    count = 0
    for rank in range(len(q.items.by_weight)):
        item = q.items.by_weight[rank]
        pieces[count] = q.items.weight[item]
        count += has(leaders, item)
    at = count
    while at and pieces[at - 1] < taken:
        pieces[at] = pieces[at - 1]
        at -= 1
    pieces[at] = taken
    return part(pieces, 0, count + 1)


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
