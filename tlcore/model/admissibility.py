"""Everything that can make a layout inadmissible."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from tlcore.model.layout import Layout, Place
from tlcore.model.problem import Problem
from tlcore.model.quantities import show
from tlcore.model.tasks import Rule
from tlcore.model.traits import Limit, values_of


@dataclass(frozen=True)
class Violation:
    """One broken constraint, with the tasks and the place to draw it at.

    `kind` is missing, unknown, repeated, machines, overload, block_size, block_count, precedence,
    allowed_machines, limit, or the kind of a rule.
    """

    kind: str
    message: str
    tasks: tuple[str, ...] = ()
    machine: int | None = None
    block: int | None = None

    def __str__(self) -> str:
        return self.message


def find_violations(problem: Problem, layout: Layout, loads: Sequence[Fraction]) -> tuple[Violation, ...]:
    return (
        *_coverage(problem, layout),
        *_machine_limits(problem, layout, loads),
        *_block_sizes(problem, layout),
        *_precedence(problem, layout),
        *_allowed_machines(problem, layout),
        *(violation for rule in problem.rules for violation in _rule(rule, layout)),
        *(violation for limit in problem.limits for violation in _limit(limit, problem, layout)),
    )


def _coverage(problem: Problem, layout: Layout) -> Iterator[Violation]:
    placed = Counter(task for machine in layout.machines for block in machine for task in block)
    for task in problem.by_id:
        if task not in placed:
            yield Violation("missing", f"Task {task} is on no machine.", (task,))
    for task, times in placed.items():
        if task not in problem.by_id:
            yield Violation("unknown", f"Task {task} is in the layout, but not in the task list.", (task,))
        elif times > 1:
            yield Violation("repeated", f"Task {task} is placed {times} times.", (task,))


def _machine_limits(problem: Problem, layout: Layout, loads: Sequence[Fraction]) -> Iterator[Violation]:
    cap = problem.max_blocks_per_machine
    for number, (machine, load) in enumerate(zip(layout.machines, loads, strict=True), 1):
        if machine and number > problem.machines:
            message = f"Machine {number} is in use, but the line has only {problem.machines}."
            yield Violation("machines", message, machine=number)
        if load > problem.cycle_time:
            message = f"Machine {number} overruns the cycle time by {show(load - problem.cycle_time, 'up')}."
            yield Violation("overload", message, machine=number)
        if cap is not None and len(machine) > cap:
            message = f"Machine {number} has {len(machine)} heads; the most is {cap}."
            yield Violation("block_count", message, machine=number)


def _block_sizes(problem: Problem, layout: Layout) -> Iterator[Violation]:
    most = problem.max_tasks_per_block
    for machine_number, machine in enumerate(layout.machines, 1):
        for number, block in enumerate(machine, 1):
            if len(block) > most:
                message = (
                    f"Head {number} of machine {machine_number} has {len(block)} tasks; the most is {most}."
                )
                yield Violation("block_size", message, block, machine_number, number)


def _precedence(problem: Problem, layout: Layout) -> Iterator[Violation]:
    places = layout.places
    for before, after in problem.arcs:
        if before not in places or after not in places:
            continue
        if places[after] < places[before]:
            message = f"Task {after} runs before task {before}, which it must follow."
            yield Violation("precedence", message, (before, after), *places[after])
        elif problem.strict_precedence and places[after] == places[before]:
            message = f"Task {after} shares a head with task {before}, which must finish first."
            yield Violation("precedence", message, (before, after), *places[after])


def _allowed_machines(problem: Problem, layout: Layout) -> Iterator[Violation]:
    for task in problem.tasks:
        place = layout.places.get(task.id)
        if place and task.machines and place.machine not in task.machines:
            allowed = " or ".join(map(str, task.machines))
            message = f"Task {task.id} is on machine {place.machine}, but may only go to machine {allowed}."
            yield Violation("allowed_machines", message, (task.id,), *place)


def _limit(limit: Limit, problem: Problem, layout: Layout) -> Iterator[Violation]:
    groups: dict[tuple[int, int | None], list[str]] = defaultdict(list)
    for task, place in layout.places.items():
        if task in problem.by_id and limit.trait in problem.by_id[task].traits:
            groups[place.machine, place.block if limit.on_blocks else None].append(task)
    for (machine, block), tasks in groups.items():
        values = values_of(limit.trait, (problem.by_id[task].traits for task in tasks))
        if len(values) > limit.most:
            where = f"Head {block} of machine {machine}" if block else f"Machine {machine}"
            held = f"{len(values)} values of {limit.trait} ({', '.join(values)})"
            message = f"{where} has {held}; the most is {limit.most}."
            yield Violation("limit", message, tuple(tasks), machine, block)


def _rule(rule: Rule, layout: Layout) -> Iterator[Violation]:
    groups: dict[Place | int, list[str]] = defaultdict(list)
    for task in rule.tasks:
        if place := layout.places.get(task):
            groups[place if rule.on_blocks else place.machine].append(task)
    if rule.together:
        if len(groups) > 1:
            yield Violation(rule.kind, f"{rule.describe()}.", rule.tasks)
        return
    for group in groups.values():
        if len(group) > 1:
            machine, block = layout.places[group[0]]
            message = f"{Rule(rule.kind, group).describe()}."
            yield Violation(rule.kind, message, tuple(group), machine, block if rule.on_blocks else None)
