"""The columns of a table, the roles that they have so far, and the claims that they make to others."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from tlcore.model.errors import quoted
from tlcore.model.summary import listed
from tlcore.reading.columns import content
from tlcore.reading.findings import Doubt, Finding
from tlcore.reading.headings.hints import hint
from tlcore.reading.headings.kinds import names_figure
from tlcore.reading.options import LINK_ROLES, ROLES, ReadOptions
from tlcore.reading.references import leading_codes
from tlcore.reading.sheets.sheet import Row
from tlcore.reading.table.table import Table
from tlcore.reading.times import rough_time
from tlcore.reading.vocabulary import BLANK

# The scale of scores. Claims to one role that are less than 1 apart are too close to call.
CERTAIN = 10  # the heading can mean nothing else
HEADED = 5  # from here up, the heading names the role and the cells bear it out; below, only the cells speak


class Candidate:
    """One column, and what its cells are like."""

    def __init__(self, table: Table, index: int, rows: Sequence[Row]) -> None:
        self.index, self.heading, self._all_cells = index, table.headings[index], table.columns[index]
        self.cells = cells = [row.cell(index) for row in rows]
        self.role, self.strength = hint(self.heading)
        self.filled = [cell for cell in cells if cell.casefold() not in BLANK]
        self.values = {cell.casefold() for cell in self._all_cells if cell}
        self.constant = len(cells) > 3 and len(set(cells)) == 1

    @cached_property
    def timed(self) -> float:
        return content.share_of_times(self.cells)

    @cached_property
    def sizes(self) -> list[float]:
        """Roughly, and 0 for what is no number."""
        return [float(rough_time(cell)) for cell in self.cells[: content.SAMPLE]]

    @cached_property
    def flags(self) -> bool:
        return content.holds_flags(self.cells)

    @cached_property
    def amounts(self) -> bool:
        return content.holds_amounts(self.cells)

    @cached_property
    def codes(self) -> bool:
        return content.holds_codes(self.cells)

    @cached_property
    def names(self) -> bool:
        return content.holds_names(self.cells)

    @cached_property
    def keys(self) -> set[str]:
        """By which a link could name a row of this column."""
        return self.values | set(leading_codes(self.values).values())

    @cached_property
    def mentions(self) -> set[str]:
        return content.mentions(self._all_cells)


class Claim(NamedTuple):
    column: Candidate
    role: str
    score: float
    says: Finding | None = None  # if it wins
    reason: str = ""  # for the role "ignore"


class Roles:
    def __init__(
        self, table: Table, options: ReadOptions, chosen: Mapping[int, str], outside: set[str]
    ) -> None:
        """`outside` holds the tasks that a separate list of links mentions."""
        self.table, self.options, self.chosen, self.outside = table, options, chosen, outside
        # Titles, totals and figures would blur what a column is like.
        wide = len(table.headings) > 2
        rows = [row for row in table.rows if len(row.filled) > wide and not names_figure(row.filled[0])]
        self.rows = rows if 2 * len(rows) > len(table.rows) else table.rows
        self.columns = [Candidate(table, index, self.rows) for index in range(len(table.headings))]
        self.of = dict(chosen)
        self.reasons: dict[int, str] = {}  # for leaving a column out
        # Our own exports do, and their headings mean just what they say.
        self.follows_template = table.headings[:2] == ["id", "name"]

    def all(self, *roles: str) -> list[int]:
        return sorted(index for index, role in self.of.items() if role in roles)

    def one(self, *roles: str) -> int | None:
        return next(iter(self.all(*roles)), None)

    def having(self, *roles: str) -> list[Candidate]:
        return [self.columns[index] for index in self.all(*roles)]

    def free(self, *hinted: str) -> list[Candidate]:
        """The filled columns with no role yet; with `hinted`, those whose heading suggests one of these."""
        free = (column for column in self.columns if column.values and column.index not in self.of)
        return [column for column in free if not hinted or column.role in hinted]

    def mentioned(self) -> set[str]:
        """Roughly, the tasks that the links name."""
        return self.outside.union(*(column.mentions for column in self.having(*LINK_ROLES)))

    def named(self, columns: Iterable[Candidate]) -> str:
        return listed([quoted(self.table.labels[column.index]) for column in columns], 12)

    def doubt(self, text: str, column: Candidate, *choices: str) -> Doubt:
        label = self.table.labels[column.index]
        return Doubt(
            text, f"What does column {quoted(label)} hold?", {ROLES[role]: {label: role} for role in choices}
        )
