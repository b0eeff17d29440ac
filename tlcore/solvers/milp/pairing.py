"""The rows of a rebuild: which of today's machines each station stands for, and what that saves."""

from itertools import product

import mip

from tlcore.solvers.bounds import inserted_stations, keeps_places, least_size, new_blocks
from tlcore.solvers.line import members
from tlcore.solvers.milp.formulation import Priced
from tlcore.solvers.packing import Packing
from tlcore.solvers.real_bounds import own_items

_LARGEST_BUDGET = 10_000  # in the model's numbers
_EASE = 1e-6  # of the budget, so that rounding can only admit a plan

Pairs = dict[tuple[int, int], mip.Var]  # by a station and a machine of today


def keep_rebuild_budget(model: Priced, packing: Packing, machines: mip.LinExpr, blocks: mip.LinExpr) -> None:
    """`machines` and `blocks` are all that the plan has, beside its tasks' own machines."""
    line, (machine_price, block_price, most) = model.line, packing.budget
    pairs = _pairs(model, range(inserted_stations(packing) + 1) if keeps_places(packing) else None)
    owned = {
        pair: _owned_copies(model, pair, chosen)
        for pair, chosen in pairs.items()
        if line.standing_own[pair[1]] < 0
    }
    _use_each_copy_once(model, owned)
    kept = (
        _kept(model, station, head, owned[station, old])
        for (old, head), station in product(line.today, model.built)
        if (station, old) in owned and all(station in model.machines_of(item) for item in members(head))
    )
    new, (least_machines, least_blocks) = blocks - mip.xsum(kept), least_size(packing)
    model.require(machines >= least_machines)
    model.require(blocks >= least_blocks)
    model.require(new >= new_blocks(packing, least_blocks))
    bought = [
        (machine_price, machines - mip.xsum(copy for copies in owned.values() for copy in copies)),
        (block_price, new),
        *(
            (forfeit, 1 - mip.xsum(chosen for (_, was), chosen in pairs.items() if was == old))
            for old, forfeit in enumerate(packing.forfeits)
            if forfeit
        ),
    ]
    # Each count is whole, so a price above the budget may be cut down to just above it.
    unit = min(1.0, _LARGEST_BUDGET / (most + 1))
    price = mip.xsum(min(each, most + 1) * unit * count for each, count in bought)
    model.require(price <= (most + 0.5 + _EASE * most) * unit)


def _pairs(model: Priced, shifts: range | None) -> Pairs:
    """No two cross, and an own machine stands only for itself."""
    line, own = model.line, own_items(model.line)
    pairs = {
        (station, old): model.binary("z", station, old)
        for station, (old, item) in product(model.built, enumerate(line.standing_own))
        if (shifts is None or station - old in shifts) and (item < 0 or station in model.machines_of(item))
    }
    for station, old in product(model.built, range(len(line.standing))):
        crossing = (
            x for (s, o), x in pairs.items() if (s == station and o >= old) or (s > station and o == old)
        )
        if len(rivals := list(crossing)) > 1:
            model.require(mip.xsum(rivals) <= 1)
    for (station, old), chosen in pairs.items():
        if (item := line.standing_own[old]) >= 0:
            model.require(chosen <= model.on_machine(item, station))
    for station in model.built if own else ():
        cutting = (x for (s, old), x in pairs.items() if s == station and line.standing_own[old] < 0)
        model.require(mip.xsum(cutting) + mip.xsum(model.on_machine(i, station) for i in members(own)) <= 1)
    return pairs


def _owned_copies(model: Priced, pair: tuple[int, int], chosen: mip.Var) -> list[mip.Var]:
    further = [model.amount("o", *pair, copy) for copy in range(1, model.line.standing[pair[1]])]
    for copy in further:
        model.require(copy <= chosen)
    return [chosen, *further]


def _use_each_copy_once(model: Priced, owned: dict[tuple[int, int], list[mip.Var]]) -> None:
    for station, built in model.built.items():
        for number, copy in enumerate(built):
            olds = (
                copies[number] for (s, _), copies in owned.items() if s == station and number < len(copies)
            )
            model.require(mip.xsum(olds) <= copy)


def _kept(model: Priced, station: int, head: int, owned: list[mip.Var]) -> mip.LinExpr:
    """On how many copies."""
    there, kept = model.has_head(station, head), [model.model.add_var() for _ in owned]
    for each, copy in zip(kept, owned, strict=True):
        model.require(each <= copy)
        model.require(each <= there)
    return mip.xsum(kept)
