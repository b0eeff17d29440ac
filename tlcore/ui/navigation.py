"""The pages, and the frame around each of them."""

import time
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

import streamlit as st

from tlcore import log
from tlcore.analysis.known.project import Project
from tlcore.model.errors import InputError
from tlcore.storage.samples import app_folder
from tlcore.ui import notices, session, sidebar, solving, text, visitor
from tlcore.ui.common.addresses import path
from tlcore.ui.upload import step, update

# File names are the pages' addresses. No icons: Streamlit would fetch them from the internet.
_TITLES = {
    "design": "Design",
    "tasks": "Tasks",
    "rules": "Rules",
    "what_if": "What-if",
    "trade_offs": "Trade-offs",
    "explain": "How it works",
}
_GRID_DELAY = 0.2  # seconds: the grid reports an edit 0.15 s late, and only if it is still on the page
_FRAMED = "page_is_framed"


def run() -> None:
    try:
        _draw()
    except Exception:
        st.error(text.md(f"This page failed. {log.record_error('A page failed')}"), icon=":material/error:")
        raise  # Streamlit ends the run, and keeps the traceback from the screen: see config.toml


def _draw() -> None:
    session.apply_pending()
    upload = session.tab().upload
    st.set_page_config("Transfer Line Designer", "⚙️", layout="wide", initial_sidebar_state=300)
    name = _choose_page(hidden=upload is not None)
    st.logo(Path(__file__).with_name("logo.svg"), size="medium")
    if not upload:
        solving.catch_up()
    with st.sidebar:
        sidebar.draw()
        visitor.remember(session.tab(), name)
        notices.bring_into_view(name)
    # One container, whatever it holds: a page that shifted would lose its scroll position and focus.
    with st.container():
        notices.draw()
        if upload:
            step.draw(upload)
            return
        update.outcome()
    try:
        _run_page(name)
    except InputError as error:
        text.errors(error.messages)


def _choose_page(hidden: bool) -> str:
    pages = {st.Page(path(name), title=title): name for name, title in _TITLES.items()}
    name = pages[st.navigation(list(pages), position="hidden" if hidden else "top")]
    if st.session_state.get("last_page") == "tasks" != name:
        st.session_state.setdefault("next_page", name)  # the grid's report may still name its own page
        time.sleep(_GRID_DELAY)
    st.session_state.last_page = name
    if (wanted := st.session_state.pop("next_page", name)) != name:
        st.session_state.last_page = wanted
        st.switch_page(path(wanted))
    return name


def _run_page(name: str) -> None:
    """As part of app.py. With `Page.run`, a change of page would drop any edit that is still on its way."""
    spec = spec_from_file_location(name, app_folder() / path(name))
    assert spec
    assert spec.loader
    st.session_state[_FRAMED] = True
    spec.loader.exec_module(module_from_spec(spec))


def enter() -> Project:
    """Every page starts with this call."""
    # Until st.navigation has run once, Streamlit opens a link to a page without running app.py.
    if not st.session_state.pop(_FRAMED, False):
        run()
        st.stop()
    return session.project()
