"""Where an item that is out may go, under every rule, and which of those spots looks best."""

from typing import NamedTuple

from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.chance import Chance, below, share
from tlcore.solvers.search.kernels.drafts import Draft, Seating, block_at, is_intact, price_of
from tlcore.solvers.search.kernels.picks import Shape, shape_with, within_limits
from tlcore.solvers.search.kernels.question import NO_CAP, Question
from tlcore.solvers.search.kernels.sets import Bits, fill, has, meet, next_common, unite
from tlcore.solvers.search.records import Record

_TURN_BITS = 20  # a place is a machine and a turn, as one number in the order of the line
NOWHERE = 1e30


class Liking(Record, constant=True):
    """What a spot costs beside the time that it takes. All in shares of a machine."""

    roominess: float  # for each share that its machine is left idle
    mismatch: float  # for each share by which the item is shorter than its block
    new_block: float  # for each block
    per_price: float  # for each unit of price
    noise: float  # at most, by chance


class Placer(Record):
    draft: Draft
    liking: Liking
    chance: Chance
    block_values: Bits  # scratch
    scanned: int = 0  # a measure of its work, about one for each block looked at


class Window(NamedTuple):
    """The places between which an item must be."""

    first: int  # of its last ancestor; -1 with none
    last: int  # of its first descendant; past the line with none


class Spot(NamedTuple):
    cost: float  # NOWHERE if there is no spot
    machine: int
    turn: int
    joins: bool  # the block of that turn; else it has a new block before that one


class Purse(NamedTuple):
    """What an item's spot may add to the draft's price."""

    spare: int  # of the budget
    home: int  # the place of the intact block that lacks the item, or -1
    unbuilt: int  # the machine of its head of today if all that head's items are out, or -1


@inlined
def place_of(seating: Seating, item: int) -> int:
    return seating.machine[item] << _TURN_BITS | seating.turn[item]


@compiled
def window_of(q: Question, seating: Seating, item: int) -> Window:
    first, last = -1, q.machines << _TURN_BITS
    # Direct neighbours that have a place stand between the item and all the others.
    before = q.order.ancestors if meet(q.order.predecessors[item], seating.out) else q.order.predecessors
    after = q.order.descendants if meet(q.order.successors[item], seating.out) else q.order.successors
    other = next_common(before[item], before[item], -1)
    while other >= 0:
        first = first if has(seating.out, other) else max(first, place_of(seating, other))
        other = next_common(before[item], before[item], other)
    other = next_common(after[item], after[item], -1)
    while other >= 0:
        last = last if has(seating.out, other) else min(last, place_of(seating, other))
        other = next_common(after[item], after[item], other)
    return Window(first, last)


@compiled
def machines_for(q: Question, seating: Seating, item: int, window: Window) -> tuple[int, int]:
    """The first and the last that suit its window, and the rest of its bundle."""
    first, last = max(0, window.first >> _TURN_BITS), min(q.machines - 1, window.last >> _TURN_BITS)
    if q.rules.bundle_of[item] >= 0:
        bundle = q.rules.bundles[q.rules.bundle_of[item]]
        mate = next_common(bundle, bundle, -1)
        while mate >= 0:
            place = place_of(seating, mate)
            own = window_of(q, seating, mate) if has(seating.out, mate) else Window(place, place)
            first, last = max(first, own.first >> _TURN_BITS), min(last, own.last >> _TURN_BITS)
            mate = next_common(bundle, bundle, mate)
    return first, last


@inlined
def _admits(q: Question, draft: Draft, machine: int, item: int) -> bool:
    allowed, conflicts = q.rules.allowed[machine], q.rules.machine_conflicts[item]
    return has(allowed, item) and not (q.rules.remembers and meet(conflicts, draft.members[machine]))


@inlined
def _admits_bundle(q: Question, draft: Draft, machine: int, item: int) -> bool:
    if q.rules.bundle_of[item] < 0:
        return _admits(q, draft, machine, item)
    bundle = q.rules.bundles[q.rules.bundle_of[item]]
    mate = next_common(bundle, draft.seating.out, -1)
    while mate >= 0 and _admits(q, draft, machine, mate):
        mate = next_common(bundle, draft.seating.out, mate)
    return mate < 0


@inlined
def _purse(q: Question, draft: Draft, item: int) -> Purse:
    spare, home = q.prices.budget - price_of(q, draft), q.prices.home[item]
    if home < 0 or q.prices.head_machine[home] >= q.machines:
        return Purse(spare, -1, -1)
    head, machine = q.prices.heads[home], q.prices.head_machine[home]
    mate = next_common(head, head, -1)
    while mate >= 0 and has(draft.seating.out, mate):
        mate = next_common(head, head, mate)
    if mate < 0:
        return Purse(spare, -1, machine)
    intact = draft.seating.machine[mate] == machine and is_intact(q, draft, machine, draft.seating.turn[mate])
    return Purse(spare, place_of(draft.seating, mate) if intact else -1, -1)


