"""When two problems are about the same part."""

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
