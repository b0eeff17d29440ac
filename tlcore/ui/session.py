"""The visitor's workspace. A cookie ties it to one browser, so it outlasts the page and the server."""

from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import add_script_run_ctx, get_script_run_ctx

from tlcore.model.errors import InputError
from tlcore.model.project import Project
from tlcore.storage.autosave import Autosave, is_key, new_key
from tlcore.ui.workspace import Workspace

COOKIE = "tlcore_workspace"
_COOKIE_SECONDS = 400 * 86_400  # the longest that browsers allow


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        key = st.context.cookies.get(COOKIE, "")
        st.session_state.workspace = _workspace_of(key if is_key(key) else new_key())
    return st.session_state.workspace


@st.cache_resource(max_entries=50, show_spinner=False)
def _workspace_of(key: str) -> Workspace:
    """Shared by a browser's tabs, so that none saves over another, and a refresh keeps undo and jobs."""
    return Workspace(key, Autosave())


@st.cache_resource(scope="session", on_release=Workspace.tab_closed, show_spinner=False)
def _count_tab(key: str, _workspace: Workspace) -> Workspace:
    """Streamlit releases this when the tab's connection closes."""
    _workspace.tab_opened()
    return _workspace


def remember_browser() -> None:
    _count_tab(workspace().key, workspace())
    cookie = f"{COOKIE}={workspace().key}; max-age={_COOKIE_SECONDS}; path=/; samesite=lax"
    st.html(f'<script>document.cookie = "{cookie}"</script>', unsafe_allow_javascript=True)


def act(action: Callable[..., object], *args: Any, **kwargs: Any) -> Callable[[], None]:
    """The callback for any widget."""
    pending = st.session_state.setdefault("pending", deque())
    return lambda: pending.append(partial(action, *args, **kwargs))


def apply_pending() -> None:
    pending = st.session_state.setdefault("pending", deque())

    def work() -> None:
        while pending:
            try:
                pending.popleft()()
            except InputError as error:
                refuse(error)

    if pending:
        with ThreadPoolExecutor(
            1, initializer=add_script_run_ctx, initargs=(None, get_script_run_ctx())
        ) as pool:
            pool.submit(work).result()


def go_to(page: str) -> None:
    """For actions: show that page next."""
    st.session_state.next_page = page


def project() -> Project:
    return workspace().project


def edit(label: str, **changes: Any) -> None:
    """Change fields of the project. `label` follows "Undo", as in "Undo the move of task 7"."""
    workspace().edit(label, **changes)


def edit_problem(label: str, **changes: Any) -> bool:
    """Change fields of the problem. If they are refused, the page says why and nothing changes."""
    try:
        edit(label, problem=project().problem.replace(**changes))
    except InputError as error:
        refuse(error)
        return False
    return True


def refuse(error: InputError) -> None:
    """For callbacks, which cannot draw: show the error at the top of the page."""
    st.session_state.pending_errors = error.messages


def notify(note: str) -> None:
    """For callbacks: show plain text for a moment."""
    st.session_state.setdefault("pending_notes", []).append(note)


def take_errors() -> tuple[str, ...]:
    return st.session_state.pop("pending_errors", ())


def take_notes() -> list[str]:
    return st.session_state.pop("pending_notes", [])
