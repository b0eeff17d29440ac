"""The question that a saved result answers. The most margin, which is the usual one, is not written."""

import math
from fractions import Fraction
from typing import Any

from tlcore.analysis.known.claims import Rebuild
from tlcore.analysis.known.goals import MOST_MARGIN, ByHand, Chosen, FewChanges, Goal, LowestCost
from tlcore.model.errors import InputError, check_choice, quoted
from tlcore.model.quantities import MAX_TIME, exact
from tlcore.model.result import Result
from tlcore.storage.json_text import Fields, exact_json
from tlcore.storage.stored_layouts import layout_of, layout_to_json

_PLAIN: dict[str, Goal] = {"by hand": ByHand(), "chosen": Chosen()}


def goal_to_json(goal: Goal) -> dict[str, Any] | None:
    match goal:
        case LowestCost(delay):
            return {"kind": "lowest cost", "delay": exact_json(delay)}
        case FewChanges(rebuild):
            return {"kind": "few changes", "most": rebuild.most, "today": layout_to_json(rebuild.today)}
        case _ if goal == MOST_MARGIN:
            return None
    return {"kind": {plain: kind for kind, plain in _PLAIN.items()}[goal]}


def goal_from_json(result: Fields) -> Goal | None:
    if (value := result.get("question", dict, None)) is None:
        return None
    fields = Fields(value, f"the question of {result.place}", ("kind", "delay", "most", "today"))
    check_choice(
        f"The kind of {fields.place}",
        kind := fields.get("kind", str),
        ("lowest cost", "few changes", *_PLAIN),
    )
    if kind == "lowest cost":
        return LowestCost(exact(fields.get("delay"), f"The delay of {fields.place}"))
    if kind == "few changes":
        if type(most := fields.get("most")) is not int:
            raise InputError(f"The most changes of {fields.place} is {quoted(most)}. Give a whole number.")
        return FewChanges(Rebuild(layout_of(fields.get("today", list), fields.place), most))
    return _PLAIN[kind]


def implied_goal(result: Result) -> Goal:
    """For a result that names none. Files from before questions were saved tell it in other fields."""
    if result.cost_bound is not None:  # the delay is lost, but a least cost holds for any larger one
        return LowestCost(Fraction(min(math.inf if result.radius is None else result.radius, MAX_TIME)))
    return {"hand": ByHand(), "choice": Chosen()}.get(result.found_by or "", MOST_MARGIN)
