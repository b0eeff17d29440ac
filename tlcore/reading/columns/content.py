"""What a column's cells say about its role."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tlcore.reading.cells import DateCell, is_code
from tlcore.reading.headings.hints import spelt_out
from tlcore.reading.references import Directory, Span, Unknown, without_link_type
from tlcore.reading.times import UNIT_OF, scan_time, split_tolerance, without_sign
from tlcore.reading.vocabulary import BLANK, HIGH, LOW, MAY_VARY, MEDIUM, NO, NOTHING, YES

SAMPLE = 300
_TO_SPACES = str.maketrans(",;|/+&", "      ")


def share(flags: Iterable[object]) -> float:
    values = [bool(flag) for flag in flags]
    return sum(values) / len(values) if values else 0


def share_of_times(cells: Sequence[str]) -> float:
    return share(cell and scan_time(split_tolerance(cell)[0]) for cell in cells[:SAMPLE])


def holds_amounts(cells: Sequence[str]) -> bool:
    """Whether most of the filled cells are times or percentages, with or without a sign."""
    filled = [without_sign(cell).strip("- %") for cell in cells if cell.casefold() not in BLANK]
    return share_of_times(filled) >= 0.5


def holds_units_in(cells: Sequence[str]) -> bool:
    """Whether some cell is a percentage, or a time with its unit."""
    times = (scan_time(without_sign(cell)) for cell in cells)
    return any(cell.endswith("%") for cell in cells) or any(time and time.units != {""} for time in times)


def holds_signed_amounts(cells: Sequence[str]) -> bool:
    return holds_units_in(cells) or any(without_sign(cell) != cell for cell in cells)


def repeats(cells: Sequence[str]) -> bool:
    filled = [cell.casefold() for cell in cells if cell]
    return len(set(filled)) < len(filled)


def holds_kinds(cells: Sequence[str]) -> bool:
    """Whether a few short values recur: words, codes or whole numbers, but not measurements."""
    filled = [cell.casefold() for cell in cells if cell.casefold() not in BLANK]
    values = set(filled)
    measured = any(not value.isdigit() and scan_time(value.strip("-± %")) for value in values)
    if not repeats(filled) or len(values) > max(6, 0.7 * len(filled)) or max(map(len, values)) > 60:
        return False
    dated = any(isinstance(cell, DateCell) for cell in cells)
    return (
        (len(values) > 1 or len(filled) < len(cells) - 1)
        and not dated
        and not (measured and holds_amounts(cells))
    )


def is_flag(mark: str) -> bool:
    return mark in YES or mark in NO or spelt_out(mark) is not None


def level_of(cell: str) -> str:
    """The word that counts in "High", "3 - High" or "High risk"."""
    words = [word for word in re.findall(r"[^\W\d_]+", cell.casefold()) if not MAY_VARY.within(word)]
    return " ".join(words) if " ".join(words) in LOW | MEDIUM | HIGH else cell.casefold()


def holds_levels(cells: Sequence[str]) -> bool:
    """Low, medium and high. Some of their letters mean yes or no too."""
    marks = [level_of(cell) for cell in cells if cell.casefold() not in NOTHING]
    return share(mark in LOW | MEDIUM | HIGH for mark in marks) >= 0.7 and not all(map(is_flag, marks))


def holds_flags(cells: Sequence[str]) -> bool:
    marks = [cell.casefold() for cell in cells if cell]
    return len(set(marks)) <= 6 and share(map(is_flag, marks)) >= 0.8


def holds_units(cells: Sequence[str]) -> bool:
    return share(cell.lower().rstrip(".") in UNIT_OF for cell in cells if cell) >= 0.7


def holds_codes(cells: Sequence[str]) -> bool:
    return share(is_code(cell) for cell in cells if cell) >= 0.8


def holds_names(cells: Sequence[str]) -> bool:
    wordy = share(not is_code(cell) and any(map(str.isalpha, cell)) for cell in cells)
    return wordy >= 0.5 and len(set(cells)) >= len(cells) / 2


def is_distinct(cells: Sequence[str]) -> bool:
    return len(set(cells) - {""}) >= 0.7 * len(cells)


def counts_up(cells: Sequence[str]) -> bool:
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 10]
    return len(numbers) > 2 and any(numbers == list(range(first, first + len(numbers))) for first in (0, 1))


def counts_the_rest(cells: Sequence[str], later: Sequence[Sequence[str]]) -> bool:
    """Whether each cell says how many cells follow it in its row."""
    rest = zip(*later, strict=True)
    return bool(later) and all(
        cell == str(sum(map(bool, row))) for cell, row in zip(cells, rest, strict=True)
    )


def mentions(cells: Iterable[str]) -> set[str]:
    """Roughly, the tasks that some lists name: enough to tell which column they refer to."""
    distinct = set(cells)
    parts = {*re.split(r"[,;|]", text := ";".join(distinct)), *text.translate(_TO_SPACES).split()}
    bare = {part.strip(" []{}()'\"") for part in distinct | parts}
    return {text.casefold() for part in bare for text in (part, without_link_type(part))} - {""}


class LinkEvidence(NamedTuple):
    role: str  # predecessors or successors; empty if the links run both ways
    convincing: bool  # no column of counts or levels would look like this


def link_evidence(cells: Sequence[str], ids: Sequence[str], directory: Directory) -> LinkEvidence | None:
    """None if the cells cannot be lists of the tasks."""
    if set(cells) <= {"0", "1", ""} and len(cells) > 3 and cells.count("1") < len(cells) - 1:
        return None  # flags
    parsed = [(task, directory.parse(cell)) for task, cell in zip(ids, cells, strict=True) if task]
    filled = [references for _, references in parsed if references]
    known = share(not any(isinstance(item, Unknown) for item in references) for references in filled)
    pairs = [
        (other, task)
        for task, references in parsed
        for item in references
        if not isinstance(item, Unknown)
        for other in (item.ids if isinstance(item, Span) else [item])
    ]
    # Some task comes first, and none follows itself: a fault or two aside.
    lists = len(pairs) > len(filled)
    faults = sum(other == task for other, task in pairs) + (len(filled) == len(parsed))
    if known < 0.7 or not pairs or faults > (1 if lists else 0):
        return None
    varied = len({other for other, _ in pairs}) >= len(parsed) / 2
    by_row, by_id = (share(at[a] < at[b] for a, b in pairs) for at in (directory.position, directory.rank))
    shares = (by_row, by_id) if holds_codes(ids) else (by_row,)
    role = "predecessors" if min(shares) >= 0.85 else "successors" if max(shares) <= 0.15 else ""
    return LinkEvidence(role, lists or varied or not pairs[0][0].isdigit())
