"""What was understood of an uploaded file, or why it could not be read."""

import streamlit as st

from tlcore.model.quantities import show_time
from tlcore.model.summary import counted, listed
from tlcore.model.traits import values_of
from tlcore.reading import ROLES, Column, Reading
from tlcore.reading.headings.kinds import marked_trait
from tlcore.reading.options import SPREAD_ROLES
from tlcore.ui import downloads, session, text
from tlcore.ui.upload import corrections, left_out, opening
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
        left_out.draw(attempt, with_columns=False)


def _understood(attempt: Attempt, reading: Reading) -> None:
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"{_totals(attempt, reading)}  \n:small[{_roles(attempt, reading)}]", width="stretch")
            correcting = st.toggle("Change", key="correcting")
            st.button(
                "Cancel", "close_upload", on_click=session.act(opening.dismiss), icon=":material/close:"
            )
        with st.container():
            if reading.notes:
                lines = (f":orange[:material/visibility:] {text.md(note)}" for note in reading.notes)
                st.markdown("  \n".join(lines))
        left_out.draw(attempt, with_columns=not correcting)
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


def _roles(attempt: Attempt, reading: Reading) -> str:
    columns = attempt.structure.columns
    readings = [column for column in columns if column.role == "reading"]
    used = [column for column in columns if column.role != "ignore" and column not in readings[1:]]
    parts = [
        f"{text.md(column.label[:40])}{'…' * (column in readings)} :gray[→ {text.md(_meaning(column, reading))}]"
        for column in used[:16]
    ]
    return " · ".join(parts)


def _meaning(column: Column, reading: Reading) -> str:
    """The role, with what came of it where that is more than the cells show."""
    if column.role == "trait":
        values = values_of(
            marked_trait(column.label) or column.label, (task.traits for task in reading.tasks)
        )
        return f"{counted(len(values), 'kind')}: {listed([value[:20] for value in values], 4)}"
    if column.role == "variants":
        names = sorted({name[:20] for task in reading.tasks for name in task.variants})
        return f"{counted(len(names), 'variant')}: {listed(names)}" if names else ROLES[column.role]
    roles = {other.role for other in reading.structure.columns}
    gives_spreads = next((role for role in (*SPREAD_ROLES, "reading") if role in roles), "time")
    spreads = sorted(task.spread for task in reading.tasks if task.spread and task.uncertain)
    if column.role != gives_spreads or not spreads:
        return ROLES[column.role]
    sizes = " to ".join(
        dict.fromkeys(show_time(spread, reading.unit) for spread in (spreads[0], spreads[-1]))
    )
    return f"{ROLES[column.role]}: {counted(len(spreads), 'task')} may run {sizes} longer"
