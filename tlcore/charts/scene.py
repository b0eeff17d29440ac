"""Where things go in the layout chart. Across is time; down is pixels, so bars keep one thickness."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from tlcore.charts.style import text_width
from tlcore.model.evaluation import BlockReport, Evaluation, MachineReport
from tlcore.model.layout import Place
from tlcore.model.quantities import show_time
from tlcore.model.summary import head_name, idle_at_worst, leading_norms
from tlcore.model.tasks import Task

BAR = 24
LANE = BAR + 4
ROW_GAP = 18
TEXT_LINE = 15
NAME_LINE = 13
_CAPTIONS = 250  # pixels that the words on either side usually take


@dataclass(frozen=True)
class Strip:
    """One machine's strip. `machine` has the times that are drawn, delays included."""

    machine: MachineReport
    top: float
    height: float
    lanes: int
    header: float = 0  # the part of the height that holds the names of the heads

    @property
    def middle(self) -> float:
        return self.top + (self.height + self.header) / 2

    def lane(self, index: float) -> float:
        return self.middle + (index - (self.lanes - 1) / 2) * LANE


@dataclass(frozen=True)
class Spot:
    """One task's bar."""

    task: Task
    block: BlockReport
    row: Strip
    y: float


@dataclass(frozen=True)
class Scene:
    """See `layout_figure` for the fields."""

    evaluation: Evaluation
    norm: str
    unit: str
    delayed: Evaluation | None = None
    least_span: Fraction | float = 0
    only: Collection[int] | None = None
    changed: Collection[Place] = ()
    heads_only: bool = False
    width: int = 900

    @property
    def drawn(self) -> Evaluation:
        return self.delayed or self.evaluation

    @property
    def norms(self) -> tuple[str, ...]:
        return (self.norm,) if self.heads_only else leading_norms(self.norm, self.evaluation.problem)

    @cached_property
    def worst_loads(self) -> dict[int, Fraction]:
        """By machine, with every task at its worst. Empty without spreads, or where other delays are drawn."""
        problem = self.evaluation.problem
        if self.delayed or not problem.has_spreads:
            return {}
        return {each.number: problem.cycle_time - idle_at_worst(each) for each in self.evaluation.machines}

    @cached_property
    def binding(self) -> dict[str, frozenset[int]]:
        return {norm: frozenset(self.evaluation.binding(norm)) for norm in self.norms}

    @cached_property
    def span(self) -> float:
        loads = (machine.load for machine in self.drawn.machines)
        cycle_time = self.drawn.problem.cycle_time
        # One absurd spread must not squeeze the heads into a corner.
        worst = min(max(self.worst_loads.values(), default=0), 2 * cycle_time)
        return float(max(self.least_span, cycle_time, worst, *loads))

    @cached_property
    def rows(self) -> list[Strip]:
        rows, top = [], 0.0
        for machine in self.drawn.machines:
            if self.only is None or machine.number in self.only:
                rows.append(self._row(machine, top))
                top += rows[-1].height
        return rows

    def _row(self, machine: MachineReport, top: float) -> Strip:
        if self.heads_only:
            return Strip(machine, top, LANE + 7, 1)
        lanes = max((len(block.tasks) for block in machine.blocks), default=1)
        header = NAME_LINE * max((len(self.name_lines(machine, b)) for b in machine.blocks), default=0)
        height = max(lanes * LANE, len(self.norms) * TEXT_LINE) + ROW_GAP + header
        return Strip(machine, top, height, lanes, header)

    def name(self, machine: MachineReport, block: BlockReport) -> str:
        name = head_name(self.evaluation.problem, block.tasks)
        if (machine.number, block.number) in self.changed:
            return f"New: {name}" if name else "New"
        return name

    def name_lines(self, machine: MachineReport, block: BlockReport) -> list[str]:
        """Two, over a head that is too short for its name."""
        name = self.name(machine, block)
        pixels = float(block.time + self.drawn.problem.block_overhead) * (self.width - _CAPTIONS) / self.span
        return name.split(" · ", 1) if text_width(name) > pixels else [name] * bool(name)

    @property
    def height(self) -> float:
        return sum(row.height for row in self.rows) or LANE

    @cached_property
    def spots(self) -> list[Spot]:
        if self.heads_only:
            return []
        # Sorted by nominal time, so that a bar keeps its lane while it stretches.
        return [
            Spot(task, block, row, row.lane(index))
            for row, block in self.blocks()
            for index, task in enumerate(sorted(block.tasks, key=self.nominal_time, reverse=True))
        ]

    def blocks(self) -> Iterator[tuple[Strip, BlockReport]]:
        return ((row, block) for row in self.rows for block in row.machine.blocks)

    def nominal_time(self, task: Task) -> Fraction:
        return self.evaluation.problem.by_id[task.id].time

    def time_text(self, time: Fraction) -> str:
        return show_time(time, self.unit)
