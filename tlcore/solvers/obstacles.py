"""Rules and limits that plainly cannot hold, found by counting. Each obstacle proves that nothing fits."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter
from typing import NamedTuple

from tlcore.model.precedence import connected
from tlcore.model.problem import Problem
from tlcore.model.summary import counted, listed
from tlcore.model.tasks import Task
from tlcore.model.traits import Limit, values_of

_MOST_TRIED = 20  # cliques to grow, and sets of allowed machines to look into


@dataclass(frozen=True)
class Obstacle:
    message: str


def obstacles(problem: Problem) -> Iterator[Obstacle]:
    """That there is none says nothing."""
    line = _Line(problem)
    for argument in (_nowhere_to_go, _tied_too_closely, _too_many_apart, _too_many_kinds, _too_long_chains):
        yield from map(Obstacle, argument(line))


class _Room(NamedTuple):
    """Tasks that are confined to so many machines, and the words that say so."""

    tasks: Collection[str]
    machines: int
    words: str


class _Line:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.cap = problem.max_blocks_per_machine
        self.allowed = {
            task.id: frozenset(number for number in task.machines if number <= problem.machines)
            for task in problem.tasks
            if task.machines
        }
        ties = [rule for rule in problem.rules if rule.together]
        self.same_block = connected([rule.tasks for rule in ties if rule.on_blocks])
        self.same_machine = connected([rule.tasks for rule in ties])
        self.whole = _Room(
            problem.by_id, problem.machines, f"the line has {counted(problem.machines, 'machine')}"
        )

    @cached_property
    def rooms(self) -> list[_Room]:
        rooms = [self.whole, *(_Room(group, 1, "they must share one machine") for group in self.same_machine)]
        choices = [machines for machines, _ in Counter(self.allowed.values()).most_common(_MOST_TRIED)]
        for machines in dict.fromkeys([*choices, frozenset().union(*self.allowed.values())]):
            if 0 < len(machines) < self.problem.machines:
                tasks = {task for task, own in self.allowed.items() if own <= machines}
                rooms.append(_Room(tasks, len(machines), f"they may only go to {_machines(machines)}"))
        return rooms

    @cached_property
    def predecessors(self) -> dict[str, list[str]]:
        """Each task after its predecessors."""
        before: dict[str, list[str]] = {task: [] for task in self.problem.by_id}
        for first, second in self.problem.arcs:
            before[second].append(first)
        return {task: before[task] for task in TopologicalSorter(before).static_order()}

    def tasks(self, ids: Collection[str]) -> list[Task]:
        return [task for task in self.problem.tasks if task.id in ids]

    def named(self, ids: Collection[str]) -> str:
        return listed([task.id for task in self.tasks(ids)])

    def places(self, room: _Room, heads: bool) -> tuple[float, str]:
        """How many heads, or machines, the room has."""
        if not heads:
            return room.machines, room.words
        if self.cap is None:
            return math.inf, ""
        return (
            room.machines * self.cap,
            f"{room.words}, and a machine has at most {counted(self.cap, 'head')}",
        )


def _machines(numbers: Iterable[int]) -> str:
    return f"machine {' or '.join(map(str, sorted(numbers)))}"


def _nowhere_to_go(line: _Line) -> Iterator[str]:
    if stranded := [task for task in line.problem.tasks if line.allowed.get(task.id) == frozenset()]:
        task = stranded[0]
        yield f"Task {task.id} may only go to {_machines(task.machines or ())}, but {line.whole.words}."
        return
    for group in line.same_machine:
        bound = group & line.allowed.keys()
        if bound and not frozenset.intersection(*(line.allowed[task] for task in bound)):
            yield f"Tasks {line.named(bound)} must share a machine, but no machine is allowed for them all."
    earliest: dict[str, tuple[int, str]] = {}  # the first machine, and the task that is the cause
    for name, before in line.predecessors.items() if line.allowed else ():
        first, cause = earliest[name] = max((earliest[other] for other in before), default=(1, name))
        if allowed := line.allowed.get(name):
            if max(allowed) < first:
                yield (
                    f"Task {name} may only go to {_machines(allowed)}, but it follows task {cause},"
                    f" which cannot come before machine {first}."
                )
                return
            if first not in allowed:
                earliest[name] = min(number for number in allowed if number > first), name


def _tied_too_closely(line: _Line) -> Iterator[str]:
    problem = line.problem
    for group in line.same_block:
        if len(group) > problem.max_tasks_per_block:
            most = counted(problem.max_tasks_per_block, "task")
            yield f"Tasks {line.named(group)} must share a head, but a head takes at most {most}."
    head, machine = (
        {task: number for number, group in enumerate(groups) for task in group}
        for groups in (line.same_block, line.same_machine)
    )
    for rule in problem.rules:
        group_of, place = (head, "head") if rule.on_blocks else (machine, "machine")
        if not rule.together and (pair := _two_of_a_group(rule.tasks, group_of)):
            yield f"Tasks {listed(pair)} must share a {place}, and another rule keeps them apart."
    for arc in problem.arcs if problem.strict_precedence and head else ():
        if _two_of_a_group(arc, head):
            yield f"Tasks {listed(arc)} must share a head, but no task may share one with its predecessor."


def _two_of_a_group(tasks: Iterable[str], group_of: dict[str, int]) -> tuple[str, str] | None:
    first: dict[int, str] = {}
    for task in tasks:
        if task in group_of and first.setdefault(group_of[task], task) != task:
            return first[group_of[task]], task
    return None


def _too_many_apart(line: _Line) -> Iterator[str]:
    for heads in (False, True) if line.cap else (False,):
        rules = [r.tasks for r in line.problem.rules if not r.together and (heads or not r.on_blocks)]
        rooms = [room for room in line.rooms if heads or room.tasks not in line.same_machine]
        for clique in _cliques(rules):
            for room in rooms:
                places, words = line.places(room, heads)
                if len(clique) > places and len(inside := {t for t in clique if t in room.tasks}) > places:
                    where = "in different heads" if heads else "on different machines"
                    yield f"{len(inside)} tasks ({line.named(inside)}) must be {where}, but {words}."
                    return


def _cliques(rules: Sequence[Sequence[str]]) -> Iterator[Sequence[str]]:
    """Sets of tasks of which no two may meet: each rule's own, then those that several rules add up to."""
    yield from rules
    if len(rules) < 2:
        return
    bit = {task: 1 << index for index, task in enumerate(dict.fromkeys(t for rule in rules for t in rule))}
    apart: dict[str, int] = defaultdict(int)
    for rule in rules:
        members = sum(bit[task] for task in rule)
        for task in rule:
            apart[task] |= members ^ bit[task]
    ranked = sorted(apart, key=lambda task: -apart[task].bit_count())
    for seed in ranked[:_MOST_TRIED]:
        clique, candidates = [seed], apart[seed]
        for task in ranked:
            if candidates & bit[task]:
                clique.append(task)
                candidates &= apart[task]
        yield clique


