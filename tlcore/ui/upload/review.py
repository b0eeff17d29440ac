"""What was understood of an uploaded file, or why it could not be read."""

import streamlit as st

from tlcore.model.project import Project
from tlcore.model.quantities import show_time
from tlcore.model.summary import counted, listed
from tlcore.reading import ROLES
from tlcore.ui import downloads, session, text
from tlcore.ui.upload import corrections, opening
from tlcore.ui.upload.attempt import Attempt


def draw() -> None:
    attempt = session.workspace().upload
    if attempt and attempt.errors:
        _refusal(attempt)
    elif attempt and attempt.gave(session.project()):
        _understood(attempt, session.project())


def _refusal(attempt: Attempt) -> None:
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            name = text.md(attempt.source.name)
            st.markdown(f"**{name}** cannot be used yet. Your line is unchanged.", width="stretch")
            downloads.template_button("refusal")
            st.button("Close", "close_upload", on_click=opening.dismiss, icon=":material/close:")
        text.errors(attempt.errors)
        corrections.draw(attempt)


def _understood(attempt: Attempt, project: Project) -> None:
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"{_totals(attempt, project)}  \n:small[{_roles(attempt)}]", width="stretch")
            correcting = st.toggle("Change", key="correcting")
            st.button("Looks right", "close_upload", on_click=opening.dismiss, icon=":material/check:")
        with st.container():
            if notes := [*attempt.notes, *_suggestion(attempt, project)]:
                lines = (f":orange[:material/visibility:] {text.md(note)}" for note in notes)
                st.markdown("  \n".join(lines))
        if correcting:
            corrections.draw(attempt)
        elif not project.problem.arcs:
            corrections.arcs_file(attempt)


def _totals(attempt: Attempt, project: Project) -> str:
    tasks, source = project.problem.tasks, attempt.source
    uncertain = sum(task.uncertain for task in tasks)
    total = show_time(sum(task.time for task in tasks), project.unit)
    files = listed([f"**{text.md(name)}**" for name in (source.name, source.arcs_name) if name])
    assumed = " (:orange[seconds assumed])" if attempt.unit_assumed and project.unit == "s" else ""
    arcs = counted(len(project.problem.arcs), "arc")
    return f"Read {files}: {counted(len(tasks), 'task')}, {uncertain:,} uncertain, {arcs}, {total} in all{assumed}."


def _roles(attempt: Attempt) -> str:
    used = [column for column in attempt.survey.columns if column.role != "ignore"]
    return " · ".join(f"{text.md(column.label[:40])} :gray[→ {ROLES[column.role]}]" for column in used[:12])


def _suggestion(attempt: Attempt, project: Project) -> list[str]:
    """Names the settings that are still our guess, since the result below rests on them."""
    problem = project.problem
    words = {
        "cycle_time": f"a cycle time of {show_time(problem.cycle_time, project.unit)}",
        "machines": counted(problem.machines, "machine"),
        "max_tasks_per_block": f"{counted(problem.max_tasks_per_block, 'task')} per block",
    }
    guesses = [words[name] for name in attempt.still_suggested(project)]
    return [f"Suggested to start with: {listed(guesses)}. Put in your own on the left."] if guesses else []
