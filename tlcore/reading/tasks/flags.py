"""A column of yes and no."""

from collections.abc import Sequence

from tlcore.model.errors import quoted
from tlcore.reading.survey import Log
from tlcore.reading.vocabulary import CERTAIN, MAY_VARY, NO, TICKS, UNCERTAIN, YES


def spelt_out(cell: str) -> bool | None:
    """A word such as "variable" or "fixed" says what it means, whichever way round the heading asks."""
    if not cell.isalpha():
        return None
    return (
        True if UNCERTAIN.within(cell) or MAY_VARY.within(cell) else False if CERTAIN.within(cell) else None
    )


def is_flag(mark: str) -> bool:
    return mark in YES or mark in NO or spelt_out(mark) is not None


def read_flags(heading: str, cells: Sequence[tuple[str, str]], inverted: bool, log: Log) -> list[bool]:
    """Whether each task is uncertain. Each cell comes with its subject, such as "Row 3: task 2"."""
    marks = [cell.casefold().rstrip("\ufe0f") for _, cell in cells]
    crosses = {"x", "×", "✗", "✘", "❌"} if TICKS.intersection(marks) else set()
    if {"x", "o"} <= set(marks):
        log.error(
            f'Column {quoted(heading)} holds both "x" and "o", and either may mean yes. Write yes or no.'
        )
    for (subject, cell), mark in zip(cells, marks, strict=True):
        if not (is_flag(mark) or mark in crosses):
            log.error(f"{subject} has {quoted(cell)} in column {quoted(heading)}. Write yes or no.")
    flags = [
        (mark in YES and mark not in crosses) != inverted if (word := spelt_out(mark)) is None else word
        for mark in marks
    ]
    if not any(flags):
        log.note(f"Column {quoted(heading)} marks no task as uncertain.")
    return flags
