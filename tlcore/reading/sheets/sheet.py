"""The rows of a sheet or a text file, before anything is known of their meaning."""

from dataclasses import dataclass
from typing import NamedTuple


class Row(NamedTuple):
    number: int  # as the user's spreadsheet shows it
    cells: list[str]

    def cell(self, index: int | None) -> str:
        return self.cells[index] if index is not None and index < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]  # empty rows are left out
    name: str = ""
    hidden: bool = False
    separator: str = ""  # of a text file; empty for a workbook
