"""Making a layout today's line."""

import streamlit as st

from tlcore.analysis.known.project import Project
from tlcore.model.changes import as_built
from tlcore.model.layout import Layout
from tlcore.ui import session

_TODAY_HELP = "Keep this layout as today's line. When the part changes, you see which heads must be rebuilt."


def as_today(project: Project, layout: Layout) -> Layout | None:
    """It may be the solved layout of an earlier task list."""
    earlier = project.solved.problem.tasks if project.solved else ()
    return as_built(layout, earlier, {task: task for task in project.problem.by_id})


def today_button(project: Project, layout: Layout, key: str) -> None:
    built = as_today(project, layout)

    def take() -> None:
        session.edit("taking a layout as today's line", today=built)
        session.notify("Kept as today's line. Trade-offs can now show what a few new heads would buy.")

    st.button(
        "This is the line we have",
        f"today_{key}",
        help="It is kept as today's line." if built == project.today else _TODAY_HELP,
        on_click=session.act(take),
        icon=":material/factory:",
        disabled=built == project.today,
    )
