"""Today's line for tasks that are already here. Only the places are taken, so settings and rules stay."""

import streamlit as st

from tlcore.analysis.known.designs import check_same_tasks
from tlcore.analysis.known.project import Project
from tlcore.model.errors import InputError
from tlcore.model.evaluation import Evaluation
from tlcore.reading import read_tasks
from tlcore.ui import downloads, session, text
from tlcore.ui.common import built
from tlcore.ui.upload import opening

_HOW = """Add a `machine` (or `station`) column to your task list, and a `head` column if tasks share a head.
Only the places are taken from a file that you open here: your times, settings and rules stay."""


def ask(project: Project, solved: Evaluation | None) -> None:
    st.markdown(_HOW)
    opening.file_box("Task list with a machine column", "today_file", _receive, width=480)
    if solved:
        downloads.layout_button(project, "today", "The solved layout as a list, to type today's places over")
        st.markdown("Or was it built to the solved layout?")
        built.today_button(project, solved.layout, "solved")


def notes(project: Project) -> None:
    """Each guess made in reading the file, for as long as its layout is today's."""
    layout, guesses = st.session_state.get(session.own("today_notes"), (None, ()))
    place = st.empty()
    if guesses and layout == project.today:
        place.caption(text.bullets(guesses))


def _receive(name: str, data: bytes) -> None:
    try:
        reading = read_tasks(data, name)
        if reading.layout is None:
            raise InputError(
                *reading.notes, f'{name} gives no places. Head a column "machine", and fill it in.'
            )
        check_same_tasks(reading.tasks, session.project().problem)
    except InputError as error:
        session.refuse(error)
        return
    session.edit(f"taking today's line from {name}", today=reading.layout)
    st.session_state[session.own("today_notes")] = (reading.layout, reading.notes)
