"""Where every task goes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tlcore.model.errors import InputError
from tlcore.model.quantities import count
from tlcore.model.tasks import MAX_MACHINES, as_tuple, freeze, task_id

Block = tuple[str, ...]
Machine = tuple[Block, ...]


class Place(NamedTuple):
    """A machine and a block on it, both from 1. Places compare in the order of the line."""

    machine: int
    block: int


@dataclass(frozen=True, init=False)
class Layout:
    """Machines → blocks → task ids. Empty blocks are dropped; an empty machine keeps its number.

    Each entry of `machines` is a station, which is built as many times as its entry of `copies` says.
    """

    machines: tuple[Machine, ...]
    copies: tuple[int, ...]

    def __init__(
        self, machines: Iterable[Iterable[Iterable[str]]], copies: Iterable[int] | None = None
    ) -> None:
        stations = tuple(map(_machine, as_tuple(machines, "The layout")))
        freeze(self, machines=stations, copies=_copies(copies, len(stations)))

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
        """Copies included."""
        return sum(copies for machine, copies in zip(self.machines, self.copies, strict=True) if machine)

    @property
    def stations_used(self) -> int:
        return sum(1 for machine in self.machines if machine)

    @property
    def block_count(self) -> int:
        return sum(map(len, self.machines))


def following(layout: Layout | None, moved: Mapping[str, str]) -> Layout | None:
    """The layout with its tasks under their new ids, and without those that have none."""
    if layout is None:
        return None
    machines = ([[moved[task] for task in block if task in moved] for block in m] for m in layout.machines)
    return Layout(machines, layout.copies)


def _copies(given: object, stations: int) -> tuple[int, ...]:
    if given is None:
        return (1,) * stations
    listed = as_tuple(given, "The list of copies")
    if len(listed) != stations:
        raise InputError(
            f"The list of copies has a length of {len(listed)}, but the layout has {stations} machines."
            " Give one number for each."
        )
    return tuple(
        count(copies, f"The number of copies of machine {number}", MAX_MACHINES)
        for number, copies in enumerate(listed, 1)
    )


def _machine(blocks: object) -> Machine:
    listed = (
        as_tuple(block, "A block of the layout") for block in as_tuple(blocks, "A machine of the layout")
    )
    return tuple(tuple(map(task_id, block)) for block in listed if block)
