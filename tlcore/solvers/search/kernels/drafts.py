"""A draft: a plan that may lack items. Those that it has keep every rule, and fit their machines and the budget."""

from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.changes import home_on
from tlcore.solvers.search.kernels.picks import Shape, shape_with
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.kernels.sets import Bits, copy, count, count_joint, fill, flip, unite
from tlcore.solvers.search.records import Ints, Record, Table, part


class Seating(Record):
    """Where the items are."""

    seats: Table  # for each machine, its items in the order of their blocks
    taken: Ints  # for each machine, how many of its seats are
    machine: Ints  # for each item that is not out
    turn: Ints  # for each of those, the number of its block on that machine
    out: Bits  # the items that have no place


class Draft(Record):
    """All but the seating follows from it, by `measure`."""

    seating: Seating
    # For each machine:
    blocks: Ints  # how many it has
    load: Ints  # the sum of their sizes
    extra: Ints  # the largest of their extras
    next_extra: Ints  # the second largest
    members: Table  # the set of its items
    values: Table  # the set of their values
    # For each machine, and each of its blocks:
    first_seat: Table  # and then the end of the last block
    size: Table
    stretched: Table
    spindles: Table


@inlined
def block_at(draft: Draft, machine: int, turn: int) -> Ints:
    first = draft.first_seat[machine]
    return part(draft.seating.seats[machine], first[turn], first[turn + 1] - first[turn])


@compiled
def measure(q: Question, draft: Draft, machine: int) -> None:
    """Also numbers the machine's blocks afresh, so that none is empty."""
    seating = draft.seating
    seats, taken = seating.seats[machine], seating.taken[machine]
    fill(draft.members[machine], 0)
    fill(draft.values[machine], 0)
    seat = blocks = load = extra = next_extra = 0
    while seat < taken:
        draft.first_seat[machine][blocks], turn, shape, spindles = (
            seat,
            seating.turn[seats[seat]],
            Shape(0, 0),
            0,
        )
        while seat < taken and seating.turn[seats[seat]] == turn:
            item, seat = seats[seat], seat + 1
            seating.turn[item], shape, spindles = (
                blocks,
                shape_with(q, shape, item),
                spindles + q.items.spindles[item],
            )
            flip(draft.members[machine], item)
            unite(draft.values[machine], draft.values[machine], q.limits.values[item])
        draft.size[machine][blocks], draft.stretched[machine][blocks] = shape
        draft.spindles[machine][blocks], own = spindles, shape.stretched - shape.size
        blocks, load, extra, next_extra = (
            blocks + 1,
            load + shape.size,
            max(extra, own),
            max(next_extra, min(extra, own)),
        )
    assert load + extra <= q.capacity
    draft.first_seat[machine][blocks] = taken
    draft.blocks[machine], draft.load[machine] = blocks, load
    draft.extra[machine], draft.next_extra[machine] = extra, next_extra


@compiled
def take_out(seating: Seating, item: int) -> None:
    """Its machine must be measured again. That breaks nothing, since no rule asks for an item to be there."""
    machine = seating.machine[item]
    seats, kept = seating.seats[machine], 0
    for seat in range(seating.taken[machine]):
        seats[kept] = seats[seat]
        kept += seats[seat] != item
    seating.taken[machine] = kept
    flip(seating.out, item)


@compiled
def put_in(q: Question, draft: Draft, item: int, machine: int, turn: int, joins: bool) -> None:
    """Into the block of that turn, or as a new block before it."""
    seating = draft.seating
    seats, first = seating.seats[machine], draft.first_seat[machine][turn]
    for seat in range(seating.taken[machine], first, -1):
        seats[seat] = seats[seat - 1]
        seating.turn[seats[seat]] += not joins
    seats[first], seating.machine[item], seating.turn[item] = item, machine, turn
    seating.taken[machine] += 1
    flip(seating.out, item)
    measure(q, draft, machine)


@compiled
def copy_machine(into: Seating, seating: Seating, machine: int) -> None:
    into.taken[machine] = taken = seating.taken[machine]
    copy(part(into.seats[machine], 0, taken), seating.seats[machine])
    for seat in range(taken):
        item = seating.seats[machine][seat]
        into.machine[item], into.turn[item] = machine, seating.turn[item]


@compiled
def is_intact(q: Question, draft: Draft, machine: int, turn: int) -> bool:
    """Whether the block is a head of today in its place, but for items that are out and may yet come back."""
    block = block_at(draft, machine, turn)
    home = home_on(q.prices, block[0], machine)
    for index in range(len(block)):
        if home < 0 or q.prices.home[block[index]] != home:
            return False
    head = q.prices.heads[home]
    return len(block) + count_joint(head, head, draft.seating.out) == count(head)


@compiled
def price_of(q: Question, draft: Draft) -> int:
    """An intact block counts as kept. So taking items out never raises it, and with none out it is exact."""
    price = 0
    for machine in range(q.machines if q.prices.machine or q.prices.block else 0):
        price += q.prices.machine * (draft.blocks[machine] > 0) + q.prices.block * draft.blocks[machine]
        for turn in range(draft.blocks[machine] if q.prices.counts_changes else 0):
            price -= q.prices.block * is_intact(q, draft, machine, turn)
    return price
