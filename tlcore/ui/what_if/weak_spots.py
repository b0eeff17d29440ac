"""The tasks from the least room to the most, what making each certain would buy, and a delay of its own."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from tlcore.analysis.what_if.weak_spots import WeakSpot, weak_spots
from tlcore.model.evaluation import Evaluation
from tlcore.model.problem import Problem
from tlcore.model.quantities import MAX_TIME, show_radius, show_time
from tlcore.model.strain import tasks_as_run
from tlcore.model.summary import counted, figure_name, machine_names
from tlcore.model.tasks import Task
from tlcore.ui import session, text
from tlcore.ui.what_if.trial import Trial

_OWN = "Own delay"
_TOLERANCE = "May run late"
_ROW = 28
_MOST_ROWS = 10


def draw(trial: Trial, evaluation: Evaluation, norm: str, unit: str) -> None:
    spots = sorted(weak_spots(evaluation, norm), key=lambda spot: not spot.task.uncertain)
    if uncertain := [spot for spot in spots if spot.task.uncertain]:
        words = _weakest_words(uncertain, norm, unit), _gain_words(uncertain, evaluation, norm, unit)
        st.markdown("  \n".join(words))
    if spots:
        rows = {spot.task.id: _row(spot, evaluation.problem, norm, unit) for spot in spots}
    else:  # a layout that does not fit has no room to rank by
        rows = {
            id: {"Task": task.label, "Time": float(show_time(task.time, ""))}
            for id, task in tasks_as_run(evaluation).items()
        }
    _table(trial, rows, unit)


def _weakest_words(spots: Sequence[WeakSpot], norm: str, unit: str) -> str:
    least = spots[0].tolerance
    room = f"may run **{show_time(least, unit, 'down')}** late" if least else "**may not run late at all**"
    name = f"Task **{text.md(spots[0].task.label)}**"
    if norm == "spread" and (spread := spots[0].task.spread):
        return f"{name} has the least room for its spread of {show_time(spread, unit)}: on its own it {room}."
    ties = sum(spot.tolerance == least for spot in spots[1:])
    others = f" The same goes for {counted(ties, 'more task')}." if ties else ""
    return f"{name} has the least room: on its own it {room}.{others}"


def _gain_words(spots: Sequence[WeakSpot], evaluation: Evaluation, norm: str, unit: str) -> str:
    best, symbol = max(spots, key=lambda spot: spot.gain), figure_name(norm)
    if best.gain:
        radius = evaluation.radius(norm) or 0
        before, after = (show_radius(value, norm, unit) for value in (radius, radius + best.gain))
        rise = f"{symbol} would rise from {before} to **{after}**"
        return f"Making task **{text.md(best.task.label)}** certain would help most: {rise}."
    binding = evaluation.binding(norm)
    reason = f": {machine_names(binding).lower()} give way together" if len(binding) > 1 else ""
    return f"Making any one task certain would not raise {symbol}{reason}."


def _row(spot: WeakSpot, problem: Problem, norm: str, unit: str) -> dict[str, Any]:
    task = spot.task
    gain = f"+{show_radius(spot.gain, norm, unit)}" if spot.gain else "none"
    return {
        "Task": task.label,
        _TOLERANCE: float(show_time(spot.tolerance, "", "down")),
        **({"Spread": _spread(spot, unit)} if problem.has_spreads else {}),
        "Gain if certain": gain if task.uncertain else "is certain",
        "Time": float(show_time(task.time, "")),
        "Machine": spot.place.machine,
        "Head": spot.place.block,
        **_kind(task, problem),
    }


def _spread(spot: WeakSpot, unit: str) -> str:
    if not (spot.task.uncertain and (spread := spot.task.spread)):
        return ""
    return show_time(spread, unit) + ", too long" * (spread > spot.tolerance)


def _kind(task: Task, problem: Problem) -> dict[str, str]:
    side = {"Side": problem.side_of(task) or ""} if problem.sides else {}
    return side | ({"Variants": ", ".join(sorted(problem.variants_of(task)))} if problem.variants else {})


def _table(trial: Trial, rows: Mapping[str, Mapping[str, Any]], unit: str) -> None:
    # The editor reports all its edits against a fixed base, so it starts anew after a change from outside.
    state, memory, ids = st.session_state, session.own("delay_table"), list(rows)
    version, base, shown = state.get(memory, (0, {}, None))
    if shown != (ids, rows, trial.singles) or session.own(f"delay_table_{version}") not in state:
        version, base = version + 1, trial.singles
    key = session.own(f"delay_table_{version}")
    state[memory] = (version, base, (ids, rows, trial.singles))

    def apply() -> None:
        trial.singles = base
        trial.delay({ids[int(row)]: cells.get(_OWN) for row, cells in state[key]["edited_rows"].items()})
        state[memory] = (version, base, (ids, rows, trial.singles))

    frame = pd.DataFrame(rows.values())
    fixed = list(frame.columns)
    frame.insert(fixed.index("Time"), _OWN, [float(base.get(task, "nan")) for task in ids])
    st.data_editor(
        frame,
        key=key,
        on_change=session.act(apply),
        hide_index=True,
        placeholder="",
        disabled=fixed,
        row_height=_ROW,
        height=_ROW * min(len(ids), _MOST_ROWS) + 35,
        column_config=_columns(max(frame.get(_TOLERANCE, [0])), unit),
    )


def _columns(longest: float, unit: str) -> dict[str, Any]:
    column = st.column_config
    return {
        "Task": column.TextColumn(width=220),
        _TOLERANCE: column.ProgressColumn(
            text.with_unit(_TOLERANCE, unit),
            help="Its tolerance: how late it may run while all others are on time.",
            format="%g",
            max_value=longest or 1.0,
            width=140,
        ),
        "Gain if certain": column.TextColumn(
            help="What the layout's margin would gain if it were never late."
        ),
        _OWN: column.NumberColumn(
            text.with_unit(_OWN, unit),
            help="It replaces the slider's for that task. Empty the cell to follow the slider again.",
            min_value=0,
            max_value=MAX_TIME,
        ),
        "Time": text.with_unit("Time", unit),
    }
