"""What a row says beyond the design: its tool's life, and the cells that only the set-up sheets print."""

from fractions import Fraction

from tlcore.model.errors import quoted
from tlcore.model.summary import listed
from tlcore.model.tasks import MAX_TOOL_LIFE
from tlcore.reading.columns.kinds import layout_results
from tlcore.reading.findings import Note, Stage
from tlcore.reading.headings.kinds import NOTE_MARK
from tlcore.reading.tasks.own_machines import read_amount, read_scale
from tlcore.reading.tasks.task_list import TaskList
from tlcore.reading.vocabulary import BLANK

_PRINTED = ("note", "quantity", "feed_per_rev", "spindle_speed", "cutting_speed", "diameter", "stroke")
_MOST_UNUSED = 12  # columns


def read_tool_lives(task_list: TaskList) -> Stage[list[Fraction | None]]:
    column = task_list.roles.one("tool_life")
    scale = yield from read_scale("" if column is None else task_list.roles.table.headings[column])
    cells = task_list.cells(column)
    # "45 m" is minutes or metres, and no 45 million.
    amounts = (read_amount(cell, scale) if cell[-1:] not in "mM" else None for cell in cells)
    lives = [life if life and 1 <= life <= MAX_TOOL_LIFE else None for life in amounts]
    rows = zip(task_list.rows, cells, lives, strict=True)
    if unread := [f"{task} ({quoted(cell)})" for task, cell, life in rows if not life and cell not in BLANK]:
        yield Note(f"A tool life is a number of parts, such as 2000. So these have none: {listed(unread)}.")
    return lives


def read_notes(task_list: TaskList) -> list[dict[str, str]]:
    """Cutting data, and the headed columns that have no use here, unless the user left them out."""
    roles, table = task_list.roles, task_list.roles.table
    dropped = {*roles.chosen, *layout_results(roles)}
    unused = [
        index
        for index, heading in enumerate(table.headings)
        if heading and roles.of.get(index, "ignore") == "ignore" and index not in dropped
        if any(task_list.cells(index))
    ]
    columns = sorted([*roles.all(*_PRINTED), *unused[:_MOST_UNUSED]])
    headings = {index: table.labels[index].removeprefix(NOTE_MARK) for index in columns}
    return [{headings[index]: str(row.cell(index)) for index in columns} for row in task_list.rows.values()]
