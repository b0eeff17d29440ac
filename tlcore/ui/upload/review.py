"""What was understood of an uploaded file, or why it could not be read."""

import streamlit as st

from tlcore.model.quantities import show_time
from tlcore.model.summary import counted, listed
from tlcore.reading import ROLES, Reading
from tlcore.ui import downloads, session, text
from tlcore.ui.upload import corrections, opening
from tlcore.ui.upload.attempt import Attempt


def draw(attempt: Attempt) -> None:
    if attempt.reading:
        _understood(attempt, attempt.reading)
    else:
        _refusal(attempt)


def _refusal(attempt: Attempt) -> None:
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            name = text.md(attempt.source.name)
            st.markdown(f"**{name}** cannot be used yet. Your parts are unchanged.", width="stretch")
            downloads.template_button("refusal")
            st.button("Close", "close_upload", on_click=session.act(opening.dismiss), icon=":material/close:")
        text.errors(attempt.errors)
        corrections.draw(attempt)


def _understood(attempt: Attempt, reading: Reading) -> None:
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"{_totals(attempt, reading)}  \n:small[{_roles(attempt)}]", width="stretch")
            correcting = st.toggle("Change", key="correcting")
            st.button(
                "Cancel", "close_upload", on_click=session.act(opening.dismiss), icon=":material/close:"
            )
        with st.container():
            if reading.notes:
                lines = (f":orange[:material/visibility:] {text.md(note)}" for note in reading.notes)
                st.markdown("  \n".join(lines))
        if correcting:
            corrections.draw(attempt)
        elif not reading.arcs:
            corrections.arcs_file(attempt)


def _totals(attempt: Attempt, reading: Reading) -> str:
    tasks, source = reading.tasks, attempt.source
    uncertain = sum(task.uncertain for task in tasks)
    total = show_time(reading.total_time, reading.unit)
    files = listed([f"**{text.md(name)}**" for name in (source.name, source.arcs_name) if name])
    links = counted(len(reading.arcs), "link")
    return f"Read {files}: {counted(len(tasks), 'task')}, {uncertain:,} uncertain, {links}, {total} in all."


def _roles(attempt: Attempt) -> str:
    used = [column for column in attempt.structure.columns if column.role != "ignore"]
    return " · ".join(f"{text.md(column.label[:40])} :gray[→ {ROLES[column.role]}]" for column in used[:12])
