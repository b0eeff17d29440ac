"""Asking for what a task list lacks, before anything is solved."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import PurePath
from typing import Any

import streamlit as st

from tlcore.model.errors import InputError
from tlcore.model.quantities import MAX_TIME, show
from tlcore.model.quotation import OWN_MACHINES_ONLY
from tlcore.model.request import Request
from tlcore.model.summary import counted, listed
from tlcore.model.tasks import MAX_MACHINES, MAX_TASKS
from tlcore.model.traits import Limit
from tlcore.reading import Reading
from tlcore.reading.tasks.time_column import PLAIN_NUMBERS
from tlcore.storage.new_project import project_from
from tlcore.ui import session, text, widgets
from tlcore.ui.upload import demand, opening, stations
from tlcore.ui.upload.answers import tick
from tlcore.ui.upload.attempt import Source

STRICT = "A task never shares a head with its predecessor"
_NEEDED = {"cycle_time": "the cycle time", "max_tasks_per_block": "the spindles per head"}
_TIME = {"min_value": 0.0, "max_value": float(MAX_TIME), "step": 1.0, "format": "%g"}
_COUNT = {"min_value": 1, "step": 1}
_FIELDS: dict[str, dict[str, Any]] = {
    "cycle_time": {"label": "Cycle time", "help": widgets.CYCLE_HELP, **_TIME},
    "machines": {"label": "Machines", "max_value": MAX_MACHINES, "placeholder": "Suggest", **_COUNT},
    "max_tasks_per_block": {
        "label": "Spindles per head",
        "help": widgets.SPINDLES_HELP,
        "max_value": MAX_TASKS,
        **_COUNT,
    },
    "block_overhead": {
        "label": "Overhead per head",
        "help": "Time for each head to approach and withdraw.",
        "placeholder": "0",
        **_TIME,
    },
    "machine_overhead": {
        "label": "Overhead per machine",
        "help": "Time for each machine to take in the part and clamp it.",
        "placeholder": "0",
        **_TIME,
    },
}


def draw(source: Source, reading: Reading) -> None:
    title = st.container(horizontal=True, vertical_alignment="center")
    title.subheader("Set up the line", anchor=False)
    with title:
        unit = reading.unit or _assumed_unit(source, reading)
    request, typed_request = demand.draw(source, reading, unit, title)
    needed, keys = request.cycle_time(unit), {}
    for column, name in zip(st.columns([11, 10, 10, 11, 13]), _FIELDS, strict=True):
        with column:
            hint = {"placeholder": show(needed)} if needed and name == "cycle_time" else {}
            keys[name] = _number(source, name, reading.settings.get(name), unit, hint)
    with st.container(horizontal=True, gap="medium"):
        limits = {
            limit: tick(source, limit.describe(), ticked)
            for limit, ticked in _limits_to_offer(reading).items()
        }
        strict = reading.settings.get("strict_precedence", reading.suggests_strict_precedence)
        keys["strict_precedence"] = tick(source, STRICT, strict)
    further = stations.draw(source, reading, _values(keys, needed), _ticked(limits))
    with st.container(horizontal=True, vertical_alignment="center"):
        finish = session.act_last(
            _finish, source, replace(reading, unit=unit), typed_request, keys, limits, further
        )
        st.button("Solve", "set_up", on_click=finish, type="primary", icon=":material/play_arrow:", width=160)
        st.caption("It joins your list of parts. You can change all of this later.")


def _assumed_unit(source: Source, reading: Reading) -> str:
    if source.options.unit == "" or any(warning.endswith(PLAIN_NUMBERS) for warning in reading.warnings):
        return ""
    st.caption("The file names no unit, so its times count as seconds. You can choose another above.")
    return "s"


def _number(source: Source, name: str, given: Any, unit: str, hint: dict[str, Any]) -> str:
    """Returns the widget's key. It holds the file's value, so that another reading of the file shows its own."""
    key, options = f"new_{name}~{source.key} {given}", _FIELDS[name] | hint
    if "format" in options:
        options = options | {"label": text.with_unit(options["label"], unit)}
        given = None if given is None else float(given)
    st.number_input(value=given, key=key, persist_state="session", **options)
    return key


def _limits_to_offer(reading: Reading) -> dict[Limit, bool]:
    """One for each trait, and the file's own; each with whether it starts ticked."""
    ticked = (*reading.settings.get("limits", ()), *reading.suggested_limits)
    settled = {limit.trait for limit in ticked if limit.on_blocks}
    traits = dict.fromkeys(trait for task in reading.tasks for trait in task.traits)
    return dict.fromkeys(ticked, True) | {Limit(trait): False for trait in traits if trait not in settled}


def _values(keys: Mapping[str, str], needed: Fraction | None) -> dict[str, Any]:
    """With no cycle time typed, it is the one that the demand needs."""
    values = {name: st.session_state[key] for name, key in keys.items()}
    return values | {"cycle_time": needed} if values["cycle_time"] is None else values


def _ticked(limits: Mapping[Limit, str]) -> list[Limit]:
    return [limit for limit, key in limits.items() if st.session_state[key]]


def _finish(
    source: Source,
    reading: Reading,
    typed_request: Callable[[], Request],
    keys: Mapping[str, str],
    limits: Mapping[Limit, str],
    further: Sequence[stations.Answer],
) -> None:
    if not opening.still_as_shown(source):
        return
    request = typed_request()
    answers = _values(keys, request.cycle_time(reading.unit))
    if missing := [words for name, words in _NEEDED.items() if answers[name] is None]:
        raise InputError(f"Please fill in {listed(missing)}.")
    # A value of the file's that was left alone stays exact, and one that was wiped is gone.
    given = {
        name: value
        for name, value in reading.settings.items()
        if name not in answers or float(value) == answers[name]
    }
    typed = {name: value for name, value in answers.items() if value is not None and name not in given}
    line: stations.Line = given | typed | {"tasks": reading.tasks, "limits": _ticked(limits)}
    for answer in further:
        line = answer(line)
    name = PurePath(source.name).stem or "Untitled"
    project = project_from(replace(reading, settings={}), name, request=request, **line)
    tab = session.tab()
    tab.show(tab.desk.add(project))
    if answers["machines"] is None:
        machines = counted(project.problem.machines, "machine")
        session.notify(f"We start from {machines}, a quick estimate. Trade-offs shows whether fewer will do.")
    if project.problem.has_prices and not (project.problem.machine_cost or project.problem.block_cost):
        session.notify(OWN_MACHINES_ONLY)
    session.go_to("design")
