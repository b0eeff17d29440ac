"""Arcs in the task list's own columns."""

import re
from collections.abc import Iterator, Sequence

from tlcore.model.errors import quoted
from tlcore.reading.arcs.graph import Places, add_arcs
from tlcore.reading.arcs.links import LinkReader
from tlcore.reading.findings import Fault, Guess, Note, Stage
from tlcore.reading.headings.hints import hint
from tlcore.reading.options import LIST_ROLES
from tlcore.reading.references import Directory
from tlcore.reading.tasks.task_list import TaskList
from tlcore.reading.vocabulary import ALL, PREDECESSORS, TASK, Words

_ABOVE = Words("above before earlier the of rows machining vorher* obige*")


def read_link_columns(task_list: TaskList, links: LinkReader) -> Stage[Places]:
    places: Places = {}
    for column in task_list.roles.all(*LIST_ROLES):
        places |= yield from _lists(task_list, column, links)
    if task_list.roles.all("from", "to"):
        places |= yield from _pairs(task_list, links)
    if task_list.roles.table.separator in (";", "\t"):
        yield from _check_cut_lists(task_list)
    return places


def _lists(task_list: TaskList, column: int, links: LinkReader) -> Stage[Places]:
    roles, table = task_list.roles, task_list.roles.table
    follows, places = roles.of[column] == "predecessors", Places()
    ends: dict[str, None] = {}  # the tasks so far that no other follows: whatever follows them follows all
    for task, row in task_list.entries:
        cell, place, others = row.cell(column), table.place(row, column), []
        if follows and _means_all_above(cell, links.directory):
            yield Note(f"As a predecessor, {quoted(cell)} was read as every task in the rows above.")
            others = [end for end in ends if end != task]
        elif cell:
            others = yield from links.ids(
                cell, place + f": task {task} {'follows' if follows else 'comes before'}"
            )
        add_arcs(places, *((others, [task]) if follows else ([task], others)), place)
        if task in task_list.rows:
            for other in others:
                ends.pop(other, None)
            ends[task] = None
    if column not in roles.chosen and links.directory.run_backwards(places):
        label = roles.named([roles.columns[column]])
        doubt = f"As {roles.of[column]}, all the links in column {label} run against the order of the tasks."
        if hint(table.headings[column]).strength < 2:
            text = f'{doubt} Give it the role "predecessors" or "successors".'
            yield roles.doubt(text, roles.columns[column], *LIST_ROLES)
        else:
            yield Guess(f"{doubt} Check that this is meant.")
    return places


def _means_all_above(cell: str, directory: Directory) -> bool:
    """True of "all" and "all previous operations", but not of "all drilling" or "all but 30"."""
    first, _, rest = cell.partition(" ")
    if first.casefold().rstrip(".") not in ALL or directory.find(cell):
        return False
    return not TASK.remove_from(PREDECESSORS.remove_from(_ABOVE.remove_from(rest)))


def _pairs(task_list: TaskList, links: LinkReader) -> Stage[Places]:
    roles, places = task_list.roles, Places()
    for row in roles.table.rows:
        place = roles.table.place(row)
        earlier = yield from links.ids(row.cell(roles.one("from")), place + " names")
        later = yield from links.ids(row.cell(roles.one("to")), place + " names")
        if bool(earlier) != bool(later):
            yield Fault(
                place + f': the link at task {min(earlier or later)} has one end. Fill in "from" and "to".'
            )
        add_arcs(places, earlier, later, place)
    return places


def _check_cut_lists(task_list: TaskList) -> Stage[None]:
    cells = list(zip(task_list.rows, task_list.cells(task_list.roles.one("predecessors")), strict=True))
    for index, meant in _cut_short_lists(cells, task_list.directory):
        subject, cell = task_list.subjects(task_list.roles.one("predecessors"))[index]
        yield Fault(
            subject + f" follows {quoted(cell)}, which a spreadsheet may have shortened like a number. "
            f"Write {quoted(meant)} or {quoted(cell.replace(',', '; '))}."
        )


def _cut_short_lists(cells: Sequence[tuple[str, str]], directory: Directory) -> Iterator[tuple[int, str]]:
    """With decimal commas, a spreadsheet saves the list "7,10" as "7,1".

    Takes (task, its predecessors); yields the index of each suspect, and what it may have been.
    """
    if not any(re.fullmatch(r"\d+,\d+", cell) for _, cell in cells):
        return
    numbers = [[int(number) for number in re.findall(r"\d{1,9}", cell)] for _, cell in cells]
    falling = [index for index, listed in enumerate(numbers) if listed != sorted(listed)]
    suspects = {}
    for index in falling:
        task, cell = cells[index]
        first, _, second = cell.partition(",")
        if not (first.isdigit() and second.isdigit()) or second.endswith("0"):
            return  # this author does not sort lists, so a falling one proves nothing
        longer = [other for other in (second + "0", second + "00") if other in directory.position]
        if longer and directory.position[longer[0]] < directory.position.get(task, 0):
            suspects[index] = f"{first}; {longer[0]}"
    if len(suspects) == len(falling):
        yield from suspects.items()
