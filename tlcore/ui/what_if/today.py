"""Today's line: taking it from a file, and setting it beside another layout, with the work between them."""

import streamlit as st

from tlcore.analysis.known.designs import TODAY, check_same_tasks
from tlcore.analysis.known.project import Project
from tlcore.model.changes import Pairing
from tlcore.model.errors import InputError
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.purchases import work_summary
from tlcore.model.work import work_list
from tlcore.reading import read_tasks
from tlcore.ui import downloads, session, text
from tlcore.ui.common import built, side_by_side
from tlcore.ui.upload import opening
from tlcore.ui.what_if import tested

_HOW = """Add a `machine` (or `station`) column to your task list, and a `head` column if tasks share a head.
Only the places are taken from a file that you open here: your times, settings and rules stay."""


def ask(project: Project) -> None:
    with st.popover("Today's line from a file"):
        st.markdown(_HOW)
        opening.file_box("Task list with a machine column", "today_file", _receive, width=480)
        if project.evaluation:
            downloads.layout_button(
                project, "today", "The solved layout as a list, to type today's places over"
            )


def compare(project: Project, name: str, evaluation: Evaluation, pairing: Pairing) -> None:
    assert project.today and project.running
    changes = pairing(evaluation.problem, project.today, evaluation.layout)
    with st.container():
        if work := work_list(evaluation.problem, changes, evaluation.layout):
            with st.expander(f"List of work, from today's line: {work_summary(evaluation, changes)}"):
                st.markdown(text.bullets(work))
    pair = evaluate(evaluation.problem, project.running), evaluation
    side_by_side.draw(project, (TODAY, name), pair, changes=changes)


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
    if session.project().today not in (None, reading.layout):
        session.notify(built.REPLACED)
    session.edit(f"taking today's line from {name}", today=reading.layout)
    st.session_state[session.own("today_notes")] = (reading.layout, reading.notes)
    tested.turn_to(TODAY)
