"""What all models share, and what the rules need to know of one."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

import mip

from tlcore.solvers.line import Line, Plan, members, union
from tlcore.solvers.milp.covers import Cover


class Formulation(ABC):
    """A program for CBC that puts each item on a machine."""

    def __init__(self, line: Line) -> None:
        self.line = line
        self.model = mip.Model(solver_name=mip.CBC)
        self.model.verbose = 0
        # For each station, whether it has one copy, two, and so on. Empty where nothing depends on that.
        self.built: dict[int, list[mip.Var]] = {}

    def binary(self, letter: str, *indices: int) -> mip.Var:
        return self.model.add_var(_name(letter, indices), var_type=mip.BINARY)

    def amount(self, letter: str, *indices: int) -> mip.Var:
        return self.model.add_var(_name(letter, indices))

    def require(self, constraint: mip.LinExpr) -> None:
        self.model.add_constr(constraint)

    def any_of(self, choices: Iterable[mip.LinExpr]) -> mip.Var:
        some = self.model.add_var(var_type=mip.BINARY)
        for chosen in choices:
            self.require(chosen <= some)
        return some

    @abstractmethod
    def machines_of(self, item: int) -> list[int]:
        """The machines on which the item can be, in order."""

    @abstractmethod
    def on_machine(self, item: int, machine: int) -> mip.LinExpr:
        """1 if the item is there, and 0 if not."""

    @abstractmethod
    def blocks_with_any(self, cores: Sequence[int], machine: int) -> mip.LinExpr:
        """The number of the machine's blocks that hold all of one of these sets. It may be more, but need not be."""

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

    def solution_copies(self, plan: Plan) -> list[int]:
        further = (self.built.get(machine, [])[1:] for machine in range(len(plan)))
        return [1 + sum(copy.x > 0.5 for copy in copies) for copies in further]

    def forbid_cover(self, cover: Cover) -> None:
        for machine in self.machines():
            if all(machine in self.machines_of(item) for item in members(union(cover.cores))):
                more = mip.xsum(self.built.get(machine, [])[cover.copies :][:1])
                self.require(self.blocks_with_any(cover.cores, machine) <= len(cover.cores) - 1 + more)


class Priced(Formulation):
    """A model that can count its blocks."""

    @abstractmethod
    def blocks_on(self, machine: int) -> mip.LinExpr:
        """It may be more, but need not be."""

    @abstractmethod
    def has_head(self, machine: int, head: int) -> mip.LinExpr:
        """1 at most, and only if a block of the machine holds exactly these items."""

    def room(self, machine: int, capacity_of: Callable[[int], int], unit: float) -> mip.LinExpr:
        """The capacity of the copies that are built."""
        copies = self.built.get(machine, [1])
        gains = pairwise([0, *map(capacity_of, range(1, len(copies) + 1))])
        return mip.xsum((more - less) * unit * x for (less, more), x in zip(gains, copies, strict=True))


def _name(letter: str, indices: Sequence[int]) -> str:
    return "_".join([letter, *(str(index + 1) for index in indices)])
