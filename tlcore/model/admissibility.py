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
    allowed_machines, limit, copies, sides, side_link, variants, own_machine, or the kind of a rule.
    """

    kind: str
    message: str
    tasks: tuple[str, ...] = ()
    machine: int | None = None
    block: int | None = None

    def __str__(self) -> str:
        return self.message


def find_violations(problem: Problem, layout: Layout, idle: Sequence[Fraction]) -> tuple[Violation, ...]:
    """`idle` has the idle time of each machine."""
    return (
        *_coverage(problem, layout),
        *_machine_count(problem, layout),
        *_machine_limits(problem, layout, idle),
        *_own_machines(problem, layout),
        *_mixed_heads(problem, layout),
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


def _machine_count(problem: Problem, layout: Layout) -> Iterator[Violation]:
    used = 0
    for number, (machine, copies) in enumerate(zip(layout.machines, layout.copies, strict=True), 1):
        if not machine:
            continue
        used += copies
        if number > problem.machines:
            message = f"Machine {number} is in use, but the line has only {problem.machines}."
            yield Violation("machines", message, machine=number)
        elif used > problem.machines:
            message = (
                f"With their copies, the stations up to machine {number} take {used} machines,"
                f" but the line has only {problem.machines}."
            )
            yield Violation("machines", message, machine=number)
        if copies > problem.max_copies:
            message = (
                f"Machine {number}, with task {machine[0][0]}, is built {copies} times;"
                f" the most is {problem.max_copies}."
            )
            yield Violation("copies", message, machine=number)


def _machine_limits(problem: Problem, layout: Layout, idle: Sequence[Fraction]) -> Iterator[Violation]:
    cap = problem.max_blocks_per_machine
    for number, (machine, spare) in enumerate(zip(layout.machines, idle, strict=True), 1):
        if spare < 0:
            message = f"Machine {number} overruns the cycle time by {show(-spare, 'up')}."
            yield Violation("overload", message, machine=number)
        if cap is not None and len(machine) > cap:
            message = f"Machine {number} has {len(machine)} heads; the most is {cap}."
            yield Violation("block_count", message, machine=number)


def _own_machines(problem: Problem, layout: Layout) -> Iterator[Violation]:
    for number, machine in enumerate(layout.machines if problem.own_machine_tasks else (), 1):
        tasks = tuple(dict.fromkeys(task for block in machine for task in block))
        if len(tasks) > 1 and (own := next((t for t in tasks if t in problem.own_machine_tasks), None)):
            other = next(task for task in tasks if task != own)
            message = f"Task {own} needs a machine of its own, but shares machine {number} with task {other}."
            yield Violation("own_machine", message, tasks, number)


def _mixed_heads(problem: Problem, layout: Layout) -> Iterator[Violation]:
    for machine_number, machine in enumerate(layout.machines if problem.sides or problem.variants else (), 1):
        for number, block in enumerate(machine, 1):
            tasks = [problem.by_id[task] for task in block if task in problem.by_id]
            head = f"Head {number} of machine {machine_number}"
            if len(sides := list(dict.fromkeys(filter(None, map(problem.side_of, tasks))))) > 1:
                message = (
                    f"{head} has tasks of the sides {' and '.join(sides)}, but a head cuts from one side."
                )
                yield Violation("sides", message, block, machine_number, number)
            if len(kinds := {problem.variants_of(task): task.id for task in tasks}) > 1:
                named = [f"{task} ({', '.join(sorted(variants))})" for variants, task in kinds.items()]
                message = (
                    f"{head} has tasks {named[0]} and {named[1]}, of different variants."
                    " Each of its spindles cuts whenever it runs."
                )
                yield Violation("variants", message, block, machine_number, number)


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
        elif problem.sides and places[after].machine == places[before].machine:
            first, second = (problem.side_of(problem.by_id[task]) for task in (before, after))
            if first and second and first != second and places[after] != places[before]:
                message = (
                    f"Task {after} ({second}) must follow task {before} ({first}),"
                    f" but the sides of machine {places[after].machine} cut at the same time."
                )
                yield Violation("side_link", message, (before, after), *places[after])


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
        if not limit.allows(values):
            where = f"Head {block} of machine {machine}" if block else f"Machine {machine}"
            held = f"{len(values)} values of {limit.trait} ({', '.join(values)})"
            rule = f"the most is {limit.most}" if len(values) > limit.most else _may_meet(limit)
            message = f"{where} has {held}; {rule}."
            yield Violation("limit", message, tuple(tasks), machine, block)


def _may_meet(limit: Limit) -> str:
    return f"only {limit.describe_sets()} may meet"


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
