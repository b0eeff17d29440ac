"""The variants of each task."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from tlcore.model.errors import quoted
from tlcore.model.summary import listed
from tlcore.reading.cells import DateCell
from tlcore.reading.findings import Fault, Note, Stage
from tlcore.reading.headings.machining import variant_name
from tlcore.reading.names import as_spelt, read_names
from tlcore.reading.tasks.flags import read_marks
from tlcore.reading.tasks.task_list import TaskList
from tlcore.reading.times import rough_time
from tlcore.reading.vocabulary import NEGATION, Words

Variants = list[list[str]]  # for each task; empty for all

_EVERY = ("both", "common", "all variants", "all models")
_QUALIFIED = NEGATION | Words("all except but only außer nur sauf")


def read_variants(task_list: TaskList) -> Stage[Variants]:
    roles = task_list.roles
    if (column := roles.one("variants")) is not None:
        variants = yield from _from_lists(task_list, column)
    else:
        variants = yield from _from_columns(task_list, roles.all("variant_tick", "variant_time"))
    if len(family := {name for names in variants for name in names}) == 1 and not all(variants):
        yield Note(
            f"Only one variant is named, {quoted(min(family))}, so its tasks may share heads with all others."
            ' If the part is also made without them, name that variant beside some task, as in "A, B".'
        )
    return variants


def _from_lists(task_list: TaskList, column: int) -> Stage[Variants]:
    cells = task_list.subjects(column)
    lists = [[] if cell.casefold() in _EVERY else read_names(cell) for _, cell in cells]
    if not task_list.roles.follows_template and all(len(names) < 2 for names in lists):
        lists = _unjoined(lists)
    # Of names that differ only in letter case, the most common spelling counts.
    common = Counter(name for names in lists for name in names).most_common()
    known = list({name.casefold(): name for name, _ in reversed(common)}.values())
    for (subject, cell), names in zip(cells, lists, strict=True):
        unclear = not task_list.roles.follows_template and any(_is_unclear(name, known) for name in names)
        if unclear or isinstance(cell, DateCell):
            yield Fault(subject + f' has the variants {quoted(cell)}. List each that it is in, as in "A, C".')
    return [as_spelt(names, known) for names in lists]


def _unjoined(lists: Variants) -> Variants:
    """For "A B" and "ABC", in a column that parts no list in another way."""
    whole = {name for names in lists for name in names}
    letters = [letter for name in whole for letter in name]
    if all(name.isalpha() and name.isupper() and list(name) == sorted(set(name)) for name in whole):
        return [list("".join(names)) for names in lists] if len(set(letters)) < len(letters) else lists
    words = {word for name in whole for word in name.split()}
    alone = all(len(word) == 1 for word in words) or 2 * len(words & whole) > len(words)
    return [" ".join(names).split() for names in lists] if alone else lists


def _is_unclear(name: str, known: Collection[str]) -> bool:
    """True of "A-C" and "all but B", which would each become a variant of its own."""
    parts = re.split(r" ?(?:[-–]|\.\.) ?| ", name)
    named = [part in known or (len(part) == 1 and part.isalpha()) for part in parts]
    return len(parts) > 1 and (all(named) or (any(named) and _QUALIFIED.within(name)))


def _from_columns(task_list: TaskList, columns: Sequence[int]) -> Stage[Variants]:
    roles, labels = task_list.roles, task_list.roles.table.labels
    family = [variant_name(labels[column]) for column in columns]
    if not all(family) or len(set(family)) < len(family):
        family = [str(labels[column]) for column in columns]
    variants: Variants = [[] for _ in task_list.rows]
    for name, column in zip(family, columns, strict=True):
        if roles.of[column] == "variant_tick":
            marks = yield from read_marks(labels[column], task_list.subjects(column))
        else:
            marks = [rough_time(cell) > 0 for cell in task_list.cells(column)]
        for own, marked in zip(variants, marks, strict=True):
            own += [name] * marked
    if roles.all("variant_time"):
        yield Note("A task has one time: of those in its variants, the longest.")
    if family and (unmarked := [task for task, own in zip(task_list.rows, variants, strict=True) if not own]):
        yield Note(f"Tasks that are marked for no variant were put in all: {listed(unmarked)}.")
    return [own or (family if len(family) > 1 else []) for own in variants]
