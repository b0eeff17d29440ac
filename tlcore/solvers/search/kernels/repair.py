"""Ruin and recreate: take some items out of a draft, and put them back with those that were out before.

It proves nothing, and gets by where a beam runs into dead ends: rules hold at every move, and only room is sought.
An item that stays out grows more urgent, until others give way to it.
"""

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import Kernel, compiled, inlined
from tlcore.solvers.search.kernels.chance import below, share
from tlcore.solvers.search.kernels.drafts import (
    Seating,
    block_at,
    copy_machine,
    is_intact,
    measure,
    price_of,
    put_in,
    take_out,
)
from tlcore.solvers.search.kernels.progress import FINISHED, RUNNING
from tlcore.solvers.search.kernels.question import NO_CAP, Question
from tlcore.solvers.search.kernels.sets import Bits, copy, count, fill, flip, has, meet, next_common
from tlcore.solvers.search.kernels.spots import NOWHERE, Placer, Spot, best_spot, machines_for, window_of
from tlcore.solvers.search.records import Ints, Record, part


class Temper(Record, constant=True):
    """How much is ruined, and which drafts are accepted. Merits are in shares of a machine."""

    machines: int  # ruined in one round, at most
    waiting: int  # of the items that were out before, how many are tried in one round
    heat: float  # a draft may be worse by up to so much
    impatience: float  # what an item's urgency gains in a round that it is out
    lenience: float  # the share of all urgency that is forgiven every hundred rounds
    work: float  # of each share of a machine that is in use
    balance: float  # taken off for its square, so that idle time gathers on few machines


class Repair(Record):
    question: Question
    placer: Placer
    temper: Temper
    accepted: Seating  # the draft before this round
    start: Ints  # the items of the plan to begin from, in the order of the line
    start_machine: Ints  # for each of those, its machine
    start_block: Ints  # for each of those, a number that it shares with the others of its block
    urgency: Ints  # for each item, what it costs to leave it out, beside its weight
    touched: Bits  # the machines that this round has changed
    queue: Ints  # scratch: the items to put in
    rank: Ints  # scratch: for each item, how soon
    rounds: int = 0
    steps: int = 0  # of some tens of nanoseconds each


@Kernel
def repair(r: Repair, steps: int) -> int:
    out, until = r.placer.draft.seating.out, r.steps + steps
    while meet(out, out) and r.steps < until:
        if r.rounds:
            before = _trouble(r)
            _ruin(r)
        else:
            before = NOWHERE
            _seat_start(r)
        _recreate(r)
        _settle(r, not meet(out, out) or _trouble(r) <= before + r.temper.heat * share(r.placer.chance))
        _grow_urgent(r)
        r.rounds, r.steps, r.placer.scanned = r.rounds + 1, r.steps + r.placer.scanned // 4 + 50, 0
    return RUNNING if meet(out, out) else FINISHED


@inlined
def _seat_start(r: Repair) -> None:
    """Each item goes where the plan has it, if it may."""
    draft, opened = r.placer.draft, -1
    for index in range(len(r.start)):
        machine, joins = r.start_machine[index], r.start_block[index] == opened
        if _put(r, r.start[index], Spot(0.0, machine, draft.blocks[machine] - joins, joins)):
            opened = r.start_block[index]


@compiled
def _put(r: Repair, item: int, wish: Spot) -> bool:
    spot = best_spot(r.question, r.placer, item, wish)
    if spot.cost < NOWHERE:
        _touch(r, spot.machine)
        put_in(r.question, r.placer.draft, item, spot.machine, spot.turn, spot.joins)
    return spot.cost < NOWHERE


@inlined
def _touch(r: Repair, machine: int) -> None:
    if not has(r.touched, machine):
        flip(r.touched, machine)


@inlined
def _ruin(r: Repair) -> None:
    """Around an item that is out: on a machine that could take it, and on a few that could take what that gives up."""
    q, draft, chance = r.question, r.placer.draft, r.placer.chance
    item = _any_of(r, draft.seating.out)
    if not below(chance, 3):
        _take_all(r, q.order.predecessors[item] if below(chance, 2) else q.order.successors[item])
    for _ in range(1 + below(chance, r.temper.machines)):
        if q.rules.bundle_of[item] >= 0 and below(chance, 2):
            _take_all(r, q.rules.bundles[q.rules.bundle_of[item]])
        first, last = machines_for(q, draft.seating, item, window_of(q, draft.seating, item))
        first, last = max(0, min(first, last) - 1), min(q.machines - 1, max(first, last) + 1)
        machine = first + below(chance, last - first + 1)
        if draft.blocks[machine]:
            item = _thin_out(r, machine)
    if q.prices.counts_changes and below(chance, 2):
        _undo_a_change(r)


