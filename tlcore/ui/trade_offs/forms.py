"""The page's side of each kind of curve: the fields that say what it tries, and what it needs first."""

from abc import ABC, abstractmethod
from fractions import Fraction

import streamlit as st

from tlcore.analysis.asking.curve import Curve, CurveKind
from tlcore.analysis.asking.demands import DemandCurve
from tlcore.analysis.asking.prices import PRICE
from tlcore.analysis.asking.ranges import Range
from tlcore.analysis.asking.rebuilding import CHANGES
from tlcore.analysis.asking.sweeps import SettingCurve
from tlcore.analysis.known.known import Study
from tlcore.analysis.known.project import Project
from tlcore.exports.csv_exports import csv_bytes, sweep_csv
from tlcore.model.quantities import duration
from tlcore.ui import text
from tlcore.ui.what_if import shared

_WIDTH = 124
_CHANGES_KEY, _USUAL_CHANGES, _MOST_CHANGES = "most_changes", 5, 30
_NAMES = {
    "machines": "Machines",
    "cycle_time": "Cycle time",
    "max_tasks_per_block": "Spindles",
    "demand": "Demand",
}


class CurveForm(ABC):
    kind: CurveKind
    promise: str  # follows "Press Run to see"

    @abstractmethod
    def ask(self, project: Project) -> None: ...

    @abstractmethod
    def study(self, project: Project) -> Study:
        """For actions: the fields are read when they run, so that one which the same click commits is not missed."""

    @abstractmethod
    def is_ready(self, project: Project) -> bool: ...

    @abstractmethod
    def say_what_is_missing(self, project: Project) -> None: ...

    def csv(self, project: Project, curve: Curve) -> bytes:
        return csv_bytes([list(row) for row in curve.table(project.unit)], project.dialect)


class SettingForm(CurveForm):
    kind: SettingCurve | DemandCurve

    def __init__(
        self,
        kind: SettingCurve | DemandCurve,
        promise: str = "how much delay the best layout absorbs at each value",
    ) -> None:
        self.kind, self.promise = kind, promise

    def ask(self, project: Project) -> None:
        for each in self._ranges(project):
            _ask_range(each, project.unit)

    def study(self, project: Project) -> Study:
        return self.kind.study(project, *map(_values, self._ranges(project)))

    def is_ready(self, project: Project) -> bool:
        return any(task.uncertain for task in project.problem.tasks)

    def say_what_is_missing(self, project: Project) -> None:
        shared.no_uncertain_task()

    def csv(self, project: Project, curve: Curve) -> bytes:
        return sweep_csv(curve.points, project.unit, project.dialect)

    def _ranges(self, project: Project) -> list[Range]:
        kind = self.kind
        return kind.ranges(project.request) if isinstance(kind, DemandCurve) else kind.ranges(project.problem)


class DemandForm(SettingForm):
    def is_ready(self, project: Project) -> bool:
        return super().is_ready(project) and not project.request.lacking(project.unit)

    def say_what_is_missing(self, project: Project) -> None:
        if lacking := project.request.lacking(project.unit):
            st.info(f"Give {lacking}: see **Demand** in the sidebar.", icon=":material/info:")
        else:
            super().say_what_is_missing(project)

    def csv(self, project: Project, curve: Curve) -> bytes:
        return sweep_csv(
            curve.points, project.unit, project.dialect, [each.demand for each in curve.requests]
        )


class PriceForm(CurveForm):
    kind, promise = PRICE, "the price of margin: the cheapest line for each delay"

    def ask(self, project: Project) -> None:
        """It has no range: the steps go as far as the machines do."""

    def study(self, project: Project) -> Study:
        return PRICE.study(project)

    def is_ready(self, project: Project) -> bool:
        return project.problem.has_prices

    def say_what_is_missing(self, project: Project) -> None:
        no_prices()


class ChangesForm(CurveForm):
    kind, promise = CHANGES, "what 0, 1, 2, 3 … new heads would buy on today's line"

    def ask(self, project: Project) -> None:
        st.number_input(
            "Heads, at most", 1, _MOST_CHANGES, _USUAL_CHANGES, width=_WIDTH, **shared.kept(_CHANGES_KEY)
        )

    def study(self, project: Project) -> Study:
        return CHANGES.study(project, shared.typed(_CHANGES_KEY, _USUAL_CHANGES))

    def is_ready(self, project: Project) -> bool:
        return project.today is not None

    def say_what_is_missing(self, project: Project) -> None:
        words = "Say first which layout you have today: the present design, or a file on the What-if page."
        st.info(words, icon=":material/info:")
        if project.solved_layout:
            shared.today_button(project, project.solved_layout, "curve")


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
    ends = (duration(shared.typed(key, usual), _NAMES[each.name]) for key, usual in _fields(each))
    return each.values(*ends)


def no_prices() -> None:
    st.info(
        "Give the price of a machine, of a head, or both, under **Prices** in the sidebar.",
        icon=":material/payments:",
    )
