"""Columns that sort tasks into kinds, and the limits that they suggest."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from tlcore.model.errors import quoted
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
