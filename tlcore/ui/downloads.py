"""Everything that can be downloaded. A file is made only when its button is pressed."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import PurePath

import streamlit as st

from tlcore.analysis.known.project import Project
from tlcore.exports.csv_exports import layout_csv, tasks_csv, template_csv
from tlcore.exports.report import report_html
from tlcore.exports.workbook_export import workbook_xlsx
from tlcore.solvers.api import lp_text
from tlcore.storage.project_file import dump_project
from tlcore.ui import session, text, widgets

_MODEL = "model"


def menu(project: Project) -> None:
    with st.popover("Download", icon=":material/download:", width="stretch"), st.container(gap="xsmall"):
        # Read when pressed: a solve may have ended since the page was drawn.
        workspace = session.workspace()
        if project.solved_layout:
            report, workbook = export_name(project, "report"), export_name(project, "line design")
            button("Report to print (HTML)", report, ".html", lambda: report_html(workspace.project))
            button("Workbook (Excel)", workbook, ".xlsx", lambda: workbook_xlsx(workspace.project))
            layout_button(project, "menu")
            if project.is_stale:
                st.caption("These three show the last result, which is for earlier inputs.")
        else:
            st.caption("The report, the workbook and the layout need a solved line.")
        tasks = partial(tasks_csv, project.problem, project.unit, project.dialect)
        button("Task list (CSV)", export_name(project, "tasks"), ".csv", tasks)
        button("Project, to open again later", project.name, ".json", lambda: dump_project(workspace.project))
        _model(project)


def layout_button(project: Project, key: str, label: str = "Layout (CSV)") -> None:
    if project.design and (layout := project.design.result.layout):
        make = partial(layout_csv, project.design.problem, layout, project.unit, project.dialect)
        button(label, export_name(project, "layout"), ".csv", make, key)


def template_button(key: str) -> None:
    make = partial(template_csv, session.project().dialect)
    button("Template for a task list", "task list template", ".csv", make, key)


def _model(project: Project) -> None:
    """In two steps, because writing a model can take long or be refused, and a download can show neither."""
    job = session.workspace().jobs.get(_MODEL)
    if job and job.about != (project.problem, project.options.norm):
        job = None
    if job and job.running:
        widgets.watch(job, lambda _: st.caption("Writing the model."), _MODEL)
    elif job and job.result:
        button("The model is ready: save it", project.name, ".lp", job.result.encode)
    else:
        label = "Model for another solver (LP)"
        st.button(label, on_click=session.act(_write_model), icon=":material/function:", type="tertiary")
        if job and job.errors and not job.stop.is_set():
            text.errors(job.errors)


def _write_model() -> None:
    question = session.project().problem, session.project().options.norm
    session.workspace().start(_MODEL, lambda job: lp_text(*question, job.stop), question)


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


def export_name(project: Project, kind: str) -> str:
    """Never that of the planner's own sheet, which it could otherwise be saved over."""
    name = file_name(f"{project.name[:60]} {kind}", "")
    taken = project.origin and PurePath(project.origin.file).stem.casefold() == name.casefold()
    return f"{name}-2" if taken else name


def file_name(name: str, suffix: str) -> str:
    """Safe on every file system, whatever the line is called."""
    return ("-".join(re.findall(r"\w+", name))[:80] or "line") + suffix
