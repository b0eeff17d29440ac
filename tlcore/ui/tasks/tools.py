"""Around the grid: totals, faults, and changes to many tasks at once."""

from dataclasses import replace

import streamlit as st

from tlcore.analysis.known.project import Project
from tlcore.analysis.revising.blank import is_blank
from tlcore.analysis.revising.revision import PASTED
from tlcore.analysis.revising.variants import revived
from tlcore.model.errors import InputError
from tlcore.model.quantities import show_time
from tlcore.model.summary import counted, variant_names
from tlcore.ui import session, text, widgets
from tlcore.ui.tasks import editor, edits, table
from tlcore.ui.tasks.sheet import DraftRows
from tlcore.ui.upload import opening

_FIRST_STEPS = ":blue[**Type over the first task, and add the others below it.**]"
_HOW = (
    "Type in a cell, or paste cells from a spreadsheet. The empty row at the end adds a task. To delete "
    "tasks, tick them on the far left and press Delete. If you change an id, its links and rules follow."
)
_DISCARD = (
    "A task that you deleted comes back without its rules, locks and notes. Undo brings back those too."
)


def totals(project: Project) -> str:
    """Of a new part, how to start: a notice of its own would shift the grid when it goes."""
    if is_blank(project):
        return _FIRST_STEPS
    problem, unit = project.problem, project.unit
    uncertain = sum(task.uncertain for task in problem.tasks)
    total = show_time(sum(task.time for task in problem.tasks), unit)
    variants = f", {counted(len(problem.variants), 'variant')}" if problem.variants else ""
    if project.aside:
        variants = f", without {variant_names(project.aside.variants)}"
    return f"{counted(len(problem.tasks), 'task')}, {uncertain:,} uncertain, {total} in all{variants}"


def faults(project: Project, rows: DraftRows) -> None:
    if project.draft is None:
        return
    try:
        edits.build(project, rows, {})
    except InputError as error:
        text.errors(error.messages, "Your edits are kept, and will be used once this is mended")
    else:
        st.info("What was wrong with your edits has been mended elsewhere.", icon=":material/edit_note:")
        st.button("Use these edits", "use_draft", on_click=session.act(_use_draft), type="primary")
    st.button("Discard these edits", help=_DISCARD, on_click=session.act(_discard))


def _discard() -> None:
    project = session.project()
    session.edit("discarding the edits", draft=None, today=revived(project.today, project.problem.tasks))


def _use_draft() -> None:
    project = session.project()
    session.edit("the edit of the task list", **edits.changes(project, edits.shown_rows(project), {}))


def add_column(project: Project) -> None:
    with st.popover("Add a column", icon=":material/add_column_right:"):
        shown = editor.extra_columns(project).optional
        with st.container(horizontal=True, gap="xsmall", width=380):
            for name, column in table.OPTIONAL.items():
                if name not in shown:
                    add = session.act(editor.add_column, column.heading)
                    st.button(column.heading, f"add_{name}", column.help, add, icon=":material/add:")
        with st.form("new_trait", clear_on_submit=True, border=False):
            st.text_input(
                "A column that sorts tasks into kinds",
                key=session.own("trait_name"),
                placeholder="Face, Process, Tool",
            )
            st.form_submit_button("Add it", on_click=session.act(_add_trait))
        st.caption("The Rules page can then allow one kind per head.")


def how_to_edit(project: Project) -> None:
    """A grid shows no scroll bar until the pointer is on it."""
    further = ""
    if (extras := editor.extra_columns(project)).is_wide:
        *_, last = table.columns(extras, project.unit).values()
        further = f"The columns go on to *{text.md(last['label'])}*: scroll sideways. "
    st.caption(further + _HOW)


def _add_trait() -> None:
    editor.add_column(st.session_state[session.own("trait_name")].strip())


def mark_many(project: Project) -> None:
    with st.popover("Mark many", icon=":material/checklist:"):
        st.caption("Type part of a name, such as *bore*, to select all matches.")
        ids = widgets.task_picker(
            st.multiselect, "All tasks", project.problem, key=session.own("tasks_to_mark"), width=380
        )
        which = counted(len(ids), "task") if ids else "all"
        with st.container(horizontal=True):
            st.button(f"Mark {which} uncertain", "mark_uncertain", on_click=session.act(_mark, True))
            st.button(f"Mark {which} certain", "mark_certain", on_click=session.act(_mark, False))


def _mark(uncertain: bool) -> None:
    project, ids = session.project(), set(st.session_state[session.own("tasks_to_mark")])
    rows = tuple(
        replace(row, uncertain=uncertain) if not ids or row.id in ids else row
        for row in edits.shown_rows(project)
    )
    session.edit(
        f"marking tasks {'un' * uncertain}certain", **edits.changes(project, rows, {}, project.problem.by_id)
    )


def paste_list() -> None:
    with (
        st.popover("Paste a whole list", icon=":material/content_paste:"),
        st.form("paste", True, border=False),
    ):
        st.text_area(
            "Copy the cells from your spreadsheet, headers included",
            key=session.own("pasted_list"),
            width=420,
        )
        st.form_submit_button(
            "Read the list",
            on_click=session.act(
                lambda: opening.receive(PASTED, st.session_state[session.own("pasted_list")].encode())
            ),
        )
