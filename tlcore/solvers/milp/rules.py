"""The rows that the head model and the compact model share: links and rules on machines, limits, and the budget."""

from collections.abc import Iterable
from itertools import pairwise

import mip

from tlcore.solvers.bounds import least_size
from tlcore.solvers.line import ValueLimit, members
from tlcore.solvers.milp.formulation import Formulation
from tlcore.solvers.packing import Packing


def keep_machine_rules(model: Formulation) -> None:
    line = model.line
    for item in range(line.size):
        for earlier in line.predecessor_lists[item]:
            keep_machine_order(model, earlier, item)
        if (first := next(members(line.bundles[item]))) != item:
            _keep_together(model, item, first)
        for other in members(line.apart_machine[item] & (1 << item) - 1):
            _keep_apart(model, item, other)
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


def keep_limit(
    model: Formulation, limit: ValueLimit, items: dict[int, mip.LinExpr], place: tuple[int, ...]
) -> None:
    """One binary for each value that the place may hold."""
    values = sorted({value for item in items for value in members(limit.values[item])})
    if len(values) > limit.most:
        held = {value: model.binary("v", *place, value) for value in values}
        model.require(mip.xsum(held.values()) <= limit.most)
        for item, chosen in items.items():
            for value in members(limit.values[item]):
                model.require(chosen <= held[value])


def machines_in_use(model: Formulation) -> dict[int, mip.Var]:
    in_use = {machine: any_of(model, model.items_on(machine).values()) for machine in model.machines()}
    if not model.line.numbered:
        # An empty machine may as well be the last.
        for first, second in pairwise(in_use.values()):
            model.require(second <= first)
    return in_use


def keep_budget(
    model: Formulation, packing: Packing, in_use: Iterable[mip.Var], new_blocks: mip.LinExpr
) -> None:
    """Counted in whole machines and blocks, so that no price, however long, meets CBC's tolerances."""
    counts = range(least_size(packing)[0], model.line.machines + 1)
    chosen = {count: model.model.add_var(var_type=mip.BINARY) for count in counts}
    model.require(mip.xsum(chosen.values()) == 1)
    model.require(mip.xsum(in_use) <= mip.xsum(count * x for count, x in chosen.items()))
    model.require(
        new_blocks <= mip.xsum(_affordable_blocks(packing, count) * x for count, x in chosen.items())
    )


def has_budget(packing: Packing) -> bool:
    return bool(packing.budget.machine_price or packing.budget.block_price)


def _affordable_blocks(packing: Packing, machines: int) -> int:
    """-1 if the machines alone cost too much."""
    machine_price, block_price, most = packing.budget
    left = most - machine_price * machines
    return (
        -1 if left < 0 else min(packing.line.size, left // block_price if block_price else packing.line.size)
    )


def any_of(model: Formulation, choices: Iterable[mip.LinExpr]) -> mip.Var:
    some = model.model.add_var(var_type=mip.BINARY)
    for chosen in choices:
        model.require(chosen <= some)
    return some
