"""Which stations are built, how many times, and what that may cost."""

from itertools import pairwise

import mip

from tlcore.solvers.bounds import affordable_machines, keeps_places, least_size
from tlcore.solvers.milp.formulation import Formulation, Priced
from tlcore.solvers.milp.pairing import keep_rebuild_budget
from tlcore.solvers.packing import Packing
from tlcore.solvers.real_bounds import own_machines


def build_stations(model: Priced, packing: Packing) -> None:
    """Only copies and a budget need to know which stations are in use."""
    line = model.line
    if has_budget(packing) or line.max_copies > 1 or line.standing:
        model.built = {machine: [in_use] for machine, in_use in _in_use(model, packing).items()}
    if line.max_copies > 1 or line.standing:
        for machine, copies in model.built.items():
            copies += (model.binary("c", machine, copy) for copy in range(1, line.max_copies))
            for first, second in pairwise(copies):
                model.require(second <= first)
        model.require(_machine_count(model) <= line.machines)
    if has_budget(packing):
        own, blocks = own_machines(packing), mip.xsum(map(model.blocks_on, model.built))
        if line.max_changes is None:
            blocks += _blocks_on_copies(model) - own
        else:
            blocks -= mip.xsum(model.has_head(machine, head) for machine, head in line.today)
        if line.standing:
            keep_rebuild_budget(model, packing, _machine_count(model) - own, blocks)
        else:
            keep_budget(model.model, packing, _machine_count(model) - own, blocks)


def has_budget(packing: Packing) -> bool:
    return any((packing.budget.machine_price, packing.budget.block_price, *packing.forfeits))


def _in_use(model: Formulation, packing: Packing) -> dict[int, mip.Var]:
    in_use = {machine: model.any_of(model.items_on(machine).values()) for machine in model.machines()}
    if not (model.line.numbered or keeps_places(packing)):
        # An empty machine may as well be the last.
        for first, second in pairwise(in_use.values()):
            model.require(second <= first)
    return in_use


def _machine_count(model: Formulation) -> mip.LinExpr:
    return mip.xsum(copy for copies in model.built.values() for copy in copies)


def keep_budget(model: mip.Model, packing: Packing, machines: mip.LinExpr, blocks: mip.LinExpr) -> None:
    """Counted in whole machines and blocks, so that no price, however long, meets CBC's tolerances."""
    counts = range(least_size(packing)[0], packing.line.machines - own_machines(packing) + 1)
    if packing.line.is_real:  # elsewhere the machine windows see to this
        counts = range(counts.start, min(counts.stop, affordable_machines(packing) + 1))
    chosen = {count: model.add_var(var_type=mip.BINARY) for count in counts}
    model.add_constr(mip.xsum(chosen.values()) == 1)
    model.add_constr(machines <= mip.xsum(count * x for count, x in chosen.items()))
    model.add_constr(
        blocks <= mip.xsum(_affordable_blocks(packing, count) * x for count, x in chosen.items())
    )


def _blocks_on_copies(model: Priced) -> mip.LinExpr:
    line, counts = model.line, []
    for machine, copies in model.built.items():
        for number, copy in enumerate(copies[1:], 1):
            counts.append(count := model.amount("n", machine, number))
            model.require(model.blocks_on(machine) - (line.max_blocks or line.size) * (1 - copy) <= count)
            model.require(copy <= count)
    return mip.xsum(counts)


def _affordable_blocks(packing: Packing, machines: int) -> int:
    """-1 if the machines alone cost too much."""
    machine_price, block_price, most = packing.budget
    left, enough = most - machine_price * machines, packing.line.size * packing.line.max_copies
    return -1 if left < 0 else min(enough, left // block_price if block_price else enough)
