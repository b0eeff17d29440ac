"""Where each task of a layout may go, and what forbids the other places.

Dragging needs the answer for every task and place before the mouse moves: a million answers on a large line.
So a task's places are judged together, as arrays, with exact times reduced to their ranks.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from enum import IntEnum
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from tlcore.analysis.what_if.moves import Target
from tlcore.model.evaluation import Evaluation, MachineReport, measure
from tlcore.model.tasks import Rule, Task
from tlcore.model.traits import Limit

Mask = NDArray[np.bool_]


class Verdict(IntEnum):
    LEGAL = 0
    HERE = 1
    ORDER = 2
    MACHINE = 3
    RULE = 4
    BLOCK_FULL = 5
    TOO_MANY_BLOCKS = 6
    OVERLOAD = 7
    LIMIT = 8


VERDICT_WORDS = {
    Verdict.LEGAL: "fits",
    Verdict.HERE: "is there now",
    Verdict.ORDER: "breaks the task order",
    Verdict.MACHINE: "machine not allowed",
    Verdict.RULE: "breaks a rule",
    Verdict.BLOCK_FULL: "head is full",
    Verdict.TOO_MANY_BLOCKS: "too many heads",
    Verdict.OVERLOAD: "overruns the cycle",
    Verdict.LIMIT: "breaks a limit",
}


class Targets:
    """Every target of a layout, in the order of the line, with one spare machine if the problem has it.

    A move is legal if the task breaks nothing at its new place. From an admissible layout, the legal moves
    are exactly those that lead to another admissible one.
    """

    def __init__(self, evaluation: Evaluation) -> None:
        self._problem = problem = evaluation.problem
        self._places = evaluation.layout.places
        self.machines = list(evaluation.machines)
        if len(self.machines) < problem.machines:
            self.machines.append(measure(problem, len(self.machines) + 1, ()))
        self.all, sizes, rooms = zip(
            *(row for each in self.machines for row in self._rows(each)), strict=True
        )
        self._machine, _, new = np.array(self.all).T
        self._new = new.astype(bool)
        self._position = np.arange(len(self.all))
        self._full = np.array(sizes) >= problem.max_tasks_per_block
        self._block_count = np.array([len(each.blocks) for each in self.machines])[self._machine - 1]
        self._rooms = sorted(rooms)
        self._room_rank = np.array([bisect_left(self._rooms, room) for room in rooms])
        self._index_tasks()
        self._held = {limit: self._values_held(limit) for limit in problem.limits}

    def verdicts(self, task_id: str) -> NDArray[np.uint8]:
        """One `Verdict` for each of `all`; the most basic objection where there are several."""
        task = self._problem.by_id[task_id]
        objections = {
            Verdict.HERE: self._here(task),
            Verdict.ORDER: self._out_of_order(task),
            Verdict.MACHINE: self._not_allowed(task),
            Verdict.RULE: self._against_rules(task),
            Verdict.LIMIT: self._past_limits(task),
            Verdict.BLOCK_FULL: self._full,
            Verdict.TOO_MANY_BLOCKS: self._too_many_blocks(task),
            Verdict.OVERLOAD: self._overloaded(task),
        }
        verdicts = np.zeros(len(self.all), np.uint8)
        for verdict, where in reversed(objections.items()):
            verdicts[where] = verdict
        return verdicts

    def describe(self, target: Target) -> str:
        if not target.new:
            return f"machine {target.machine}, head {target.block}"
        last = target.block > len(self.machines[target.machine - 1].blocks)
        return f"machine {target.machine}, new head {'at the end' if last else f'before head {target.block}'}"

    def _rows(self, machine: MachineReport) -> Iterator[tuple[Target, int, Fraction]]:
        """Each target with the tasks that it holds, and the longest task that it has time for."""
        overhead = self._problem.block_overhead + (0 if machine.blocks else self._problem.machine_overhead)
        room = machine.idle - overhead
        for block in machine.blocks:
            yield Target(machine.number, block.number, new=True), 0, room
            yield Target(machine.number, block.number), len(block.tasks), machine.idle + block.time
        yield Target(machine.number, len(machine.blocks) + 1, new=True), 0, room

    def _index_tasks(self) -> None:
        position = {target: index for index, target in enumerate(self.all)}
        self._at = {task: position[Target(*place)] for task, place in self._places.items()}
        gap = int(self._problem.strict_precedence)
        self._first = dict.fromkeys(self._at, 0)
        self._last = dict.fromkeys(self._at, len(self.all))
        for before, after in self._problem.arcs:
            if before in self._at and after in self._at:
                self._first[after] = max(self._first[after], self._at[before] + gap)
                self._last[before] = min(self._last[before], self._at[after] - gap)
        self._rules: dict[str, list[Rule]] = defaultdict(list)
        for rule in self._problem.rules:
            for task in rule.tasks:
                self._rules[task].append(rule)

    def _groups(self, on_blocks: bool) -> NDArray[np.int_]:
        """For each target, a number that it shares with the others of its block, or of its machine."""
        return self._position if on_blocks else self._machine

    def _values_held(self, limit: Limit) -> tuple[dict[str, set[int]], NDArray[np.int_]]:
        """The groups that hold each value of the trait, and how many values the group of each target holds."""
        group, holders = self._groups(limit.on_blocks), defaultdict(set)
        for task in self._problem.tasks:
            if limit.trait in task.traits and task.id in self._at:
                holders[task.traits[limit.trait]].add(group[self._at[task.id]])
        held = np.array([each for groups in holders.values() for each in groups], int)
        return holders, np.bincount(held, minlength=group.max() + 1)[group]

    def _mates(self, task: Task) -> list[Task]:
        machine, block = self._places[task.id]
        return [other for other in self.machines[machine - 1].blocks[block - 1].tasks if other is not task]

    def _own_machine(self, task: Task) -> Mask:
        return self._machine == self._places[task.id].machine

    def _here(self, task: Task) -> Mask:
        # For a task alone in its block, a new block on either side changes nothing.
        return abs(self._position - self._at[task.id]) <= (0 if self._mates(task) else 1)

    def _out_of_order(self, task: Task) -> Mask:
        return (self._position < self._first[task.id]) | (self._position > self._last[task.id])

    def _not_allowed(self, task: Task) -> Mask:
        beyond = self._machine > self._problem.machines
        return beyond | ~np.isin(self._machine, task.machines) if task.machines else beyond

    def _against_rules(self, task: Task) -> Mask:
        broken = np.zeros(len(self.all), bool)
        for rule in self._rules[task.id]:
            group = self._groups(rule.on_blocks)
            taken = group[[self._at[other] for other in rule.tasks if other != task.id and other in self._at]]
            if not rule.together:
                broken |= np.isin(group, taken)
            elif taken.size:
                broken |= ~np.isin(group, taken)
        return broken

    def _past_limits(self, task: Task) -> Mask:
        broken = np.zeros(len(self.all), bool)
        for limit, (holders, counts) in self._held.items():
            if limit.trait in task.traits:
                brings_one = ~np.isin(self._groups(limit.on_blocks), [*holders[task.traits[limit.trait]]])
                broken |= counts + brings_one > limit.most
        return broken

    def _too_many_blocks(self, task: Task) -> Mask:
        vanishing = self._own_machine(task) & (not self._mates(task))
        cap = self._problem.max_blocks_per_machine or len(self.all)
        return self._new & (self._block_count - vanishing >= cap)

    def _overloaded(self, task: Task) -> Mask:
        mates = self._mates(task)
        # On its own machine the task needs only what its leaving does not free.
        net = min(task.time, max(other.time for other in mates)) if mates else -self._problem.block_overhead
        at_home, away = (bisect_left(self._rooms, time) for time in (net, task.time))
        return self._room_rank < np.where(self._own_machine(task), at_home, away)
