"""The question that a saved result answers, and the one that Solve asks. The usual one is not written."""

import math
from fractions import Fraction
from typing import Any

from tlcore.analysis.known.claims import Rebuild
from tlcore.analysis.known.goals import (
    MOST_MARGIN,
    ByHand,
    CheapestRebuild,
    Chosen,
    FewChanges,
    Goal,
    LowestCost,
    RebuiltByHand,
)
from tlcore.analysis.known.question import KINDS, Question
from tlcore.model.errors import InputError, check_choice, quoted
from tlcore.model.quantities import MAX_TIME, duration, exact
from tlcore.model.result import Result
from tlcore.model.robustness import NORMS
from tlcore.storage.json_text import Fields, exact_json, present
from tlcore.storage.stored_layouts import layout_from_json, layout_of, layout_to_json

_PLAIN: dict[str, Goal] = {"by hand": ByHand(), "chosen": Chosen()}


def goal_to_json(goal: Goal) -> dict[str, Any] | None:
    match goal:
        case LowestCost(delay):
            terms = {"any_machines": goal.any_machines or None, "today": layout_to_json(goal.starts_from)}
            return {"kind": "lowest cost", "delay": exact_json(delay), **present(terms)}
        case FewChanges(rebuild):
            return {"kind": "few changes", "most": rebuild.most, "today": layout_to_json(rebuild.today)}
        case RebuiltByHand(today):
            return {"kind": "by hand", "today": layout_to_json(today)}
        case _ if goal == MOST_MARGIN:
            return None
    return {"kind": {plain: kind for kind, plain in _PLAIN.items()}[goal]}


def goal_from_json(result: Fields) -> Goal | None:
    if (value := result.get("question", dict, None)) is None:
        return None
    fields = Fields(
        value, f"the question of {result.place}", ("kind", "delay", "most", "today", "any_machines")
    )
    check_choice(
        f"The kind of {fields.place}",
        kind := fields.get("kind", str),
        ("lowest cost", "few changes", *_PLAIN),
    )
    if kind == "lowest cost":
        delay = exact(fields.get("delay"), f"The delay of {fields.place}")
        today, free = layout_from_json(fields, "today"), fields.get("any_machines", bool, False)
        return (
            CheapestRebuild(delay, today, any_machines=free)
            if today
            else LowestCost(delay, any_machines=free)
        )
    if kind == "few changes":
        most = _heads(fields.get("most"), fields.place)
        return FewChanges(Rebuild(layout_of(fields.get("today", list), fields.place), most))
    today = layout_from_json(fields, "today")
    return RebuiltByHand(today) if today and kind == "by hand" else _PLAIN[kind]


def question_to_json(question: Question | None) -> dict[str, Any] | None:
    if question is None:
        return None
    delays = {norm: exact_json(delay) for norm, delay in question.delays}
    return present(vars(question) | {"delays": delays or None})


def question_from_json(project: Fields) -> Question | None:
    if (value := project.get("question", dict, None)) is None:
        return None
    fields = Fields(value, "the question", ("kind", "delays", "any_machines", "most_heads"))
    check_choice("The kind of the question", kind := fields.get("kind", str), KINDS)
    delays = Fields(fields.get("delays", dict, {}), "the delays of the question", NORMS).values
    most = fields.get("most_heads", default=None)
    return Question(
        kind,
        tuple((norm, duration(delays[norm], "A delay of the question")) for norm in sorted(delays)),
        fields.get("any_machines", bool, True),
        None if most is None else _heads(most, fields.place),
    )


def _heads(most: object, place: str) -> int:
    if type(most) is not int or most < 0:
        raise InputError(f"The most changes of {place} is {quoted(most)}. Give a whole number from 0.")
    return most


def implied_goal(result: Result) -> Goal:
    """For a result that names none. Files from before questions were saved tell it in other fields."""
    if result.cost_bound is not None:  # the delay is lost, but a least cost holds for any larger one
        return LowestCost(Fraction(min(math.inf if result.radius is None else result.radius, MAX_TIME)))
    return {"hand": ByHand(), "choice": Chosen()}.get(result.found_by or "", MOST_MARGIN)
