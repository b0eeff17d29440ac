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

_MayMeet = Callable[[Collection[str]], bool]


@dataclass(frozen=True)
class Obstacle:
    message: str


def obstacles(problem: Problem) -> Iterator[Obstacle]:
    """That there is none says nothing."""
    line = _Line(problem)
    for argument in (
        _nowhere_to_go,
        _tied_too_closely,
        _tied_across_sides,
        _too_many_own_machines,
        _too_many_apart,
        _too_many_kinds,
        _too_long_chains,
        _too_many_stations_in_turn,
    ):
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
    def shared(self) -> _Room:
        """What the tasks with a machine of their own leave to the others."""
        if not (own := self.problem.own_machine_tasks):
            return self.whole
        words = f"{self.whole.words}, less {len(own)} for {'task' if len(own) == 1 else 'tasks'} {self.named(own)}"
        return _Room(self.problem.by_id.keys() - own, self.whole.machines - len(own), words)

    @cached_property
    def rooms(self) -> list[_Room]:
        rooms = [self.whole, *(_Room(group, 1, "they must share one machine") for group in self.same_machine)]
        if 0 < self.shared.machines < self.whole.machines:
            rooms.append(self.shared)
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


def _tied_across_sides(line: _Line) -> Iterator[str]:
    problem = line.problem
    machine = {task: number for number, group in enumerate(line.same_machine) for task in group}
    for arc in problem.arcs if problem.sides and machine else ():
        first, second = (problem.side_of(problem.by_id[task]) for task in arc)
        if first != second and _two_of_a_group(arc, machine):
            yield (
                f"Task {arc[1]} ({second}) must follow task {arc[0]} ({first}) on the same machine,"
                " but the sides of a machine cut at the same time."
            )
            return


def _too_many_own_machines(line: _Line) -> Iterator[str]:
    for room in line.rooms if line.problem.own_machine_tasks else ():
        own = {task for task in line.problem.own_machine_tasks if task in room.tasks}
        others = len(room.tasks) > len(own)
        if own and len(own) + others > room.machines:
            who = (
                "Task {} needs a machine of its own"
                if len(own) == 1
                else "Tasks {} each need a machine of their own"
            )
            rest = "the other tasks" if room is line.whole else line.named(set(room.tasks) - own)
            more = f", and there must be one more for {rest}" if others else ""
            yield f"{who.format(line.named(own))}{more}, but {room.words}."
            return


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
        whose = "The tasks" if room in (line.whole, line.shared) else f"Tasks {line.named(room.tasks)}"
        for limit in limits:
            places, words = line.places(room, limit.on_blocks)
            values = values_of(limit.trait, (task.traits for task in tasks))
            if (needed := _places_for(limit, values)) > places:
                yield (
                    f"{whose} have {len(values)} values of {limit.trait} ({listed(values)})."
                    f" {_needs(limit, needed)}, but {words}."
                )
                return
        places, words = line.places(room, heads=True)
        if line.cap and (needed := _least_heads(line.problem, tasks)) > places:
            size = counted(line.problem.max_tasks_per_block, "task")
            under = " and the limits per head" if any(limit.on_blocks for limit in limits) else ""
            under += _unmixed(line.problem)
            yield f"{whose} need at least {needed} heads, with at most {size} in each{under}, but {words}."
            return


def _places_for(limit: Limit, values: Sequence[str]) -> int:
    strangers: list[str] = []  # no two of which may meet
    for value in (
        sorted(values, key=lambda value: sum(value in each for each in limit.sets)) if limit.sets else ()
    ):
        if not any(limit.allows([value, other]) for other in strangers):
            strangers.append(value)
    return max(len(strangers), math.ceil(len(values) / limit.most))


def _unmixed(problem: Problem) -> str:
    kinds = ["one side"] * bool(problem.sides) + ["one set of variants"] * bool(problem.variants)
    return f", and {' and '.join(kinds)} to a head" if kinds else ""


def _needs(limit: Limit, number: int) -> str:
    places = counted(number, "head" if limit.on_blocks else "machine")
    return f'Under the limit "{limit.describe()}" that takes at least {places}'


def _least_heads(problem: Problem, tasks: Sequence[Task]) -> int:
    """Tasks never share a head if they differ in side, variants, or a trait of which a head takes one value."""
    size = problem.max_tasks_per_block
    traits = [limit.trait for limit in problem.limits if limit.on_blocks and limit.most == 1]
    kinds = Counter(
        (problem.side_of(task) or "", problem.variants_of(task), *map(task.traits.get, traits))
        for task in tasks
    )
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
            if (chain := _longest_chain(line, values.__getitem__, limit.allows)).places > places:
                yield (
                    f"{limit.trait} changes along the predecessors from task {chain.first} to task {chain.last}."
                    f" {_needs(limit, chain.places)}, but {words}."
                )
    places, words = line.places(line.whole, heads=True)
    if problem.strict_precedence and places < len(problem.tasks):
        chain = _longest_chain(line, lambda task: task, _is_single)
        if chain.places > places:
            yield (
                f"From task {chain.first} to task {chain.last}, {chain.places} tasks follow one another"
                f" and each needs a head of its own, but {words}."
            )


def _too_many_stations_in_turn(line: _Line) -> Iterator[str]:
    problem = line.problem
    if problem.machines < len(problem.tasks) and (problem.sides or problem.own_machine_tasks):
        kinds = {
            t.id: f"own {t.id}" if t.own_machine else f"side {problem.side_of(t)}" for t in problem.tasks
        }
        if (chain := _longest_chain(line, kinds.__getitem__, _is_single)).places > problem.machines:
            causes = ["a change of side"] * bool(problem.sides)
            causes += ["a task with a machine of its own"] * bool(problem.own_machine_tasks)
            yield (
                f"Along the predecessors from task {chain.first} to task {chain.last}, {' or '.join(causes)} means"
                f" moving on to another machine. That takes at least {chain.places}, but {line.whole.words}."
            )


def _is_single(values: Collection[str]) -> bool:
    return len(values) == 1


def _longest_chain(line: _Line, value_of: Callable[[str], str | None], may_meet: _MayMeet) -> _Chain:
    """Any one path is a proof, so each task keeps only the path to it that looks the longest."""
    chains: dict[str, _Chain] = {}
    for task, before in line.predecessors.items():
        value = value_of(task)
        paths = {chains[other] for other in before} or {_Chain(1, frozenset(), task, task)}
        chains[task] = max((_extended(path, task, value, may_meet) for path in paths), key=_length)
    return max(chains.values(), key=_length)


def _extended(chain: _Chain, task: str, value: str | None, may_meet: _MayMeet) -> _Chain:
    if value is None or value in chain.values:
        return chain
    if may_meet(chain.values | {value}):
        return _Chain(chain.places, chain.values | {value}, chain.first, task)
    return _Chain(chain.places + 1, frozenset([value]), chain.first, task)


def _length(chain: _Chain) -> tuple[int, int, str, str]:
    return chain.places, len(chain.values), chain.first, chain.last
