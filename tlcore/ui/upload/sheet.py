"""The uploaded sheet as a table in which roles, rows and cells can be put right: describes it to sheet.js."""

from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any

import streamlit as st

from tlcore.model.quantities import show_time
from tlcore.model.summary import counted, listed
from tlcore.model.traits import values_of
from tlcore.reading import ROLES, Address, Column, Reading
from tlcore.reading.cells import column_letter
from tlcore.reading.headings.kinds import marked_trait
from tlcore.reading.options import SPREAD_ROLES
from tlcore.reading.sheets.sheet import Row, with_texts
from tlcore.ui import session
from tlcore.ui.upload import opening
from tlcore.ui.upload.attempt import Attempt, with_cell, with_roles, with_row

_MOST_ROWS, _MOST_OTHER_ROWS, _MOST_COLUMNS = 2500, 200, 100  # beyond them, only rows that are marked
_component = st.components.v2.component(
    "tlcore_sheet",
    html='<div class="sheets"></div>\n<div class="hint"></div>',
    css=files(__package__).joinpath("sheet.css").read_text("utf-8"),
    js=files(__package__).joinpath("sheet.js").read_text("utf-8"),
)


def draw(attempt: Attempt) -> None:
    def on_edit() -> None:
        take_edits(st.session_state.sheet.get("edits") or ())

    _component(key="sheet", data=described(attempt), on_edits_change=session.act(on_edit))


def take_edits(edits: Sequence[Mapping[str, Any]]) -> None:
    """The browser sends each edit until it hears that it was taken, so that quick ones are not lost."""
    for edit in edits:
        attempt = session.tab().upload
        if not attempt or edit["stamp"] != _stamp(attempt) or edit["number"] <= attempt.source.edits:
            continue
        options, structure = attempt.source.options, attempt.structure
        if "role" in edit:
            options = with_roles(options, {edit["label"]: edit["role"]})
        elif "used" in edit:
            options = with_row(options, structure, edit["row"], edit["used"])
        else:
            options = with_cell(
                options, structure, Address(edit["table"], edit["row"], edit["column"]), edit["text"]
            )
        opening.correct(options=options, edits=edit["number"])


def _stamp(attempt: Attempt) -> str:
    return f"{attempt.source.key} {attempt.structure.sheet}"


def described(attempt: Attempt) -> dict[str, Any]:
    """Another table, such as one of links, is shown only if something in it is at fault or was mended."""
    structure = attempt.structure
    marked = {at.table for at in (*structure.faults, *attempt.source.options.cells)}
    return {
        "stamp": _stamp(attempt),
        "taken": attempt.source.edits,
        "roles": list(ROLES.items()),
        "tables": [_table(attempt, name) for name in sorted(structure.tables) if name in marked or not name],
    }


def _table(attempt: Attempt, name: str) -> dict[str, Any]:
    structure, given = attempt.structure, attempt.structure.tables[name]
    mends = {
        (at.row, at.column or 0): text
        for at, text in attempt.source.options.cells.items()
        if at.table == name
    }
    marks = _marks(attempt, name, {row.number: row for row in given} if mends else {})
    every, marked = with_texts(given, mends), {row for row, _ in marks}
    every += [Row(number, []) for number in {row for row, _ in mends} - {row.number for row in every}]
    most = _MOST_OTHER_ROWS if name else _MOST_ROWS
    rows = sorted(
        (row for at, row in enumerate(every) if at < most or row.number in marked), key=lambda row: row.number
    )
    columns = {} if name else {column.index: column for column in structure.columns if not column.sheet}
    width = min(_MOST_COLUMNS, max([1, *(len(row.cells) for row in rows)]))
    left_out = {row.number: row for row in structure.rows_left_out}

    def state(number: int) -> dict[str, Any]:
        if number in structure.heading_rows:
            return {"heading": True} | ({"used": False} if number > structure.heading_rows[0] else {})
        if number in left_out:
            return {"used": left_out[number].taken_back, "why": left_out[number].reason}
        return {"used": number not in attempt.source.options.skip_rows} if number in structure.body else {}

    return {
        "name": name,
        "caption": f"In {name}" * bool(name),
        "more": f"{counted(len(every) - len(rows), 'further row')} not shown" * (len(every) > len(rows)),
        "columns": [
            {"letter": column_letter(at)} | _column(columns.get(at), attempt.reading) for at in range(width)
        ],
        "rows": [{"number": n, "cells": cells[:width]} | ({} if name else state(n)) for n, cells in rows],
        "marks": {f"{row} {'' if column is None else column}": mark for (row, column), mark in marks.items()},
    }


def _marks(
    attempt: Attempt, name: str, given: Mapping[int, Row]
) -> dict[tuple[int, int | None], tuple[str, str]]:
    """The kind of mark on a cell or a row, and its words."""
    mends = [at for at in attempt.source.options.cells if at.table == name]
    was = {
        at: f'You changed this. The file has "{given.get(at.row, Row(0, [])).cell(at.column)}".'
        for at in mends
    }
    kinds = {"mended": was, "doubtful": attempt.structure.doubtful, "fault": attempt.structure.faults}
    return {
        (at.row, at.column): (kind, words)
        for kind, found in kinds.items()
        for at, words in found.items()
        if at.table == name
    }


def _column(column: Column | None, reading: Reading | None) -> dict[str, str]:
    if column is None:
        return {}
    result = _result(column, reading) if reading else ""
    return {"label": column.label, "role": column.role, "result": result, "why": column.reason}


def _result(column: Column, reading: Reading) -> str:
    """What came of the column, where that is more than its cells show."""
    if column.role == "trait":
        values = values_of(
            marked_trait(column.label) or column.label, (task.traits for task in reading.tasks)
        )
        return f"{counted(len(values), 'kind')}: {listed([value[:20] for value in values], 4)}"
    if column.role == "variants":
        names = sorted({name[:20] for task in reading.tasks for name in task.variants})
        return f"{counted(len(names), 'variant')}: {listed(names)}" if names else ""
    roles = {other.role for other in reading.structure.columns}
    gives_spreads = next((role for role in (*SPREAD_ROLES, "reading") if role in roles), "time")
    spreads = sorted(task.spread for task in reading.tasks if task.spread and task.uncertain)
    if column.role != gives_spreads or not spreads:
        return ""
    sizes = " to ".join(
        dict.fromkeys(show_time(spread, reading.unit) for spread in (spreads[0], spreads[-1]))
    )
    return f"{counted(len(spreads), 'task')} may run {sizes} longer"
