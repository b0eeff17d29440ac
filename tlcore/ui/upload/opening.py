"""From an uploaded file to the session's project. A file that cannot be read changes nothing."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from tlcore.model.errors import InputError
from tlcore.storage.project_file import is_project, load_project
from tlcore.ui import session, widgets
from tlcore.ui.upload.attempt import Attempt, Source, read


def file_box(label: str, name: str, take: Callable[[str, bytes], object], **options: Any) -> None:
    """An uploader that empties itself, so that the same file can be sent again once it is mended."""
    key = widgets.current_key(name)

    def on_change() -> None:
        if file := st.session_state.get(key):
            widgets.renew(name)
            take(file.name, file.getvalue())

    st.file_uploader(label, key=key, on_change=session.act(widgets.while_current(name, on_change)), **options)


def receive(name: str, data: bytes) -> None:
    if not is_project(data):
        _adopt(read(Source(name, data)), f"opening {name}")
        return
    try:
        session.workspace().load(f"opening {name}", load_project(data))
    except InputError as error:
        _adopt(Attempt(Source(name, b""), errors=error.messages), "")
    else:
        dismiss()


def correct(**changes: Any) -> None:
    """Read the file again, with these fields of its `Source` changed."""
    if attempt := session.workspace().upload:
        _adopt(attempt.corrected(session.project(), **changes), f"the new reading of {attempt.source.name}")


def dismiss() -> None:
    session.workspace().upload = None


def _adopt(attempt: Attempt, label: str) -> None:
    workspace = session.workspace()
    workspace.upload = attempt
    if attempt.project and not attempt.errors:
        workspace.load(label, attempt.project)
