"""The fields that say what a curve tries. They start around the present settings."""

from dataclasses import dataclass
from fractions import Fraction

import streamlit as st

from tlcore.analysis.ranges import including, spread, usual_range
from tlcore.analysis.studies import CHANGES, COST, HEAT_MAP
from tlcore.analysis.sweeps import Axes
from tlcore.model.project import Project
from tlcore.model.quantities import MAX_PRICE, MAX_TIME, duration
from tlcore.model.tasks import MAX_MACHINES, MAX_TASKS
from tlcore.ui import text, widgets
from tlcore.ui.what_if import shared

_WIDTH = 124
_CURVE_POINTS = 12
_MAP_POINTS = {"machines": 6, "cycle_time": 7}
_CHANGES_KEY, _USUAL_CHANGES, _MOST_CHANGES = "most_changes", 5, 30
_NAMES = {"machines": "Machines", "cycle_time": "Cycle time", "max_tasks_per_block": "Spindles"}
_LIMITS = {"machines": MAX_MACHINES, "max_tasks_per_block": MAX_TASKS}


@dataclass(frozen=True)
class _Range:
    """Two fields, from and to. They start afresh when the setting itself changes."""

    name: str
    now: Fraction
    most: int

    def fields(self) -> list[tuple[str, Fraction]]:
        """The key of each, and the value that it starts at."""
        keys = (f"range_{self.name}_{self.most}_{self.now}_{end}" for end in ("from", "to"))
        ends = usual_range(self.now, self.most, whole=self.name in _LIMITS)
        return [
            (key, min(end, Fraction(_LIMITS.get(self.name, MAX_TIME))))
            for key, end in zip(keys, ends, strict=True)
        ]

    def ask(self, unit: str) -> None:
        labels = text.with_unit(f"{_NAMES[self.name]} from", "" if self.name in _LIMITS else unit), "to"
        for label, (key, usual) in zip(labels, self.fields(), strict=True):
            if self.name in _LIMITS:
                st.number_input(label, 1, _LIMITS[self.name], int(usual), width=_WIDTH, **shared.kept(key))
            else:
                st.number_input(
                    label, 0.0, float(MAX_TIME), float(usual), 1.0, "%g", width=_WIDTH, **shared.kept(key)
                )

    def values(self) -> list[Fraction]:
        low, high = (
            duration(st.session_state.get(key, usual), _NAMES[self.name]) for key, usual in self.fields()
        )
        values = including(spread(low, high, self.most, whole=self.name in _LIMITS), self.now)
        return [value for value in values if value] or [self.now]


def ask(project: Project, kind: tuple[str, ...]) -> None:
    if kind == COST:
        ask_prices()
    elif kind == CHANGES:
        st.number_input(
            "Heads, at most", 1, _MOST_CHANGES, _USUAL_CHANGES, width=_WIDTH, **shared.kept(_CHANGES_KEY)
        )
    else:
        for each in _ranges(project, kind):
            each.ask(project.unit)


def chosen(project: Project, kind: tuple[str, ...]) -> Axes:
    """For actions: read when they run, so that a field which the same click commits is not missed."""
    if kind == COST:
        return {"cost": []}
    if kind == CHANGES:
        return {"changes": [st.session_state.get(_CHANGES_KEY, _USUAL_CHANGES)]}
    return {each.name: each.values() for each in _ranges(project, kind)}


def _ranges(project: Project, kind: tuple[str, ...]) -> list[_Range]:
    sizes = _MAP_POINTS if kind == HEAT_MAP else dict.fromkeys(kind, _CURVE_POINTS)
    return [_Range(name, Fraction(getattr(project.problem, name)), most) for name, most in sizes.items()]


def ask_prices() -> None:
    for field, thing in (("machine_cost", "machine"), ("block_cost", "head")):
        st.number_input(
            f"Price of a {thing}",
            0.0,
            float(MAX_PRICE),
            step=1000.0,
            format="%.15g",
            width=170,
            **widgets.setting(field, f"the price of a {thing}"),
        )


def no_prices() -> None:
    st.info("Give the price of a machine, of a head, or both, in any currency.", icon=":material/payments:")
