"""The exact evaluator: the only judge of what a layout is worth."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from tlcore.model.admissibility import Violation, find_violations
from tlcore.model.errors import check_choice
from tlcore.model.lanes import as_run, head_feed, lanes_of
from tlcore.model.layout import Layout, Machine
from tlcore.model.prices import head_count, line_price
from tlcore.model.problem import Problem
from tlcore.model.quantities import Radius
from tlcore.model.robustness import NORMS, growth, machine_radius
from tlcore.model.tasks import Task


@dataclass(frozen=True)
class BlockReport:
    number: int
    tasks: tuple[Task, ...]  # as they run: slowed to the head's feed
    overhead: Fraction  # 0 on a task's own machine, which has no head
    time: Fraction
    save_time: Fraction | None  # None in a block with no uncertain task
    # When its tasks start, after its own overhead. In a lane it is exact; in a machine, the latest of its lanes'.
    start: Fraction = Fraction(0)

    @property
    def feed(self) -> Fraction | None:
        return Fraction(feed) if (feed := head_feed(task.feed for task in self.tasks)) else None


@dataclass(frozen=True)
class LaneReport:
    """The heads of a machine that run in turn on one part."""

    side: str | None  # None where the line has no sides, and on a task's own machine
    variants: tuple[str, ...]  # empty if it is the same for all
    blocks: tuple[BlockReport, ...]
    load: Fraction  # overheads included
    idle: Fraction  # of the time that a copy has for a part; negative when overloaded

    def radius(self, norm: str) -> Radius | None:
        """Infinite with no uncertain task; None when the lane overruns without any delay."""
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
class MachineReport:
    """One station. With no sides and no variants it has one lane; an empty one has none."""

    number: int
    blocks: tuple[BlockReport, ...]
    lanes: tuple[LaneReport, ...]
    copies: int
    available: Fraction  # for one part: the cycle time, times the copies

    @cached_property
    def load(self) -> Fraction:
        """That of its longest lane."""
        return max((lane.load for lane in self.lanes), default=Fraction(0))

    @cached_property
    def idle(self) -> Fraction:
        """Negative when overloaded."""
        return self.available - self.load

    def radius(self, norm: str) -> Radius | None:
        """The least of its lanes'."""
        check_choice("The norm", norm, NORMS)
        return None if self.idle < 0 else _least(lane.radius(norm) for lane in self.lanes)

    def binding_lanes(self, norm: str) -> tuple[LaneReport, ...]:
        """Those that give way first, or that overrun most."""
        if (radius := self.radius(norm)) is None:
            return tuple(lane for lane in self.lanes if lane.idle == self.idle)
        return tuple(lane for lane in self.lanes if lane.radius(norm) == radius)

    def at_cycle_time(self, cycle_time: Fraction) -> "MachineReport":
        available = self.copies * cycle_time
        lanes = tuple(replace(lane, idle=available - lane.load) for lane in self.lanes)
        return replace(self, lanes=lanes, available=available)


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
        return None if self.violations else _least(machine.radius(norm) for machine in self.machines)

    def binding(self, norm: str) -> tuple[int, ...]:
        """The numbers of all machines that give way first."""
        radius = self.radius(norm)
        if radius is None or radius == math.inf:
            return ()
        return tuple(machine.number for machine in self.machines if machine.radius(norm) == radius)

    @cached_property
    def tolerances(self) -> Mapping[str, Fraction]:
        """How much each task alone may grow, from its true time: the least over the lanes that run it."""
        tolerances: dict[str, Fraction] = {}
        for machine in self.machines:
            for lane in sorted(machine.lanes, key=lambda lane: lane.load):
                for block in lane.blocks:
                    tolerances |= {task.id: lane.idle + block.time - task.time for task in block.tasks}
        return {task: tolerances[task] for task in self.layout.places if task in tolerances}

    @property
    def cost(self) -> Fraction:
        """The price of the machines in use and of their heads, copies included."""
        return line_price(self.problem, self.layout)

    @property
    def heads(self) -> int:
        """To be built, copies included."""
        return head_count(self.problem, self.layout)

    @property
    def efficiency(self) -> Fraction:
        """The share of the cycle in which the machines in use are busy."""
        available = self.layout.machines_used * self.problem.cycle_time
        return sum(machine.load for machine in self.machines) / available if available else Fraction(0)


def evaluate(problem: Problem, layout: Layout) -> Evaluation:
    """Measure any layout exactly, and list what it breaks."""
    stations = enumerate(zip(layout.machines, layout.copies, strict=True), 1)
    machines = tuple(measure(problem, number, *station) for number, station in stations)
    violations = find_violations(problem, layout, [machine.idle for machine in machines])
    return Evaluation(problem, layout, machines, violations)


def measure(problem: Problem, number: int, machine: Machine, copies: int = 1) -> MachineReport:
    """One station by itself, whatever rules it breaks."""
    available = copies * problem.cycle_time
    blocks = [_head(problem, turn, ids) for turn, ids in enumerate(machine, 1)]
    lanes = tuple(_lanes(problem, blocks, available))
    by_start = sorted((block for lane in lanes for block in lane.blocks), key=lambda block: block.start)
    latest = {block.number: block for block in by_start}
    return MachineReport(number, tuple(latest[block.number] for block in blocks), lanes, copies, available)


def _head(problem: Problem, number: int, ids: Iterable[str]) -> BlockReport:
    tasks = as_run([problem.by_id[task] for task in ids if task in problem.by_id])
    time = max((task.time for task in tasks), default=Fraction(0))
    exposed = max((task.time for task in tasks if task.uncertain), default=None)
    overhead = Fraction(0) if tasks and all(task.own_machine for task in tasks) else problem.block_overhead
    return BlockReport(number, tasks, overhead, time, None if exposed is None else time - exposed)


def _lanes(problem: Problem, blocks: Sequence[BlockReport], available: Fraction) -> Iterator[LaneReport]:
    """A head that wrongly mixes sides counts for the first; one that mixes variants runs for them all."""

    def serves(head: int, variant: str) -> bool:
        tasks = blocks[head].tasks
        return not tasks or any(not task.variants or variant in task.variants for task in tasks)

    sides = [next(filter(None, map(problem.side_of, block.tasks)), None) for block in blocks]
    family = problem.variants or ("",)
    for side, variants, heads in lanes_of(sides, family, serves):
        clock, timed = problem.machine_overhead, []
        for head in heads:
            timed.append(replace(blocks[head], start=clock + blocks[head].overhead))
            clock = timed[-1].start + timed[-1].time
        yield LaneReport(side, () if variants == family else variants, tuple(timed), clock, available - clock)


def _least(radii: Iterable[Radius | None]) -> Radius:
    return min((radius for radius in radii if radius is not None), default=math.inf)
