"""The inner loop of the annealing, compiled by Numba.

Arcs and block sizes always hold. Overloads and broken rules cost energy.
All compiled code stays in this file, because Numba's cache does not notice a change in any other.
"""

import math
from typing import Any

import numba
import numpy as np

from tlcore.solvers.search.annealing_arrays import APART_BLOCK, APART_MACHINE, State

# No item, block or machine. A plain -1 would make Numba compile a second copy of each function it is passed to.
NONE: Any = np.int64(-1)
SLACK = 1e-12  # a machine filled exactly must not count as overloaded

njit: Any = numba.njit  # its type hints leave out the options below
# Nothing here allocates, so reference counts are off. Wrappers for Python would triple the time to compile.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
compiled = njit(no_cpython_wrapper=True, **_OPTIONS)
inlined = njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)


def entry_point(function: Any) -> Any:
    try:
        return njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # no folder for the cache can be written
        return njit(**_OPTIONS)(function)


@inlined
def _uniform(state: State) -> float:
    totals = state.totals[0]
    totals.seed = totals.seed * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(totals.seed >> np.uint64(11)) / 9007199254740992.0


@inlined
def _pick(state: State, choices: int) -> int:
    return int(_uniform(state) * choices)


@inlined
def _window(state: State, item: int, ignored: int) -> tuple[float, float]:
    """The keys between the item's predecessors and successors, leaving out those in block `ignored`."""
    record, low, high = state.items[item], 0.0, float(len(state.machines))
    for link in range(record.before, record.after):
        block = state.items[state.links[link]].block
        if block != ignored:
            low = max(low, state.blocks[block].key)
    for link in range(record.after, record.rules):
        block = state.items[state.links[link]].block
        if block != ignored:
            high = min(high, state.blocks[block].key)
    return low, high


@inlined
def _block_window(state: State, block: int) -> tuple[float, float]:
    low, high = 0.0, math.inf
    for index in range(state.blocks[block].count):
        first, last = _window(state, state.members[block, index], block)
        low, high = max(low, first), min(high, last)
    return low, high


