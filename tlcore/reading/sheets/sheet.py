"""The rows of a sheet or a text file, before anything is known of their meaning."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

Place = tuple[int, int]  # of a cell: its row's number, and its column counted from 0


class Row(NamedTuple):
    number: int  # as the user's spreadsheet shows it
    cells: list[str]

    def cell(self, index: int | None) -> str:
        return self.cells[index] if index is not None and index < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Markup:
    """What a sheet shows beyond the values of its cells."""

    errors: dict[Place, str] = field(default_factory=dict)  # as shown, such as #REF!
    units: dict[Place, str] = field(default_factory=dict)  # of a number format, such as % or min
    merged: list[tuple[Place, int]] = field(default_factory=list)  # the first cell, and the last row
    sums: dict[Place, list[range]] = field(default_factory=dict)  # rows of its column that a formula adds up
    struck: set[Place] = field(default_factory=set)
    hidden: set[int] = field(default_factory=set)  # by hand or by a filter
    levels: dict[int, int] = field(default_factory=dict)  # of grouped rows
    indents: dict[Place, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]  # empty rows are left out
    name: str = ""
    hidden: bool = False
    separator: str = ""  # of a text file; empty for a workbook
    markup: Markup = field(default_factory=Markup)


def indents(rows: Iterable[tuple[int, Sequence[object]]]) -> dict[Place, int]:
    """The spaces before each text that has several, in numbered rows as they were written."""
    return {
        (number, column): len(cell) - len(cell.lstrip())
        for number, cells in rows
        for column, cell in enumerate(cells[:50])
        if isinstance(cell, str) and cell[:2].isspace() and cell.strip()
    }