@compiled
def best_spot(q: Question, placer: Placer, item: int, wish: Spot) -> Spot:
    """With a `wish` that is not NOWHERE, only that spot is looked at."""
    draft, best = placer.draft, Spot(NOWHERE, 0, 0, False)
    window, purse = window_of(q, draft.seating, item), _purse(q, draft, item)
    first, last = machines_for(q, draft.seating, item, window)
    placer.scanned += len(q.prices.home) if q.prices.counts_changes else 8
    wished = wish.cost < NOWHERE
    for machine in range(max(first, wish.machine * wished), min(last, wish.machine if wished else last) + 1):
        placer.scanned += 1 + draft.blocks[machine]
        has_seat = draft.seating.taken[machine] < len(draft.seating.seats[machine])
        if not has_seat or not _admits_bundle(q, draft, machine, item):
            continue
        # The turns of the blocks that it may join. A new block must lie strictly between the window's ends.
        after, until = window.first - (machine << _TURN_BITS), window.last - (machine << _TURN_BITS)
        low, high = (wish.turn, wish.turn) if wished else (0, draft.blocks[machine])
        if not wished or wish.joins:
            for turn in range(max(low, after), min(high, until, draft.blocks[machine] - 1) + 1):
                cost = _cost_of_joining(q, placer, item, machine, turn, purse)
                if cost < best.cost:
                    best = Spot(cost, machine, turn, True)
        low, high = max(low, after + 1), min(high, until)
        if low <= high and not (wished and wish.joins):
            cost = _cost_of_opening(q, placer, item, machine, purse)
            if cost < best.cost:
                best = Spot(cost, machine, low + below(placer.chance, high - low + 1), False)
    return best


@inlined
def _cost_of_joining(q: Question, placer: Placer, item: int, machine: int, turn: int, purse: Purse) -> float:
    draft = placer.draft
    if draft.spindles[machine][turn] + q.items.spindles[item] > q.block_size:
        return NOWHERE
    old = Shape(draft.size[machine][turn], draft.stretched[machine][turn])
    new = shape_with(q, old, item)
    others = (
        draft.next_extra[machine]
        if old.stretched - old.size == draft.extra[machine]
        else draft.extra[machine]
    )
    worst = draft.load[machine] - old.size + max(new.size + others, new.stretched)
    if worst > q.capacity:
        return NOWHERE
    block = block_at(draft, machine, turn)
    fill(placer.block_values, 0)
    for index in range(len(block)):
        if has(q.rules.block_conflicts[item], block[index]):
            return NOWHERE
        unite(placer.block_values, placer.block_values, q.limits.values[block[index]])
    price = 0
    if q.prices.counts_changes and purse.home != machine << _TURN_BITS | turn:
        price = q.prices.block * (int(purse.home >= 0) + int(is_intact(q, draft, machine, turn)))
    mismatch = placer.liking.mismatch * (new.size - q.items.size[item]) / (q.capacity + 1)
    return mismatch + _cost(q, placer, item, machine, worst, price, purse)


@inlined
def _cost_of_opening(q: Question, placer: Placer, item: int, machine: int, purse: Purse) -> float:
    draft = placer.draft
    worst = draft.load[machine] + max(q.items.size[item] + draft.extra[machine], q.items.stretched[item])
    if worst > q.capacity or draft.blocks[machine] == q.rules.max_blocks:
        return NOWHERE
    fill(placer.block_values, 0)
    blocks = int(purse.unbuilt != machine) + int(purse.home >= 0)
    price = q.prices.block * blocks + q.prices.machine * (draft.blocks[machine] == 0)
    place = placer.liking.new_block / q.rules.max_blocks if q.rules.max_blocks < NO_CAP else 0.0
    return place + _cost(q, placer, item, machine, worst, price, purse)


@inlined
def _cost(
    q: Question, placer: Placer, item: int, machine: int, worst: int, price: int, purse: Purse
) -> float:
    """For a spot whose block has the `block_values`."""
    draft, liking = placer.draft, placer.liking
    if price > purse.spare:
        return NOWHERE
    if len(q.limits.most) and not within_limits(q.limits, placer.block_values, draft.values[machine], item):
        return NOWHERE
    time = worst - draft.load[machine] - draft.extra[machine] + liking.roominess * (q.capacity - worst)
    return time / (q.capacity + 1) + liking.per_price * price + liking.noise * share(placer.chance)