@inlined
def _broken_rules(state: State, item: int) -> int:
    """Being on the wrong machine counts by the distance, which shows the item its way back."""
    record = state.items[item]
    if record.rules == record.end and not record.restricted:
        return 0
    machine = state.blocks[record.block].machine
    broken: Any = np.int64(state.astray[item, machine])
    for link in range(record.rules, record.end):
        block, kind = state.items[state.links[link] // 3].block, state.links[link] % 3
        if kind == APART_BLOCK:
            broken += block == record.block
        elif kind == APART_MACHINE:
            broken += state.blocks[block].machine == machine
        else:
            broken += abs(state.blocks[block].machine - machine)
    return broken


@inlined
def _put(state: State, block: int, machine: int) -> int:
    """Give a block another machine, as far as the rules can see. Returns how many more they count broken."""
    change = 0
    for index in range(state.blocks[block].count):
        change -= _broken_rules(state, state.members[block, index])
    state.blocks[block].machine = machine
    for index in range(state.blocks[block].count):
        change += _broken_rules(state, state.members[block, index])
    return change


@inlined
def _assign(state: State, item: int, block: int) -> int:
    """Give an item another block, as far as the rules can see. Returns how many more they count broken."""
    before = _broken_rules(state, item)
    state.items[item].block = block
    return _broken_rules(state, item) - before


@inlined
def _times(state: State, block: int, leaving: int, joining: int) -> tuple[float, float]:
    """A block's time and stretched time after a change; the time is negative if it is left empty."""
    time = stretched = -1.0
    if joining >= 0:
        time, stretched = state.items[joining].size, state.items[joining].stretched
    for index in range(state.blocks[block].count):
        item = state.members[block, index]
        if item != leaving:
            time, stretched = max(time, state.items[item].size), max(stretched, state.items[item].stretched)
    return time, stretched


@inlined
def _energy(
    state: State,
    machine: int,
    gone: int,
    come: tuple[float, float],
    also_gone: int,
    also_come: tuple[float, float],
) -> tuple[float, float]:
    """A machine's energy and overload, with up to two blocks exchanged."""
    load = extra = 0.0
    count = 0
    for time, stretched in (come, also_come):
        if time >= 0:
            load, extra, count = load + time, max(extra, stretched - time), count + 1
    for index in range(state.machines[machine].count):
        number = state.lists[machine, index]
        if number != gone and number != also_gone:
            block = state.blocks[number]
            load, extra, count = load + block.time, max(extra, block.stretched - block.time), count + 1
    totals = state.totals[0]
    overload = max(0.0, load + extra - 1 - SLACK) + 0.2 * max(0, count - totals.max_blocks)
    if overload > 0:
        overload += totals.toll
    return state.machines[machine].weight * overload + totals.load_price * (load + extra), overload


@inlined
def _accepts(state: State, change: float, broken: int) -> bool:
    totals = state.totals[0]
    change += broken * totals.rule_price
    if change > 0 and (
        change > 16 * totals.temperature or _uniform(state) >= math.exp(-change / totals.temperature)
    ):
        return False
    totals.broken += broken
    return True


@inlined
def _settle(state: State, machine: int, outcome: tuple[float, float]) -> None:
    record = state.machines[machine]
    state.totals[0].overloaded += int(outcome[1] > 0) - int(record.overload > 0)
    record.energy, record.overload = outcome


@compiled
def _relist(state: State, block: int, source: int, destination: int) -> None:
    """Move a block between the machines' lists; NONE stands for the spare blocks."""
    if source >= 0:
        state.machines[source].count -= 1
        last = state.machines[source].count
        for index in range(last):
            if state.lists[source, index] == block:
                state.lists[source, index] = state.lists[source, last]
    else:
        state.totals[0].spare -= 1
    if destination >= 0:
        state.lists[destination, state.machines[destination].count] = block
        state.machines[destination].count += 1
    else:
        state.spare[state.totals[0].spare] = block
        state.totals[0].spare += 1


@compiled
def _refill(state: State, block: int, leaving: int, joining: int) -> None:
    record = state.blocks[block]
    record.time, record.stretched = _times(state, block, leaving, joining)
    if leaving >= 0:
        record.count -= 1
        record.spindles -= state.items[leaving].spindles
        for index in range(record.count):
            if state.members[block, index] == leaving:
                state.members[block, index] = state.members[block, record.count]
    if joining >= 0:
        state.members[block, record.count] = joining
        record.count += 1
        record.spindles += state.items[joining].spindles


@inlined
def _try_items(state: State, item: int, block: int, partner: int) -> None:
    """Move an item to a block that its arcs allow, in exchange for `partner` if that is not NONE."""
    home = state.items[item].block
    here, there = state.blocks[home].machine, state.blocks[block].machine
    left, joined = _times(state, home, item, partner), _times(state, block, partner, item)
    nothing = (-1.0, -1.0)
    if here == there:
        first = second = _energy(state, here, home, left, block, joined)
        change = first[0] - state.machines[here].energy
    else:
        first, second = (
            _energy(state, here, home, left, NONE, nothing),
            _energy(state, there, block, joined, NONE, nothing),
        )
        change = first[0] + second[0] - state.machines[here].energy - state.machines[there].energy
    broken = _assign(state, item, block) + (_assign(state, partner, home) if partner >= 0 else 0)
    if not _accepts(state, change, broken):
        state.items[item].block = home
        if partner >= 0:
            state.items[partner].block = block
        return
    if state.blocks[block].count == 0:
        _relist(state, block, NONE, there)
    _refill(state, block, partner, item)
    _refill(state, home, item, partner)
    if state.blocks[home].count == 0:
        _relist(state, home, here, NONE)
    _settle(state, here, first)
    _settle(state, there, second)


@inlined
def _may_swap(state: State, item: int, partner: int) -> bool:
    record, other = state.items[item], state.items[partner]
    home, block = state.blocks[record.block], state.blocks[other.block]
    gain, most = other.spindles - record.spindles, state.members.shape[1]
    if home.spindles + gain > most or block.spindles - gain > most:
        return False
    for link in range(record.before, record.rules):
        if state.links[link] == partner:
            return False
    low, high = _window(state, partner, NONE)
    return low <= home.key <= high


@inlined
def _partner(state: State, item: int, low: float, high: float) -> int:
    """An item of about the same size, or any item on a machine between the two keys; else NONE."""
    if _uniform(state) < state.totals[0].near:
        spread = 2 * _uniform(state) - 1
        rank = (
            state.items[item].rank
            + int(spread * abs(spread) * (4 + len(state.items) / 5))
            + (1 if spread > 0 else -1)
        )
        return state.by_size[rank] if 0 <= rank < len(state.items) else NONE
    machine = _machine_between(state, low, high)
    if state.machines[machine].count == 0:
        return NONE
    block = state.lists[machine, _pick(state, state.machines[machine].count)]
    return state.members[block, _pick(state, state.blocks[block].count)]


@inlined
def _machine_between(state: State, low: float, high: float) -> int:
    return int(low) + _pick(state, min(int(high), len(state.machines) - 1) - int(low) + 1)


@inlined
def _key_on(state: State, machine: int, low: float, high: float) -> float:
    """A random key on a machine, strictly between two others; -1 if there is none."""
    low, high = max(low, machine), min(high, machine + 1)
    key = low + _uniform(state) * (high - low)
    return key if low < key < high else -1.0


@compiled
def _move_item(state: State, item: int) -> None:
    low, high = _window(state, item, NONE)
    if _uniform(state) < 0.1:  # into a block of its own
        block, partner = state.spare[state.totals[0].spare - 1], NONE
        machine = _machine_between(state, low, high)
        state.blocks[block].machine, state.blocks[block].key = machine, _key_on(state, machine, low, high)
    else:
        partner = _partner(state, item, low, high)
        if partner < 0:
            return
        block = state.items[partner].block
    record = state.blocks[block]
    if block == state.items[item].block or not low <= record.key <= high:
        return
    if record.spindles + state.items[item].spindles <= state.members.shape[1] and (
        partner < 0 or _uniform(state) < 0.7
    ):
        partner = NONE
    else:
        partner = state.members[block, _pick(state, record.count)]
        if not _may_swap(state, item, partner):
            return
    _try_items(state, item, block, partner)


@inlined
def _try_blocks(state: State, block: int, there: int, other: int) -> bool:
    """Move a block to another machine, in exchange for `other` if that is not NONE."""
    here, nothing = state.blocks[block].machine, (-1.0, -1.0)
    back = (state.blocks[other].time, state.blocks[other].stretched) if other >= 0 else nothing
    first = _energy(state, here, block, back, NONE, nothing)
    second = _energy(
        state, there, other, (state.blocks[block].time, state.blocks[block].stretched), NONE, nothing
    )
    change = first[0] + second[0] - state.machines[here].energy - state.machines[there].energy
    broken = _put(state, block, there) + (_put(state, other, here) if other >= 0 else 0)
    if not _accepts(state, change, broken):
        state.blocks[block].machine = here
        if other >= 0:
            state.blocks[other].machine = there
        return False
    _relist(state, block, here, there)
    if other >= 0:
        _relist(state, other, there, here)
    _settle(state, here, first)
    _settle(state, there, second)
    return True


@compiled
def _move_block(state: State, item: int) -> None:
    block = state.items[item].block
    low, high = _block_window(state, block)
    partner = _partner(state, item, low, high) if _uniform(state) < 0.7 else NONE
    other = state.items[partner].block if partner >= 0 else NONE
    here, old_key = state.blocks[block].machine, state.blocks[block].key
    there = state.blocks[other].machine if other >= 0 else _machine_between(state, low, high)
    key = _key_on(state, there, low, high)
    if key < 0:
        return
    state.blocks[block].key = key
    if there == here:
        return
    other_key = 0.0
    if other >= 0:
        low, high = _block_window(state, other)
        # An arc between the two shows as an empty window, now that the first has its new key.
        other_key = _key_on(state, here, low, high)
    if other_key < 0 or not _try_blocks(state, block, there, other):
        state.blocks[block].key = old_key
    elif other >= 0:
        state.blocks[other].key = other_key


@entry_point
def refresh(state: State) -> None:
    """Work out all that follows from the items' blocks, after a change of sizes or weights."""
    nothing = (-1.0, -1.0)
    for machine in range(len(state.machines)):
        for index in range(state.machines[machine].count):
            _refill(state, state.lists[machine, index], NONE, NONE)
        _settle(state, machine, _energy(state, machine, NONE, nothing, NONE, nothing))


@entry_point
def wander(state: State, steps: int) -> bool:
    """Returns True, early, as soon as everything fits."""
    totals = state.totals[0]
    for _ in range(steps):
        if totals.overloaded == 0 and totals.broken == 0:
            return True
        item = _pick(state, len(state.items))
        if _uniform(state) < totals.block_moves:
            _move_block(state, item)
        else:
            _move_item(state, item)
    return False
