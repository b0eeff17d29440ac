"""A further sheet that lists only the uncertain tasks, perhaps with their spreads."""

from collections.abc import Sequence
from dataclasses import replace

from tlcore.model.errors import quoted
from tlcore.reading.columns import Roles
from tlcore.reading.columns.content import holds_flags
from tlcore.reading.findings import Column, Fault, Stage, ask, row_of
from tlcore.reading.headings.hints import hint
from tlcore.reading.headings.spreads import spread_role
from tlcore.reading.options import SPREAD_ROLES
from tlcore.reading.references import Directory, Unknown
from tlcore.reading.sheets.sheet import Row, Sheet
from tlcore.reading.table.task_sheet import marks_uncertain


def join_uncertain_sheet(roles: Roles, others: Sequence[Sheet]) -> Stage[tuple[Roles, Sequence[Sheet]]]:
    """The table with further columns for what that sheet says, and the sheets that remain."""
    found = [sheet for sheet in others if marks_uncertain(sheet)]
    if not found or roles.all("uncertain", "certain"):
        return roles, others
    choices = {sheet.name: f"the tasks on sheet {quoted(sheet.name)}" for sheet in found} | {
        "": "no such list"
    }
    guess = found[0].name if len(found) == 1 and not found[0].hidden else None
    name = yield from ask(
        roles.options, "uncertain_sheet", "Another sheet says which tasks vary.", guess, choices
    )
    if not (sheet := next((sheet for sheet in found if sheet.name == name), None)):
        return roles, others
    table, id_column = roles.table, roles.one("id")
    ids = [str(n) for n in range(1, len(table.rows) + 1)] if id_column is None else table.columns[id_column]
    directory = Directory(ids, [row.cell(roles.one("name")) for row in table.rows])
    headings, listed = yield from _listed(sheet, directory)
    for heading, role, cells in _columns(sheet, headings, listed, bool(roles.all(*SPREAD_ROLES))):
        column = [cells.get(task, "") for task in ids]
        roles = _with_column(roles, heading, role, column)
        yield Column(
            len(roles.columns) - 1,
            roles.table.labels[-1],
            role,
            tuple(filter(None, column))[:3],
            sheet=sheet.name,
        )
    return roles, [other for other in others if other is not sheet]


def _listed(sheet: Sheet, directory: Directory) -> Stage[tuple[list[str], dict[str, Row]]]:
    """The headings, and the row of each task."""
    headings: list[str] = []
    listed: dict[str, Row] = {}
    for row in sheet.rows:
        cells = _naming_cells(row, headings)
        references = [reference for cell in cells for reference in directory.parse(cell)]
        names_tasks = cells[0][-1:].isdigit() or any(isinstance(each, str) for each in references)
        if not listed and not names_tasks:
            headings = row.cells
            continue
        for each in references:
            if isinstance(each, str):
                listed[each] = row
            elif not (isinstance(each, Unknown) and hint(each.text).role in ("uncertain", "certain")):
                text = each.text if isinstance(each, Unknown) else "-".join(each.ids)
                place = row_of(sheet.title, row.number)
                yield Fault(
                    place + f" names {quoted(text)}, which is not in the list.{directory.remedy(text)}"
                )
    return headings, listed


def _naming_cells(row: Row, headings: Sequence[str]) -> list[str]:
    """In a table, one column names the tasks. In a mere list, every cell does."""
    for index, (role, strength) in enumerate(map(hint, headings)):
        if role == "id" and strength > 2:
            return [row.cell(index)]
    return row.filled[:1] if sum(map(bool, headings)) > 1 else row.filled


def _columns(
    sheet: Sheet, headings: Sequence[str], listed: dict[str, Row], has_spreads: bool
) -> list[tuple[str, str, dict[str, str]]]:
    """Each with its heading, its role, and the cells of the listed tasks."""
    flags = (sheet.name, marks_uncertain(sheet), dict.fromkeys(listed, "yes"))
    spreads = []
    for index, heading in list(enumerate(headings))[1:]:
        cells = {task: row.cell(index) for task, row in listed.items()}
        if hint(heading).role in ("uncertain", "certain") and holds_flags(list(cells.values())):
            flags = (heading, hint(heading).role, cells)
        elif spread_role(heading) and not has_spreads:
            spreads.append((heading, spread_role(heading), cells))
    return [flags, *spreads[:1]]


def _with_column(roles: Roles, heading: str, role: str, cells: Sequence[str]) -> Roles:
    table, width = roles.table, len(roles.table.headings)
    rows = [
        Row(row.number, [*map(row.cell, range(width)), cell])
        for row, cell in zip(table.rows, cells, strict=True)
    ]
    wider = replace(table, headings=[*table.headings, heading], rows=rows)
    return Roles(wider, roles.options, roles.of | {width: role}, roles.outside)
