"""Taking in an uploaded file. It changes no part: a project opens as a new one, and a task list waits for set-up."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from tlcore.analysis.revising import implied_arcs
from tlcore.model.errors import InputError
from tlcore.reading.limits import MAX_FILE_BYTES, MB
from tlcore.storage.project_file import is_project, load_project
from tlcore.ui import session, widgets
from tlcore.ui.upload.attempt import Attempt, Source, read


def file_box(
    label: str, name: str, take: Callable[[str, bytes], object], most: int = MAX_FILE_BYTES, **options: Any
) -> None:
    """An uploader that empties itself, so that the same file can be sent again once it is mended."""
    key = widgets.current_key(name)

    def on_change() -> None:
        if file := st.session_state.get(key):
            widgets.renew(name)
            take(file.name, file.getvalue())

    callback = session.act(widgets.while_current(name, on_change))
    st.file_uploader(label, key=key, on_change=callback, max_upload_size=most // MB, **options)


def receive(name: str, data: bytes) -> None:
    tab = session.tab()
    if not is_project(data):
        tab.upload = read(Source(name, data))
        return
    try:
        project = load_project(data)
    except InputError as error:
        tab.upload = Attempt(Source(name, b""), errors=error.messages)
        return
    light = implied_arcs.lightened(project)
    session.leave_for(lambda: tab.desk.add(light))
    if light is not project:
        session.notify(implied_arcs.note(project.problem.arcs, light.problem.arcs))


def correct(**changes: Any) -> None:
    """Read the file again, with these fields of its `Source` changed."""
    tab = session.tab()
    if tab.upload:
        tab.upload = read(replace(tab.upload.source, **changes))


def dismiss() -> None:
    session.tab().upload = None
