"""The exact evaluator: the only judge of what a layout is worth."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from tlcore.model.admissibility import Violation, find_violations
from tlcore.model.errors import check_choice
from tlcore.model.layout import Layout, Machine
from tlcore.model.problem import Problem
from tlcore.model.quantities import Radius
from tlcore.model.robustness import NORMS, growth, machine_radius
from tlcore.model.tasks import Task


@dataclass(frozen=True)
class BlockReport:
    """`start` is when its tasks start: after the machine's overhead, earlier blocks and its own overhead."""

    number: int
    tasks: tuple[Task, ...]
    start: Fraction
    time: Fraction
    save_time: Fraction | None  # None in a block with no uncertain task


@dataclass(frozen=True)
class MachineReport:
    number: int
    blocks: tuple[BlockReport, ...]
    load: Fraction  # overheads included
    idle: Fraction  # negative when overloaded

    def radius(self, norm: str) -> Radius | None:
        """Infinite with no uncertain task; None when the machine overruns without any delay."""
        check_choice("The norm", norm, NORMS)
        if self.idle < 0:
            return None
        if norm not in self._radii:
            paces = [[(task.time, growth(task, norm)) for task in b.tasks] for b in self.blocks if b.tasks]
            self._radii[norm] = machine_radius(norm, self.idle, paces)
        return self._radii[norm]

    @cached_property
    def _radii(self) -> dict[str, Radius]:
        return {}


@dataclass(frozen=True)
class Evaluation:
    problem: Problem
    layout: Layout
    machines: tuple[MachineReport, ...]
    violations: tuple[Violation, ...]

    @property
    def admissible(self) -> bool:
        return not self.violations

    def radius(self, norm: str) -> Radius | None:
        """The stability radius: infinite with no uncertain task, None for an inadmissible layout."""
        self.problem.check_norm(norm)
        if self.violations:
            return None
        return min(radius for machine in self.machines if (radius := machine.radius(norm)) is not None)

    def binding(self, norm: str) -> tuple[int, ...]:
        """The numbers of all machines that give way first."""
        radius = self.radius(norm)
        if radius is None or radius == math.inf:
            return ()
        return tuple(machine.number for machine in self.machines if machine.radius(norm) == radius)

    @cached_property
    def tolerances(self) -> Mapping[str, Fraction]:
        """How much each task alone may grow."""
        return {
            task.id: machine.idle + block.time - task.time
            for machine in self.machines
            for block in machine.blocks
            for task in block.tasks
        }

    @property
    def cost(self) -> Fraction:
        """The price of the machines in use and of all blocks."""
        problem, layout = self.problem, self.layout
        return problem.machine_cost * layout.machines_used + problem.block_cost * layout.block_count

    @property
    def efficiency(self) -> Fraction:
        """The share of the cycle in which the machines in use are busy."""
        available = self.layout.machines_used * self.problem.cycle_time
        return sum(machine.load for machine in self.machines) / available if available else Fraction(0)


def evaluate(problem: Problem, layout: Layout) -> Evaluation:
    """Measure any layout exactly, and list what it breaks."""
    machines = tuple(_measure(problem, number, machine) for number, machine in enumerate(layout.machines, 1))
    violations = find_violations(problem, layout, [machine.load for machine in machines])
    return Evaluation(problem, layout, machines, violations)


def _measure(problem: Problem, number: int, machine: Machine) -> MachineReport:
    clock = problem.machine_overhead if machine else Fraction(0)
    blocks = []
    for block_number, ids in enumerate(machine, 1):
        tasks = tuple(problem.by_id[task] for task in ids if task in problem.by_id)
        time = max((task.time for task in tasks), default=Fraction(0))
        exposed = max((task.time for task in tasks if task.uncertain), default=None)
        start = clock + problem.block_overhead
        blocks.append(
            BlockReport(block_number, tasks, start, time, None if exposed is None else time - exposed)
        )
        clock = start + time
    return MachineReport(number, tuple(blocks), clock, problem.cycle_time - clock)
