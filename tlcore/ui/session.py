"""The visitor's tab, and the one path for everything that a click or an edit changes.

When a newer page run is waiting, Streamlit ends a callback at its next use of session state, and never calls
it again. So a callback only puts its action in a queue, for which it needs no session state. The next page
run starts by working through the queue in another thread, which Streamlit does not interrupt.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import add_script_run_ctx, get_script_run_ctx

from tlcore.analysis.known.project import Project
from tlcore.model.errors import InputError
from tlcore.ui import visitor
from tlcore.ui.tab import Tab
from tlcore.ui.workspace import Workspace


def tab() -> Tab:
    if "tab" not in st.session_state:
        st.session_state.tab = visitor.arrive()
    return st.session_state.tab


def workspace() -> Workspace:
    return tab().workspace


def project() -> Project:
    return workspace().project


def own(name: str) -> str:
    """A key for anything typed or chosen on a page. Each part has its own, so that none passes to another."""
    number = st.session_state.get("part_number")
    return f"{name}~part{number}" if number else name


def act(action: Callable[..., object], *args: Any, **kwargs: Any) -> Callable[[], None]:
    """The callback for any widget. The action may use session state and raise InputError, but must not draw."""
    pending, drawn_for = tab().pending, workspace()
    return lambda: pending.append((drawn_for, partial(action, *args, **kwargs)))


def act_last(action: Callable[..., object], *args: Any) -> Callable[[], None]:
    """As `act`, for a button that uses what was typed: a quick click arrives along with that edit, in any order."""
    return act(lambda: act(action, *args)())


def act_as_shown(action: Callable[..., object], *args: Any) -> Callable[[], None]:
    """As `act`, for a button that was worked out from the inputs, and would take back an edit of them."""
    shown = project()

    def unless_edited() -> None:
        if any(
            getattr(project(), name) != getattr(shown, name) for name in ("problem", "options", "request")
        ):
            raise InputError("The inputs changed just as you clicked, so the click did nothing. Look again.")
        action(*args)

    return act_last(unless_edited)


def leave_for(open_part: Callable[[], Workspace]) -> None:
    """For actions: show another part, once the edits that arrived along with this action are in."""
    act(lambda: tab().show(open_part()))()


def apply_pending() -> None:
    """Every page run starts with this. A fragment that finds actions pending reruns the page."""
    visitor.resume(tab())
    with ThreadPoolExecutor(1, initializer=add_script_run_ctx, initargs=(None, get_script_run_ctx())) as pool:
        pool.submit(tab().catch_up).result()
    parts = st.session_state.setdefault("parts_shown", {})
    st.session_state.part_number = parts.setdefault(workspace().part, len(parts))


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
    """For actions: show the error at the top of the page."""
    tab().errors += error.messages


def notify(note: str) -> None:
    """For actions: show plain text for a moment."""
    tab().notes.append(note)


def go_to(page: str) -> None:
    """For actions: show that page next."""
    st.session_state.next_page = page
