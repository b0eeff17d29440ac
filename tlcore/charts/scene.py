"""Where things go in the layout chart. Across is time; down is pixels, so bars keep one thickness."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from tlcore.charts.style import text_width
from tlcore.model.evaluation import BlockReport, Evaluation, LaneReport, MachineReport
from tlcore.model.layout import Place
from tlcore.model.quantities import show_time
from tlcore.model.strain import load_at_worst, tasks_as_run
from tlcore.model.summary import head_name, is_own_machine, norms_to_show
from tlcore.model.tasks import Task

BAR = 24
PITCH = BAR + 4
ROW_GAP = 18
TEXT_LINE = 15
NAME_LINE = 13
ROOM = 390  # for a line drawn by its heads: what a small screen leaves below the cards
_BRIEF_PITCHES = 15, 26  # the least that holds a label, and the most
_BRIEF_GAP = 4
_LANE_GAP = 10  # between the rows of one machine, task by task
_CAPTIONS = 250  # pixels that the words on either side usually take


@dataclass(frozen=True)
class Row:
    """One lane. It has the times that are drawn, delays included, and its machine's copies scale them down."""

    machine: MachineReport
    lane: LaneReport
    top: float
    depth: int  # the most bars, one above the other
    header: float = 0  # the height of the names of the heads
    pitch: float = PITCH
    brief: bool = False  # a bar for each head, in place of its tasks

    @property
    def thickness(self) -> float:
        return self.pitch - 2 if self.brief else BAR

    @property
    def bottom(self) -> float:
        return self.top + self.header + self.depth * self.pitch

    @property
    def middle(self) -> float:
        return self.bottom - self.depth * self.pitch / 2

    def level(self, index: int) -> float:
        return self.top + self.header + (index + 0.5) * self.pitch

    def across(self, time: Fraction) -> Fraction:
        """At this scale the cycle time is one line for all machines."""
        return time / self.machine.copies


@dataclass(frozen=True)
class Strip:
    """One machine, with a row for each lane that is shown."""

    machine: MachineReport
    top: float
    height: float
    rows: tuple[Row, ...]
    brief: bool

    @property
    def middle(self) -> float:
        """Where its captions stand."""
        if self.brief and self.rows:
            return self.rows[0].middle
        return self.top + (self.height + (self.rows[0].header if self.rows else 0)) / 2


