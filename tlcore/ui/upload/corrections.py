"""The reader's questions, and the choices that hold for the whole sheet."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from tlcore.model.errors import quoted
from tlcore.reading import ReadOptions
from tlcore.reading.options import CHOICES
from tlcore.ui import session, text, widgets
from tlcore.ui.upload import opening
from tlcore.ui.upload.attempt import Attempt, with_roles

_TOP = 100  # rows that may hold the headings
_MOST_ANSWERS = 13


def questions(attempt: Attempt) -> None:
    for number, doubt in enumerate(attempt.structure.doubts):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(f"**{text.md(doubt.question)}**", width="content")
            for at, (words, roles) in enumerate(list(doubt.answers.items())[:_MOST_ANSWERS]):
                st.button(text.md(words), f"doubt_{number}_{at}", on_click=session.act(_choose_roles, roles))
    if asked := [each for each in attempt.structure.questions if each.option != "unit"]:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for each in asked:
                mark = ":orange[:material/warning:] " * each.assumed
                choices = {answer: words[:1].upper() + words[1:] for answer, words in each.choices.items()}
                _choice(each.option, mark + text.md(each.prompt), choices, each.answer, 390)


def settings(attempt: Attempt) -> None:
    """Into a horizontal container."""
    structure, source = attempt.structure, attempt.source
    if len(structure.sheets) > 1:
        _choice(
            "sheet", "Sheet", {name: name for name in structure.sheets}, structure.sheet, 160, _choose_sheet
        )
    if "" in structure.tables:
        _headings(attempt)
        _unit(attempt)
        _arcs_file(attempt)
    if source.options != ReadOptions() or source.arcs_name:
        start_over = session.act(opening.correct, options=ReadOptions(), arcs_name="", arcs=None, recalled=())
        st.button("Drop all corrections", "start_over", on_click=start_over, type="tertiary")


def _choice(
    name: str,
    label: str,
    choices: Mapping[Any, str],
    value: Any,
    width: int,
    apply: Callable[[Any], None] | None = None,
    placeholder: str = "Please choose",
) -> None:
    # The browser reports a choice by its words, so other words need another widget.
    key = f"reading_{name}~{hash(tuple(choices.items()))}"
    st.selectbox(
        label,
        choices,
        format_func=choices.__getitem__,
        placeholder=placeholder,
        width=width,
        **widgets.stored(key, value, apply or partial(_answer, name), choices),
    )


def _answer(option: str, value: Any) -> None:
    if upload := session.tab().upload:
        opening.correct(options=replace(upload.source.options, **{option: value}))


def _choose_roles(roles: Mapping[str, str]) -> None:
    if upload := session.tab().upload:
        opening.correct(options=with_roles(upload.source.options, roles))


def _choose_sheet(name: str | None) -> None:
    """Answers about another sheet would not hold for this one."""
    if upload := session.tab().upload:
        kept = {**upload.source.other_sheets, upload.structure.sheet: upload.source.options}
        opening.correct(options=replace(kept.get(name, ReadOptions()), sheet=name), other_sheets=kept)


def _headings(attempt: Attempt) -> None:
    rows, chosen = attempt.structure.tables[""][:_TOP], attempt.source.options.heading_row
    choices = {row.number: f"Row {row.number}: {quoted(row.filled[0][:20])}" for row in rows} | {
        0: "No headings"
    }
    found = next(iter(attempt.structure.heading_rows), 0)
    _choice("heading_row", "Headings", choices, found if chosen is None else chosen, 190)


def _unit(attempt: Attempt) -> None:
    """The choice is one of the reader's options, so it outlasts a correction that is refused."""
    asked = next((each for each in attempt.structure.questions if each.option == "unit"), None)
    unit = (attempt.reading and attempt.reading.unit) or attempt.source.options.unit
    unit = asked.answer if asked and unit is None else unit
    choices = {**CHOICES["unit"], **({} if unit else {"": "no unit"})}
    placeholder = "Not stated" if attempt.reading else "Please choose" if asked else "As in the file"
    _choice("unit", "Times are in", choices, unit, 150, placeholder=placeholder)


def _arcs_file(attempt: Attempt) -> None:
    if name := attempt.source.arcs_name:
        st.button(
            f"Leave out the links of {text.md(name)}",
            "drop_arcs",
            on_click=session.act(opening.correct, arcs_name="", arcs=None),
            icon=":material/link_off:",
        )
        return
    with st.popover("Add a file of links", icon=":material/link:"):
        opening.file_box(
            "Is the order of the tasks in a second file? Give two columns, the earlier task and the later.",
            "arcs_upload",
            lambda name, data: opening.correct(arcs_name=name, arcs=data),
        )
