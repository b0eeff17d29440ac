"""The pages, and the frame around each of them."""

from pathlib import Path

import streamlit as st

from tlcore.model.errors import InputError
from tlcore.model.project import Project
from tlcore.ui import session, sidebar, solving, text
from tlcore.ui.upload import review

# File names are the pages' addresses. No icons: Streamlit would fetch them from the internet.
_TITLES = {
    "design": "Design",
    "tasks": "Tasks",
    "rules": "Rules",
    "what_if": "What-if",
    "trade_offs": "Trade-offs",
    "explain": "How it works",
}
_FRAMED = "page_is_framed"


def run() -> None:
    session.apply_pending()
    st.set_page_config("Transfer Line Designer", "⚙️", layout="wide", initial_sidebar_state=300)
    pages = [st.Page(path(name), title=title) for name, title in _TITLES.items()]
    page = st.navigation(pages, position="top")
    if wanted := st.session_state.pop("next_page", None):
        st.switch_page(path(wanted))
    st.logo(Path(__file__).with_name("logo.svg"), size="medium")
    solving.catch_up()
    with st.sidebar:
        sidebar.draw()
        session.remember_browser()
    # One container, whatever it holds: a page that shifted would lose its scroll position and focus.
    with st.container():
        _notices()
    st.session_state[_FRAMED] = True
    try:
        page.run()
    except InputError as error:
        text.errors(error.messages)


def enter() -> Project:
    """Every page starts with this call."""
    # Until st.navigation has run once, Streamlit opens a link to a page without running app.py.
    if not st.session_state.pop(_FRAMED, False):
        run()
        st.stop()
    return session.project()


def path(name: str) -> str:
    return f"pages/{name}.py"


def _notices() -> None:
    if faults := session.workspace().load_faults:
        st.warning(
            text.bullets(faults), title="A sample was opened instead of your work", icon=":material/save:"
        )
        st.button("Dismiss", "dismiss_load_faults", on_click=faults.clear)
    if fault := session.workspace().save_fault:
        st.warning(text.md(fault), icon=":material/save:")
    if messages := session.take_errors():
        text.errors(messages)
    for note in session.take_notes():
        st.toast(text.md(note))
    review.draw()
