"""The sidebar of every page: the line, its settings, Solve, undo and downloads."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import streamlit as st

from tlcore.analysis.known.project import Project
from tlcore.model.result import MAX_TIME_LIMIT
from tlcore.model.summary import MEASURE_NAMES, variant_names
from tlcore.model.tasks import MAX_TASKS
from tlcore.reading.limits import MAX_FILE_BYTES, MAX_PROJECT_BYTES, MB
from tlcore.ui import downloads, part_list, question, request_fields, session, solving, text, widgets
from tlcore.ui.upload import opening

# Pixels. A field is lower until its script has loaded, and Solve, which is below them all, must not move.
_INPUTS_HEIGHT = 454
_METHODS = {
    "auto": "Automatic",
    "search": "Search only",
    "milp": "CBC only",
    "paper": "CBC, the paper's model",
}
_UPLOAD_HELP = f"""An Excel or OpenDocument workbook, a CSV or text file, or a project that you downloaded here.
One row for each task, with its time; then, if you have them, its id, name and predecessors, and whether it is
uncertain or how long it may take at most. Columns such as Face, Process, Variants and Feed are read too. The
headings may be your own. It may have {MAX_TASKS:,} tasks.
For a project of over {MAX_FILE_BYTES // MB} MB, see More settings."""
_MEASURE_HELP = """How the margin of a layout is measured:
- **ρ∞**: every uncertain task runs late by the same time.
- **ρ1**: one total of delay, however it falls among the uncertain tasks.
- **ρ%**: every uncertain task takes the same percentage longer."""
_SPREAD_HELP = (
    "\n- **Share of the spreads**: every uncertain task runs late by the same share of its own spread."
)


def draw() -> None:
    project = session.project()
    with st.container(height=_INPUTS_HEIGHT, border=False, key="inputs"):
        with st.container(gap="xxsmall"):
            _file_box()
            downloads.template_button("sidebar")
            if session.tab().upload:  # the rest is about a part that is not on the page
                return
            part_list.draw()
        with st.container(gap="xsmall"):
            _settings(project)
    with st.container():
        with st.container(horizontal=True, gap="xsmall", wrap=False):
            question.choice(project)
            solving.button()
        solving.progress()
        if project.aside:
            st.caption(f"Without {text.md(variant_names(project.aside.variants))}: see the Tasks page.")
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        _history()
    left, right = st.columns([2, 3], gap="xsmall")
    with left:
        request_fields.prices_menu(project)
    with right:
        downloads.menu(project)
    with st.expander("More settings"):
        _solver(project)
        _unit(project)
        st.toggle(
            f"Let me open a project of over {MAX_FILE_BYTES // MB} MB",
            key="large_project",
            persist_state="session",
        )


def _file_box() -> None:
    """The box states one limit, and only a project may be larger than a task list."""
    if st.session_state.get("large_project"):
        opening.file_box("Open a large project", "upload", _receive_large, MAX_PROJECT_BYTES, type="json")
    else:
        opening.file_box("Open your task list or project", "upload", opening.receive, help=_UPLOAD_HELP)


def _receive_large(name: str, data: bytes) -> None:
    st.session_state.large_project = False
    opening.receive(name, data)


def _settings(project: Project) -> None:
    left, right = st.columns([4, 3], gap="xsmall", vertical_alignment="bottom")
    with left:
        widgets.time_setting("cycle_time", "Cycle time", widgets.CYCLE_HELP)
    with right:
        request_fields.demand_menu(project)
    left, right = st.columns(2, gap="xsmall")
    with left:
        question.machines(project)
    right.number_input(
        "Spindles per head", 1, MAX_TASKS, **widgets.setting("max_tasks_per_block", "spindles per head")
    )
    with st.container(horizontal=True, gap="xxsmall", wrap=False, vertical_alignment="bottom"):
        _measure(project)
        question.term(project)


def _measure(project: Project) -> None:
    norms = [norm for norm in MEASURE_NAMES if norm in (*project.problem.norms, project.options.norm)]
    st.selectbox(
        "Delay to absorb",
        norms,
        format_func=MEASURE_NAMES.__getitem__,
        help=_MEASURE_HELP + _SPREAD_HELP * ("spread" in norms),
        **_option(project, "norm", "the delay to absorb", norms),
    )


def _option(project: Project, field: str, label: str, choices: Iterable[str] | None = None) -> dict[str, Any]:
    def apply(value: Any) -> None:
        session.edit(f"the change of {label}", options=replace(session.project().options, **{field: value}))

    return widgets.stored(field, getattr(project.options, field), apply, choices)


def _history() -> None:
    workspace = session.workspace()
    for name, steps, act in (
        ("Undo", workspace.past, workspace.undo),
        ("Redo", workspace.future, workspace.redo),
    ):
        st.button(
            name,
            name.lower(),
            help=f"{name} {text.md(steps[-1].label)}" if steps else f"Nothing to {name.lower()}",
            on_click=session.act(act),
            icon=f":material/{name.lower()}:",
            disabled=not steps,
            width="stretch",
        )


def _unit(project: Project) -> None:
    def relabel(unit: str) -> None:
        session.edit("the change of unit", unit=unit)

    st.selectbox(
        "Unit of all times",
        widgets.UNIT_NAMES,
        format_func=widgets.UNIT_NAMES.__getitem__,
        help="Changes the labels only; the numbers stay as they are.",
        **widgets.stored("unit", project.unit, relabel, widgets.UNIT_NAMES),
    )


def _solver(project: Project) -> None:
    st.selectbox(
        "Solver",
        _METHODS,
        format_func=_METHODS.__getitem__,
        help="Automatic is the search, joined by CBC on a small line if a processor core is spare.",
        **_option(project, "method", "solver", _METHODS),
    )
    st.number_input(
        "Time limit (s)",
        min_value=0.0,
        max_value=float(MAX_TIME_LIMIT),
        step=5.0,
        format="%g",
        help="When it runs out, you get the best layout found so far.",
        **_option(project, "time_limit", "time limit"),
    )
