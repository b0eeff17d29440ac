"""Reading the tasks that a cell names, wherever it stands."""

from collections.abc import Sequence
from functools import cached_property

from tlcore.model.errors import quoted
from tlcore.reading.findings import Fault, Stage, ask
from tlcore.reading.options import ReadOptions
from tlcore.reading.references import Directory, Span, Unknown


class LinkReader:
    """`cells` are all the cells that will be read: how they write lists tells what a dash means."""

    def __init__(self, directory: Directory, cells: Sequence[str], options: ReadOptions) -> None:
        self.directory, self.options = directory, options
        self._cells = cells

    def ids(self, cell: str, subject: str) -> Stage[list[str]]:
        """`subject` starts a message, as in "Row 8: task 7 follows"."""
        if plain := self.directory.plain_list(cell):
            return plain
        found: list[str] = []
        for reference in self.directory.parse(cell):
            if isinstance(reference, str):
                found.append(reference)
            elif isinstance(reference, Span):
                found += yield from self._expand(reference, subject)
            elif reference.task:
                found += yield from self._simplify(reference, subject)
            else:
                text = reference.text
                fault = "could be two tasks" if text in self.directory.position else "is not in the list"
                yield Fault(subject + f" {quoted(text)}, which {fault}.{self.directory.remedy(text)}")
        return found

    def _simplify(self, link: Unknown, subject: str) -> Stage[list[str]]:
        prompt = (
            f"{subject} {quoted(link.text)}, a project planner's link to task {link.task} with a type or a lag. "
            "Here a link has no lag and no type: it only says which task comes first."
        )
        answer = yield from ask(self.options, "typed_links", prompt)
        return [] if link.overlaps and answer != "plain" else [link.task]

    def _expand(self, span: Span, subject: str) -> Stage[list[str]]:
        if not self._could_be_range(span):
            return list(span.ids)
        if len(members := self.directory.between(*span.ids)) == 2:
            return members
        prompt = f"{subject} {quoted('-'.join(span.ids))}, where the dash can be read in two ways."
        answer = yield from ask(self.options, "dash", prompt, self._usual_dash)
        return members if answer == "range" else list(span.ids)

    def _could_be_range(self, span: Span) -> bool:
        return len(span.ids) == 2 and self.directory.rank[span.ids[0]] < self.directory.rank[span.ids[1]]

    @cached_property
    def _usual_dash(self) -> str | None:
        parsed = [self.directory.parse(cell) for cell in self._cells]
        dashed_lists = any(isinstance(r, Span) and not self._could_be_range(r) for p in parsed for r in p)
        other_lists = any(len(references) > 1 for references in parsed)
        return None if dashed_lists == other_lists else "list" if dashed_lists else "range"
