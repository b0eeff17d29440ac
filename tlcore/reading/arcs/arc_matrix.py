"""Arcs as a matrix of marks, with a row and a column for each task."""

from collections.abc import Sequence
from itertools import compress

from tlcore.model.precedence import Arc
from tlcore.reading.arcs.graph import Places
from tlcore.reading.arcs.links import LinkReader
from tlcore.reading.findings import Stage, ask
from tlcore.reading.references import Directory
from tlcore.reading.sheets.sheet import Row
from tlcore.reading.vocabulary import MATRIX_MARKS, YES

_TOP = 30  # rows in which to look for the ids


def find_matrix(rows: Sequence[Row], directory: Directory) -> list[Arc] | None:
    """The marked (row, column) pairs; None if this is no matrix."""
    size = len(directory.position)
    if len(rows) == size > 2 and all(len(r.filled) == size and set(r.filled) <= {"0", "1"} for r in rows):
        ids = list(directory.position)
        marked = (
            (a, b) for a, row in zip(ids, rows, strict=True) for b in compress(ids, map(int, row.filled))
        )
        return [(a, b) for a, b in marked if a != b]
    for at, top in enumerate(rows[:_TOP] if size > 2 else ()):
        across = {
            index: task for index, cell in enumerate(top.cells) if cell and (task := directory.find(cell))
        }
        if len(set(across.values())) < size or min(across) == 0:
            continue
        pairs = []
        for row in rows[at + 1 :]:
            marks = {task: row.cell(index).casefold() for index, task in across.items()}
            own = next(filter(None, map(directory.find, row.cells[: min(across)])), None)
            if own is None or not set(marks.values()) <= MATRIX_MARKS:
                return None
            pairs += [(own, task) for task, mark in marks.items() if mark in YES and task != own]
        return pairs
    return None


def matrix_arcs(pairs: list[Arc], source: str, links: LinkReader) -> Stage[Places]:
    share = links.directory.forward_share(pairs)
    prompt = f"In the matrix of {source}, a mark joins the row's task (first) and the column's (second)."
    guess = "forward" if share >= 0.9 else "backward" if share <= 0.1 else None
    backward = (yield from ask(links.options, "arc_order", prompt, guess)) == "backward"
    return dict.fromkeys([(b, a) for a, b in pairs] if backward else pairs, f"The matrix of {source}")
