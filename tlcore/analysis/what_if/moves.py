"""Moving one task, and the moves that lead from one layout to another."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from tlcore.model.layout import Layout, Place


class Target(NamedTuple):
    """Where a task can go, numbered as before the move: into a block, or into a new block in front of it."""

    machine: int
    block: int
    new: bool = False


@dataclass(frozen=True)
class Move:
    """A place is None where that layout does not have the task."""

    task: str
    source: Place | None
    destination: Place | None

    def describe(self) -> str:
        return f"Task {self.task}: from {describe_place(self.source)} to {describe_place(self.destination)}"


def describe_place(place: Place | None) -> str:
    return f"machine {place.machine}, head {place.block}" if place else "no machine"


def apply_move(layout: Layout, task: str, target: Target) -> Layout:
    """The layout after the move, admissible or not."""
    machines = [[[other for other in block if other != task] for block in each] for each in layout.machines]
    machines += [[] for _ in range(target.machine - len(machines))]
    blocks = machines[target.machine - 1]
    if target.new:
        blocks.insert(target.block - 1, [task])
    else:
        blocks[target.block - 1].append(task)
    while not any(machines[-1]):
        machines.pop()
    return Layout(machines)


def moves_between(before: Layout, after: Layout) -> list[Move]:
    """The fewest tasks to move, in the order of `after`. A block that is only renumbered stays."""
    staying = _staying(before, after)
    return [
        Move(task, before.places.get(task), after.places.get(task))
        for task in {**after.places, **before.places}
        if task not in staying
    ]


def _staying(before: Layout, after: Layout) -> set[str]:
    shared: dict[int, dict[tuple[int, int], list[str]]] = defaultdict(lambda: defaultdict(list))
    for task, old in before.places.items():
        new = after.places.get(task)
        if new and new.machine == old.machine:
            shared[old.machine][old.block, new.block].append(task)
    return {task for groups in shared.values() for task in _heaviest_chain(groups)}


def _heaviest_chain(groups: dict[tuple[int, int], list[str]]) -> list[str]:
    """Pair old blocks with new ones, one to one and in order, so that the pairs share the most tasks."""
    chains: dict[tuple[int, int], list[str]] = {}
    for old, new in sorted(groups):
        earlier = (chain for (i, j), chain in chains.items() if i < old and j < new)
        chains[old, new] = max(earlier, key=len, default=[]) + groups[old, new]
    return max(chains.values(), key=len)
