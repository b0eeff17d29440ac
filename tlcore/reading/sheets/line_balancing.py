"""The text formats of the line-balancing literature, .IN2 and .alb, recast as a task table and its arcs."""

import re
from typing import NamedTuple

from tlcore.model.errors import InputError, quoted
from tlcore.reading.findings import Fault, Note, Stage
from tlcore.reading.limits import check_lines, check_task_count
from tlcore.reading.sheets.sheet import Row, Sheet

_ARC = re.compile(r"(-?\d+) ?[, \t]\s*(-?\d+)")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")

Line = tuple[int, str]


class Instance(NamedTuple):
    tasks: Sheet
    arcs: list[Row]
    cycle_time: str = ""


def read_instance(text: str, filename: str) -> Stage[Instance | None]:
    """None if the text is in neither format."""
    if re.match(r"\s*<number of tasks>", text, re.IGNORECASE):
        return (yield from _read_alb(_lines(text)))
    if not re.match(r"\s*\d+[ \t]*\n\s*[\d.]+[ \t]*(\n|$)", text):
        return None
    lines = _lines(text)
    numbers = next((i for i, (_, line) in enumerate(lines) if not _NUMBER.fullmatch(line)), len(lines))
    ends = re.search(r"(?m)^[ \t]*-1[, \t]+-1", text)
    if ends or filename.lower().endswith(".in2") or lines[0][1] == str(numbers - 1):
        return (yield from _read_in2(lines))
    return None


def _lines(text: str) -> list[Line]:
    check_lines(text)
    return [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]


def _read_in2(lines: list[Line]) -> Stage[Instance]:
    size = _declared_size(lines[0])
    times = lines[1 : size + 1]
    if len(times) < size or any(_ARC.fullmatch(line) for _, line in times):
        raise InputError(
            f"Line {lines[0][0]} announces {size} tasks, but fewer times follow. Mend the count."
        )
    yield Note("Read as an .IN2 file: the number of tasks, their times, then the links.")
    rows = [Row(number, [str(task), time]) for task, (number, time) in enumerate(times, 1)]
    return Instance(_task_sheet(rows), (yield from _arcs(lines[size + 1 :])))


def _read_alb(lines: list[Line]) -> Stage[Instance]:
    sections: dict[str, list[Line]] = {}
    for number, line in lines:
        if line.lower() == "<end>":
            break
        if line.startswith("<"):
            section = sections.setdefault(line.strip("<>").lower(), [])
        else:
            section.append((number, line))
    else:
        yield Note("The file lacks its last line, <end>. Check that it is complete.")
    size = _declared_size(next(iter(sections.pop("number of tasks", [])), (1, "")))
    rows = [
        Row(number, re.split(r"[\s:]+", line, maxsplit=1)) for number, line in sections.pop("task times", [])
    ]
    if len(rows) != size:
        raise InputError(
            f"The file announces {size} tasks, but <task times> has {len(rows)}. Mend the count."
        )
    arcs = yield from _arcs(sections.pop("precedence relations", []))
    cycle_time = next(iter(sections.pop("cycle time", [])), (0, ""))[1]
    for name in sorted(sections.keys() - {"order strength"})[:20]:
        yield Note(f"The section {quoted(name)} was not read.")
    return Instance(_task_sheet(rows), arcs, cycle_time)


def _declared_size(line: Line) -> int:
    if not re.fullmatch(r"\d{1,9}", line[1]):
        raise InputError(f"Line {line[0]}: the number of tasks is {quoted(line[1])}. Give a whole number.")
    check_task_count(int(line[1]))
    return int(line[1])


def _task_sheet(rows: list[Row]) -> Sheet:
    return Sheet([Row(0, ["id", "time"]), *rows], separator=",")


def _arcs(lines: list[Line]) -> Stage[list[Row]]:
    rows = [Row(0, ["from", "to"])]
    for number, line in lines:
        if line.startswith("-1") and re.match(r"-1[,\s]+-1", line):
            break
        if arc := _ARC.fullmatch(line):
            rows.append(Row(number, list(arc.groups())))
        else:
            yield Fault(
                f'Line {number} is {quoted(line)}. Give a link such as "1,2", or "-1,-1" after the last.'
            )
    return rows
