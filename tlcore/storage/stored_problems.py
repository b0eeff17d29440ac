"""Problems and their tasks in a project file."""

from collections.abc import Iterator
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
_SETTINGS_SINCE_3 = {"sides": None, "max_copies": 1}  # with the value that is not written
_ALL_SETTINGS = (*SETTINGS, *PRICES, *_SETTINGS_SINCE_3)
_PROBLEM = (*_ALL_SETTINGS, "tasks", "arcs", "rules", "limits")
_TASK = ("id", "name", "time", "uncertain", "machines", "spread", "traits")
_TASK_SINCE_3 = ("variants", "feed", "own_machine", "machine_cost", "tool_life", "notes")


def problem_to_json(problem: Problem) -> dict[str, Any]:
    settings = {name: getattr(problem, name) for name in SETTINGS + PRICES * problem.has_prices}
    return {
        **{name: exact_json(v) if isinstance(v, Fraction) else v for name, v in settings.items()},
        **_settings_since_3(problem),
        "tasks": list(map(task_to_json, problem.tasks)),
        "arcs": TextPairs(problem.arcs),
        "rules": list(map(asdict, problem.rules)),
        "limits": [present(asdict(limit) | {"sets": limit.sets or None}) for limit in problem.limits],
    }


def task_to_json(task: Task) -> dict[str, Any]:
    fields = {"id": task.id, "name": task.name, "time": exact_json(task.time), "uncertain": task.uncertain}
    rare = {"machines": task.machines, "spread": exact_json(task.spread), "traits": dict(task.traits) or None}
    labels = {"tool_life": exact_json(task.tool_life), "notes": dict(task.notes) or None}  # in no checksum
    return fields | present(rare) | _task_since_3(task) | present(labels)


def version_3_facts(problem: Problem) -> Iterator[str]:
    """For the checksums. A field that is not in use adds nothing, so those of earlier files are still right."""
    yield from map(ascii, _settings_since_3(problem).items())
    yield from (ascii((task.id, facts)) for task in problem.tasks if (facts := _task_since_3(task)))
    yield from (ascii((number, limit.sets)) for number, limit in enumerate(problem.limits) if limit.sets)


def _settings_since_3(problem: Problem) -> dict[str, Any]:
    values = {name: getattr(problem, name) for name in _SETTINGS_SINCE_3}
    return {name: value for name, value in values.items() if value != _SETTINGS_SINCE_3[name]}


def _task_since_3(task: Task) -> dict[str, Any]:
    return present(
        {
            "variants": task.variants or None,
            "feed": exact_json(task.feed),
            "own_machine": task.own_machine or None,
            "machine_cost": exact_json(task.machine_cost),
        }
    )


def problem_from_json(owner: Fields) -> Problem:
    """The owner's "problem"."""
    fields = Fields(owner.get("problem"), f"the problem of {owner.place}", _PROBLEM)
    rules = fields.each("rules", "rule", ("kind", "tasks"))
    limits = fields.each("limits", "limit", ("trait", "per", "most", "sets"))
    return Problem(
        tasks=tasks_from_json(fields),
        arcs=fields.get("arcs", list, ()),
        rules=[Rule(rule.get("kind", str), rule.get("tasks", list)) for rule in rules],
        limits=map(_limit, limits),
        **present({name: fields.values.get(name) for name in _ALL_SETTINGS}),
    )


def _limit(fields: Fields) -> Limit:
    return Limit(
        fields.get("trait", str),
        fields.get("per", str, "block"),
        fields.get("most", default=1),
        fields.get("sets", list, ()),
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
            task.get("variants", list, None),
            task.get("feed", default=None),
            task.get("own_machine", bool, False),
            task.get("machine_cost", default=None),
            task.get("tool_life", default=None),
            task.get("notes", dict, None),
        )
        for task in owner.each("tasks", "task", _TASK + _TASK_SINCE_3)
    ]
