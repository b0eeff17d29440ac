"""What a user put right in the reading of a sheet, in a form that holds for its next revision."""

from dataclasses import dataclass
from typing import NamedTuple

Cells = tuple[str, ...]  # a row as the file had it: in a revision, its number may differ


class Mend(NamedTuple):
    row: Cells
    column: int
    text: str
    table: str = ""  # if it is not the sheet of tasks


@dataclass(frozen=True)
class Corrections:
    columns: Cells = ()  # the labels of the sheet's columns, by which a revision is known
    answers: tuple[tuple[str, str], ...] = ()  # the reader's options, such as the sheet and the unit
    roles: tuple[tuple[str, str], ...] = ()  # by the column's label
    headings: Cells | None = None  # the row that was chosen; empty for none
    kept: tuple[Cells, ...] = ()
    skipped: tuple[Cells, ...] = ()
    mends: tuple[Mend, ...] = ()
    links_name: str = ""  # of the second file
    links: bytes | None = None
