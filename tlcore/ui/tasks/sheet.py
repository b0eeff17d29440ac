"""The task list as the rows of an editor, which may be unfinished or wrong. No Streamlit here."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace
from fractions import Fraction

from tlcore.analysis.known.project import DraftRow
from tlcore.analysis.revising.merging import bridged
from tlcore.model.problem import Problem
from tlcore.model.quantities import exact_text
from tlcore.model.traits import Traits
from tlcore.reading.times import unambiguous

DraftRows = tuple[DraftRow, ...]
BLANK = DraftRow()
_SEPARATORS = r",;\s"
_ALL = "all"


def rows_of(problem: Problem) -> DraftRows:
    predecessors = defaultdict(list)
    for before, after in problem.arcs:
        predecessors[after].append(before)
    return tuple(
        DraftRow(
            task.id,
            task.name,
            exact_text(task.time),
            tuple(predecessors[task.id]),
            task.uncertain,
            "" if task.spread is None else exact_text(task.spread),
            task.traits,
            task.variants,
            _amount_text(task.feed),
            task.own_machine,
            _amount_text(task.machine_cost),
            _amount_text(task.tool_life),
        )
        for task in problem.tasks
    )


def _amount_text(amount: Fraction | None) -> str:
    return "" if amount is None else unambiguous(exact_text(amount))


def split_ids(text: str, known: Collection[str]) -> tuple[str, ...]:
    """The ids in a cell. A known id may itself hold a space or a comma."""
    awkward = sorted((task for task in known if re.search(f"[{_SEPARATORS}]", task)), key=len, reverse=True)
    whole = "".join(f"{re.escape(task)}(?![^{_SEPARATORS}])|" for task in awkward)
    return tuple(dict.fromkeys(re.findall(f"{whole}[^{_SEPARATORS}]+", text)))


def carried_over(before: DraftRows, after: DraftRows, rows: DraftRows) -> DraftRows | None:
    """The cells that an edit changed, put into other rows of the same tasks. None where that is in doubt."""
    numbers = {row.id: number for number, row in enumerate(rows)}
    if len(after) < len(before) or len(numbers) < len(rows):
        return None
    merged = [*rows, *after[len(before) :]]
    for old, new in zip(before, after, strict=False):
        if old != new and old.id not in numbers:
            return None
        if old != new:
            row = rows[numbers[old.id]]
            cells = {name: value for name, value in vars(new).items() if value != getattr(old, name)}
            traits = {
                t: new.traits.get(t)
                for t in (*old.traits, *new.traits)
                if old.traits.get(t) != new.traits.get(t)
            }
            merged[numbers[old.id]] = replace(replace(row, **cells), traits=Traits({**row.traits, **traits}))
    return tuple(merged)


def _all_spelt_out(rows: DraftRows) -> DraftRows:
    """As in a file, the predecessor "all" is every row above, unless a task has that id."""
    ids = {row.id for row in rows}

    def spelt_out(number: int, row: DraftRow) -> DraftRow:
        named = [task for task in row.predecessors if task in ids or task.casefold() != _ALL]
        if len(named) == len(row.predecessors):
            return row
        above = (each.id for each in rows[:number] if each.id)
        return replace(row, predecessors=tuple(dict.fromkeys([*above, *named])))

    return tuple(spelt_out(number, row) for number, row in enumerate(rows))


def _is_cleared(row: DraftRow) -> bool:
    """Whatever is typed there next is another task."""
    return not (row.id or row.name or row.time)


@dataclass(frozen=True)
class DraftSheet:
    """`handles` are the ids by which other rows know each row. One lags while its id is blank or taken."""

    rows: DraftRows
    handles: tuple[str, ...]

    @classmethod
    def of(cls, rows: DraftRows) -> "DraftSheet":
        return cls(rows, tuple(row.id for row in rows))

    def revised(self, typed: DraftRows) -> tuple["DraftSheet", dict[str, str]]:
        """The sheet after one edit, with its links mended, and the renames (old id → new) in that edit."""
        typed = _all_spelt_out(typed)
        if len(typed) < len(self.rows):
            sheet = self._after_deletion(typed)
        elif self._pasted_over(typed):
            return DraftSheet.of(typed), {}
        else:
            handles = zip(typed, self.handles + ("",) * (len(typed) - len(self.rows)), strict=True)
            sheet = DraftSheet(typed, tuple("" if _is_cleared(row) else handle for row, handle in handles))
        return sheet._renamed()

    def _pasted_over(self, typed: DraftRows) -> bool:
        """Rows that changed id and content at once are other tasks, and bring their own links."""
        pairs = zip(self.rows, typed, strict=False)
        return any(old.id not in ("", new.id) and replace(old, id=new.id) != new for old, new in pairs)

    def _after_deletion(self, typed: DraftRows) -> "DraftSheet":
        handles: list[str] = []
        gone = {}
        for row, handle in zip(self.rows, self.handles, strict=True):
            if len(handles) < len(typed) and typed[len(handles)] == row:
                handles.append(handle)
            else:
                gone[handle] = row.predecessors
        if len(handles) < len(typed):
            return DraftSheet.of(typed)
        gone = {task: links for task, links in gone.items() if task not in handles}
        rows = (replace(row, predecessors=tuple(bridged(row.predecessors, gone))) for row in typed)
        return DraftSheet(tuple(rows), tuple(handles))

    def _renamed(self) -> tuple["DraftSheet", dict[str, str]]:
        uses = Counter(row.id for row in self.rows)
        pairs = list(zip(self.rows, self.handles, strict=True))
        lagging = {handle for row, handle in pairs if handle and (not row.id or uses[row.id] > 1)}
        handles = [
            handle if not row.id or uses[row.id] > 1 or row.id in lagging else row.id for row, handle in pairs
        ]
        kept = {old for old, new in zip(self.handles, handles, strict=True) if old == new}
        renames = {
            old: new for old, new in zip(self.handles, handles, strict=True) if old and old not in kept
        }
        rows = (
            replace(row, predecessors=tuple(renames.get(t, t) for t in row.predecessors)) for row in self.rows
        )
        return DraftSheet(tuple(rows), tuple(handles)), renames
