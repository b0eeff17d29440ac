"""Several names in one cell, such as a task's variants or the faces that may meet: for the writer and the reader."""

import json
import re
from collections.abc import Collection, Iterable, Sequence

from tlcore.reading.cells import clean
from tlcore.reading.vocabulary import AND, ANY, BLANK

# Only the first that a cell holds parts it, so a name may hold any of the later ones.
_SEPARATORS = (r"[;|；]", r"[,，、]", r"[/+&]")


def exact_list(cell: str) -> list[str] | None:
    """A JSON list of texts, in which an item may hold anything."""
    try:
        items = json.loads(cell) if cell.startswith('["') else None
    except (ValueError, RecursionError):
        return None
    if not isinstance(items, list) or not all(isinstance(item, str) for item in items):
        return None
    return [name for item in items if (name := clean(item))]


def read_names(cell: str) -> list[str]:
    """From "A, B", "A/C" or "A, B and C". Empty for a blank, and for "all"."""
    if (exact := exact_list(cell)) is not None:
        return exact
    if cell.casefold() in BLANK | ANY:
        return []
    separator = next((each for each in _SEPARATORS if re.search(each, cell)), ";")
    *names, last = (part.strip() for part in re.split(separator, cell))
    words = last.split()
    names += words[::2] if len(words) == 3 and words[1] in AND else [last]
    return [name for name in names if name]


def names_cell(names: Sequence[str]) -> str:
    """The plainest text that `read_names` takes back unchanged."""
    cleaned = list(map(clean, names))
    text = ", ".join(cleaned)
    return text if read_names(text) == cleaned else json.dumps(cleaned, ensure_ascii=False)


def as_spelt(names: Iterable[str], known: Collection[str]) -> list[str]:
    """Each in the letter case of the known name that it means. One that means none stays as it is."""
    spellings = {each.casefold(): each for each in known}
    return [name if name in known else spellings.get(name.casefold(), name) for name in names]
