"""Which values of a trait may meet, as the faces of one clamping do."""

from dataclasses import replace

import streamlit as st

from tlcore.model.problem import Problem
from tlcore.model.traits import LIMIT_SCOPES, Limit, values_of
from tlcore.ui import session, text, widgets
from tlcore.ui.common import choices
from tlcore.ui.rules.rows import rule_row

_PLACES = {"block": "in one head", "machine": "on one machine"}
_FEWEST_VALUES = 3  # of two, the number per place says it all


def draw(problem: Problem) -> None:
    in_hand: Limit | None = st.session_state.get(_key())
    for number, limit in enumerate(problem.limits):
        if limit.sets and limit != in_hand:
            words = f"may meet {_PLACES[limit.per]}" + f", {limit.most} at a time" * _is_capped(limit)
            subject = f"{limit.trait}: only {limit.describe_sets()}"
            rule_row(f"sets {number}", subject, words, edit=(_take, limit), remove=(_save, limit, ()))
    if in_hand and in_hand.trait in problem.traits:
        _form(problem, in_hand)
    else:
        _offer(problem)


def _key() -> str:
    return session.own("sets_in_hand")


def _values(problem: Problem, trait: str) -> tuple[str, ...]:
    return values_of(trait, (task.traits for task in problem.tasks))


def _is_capped(limit: Limit) -> bool:
    return any(len(each) > limit.most for each in limit.sets)


def _offer(problem: Problem) -> None:
    taken = {(limit.trait, limit.per) for limit in problem.limits if limit.sets}
    traits = [trait for trait in problem.traits if len(_values(problem, trait)) >= _FEWEST_VALUES]
    if places := [(trait, per) for trait in traits for per in LIMIT_SCOPES if (trait, per) not in taken]:
        with st.popover("Say which values may meet", type="tertiary", key=widgets.current_key("sets_offer")):
            for trait, per in places:
                label, take = text.md(f"{trait} {_PLACES[per]}"), session.act(_take, Limit(trait, per))
                st.button(label, f"new sets {per} {trait}", on_click=take, type="tertiary")


def _form(problem: Problem, limit: Limit) -> None:
    """Saved as a whole, since half of the sets may break a rule that all of them keep."""
    st.markdown(f"**{text.md(limit.trait)}: which values may meet {_PLACES[limit.per]}**")
    st.caption("One line for each set, such as the faces of one clamping. A value in no set stays by itself.")
    choices.sets(widgets.current_key("sets"), limit.trait, _values(problem, limit.trait), limit.sets)
    with st.container(horizontal=True):
        st.button("Done", "save_sets", on_click=session.act(_done, limit), type="primary")
        st.button("Cancel", "cancel_sets", on_click=session.act(_take, None))


def _take(limit: Limit | None) -> None:
    st.session_state[_key()] = limit
    widgets.renew("sets")
    widgets.renew("sets_offer")


def _done(limit: Limit) -> None:
    if st.session_state.get(_key()) is None:  # a double click
        return
    if _save(limit, choices.chosen_sets(widgets.current_key("sets"))):
        _take(None)


def _save(old: Limit, sets: choices.Sets) -> bool:
    """The number of values per place rises to that of the largest set, unless it was kept below on purpose."""
    limits = list(session.project().problem.limits)
    same = [each for each in limits if (each.trait, each.per, each.sets) == (old.trait, old.per, old.sets)]
    present = min(same, key=lambda each: each.most, default=Limit(old.trait, old.per))
    most = present.most if _is_capped(present) else max([present.most, *map(len, sets)])
    new = replace(present, most=most, sets=sets)
    limits = [new if each in same else each for each in limits] + [new] * bool(sets)
    saved = session.edit_problem(f"the change of the sets of {old.trait}", limits=limits)
    if saved and same and most != present.most:
        session.notify(
            f"Up to {most} values of {old.trait} may now meet {_PLACES[old.per]}, to fit the sets."
        )
    return saved
