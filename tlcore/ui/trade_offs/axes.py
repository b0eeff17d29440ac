"""The values that a sweep tries, asked for around the present settings."""

from fractions import Fraction

import streamlit as st

from tlcore.analysis.ranges import including, round_step, spread
from tlcore.charts.sweep import AXIS_NAMES
from tlcore.model.project import Project
from tlcore.model.quantities import MAX_TIME, duration
from tlcore.model.tasks import MAX_MACHINES, MAX_TASKS
from tlcore.ui import text
from tlcore.ui.what_if import shared

_WIDTH = 135


def ask(project: Project, name: str, most: int, view: str) -> list[Fraction] | list[int]:
    """Two fields, from and to. They start afresh when the setting itself changes."""
    now = getattr(project.problem, name)
    key = f"{view}_{name}_{now}"
    if name == "cycle_time":
        return _times(now, project.unit, most, key)
    limit = MAX_MACHINES if name == "machines" else MAX_TASKS
    low, high = (
        st.number_input(
            label, 1, limit, min(max(1, usual), limit), width=_WIDTH, **shared.kept(f"{key}_{end}")
        )
        for end, label, usual in (
            ("from", f"{AXIS_NAMES[name]} from", now - 2),
            ("to", "to", now + most // 3),
        )
    )
    return list(map(int, including(spread(Fraction(low), Fraction(high), most, whole=True), now)))


def _times(now: Fraction, unit: str, most: int, key: str) -> list[Fraction]:
    step = round_step(now / (2 * most))
    first = max(1, round(now / step) - most // 2 + 1) * step
    ends = ("from", text.with_unit("Cycle time from", unit), first), ("to", "to", first + (most - 1) * step)
    low, high = (
        st.number_input(
            label,
            0.0,
            float(MAX_TIME),
            min(float(usual), float(MAX_TIME)),
            float(step),
            "%g",
            width=_WIDTH,
            **shared.kept(f"{key}_{end}"),
        )
        for end, label, usual in ends
    )
    times = spread(duration(low, "The cycle time"), duration(high, "The cycle time"), most)
    return [time for time in including(times, now) if time] or [now]