@inlined
def _thin_out(r: Repair, machine: int) -> int:
    """Take out some items, a block or all that the machine has. Returns one of them."""
    draft, chance = r.placer.draft, r.placer.chance
    kind = below(chance, 8)
    if kind < 4:
        items = block_at(draft, machine, below(chance, draft.blocks[machine]))
    else:
        items = part(draft.seating.seats[machine], 0, draft.seating.taken[machine])
    chosen = part(r.queue, 0, len(items))
    copy(chosen, items)
    one, wanted = chosen[below(chance, len(chosen))], len(chosen) if kind < 5 else 1 + below(chance, 3)
    for index in range(len(chosen)):
        if chosen[index] == one or below(chance, len(chosen)) < wanted:
            _take(r, chosen[index])
    return one


@inlined
def _undo_a_change(r: Repair) -> None:
    """Take out a block that is not kept, with the heads of today from which its items came."""
    q, draft, seen, chosen = r.question, r.placer.draft, 0, part(r.queue, 0, 0)
    for machine in range(q.machines):
        for turn in range(draft.blocks[machine]):
            if not is_intact(q, draft, machine, turn):
                seen += 1
                if not below(r.placer.chance, seen):
                    chosen = part(r.queue, 0, len(block_at(draft, machine, turn)))
                    copy(chosen, block_at(draft, machine, turn))
    for index in range(len(chosen)):
        _take(r, chosen[index])
        if q.prices.home[chosen[index]] >= 0:
            _take_all(r, q.prices.heads[q.prices.home[chosen[index]]])


@compiled
def _take(r: Repair, item: int) -> None:
    seating = r.placer.draft.seating
    if not has(seating.out, item):
        _touch(r, seating.machine[item])
        take_out(seating, item)
        measure(r.question, r.placer.draft, seating.machine[item])


@compiled
def _take_all(r: Repair, items: Bits) -> None:
    item = next_common(items, items, -1)
    while item >= 0:
        _take(r, item)
        item = next_common(items, items, item)


@inlined
def _any_of(r: Repair, items: Bits) -> int:
    item = -1
    for _ in range(1 + below(r.placer.chance, count(items))):
        item = next_common(items, items, item)
    return item


@inlined
def _recreate(r: Repair) -> None:
    """The heavy and urgent items first, more or less. With many out, only some of those get a turn."""
    q, chance, out = r.question, r.placer.chance, r.placer.draft.seating.out
    waiting, disorder, queued = count(r.accepted.out), share(chance) ** 2, 0
    item = next_common(out, out, -1)
    while item >= 0:
        if not r.rounds or not has(r.accepted.out, item) or below(chance, waiting) < r.temper.waiting:
            rank = r.rank[item] = int(
                (q.items.weight[item] + r.urgency[item] + 1) * (1 - disorder * share(chance))
            )
            at = queued
            while at and r.rank[r.queue[at - 1]] < rank:
                r.queue[at] = r.queue[at - 1]
                at -= 1
            r.queue[at], queued = item, queued + 1
        item = next_common(out, out, item)
    for index in range(queued):
        item = r.queue[index]
        # Right after an item comes the rest of its bundle, before others take its room.
        bundle = q.rules.bundle_of[item]
        while item >= 0 and has(out, item) and _put(r, item, Spot(NOWHERE, 0, 0, False)):
            item = next_common(q.rules.bundles[bundle], out, -1) if bundle >= 0 else -1


@compiled
def _trouble(r: Repair) -> float:
    """What is out, and how much of the line the rest uses."""
    q, draft, temper, liking = r.question, r.placer.draft, r.temper, r.placer.liking
    per_block = liking.new_block / q.rules.max_blocks if q.rules.max_blocks < NO_CAP else 0.0
    trouble, out = temper.work * liking.per_price * price_of(q, draft), draft.seating.out
    item = next_common(out, out, -1)
    while item >= 0:
        trouble += (q.items.weight[item] + r.urgency[item]) / FULL + per_block
        item = next_common(out, out, item)
    for machine in range(q.machines):
        used = (draft.load[machine] + draft.extra[machine]) / (q.capacity + 1)
        trouble += temper.work * (used + per_block * draft.blocks[machine]) - temper.balance * used * used
    return trouble


@inlined
def _settle(r: Repair, accept: bool) -> None:
    draft = r.placer.draft
    into, source = (r.accepted, draft.seating) if accept else (draft.seating, r.accepted)
    copy(into.out, source.out)
    machine = next_common(r.touched, r.touched, -1)
    while machine >= 0:
        copy_machine(into, source, machine)
        if not accept:
            measure(r.question, draft, machine)
        machine = next_common(r.touched, r.touched, machine)
    fill(r.touched, 0)


@inlined
def _grow_urgent(r: Repair) -> None:
    out = r.accepted.out
    item = next_common(out, out, -1)
    while item >= 0:
        r.urgency[item] += int(r.temper.impatience * FULL)
        item = next_common(out, out, item)
    for item in range(len(r.urgency) if r.rounds % 100 == 0 else 0):
        r.urgency[item] -= int(r.urgency[item] * r.temper.lenience)
