"""What the top of every page says of saving, of other windows and of the last action."""

from functools import partial

import streamlit as st

from tlcore.storage.project_file import dump_project
from tlcore.ui import downloads, session, text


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
