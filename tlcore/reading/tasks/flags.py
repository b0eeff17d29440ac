"""A column of yes and no, or of low and high."""

from collections.abc import Sequence

from tlcore.model.errors import quoted
from tlcore.reading.columns.content import holds_levels, is_flag, level_of
from tlcore.reading.findings import Fault, Note, Stage, ask
from tlcore.reading.headings.hints import spelt_out
from tlcore.reading.options import ReadOptions
from tlcore.reading.vocabulary import HIGH, LOW, MEDIUM, NOTHING, TICKS, YES

Cells = Sequence[tuple[str, str]]  # each with its subject, such as "Row 3: task 2"


def read_flags(heading: str, cells: Cells, inverted: bool, options: ReadOptions) -> Stage[list[bool]]:
    """Whether each task is uncertain."""
    if holds_levels([cell for _, cell in cells]):
        flags = yield from _by_level(heading, cells, inverted, options)
    else:
        flags = yield from read_marks(heading, cells, inverted)
    if not any(flags):
        yield Note(f"Column {quoted(heading)} marks no task as uncertain.")
    return flags


def read_marks(heading: str, cells: Cells, inverted: bool = False) -> Stage[list[bool]]:
    marks = [cell.casefold().rstrip("\ufe0f") for _, cell in cells]
    crosses = {"x", "×", "✗", "✘", "❌"} if TICKS.intersection(marks) else set()
    if {"x", "o"} <= set(marks):
        yield Fault(
            f'Column {quoted(heading)} holds both "x" and "o", and either may mean yes. Write yes or no.'
        )
    for (subject, cell), mark in zip(cells, marks, strict=True):
        if not (is_flag(mark) or mark in crosses):
            yield Fault(subject + f" has {quoted(cell)} in column {quoted(heading)}. Write yes or no.")
    return [
        (mark in YES and mark not in crosses) != inverted if (word := spelt_out(mark)) is None else word
        for mark in marks
    ]


def _by_level(heading: str, cells: Cells, inverted: bool, options: ReadOptions) -> Stage[list[bool]]:
    marks = [level_of(cell) for _, cell in cells]
    for (subject, cell), mark in zip(cells, marks, strict=True):
        if mark not in LOW | MEDIUM | HIGH | NOTHING:
            yield Fault(
                subject + f" has {quoted(cell)} in column {quoted(heading)}. Write low, medium or high."
            )
    risky, safe = ("low", "high") if inverted else ("high", "low")
    yield Note(f"In column {quoted(heading)}, {risky} was read as uncertain and {safe} as certain.")
    uncertain = LOW if inverted else HIGH
    if MEDIUM.intersection(marks):
        answer = yield from ask(
            options, "medium", f"Column {quoted(heading)} rates some tasks as medium.", "uncertain"
        )
        uncertain |= MEDIUM if answer == "uncertain" else set()
    return [mark in uncertain for mark in marks]