def _too_many_kinds(line: _Line) -> Iterator[str]:
    limits = [limit for limit in line.problem.limits if line.cap or not limit.on_blocks]
    for room in line.rooms if limits or line.cap else ():
        tasks = line.tasks(room.tasks)
        whose = "The tasks" if room is line.whole else f"Tasks {line.named(room.tasks)}"
        for limit in limits:
            places, words = line.places(room, limit.on_blocks)
            values = values_of(limit.trait, (task.traits for task in tasks))
            if (needed := math.ceil(len(values) / limit.most)) > places:
                yield (
                    f"{whose} have {len(values)} values of {limit.trait} ({listed(values)})."
                    f" {_needs(limit, needed)}, but {words}."
                )
                return
        places, words = line.places(room, heads=True)
        if line.cap and (needed := _least_heads(line.problem, tasks)) > places:
            size = counted(line.problem.max_tasks_per_block, "task")
            under = " and the limits per head" if any(limit.on_blocks for limit in limits) else ""
            yield f"{whose} need at least {needed} heads, with at most {size} in each{under}, but {words}."
            return


def _needs(limit: Limit, number: int) -> str:
    places = counted(number, "head" if limit.on_blocks else "machine")
    return f'Under the limit "{limit.describe()}" that takes at least {places}'


def _least_heads(problem: Problem, tasks: Sequence[Task]) -> int:
    """Tasks that differ in a trait of which a head takes one value never share a head."""
    size = problem.max_tasks_per_block
    traits = [limit.trait for limit in problem.limits if limit.on_blocks and limit.most == 1]
    kinds = Counter(tuple(map(task.traits.get, traits)) for task in tasks)
    unmixed = sum(math.ceil(number / size) for kind, number in kinds.items() if None not in kind)
    return max(unmixed, math.ceil(len(tasks) / size))


class _Chain(NamedTuple):
    """A path of tasks, cut into as few heads or machines as a limit allows."""

    places: int
    values: frozenset[str]  # in the last place
    first: str
    last: str


def _too_long_chains(line: _Line) -> Iterator[str]:
    problem = line.problem
    for limit in problem.limits:
        places, words = line.places(line.whole, limit.on_blocks)
        if places < len(problem.tasks):
            values = {task.id: task.traits.get(limit.trait) for task in problem.tasks}
            if (chain := _longest_chain(line, values.__getitem__, limit.most)).places > places:
                yield (
                    f"{limit.trait} changes along the predecessors from task {chain.first} to task {chain.last}."
                    f" {_needs(limit, chain.places)}, but {words}."
                )
    places, words = line.places(line.whole, heads=True)
    if problem.strict_precedence and places < len(problem.tasks):
        chain = _longest_chain(line, lambda task: task, 1)
        if chain.places > places:
            yield (
                f"From task {chain.first} to task {chain.last}, {chain.places} tasks follow one another"
                f" and each needs a head of its own, but {words}."
            )


def _longest_chain(line: _Line, value_of: Callable[[str], str | None], most: int) -> _Chain:
    """Any one path is a proof, so each task keeps only the path to it that looks the longest."""
    chains: dict[str, _Chain] = {}
    for task, before in line.predecessors.items():
        value = value_of(task)
        paths = {chains[other] for other in before} or {_Chain(1, frozenset(), task, task)}
        chains[task] = max((_extended(path, task, value, most) for path in paths), key=_length)
    return max(chains.values(), key=_length)


def _extended(chain: _Chain, task: str, value: str | None, most: int) -> _Chain:
    if value is None or value in chain.values:
        return chain
    if len(chain.values) < most:
        return _Chain(chain.places, chain.values | {value}, chain.first, task)
    return _Chain(chain.places + 1, frozenset([value]), chain.first, task)


def _length(chain: _Chain) -> tuple[int, int, str, str]:
    return chain.places, len(chain.values), chain.first, chain.last
