"""A state: all that the rest of a plan depends on. It is stored as one row, its numbers first and then its sets."""

from typing import NamedTuple

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import inlined
from tlcore.solvers.search.kernels.question import NO_CAP, Question
from tlcore.solvers.search.kernels.sets import Bits
from tlcore.solvers.search.records import Ints, part


class State(NamedTuple):
    machine: int  # the last one that has blocks; -1 before the line
    blocks: int  # on it, where a cap makes that matter, and else 0; or CLOSED
    load: int  # the sum of its blocks' sizes; the capacity once it is closed
    worst: int  # the same with the block stretched that adds most
    spent: int  # on all machines and blocks so far
    priority: int  # a beam keeps the least; DEAD once another state dominates it
    trail: int  # the step of the trail from which it came


MACHINE, BLOCKS, LOAD, WORST, SPENT, PRIORITY, TRAIL, SETS = range(8)
CLOSED = NO_CAP  # the machine takes no more
DEAD = 1 << 62


@inlined
def read_state(row: Ints) -> State:
    return State(row[MACHINE], row[BLOCKS], row[LOAD], row[WORST], row[SPENT], row[PRIORITY], row[TRAIL])


@inlined
def write_state(row: Ints, state: State, left: Bits) -> None:
    """As if every item were barred from its machine, and that held every value."""
    row[MACHINE], row[BLOCKS], row[LOAD], row[WORST], row[SPENT], row[PRIORITY], row[TRAIL] = state
    for word in range(len(row) - SETS):
        row[SETS + word] = left[word] if word < len(left) else -1


@inlined
def left_of(q: Question, row: Ints) -> Bits:
    """The items that are not yet placed."""
    return part(row, SETS, len(q.items.every))


@inlined
def barred_of(q: Question, row: Ints) -> Bits:
    """Those of them that conflict with the machine's. This and the next are stored only if the rules `remember`."""
    return part(row, SETS + len(q.items.every), len(q.items.every))


@inlined
def values_of(q: Question, row: Ints) -> Bits:
    """The values on the machine that some limit on machines counts."""
    return part(row, SETS + 2 * len(q.items.every), len(q.limits.on_machines))


@inlined
def room_left(q: Question, load: int, worst: int) -> int:
    """The most weight that a machine can still take, rounded up.

    With a final extra of e, all its blocks weigh at most their sizes over capacity − e. That leaves the new ones
    1 − load / (capacity − e), which is largest if the extra stays as it is.
    """
    idle = q.capacity - worst
    return min(FULL, int(idle / (idle + load) * FULL) + 1) if idle else 0
