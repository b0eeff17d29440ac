"""The fields that say what a curve tries. They open on the study that the part holds, so that it is not run anew."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import streamlit as st

from tlcore.analysis.asking.curve import CurveKind
from tlcore.analysis.asking.prices import PRICE
from tlcore.analysis.asking.ranges import Range
from tlcore.analysis.asking.rebuilding import CHANGES, most_changes
from tlcore.analysis.asking.sweeps import SettingCurve
from tlcore.analysis.known.known import Study
from tlcore.analysis.known.project import Project
from tlcore.model.quantities import duration
from tlcore.ui import question, text
from tlcore.ui.common.fields import kept

_WIDTH = 124
_USUAL_CHANGES, _MOST_CHANGES = 5, 30
_NAMES = {
    "machines": "Machines",
    "cycle_time": "Cycle time",
    "max_tasks_per_block": "Spindles",
    "demand": "Demand",
}


def ask(kind: CurveKind, project: Project, held: Study | None) -> Study:
    if isinstance(kind, SettingCurve):
        axes = dict(held.axes) if held else {}
        values = [_values(each, axes.get(each.name), project.unit) for each in kind.ranges(project)]
        return replace(kind.study(project, *values), target=_target(kind, project, held))
    if kind is CHANGES:
        usual = most_changes(held) if held else _USUAL_CHANGES
        most = st.number_input(
            "Heads, at most", 1, _MOST_CHANGES, usual, width=_WIDTH, **kept("most_changes")
        )
        return CHANGES.study(project, most)
    return PRICE.study(project)


def _values(each: Range, held: tuple[Fraction, ...] | None, unit: str) -> list[Fraction]:
    """The fields start afresh when the setting itself changes."""
    ends = (held[0], held[-1]) if held and each.values(held[0], held[-1]) == list(held) else each.usual_ends
    labels = {"from": text.with_unit(f"{_NAMES[each.name]} from", "" if each.whole else unit), "to": "to"}
    typed: list[float] = []
    for (end, label), usual in zip(labels.items(), ends, strict=True):
        state: dict[str, Any] = kept(f"range_{each.name}_{each.most}_{each.now}_{end}") | {"width": _WIDTH}
        if each.whole:
            typed.append(st.number_input(label, 1, int(each.highest), int(usual), **state))
        else:
            typed.append(st.number_input(label, 0.0, float(each.highest), float(usual), 1.0, "%g", **state))
    return each.values(*(duration(value, _NAMES[each.name]) for value in typed))


def _target(kind: SettingCurve, project: Project, held: Study | None) -> Fraction | None:
    if not kind.least or kind.goal(project).asks_price:
        return None
    norm = project.options.norm
    same_measure = held is not None and held.basis == kind.basis(project)
    usual = (
        question.delay_text(held.target, norm) if held and same_measure and held.target is not None else ""
    )
    label = f"{kind.least.capitalize()} to absorb"
    typed = st.text_input(
        question.delay_label(label, project),
        usual,
        placeholder="A delay, if you like",
        width=250,
        **kept(f"target_{kind.axis_names[0]}_{norm}"),
    )
    return question.read_delay(typed, project) if typed.strip() else None
