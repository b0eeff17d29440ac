"""Drop-downs that answer the reader's questions and correct its guesses."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from tlcore.reading import ROLES, Column, ReadOptions
from tlcore.reading.options import SHARED_ROLES, SPREAD_ROLES
from tlcore.ui import session, text, widgets
from tlcore.ui.upload import opening
from tlcore.ui.upload.attempt import Attempt

_MOST_COLUMNS = 40


def draw(attempt: Attempt) -> None:
    structure = attempt.structure
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(structure.sheets) > 1:
            sheets = {name: name for name in structure.sheets}
            _choice("sheet", "Sheet with the tasks", sheets, structure.sheet, _choose_sheet)
        for question in structure.questions:
            answer = partial(_answer, attempt, question.option)
            _choice(question.option, question.prompt, question.choices, question.answer, answer)
    if structure.columns:
        _columns(attempt)
        _confirmation(attempt)
        linked = any(column.role in ("predecessors", "successors") for column in structure.columns)
        if attempt.source.arcs_name or not (linked and attempt.errors):
            arcs_file(attempt)


def _choice(
    name: str, label: str, choices: Mapping[str, str], value: str | None, apply: Callable[[Any], None]
) -> None:
    st.selectbox(
        text.md(label),
        choices,
        format_func=lambda choice: choices[choice][:1].upper() + choices[choice][1:],
        placeholder="Please choose",
        width=390,
        **widgets.stored(f"reading_{name}", value, apply, choices),
    )


def _choose_sheet(name: str | None) -> None:
    """Answers about another sheet would not hold for this one."""
    opening.correct(options=ReadOptions(sheet=name))


def _answer(attempt: Attempt, option: str, value: Any) -> None:
    opening.correct(options=replace(attempt.source.options, **{option: value}))


def _columns(attempt: Attempt) -> None:
    columns = attempt.structure.columns
    with st.container(horizontal=True, gap="xsmall"):
        for number, column in enumerate(columns):
            if number < _MOST_COLUMNS or (column.role != "ignore" and len(columns) < 5 * _MOST_COLUMNS):
                with st.container(width=170, gap="xxsmall"):
                    role_choice(attempt, column, "role")
                    st.caption(text.md(" | ".join(column.examples)[:100] or "empty"), wrap=False)


def role_choice(attempt: Attempt, column: Column, name: str, **options: Any) -> None:
    key = f"{name}_{attempt.structure.columns.index(column)}"
    st.selectbox(
        f"**{text.md(column.label[:60])}**",
        ROLES,
        format_func=ROLES.__getitem__,
        disabled=bool(column.sheet),  # it comes and goes with its sheet
        **widgets.stored(key, column.role, partial(_choose_role, attempt, column), ROLES),
        **options,
    )


def _confirmation(attempt: Attempt) -> None:
    """A drop-down reports only a change, yet the answer to a doubt may be the role that it already shows."""
    if any(" role " in error for error in attempt.errors):
        options = replace(
            attempt.source.options, roles={c.label: c.role for c in attempt.structure.columns if not c.sheet}
        )
        st.button("Read with these roles", on_click=session.act(opening.correct, options=options))


def _choose_role(attempt: Attempt, column: Column, role: str) -> None:
    options = attempt.source.options
    alike = SPREAD_ROLES if role in SPREAD_ROLES else () if role in SHARED_ROLES else (role,)
    rivals = [other.label for other in attempt.structure.columns if other.role in alike and not other.sheet]
    roles = {**options.roles, **dict.fromkeys(rivals, "ignore"), column.label: role}
    opening.correct(options=replace(options, roles=roles))


def arcs_file(attempt: Attempt) -> None:
    if name := attempt.source.arcs_name:
        st.button(
            f"Leave out the links of {text.md(name)}",
            "drop_arcs",
            on_click=session.act(opening.correct, arcs_name="", arcs=None),
            icon=":material/link_off:",
        )
        return
    opening.file_box(
        "Is the order of the tasks in a second file? Add it here: two columns, the earlier task and the later.",
        "arcs_upload",
        lambda name, data: opening.correct(arcs_name=name, arcs=data),
    )
