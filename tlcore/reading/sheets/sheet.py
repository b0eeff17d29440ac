"""The rows of a sheet or a text file, before anything is known of their meaning."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import starmap
from typing import NamedTuple

from tlcore.model.errors import quoted
from tlcore.reading.cells import clean, column_index

Place = tuple[int, int]  # of a cell: its row's number, and its column counted from 0
Run = tuple[str, bool]  # a piece of a cell's text, and whether it is struck out

NOT_CALCULATED = "#formula not calculated"
STRUCK_BY_RULE = (
    "A conditional format may strike out rows, which cannot be seen here. Leave out any that do not count."
)
_TERM = re.compile(r"([A-Z]{1,3})(\d{1,8})(?::\1(\d{1,8}))?")
_SUM = re.compile(r"(?:SUM\(|SUBTOTAL\((?:10)?9,)([^()]*)\)")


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

    texts: dict[Place, str] = field(default_factory=dict)  # in place of the value, as #REF! is
    formats: dict[Place, str] = field(default_factory=dict)  # of numbers
    merged: list[tuple[Place, int]] = field(default_factory=list)  # the first cell, and the last row
    sums: dict[Place, list[range]] = field(default_factory=dict)  # rows of its column that a formula adds up
    struck: set[Place] = field(default_factory=set)
    partly_struck: dict[Place, str] = field(default_factory=dict)  # the part that is
    hidden: set[int] = field(default_factory=set)  # by hand or by a filter
    levels: dict[int, int] = field(default_factory=dict)  # of grouped rows
    indents: dict[Place, int] = field(default_factory=dict)
    cautions: list[str] = field(default_factory=list)  # on what it may show that cannot be seen here

    def strike(self, place: Place, runs: Sequence[Run]) -> None:
        gone = clean("".join(text for text, struck in runs if struck))
        left = clean("".join(text for text, struck in runs if not struck))
        if gone and left:
            self.texts[place], self.partly_struck[place] = left, gone
        elif gone:
            self.struck.add(place)

    def add_formula(self, place: Place, formula: str) -> None:
        """It counts if it does nothing but add up other cells of its own column."""
        plain = formula.replace("$", "").replace(" ", "").lstrip("+")
        terms = [_TERM.fullmatch(term) for term in re.split("[+,]", _SUM.sub(r"\1", plain))]
        own = [term for term in terms if term and column_index(term[1]) == place[1]]
        if len(own) == len(terms) and (len(own) > 1 or "(" in plain):
            self.sums[place] = [range(int(term[2]), int(term[3] or term[2]) + 1) for term in own]


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]  # empty rows are left out
    name: str = ""
    hidden: bool = False
    separator: str = ""  # of a text file; empty for a workbook
    markup: Markup = field(default_factory=Markup)
    sideways: bool = False  # it was turned, since each task was a column

    @property
    def title(self) -> str:
        """As messages name it."""
        return f"sheet {quoted(self.name)}"

    def mended(self, texts: Mapping[Place, str]) -> "Sheet":
        """What the user typed into a cell is neither struck out nor a formula."""
        if not texts:
            return self
        markup = replace(
            self.markup,
            struck=self.markup.struck - texts.keys(),
            partly_struck={at: text for at, text in self.markup.partly_struck.items() if at not in texts},
            sums={at: rows for at, rows in self.markup.sums.items() if at not in texts},
        )
        return replace(
            self, rows=with_texts(self.rows, {at: clean(texts[at]) for at in texts}), markup=markup
        )


def with_texts(rows: Sequence[Row], texts: Mapping[Place, str]) -> list[Row]:
    """The rows that are not empty, with these texts in their cells."""
    changed: dict[int, list[str]] = {}
    given = dict(rows) if texts else {}
    for (number, column), text in texts.items():
        cells = changed.setdefault(number, list(given.get(number, ())))
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text
    every = [*(row for row in rows if row.number not in changed), *starmap(Row, changed.items())]
    return sorted((row for row in every if any(row.cells)), key=lambda row: row.number)


def indents(rows: Iterable[tuple[int, Sequence[object]]]) -> dict[Place, int]:
    """The spaces before each text that has several, in numbered rows as they were written."""
    return {
        (number, column): len(cell) - len(cell.lstrip())
        for number, cells in rows
        for column, cell in enumerate(cells[:50])
        if isinstance(cell, str) and cell[:2].isspace() and cell.strip()
    }
