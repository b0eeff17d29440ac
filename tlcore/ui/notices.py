"""What the top of every page says of saving, of other windows and of the last action."""

from functools import partial

import streamlit as st

from tlcore.storage.project_file import dump_project
from tlcore.ui import downloads, session, text


def bring_into_view(page: str) -> None:
    """Scroll to the top for another page, and for a notice that is new."""
    tab = session.tab()
    faults = (workspace.save_fault for workspace in tab.desk.unsaved())
    now = {page, tab.upload and tab.upload.source.key, tab.warning, *tab.errors, *faults} - {None, ""}
    before, turn = st.session_state.get("in_view", (now, 0))
    turn += bool(now - before)
    st.session_state.in_view = now, turn
    # A script runs again only when its text changes.
    script = f"document.querySelector('[data-testid=stMain]')?.scrollTo(0, 0) // {turn}" if turn else ""
    st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)


def draw() -> None:
    tab = session.tab()
    if tab.desk.load_fault:
        _load_fault(tab.desk.load_fault)
    for workspace in tab.desk.unsaved():
        project = workspace.project
        st.error(
            f"{text.md(workspace.save_fault)} Saving is tried again with every change. Until then, download "
            "the project to keep your work.",
            title=f"Your changes to {text.md(project.name)} are not saved",
            icon=":material/save:",
        )
        downloads.button(
            "Download the project", project.name, ".json", partial(dump_project, project), workspace.part
        )
    if tab.warning:
        st.warning(tab.warning, icon=":material/tab_group:")
    if tab.errors:
        text.errors(tab.errors)
    while tab.notes:
        st.toast(text.md(tab.notes[0]))
        del tab.notes[0]


def _load_fault(fault: str) -> None:
    st.warning(
        f"{text.md(fault)} Nothing is saved over it.",
        title="Your saved work cannot be opened now",
        icon=":material/save:",
    )
    st.button("Try again", "load_again", icon=":material/refresh:")  # as every page run does
