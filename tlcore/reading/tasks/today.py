"""The line as it runs today, from the machine and block columns of a task list."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence

from tlcore.model.errors import quoted
from tlcore.model.layout import Layout
from tlcore.model.summary import listed
from tlcore.model.tasks import MAX_MACHINES
from tlcore.reading.cells import natural_order
from tlcore.reading.survey import Log

_NUMBERED = re.compile(r"(\D*?) ?(\d{1,6})(?:\.0)?")
_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ROMAN = {"X" * (number // 10) + _UNITS[number % 10]: number for number in range(1, 40)}
_NOWHERE = ("", "-", "–", "—")


def is_numbered(cells: Sequence[str]) -> bool:
    """Whether the cells are places such as 1, M2, "Station 3" or C, rather than kinds of machine."""
    places = set(cells).difference(_NOWHERE)
    letters = all(len(place) == 1 and place.isalpha() for place in places)
    dotted = all(re.fullmatch(r"\D*\d+[.-]\d+", place) for place in places)
    return letters or dotted or _numbers(places) is not None


def _numbers(places: set[str]) -> dict[str, int] | None:
    if places and places <= _ROMAN.keys():
        return {place: _ROMAN[place] for place in places}
    found = {place: match for place in places if (match := _NUMBERED.fullmatch(place))}
    if len(found) < len(places) or len({match[1].casefold() for match in found.values()} - {""}) > 1:
        return None
    return {place: int(match[2]) for place, match in found.items()}


def read_layout(
    ids: Sequence[str], machines: Sequence[str], blocks: Sequence[str] | None, order: Sequence[str], log: Log
) -> Layout | None:
    """`order` lists the ids with predecessors first. Without blocks, it orders each machine's tasks."""
    machines = _filled_down(machines, log)
    numbers = _machine_numbers(machines, log)
    placed = {task: numbers[cell] for task, cell in zip(ids, machines, strict=True) if cell in numbers}
    if nowhere := [task for task in ids if task not in placed]:
        log.note(f"Today's line lacks the tasks that name no machine: {listed(nowhere)}.")
    if blocks is None:
        log.note("No column gives blocks, so on today's line each task is a block of its own.")
    block_of = dict(zip(ids, blocks, strict=True)) if blocks else {t: str(n) for n, t in enumerate(order)}
    if loose := [task for task in placed if block_of[task] in _NOWHERE]:
        log.note(
            f"Today's line was not read: give a block for each task on it. It lacks for {listed(loose)}."
        )
        return None
    block_numbers = _numbers({block_of[task] for task in placed}) or {}
    line: dict[int, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for task, machine in placed.items():
        line[machine][str(block_numbers.get(block_of[task], block_of[task]))].append(task)
    in_order = [line[number] for number in range(1, max(line, default=0) + 1)]
    return (
        None
        if not placed
        else Layout([machine[block] for block in sorted(machine, key=natural_order)] for machine in in_order)
    )


def _filled_down(cells: Sequence[str], log: Log) -> Sequence[str]:
    """A machine that is written once, beside its first task, holds for the rows below."""
    named = [cell for cell in cells if cell]
    if not cells[0] or len(named) == len(cells) or len(set(named)) < len(named):
        return cells
    log.note("A task that names no machine was put on the machine of the row above.")
    filled = list(cells)
    for index in range(1, len(filled)):
        filled[index] = filled[index] or filled[index - 1]
    return filled


def _machine_numbers(cells: Sequence[str], log: Log) -> dict[str, int]:
    """Gaps stand for empty machines, unless the numbers are labels such as 10, 20, 30 or 101, 102."""
    places = [place for place in dict.fromkeys(cells) if place not in _NOWHERE]
    if numbers := _numbers(set(places)):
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
        log.note(f"Today's machines {listed(names)} were numbered from 1, in this order.")
    return numbers
