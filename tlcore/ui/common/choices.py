"""Sides, copies and sets, as both the Rules page and the set-up ask for them. None of these needs a project.

Each widget starts from what is `given` and returns its value. With `apply` it edits a part: it follows `given`,
and hands over each change. Without, it keeps its own value under `key`.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import count, takewhile
from typing import Any

import streamlit as st

from tlcore.ui import text, widgets

Sets = tuple[tuple[str, ...], ...]
Apply = Callable[[Any], object]

SIDES = "Sides cut at the same time"
COPIES = "A station may be doubled"
_USUAL_COPIES = range(1, 13)


def sides(key: str, columns: Sequence[str], given: str | None, apply: Apply | None = None) -> str | None:
    """The column that says from which side a task is cut."""
    choices = list(dict.fromkeys(["", *columns, given or ""]))
    chosen = st.selectbox(
        SIDES,
        choices,
        format_func=lambda column: f"Yes, by {column}" if column else "No, heads run in turn",
        help="Heads on different sides of a machine cut at once; those of one side run in turn. "
        "Choose the column that gives each task's side.",
        **_arguments(key, given or "", choices, apply and (lambda column: apply(column or None))),
    )
    return chosen or None


def copies(key: str, given: int, apply: Apply | None = None) -> int:
    """The most copies of one station."""
    choices = sorted({*_USUAL_COPIES, given})
    return st.selectbox(
        COPIES,
        choices,
        format_func=lambda most: "No" if most == 1 else f"Yes, up to {most} copies",
        help="Two copies side by side take every other part, so each has twice the cycle time. "
        "Every copy counts as a machine, and pays for its own heads.",
        **_arguments(key, given, choices, apply),
    )


def sets(key: str, trait: str, values: Sequence[str], given: Sequence[Sequence[str]]) -> Sets:
    """The values that may meet: a field for each set, and an empty one for the next."""
    filled = [number for number, picked in enumerate(_fields(key), 1) if picked]
    for number in range(max([len(given), *filled]) + 1):
        start = given[number] if number < len(given) else ()
        st.multiselect(
            text.md(f"Set {number + 1} of {trait}"),
            list(dict.fromkeys([*values, *start])),
            start,
            key=f"{key} {number}",
            placeholder="Or these may meet…" if number else "These may meet…",
            label_visibility="collapsed",
            persist_state="session",
            wrap=True,
        )
    return chosen_sets(key)


def chosen_sets(key: str) -> Sets:
    """For actions, which may come with a change of the fields that has not been drawn."""
    return tuple(filter(None, _fields(key)))


def _fields(key: str) -> Iterator[tuple[str, ...]]:
    keys = takewhile(st.session_state.__contains__, (f"{key} {number}" for number in count()))
    return (tuple(st.session_state[each]) for each in keys)


def _arguments(key: str, given: Any, choices: list[Any], apply: Apply | None) -> dict[str, Any]:
    if apply:
        return widgets.stored(key, given, apply, choices)
    return {"key": key, "index": choices.index(given), "persist_state": "session"}
