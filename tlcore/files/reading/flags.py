"""A column of yes and no."""

from collections.abc import Sequence

from tlcore.errors import quoted
from tlcore.files.reading.survey import Log
from tlcore.files.reading.vocabulary import NO, TICKS, YES

# These say what they mean, whichever way round the heading asks.
_ABSOLUTE = {"uncertain": True, "variable": True, "certain": False, "fixed": False}


def read_flags(heading: str, cells: Sequence[tuple[str, str]], inverted: bool, log: Log) -> list[bool]:
    """Whether each task is uncertain. Each cell comes with its subject, such as "Row 3: task 2"."""
    marks = [cell.casefold().rstrip("\ufe0f") for _, cell in cells]
    crosses = {"x", "×", "✗", "✘", "❌"} if TICKS.intersection(marks) else set()
    if {"x", "o"} <= set(marks):
        log.error(
            f'Column {quoted(heading)} holds both "x" and "o", and either may mean yes. Write yes or no.'
        )
    for (subject, cell), mark in zip(cells, marks, strict=True):
        if not (mark in YES or mark in NO or mark in crosses):
            log.error(f"{subject} has {quoted(cell)} in column {quoted(heading)}. Write yes or no.")
    flags = [_ABSOLUTE.get(mark, (mark in YES and mark not in crosses) != inverted) for mark in marks]
    if not any(flags):
        log.note(f"Column {quoted(heading)} marks no task as uncertain.")
    return flags
