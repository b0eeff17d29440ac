"""The rows that the head model and the compact model share: links and rules on machines, and limits."""

import mip

from tlcore.solvers.line import ValueLimit, members, union
from tlcore.solvers.milp.formulation import Formulation
from tlcore.solvers.real_bounds import own_items


def keep_machine_rules(model: Formulation) -> None:
    line, own = model.line, own_items(model.line)
    for item in range(line.size):
        for earlier in line.predecessor_lists[item]:
            keep_machine_order(model, earlier, item)
        if (first := next(members(line.bundles[item]))) != item:
            _keep_together(model, item, first)
        for other in members(0 if own >> item & 1 else line.apart_machine[item] & ~own & (1 << item) - 1):
            _keep_apart(model, item, other)
    for machine in model.machines() if own else ():
        _keep_alone(model, own, machine)
    for number, limit in enumerate(line.limits):
        if not limit.on_blocks:
            for machine in model.machines():
                keep_limit(model, limit, model.items_on(machine), (number, machine))


def keep_machine_order(model: Formulation, earlier: int, later: int) -> None:
    """A row for each machine, which is much stronger than one that compares their numbers."""
    for machine in model.machines_of(earlier):
        if machine > model.machines_of(later)[0]:
            model.require(model.from_machine(earlier, machine) <= model.from_machine(later, machine))


def _keep_together(model: Formulation, item: int, other: int) -> None:
    for machine in sorted({*model.machines_of(item), *model.machines_of(other)}):
        model.require(model.on_machine(item, machine) == model.on_machine(other, machine))


def _keep_apart(model: Formulation, item: int, other: int) -> None:
    for machine in model.machines_of(item):
        if machine in model.machines_of(other):
            model.require(model.on_machine(item, machine) + model.on_machine(other, machine) <= 1)


def _keep_alone(model: Formulation, own: int, machine: int) -> None:
    items = model.items_on(machine)
    if alone := [chosen for item, chosen in items.items() if own >> item & 1]:
        for company in [chosen for item, chosen in items.items() if not own >> item & 1] or [0]:
            model.require(mip.xsum(alone) + company <= 1)


def keep_limit(
    model: Formulation, limit: ValueLimit, items: dict[int, mip.LinExpr], place: tuple[int, ...]
) -> None:
    """One binary for each value that the place may hold."""
    values = sorted({value for item in items for value in members(limit.values[item])})
    if not limit.allows(items):
        held = {value: model.binary("v", *place, value) for value in values}
        model.require(mip.xsum(held.values()) <= limit.most)
        for item, chosen in items.items():
            for value in members(limit.values[item]):
                model.require(chosen <= held[value])
        if limit.sets:
            _keep_to_one_set(model, limit, held, place)


def _keep_to_one_set(
    model: Formulation, limit: ValueLimit, held: dict[int, mip.Var], place: tuple[int, ...]
) -> None:
    """A value that is in no set makes one by itself."""
    sets = [*limit.sets, *(1 << value for value in held if not union(limit.sets) >> value & 1)]
    chosen = [model.binary("s", *place, number) for number in range(len(sets))]
    model.require(mip.xsum(chosen) <= 1)
    for value, there in held.items():
        model.require(there <= mip.xsum(x for each, x in zip(sets, chosen, strict=True) if each >> value & 1))
