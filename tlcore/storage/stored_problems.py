"""Problems and their tasks in a project file."""

from dataclasses import asdict
from fractions import Fraction
from typing import Any

from tlcore.model.problem import Problem
from tlcore.model.tasks import Rule, Task
from tlcore.model.traits import Limit
from tlcore.storage.json_text import Fields, TextPairs, exact_json, present

# Part of the file format and of its checksum: never derive them from the classes.
SETTINGS = (
    "cycle_time",
    "machines",
    "max_tasks_per_block",
    "strict_precedence",
    "max_blocks_per_machine",
    "block_overhead",
    "machine_overhead",
)
PRICES = ("machine_cost", "block_cost")
_PROBLEM = (*SETTINGS, *PRICES, "tasks", "arcs", "rules", "limits")
_TASK = ("id", "name", "time", "uncertain", "machines", "spread", "traits")


def problem_to_json(problem: Problem) -> dict[str, Any]:
    settings = {name: getattr(problem, name) for name in SETTINGS + PRICES * problem.has_prices}
    return {
        **{name: exact_json(v) if isinstance(v, Fraction) else v for name, v in settings.items()},
        "tasks": list(map(task_to_json, problem.tasks)),
        "arcs": TextPairs(problem.arcs),
        "rules": list(map(asdict, problem.rules)),
        "limits": [{"trait": each.trait, "per": each.per, "most": each.most} for each in problem.limits],
    }


def task_to_json(task: Task) -> dict[str, Any]:
    fields = {"id": task.id, "name": task.name, "time": exact_json(task.time), "uncertain": task.uncertain}
    rare = {"machines": task.machines, "spread": exact_json(task.spread), "traits": dict(task.traits) or None}
    return fields | present(rare)


def problem_from_json(owner: Fields) -> Problem:
    """The owner's "problem"."""
    fields = Fields(owner.get("problem"), f"the problem of {owner.place}", _PROBLEM)
    rules = fields.each("rules", "rule", ("kind", "tasks"))
    limits = fields.each("limits", "limit", ("trait", "per", "most"))
    return Problem(
        tasks=tasks_from_json(fields),
        arcs=fields.get("arcs", list, ()),
        rules=[Rule(rule.get("kind", str), rule.get("tasks", list)) for rule in rules],
        limits=[
            Limit(limit.get("trait", str), limit.get("per", str, "block"), limit.get("most", default=1))
            for limit in limits
        ],
        **present({name: fields.values.get(name) for name in SETTINGS + PRICES}),
    )


def tasks_from_json(owner: Fields) -> list[Task]:
    return [
        Task(
            task.get("id"),
            task.get("time"),
            task.get("uncertain", bool),
            task.get("name", str, ""),
            task.get("machines", list, None),
            task.get("spread", default=None),
            task.get("traits", dict, None),
        )
        for task in owner.each("tasks", "task", _TASK)
    ]
