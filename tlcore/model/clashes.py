"""Sides, limits and together rules that no layout could keep, whatever the times. Each is an error in the input."""

from collections.abc import Callable, Collection, Iterator, Sequence

from tlcore.model.errors import did_you_mean, quoted
from tlcore.model.precedence import connected
from tlcore.model.tasks import Rule, Task
from tlcore.model.traits import Limit, values_of


def limit_faults(
    limit: Limit, tasks: Sequence[Task], traits: Sequence[str], rules: Sequence[Rule]
) -> Iterator[str]:
    if limit.trait not in traits:
        remedy = did_you_mean(limit.trait, traits) or " Add that column, or remove the limit."
        yield f"A limit names the column {quoted(limit.trait)}, in which no task has a value.{remedy}"
        return
    known = values_of(limit.trait, (task.traits for task in tasks))
    for value in dict.fromkeys(value for each in limit.sets for value in each if value not in known):
        remedy = did_you_mean(value, known) or " Remove it from the set, or give it to a task."
        yield (
            f"A set of values that may meet names {quoted(value)},"
            f" which no task has in the column {quoted(limit.trait)}.{remedy}"
        )
    for group in _tied(tasks, rules, limit.on_blocks):
        by_value: dict[str, str] = {}
        for task in (task for task in group if limit.trait in task.traits):
            by_value.setdefault(task.traits[limit.trait], task.id)
            if not limit.allows(by_value):
                named = [f"{quoted(task)} ({value})" for value, task in by_value.items()]
                yield (
                    f"Tasks {', '.join(named[:-1])} and {named[-1]} must share a"
                    f" {'head' if limit.on_blocks else 'machine'}, which breaks the limit"
                    f" {quoted(limit.describe())}. Remove the rule, or raise the limit."
                )
                break


def side_faults(sides: str, tasks: Sequence[Task], traits: Sequence[str]) -> Iterator[str]:
    sideless = [task for task in tasks if sides not in task.traits and not task.own_machine]
    if sideless and sides not in traits:
        remedy = did_you_mean(sides, traits) or " Add that column, or let the heads run in turn."
        yield f"The sides are to come from the column {quoted(sides)}, in which no task has a value.{remedy}"
        return
    for task in sideless:
        yield (
            f"Task {quoted(task.id)} has no value in the column {quoted(sides)}, which says from which side it is cut."
            " Give it one, or give the task a machine of its own."
        )


def tie_faults(
    tasks: Sequence[Task],
    rules: Sequence[Rule],
    side_of: Callable[[Task], str | None],
    variants_of: Callable[[Task], frozenset[str]],
) -> Iterator[str]:
    for group in _tied(tasks, rules, on_blocks=False):
        if own := next((task for task in group if task.own_machine), None):
            other = next(task for task in group if task is not own)
            yield (
                f"Task {quoted(own.id)} has a machine of its own, but a rule ties it to task {quoted(other.id)}."
                " Remove the rule, or let the task share a machine."
            )
    for group in _tied(tasks, rules, on_blocks=True):
        by_side = {side: task for task in group if (side := side_of(task))}
        by_variants = {", ".join(sorted(variants_of(task))): task for task in group}
        for kinds, fault in ((by_side, "cuts from one side"), (by_variants, "serves one set of variants")):
            if len(kinds) > 1:
                first, second, *_ = (f"{quoted(task.id)} ({kind})" for kind, task in kinds.items())
                yield (
                    f"Tasks {first} and {second} must share a head, but a head {fault}."
                    " Remove the rule, or only keep them on the same machine."
                )


def _tied(tasks: Sequence[Task], rules: Collection[Rule], on_blocks: bool) -> Iterator[list[Task]]:
    """The groups of two known tasks or more that must share a block, or a machine."""
    for ids in connected(
        [rule.tasks for rule in rules if rule.together and (rule.on_blocks or not on_blocks)]
    ):
        if len(group := [task for task in tasks if task.id in ids]) > 1:
            yield group
