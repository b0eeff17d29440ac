"""Columns that sort tasks into kinds, and the limits that they suggest."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from tlcore.model.errors import quoted
from tlcore.model.tasks import Task
from tlcore.model.traits import Limit, values_of
from tlcore.reading import vocabulary as words
from tlcore.reading.cells import clean
from tlcore.reading.findings import Note, Stage
from tlcore.reading.headings.hints import hint
from tlcore.reading.headings.kinds import TRAIT_MARK, marked_trait, trait_family


def read_trait(label: str, cells: Sequence[str]) -> Stage[tuple[str, list[str]]]:
    """Its name, and each task's value. Values that differ only in case take their most common spelling."""
    marked = marked_trait(label)
    spellings: dict[str, str] = {}
    for cell, _ in Counter(cells).most_common():
        if marked or cell.casefold() not in words.BLANK:
            spellings.setdefault(cell.casefold(), str(cell))
    yield from _doubts(label, cells, list(spellings.values()))
    return marked or str(label), [spellings.get(cell.casefold(), "") for cell in cells]


def _doubts(label: str, cells: Sequence[str], values: Sequence[str]) -> Stage[None]:
    first: dict[str, str] = {}
    for value in values:
        # In "+X" and "-X" the sign counts.
        bare = re.sub(r"[ .]", "", unicodedata.normalize("NFKC", value).casefold())
        if not bare.isdigit() and (twin := first.setdefault(bare, value)) != value:
            yield Note(f"{quoted(twin)} and {quoted(value)} in column {quoted(label)} count as two kinds.")
    named = sum(map(bool, cells))
    if cells[0] and 1 < named <= len(cells) / 2 and all(a != b for a, b in pairwise(cells) if a):
        yield Note(
            f"Most cells of column {quoted(label)} are empty, so their tasks fit with any kind. "
            "If a value holds for the rows below it too, fill it down."
        )


def trait_heading(trait: str, values: Sequence[str]) -> str:
    """The heading under which these values read back as this trait."""
    usual = trait_family(trait) and hint(trait).role in ("", "id", "ignore")
    plain = usual and not any(value and clean(value).casefold() in words.BLANK for value in values)
    return trait if plain else TRAIT_MARK + trait


def suggested_limits(tasks: Sequence[Task]) -> tuple[Limit, ...]:
    """A head works on one face, in one process. Headings tell which traits those are, or else the values."""
    names = dict.fromkeys(trait for task in tasks for trait in task.traits)
    values = {name: values_of(name, (task.traits for task in tasks)) for name in names}
    varied = [name for name in names if len(values[name]) > 1]
    found: list[str] = []
    for family, usual in (("face", words.FACE_VALUES), ("process", words.PROCESS_VALUES)):
        headed = [name for name in varied if trait_family(name) == family]
        alike = [
            name
            for name in varied
            if not trait_family(name) and sum(map(usual.within, values[name])) >= 0.6 * len(values[name])
        ]
        found += (headed or alike)[:1]
    return tuple(Limit(name) for name in dict.fromkeys(found))
