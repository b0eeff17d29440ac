"""What comes of reading a file: the tasks, or else the reasons why not."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from tlcore.model.corrections import Corrections
from tlcore.model.dialect import Dialect
from tlcore.model.errors import InputError
from tlcore.model.layout import Layout
from tlcore.model.precedence import Arc
from tlcore.model.request import Request
from tlcore.model.tasks import Task
from tlcore.model.traits import Limit
from tlcore.reading.findings import Column, Doubt, LeftOutRow, Question
from tlcore.reading.options import Address
from tlcore.reading.proposals import suggested_limits
from tlcore.reading.sheets.sheet import Row


@dataclass(frozen=True)
class Structure:
    """As much as was understood, whether or not the file could be read."""

    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    columns: tuple[Column, ...] = ()
    questions: tuple[Question, ...] = ()
    rows_left_out: tuple[LeftOutRow, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    tables: Mapping[str, Sequence[Row]] = field(default_factory=dict)  # as in the file, named as in `Address`
    heading_rows: tuple[int, ...] = ()
    body: frozenset[int] = frozenset()  # the rows under them that may be tasks
    faults: Mapping[Address, str] = field(default_factory=dict)
    doubtful: Mapping[Address, str] = field(
        default_factory=dict
    )  # the warnings that are about a cell or a row

    @property
    def columns_left_out(self) -> tuple[Column, ...]:
        return tuple(column for column in self.columns if column.role == "ignore" and column.examples)


class ReadError(InputError):
    def __init__(self, *messages: str, structure: Structure | None = None) -> None:
        super().__init__(*messages)
        self.structure = structure or Structure()


@dataclass(frozen=True)
class Reading:
    tasks: tuple[Task, ...]
    arcs: tuple[Arc, ...]
    unit: str
    layout: Layout | None  # the line as it runs today
    settings: Mapping[str, Any]  # the fields of Problem that the file gives
    norm: str | None
    dialect: Dialect
    filename: str
    notes: tuple[str, ...]
    structure: Structure
    request: Request
    name: str  # of the part, in an exported workbook; else empty
    warnings: tuple[str, ...] = ()  # those of the notes that are guesses
    corrections: Corrections | None = None  # for the part to remember

    @property
    def total_time(self) -> Fraction:
        return sum((task.time for task in self.tasks), Fraction(0))

    @property
    def suggested_limits(self) -> tuple[Limit, ...]:
        """One face and one process per block, unless the file says for itself what the line allows."""
        return () if "strict_precedence" in self.settings else suggested_limits(self.tasks)

    @property
    def suggests_strict_precedence(self) -> bool:
        """Where tasks are cuts, a hole must be there before it is tapped."""
        return bool(self.arcs and self.suggested_limits)
