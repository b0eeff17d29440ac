"""An uploaded sheet with what was understood of it, or with the reasons why it cannot be used."""

import streamlit as st

from tlcore.model.quantities import show_time
from tlcore.model.summary import counted, listed
from tlcore.reading import Reading
from tlcore.reading.options import LINK_ROLES, SPREAD_ROLES, TIME_ROLES
from tlcore.ui import downloads, session, text
from tlcore.ui.upload import corrections, opening, sheet
from tlcore.ui.upload.attempt import Attempt

_MAIN = {"Times": TIME_ROLES, "Links": LINK_ROLES, "Spreads": SPREAD_ROLES, "Feeds": ("feed", "feed_per_rev")}
_MOST_LINES = 4  # of errors or warnings; more of them scroll


def draw(attempt: Attempt) -> None:
    """Each piece keeps its place whatever the others hold, so that the sheet keeps its scroll position."""
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(_headline(attempt), width="stretch")
            if not attempt.reading:
                downloads.template_button("refusal")
            close = "Cancel" if attempt.reading else "Close"
            st.button(close, "close_upload", on_click=session.act(opening.dismiss), icon=":material/close:")
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
            corrections.settings(attempt)
            if attempt.reading:
                _notes(attempt.reading)
        with st.container():
            if "" in attempt.structure.tables:
                sheet.draw(attempt)
        with st.container(gap="xsmall"):
            _messages(attempt)
            corrections.questions(attempt)


def _headline(attempt: Attempt) -> str:
    reading, source = attempt.reading, attempt.source
    if reading is None:
        return f"**{text.md(source.name)}** cannot be used yet. Your parts are unchanged."
    tasks, links = counted(len(reading.tasks), "task"), counted(len(reading.arcs), "link")
    uncertain, total = (
        sum(task.uncertain for task in reading.tasks),
        show_time(reading.total_time, reading.unit),
    )
    files = listed([f"**{text.md(name)}**" for name in (source.name, source.arcs_name) if name])
    rows = sum(not row.taken_back for row in attempt.structure.rows_left_out)
    left_out = f" {counted(rows, 'row')} left out." * bool(rows)
    totals = f"{tasks}, {uncertain:,} uncertain, {links}, {total} in all.{left_out}"
    return f"Read {files}: {totals}  \n:small[{_sources(attempt)}]"


def _sources(attempt: Attempt) -> str:
    """In a wide sheet, the columns that matter most may be out of sight."""
    columns = attempt.structure.columns
    found = {
        words: [each.label[:30] for each in columns if each.role in roles] for words, roles in _MAIN.items()
    }
    return " · ".join(f":gray[{words} from] {text.md(listed(own, 3))}" for words, own in found.items() if own)


def _messages(attempt: Attempt) -> None:
    """What a question below says is not said here too."""
    structure, reading = attempt.structure, attempt.reading
    asked = tuple(each.prompt for each in structure.questions if each.option != "unit")
    asked += tuple(doubt.text for doubt in structure.doubts)
    errors = [error for error in attempt.errors if not error.startswith(asked)]
    warnings = [*attempt.source.recalled]
    if reading:
        warnings += [warning for warning in reading.warnings if not warning.startswith(asked)]
        if reading.unit and attempt.source.options.unit not in (None, "", reading.unit):
            warnings.append("Cells that name their own unit keep it, whichever you choose.")
    if errors or warnings:
        with st.container(
            height=150 if len(errors + warnings) > _MOST_LINES else "content", border=False, gap="xsmall"
        ):
            if errors:
                text.errors(errors)
            if warnings:
                st.warning(text.bullets(warnings), icon=":material/warning:")


def _notes(reading: Reading) -> None:
    if notes := [note for note in reading.notes if note not in reading.warnings]:
        with st.popover(counted(len(notes), "note"), icon=":material/info:"):
            st.markdown(text.bullets(notes))
