"""The grid of tasks.

Streamlit reports a grid's edits against the table that it was first given, and forgets them if that table
changes. So the table stays fixed, and a new grid is made only when it must show what the user did not type.
"""

from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import streamlit as st

from tlcore.analysis.known.project import Project
from tlcore.analysis.revising.revision import variants_note
from tlcore.model.errors import InputError
from tlcore.model.summary import counted
from tlcore.ui import session, solving
from tlcore.ui.tasks import edits, table
from tlcore.ui.tasks.sheet import DraftRows, DraftSheet, carried_over

_ROW_HEIGHT = 30
_HEIGHT = 13 * _ROW_HEIGHT + 37  # fixed: with another height Streamlit makes another grid, without the edits
_AT_ONCE = 3  # seconds within which a solve was most likely asked for after the edit, which is reported late


@dataclass
class Grid:
    base: DraftRows  # the table that the widget was given
    sheet: DraftSheet  # what it shows now
    saved: DraftRows  # the project's rows after the last edit; any others came from undo, a load or another window
    key: str = field(default_factory=lambda: f"task_grid_{uuid4().hex}")
    typed: DraftRows | None = None  # the widget's last report, which it may repeat after it has been replaced
    columns: dict[str, Any] | None = None  # once it has been drawn


def draw(project: Project) -> DraftRows:
    """Returns the rows as they stand in the grid."""
    columns = table.columns(extra_columns(project), project.unit)
    grid = st.session_state[session.own("task_editor")] = _current_grid(project, columns)
    grid.columns = columns
    st.data_editor(
        table.frame(grid.base, columns),
        key=grid.key,
        on_change=session.act(_on_edit, grid),
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        row_height=_ROW_HEIGHT,
        height=_HEIGHT,
        column_config=columns,
    )
    return grid.sheet.rows


def extra_columns(project: Project) -> table.Extras:
    """Those that the part has, or has had since it was opened, and those that were added and are still empty."""
    extras = st.session_state.get(_extras_key(), table.Extras()).covering(edits.shown_rows(project))
    st.session_state[_extras_key()] = extras
    return extras


def add_column(heading: str) -> None:
    """One of the optional columns, or else a trait."""
    extras = extra_columns(session.project())
    if named := {
        name for name, each in table.OPTIONAL.items() if each.heading.casefold() == heading.casefold()
    }:
        st.session_state[_extras_key()] = extras._replace(optional=extras.optional | named)
    elif heading and heading.casefold() not in map(str.casefold, extras.traits):
        st.session_state[_extras_key()] = extras._replace(traits=(*extras.traits, heading))


def _extras_key() -> str:
    return session.own("task_columns")


def _current_grid(project: Project, columns: dict[str, Any]) -> Grid:
    rows, grid = edits.shown_rows(project), st.session_state.get(session.own("task_editor"))
    if grid is None or grid.saved != rows:
        return Grid(rows, DraftSheet.of(rows), rows)
    # Another page, or other columns, make Streamlit forget the widget's edits.
    alive = grid.key in st.session_state and grid.columns == columns
    return grid if alive else Grid(grid.sheet.rows, grid.sheet, rows)


def _on_edit(grid: Grid) -> None:
    if grid.key not in st.session_state:
        return
    typed = table.typed_rows(grid.base, st.session_state[grid.key])
    last, grid.typed = grid.base if grid.typed is None else grid.typed, typed
    if typed == last:
        return
    before = session.project()
    rows = edits.shown_rows(before)
    if rows == grid.saved and last == grid.sheet.rows:
        grid.sheet, renames = grid.sheet.revised(typed)
        _save(before, grid.sheet, renames)
        grid.saved = edits.shown_rows(session.project())
        if grid.sheet.rows != typed:
            st.session_state[session.own("task_editor")] = Grid(grid.sheet.rows, grid.sheet, grid.saved)
    elif merged := carried_over(last, typed, rows):  # the grid had not caught up with the part
        _save(before, *DraftSheet.of(rows).revised(merged))
    else:
        raise InputError(
            "Your edit was not made, as the task list had changed meanwhile. Please make it again."
        )


def _save(before: Project, sheet: DraftSheet, renames: dict[str, str]) -> None:
    with session.workspace().lock:  # a rename rewrites the results, which a job must not deliver in between
        session.edit(
            "the edit of the task list",
            **edits.changes(session.project(), sheet.rows, renames, sheet.handles),
        )
    after = session.project()
    if dropped := len(before.problem.rules) - len(after.problem.rules):
        session.notify(f"Removed {counted(dropped, 'rule')} along with the tasks.")
    elif any(
        len(old.tasks) > len(new.tasks)
        for old, new in zip(before.problem.rules, after.problem.rules, strict=True)
    ):
        session.notify("The tasks that are gone have left the rules that named them.")
    if after.problem.variants != before.problem.variants:
        session.notify(variants_note(after.problem))
    solve = session.workspace().jobs.get("solve")
    if solve and solve.seconds < _AT_ONCE and after.problem != before.problem:
        solving.start()
