"""The fields that say what a curve tries. They start around the present settings."""

from fractions import Fraction

import streamlit as st

from tlcore.analysis.asking.ranges import Range
from tlcore.analysis.asking.studies import CHANGES, COST, ranges_of
from tlcore.analysis.asking.sweeps import Axes
from tlcore.analysis.known.project import Project
from tlcore.model.quantities import MAX_PRICE, duration
from tlcore.ui import text, widgets
from tlcore.ui.what_if import shared

_WIDTH = 124
_CHANGES_KEY, _USUAL_CHANGES, _MOST_CHANGES = "most_changes", 5, 30
_NAMES = {"machines": "Machines", "cycle_time": "Cycle time", "max_tasks_per_block": "Spindles"}


def _fields(each: Range) -> list[tuple[str, Fraction]]:
    """From and to: the key of each, and its first value. They start afresh when the setting itself changes."""
    keys = (f"range_{each.name}_{each.most}_{each.now}_{end}" for end in ("from", "to"))
    return list(zip(keys, each.usual_ends, strict=True))


def _ask_range(each: Range, unit: str) -> None:
    labels = text.with_unit(f"{_NAMES[each.name]} from", "" if each.whole else unit), "to"
    for label, (key, usual) in zip(labels, _fields(each), strict=True):
        if each.whole:
            st.number_input(label, 1, int(each.highest), int(usual), width=_WIDTH, **shared.kept(key))
        else:
            st.number_input(
                label, 0.0, float(each.highest), float(usual), 1.0, "%g", width=_WIDTH, **shared.kept(key)
            )


def _values(each: Range) -> list[Fraction]:
    ends = (duration(st.session_state.get(key, usual), _NAMES[each.name]) for key, usual in _fields(each))
    return each.values(*ends)


def ask(project: Project, kind: tuple[str, ...]) -> None:
    if kind == COST:
        ask_prices()
    elif kind == CHANGES:
        st.number_input(
            "Heads, at most", 1, _MOST_CHANGES, _USUAL_CHANGES, width=_WIDTH, **shared.kept(_CHANGES_KEY)
        )
    else:
        for each in ranges_of(project.problem, kind):
            _ask_range(each, project.unit)


def chosen(project: Project, kind: tuple[str, ...]) -> Axes:
    """For actions: read when they run, so that a field which the same click commits is not missed."""
    if kind == COST:
        return {"cost": []}
    if kind == CHANGES:
        return {"changes": [st.session_state.get(_CHANGES_KEY, _USUAL_CHANGES)]}
    return {each.name: _values(each) for each in ranges_of(project.problem, kind)}


def ask_prices() -> None:
    for field, thing in (("machine_cost", "machine"), ("block_cost", "head")):
        st.number_input(
            f"Price of a {thing}",
            0.0,
            float(MAX_PRICE),
            step=1000.0,
            format="%.15g",
            width=150,
            **widgets.setting(field, f"the price of a {thing}"),
        )


def no_prices() -> None:
    st.info("Give the price of a machine, of a head, or both, in any currency.", icon=":material/payments:")
