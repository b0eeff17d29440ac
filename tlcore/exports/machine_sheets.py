"""The sheet of one machine, for the shop floor. Its times are true ones: at the feed of each head."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from tlcore.exports.figures import rounded
from tlcore.exports.tables import CellValue, PlaceCell, TableRows, as_number, with_unit
from tlcore.model import summary
from tlcore.model.evaluation import BlockReport, Evaluation, MachineReport
from tlcore.model.layout import Place
from tlcore.model.quantities import show_time
from tlcore.model.strain import idle_at_worst
from tlcore.model.tasks import Task


@dataclass(frozen=True)
class MachineSheets:
    evaluation: Evaluation
    norm: str
    unit: str
    built: Collection[Place]  # the heads that today's line lacks

    def rows(self, machine: MachineReport) -> TableRows:
        """Headings, and a row for each task, one side after another. Empty for a machine not in use."""
        headings, cells = zip(*self._columns(machine), strict=True)
        sides = [lane.side for lane in machine.lanes]
        side_of = {block.number: sides.index(lane.side) for lane in machine.lanes for block in lane.blocks}
        blocks = sorted(machine.blocks, key=lambda block: side_of[block.number])
        rows = [[cell(machine, block, task) for cell in cells] for block in blocks for task in block.tasks]
        return [list(headings), *rows] if rows else []

    def note(self, machine: MachineReport) -> str:
        """With a second line for the sides and variants, if they differ."""
        sentences = [*self._copies(machine), self._needs(machine)]
        if machine.number in self.evaluation.binding(self.norm):
            where = summary.lane_names(self.evaluation.problem, machine.binding_lanes(self.norm))
            sentences.append(f"It gives way first{f' ({where})' if where else ''}.")
        return "\n".join(filter(None, map(" ".join, (sentences, self._lanes(machine)))))

    def _copies(self, machine: MachineReport) -> Iterator[str]:
        if machine.copies > 1:
            yield f"It is built {machine.copies} times, and each copy takes one part in {machine.copies}."

    def _needs(self, machine: MachineReport) -> str:
        available, unit = show_time(machine.available, self.unit), self.unit
        cycle = f"the {available} cycle" if machine.copies == 1 else f"its {available}"
        needs = f"{show_time(machine.load, unit, 'up')} of {cycle}"
        if self.evaluation.problem.has_spreads and machine.radius("spread") != math.inf:
            worst = machine.available - idle_at_worst(machine)
            needs += f", and {show_time(worst, unit, 'up')} with every task at its worst"
        if all(summary.is_own_machine(block.tasks) for block in machine.blocks):
            return f"As a machine of its own, with no head, it needs {needs}."
        each = "it" if machine.copies == 1 else "each"
        return f"With {summary.counted(len(machine.blocks), 'head')}, {each} needs {needs}."

    def _lanes(self, machine: MachineReport) -> Iterator[str]:
        if len(machine.lanes) > 1:
            problem = self.evaluation.problem
            loads = (
                f"{summary.lane_names(problem, [lane])}: {show_time(lane.load, self.unit, 'up')}"
                for lane in machine.lanes
            )
            yield f"The longest counts. {'; '.join(loads)}."
        starts = {(block.number, block.start) for lane in machine.lanes for block in lane.blocks}
        if len(starts) > len(machine.blocks):
            yield "A head starts sooner where one before it is skipped; the latest start is given."

    def _columns(self, machine: MachineReport) -> Iterator[tuple[CellValue, PlaceCell]]:
        problem, unit = self.evaluation.problem, self.unit
        yield "Head", self._head
        yield "Task", lambda _, __, task: as_number(task.id)
        yield "Name", lambda _, __, task: task.name
        yield from ((trait, _trait_cell(trait)) for trait in problem.traits)
        if problem.variants:
            yield "Variants", lambda _, __, task: ", ".join(task.variants) or "all"
        if any(block.feed for block in machine.blocks):
            yield "Head's feed", lambda _, block, __: rounded(block.feed)
        yield with_unit("Starts", unit), lambda _, block, __: rounded(block.start)
        yield with_unit("Takes", unit), lambda _, __, task: rounded(task.time)
        if any(summary.slowed_tasks(problem, block) for block in machine.blocks):
            yield with_unit("Slowed from", unit), self._slowed_from
        yield with_unit("At its worst", unit) if problem.has_spreads else "Uncertain", self._worst
        tolerances = self.evaluation.tolerances
        yield with_unit("May run late alone", unit), lambda _, __, task: rounded(tolerances[task.id], "down")

    def _head(self, machine: MachineReport, block: BlockReport, _: Task) -> CellValue:
        head: CellValue = "none" if summary.is_own_machine(block.tasks) else block.number
        return f"{head} (new)" if (machine.number, block.number) in self.built else head

    def _slowed_from(self, _: MachineReport, __: BlockReport, task: Task) -> CellValue:
        listed = self.evaluation.problem.by_id[task.id]
        return None if task.feed == listed.feed else rounded(listed.time)

    def _worst(self, _: MachineReport, __: BlockReport, task: Task) -> CellValue:
        if not task.uncertain:
            return None
        return rounded(task.time + (task.spread or 0), "up") if self.evaluation.problem.has_spreads else "yes"


def _trait_cell(trait: str) -> PlaceCell:
    return lambda _, __, task: task.traits.get(trait, "")
