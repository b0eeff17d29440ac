"""What all models share, and what the rules need to know of one."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import mip

from tlcore.solvers.line import Line, Plan


class Formulation(ABC):
    """A program for CBC that puts each item on a machine."""

    def __init__(self, line: Line) -> None:
        self.line = line
        self.model = mip.Model(solver_name=mip.CBC)
        self.model.verbose = 0

    def binary(self, letter: str, *indices: int) -> mip.Var:
        return self.model.add_var(_name(letter, indices), var_type=mip.BINARY)

    def amount(self, letter: str, *indices: int) -> mip.Var:
        return self.model.add_var(_name(letter, indices))

    def require(self, constraint: mip.LinExpr) -> None:
        self.model.add_constr(constraint)

    @abstractmethod
    def machines_of(self, item: int) -> list[int]:
        """The machines on which the item can be, in order."""

    @abstractmethod
    def on_machine(self, item: int, machine: int) -> mip.LinExpr:
        """1 if the item is there, and 0 if not."""

    @abstractmethod
    def blocks_with_any(self, items: Sequence[int], machine: int) -> mip.LinExpr:
        """The number of the machine's blocks that hold some of the items. It may be more, but need not be."""

    @abstractmethod
    def solution(self) -> Plan:
        """The blocks that CBC put on each machine, not always in an order in which they can run."""

    def from_machine(self, item: int, first: int) -> mip.LinExpr:
        """1 if the item is on that machine or a later one."""
        return mip.xsum(
            self.on_machine(item, machine) for machine in self.machines_of(item) if machine >= first
        )

    def machines(self) -> list[int]:
        return sorted({machine for item in range(self.line.size) for machine in self.machines_of(item)})

    def items_on(self, machine: int) -> dict[int, mip.LinExpr]:
        items = (item for item in range(self.line.size) if machine in self.machines_of(item))
        return {item: self.on_machine(item, machine) for item in items}

    def forbid_cover(self, cover: Sequence[int]) -> None:
        """No machine may hold all these items in separate blocks."""
        for machine in self.machines():
            if all(machine in self.machines_of(item) for item in cover):
                self.require(self.blocks_with_any(cover, machine) <= len(cover) - 1)


def _name(letter: str, indices: Sequence[int]) -> str:
    return "_".join([letter, *(str(index + 1) for index in indices)])
