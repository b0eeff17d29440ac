"""Where each task of a layout may go, and what forbids the other places.

Dragging needs the answer for every task and place before the mouse moves: a million answers on a large line.
So a task's places are judged together, as arrays. `Rooms` does so for time.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tlcore.analysis.what_if.moves import Target
from tlcore.analysis.what_if.rooms import Mask, Rooms
from tlcore.model.evaluation import Evaluation, MachineReport, measure
from tlcore.model.tasks import Rule, Task
from tlcore.model.traits import Limit

KindOf = Callable[[Task], Hashable]  # None for a task that fits with any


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
    OWN_MACHINE = 9
    SIDE = 10
    VARIANTS = 11
    SIDE_LINK = 12
    TOO_MANY_MACHINES = 13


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
    Verdict.OWN_MACHINE: "a task's own machine takes no other",
    Verdict.SIDE: "head cuts from another side",
    Verdict.VARIANTS: "head serves other variants",
    Verdict.SIDE_LINK: "a linked task is cut from another side at the same time",
    Verdict.TOO_MANY_MACHINES: "too many machines",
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
        self.all = [target for each in self.machines for target in _targets_on(each)]
        self._machine, _, new = np.array(self.all).T
        self._new = new.astype(bool)
        self._position = np.arange(len(self.all))
        self._block_count = np.array([len(each.blocks) for each in self.machines])[self._machine - 1]
        self._copies = np.array([each.copies for each in self.machines])[self._machine - 1]
        self._used = evaluation.layout.machines_used
        self._index_tasks()
        sizes = np.bincount(np.array([*self._at.values()], int), minlength=len(self.all))
        self._full = sizes >= problem.max_tasks_per_block
        self._rooms = Rooms(problem, self.machines, self.all)
        self._limits = [
            self._kinds(limit.on_blocks, _value_under(limit), limit.allows) for limit in problem.limits
        ]
        self._sides = self._kinds(True, problem.side_of, _all_alike)
        self._variants = self._kinds(True, problem.variants_of, _all_alike)
        self._owners = self._kinds(False, lambda task: task.own_machine and task.id, _all_alike)

    def verdicts(self, task_id: str) -> NDArray[np.uint8]:
        """One `Verdict` for each of `all`; the most basic objection where there are several."""
        task = self._problem.by_id[task_id]
        objections = {
            Verdict.HERE: self._here(task),
            Verdict.ORDER: self._out_of_order(task),
            Verdict.MACHINE: self._not_allowed(task),
            Verdict.TOO_MANY_MACHINES: self._too_many_machines(task),
            Verdict.OWN_MACHINE: self._owners.clashes(task),
            Verdict.SIDE: self._sides.clashes(task),
            Verdict.VARIANTS: self._variants.clashes(task),
            Verdict.SIDE_LINK: self._linked_across(task),
            Verdict.RULE: self._against_rules(task),
            Verdict.LIMIT: self._past_limits(task),
            Verdict.BLOCK_FULL: self._full,
            Verdict.TOO_MANY_BLOCKS: self._too_many_blocks(task),
        }
        open_places = ~np.logical_or.reduce([*objections.values()])
        objections[Verdict.OVERLOAD] = self._rooms.overloaded(task, self._places[task.id], open_places)
        verdicts = np.zeros(len(self.all), np.uint8)
        for verdict, where in reversed(objections.items()):
            verdicts[where] = verdict
        return verdicts

    def describe(self, target: Target) -> str:
        if not target.new:
            return f"machine {target.machine}, head {target.block}"
        last = target.block > len(self.machines[target.machine - 1].blocks)
        return f"machine {target.machine}, new head {'at the end' if last else f'before head {target.block}'}"

    def _index_tasks(self) -> None:
        position = {target: index for index, target in enumerate(self.all)}
        self._at = {task: position[Target(*place)] for task, place in self._places.items()}
        gap = int(self._problem.strict_precedence)
        self._first = dict.fromkeys(self._at, 0)
        self._last = dict.fromkeys(self._at, len(self.all))
        sides = {task.id: self._problem.side_of(task) for task in self._problem.tasks}
        self._across: dict[str, set[int]] = defaultdict(
            set
        )  # the machines with a linked task of another side
        for before, after in self._problem.arcs:
            if before in self._at and after in self._at:
                self._first[after] = max(self._first[after], self._at[before] + gap)
                self._last[before] = min(self._last[before], self._at[after] - gap)
                if sides[before] and sides[after] and sides[before] != sides[after]:
                    self._across[before].add(self._places[after].machine)
                    self._across[after].add(self._places[before].machine)
        self._rules: dict[str, list[Rule]] = defaultdict(list)
        for rule in self._problem.rules:
            for task in rule.tasks:
                self._rules[task].append(rule)

    def _groups(self, on_blocks: bool) -> NDArray[np.int_]:
        """For each target, a number that it shares with the others of its block, or of its machine."""
        return self._position if on_blocks else self._machine

    def _kinds(self, on_blocks: bool, kind_of: KindOf, allows: Callable[[Collection[Any]], bool]) -> "_Kinds":
        group, held = self._groups(on_blocks), defaultdict(set)
        for task in self._problem.tasks:
            if task.id in self._at and (kind := kind_of(task)) is not None:
                held[group[self._at[task.id]]].add(kind)
        return _Kinds([frozenset(held[each]) for each in group], kind_of, allows)

    def _mates(self, task: Task) -> list[Task]:
        machine, block = self._places[task.id]
        return [other for other in self.machines[machine - 1].blocks[block - 1].tasks if other.id != task.id]

    def _at_home(self, task: Task) -> Mask:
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
        for kinds in self._limits:
            broken |= kinds.clashes(task)
        return broken

    def _linked_across(self, task: Task) -> Mask:
        machines = np.zeros(len(self.machines) + 1, bool)
        machines[[*self._across[task.id]]] = True
        return machines[self._machine]

    def _too_many_machines(self, task: Task) -> Mask:
        """An empty station comes into use with all its copies."""
        home = self.machines[self._places[task.id].machine - 1]
        freed = home.copies if len(home.blocks) == 1 and not self._mates(task) else 0
        most = min(self._problem.machines - self._used + freed, self._problem.max_copies)
        return (self._block_count == 0) & (self._copies > most)

    def _too_many_blocks(self, task: Task) -> Mask:
        vanishing = self._at_home(task) & (not self._mates(task))
        cap = self._problem.max_blocks_per_machine or len(self.all)
        return self._new & (self._block_count - vanishing >= cap)


class _Kinds:
    """The kinds of task that each target's block or machine holds, and where one more would be too many."""

    def __init__(
        self, held: Sequence[frozenset[Hashable]], kind_of: KindOf, allows: Callable[[Collection[Any]], bool]
    ) -> None:
        self._mixes = {mix: number for number, mix in enumerate(dict.fromkeys(held))}
        self._mix = np.array([self._mixes[mix] for mix in held])
        self._kind_of, self._allows = kind_of, allows
        self._clashes: dict[Hashable, Mask] = {None: np.zeros(len(held), bool)}

    def clashes(self, task: Task) -> Mask:
        if (kind := self._kind_of(task)) not in self._clashes:
            self._clashes[kind] = np.array([not self._allows(mix | {kind}) for mix in self._mixes])[self._mix]
        return self._clashes[kind]


def _value_under(limit: Limit) -> KindOf:
    return lambda task: task.traits.get(limit.trait)


def _all_alike(kinds: Collection[Hashable]) -> bool:
    return len(kinds) == 1


def _targets_on(machine: MachineReport) -> Iterator[Target]:
    for block in machine.blocks:
        yield Target(machine.number, block.number, new=True)
        yield Target(machine.number, block.number)
    yield Target(machine.number, len(machine.blocks) + 1, new=True)
