"""Gathering arcs from cells, wherever those stand."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from tlcore.model.errors import InputError, quoted
from tlcore.model.precedence import Arc, describe_loop, find_loop
from tlcore.reading.limits import MAX_ARCS
from tlcore.reading.references import Directory, Span, Unknown
from tlcore.reading.survey import Log


class Links:
    """`cells` are all the cells that will be read: how they write lists tells what a dash means."""

    def __init__(self, directory: Directory, cells: Sequence[str], log: Log) -> None:
        self.directory, self.log = directory, log
        self.places: dict[Arc, str] = {}
        self._cells = cells

    def ids(self, cell: str, subject: str) -> list[str]:
        """`subject` starts the message about an unknown task, as in "Row 8: task 7 follows"."""
        found: list[str] = []
        for reference in self.directory.parse(cell):
            if isinstance(reference, Unknown):
                remedy = self.directory.remedy(reference.text)
                fault = (
                    "which could be two tasks"
                    if reference.text in self.directory.position
                    else "which is not in the list"
                )
                self.log.error(f"{subject} {quoted(reference.text)}, {fault}.{remedy}")
            else:
                found += self._expand(reference, subject) if isinstance(reference, Span) else [reference]
        return found

    def add(self, earlier: Iterable[str], later: Iterable[str], place: str) -> None:
        for arc in product(earlier, later):
            self.add_one(arc, place)

    def add_one(self, arc: Arc, place: str) -> None:
        self.places.setdefault(arc, place)
        if len(self.places) > MAX_ARCS:
            raise InputError(f"There are more than the limit of {MAX_ARCS:,} arcs. List only direct ones.")

    def _expand(self, span: Span, subject: str) -> list[str]:
        if not self._could_be_range(span):
            return list(span.ids)
        if len(members := self.directory.between(*span.ids)) == 2:
            return members
        prompt = f"{subject} {quoted('-'.join(span.ids))}, where the dash can be read in two ways."
        guess = None if "dash" in self.log.questions else self._usual_dash()
        return members if self.log.ask("dash", prompt, guess) == "range" else list(span.ids)

    def _could_be_range(self, span: Span) -> bool:
        return len(span.ids) == 2 and self.directory.rank[span.ids[0]] < self.directory.rank[span.ids[1]]

    def _usual_dash(self) -> str | None:
        parsed = [self.directory.parse(cell) for cell in self._cells]
        dashed_lists = any(isinstance(r, Span) and not self._could_be_range(r) for p in parsed for r in p)
        other_lists = any(len(references) > 1 for references in parsed)
        return None if dashed_lists == other_lists else "list" if dashed_lists else "range"


def report_loops(places: dict[Arc, str], log: Log) -> None:
    """Names up to five loops that share no arc."""
    arcs = dict(places)
    for _ in range(5 if len(arcs) < 20_000 else 1):
        if not (loop := find_loop(arcs)):
            return
        steps = zip(loop, [*loop[1:], loop[0]], strict=True)
        where = list(dict.fromkeys(arcs.pop(arc) for arc in steps))
        log.error(f"{', '.join(where[:6])}{' and more' if len(where) > 6 else ''}: {describe_loop(loop)}")


def cut_short_lists(cells: Sequence[tuple[str, str]], directory: Directory) -> Iterator[tuple[int, str]]:
    """With decimal commas, a spreadsheet saves the list "7,10" as "7,1".

    Takes (task, its predecessors); yields the index of each suspect, and what it may have been.
    """
    numbers = [[int(number) for number in re.findall(r"\d{1,9}", cell)] for _, cell in cells]
    falling = [index for index, listed in enumerate(numbers) if listed != sorted(listed)]
    suspects = {}
    for index in falling:
        task, cell = cells[index]
        first, _, second = cell.partition(",")
        if not (first.isdigit() and second.isdigit()) or second.endswith("0"):
            return  # this author does not sort lists, so a falling one proves nothing
        longer = [other for other in (second + "0", second + "00") if other in directory.position]
        if longer and directory.position[longer[0]] < directory.position.get(task, 0):
            suspects[index] = f"{first}; {longer[0]}"
    if len(suspects) == len(falling):
        yield from suspects.items()
