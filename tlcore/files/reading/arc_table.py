"""Arcs in a table of their own: a pair in each row, or a matrix."""

import re
from collections.abc import Sequence
from itertools import compress

from tlcore.errors import quoted
from tlcore.files.reading.headings import arc_end, hint
from tlcore.files.reading.links import Links
from tlcore.files.reading.references import Directory, Unknown
from tlcore.files.reading.sheets import Row
from tlcore.files.reading.vocabulary import NO, YES
from tlcore.precedence import Arc

_ARROW = re.compile(r"-*>|→|=>")
_TOP = 30


def read_arc_table(rows: Sequence[Row], source: str, links: Links) -> None:
    """`source` names the table in messages, as in "the arcs file"."""
    if (pairs := _matrix(rows, links.directory)) is not None:
        _add_matrix(pairs, source, links)
        return
    rows = [_split_arrows(row, links.directory) for row in rows if row.filled != ["-1", "-1"]]
    headings, body = _split_off_headings(rows, links.directory)
    if not body and len(rows) > 1:
        links.log.error(
            f"No row of {source} names tasks of the list; the last is {quoted(' '.join(rows[-1].filled))}. "
            "Give two task ids in each row."
        )
    elif not body:
        links.log.note(f"No arcs are listed in {source}.")
    elif columns := _named_ends(headings) or _guessed_ends(body, source, links):
        for row in body:
            _add_row(row, columns, len(headings), f"Row {row.number} of {source}", links)


def heads_arcs(rows: Sequence[Row]) -> bool:
    """Whether the headings are those of a list of arcs."""
    return any(_named_ends(row.cells) for row in rows[:_TOP] if min(map(len, row.filled)) > 1)


def looks_like_arcs(rows: Sequence[Row], directory: Directory) -> bool:
    if _matrix(rows, directory):
        return True
    headings, body = _split_off_headings(rows, directory)
    if any(hint(heading).role not in ("", "id") for heading in headings):
        return False
    pairs = [[directory.find(cell) for cell in row.filled] for row in body[:200]]
    return bool(pairs) and sum(len(p) == 2 and all(p) and p[0] != p[1] for p in pairs) >= 0.8 * len(pairs)


def _names_tasks(cell: str, directory: Directory) -> bool:
    return any(not isinstance(reference, Unknown) for reference in directory.parse(cell))


def _split_arrows(row: Row, directory: Directory) -> Row:
    """For "1 -> 2" and "1-2", in however many cells the spaces left it."""
    filled = row.filled
    if len(filled) not in (1, 3) or any(map(directory.find, filled[len(filled) // 2 :][:1])):
        return row
    text = " ".join(filled)
    ends = _ARROW.split(text) if _ARROW.search(text) else text.split("-")
    return Row(row.number, [end.strip() for end in ends]) if len(ends) == 2 else row


def _split_off_headings(rows: Sequence[Row], directory: Directory) -> tuple[list[str], Sequence[Row]]:
    start = 0
    for row in rows[:_TOP]:
        filled = row.filled
        if len(filled) > 1 and any(_is_end(cell, directory) for cell in filled):
            break
        start += 1
    named = [row for row in rows[:start] if _named_ends(row.cells)] or rows[:start]
    return named[-1].cells if named and len(named[-1].filled) > 1 else [], rows[start:]


def _is_end(cell: str, directory: Directory) -> bool:
    """Whether the cell belongs to an arc rather than to a heading, which may be "Task 1"."""
    bare = cell.strip("()[]{}'\" ")
    return bare.isdigit() or bare in directory.position or bool(directory.find(bare) and not hint(bare).role)


def _named_ends(headings: Sequence[str]) -> list[tuple[int, int]]:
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


def _guessed_ends(body: Sequence[Row], source: str, links: Links) -> list[tuple[int, int]]:
    directory, sample = links.directory, body[:200]
    width = max(len(row.cells) for row in sample)
    used = [index for index in range(width) if any(row.cell(index) for row in sample)]
    if len(used) > 2:
        used = [i for i in used if any(_names_tasks(row.cell(i), directory) for row in sample)]
    if len(used) != 2:
        links.log.error(
            f"It is not clear which two columns of {source} hold the arcs; row {body[0].number} is "
            f'{quoted(" ".join(body[0].filled))}. Give two columns of task ids, headed "from" and "to".'
        )
        return []
    pairs = [
        (first, second)
        for row in sample
        for first in directory.parse(row.cell(used[0]))
        for second in directory.parse(row.cell(used[1]))[:5]
        if isinstance(first, str) and isinstance(second, str)
    ]
    prompt = f"No heading in {source} says which task of a pair comes first."
    forward = _forward_share(pairs, directory) >= 0.5
    order = links.log.ask("arc_order", prompt, "forward" if forward else None)
    return [(used[1], used[0]) if order == "backward" else (used[0], used[1])]


def _forward_share(pairs: Sequence[Arc], directory: Directory) -> float:
    rank = directory.rank
    return sum(rank[first] < rank[second] for first, second in pairs) / len(pairs) if pairs else 1


def _add_row(row: Row, columns: list[tuple[int, int]], width: int, place: str, links: Links) -> None:
    known = {index for pair in columns for index in pair}
    surplus = [cell for index, cell in enumerate(row.cells[width:], width) if index not in known]
    if surplus and any(_names_tasks(cell, links.directory) for cell in surplus):
        text = quoted(" ".join(row.filled))
        links.log.error(f"{place} has more cells than expected: {text}. Give each arc its own row.")
        return
    ids = {index: links.ids(row.cell(index), f"{place} names") for index in known}
    for earlier, later in columns:
        links.add(ids[earlier], ids[later], place)


def _matrix(rows: Sequence[Row], directory: Directory) -> list[Arc] | None:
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
            if own is None or not set(marks.values()) <= YES | NO:
                return None
            pairs += [(own, task) for task, mark in marks.items() if mark in YES and task != own]
        return pairs
    return None


def _add_matrix(pairs: list[Arc], source: str, links: Links) -> None:
    share = _forward_share(pairs, links.directory)
    prompt = f"In the matrix of {source}, a mark joins the row's task (first) and the column's (second)."
    order = links.log.ask(
        "arc_order", prompt, "forward" if share >= 0.9 else "backward" if share <= 0.1 else None
    )
    for pair in pairs:
        earlier, later = reversed(pair) if order == "backward" else pair
        links.add([earlier], [later], f"The matrix of {source}")
