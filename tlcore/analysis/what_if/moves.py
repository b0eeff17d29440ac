"""Moving a task or a whole head, and the moves that lead from one layout to another."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tlcore.model.layout import Layout, Place
from tlcore.model.problem import Problem


class Target(NamedTuple):
    """Where tasks can go, numbered as before the move: into a block, or into a new block in front of it."""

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


def apply_move(layout: Layout, tasks: Sequence[str], target: Target) -> Layout:
    """The layout after the tasks have moved together, admissible or not."""
    machines = [[[task for task in block if task not in tasks] for block in each] for each in layout.machines]
    machines += [[] for _ in range(target.machine - len(machines))]
    blocks = machines[target.machine - 1]
    if target.new:
        blocks.insert(target.block - 1, list(tasks))
    else:
        blocks[target.block - 1].extend(tasks)
    return _trimmed(machines, [*layout.copies, *[1] * (len(machines) - len(layout.copies))])


def with_copies(layout: Layout, machine: int, copies: int) -> Layout:
    return _trimmed(layout.machines, [*layout.copies[: machine - 1], copies, *layout.copies[machine:]])


def _trimmed(machines: Sequence[Sequence[Sequence[str]]], copies: Sequence[int]) -> Layout:
    """Without the empty stations at its end. One with copies stays, so that a move back finds them."""
    length = len(machines)
    while length and not any(machines[length - 1]) and copies[length - 1] == 1:
        length -= 1
    return Layout(machines[:length], copies[:length])


def moves_between(
    before: Layout, after: Layout, problem: Problem | None = None, stands_for: Mapping[int, int] | None = None
) -> list[Move]:
    """The fewest tasks to move, in the order of `after`. A block that is only renumbered stays.

    Blocks on different sides of the `problem` have no order. `stands_for` gives the number that each machine
    had before, where machines were put in between.
    """
    sides = {task.id: problem.side_of(task) for task in problem.tasks} if problem else {}
    numbers = {number: number for number in range(1, len(after.machines) + 1)}
    staying = _staying(before, after, sides, numbers if stands_for is None else stands_for)
    return [
        Move(task, before.places.get(task), after.places.get(task))
        for task in {**after.places, **before.places}
        if task not in staying
    ]


def _staying(
    before: Layout, after: Layout, sides: Mapping[str, str | None], stands_for: Mapping[int, int]
) -> set[str]:
    shared: dict[object, dict[tuple[int, int], list[str]]] = defaultdict(lambda: defaultdict(list))
    for task, old in before.places.items():
        new = after.places.get(task)
        if new and stands_for.get(new.machine) == old.machine:
            shared[old.machine, sides.get(task)][old.block, new.block].append(task)
    return {task for groups in shared.values() for task in _heaviest_chain(groups)}


def _heaviest_chain(groups: dict[tuple[int, int], list[str]]) -> list[str]:
    """Pair old blocks with new ones, one to one and in order, so that the pairs share the most tasks."""
    chains: dict[tuple[int, int], list[str]] = {}
    for old, new in sorted(groups):
        earlier = (chain for (i, j), chain in chains.items() if i < old and j < new)
        chains[old, new] = max(earlier, key=len, default=[]) + groups[old, new]
    return max(chains.values(), key=len)
