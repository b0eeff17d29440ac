"""Where each task or whole head of a layout may go, and what forbids the other places.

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

    A move is legal if the tasks break nothing at their new place. From an admissible layout, the legal moves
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
        self._sizes = np.bincount(np.array([*self._at.values()], int), minlength=len(self.all))
        self._rooms = Rooms(problem, self.machines, self.all)
        self._limits = [
            self._kinds(limit.on_blocks, _value_under(limit), limit.allows) for limit in problem.limits
        ]
        self._sides = self._kinds(True, problem.side_of, _all_alike)
        self._variants = self._kinds(True, problem.variants_of, _all_alike)
        self._owners = self._kinds(False, lambda task: task.own_machine and task.id, _all_alike)

    def verdicts(self, ids: Sequence[str]) -> NDArray[np.uint8]:
        """For one task, or all of one head: a `Verdict` for each of `all`, the most basic one of several."""
        tasks, home = [self._problem.by_id[task] for task in ids], self._at[ids[0]]
        whole = len(ids) == self._sizes[home]
        objections = {
            Verdict.HERE: abs(self._position - home) <= whole,  # for a whole head, the gaps beside it too
            Verdict.ORDER: self._out_of_order(ids, whole),
            Verdict.MACHINE: self._not_allowed(tasks),
            Verdict.TOO_MANY_MACHINES: self._too_many_machines(home, whole),
            Verdict.OWN_MACHINE: self._owners.clashes(tasks),
            Verdict.SIDE: self._sides.clashes(tasks),
            Verdict.VARIANTS: self._variants.clashes(tasks),
            Verdict.SIDE_LINK: self._linked_across(ids),
            Verdict.RULE: self._against_rules(ids),
            Verdict.LIMIT: self._past_limits(tasks),
            Verdict.BLOCK_FULL: self._sizes + len(ids) > self._problem.max_tasks_per_block,
            Verdict.TOO_MANY_BLOCKS: self._too_many_blocks(home, whole),
        }
        open_places = ~np.logical_or.reduce([*objections.values()])
        objections[Verdict.OVERLOAD] = self._rooms.overloaded(tasks, self._places[ids[0]], open_places)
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
        # The places of the tasks that each must follow, and of those that must follow it.
        self._after: dict[str, set[int]] = defaultdict(set)
        self._before: dict[str, set[int]] = defaultdict(set)
        sides = {task.id: self._problem.side_of(task) for task in self._problem.tasks}
        # The machines with a linked task of another side.
        self._across: dict[str, set[int]] = defaultdict(set)
        for before, after in self._problem.arcs:
            if before in self._at and after in self._at:
                self._after[after].add(self._at[before])
                self._before[before].add(self._at[after])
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

    def _out_of_order(self, ids: Sequence[str], whole: bool) -> Mask:
        inside = {self._at[ids[0]]} if whole else set()  # links within a head move with it
        after, before = (
            set().union(*(each[t] for t in ids)) - inside for each in (self._after, self._before)
        )
        gap = int(self._problem.strict_precedence)
        first, last = max(after, default=-gap) + gap, min(before, default=len(self.all)) - gap
        return (self._position < first) | (self._position > last)

    def _not_allowed(self, tasks: Sequence[Task]) -> Mask:
        elsewhere = (~np.isin(self._machine, task.machines) for task in tasks if task.machines)
        return np.logical_or.reduce([self._machine > self._problem.machines, *elsewhere])

    def _against_rules(self, ids: Sequence[str]) -> Mask:
        broken = np.zeros(len(self.all), bool)
        for rule in (rule for task in ids for rule in self._rules[task]):
            group = self._groups(rule.on_blocks)
            taken = group[[self._at[other] for other in rule.tasks if other not in ids and other in self._at]]
            if not rule.together:
                broken |= np.isin(group, taken)
            elif taken.size:
                broken |= ~np.isin(group, taken)
        return broken

    def _past_limits(self, tasks: Sequence[Task]) -> Mask:
        broken = np.zeros(len(self.all), bool)
        for kinds in self._limits:
            broken |= kinds.clashes(tasks)
        return broken

    def _linked_across(self, ids: Sequence[str]) -> Mask:
        machines = np.zeros(len(self.machines) + 1, bool)
        machines[[machine for task in ids for machine in self._across[task]]] = True
        return machines[self._machine]

    def _too_many_machines(self, home: int, whole: bool) -> Mask:
        """An empty station comes into use with all its copies."""
        freed = self._copies[home] if whole and self._block_count[home] == 1 else 0
        most = min(self._problem.machines - self._used + freed, self._problem.max_copies)
        return (self._block_count == 0) & (self._copies > most)

    def _too_many_blocks(self, home: int, whole: bool) -> Mask:
        vanishing = (self._machine == self._machine[home]) & whole
        cap = self._problem.max_blocks_per_machine or len(self.all)
        return self._new & (self._block_count - vanishing >= cap)


class _Kinds:
    """The kinds of task that each target's block or machine holds, and where more would be too many."""

    def __init__(
        self, held: Sequence[frozenset[Hashable]], kind_of: KindOf, allows: Callable[[Collection[Any]], bool]
    ) -> None:
        self._mixes = {mix: number for number, mix in enumerate(dict.fromkeys(held))}
        self._mix = np.array([self._mixes[mix] for mix in held])
        self._kind_of, self._allows = kind_of, allows
        self._clashes: dict[Hashable, Mask] = {frozenset(): np.zeros(len(held), bool)}

    def clashes(self, tasks: Sequence[Task]) -> Mask:
        kinds = frozenset(map(self._kind_of, tasks)) - {None}
        if kinds not in self._clashes:
            self._clashes[kinds] = np.array([not self._allows(mix | kinds) for mix in self._mixes])[self._mix]
        return self._clashes[kinds]


def _value_under(limit: Limit) -> KindOf:
    return lambda task: task.traits.get(limit.trait)


def _all_alike(kinds: Collection[Hashable]) -> bool:
    return len(kinds) == 1


def _targets_on(machine: MachineReport) -> Iterator[Target]:
    for block in machine.blocks:
        yield Target(machine.number, block.number, new=True)
        yield Target(machine.number, block.number)
    yield Target(machine.number, len(machine.blocks) + 1, new=True)
