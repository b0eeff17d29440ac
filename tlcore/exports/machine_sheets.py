"""The set-up sheet of one machine, for the shop floor. Its times are true ones: at the feed of each head."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from tlcore.exports.figures import head_cells, rounded, without_blank_columns
from tlcore.exports.tables import LIFE_HEADING, CellValue, TableRows, as_number, with_unit
from tlcore.model import summary
from tlcore.model.evaluation import BlockReport, Evaluation, MachineReport
from tlcore.model.layout import Place
from tlcore.model.quantities import show, show_time
from tlcore.model.strain import idle_at_worst
from tlcore.model.tasks import Task


@dataclass(frozen=True)
class MachineSheet:
    evaluation: Evaluation
    machine: MachineReport
    norm: str
    unit: str
    built: Collection[Place]  # the heads that today's line lacks

    @cached_property
    def _blocks(self) -> list[BlockReport]:
        """One side after another."""
        lanes = self.machine.lanes
        sides = [lane.side for lane in lanes]
        side_of = {block.number: sides.index(lane.side) for lane in lanes for block in lane.blocks}
        return sorted(self.machine.blocks, key=lambda block: side_of[block.number])

    def head_rows(self) -> TableRows:
        cells = [
            {"Head": self._head(b)} | head_cells(self.evaluation.problem, b, self.unit) for b in self._blocks
        ]
        return [[*cells[0]], *([*each.values()] for each in cells)]

    def head_lines(self) -> dict[CellValue, str]:
        """The same in words, by the first cell of its tasks' rows."""
        return {self._head(block): ", ".join(self._head_words(block)) for block in self._blocks}

    def _head_words(self, block: BlockReport) -> Iterator[str]:
        name = summary.head_name(self.evaluation.problem, block.tasks)
        own = summary.is_own_machine(block.tasks)
        yield name if own else ": ".join(filter(None, (f"Head {self._head(block)}", name)))
        if block.feed:
            yield f"feed {show(block.feed)} a minute"
        yield f"starts at {show_time(block.start, self.unit)}, takes {show_time(block.time, self.unit)}"
        save = block.save_time
        yield "no uncertain task" if save is None else f"save time {show_time(save, self.unit, 'down')}"

    def task_rows(self) -> TableRows:
        """Headings, and a row for each task. A column that is blank on this machine is left out."""
        rows = [
            [("Head", self._head(block)), *self._cells(task)]
            for block in self._blocks
            for task in block.tasks
        ]
        headings: list[CellValue] = [heading for heading, _ in rows[0]]
        return without_blank_columns([headings, *([value for _, value in row] for row in rows)])

    def _cells(self, task: Task) -> Iterator[tuple[str, CellValue]]:
        """With their headings, which a user's column may repeat. Side and variants are in its head's name."""
        problem, unit, listed = self.evaluation.problem, self.unit, self.evaluation.problem.by_id[task.id]
        yield "Task", as_number(task.id)
        yield "Name", task.name
        yield from ((trait, task.traits.get(trait, "")) for trait in problem.traits if trait != problem.sides)
        yield "Variants", ", ".join(task.variants) * task.own_machine
        yield with_unit("Takes", unit), rounded(task.time)
        yield with_unit("Slowed from", unit), None if task.feed == listed.feed else rounded(listed.time)
        if problem.has_spreads:
            worst = task.time + (task.spread or 0) if task.uncertain else None
            yield with_unit("At its worst", unit), rounded(worst, "up")
        else:
            yield "Uncertain", "yes" * task.uncertain
        yield with_unit("May run late alone", unit), rounded(self.evaluation.tolerances[task.id], "down")
        yield LIFE_HEADING, task.tool_life
        yield from ((heading, _note(task.notes.get(heading, ""))) for heading in problem.notes)

    def _head(self, block: BlockReport) -> CellValue:
        head: CellValue = "none" if summary.is_own_machine(block.tasks) else block.number
        return f"{head} (new)" if (self.machine.number, block.number) in self.built else head

    def lines(self) -> list[str]:
        """The machine in a few words; then its sides and variants, if they differ."""
        machine = self.machine
        sentences = [self._needs()]
        if machine.copies > 1:
            copies = machine.copies
            sentences.insert(0, f"It is built {copies} times, and each copy takes one part in {copies}.")
        if machine.number in self.evaluation.binding(self.norm):
            where = summary.lane_names(self.evaluation.problem, machine.binding_lanes(self.norm))
            sentences.append(f"It gives way first{f' ({where})' if where else ''}.")
        return list(filter(None, map(" ".join, (sentences, self._lanes()))))

    def _needs(self) -> str:
        machine = self.machine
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

    def _lanes(self) -> Iterator[str]:
        machine = self.machine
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


def _note(text: str) -> CellValue:
    """A number, if it would be written just as it was typed."""
    return Fraction(text) if re.fullmatch(r"(0|[1-9][0-9]{0,8})\.[0-9]{0,2}[1-9]", text) else as_number(text)
