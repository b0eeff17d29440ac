"""Results in a project file. A file can be edited, so no stored figure is taken on trust."""

import hashlib
import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any, get_args

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import MOST_MARGIN, Chosen
from tlcore.analysis.known.version import SEARCH_VERSION
from tlcore.model.errors import InputError, check_choice
from tlcore.model.evaluation import evaluate
from tlcore.model.problem import Problem
from tlcore.model.quantities import Radius, duration, exact
from tlcore.model.result import Result, Status
from tlcore.model.robustness import NORMS
from tlcore.storage.json_text import Fields, exact_json, present
from tlcore.storage.stored_goals import goal_from_json, goal_to_json, implied_goal
from tlcore.storage.stored_layouts import layout_from_json, layout_to_json
from tlcore.storage.stored_problems import PRICES, SETTINGS, version_3_facts

_COSTS = ("cost", "cost_bound")
_FIELDS = ("status", "norm", "radius", "bound", "layout", "seconds", "found_by", "proved_by", "notes")
_OPTIONAL = ("warnings", "question", "search", "checksum")
_CHANGED = "The project file was changed after this result was saved"


def result_to_json(design: Design) -> dict[str, Any]:
    result = design.result
    stamps = present(
        {"question": goal_to_json(design.goal), "search": None if design.inherited else SEARCH_VERSION}
    )
    return {
        **{name: getattr(result, name) for name in _FIELDS},
        "radius": exact_json(result.radius),
        "bound": exact_json(result.bound),
        "layout": layout_to_json(result.layout),
        **present({name: exact_json(getattr(result, name)) for name in _COSTS}),
        **present({"warnings": result.warnings or None}),
        **stamps,
        "checksum": _checksum(design.problem, result, stamps),
    }


def design_from_json(problem: Problem, owner: Fields) -> Design:
    """The owner's result, with its radius measured afresh and its proof kept only if nothing changed."""
    fields = Fields(owner.get("result"), f"the result of {owner.place}", (*_FIELDS, *_COSTS, *_OPTIONAL))
    stored, named, search = _as_stored(fields), goal_from_json(fields), fields.get("search", str, None)
    stamps = present({"question": named and goal_to_json(named), "search": search})
    goal, radius = named or implied_goal(stored), _measured(problem, stored)
    if stored.found_by == "choice":  # the goal says so
        stored = replace(stored, found_by=None)
    if radius == stored.radius and fields.get("checksum", str, "") == _checksum(problem, stored, stamps):
        return Design(problem, stored, goal, inherited=search != SEARCH_VERSION)
    if radius is None:
        note = f"{_CHANGED}, and the result no longer holds. Solve again."
        return Design(problem, Result("unknown", stored.norm, layout=stored.layout, notes=(note,)))
    note = f"{_CHANGED}. Its layout was measured again, and is not proven the best. Solve again."
    found = (stored.layout, stored.seconds, stored.found_by)
    result = Result("feasible", stored.norm, radius, math.inf, *found, notes=(note,))
    return Design(problem, result, Chosen() if goal.is_asked and goal != MOST_MARGIN else goal)


def _measured(problem: Problem, result: Result) -> Radius | None:
    try:
        return evaluate(problem, result.layout).radius(result.norm) if result.layout else None
    except InputError:  # a spread was taken out of the file
        return None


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
        cost=_cost(fields, "cost"),
        cost_bound=_cost(fields, "cost_bound"),
        warnings=fields.texts("warnings"),
    )


def _cost(fields: Fields, key: str) -> Fraction | None:
    value = fields.get(key, default=None)
    return None if value is None else exact(value, f"The {key} of {fields.place}")


def _radius(fields: Fields, key: str) -> Radius | None:
    value = fields.get(key, default=None)
    if value is None:
        return None
    return math.inf if value == "inf" else exact(value, f"The {key} of {fields.place}")


def _checksum(problem: Problem, result: Result, stamps: dict[str, Any]) -> str:
    """Ties a claim to all that it depends on. It detects edits; it is not a signature.

    It is part of the file format: a change here would take the proofs from saved files.
    """
    facts = (
        *(f"{task.id!a} {task.time} {task.uncertain} {task.machines}" for task in problem.tasks),
        ascii(problem.arcs),
        ascii([(rule.kind, rule.tasks) for rule in problem.rules]),
        *(getattr(problem, name) for name in SETTINGS),
        *(result.status, result.norm, exact_json(result.radius), exact_json(result.bound)),
        ascii(layout_to_json(result.layout)),
        *_version_2_facts(problem, result),
        *version_3_facts(problem),
        *map(ascii, stamps.items()),
    )
    return hashlib.sha256("\n".join(map(str, facts)).encode()).hexdigest()[:16]


def _version_2_facts(problem: Problem, result: Result) -> Iterator[str]:
    """None for what version 1 could hold, so that its checksums are still right."""
    for task in problem.tasks:
        if task.spread is not None or task.traits:
            yield f"{task.id!a} {task.spread} {sorted(task.traits.items())!a}"
    yield from (f"{limit.trait!a} {limit.per} {limit.most}" for limit in problem.limits)
    yield from (f"{name} {price}" for name in PRICES if (price := getattr(problem, name)))
    yield from (f"{name} {cost}" for name in _COSTS if (cost := getattr(result, name)) is not None)
