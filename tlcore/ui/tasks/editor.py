"""The grid of tasks.

Streamlit reports a grid's edits against the table that it was first given, and forgets them if that table
changes. So the table stays fixed, and a new grid is made only when it must show what the user did not type.
"""

from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from tlcore.model.project import DraftRow, Project
from tlcore.model.summary import counted
from tlcore.ui import session, text
from tlcore.ui.tasks import edits
from tlcore.ui.tasks.sheet import BLANK, Rows, Sheet, split_ids

_ROW_HEIGHT = 30
_MOST_ROWS = 14


@dataclass
class Grid:
    base: Rows  # the table that the widget was given
    sheet: Sheet  # what it shows now
    saved: Rows  # the project's rows after the last edit; any others came from undo or a load
    key: str = field(default_factory=lambda: f"task_grid_{uuid4().hex}")
    typed: Rows | None = None  # the widget's last report, which it may repeat after it has been replaced


def draw(project: Project) -> Rows:
    """Returns the rows as they stand in the grid."""
    grid = st.session_state.task_editor = _current_grid(project)
    st.data_editor(
        _table(grid.base),
        key=grid.key,
        on_change=_on_edit,
        args=[grid],
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        row_height=_ROW_HEIGHT,
        height=_ROW_HEIGHT * min(len(grid.sheet.rows) + 1, _MOST_ROWS) + 37,
        column_config=_columns(project.unit),
    )
    return grid.sheet.rows


def _current_grid(project: Project) -> Grid:
    rows, grid = edits.shown_rows(project), st.session_state.get("task_editor")
    if grid is None or grid.saved != rows:
        return Grid(rows, Sheet.of(rows), rows)
    # Another page, or another unit in the headers, makes Streamlit forget the widget's edits.
    unit, st.session_state.task_grid_unit = st.session_state.get("task_grid_unit"), project.unit
    alive = grid.key in st.session_state and unit == project.unit
    return grid if alive else Grid(grid.sheet.rows, grid.sheet, rows)


def _table(rows: Rows) -> pd.DataFrame:
    cells = [asdict(row) | {"predecessors": ", ".join(row.predecessors)} for row in rows]
    kinds = {column.name: bool if column.name == "uncertain" else "string" for column in fields(DraftRow)}
    return pd.DataFrame(cells, columns=list(kinds)).astype(kinds)


def _columns(unit: str) -> dict[str, Any]:
    column = st.column_config
    return {
        "id": column.TextColumn("Id", width=55),
        "name": column.TextColumn("Name", width=155),
        "time": column.TextColumn(text.with_unit("Time", unit), width=90, alignment="right"),
        "predecessors": column.TextColumn(
            "Predecessors", width=115, help="Ids of the tasks to do first: 3, 5"
        ),
        "uncertain": column.CheckboxColumn("Uncertain", width=95, default=False, help="It may run late."),
    }


def _on_edit(grid: Grid) -> None:
    if grid.key not in st.session_state:
        return
    before, typed = session.project(), _typed_rows(grid.base, st.session_state[grid.key])
    if typed == (grid.base if grid.typed is None else grid.typed):
        return
    grid.typed = typed
    if edits.shown_rows(before) != grid.saved:
        session.notify("The task list was changed in another tab. Please make that edit again.")
        return
    grid.sheet, renames = grid.sheet.revised(typed)
    session.edit("the edit of the task list", **edits.changes(before, grid.sheet.rows, renames))
    grid.saved = edits.shown_rows(session.project())
    if grid.sheet.rows != typed:
        st.session_state.task_editor = Grid(grid.sheet.rows, grid.sheet, grid.saved)
    if dropped := len(before.problem.rules) - len(session.project().problem.rules):
        session.notify(f"Removed {counted(dropped, 'rule')} along with the tasks.")


def _typed_rows(base: Rows, state: Mapping[str, Any]) -> Rows:
    edited = {int(index): cells for index, cells in state["edited_rows"].items()}
    deleted = set(state["deleted_rows"])
    pairs = [(row, edited.get(index, {})) for index, row in enumerate(base) if index not in deleted]
    pairs += [(BLANK, cells) for cells in state["added_rows"]]
    known = {_cell(cells.get("id", row.id)) for row, cells in pairs}
    return tuple(_with_cells(row, cells, known) for row, cells in pairs)


def _with_cells(row: DraftRow, cells: Mapping[str, Any], known: Collection[str]) -> DraftRow:
    changes: dict[str, Any] = {name: _cell(cells[name]) for name in ("id", "name", "time") if name in cells}
    if "predecessors" in cells:
        changes["predecessors"] = split_ids(_cell(cells["predecessors"]), known)
    if "uncertain" in cells:
        changes["uncertain"] = bool(cells["uncertain"])
    return replace(row, **changes)


def _cell(value: object) -> str:
    return "" if value is None else str(value).strip()
