"""The line as it runs today, from the machine and block columns of a task list."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from tlcore.model.errors import quoted
from tlcore.model.layout import Layout
from tlcore.model.precedence import Arc, topological_order
from tlcore.model.summary import listed
from tlcore.model.tasks import MAX_MACHINES
from tlcore.reading.cells import natural_order
from tlcore.reading.findings import Fault, Note, Stage
from tlcore.reading.machines import NOWHERE, is_numbered, place_numbers
from tlcore.reading.tasks.task_list import TaskList


def read_layout(task_list: TaskList, arcs: Sequence[Arc]) -> Stage[Layout | None]:
    roles, ids = task_list.roles, list(task_list.rows)
    if not roles.all("machine"):
        return None
    blocks = task_list.cells(roles.one("block")) if roles.all("block") else None
    order = ids if blocks else topological_order(ids, arcs)
    machines = yield from _filled_down(task_list.cells(roles.one("machine")))
    numbers = yield from _machine_numbers(machines)
    placed = {task: numbers[cell] for task, cell in zip(ids, machines, strict=True) if cell in numbers}
    if nowhere := [task for task in ids if task not in placed]:
        yield Note(f"Today's line lacks the tasks that name no machine: {listed(nowhere)}.")
    if blocks is None:
        yield Note("No column gives heads, so on today's line each task has a head of its own.")
    block_of = dict(zip(ids, blocks, strict=True)) if blocks else {t: str(n) for n, t in enumerate(order)}
    if loose := [task for task in placed if block_of[task] in NOWHERE]:
        yield Note(
            f"Today's line was not read: give a head for each task on it. It lacks for {listed(loose)}."
        )
        return None
    block_numbers = place_numbers({block_of[task] for task in placed}) or {}
    line: dict[int, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for task, machine in placed.items():
        line[machine][str(block_numbers.get(block_of[task], block_of[task]))].append(task)
    in_order = [line[number] for number in range(1, max(line, default=0) + 1)]
    copies = yield from _copies(task_list, placed)
    heads = ([machine[block] for block in sorted(machine, key=natural_order)] for machine in in_order)
    return Layout(heads, [copies.get(number, 1) for number in sorted(line)]) if placed else None


def _copies(task_list: TaskList, placed: Mapping[str, int]) -> Stage[dict[int, int]]:
    """By machine. It is enough to give the number beside one of its tasks."""
    copies: dict[int, int] = {}
    for task, (subject, cell) in zip(
        task_list.rows, task_list.subjects(task_list.roles.one("copies")), strict=True
    ):
        if task not in placed or cell in NOWHERE:
            continue
        found = re.fullmatch(r"[x×]? ?(\d{1,4})(?:[.,]0+)? ?[x×]?", cell)
        if not found or not 1 <= int(found[1]) <= MAX_MACHINES:
            yield Fault(subject + f" has {quoted(cell)} copies of its machine. Give a whole number from 1.")
        elif (first := copies.setdefault(placed[task], int(found[1]))) != int(found[1]):
            yield Fault(
                subject + f" has {quoted(cell)} copies of its machine, but a row above has {first}."
                " Give one number for each machine."
            )
    return copies


def _filled_down(cells: Sequence[str]) -> Stage[Sequence[str]]:
    """A machine that is written once, beside its first task, holds for the rows below."""
    named = [cell for cell in cells if cell]
    if not cells[0] or len(named) == len(cells) or len(set(named)) < len(named):
        return cells
    yield Note("A task that names no machine was put on the machine of the row above.")
    filled = list(cells)
    for index in range(1, len(filled)):
        filled[index] = filled[index] or filled[index - 1]
    return filled


def _machine_numbers(cells: Sequence[str]) -> Stage[dict[str, int]]:
    """Gaps stand for empty machines, unless the numbers are labels such as 10, 20, 30 or 101, 102."""
    places = [place for place in dict.fromkeys(cells) if place not in NOWHERE]
    if numbers := place_numbers(set(places)):
        values = sorted(set(numbers.values()))
        step = math.gcd(*values)
        spaced = (step % 10 == 0 and len(values) > 1) or (step >= 5 and len(values) > 2)
        if 1 <= values[0] < 100 and values[-1] <= MAX_MACHINES and not spaced:
            return numbers
        numbers = {place: values.index(number) + 1 for place, number in numbers.items()}
    else:
        ordered = sorted(places, key=natural_order) if is_numbered(places) else places
        numbers = {place: number for number, place in enumerate(ordered, 1)}
    names = [quoted(place) for place in sorted(numbers, key=lambda place: numbers[place])]
    if names:
        yield Note(f"Today's machines {listed(names)} were numbered from 1, in this order.")
    return numbers
