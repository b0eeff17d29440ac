"""Limits: how many values of a trait may meet in one head, and on one machine."""

from functools import partial

import streamlit as st

from tlcore.model.problem import Problem
from tlcore.model.summary import listed
from tlcore.model.traits import LIMIT_SCOPES, Limit, values_of
from tlcore.ui import session, text, widgets

_ANY = 0


def draw(problem: Problem) -> None:
    for trait in problem.traits:
        values = values_of(trait, (task.traits for task in problem.tasks))
        name, *places = st.columns([5, 3, 3], vertical_alignment="center")
        name.markdown(f"**{text.md(trait)}** :gray[:small[{text.md(listed(values))}]]")
        for place, per in zip(places, LIMIT_SCOPES, strict=True):
            with place:
                _choice(problem, trait, per, len(values))


def _choice(problem: Problem, trait: str, per: str, values: int) -> None:
    most = min((each.most for each in problem.limits if (each.trait, each.per) == (trait, per)), default=_ANY)
    choices = sorted({_ANY, 1, *range(2, values), most})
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
    limits = [each for each in session.project().problem.limits if (each.trait, each.per) != (trait, per)]
    if most != _ANY:
        limits.append(Limit(trait, per, most))
    session.edit_problem(f"the change of the limit on {trait}", limits=limits)
