"""What a line costs. Each copy of a station pays for its machine and its heads."""

from collections.abc import Iterator
from fractions import Fraction

from tlcore.model.layout import Layout, Machine
from tlcore.model.problem import Problem
from tlcore.model.tasks import Task


def machine_price(problem: Problem, machine: Machine) -> Fraction:
    """Of one copy, with its heads. An empty station is not built."""
    if not machine:
        return Fraction(0)
    own = (bare_price(problem, task.id) for task in _own_tasks(problem, machine))
    return next(own, problem.machine_cost) + problem.block_cost * heads_on(problem, machine)


def bare_price(problem: Problem, own_task: str) -> Fraction:
    """Of a task's own machine."""
    price = problem.by_id[own_task].machine_cost if own_task in problem.by_id else None
    return problem.machine_cost if price is None else price


def heads_on(problem: Problem, machine: Machine) -> int:
    """On one copy. A task's own machine has none."""
    return sum(not any(_own_tasks(problem, (block,))) for block in machine)


def line_price(problem: Problem, layout: Layout) -> Fraction:
    stations = zip(layout.machines, layout.copies, strict=True)
    return sum((copies * machine_price(problem, machine) for machine, copies in stations), Fraction(0))


def head_count(problem: Problem, layout: Layout) -> int:
    stations = zip(layout.machines, layout.copies, strict=True)
    return sum(copies * heads_on(problem, machine) for machine, copies in stations)


def _own_tasks(problem: Problem, machine: Machine) -> Iterator[Task]:
    own = problem.own_machine_tasks
    return (problem.by_id[task] for block in machine if own for task in block if task in own)
