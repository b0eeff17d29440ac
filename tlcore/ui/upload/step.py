"""The step between an upload and a part. It takes the place of the page."""

import streamlit as st

from tlcore.analysis.revising.revision import resembles
from tlcore.ui import session, text
from tlcore.ui.upload import review, set_up, update
from tlcore.ui.upload.attempt import Attempt


def draw(attempt: Attempt) -> None:
    review.draw(attempt)
    if attempt.reading is None:
        return
    project = session.project()
    sheet = update.sheet_for(project, attempt.reading)
    with st.container(border=True, gap="small"):
        if resembles(project, sheet) and _wants_update(attempt, project.name):
            update.preview(project, attempt.source, attempt.reading, sheet)
        else:
            set_up.draw(attempt.source, attempt.reading)


def _wants_update(attempt: Attempt, name: str) -> bool:
    choices = {True: "A revision of it", False: "Another part"}
    return st.radio(
        f"This file resembles **{text.md(name)}**, the part that you have open. Which is it?",
        choices,
        format_func=choices.__getitem__,
        horizontal=True,
        key=f"is_revision~{attempt.source.key}",
        persist_state="session",
    )
