"""Where things go in the layout chart. Across is time; down is pixels, so bars keep one thickness."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from tlcore.model.evaluation import BlockReport, Evaluation, MachineReport
from tlcore.model.quantities import show_time
from tlcore.model.summary import norms_to_show
from tlcore.model.tasks import Task

BAR = 24
LANE = BAR + 4
ROW_GAP = 18
TEXT_LINE = 15


@dataclass(frozen=True)
class Row:
    """One machine's strip. `machine` has the times that are drawn, delays included."""

    machine: MachineReport
    top: float
    height: float

    @property
    def middle(self) -> float:
        return self.top + self.height / 2

    @property
    def lanes(self) -> int:
        return _lanes(self.machine)

    def lane(self, index: float) -> float:
        return self.middle + (index - (self.lanes - 1) / 2) * LANE


@dataclass(frozen=True)
class Spot:
    """One task's bar."""

    task: Task
    block: BlockReport
    row: Row
    y: float


@dataclass(frozen=True)
class Scene:
    evaluation: Evaluation
    delayed: Evaluation | None
    norm: str
    unit: str
    least_span: Fraction | float
    only: Collection[int] | None

    @property
    def drawn(self) -> Evaluation:
        return self.delayed or self.evaluation

    @property
    def norms(self) -> tuple[str, ...]:
        return norms_to_show(self.norm)

    @cached_property
    def binding(self) -> dict[str, frozenset[int]]:
        return {norm: frozenset(self.evaluation.binding(norm)) for norm in self.norms}

    @cached_property
    def span(self) -> float:
        loads = (machine.load for machine in self.drawn.machines)
        return float(max(self.least_span, self.drawn.problem.cycle_time, *loads))

    @cached_property
    def rows(self) -> list[Row]:
        rows, top = [], 0.0
        for machine in self.drawn.machines:
            if self.only is None or machine.number in self.only:
                height = max(_lanes(machine) * LANE, len(self.norms) * TEXT_LINE) + ROW_GAP
                rows.append(Row(machine, top, height))
                top += height
        return rows

    @property
    def height(self) -> float:
        return sum(row.height for row in self.rows) or LANE

    @cached_property
    def spots(self) -> list[Spot]:
        # Sorted by nominal time, so that a bar keeps its lane while it stretches.
        return [
            Spot(task, block, row, row.lane(index))
            for row, block in self.blocks()
            for index, task in enumerate(sorted(block.tasks, key=self.nominal_time, reverse=True))
        ]

    def blocks(self) -> Iterator[tuple[Row, BlockReport]]:
        return ((row, block) for row in self.rows for block in row.machine.blocks)

    def nominal_time(self, task: Task) -> Fraction:
        return self.evaluation.problem.by_id[task.id].time

    def time_text(self, time: Fraction) -> str:
        return show_time(time, self.unit)


def _lanes(machine: MachineReport) -> int:
    return max((len(block.tasks) for block in machine.blocks), default=1)
