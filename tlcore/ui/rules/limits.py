"""Limits: how many values of a trait may meet in one head, and on one machine."""

from dataclasses import replace
from functools import partial

import streamlit as st

from tlcore.model.problem import Problem
from tlcore.model.summary import listed
from tlcore.model.traits import LIMIT_SCOPES, Limit, values_of
from tlcore.ui import session, text, widgets
from tlcore.ui.rules import sets

_ANY = 0


def draw(problem: Problem) -> None:
    for trait in problem.traits:
        values = values_of(trait, (task.traits for task in problem.tasks))
        name, *places = st.columns([5, 3, 3], vertical_alignment="center")
        name.markdown(f"**{text.md(trait)}** :gray[:small[{text.md(listed(values))}]]")
        for place, per in zip(places, LIMIT_SCOPES, strict=True):
            with place:
                _choice(problem, trait, per, len(values))
    sets.draw(problem)


def _choice(problem: Problem, trait: str, per: str, values: int) -> None:
    limits = [each for each in problem.limits if (each.trait, each.per) == (trait, per)]
    most = min((each.most for each in limits), default=_ANY)
    # Sets limit the number too: to the size of the largest.
    widest = max((len(values) for each in limits for values in each.sets), default=_ANY)
    choices = sorted({widest, 1, *range(2, values), most})
    scope = "head" if per == "block" else "machine"
    st.selectbox(
        text.md(f"{trait} per {scope}"),
        choices,
        format_func=lambda most: (
            f"{ {_ANY: 'Any number', 1: 'One'}.get(most, f'At most {most}') } per {scope}"
        ),
        label_visibility="collapsed",
        **widgets.stored(f"limit {per} {trait}", most, partial(_set, trait, per), choices),
    )


def _set(trait: str, per: str, most: int) -> None:
    present = session.project().problem.limits
    limits = [each for each in present if (each.trait, each.per) != (trait, per)]
    with_sets = [each for each in present if each.sets and each not in limits]
    if most == _ANY:
        limits += with_sets
    else:
        limits += (replace(each, most=most) for each in with_sets or [Limit(trait, per)])
    session.edit_problem(f"the change of the limit on {trait}", limits=limits)
