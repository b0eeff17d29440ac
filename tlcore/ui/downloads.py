"""Everything that can be downloaded. A file is made only when its button is pressed."""

import re
from collections.abc import Callable

import streamlit as st

from tlcore.exports.csv_exports import layout_csv, tasks_csv, template_csv
from tlcore.exports.report import report_html
from tlcore.exports.workbook_export import workbook_xlsx
from tlcore.model.errors import InputError
from tlcore.model.project import Project
from tlcore.solvers.export import lp_text
from tlcore.storage.project_file import dump_project
from tlcore.ui import session, solving, text


def menu(project: Project) -> None:
    with st.popover("Download", icon=":material/download:", width="stretch"), st.container(gap="xsmall"):
        # Read when pressed: a solve may have ended since the page was drawn.
        workspace = session.workspace()
        button("Project, to open again later", project.name, ".json", lambda: dump_project(workspace.project))
        _results(project)
        button(
            "Task list (CSV)",
            f"{project.name} tasks",
            ".csv",
            lambda: tasks_csv(project.problem, project.unit),
        )
        _model(project)


def _results(project: Project) -> None:
    solved = project.solved
    if solved is None or solved.result.layout is None:
        st.caption("The report, the workbook and the layout need a solved line.")
        return
    parts = (project.name, solved.problem, solved.result, project.unit)
    button("Report to print (HTML)", f"{project.name} report", ".html", lambda: report_html(*parts))
    button("Workbook (Excel)", project.name, ".xlsx", lambda: workbook_xlsx(*parts))
    layout_button(project, key="menu")
    if solving.is_stale(project):
        st.caption("These three show the last result, which is for earlier inputs.")


def layout_button(project: Project, key: str = "page") -> None:
    if project.solved and (layout := project.solved.result.layout):
        parts = (project.solved.problem, layout, project.unit)
        button("Layout (CSV)", f"{project.name} layout", ".csv", lambda: layout_csv(*parts), key)


def template_button(key: str) -> None:
    button("Template for a task list", "task list template", ".csv", template_csv, key)


def _model(project: Project) -> None:
    """In two steps, because a model can be refused and a download has no way to say why."""
    if st.button("Model for another solver (LP)", icon=":material/function:", type="tertiary"):
        try:
            model = lp_text(project.problem, project.options.norm).encode()
        except InputError as error:
            text.errors(error.messages)
        else:
            button("The model is ready: save it", project.name, ".lp", lambda: model)


def button(label: str, name: str, suffix: str, make: Callable[[], bytes], key: str = "") -> None:
    st.download_button(
        label,
        make,
        file_name(name, suffix),
        key=f"download {label} {key}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def file_name(name: str, suffix: str) -> str:
    """Safe on every file system, whatever the line is called."""
    return ("-".join(re.findall(r"\w+", name))[:80] or "line") + suffix
