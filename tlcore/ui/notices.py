"""What the top of every page says of saving, of other windows and of the last action."""

from functools import partial

import streamlit as st

from tlcore.storage.project_file import dump_project
from tlcore.ui import backups, downloads, session, text
from tlcore.ui.desk import Desk
from tlcore.ui.tab import Tab


def bring_into_view(page: str) -> None:
    """Scroll to the top for another page, and for a notice that is new."""
    tab = session.tab()
    faults = (workspace.save_fault for workspace in tab.desk.unsaved())
    said = (tab.warning, tab.report, "deleted" * tab.is_deleted, tab.desk.damage, *tab.errors)
    now = {page, tab.upload and tab.upload.source.key, *said, *faults} - {None, ""}
    before, turn = st.session_state.get("in_view", (now, 0))
    turn += bool(now - before)
    st.session_state.in_view = now, turn
    # A script runs again only when its text changes.
    script = f"document.querySelector('[data-testid=stMain]')?.scrollTo(0, 0) // {turn}" if turn else ""
    st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)


def draw() -> None:
    tab = session.tab()
    if tab.desk.damage:
        _damage(tab.desk.damage)
    elif tab.desk.load_fault:
        _load_fault(tab.desk.load_fault)
    elif tab.workspace.is_sample and not tab.upload:
        _parts_elsewhere(tab.desk)
    if tab.is_deleted:
        _deleted(tab)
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
    if tab.report:
        st.info(text.md(tab.report), icon=":material/inventory_2:")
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


def _damage(fault: str) -> None:
    st.warning(
        f"{text.md(fault)} Nothing is saved over it. A new list takes every part that can still be read, and "
        "then you can restore a backup. The damaged file is kept.",
        title="Your list of parts cannot be opened",
        icon=":material/save:",
    )
    st.button("Start a new list", "start_anew", on_click=session.act(backups.start_anew), type="primary")


def _parts_elsewhere(desk: Desk) -> None:
    """To someone whose list is empty."""
    if not (desk.others or desk.is_beside_owner) or desk.entries():
        return
    if desk.others:
        st.info(
            "Your list is empty, but this computer has parts that were saved earlier or from another browser."
        )
        with st.container(horizontal=True):
            backups.offer_other_lists("page")
    else:
        st.info("Looking for your saved parts? Open the link that the dashboard printed when it started.")


def _deleted(tab: Tab) -> None:
    name, part = text.md(tab.workspace.project.name), tab.workspace.part
    st.warning(
        f"**{name}** was deleted in another window. Any change brings it back.", icon=":material/delete:"
    )
    with st.container(horizontal=True):
        st.button("Bring it back", "bring_back", on_click=session.act(tab.desk.parts.mark, part))
        st.button("Close it", "close_part", on_click=session.act(session.leave_for, tab.desk.last_used))
