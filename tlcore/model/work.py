"""The list of work: steps that, taken in turn, make today's line into another."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from tlcore.model.changes import Changes, gone_label, own_task, side_of_head
from tlcore.model.layout import Block, Layout, Machine, Place
from tlcore.model.problem import Problem
from tlcore.model.summary import head_name, listed


def work_list(problem: Problem, changes: Changes, layout: Layout, machine: int | None = None) -> list[str]:
    """Machine by machine, or for that `machine` alone."""
    last = max(len(changes.today.machines), len(layout.machines))
    numbers = [machine] if machine else range(1, last + 1)
    station = partial(_Station, problem, changes, layout)
    moves = {was: number for number, was in changes.stands_for.items() if was != number}
    if not moves:
        return [step for number in numbers for step in station(number, number).steps()]
    steps = [step for n in numbers for step in station(n, changes.stands_for.get(n, 0)).steps()]
    if machine:
        origin = [f"Machine {machine} is today's machine {was}." for was in moves if moves[was] == machine]
        return origin + steps
    retired = sorted(set(range(1, last + 1)).difference(changes.stands_for.values()))
    return [*(step for was in retired for step in station(0, was).steps()), _renumbering(moves), *steps]


def _renumbering(moves: Mapping[int, int]) -> str:
    """Machines that stay keep their order, so runs of them shift alike."""
    shifts, runs = [], {was: (was - rank, moves[was] - was) for rank, was in enumerate(sorted(moves))}
    for (_, shift), (first, *others) in groupby(runs, runs.__getitem__):
        if others:
            shifts.append(f"{first}–{others[-1]} become {first + shift}–{others[-1] + shift}")
        else:
            shifts.append(f"{first} becomes {first + shift}")
    return f"Renumber today's machines: {', '.join(shifts)}. The steps below use the new numbers."


def _station(layout: Layout, number: int) -> tuple[Machine, int]:
    if not 0 < number <= len(layout.machines) or not layout.machines[number - 1]:
        return (), 0
    return layout.machines[number - 1], layout.copies[number - 1]


@dataclass(frozen=True)
class _Station:
    problem: Problem
    changes: Changes
    layout: Layout
    number: int  # in the layout; 0 if it has no place there
    was: int  # in today's line; 0 likewise

    def steps(self) -> Iterator[str]:
        """Copies go first and come last, so that no head is worked on twice."""
        (old, had), (new, needs) = _station(self.changes.today, self.was), _station(self.layout, self.number)
        if self.number in self.changes.stands_for:
            yield from self._copies("Retire", had - needs, needs)
            yield from self._removals(old, min(had, needs))
            yield from self._placings(new, min(had, needs))
            yield from self._copies("Add", needs - had, needs)
            return
        if old:
            yield from self._closing(old, had)
        if new:
            yield from self._opening(new)
            yield from self._copies("Add", needs - 1, needs)

    def _own_task(self, machine: Machine) -> str:
        """The label of the task, if this is its own machine."""
        task = own_task(self.problem, machine)
        return self._labels([task]) if task else ""

    def _closing(self, old: Machine, copies: int) -> Iterator[str]:
        whole = f"machine {self.was}" if copies == 1 else f"all {copies} copies of machine {self.was}"
        if task := self._own_task(old):
            yield f"Retire {whole}, the machine of its own for {task}."
        else:
            yield from self._removals(old, copies)
            yield f"Retire {whole}: no head is left on it."

    def _opening(self, new: Machine) -> Iterator[str]:
        if task := self._own_task(new):
            yield f"Add machine {self.number}, a machine of its own for {task}."
        else:
            yield f"Add machine {self.number} to the line."
            yield from self._placings(new, 1)

    def _removals(self, old: Machine, copies: int) -> Iterator[str]:
        for turn, block in enumerate(old, 1):
            present = tuple(task for task in block if task in self.problem.by_id)
            if Place(self.was, turn) in self.changes.retired:
                why = "" if present else " It is left empty."
                yield f"Retire from {self._where(copies)} the {self._head(block)}.{why}"
            elif gone := [task for task in block if task not in present]:
                head = f"the head with {self._labels(present[:1])}"
                yield f"Take {self._labels(gone)} out of {head} on {self._where(copies)}."

    def _placings(self, new: Machine, copies: int) -> Iterator[str]:
        last: dict[str | None, Block] = {}
        for turn, block in enumerate(new, 1):
            side, place = side_of_head(self.problem, block), Place(self.number, turn)
            first = "first on its side" if side else "first"
            runs = f"right after the head with {self._labels(last[side][:1])}" if side in last else first
            if place not in self.changes.kept:
                yield f"Build for {self._where(copies)} a {self._head(block)}. It runs {runs}."
            elif place in self.changes.moved:
                yield f"Change the order on {self._where(copies)}: the {self._head(block)} now runs {runs}."
            last[side] = block

    def _copies(self, verb: str, more: int, in_all: int) -> Iterator[str]:
        if more > 0:
            some = "1 copy" if more == 1 else f"{more} copies"
            yield f"{verb} {some} of machine {self.number}, with all its heads: {in_all} in all."

    def _where(self, copies: int) -> str:
        return f"machine {self.number or self.was}" + f" (each of {copies} copies)" * (copies > 1)

    def _head(self, block: Block) -> str:
        name = head_name(
            self.problem, [self.problem.by_id[task] for task in block if task in self.problem.by_id]
        )
        return f"head{f' ({name})' if name else ''} with {self._labels(block)}"

    def _labels(self, ids: Sequence[str]) -> str:
        tasks = self.problem.by_id
        return listed([tasks[task].label if task in tasks else gone_label(task) for task in ids], len(ids))
