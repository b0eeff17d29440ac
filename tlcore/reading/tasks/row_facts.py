"""What each row of a table shows of itself, before any is judged."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, takewhile

from tlcore.reading.cells import is_code
from tlcore.reading.columns import Roles, content
from tlcore.reading.headings.kinds import names_figure
from tlcore.reading.options import LIST_ROLES
from tlcore.reading.sheets.sheet import Row
from tlcore.reading.times import rough_time, scan_time, split_tolerance
from tlcore.reading.vocabulary import NOTHING, TOTAL

_LAST_PLACES = (Fraction(1, 10), Fraction(1, 100), Fraction(1, 1000))


@dataclass(frozen=True)
class RowFacts:
    index: int  # in the table
    row: Row
    id: str
    name: str
    time_cell: str
    time: Fraction | None  # roughly
    mentioned: bool  # by a link
    has_links: bool
    flagged: bool  # as uncertain or not, in words
    foreign: bool  # it has no id like those of the other rows
    coded: bool  # it has one, and that is a code
    figure: bool  # its label is "Total", "Takt time" or the like, and nothing else
    speaks_of_total: bool  # perhaps among other words, as in "OP10 total"

    @property
    def linked(self) -> bool:
        return self.mentioned or self.has_links

    @property
    def surely_task(self) -> bool:
        """Some totals add up every column of numbers, predecessors included."""
        return self.mentioned or self.flagged or (self.has_links and not (self.foreign and self.figure))


Rows = Sequence[RowFacts]


def row_facts(roles: Roles) -> list[RowFacts]:
    rows, id_column, name_column = roles.table.rows, roles.one("id"), roles.one("name")
    times, lists = roles.all("time", "variant_time") or roles.all("reading"), roles.all(*LIST_ROLES)
    mentioned, flag = roles.mentioned(), roles.one("uncertain", "certain")
    named = mentioned - NOTHING
    cells = [_time_cell(row, times) for row in rows]
    timed = [
        row for row, cell in zip(rows, cells, strict=True) if scan_time(cell or row.cell(roles.one("stroke")))
    ]
    coded, digits = _style_of_ids([row.cell(id_column) for row in timed])
    facts = []
    for index, (row, cell) in enumerate(zip(rows, cells, strict=True)):
        task, name, plain = row.cell(id_column), row.cell(name_column), split_tolerance(cell)[0]
        unlike = not is_code(task) or (digits and not any(map(str.isdigit, task))) or _names_a_total(task)
        foreign = id_column is not None and (not task or (coded and unlike))
        facts.append(
            RowFacts(
                *(index, row, task, name, cell),
                time=rough_time(plain) if scan_time(plain) else None,
                mentioned=task.casefold() in mentioned or name.casefold() in named,
                has_links=any(row.cell(column).casefold() not in NOTHING for column in lists),
                flagged=row.cell(flag).isalpha() and content.is_flag(row.cell(flag).casefold()),
                foreign=foreign,
                coded=coded and not foreign and not names_figure(task),
                figure=any(map(names_figure, row.filled[:2] if foreign else (task or row.filled[0], name))),
                speaks_of_total=any(map(TOTAL.within, (task, name, *row.filled[:1]))),
            )
        )
    return facts


def _time_cell(row: Row, columns: Sequence[int]) -> str:
    """Of several, the first that is not a dash or a zero."""
    cells = list(filter(None, map(row.cell, columns))) or [""]
    return next(filter(rough_time, cells), cells[0]) if len(cells) > 1 else cells[0]


def _style_of_ids(ids: Sequence[str]) -> tuple[bool, bool]:
    """Whether the ids are codes rather than names, and whether they have digits as a rule."""
    end = next((at for at, task in enumerate(ids) if at > 1 and names_figure(task)), len(ids) - 1)
    own = [task for task in ids[:end] or ids if task and not _names_a_total(task)]
    coded, numbered = content.holds_codes(own), sum(any(map(str.isdigit, task)) for task in own)
    return coded, coded and len(ids) > 1 and 3 * numbered >= 2 * len(own)


def _names_a_total(task: str) -> bool:
    return " " in task and TOTAL.within(task)


def is_sum(total: Fraction | None, parts: Fraction) -> bool:
    """Sheets show rounded times, so three times 0.33 make 1.00."""
    if not total or (gap := abs(total - parts)) > parts / 25:
        return False
    return gap <= parts / 500 or gap in _LAST_PLACES


def work(rows: Rows) -> Fraction:
    return sum((row.time for row in rows if row.time), Fraction(0))


def making_up(total: Fraction | None, rows: Rows) -> Rows:
    """The first rows, whose times add up to exactly this; empty if there are none."""
    sums = takewhile(lambda so_far: so_far <= (total or 0), accumulate(row.time or 0 for row in rows))
    return rows[: max((size for size, so_far in enumerate(sums, 1) if so_far and so_far == total), default=0)]


def span(rows: Rows) -> str:
    first, last = rows[0].row.number, rows[-1].row.number
    return f"row {first}" if first == last else f"rows {first} to {last}"
