"""What must be bought to make today's line into another. Unlike a count of changes, it counts every copy."""

from typing import NamedTuple

from tlcore.model.changes import Changes, own_task
from tlcore.model.evaluation import Evaluation
from tlcore.model.prices import heads_on
from tlcore.model.summary import counted


class Purchase(NamedTuple):
    machines: int
    heads: int


def purchase(evaluation: Evaluation, changes: Changes, number: int) -> Purchase:
    """For that station of the new layout."""
    blocks, copies = evaluation.layout.machines[number - 1], evaluation.layout.copies[number - 1]
    heads, was = heads_on(evaluation.problem, blocks), changes.stands_for.get(number)
    owned = min(copies, changes.today.copies[was - 1]) if was else 0
    kept = min(heads, sum(place.machine == number for place in changes.kept))
    return Purchase((copies - owned) * bool(blocks), copies * heads - owned * kept)


def work_summary(evaluation: Evaluation, changes: Changes) -> str:
    """As in "1 machine to buy, 3 heads to build, 2 to retire"."""
    bought = [purchase(evaluation, changes, machine.number) for machine in evaluation.machines]
    machines, heads = sum(each.machines for each in bought), sum(each.heads for each in bought)
    stations = zip(changes.today.machines, changes.today.copies, strict=True)
    today = sum(
        copies * len(blocks) for blocks, copies in stations if not own_task(evaluation.problem, blocks)
    )
    parts = [f"{counted(machines, 'machine')} to buy"] * bool(machines)
    parts += [f"{counted(heads, 'head')} to build", f"{today - (evaluation.heads - heads):,} to retire"]
    return ", ".join(parts + [f"{len(changes.moved):,} to put in another order"] * bool(changes.moved))
