"""Taking in an uploaded file. It changes no part: a project opens as a new one, and a task list waits for set-up."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from tlcore.analysis.known.project import Origin, Project
from tlcore.analysis.revising import implied_arcs
from tlcore.analysis.revising.revision import resembles
from tlcore.model.errors import InputError
from tlcore.reading.limits import MAX_FILE_BYTES, MB
from tlcore.storage.project_file import is_project, load_project
from tlcore.ui import session, widgets
from tlcore.ui.upload.attempt import Attempt, Source, read, read_as_before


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
        tab.upload = _first_reading(Source(name, data), session.project())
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


def _first_reading(source: Source, project: Project) -> Attempt:
    """A sheet that may be the open part's next revision gets the corrections of its last one."""
    origin = project.origin
    if not (origin and origin.corrections):
        return read(source)
    attempt = read_as_before(source, origin.corrections, project.name)
    if reading := attempt.reading:
        alike = resembles(project, Origin(source.name, reading.tasks, reading.arcs))
    else:
        labels = {column.label for column in attempt.structure.columns}
        alike = source.name == origin.file or labels == set(origin.corrections.columns) - {""}
    return attempt if alike else read(source)


def correct(**changes: Any) -> None:
    """Read the file again, with these fields of its `Source` changed."""
    tab = session.tab()
    if tab.upload:
        tab.upload = read(replace(tab.upload.source, **changes))


def still_as_shown(source: Source) -> bool:
    """For a button that takes the reading in. False for the second half of a double click."""
    upload = session.tab().upload
    if upload and upload.source is not source:
        raise InputError("Your correction arrived along with the click. Check the reading, and click again.")
    return upload is not None


def dismiss() -> None:
    session.tab().upload = None
