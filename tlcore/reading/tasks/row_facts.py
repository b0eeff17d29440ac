"""What each row of a table shows of itself, before any is judged."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, takewhile

from tlcore.reading.cells import is_code
from tlcore.reading.columns import Roles, content
from tlcore.reading.options import LIST_ROLES
from tlcore.reading.sheets.sheet import Row
from tlcore.reading.times import UNIT_OF, rough_time, scan_time, split_tolerance
from tlcore.reading.vocabulary import (
    CYCLE,
    FIGURE,
    FIGURE_FILLER,
    NOTHING,
    TIME,
    TOTAL,
    TOTAL_FILLER,
    TOTAL_OF,
    WORK_CONTENT,
)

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
    says_total: bool  # or "Average", "Takt time" and the like, and nothing else
    speaks_of_total: bool  # among other words, as in "OP10 total"

    @property
    def linked(self) -> bool:
        return self.mentioned or self.has_links

    @property
    def named_like_figure(self) -> bool:
        return names_figure(self.id or self.name)


Rows = Sequence[RowFacts]


def row_facts(roles: Roles, outside: set[str]) -> list[RowFacts]:
    id_column, name_column, flag = roles.one("id"), roles.one("name"), roles.one("uncertain", "certain")
    times, lists = roles.all("time", "variant_time") or roles.all("reading"), roles.all(*LIST_ROLES)
    mentioned = outside | roles.mentioned()
    named = mentioned - NOTHING
    cells = [_time_cell(row, times) for row in roles.table.rows]
    timed = [cell or row.cell(roles.one("stroke")) for row, cell in zip(roles.table.rows, cells, strict=True)]
    coded, digits = _style_of_ids(roles.table.rows, timed, id_column)
    facts = []
    for index, (row, cell) in enumerate(zip(roles.table.rows, cells, strict=True)):
        task, name, plain = row.cell(id_column), row.cell(name_column), split_tolerance(cell)[0]
        unlike = not is_code(task) or (digits and not any(map(str.isdigit, task))) or _ends_in_total(task)
        facts.append(
            RowFacts(
                *(index, row, task, name, cell),
                time=rough_time(plain) if scan_time(plain) else None,
                mentioned=task.casefold() in mentioned or name.casefold() in named,
                has_links=any(row.cell(column).casefold() not in NOTHING for column in lists),
                flagged=row.cell(flag).isalpha(),
                foreign=id_column is not None and (not task or (coded and unlike)),
                says_total=any(map(_only_says_total, row.filled[:2])),
                speaks_of_total=any(map(TOTAL_OF.within, (task, name, *row.filled[:1]))),
            )
        )
    return facts


def _time_cell(row: Row, columns: Sequence[int]) -> str:
    """Of several, the first that is not a dash or a zero."""
    cells = list(filter(None, map(row.cell, columns))) or [""]
    return next(filter(rough_time, cells), cells[0]) if len(cells) > 1 else cells[0]


def totals_above(above: Sequence[Row], rows: Rows) -> list[RowFacts]:
    """Titles such as "Total time: 63 s". Beside plain numbers, their unit is taken to be that of the tasks."""
    plain = all(row.time_cell[-1].isdigit() and ":" not in row.time_cell for row in rows if row.time)
    facts = []
    for row in above:
        found = re.fullmatch(r"(\D+?)[:= ]+(([\d.,]+).{0,20})", " ".join(row.filled)[:100])
        if found and _names_work(found[1]) and scan_time(found[2]):
            time = rough_time(found[3] if plain else found[2])
            facts.append(RowFacts(-1, row, "", "", found[2], time, *[False] * 3, *[True] * 3))
    return facts


def _names_work(label: str) -> bool:
    whole = WORK_CONTENT.within(label) or (TOTAL_OF.within(label) and TIME.within(label))
    return whole and not CYCLE.within(label) and _only_says_total(label)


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


def _style_of_ids(rows: Sequence[Row], times: Sequence[str], column: int | None) -> tuple[bool, bool]:
    """Whether the ids are codes rather than names, and whether they have digits as a rule."""
    ids = [row.cell(column) for row, time in zip(rows, times, strict=True) if scan_time(time)]
    end = next((at for at, task in enumerate(ids) if at > 1 and _only_says_total(task)), len(ids) - 1)
    own = [task for task in ids[:end] or ids if task and not _ends_in_total(task)]
    coded = column is not None and content.holds_codes(own)
    numbered = sum(any(map(str.isdigit, task)) for task in own)
    return coded, coded and len(ids) > 1 and 3 * numbered >= 2 * len(own)


def _ends_in_total(task: str) -> bool:
    words = task.split()
    return len(words) > 1 and (TOTAL_OF.within(words[0]) or TOTAL_OF.within(words[-1]))


def names_figure(label: str) -> bool:
    """True of "Demand per shift" and "Allowance 10 %", but not of "Mill shift fork"."""
    label = re.sub(r"[\d.,]+ ?%", "", label[:120])
    return FIGURE.within(label) and _only_says_total(
        f"total {FIGURE_FILLER.remove_from(FIGURE.remove_from(label))}"
    )


def _only_says_total(cell: str) -> bool:
    if not TOTAL.within(cell):
        return False
    rest = TOTAL_FILLER.remove_from(TIME.remove_from(TOTAL.remove_from(cell)))
    return all(word in UNIT_OF for word in rest.split())
