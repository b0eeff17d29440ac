"""When two problems are about the same part, and two tasks the same task."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import fields

from tlcore.model.problem import LINE_SETTINGS, PRICES, Problem
from tlcore.model.tasks import LABEL_FIELDS, Task

_PRICING = (*PRICES, "currency")
_OTHER = tuple(each.name for each in fields(Problem) if each.name not in ("tasks", *LINE_SETTINGS, *_PRICING))


def same_part(one: Problem, other: Problem) -> bool:
    """Whether they differ in nothing but machines, cycle time, tasks per block, the line's prices and labels."""
    return all(getattr(one, name) == getattr(other, name) for name in _OTHER) and (
        one.tasks == other.tasks or list(map(_nameless, one.tasks)) == list(map(_nameless, other.tasks))
    )


def same_prices(one: Problem, other: Problem) -> bool:
    return all(getattr(one, name) == getattr(other, name) for name in PRICES)


def labelled_like(problem: Problem, present: Problem) -> Problem:
    """With the present prices, and the present labels if it is the same part. Neither changes a layout's margin."""
    changes = {
        name: getattr(present, name) for name in _PRICING if getattr(problem, name) != getattr(present, name)
    }
    if problem.tasks != present.tasks and same_part(problem, present):
        changes["tasks"] = present.tasks
    return problem.replace(**changes) if changes else problem


def _nameless(task: Task) -> dict[str, object]:
    return vars(task) | dict.fromkeys(LABEL_FIELDS)


def match(tasks: Sequence[Task], others: Sequence[Task]) -> dict[str, Task]:
    """Id → the same task among the others. A name counts first, as ids shift when a sheet is numbered anew."""
    named = _by_unique_name(others)
    found = {task.id: named[name] for name, task in _by_unique_name(tasks).items() if name in named}
    taken = {task.id for task in found.values()}
    free = {task.id: task for task in others if task.id not in taken}
    return found | {task.id: free[task.id] for task in tasks if task.id not in found and task.id in free}


def _by_unique_name(tasks: Sequence[Task]) -> dict[str, Task]:
    uses = Counter(task.name for task in tasks)
    return {task.name: task for task in tasks if task.name and uses[task.name] == 1}
