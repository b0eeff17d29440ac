"""Which rows of a table are tasks, and which are totals, section titles or remarks."""

from fractions import Fraction

from tlcore.model.errors import quoted
from tlcore.model.summary import listed
from tlcore.reading.cells import is_code
from tlcore.reading.columns import Roles, content
from tlcore.reading.sheets.sheet import Row
from tlcore.reading.survey import LINK_ROLES, LIST_ROLES, Log
from tlcore.reading.table.table import Table
from tlcore.reading.times import UNIT_OF, rough_time, scan_time
from tlcore.reading.vocabulary import NOTHING, TIME, TOTAL, TOTAL_FILLER


class RowSorter:
    def __init__(self, table: Table, roles: Roles, outside: set[str], log: Log) -> None:
        self.table, self.log = table, log
        self.id, self.name = roles.one("id"), roles.one("name")
        self.time = (roles.all("time") or roles.all("reading"))[0]
        self.lists, self.flag = roles.all(*LIST_ROLES), roles.one("uncertain", "certain")
        self.mentioned = outside | content.mentions(
            c for i in roles.all(*LINK_ROLES) for c in table.columns[i]
        )
        timed = [row.cell(self.id) for row in table.rows if scan_time(row.cell(self.time))]
        self.coded = self.id is not None and content.holds_codes(timed[:-1] or timed)
        self.digits = self.coded and all(any(map(str.isdigit, cell)) for cell in timed[:-1] if cell)

    def tasks(self) -> list[Row]:
        kept: list[Row] = []
        skipped: list[str] = []
        sums = [Fraction(0)]  # of the first 0, 1, 2, ... times
        ended = False  # by a total
        last = max((row.number for row in self.table.rows if not self._is_foreign(row)), default=0)
        for row in self.table.rows:
            time = rough_time(row.cell(self.time))
            adds_up = len(kept) > 2 and time > 0 and abs(time - sums[-1]) <= sums[-1] / 500
            total = self._is_total(row, adds_up)
            apart = ended or (bool(kept) and row.number > kept[-1].number + 1)
            figure = ended and row.number > last and len(row.filled) <= 3 and not self._is_linked(row)
            if total or figure or self._is_remark(row, apart):
                ended = ended or total
                skipped.append(f"{row.number} ({quoted(row.filled[0])})")
            else:
                ended = False
                kept.append(row)
                sums.append(sums[-1] + time)
        if skipped:
            rows = "Row" if len(skipped) == 1 else "Rows"
            self.log.note(f"{rows} {listed(skipped)}: taken as a total, a title or a remark, not as a task.")
        return kept

    def _is_linked(self, row: Row) -> bool:
        lists = any(row.cell(index).casefold() not in NOTHING for index in self.lists)
        return lists or self._is_mentioned(row)

    def _is_mentioned(self, row: Row) -> bool:
        return any(row.cell(index).casefold() in self.mentioned for index in (self.id, self.name))

    def _is_foreign(self, row: Row) -> bool:
        """Whether the row has no id like those of the other rows."""
        cell = row.cell(self.id)
        unlike = not is_code(cell) or (self.digits and not any(map(str.isdigit, cell)))
        return self.id is not None and (not cell or (self.coded and unlike))

    def _is_total(self, row: Row, adds_up: bool) -> bool:
        labelled = any(_only_says_total(cell) for cell in row.filled[:2])
        if row.cell(self.flag).isalpha():
            return False
        if self._is_linked(row):
            # Some totals add up every column of numbers, predecessors included.
            return labelled and adds_up and self._is_foreign(row) and not self._is_mentioned(row)
        if self.id is None and adds_up and len(row.filled) == 1 and row is self.table.rows[-1]:
            return str(len(self.table.rows)) not in self.mentioned
        if self._is_foreign(row):
            return labelled or adds_up or any(TOTAL.within(cell) for cell in row.filled[:1])
        if self.coded:
            return labelled and (adds_up or _only_says_total(row.cell(self.id)))
        if adds_up and not labelled and row is self.table.rows[-1]:
            self.log.note(
                f"Row {row.number} was read as a task, though its time is the sum of all the others."
            )
        return labelled

    def _is_remark(self, row: Row, set_apart: bool) -> bool:
        if row.filled == [heading for heading in self.table.headings if heading]:
            return True
        if self._is_linked(row):
            return False
        if not any(row.cell(index) for index in (self.id, self.name, self.time)):
            return True
        if row.cell(self.time):
            return set_apart and self._is_foreign(row) and bool(row.cell(self.id)) and len(row.filled) <= 3
        return self._is_foreign(row) or (len(row.filled) == 1 and row.filled[0].startswith("# "))


def _only_says_total(cell: str) -> bool:
    if not TOTAL.within(cell):
        return False
    rest = TOTAL_FILLER.remove_from(TIME.remove_from(TOTAL.remove_from(cell)))
    return all(word in UNIT_OF for word in rest.split())
