"""The rows and columns that the reader left out, each with its reason and a way to take it back."""

from dataclasses import replace
from functools import partial

import streamlit as st

from tlcore.model.summary import counted, listed
from tlcore.reading import Column, LeftOutRow
from tlcore.ui import text, widgets
from tlcore.ui.upload import corrections, opening
from tlcore.ui.upload.attempt import Attempt

_MOST = 60  # with a control of their own


def draw(attempt: Attempt, *, with_columns: bool) -> None:
    rows = attempt.structure.rows_left_out
    columns = attempt.structure.columns_left_out if with_columns else ()
    if not rows and not columns:
        return
    with (
        st.expander(_title(rows, columns), icon=":material/filter_alt:", key="left_out"),
        st.container(gap="xsmall"),
    ):
        if rows:
            st.caption("Tick a row to read it as a task.")
        for position, row in enumerate(rows[:_MOST]):
            st.checkbox(
                f"Row {row.number}: {text.md(row.text[:70])} · :gray[{text.md(row.reason)}]",
                **widgets.stored(f"keep_row_{position}", row.taken_back, partial(_take_back, attempt, row)),
            )
        if columns:
            st.caption("These columns play no part in the design. The set-up sheets print them as notes.")
        for column in columns[:_MOST]:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                corrections.role_choice(attempt, column, "left_out", label_visibility="collapsed", width=200)
                st.markdown(
                    f"Column {text.md(column.label[:60])} · :gray[{text.md(column.reason)}]", width="stretch"
                )
        further = [f"Row {row.number}: {row.text[:70]} · {row.reason}" for row in rows[_MOST:]]
        further += [f"Column {column.label[:60]} · {column.reason}" for column in columns[_MOST:]]
        if further:
            st.text("\n".join(further))


def _title(rows: tuple[LeftOutRow, ...], columns: tuple[Column, ...]) -> str:
    row_names = [row.text.split(" | ")[0] for row in rows if not row.taken_back]
    parts = [
        f"{counted(len(names), noun)} ({text.md(listed([_short(name) for name in names], 3))})"
        for noun, names in (("row", row_names), ("column", [column.label for column in columns]))
        if names
    ]
    return f"Left out: {' and '.join(parts) or 'nothing'}"


def _short(name: str) -> str:
    return f'"{name}"' if len(name) <= 20 else f'"{name[:19]}…"'


def _take_back(attempt: Attempt, row: LeftOutRow, taken: bool) -> None:
    options = attempt.source.options
    kept = options.keep_rows | {row.number} if taken else options.keep_rows - {row.number}
    opening.correct(options=replace(options, keep_rows=kept))
