"""The compact model's rows for rules, limits, cost and changes."""

from collections.abc import Iterable

import mip

from tlcore.solvers.bounds import least_size
from tlcore.solvers.line import ValueLimit, members
from tlcore.solvers.milp.slots import SlotModel
from tlcore.solvers.packing import Packing


def keep_rules(model: SlotModel) -> None:
    _keep_machine_rules(model)
    if not model.blockless:
        _keep_apart_in_blocks(model)
    for number, limit in enumerate(model.line.limits):
        if not limit.on_blocks:
            for machine in model.slots_on:
                _keep_limit(model, limit, _items_on(model, machine), (number, machine))
        elif not model.blockless:
            for slot, items in model.items_in.items():
                _keep_limit(model, limit, items, (number, *slot))


def _items_on(model: SlotModel, machine: int) -> dict[int, mip.LinExpr]:
    items = {item for slot in model.slots_on[machine] for item in model.items_in[slot]}
    return {item: model.on_machine(item, machine) for item in sorted(items)}


def _machines_of(model: SlotModel, item: int) -> set[int]:
    return {machine for machine, _ in model.slots_of[item]}


def _keep_machine_rules(model: SlotModel) -> None:
    for item, bundle in enumerate(model.line.bundles):
        if (first := next(members(bundle))) != item:
            for machine in _machines_of(model, item) | _machines_of(model, first):
                model.require(model.on_machine(item, machine) == model.on_machine(first, machine))
        for other in members(model.line.apart_machine[item] & (1 << item) - 1):
            for machine in _machines_of(model, item) & _machines_of(model, other):
                model.require(model.on_machine(item, machine) + model.on_machine(other, machine) <= 1)


def _keep_apart_in_blocks(model: SlotModel) -> None:
    line = model.line
    for item, choices in enumerate(model.slots_of):
        apart = line.apart_block[item] | (line.predecessors[item] if line.strict else 0)
        for other in members(apart & (1 << item) - 1):
            for slot in choices.keys() & model.slots_of[other].keys():
                model.require(choices[slot] + model.slots_of[other][slot] <= 1)


def _keep_limit(
    model: SlotModel, limit: ValueLimit, items: dict[int, mip.LinExpr], place: tuple[int, ...]
) -> None:
    """One binary for each value that the place may hold."""
    values = sorted({value for item in items for value in members(limit.values[item])})
    if len(values) > limit.most:
        held = {value: model.binary("v", *place, value) for value in values}
        model.require(mip.xsum(held.values()) <= limit.most)
        for item, chosen in items.items():
            for value in members(limit.values[item]):
                model.require(chosen <= held[value])


def keep_budget(model: SlotModel, packing: Packing) -> None:
    """Counted in whole machines and blocks, so that no price, however long, meets CBC's tolerances."""
    budget, line = packing.budget, model.line
    if not (budget.machine_price or budget.block_price):
        return
    used = mip.xsum(_any_of(model, _items_on(model, machine).values()) for machine in model.slots_on)
    filled = mip.xsum(
        _any_of(model, items.values()) for items in model.items_in.values() if not model.blockless
    )
    kept = mip.xsum(_kept(model, machine, items) for machine, items in line.today)
    counts = range(least_size(packing)[0], line.machines + 1)
    chosen = {count: model.model.add_var(var_type=mip.BINARY) for count in counts}
    affordable = mip.xsum(_affordable_blocks(packing, count) * x for count, x in chosen.items())
    model.require(mip.xsum(chosen.values()) == 1)
    model.require(used <= mip.xsum(count * x for count, x in chosen.items()))
    model.require(filled + model.blockless * line.size - kept <= affordable)


def _affordable_blocks(packing: Packing, machines: int) -> int:
    """-1 if the machines alone cost too much."""
    machine_price, block_price, most = packing.budget
    left = most - machine_price * machines
    return (
        -1 if left < 0 else min(packing.line.size, left // block_price if block_price else packing.line.size)
    )


def _any_of(model: SlotModel, choices: Iterable[mip.LinExpr]) -> mip.Var:
    some = model.model.add_var(var_type=mip.BINARY)
    for chosen in choices:
        model.require(chosen <= some)
    return some


def _kept(model: SlotModel, machine: int, head: int) -> mip.LinExpr:
    """1 at most, and only if a slot of the machine holds exactly the head's items."""
    matches, own = [], set(members(head))
    for slot in model.slots_on.get(machine, []):
        items = model.items_in[slot]
        if own <= items.keys() and not (model.blockless and len(own) > 1):
            matches.append(match := model.model.add_var(var_type=mip.BINARY))
            for item, chosen in items.items():
                if item in own:
                    model.require(match <= chosen)
                elif not model.blockless:
                    model.require(match + chosen <= 1)
    return mip.xsum(matches)
