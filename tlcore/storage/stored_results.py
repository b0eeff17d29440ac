"""Results in a project file. A file can be edited, so no stored figure is taken on trust."""

import hashlib
import math
from dataclasses import replace
from typing import Any, get_args

from tlcore.model.errors import check_choice
from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import Radius, duration, exact
from tlcore.model.result import Result, Status
from tlcore.model.robustness import NORMS
from tlcore.storage.json_text import Fields, exact_json

# Part of the file format, like everything that `_checksum` takes in: never derive them from the classes.
SETTINGS = (
    "cycle_time",
    "machines",
    "max_tasks_per_block",
    "strict_precedence",
    "max_blocks_per_machine",
    "block_overhead",
    "machine_overhead",
)
_FIELDS = ("status", "norm", "radius", "bound", "layout", "seconds", "found_by", "proved_by", "notes")
_CHANGED = "The project file was changed after this result was saved"


def result_to_json(problem: Problem, result: Result) -> dict[str, Any]:
    return {
        **{name: getattr(result, name) for name in _FIELDS},
        "radius": exact_json(result.radius),
        "bound": exact_json(result.bound),
        "layout": layout_to_json(result.layout),
        "checksum": _checksum(problem, result),
    }


def layout_to_json(layout: Layout | None) -> list[Any] | None:
    return None if layout is None else list(layout.machines)


def layout_from_json(fields: Fields, key: str) -> Layout | None:
    machines = fields.get(key, list, None)
    return None if machines is None else Layout(machines)


def result_from_json(problem: Problem, owner: Fields) -> Result:
    """The owner's result, with its radius measured afresh and its proof kept only if nothing changed."""
    fields = Fields(owner.get("result"), f"the result of {owner.place}", (*_FIELDS, "checksum"))
    stored = _as_stored(fields)
    radius = None if stored.layout is None else evaluate(problem, stored.layout).radius(stored.norm)
    if radius == stored.radius and fields.get("checksum", str, "") == _checksum(problem, stored):
        return stored
    if radius is None:
        note = f"{_CHANGED}, and the result no longer holds. Solve again."
        return Result("unknown", stored.norm, layout=stored.layout, notes=(note,))
    note = f"{_CHANGED}. Its layout was measured again, and is not proven the best. Solve again."
    return replace(stored, status="feasible", radius=radius, bound=math.inf, proved_by=None, notes=(note,))


def _as_stored(fields: Fields) -> Result:
    check_choice(f"The status of {fields.place}", fields.get("status"), get_args(Status))
    check_choice(f"The norm of {fields.place}", fields.get("norm"), NORMS)
    return Result(
        status=fields.get("status"),
        norm=fields.get("norm"),
        radius=_radius(fields, "radius"),
        bound=_radius(fields, "bound"),
        layout=layout_from_json(fields, "layout"),
        seconds=float(duration(fields.get("seconds", default=0), f"The run time of {fields.place}")),
        found_by=fields.get("found_by", str, None),
        proved_by=fields.get("proved_by", str, None),
        notes=fields.texts("notes"),
    )


def _radius(fields: Fields, key: str) -> Radius | None:
    value = fields.get(key, default=None)
    if value is None:
        return None
    return math.inf if value == "inf" else exact(value, f"The {key} of {fields.place}")


def _checksum(problem: Problem, result: Result) -> str:
    """Ties a claim to all that it depends on. It detects edits; it is not a signature."""
    facts = (
        *(f"{task.id!a} {task.time} {task.uncertain} {task.machines}" for task in problem.tasks),
        ascii(problem.arcs),
        ascii([(rule.kind, rule.tasks) for rule in problem.rules]),
        *(getattr(problem, name) for name in SETTINGS),
        *(result.status, result.norm, exact_json(result.radius), exact_json(result.bound)),
        ascii(layout_to_json(result.layout)),
    )
    return hashlib.sha256("\n".join(map(str, facts)).encode()).hexdigest()[:16]
