"""The many ways to write a pair of tasks down, and to head its two ends."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from tlcore.reading.headings.hints import arc_end, hint
from tlcore.reading.references import Directory
from tlcore.reading.sheets.sheet import Row

ARROW = re.compile(r"-*>|→|=>|≺|(?<=\w) ?<(?= ?\w)")
_BRACKETED = re.compile(r"[(\[]\s*([^\s()\[\],]+)[ ,]+([^\s()\[\],]+)\s*[)\]]")


def as_pairs(rows: Sequence[Row], directory: Directory) -> Iterator[Row]:
    one_column = all(len(row.filled) == 1 for row in rows)
    for row in rows:
        if one_column and (cells := _split_cell(row.filled[0], directory)):
            yield Row(row.number, cells)
        elif directory.is_plain_pair(row.cells):
            yield row
        elif row.filled != ["-1", "-1"]:
            yield from _unfolded(row, directory)


def _split_cell(cell: str, directory: Directory) -> list[str]:
    """A pair such as "1;2" or "From;To" that was left in one cell; empty for anything else."""
    if cell in directory.position or re.search(r"[(\[:]", cell) or ARROW.search(cell):
        return []
    parts = [part.strip() for part in re.split("[;,|]", cell)]
    parts = parts if len(parts) > 1 else cell.replace("/", " ").split()
    return (
        parts
        if len(parts) > 1 and (named_ends(parts) or any(map(directory.find, parts))) and "-" not in parts
        else []
    )


def _unfolded(row: Row, directory: Directory) -> Iterator[Row]:
    """For "1 -> 2 -> 4", "1-2", "1: 2 3" and "(1, 2) (1, 3)", in however many cells they were left."""
    filled = row.filled
    text = " ".join(filled)
    if all(cell in directory.position for cell in filled):
        ends = []
    elif ARROW.search(text):
        ends = list(pairwise(ARROW.split(text)))
    elif (found := re.fullmatch(r"([^:]+):(.*)", text)) and directory.find(found[1].strip()):
        ends = [(found[1], found[2])]
    elif (len(filled) == 1 and not directory.find(text)) or filled[1:-1] == ["-"]:
        parts = text.split(" - " if " - " in text else "-")  # a name may hold a hyphen
        ends = [(parts[0], parts[1])] if len(parts) == 2 else _bracketed(text)
    else:
        ends = _bracketed(text)
    yield from [Row(row.number, [first.strip(), second.strip()]) for first, second in ends] or [row]


def _bracketed(text: str) -> list[tuple[str, str]]:
    return [] if _BRACKETED.sub("", text).strip(" ,;[]") else _BRACKETED.findall(text)


def named_ends(headings: Sequence[str]) -> list[tuple[int, int]]:
    """Pairs of columns: the earlier task's, then the later one's."""
    ends = [arc_end(heading) if heading else "" for heading in headings[:50]]
    earlier = [index for index, end in enumerate(ends) if end == "from"]
    later = [index for index, end in enumerate(ends) if end == "to"]
    others = [index for index, end in enumerate(ends) if not end and headings[index]]
    tasks = [index for index in others if hint(headings[index]).role == "id"] or others[:1]
    own = max(tasks, key=lambda index: hint(headings[index]).strength, default=None)
    # Beside Predecessor and Successor, a plain "No." or "Id" numbers the arcs.
    if earlier and later and (own is None or hint(headings[own]).strength != 3):
        return [(earlier[0], later[0])]
    if own is None or (not earlier and not later):
        return []
    return [(index, own) for index in earlier] + [(own, index) for index in later]