@dataclass(frozen=True)
class Spot:
    """One task's bar."""

    task: Task
    block: BlockReport
    row: Row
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
    variant: str | None = None
    opened: Collection[int] = ()
    room: float = ROOM
    tightest_lanes: bool = False
    stands_for: Mapping[int, int] | None = None

    @property
    def drawn(self) -> Evaluation:
        return self.delayed or self.evaluation

    @property
    def norms(self) -> tuple[str, ...]:
        return norms_to_show(self.norm, self.evaluation.problem)

    def worst_load(self, lane: LaneReport) -> Fraction:
        """With every task at its worst. Just the load without spreads, or where other delays are drawn."""
        return lane.load if self.delayed or not self.evaluation.problem.has_spreads else load_at_worst(lane)

    @cached_property
    def _binding(self) -> dict[str, frozenset[int]]:
        return {norm: frozenset(self.evaluation.binding(norm)) for norm in self.norms}

    def binds(self, machine: MachineReport, norm: str) -> bool:
        """Whether the line gives way first in a lane of this machine that is shown."""
        if machine.number not in self._binding[norm]:
            return False
        return machine.radius(norm) == self.evaluation.machines[machine.number - 1].radius(norm)

    @cached_property
    def span(self) -> float:
        lanes = [(lane, machine.copies) for machine in self.drawn.machines for lane in machine.lanes]
        cycle_time = self.drawn.problem.cycle_time
        # One absurd spread must not squeeze the heads into a corner.
        worst = min(max((self.worst_load(lane) / k for lane, k in lanes), default=0), 2 * cycle_time)
        return float(max(self.least_span, cycle_time, worst, *(lane.load / k for lane, k in lanes)))

    @cached_property
    def _machines(self) -> list[MachineReport]:
        chosen = (each for each in self.drawn.machines if self.only is None or each.number in self.only)
        return [replace(machine, lanes=self._shown(machine)) for machine in chosen]

    @cached_property
    def _brief_pitch(self) -> float:
        """As near to filling the room as stays legible. Opening a machine does not change it."""
        rows = sum(len(machine.lanes) or 1 for machine in self._machines) or 1
        least, most = _BRIEF_PITCHES
        return min(max((self.room - _BRIEF_GAP * len(self._machines)) // rows, least), most)

    @cached_property
    def strips(self) -> list[Strip]:
        strips, top = [], 0.0
        for machine in self._machines:
            brief = self.heads_only and machine.number not in self.opened
            strips.append((self._brief_strip if brief else self._strip)(machine, top))
            top += strips[-1].height
        return strips

    def _shown(self, machine: MachineReport) -> tuple[LaneReport, ...]:
        """The variant's lanes; or else the worst, which leaves out any that runs only some heads of another."""
        if self.tightest_lanes:
            return (
                (max(tightest, key=lambda lane: lane.load),)
                if (tightest := machine.binding_lanes(self.norm))
                else ()
            )
        if self.variant is not None:
            return tuple(lane for lane in machine.lanes if self.variant in (lane.variants or [self.variant]))
        heads = [{block.number for block in lane.blocks} for lane in machine.lanes]
        return tuple(
            lane
            for lane, own in zip(machine.lanes, heads, strict=True)
            if not any(own < other for other in heads)
        )

    def _brief_strip(self, machine: MachineReport, top: float) -> Strip:
        pitch, first = self._brief_pitch, top + _BRIEF_GAP / 2
        rows = (
            Row(machine, lane, first + n * pitch, 1, 0, pitch, True) for n, lane in enumerate(machine.lanes)
        )
        return Strip(machine, top, (len(machine.lanes) or 1) * pitch + _BRIEF_GAP, tuple(rows), True)

    def _strip(self, machine: MachineReport, top: float) -> Strip:
        rows: list[Row] = []
        for lane in machine.lanes:
            rows.append(self._row(machine, lane, rows[-1].bottom + _LANE_GAP if rows else 0))
        filled = rows[-1].bottom if rows else PITCH
        height = max(filled, len(self.norms) * TEXT_LINE) + ROW_GAP
        centred = (replace(row, top=row.top + top + (height - filled) / 2) for row in rows)
        return Strip(machine, top, height, tuple(centred), False)

    def _row(self, machine: MachineReport, lane: LaneReport, top: float) -> Row:
        depth = max(1, *(len(block.tasks) for block in lane.blocks))
        lines = max(len(self.name_lines(machine, block)) for block in lane.blocks)
        return Row(machine, lane, top, depth, NAME_LINE * lines)

    @cached_property
    def rows(self) -> list[Row]:
        return [row for strip in self.strips for row in strip.rows]

    def name(self, machine: MachineReport, block: BlockReport, with_count: bool = False) -> str:
        """Without what the row's label says."""
        own = is_own_machine(block.tasks)
        name = (
            ""
            if own
            else head_name(self.evaluation.problem, block.tasks, with_side=False, with_count=with_count)
        )
        if (machine.number, block.number) in self.changed:
            return f"New: {name}" if name else "New"
        return name

    def name_lines(self, machine: MachineReport, block: BlockReport) -> list[str]:
        """Two, over a head that is too short for its name."""
        name = self.name(machine, block)
        pixels = float(block.time + block.overhead) / machine.copies * (self.width - _CAPTIONS) / self.span
        return name.split(" · ", 1) if text_width(name) > pixels else [name] * bool(name)

    @property
    def height(self) -> float:
        return sum(strip.height for strip in self.strips) or PITCH

    @cached_property
    def spots(self) -> list[Spot]:
        # Sorted by the time with no delay, so that a bar keeps its level while it stretches.
        return [
            Spot(task, block, row, row.level(index))
            for row, block in self.blocks()
            if not row.brief
            for index, task in enumerate(sorted(block.tasks, key=self.undelayed_time, reverse=True))
        ]

    def blocks(self) -> Iterator[tuple[Row, BlockReport]]:
        return ((row, block) for row in self.rows for block in row.lane.blocks)

    @cached_property
    def _undelayed(self) -> Mapping[str, Task]:
        return tasks_as_run(self.evaluation)

    def undelayed_time(self, task: Task) -> Fraction:
        """At the feed of its head."""
        return self._undelayed[task.id].time

    def time_text(self, time: Fraction) -> str:
        return show_time(time, self.unit)
