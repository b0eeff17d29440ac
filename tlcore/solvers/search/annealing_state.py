"""Between plans and the arrays that the annealing works on."""

from itertools import groupby

import numpy as np

from tlcore.solvers.line import Line, Plan, members
from tlcore.solvers.search import annealing_arrays as arrays
from tlcore.solvers.search import annealing_kernel as kernel
from tlcore.solvers.search.annealing_arrays import State


def state_of(line: Line, plan: Plan, seed: int) -> State:
    """The plan must keep arcs and block sizes. It may be overloaded and break rules."""
    items = np.zeros(line.size, arrays.ITEM)
    state = State(
        items=items,
        blocks=np.zeros(line.size + 1, arrays.BLOCK),
        machines=np.zeros(line.machines, arrays.MACHINE),
        totals=np.zeros(1, arrays.TOTALS),
        links=_link(line, items),
        members=np.zeros((line.size + 1, line.block_size), np.int64),
        lists=np.zeros((line.machines, line.size + 1), np.int64),
        spare=np.arange(line.size, -1, -1, dtype=np.int64),
        by_size=np.zeros(line.size, np.int64),
        astray=np.zeros((line.size, line.machines), np.int16),
    )
    items["spindles"] = line.spindles
    for item, allowed in enumerate(line.allowed):
        if allowed is not None:
            items["restricted"][item] = 1
            state.astray[item] = abs(np.subtract.outer(list(allowed), range(line.machines))).min(axis=0)
    _place(state, line, plan)
    state.machines["weight"] = 1
    state.totals["seed"], state.totals["max_blocks"] = seed, line.max_blocks or line.size
    state.totals["broken"] = _count_broken(state, line, plan)
    return state


def _link(line: Line, items: np.ndarray) -> np.ndarray:
    links: list[int] = []
    for item in range(line.size):
        items["before"][item] = len(links)
        links += members(line.predecessors[item])
        items["after"][item] = len(links)
        links += members(line.successors[item])
        items["rules"][item] = len(links)
        links += (3 * other + arrays.APART_BLOCK for other in members(line.apart_block[item]))
        links += (3 * other + arrays.APART_MACHINE for other in members(line.apart_machine[item]))
        links += (3 * other + arrays.SAME_MACHINE for other in members(line.bundles[item] ^ 1 << item))
        items["end"][item] = len(links)
    return np.array(links, np.int64)


def _place(state: State, line: Line, plan: Plan) -> None:
    number = 0
    for machine, blocks in enumerate(plan):
        state.machines["count"][machine] = len(blocks)
        for position, block in enumerate(blocks):
            key = machine + (position + 1) / (len(blocks) + 1)
            state.blocks[number] = (
                key,
                0,
                0,
                machine,
                len(block),
                sum(line.spindles[item] for item in block),
            )
            state.members[number, : len(block)] = block
            state.items["block"][block] = number
            state.lists[machine, position] = number
            number += 1
    state.totals["spare"] = line.size + 1 - number


def _count_broken(state: State, line: Line, plan: Plan) -> int:
    """As the kernel counts them, with each pair once."""
    machine_of = state.blocks["machine"][state.items["block"]].tolist()
    pairs = strays = 0
    for machine, blocks in enumerate(plan):
        here = sum(1 << item for block in blocks for item in block)
        for block in blocks:
            together = sum(1 << item for item in block)
            for item in block:
                pairs += (line.apart_block[item] & together).bit_count()
                pairs += (line.apart_machine[item] & here).bit_count()
                pairs += sum(abs(machine_of[other] - machine) for other in members(line.bundles[item]))
                strays += int(state.astray[item, machine])
    return pairs // 2 + strays


def set_target(state: State, line: Line, radius: float) -> None:
    scale = line.capacity or 1
    times = np.array([time / scale for time in line.times])
    exposed = np.array([np.nan if time is None else time / scale for time in line.exposed])
    delayed = exposed * (1 + radius) if line.norm == "relative" else exposed + radius / scale
    overhead = line.block_overhead / scale
    state.items["stretched"] = np.fmax(times, delayed) + overhead
    state.items["size"] = times + overhead if line.norm == "l1" else state.items["stretched"]
    state.by_size[:] = np.argsort(state.items["size"], kind="stable")
    state.items["rank"][state.by_size] = np.arange(line.size)
    kernel.refresh(state)


def plan_of(state: State) -> Plan:
    numbers = state.items["block"]
    placed = sorted(
        zip(state.blocks["key"][numbers].tolist(), numbers.tolist(), range(len(numbers)), strict=True)
    )
    plan: Plan = [[] for _ in state.machines]
    for (key, _), group in groupby(placed, key=lambda entry: entry[:2]):
        plan[int(key)].append([item for _, _, item in group])
    return plan
