"""What a task list suggests of the line. None of it is applied unasked."""

import re
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from tlcore.model.tasks import Task
from tlcore.model.traits import Limit, values_of
from tlcore.reading import vocabulary as words
from tlcore.reading.headings.kinds import trait_family
from tlcore.reading.tasks.own_machines import currency_in, read_amount

_USUAL_VALUES = {"face": words.FACE_VALUES, "process": words.PROCESS_VALUES}


def trait_of_family(family: str, tasks: Sequence[Task]) -> str | None:
    """The column of faces, or of processes. Headings tell which that is, or else the values."""
    names = dict.fromkeys(trait for task in tasks for trait in task.traits)
    values = {name: values_of(name, (task.traits for task in tasks)) for name in names}
    varied = [name for name in names if len(values[name]) > 1]
    headed = [name for name in varied if trait_family(name) == family]
    usual = _USUAL_VALUES[family]
    alike = [
        name
        for name in varied
        if not trait_family(name) and sum(map(usual.within, values[name])) >= 0.6 * len(values[name])
    ]
    return next(iter(headed or alike), None)


def suggested_limits(tasks: Sequence[Task]) -> tuple[Limit, ...]:
    """A head works on one face, in one process."""
    found = (trait_of_family(family, tasks) for family in _USUAL_VALUES)
    return tuple(Limit(name) for name in dict.fromkeys(found) if name)


def process_families(values: Sequence[str]) -> list[list[str]]:
    """Values that name the same process, as "Drill" and "Drill + chamfer" do."""
    by_stem = defaultdict(list)
    for value in values:
        by_stem[words.PROCESS_VALUES.first_in(value)[:3]].append(value)
    return [family for stem, family in by_stem.items() if stem and len(family) > 1]


def taps_with_a_feed(tasks: Sequence[Task]) -> list[str]:
    """A tap follows its thread in a floating holder, so it neither slows a head nor is slowed."""
    process = trait_of_family("process", tasks) or ""
    described = ((task, task.traits.get(process, task.name)) for task in tasks if task.feed)
    return [
        task.id
        for task, text in described
        if words.TAPPING.within(text) and not words.PROCESS_VALUES.within(words.TAPPING.remove_from(text))
    ]


def bought_in(tasks: Sequence[Task]) -> list[str]:
    """Tasks that wash or test, and are cut from no side where the others are."""
    face = trait_of_family("face", tasks)
    return [
        task.id
        for task in tasks
        if face
        and face not in task.traits
        and any(map(words.NO_CUTTING.within, (task.name, *task.traits.values())))
    ]


def remarked_price(task: Task) -> Fraction | None:
    """From a remark such as "bought-in, 260 kEUR", if the task has just one amount of money."""
    clauses = [clause for note in task.notes.values() for clause in re.split("[,;:] ", note)]
    amounts = {read_amount(clause, 1) for clause in clauses if currency_in(clause)}
    return amounts.pop() if len(amounts) == 1 else None
