"""Making a layout today's line."""

import streamlit as st

from tlcore.analysis.known.matching import new_ids
from tlcore.analysis.known.project import Project
from tlcore.model.changes import as_built
from tlcore.model.layout import Layout
from tlcore.ui import session

REPLACED = "This replaces the earlier line today. Undo brings that back."
_TODAY_HELP = (
    "Keep this layout as today's line. When the part changes, Solve can find the cheapest rebuild of it."
)


def as_today(project: Project, layout: Layout) -> Layout | None:
    """It may be the solved layout of an earlier task list, whose ids may be other tasks' by now."""
    design = project.design
    made_for = design.problem if design and layout == design.result.layout else project.problem
    return as_built(layout, made_for.tasks, new_ids(made_for, project.problem))


def today_button(project: Project, layout: Layout, key: str) -> None:
    built = as_today(project, layout)

    def take() -> None:
        replaced = session.project().today not in (None, built)
        session.edit("taking a layout as today's line", today=built)
        session.notify(
            REPLACED
            if replaced
            else "Kept as today's line. With prices, Solve can find its cheapest rebuild."
        )

    st.button(
        "This is the line we have",
        f"today_{key}",
        help="It is kept as today's line." if built == project.today else _TODAY_HELP,
        on_click=session.act(take),
        icon=":material/factory:",
        disabled=built == project.today,
    )
