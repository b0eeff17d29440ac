"""Where every task goes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tlcore.model.tasks import as_tuple, freeze, task_id

Block = tuple[str, ...]
Machine = tuple[Block, ...]


class Place(NamedTuple):
    """A machine and a block on it, both from 1. Places compare in the order of the line."""

    machine: int
    block: int


@dataclass(frozen=True, init=False)
class Layout:
    """Machines → blocks → task ids. Empty blocks are dropped; an empty machine keeps its number."""

    machines: tuple[Machine, ...]

    def __init__(self, machines: Iterable[Iterable[Iterable[str]]]) -> None:
        freeze(self, machines=tuple(map(_machine, as_tuple(machines, "The layout"))))

    @cached_property
    def places(self) -> Mapping[str, Place]:
        return {
            task: Place(machine_number, block_number)
            for machine_number, machine in enumerate(self.machines, 1)
            for block_number, block in enumerate(machine, 1)
            for task in block
        }

    @property
    def machines_used(self) -> int:
        return sum(1 for machine in self.machines if machine)

    @property
    def block_count(self) -> int:
        return sum(map(len, self.machines))


def _machine(blocks: object) -> Machine:
    listed = (
        as_tuple(block, "A block of the layout") for block in as_tuple(blocks, "A machine of the layout")
    )
    return tuple(tuple(map(task_id, block)) for block in listed if block)
