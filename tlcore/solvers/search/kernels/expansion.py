"""What both ways of branching share: taking up the next state, bounding it, and leaving a trail."""

from typing import NamedTuple

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels import layers
from tlcore.solvers.search.kernels.bin_packing import heads_might_fit
from tlcore.solvers.search.kernels.heads import Work, weigh
from tlcore.solvers.search.kernels.progress import CROWDED, FINISHED, RUNNING
from tlcore.solvers.search.kernels.search import (
    LOST,
    START,
    STEP_BEFORE,
    STEP_LEFT,
    STEP_MACHINE,
    Search,
    Trail,
)
from tlcore.solvers.search.kernels.sets import Bits, copy, fill, flip, meet, next_common
from tlcore.solvers.search.kernels.states import (
    CLOSED,
    DEAD,
    PRIORITY,
    State,
    left_of,
    read_state,
    room_left,
    write_state,
)
from tlcore.solvers.search.kernels.tails import measure_tails
from tlcore.solvers.search.records import Ints, part

_LONGEST_WEIGHING = 1 << 22  # steps, for one state and its children


class Outlook(NamedTuple):
    """What the children of a state share."""

    alive: bool  # if not, it has none, and the rest means nothing
    trail: int  # its own step
    work: Work  # of the items left
    unearned: int  # their bonuses
    smallest_free: int  # the free item of least size


@compiled
def start(s: Search) -> None:
    """The first state has placed nothing, and stands on a closed machine before the line."""
    q = s.question
    s.memo.until = s.progress.steps + _LONGEST_WEIGHING
    if s.pruning.tails:
        measure_tails(s)
    write_state(s.layers.child, State(-1, CLOSED, q.capacity, q.capacity, 0, 0, START), q.items.every)
    layers.offer(q, s.pruning, s.layers, s.layers.ring[0], layers.compare_states, True, s.progress)


@inlined
def is_new(s: Search) -> bool:
    return s.layers.number == 0 and s.layers.ring[0].count == 0


@compiled
def has_next(s: Search) -> bool:
    """Go on to the next living state. If there is none, or a layer has to be cut short, the status says so."""
    ring = s.layers
    while s.progress.status == RUNNING:
        layer = layers.layer_at(ring, ring.number)
        if ring.cursor == layer.count:
            layers.empty(layer)
            ring.number, ring.cursor = ring.number + 1, 0
            if ring.number > max(len(s.tails), s.question.machines):
                s.progress.status = FINISHED
            elif layers.layer_at(ring, ring.number).count > ring.width:
                layers.trim(ring, layers.layer_at(ring, ring.number), s.progress)
        elif layer.states[ring.cursor][PRIORITY] == DEAD:
            ring.cursor += 1
        elif s.trail.most > len(s.trail.steps) <= s.trail.count + 1:
            s.progress.status = CROWDED
        else:
            return True
    return False


@inlined
def current(s: Search) -> Ints:
    return layers.layer_at(s.layers, s.layers.number).states[s.layers.cursor]


@inlined
def move_on(s: Search) -> None:
    """A state that ran out of memory is expanded again. The children that it already has are then turned away."""
    s.layers.cursor += s.progress.status != CROWDED


@compiled
def take_up(s: Search, row: Ints) -> Outlook:
    """Sets `left`, `free` and `tally` for the state, and tries the bounds that are too dear to try on each child."""
    q, state = s.question, read_state(row)
    copy(s.left, left_of(q, row))
    s.progress.expanded, s.progress.steps = s.progress.expanded + 1, s.progress.steps + len(s.tails) // 4
    room, machines = room_left(q, state.load, state.worst), q.machines - 1 - state.machine
    fill(s.free, 0)
    unearned, smallest = 0, -1
    item = next_common(s.left, s.left, -1)
    while item >= 0:
        unearned += s.taste.bonus[item]
        if not meet(q.order.predecessors[item], s.left):
            if s.tails[item] > machines * FULL + room:
                return Outlook(False, LOST, Work(0, 0), 0, 0)
            flip(s.free, item)
            if smallest < 0 or q.items.size[item] <= q.items.size[smallest]:
                smallest = item
        item = next_common(s.left, s.left, item)
    s.memo.until = s.progress.steps + _LONGEST_WEIGHING
    work = weigh(q, s.memo, s.left, s.tally)
    if (
        q.prices.machine and s.pruning.price
    ):  # the least heads must be paid for, and the rest buys only so many
        spare = s.progress.budget - state.spent - q.prices.block * work.heads
        machines = min(machines, spare // q.prices.machine)
    taken = FULL - room if room else 0
    alive = (work.weight <= machines * FULL + room or not s.pruning.work) and heads_might_fit(
        q, s.pruning, s.packer, s.tally.leaders, machines + (room > 0), taken
    )
    step = leave_trail(s.trail, state.trail, state.machine, s.left) if alive else LOST
    return Outlook(alive, step, work, unearned, smallest)


@compiled
def leave_trail(trail: Trail, before: int, machine: int, left: Bits) -> int:
    """With the trail full, a "no" still counts, but a plan cannot be read."""
    if trail.count == len(trail.steps):
        return LOST
    step = trail.steps[trail.count]
    step[STEP_BEFORE], step[STEP_MACHINE] = before, machine
    copy(part(step, STEP_LEFT, len(left)), left)
    trail.count += 1
    return trail.count - 1
