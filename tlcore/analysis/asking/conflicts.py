"""A smallest set of shop-floor rules that cannot all hold."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations

from tlcore.model.precedence import digraph
from tlcore.model.problem import Problem
from tlcore.model.summary import counted
from tlcore.model.tasks import MAX_MACHINES, Rule
from tlcore.model.traits import Limit

_MOST_SUBSETS = 300


@dataclass(frozen=True)
class Restriction:
    """One thing that the user asked for and could give up: a rule, a limit, a task's machines, a setting."""

    words: str
    rule: Rule | None = None
    limit: Limit | None = None
    task: str | None = None
    setting: str | None = None


@dataclass(frozen=True)
class Conflict:
    restrictions: tuple[Restriction, ...]
    smallest: bool  # proven: no fewer rules clash


def restrictions_of(problem: Problem) -> list[Restriction]:
    found = [Restriction(rule.describe(), rule=rule) for rule in dict.fromkeys(problem.rules)]
    found += [Restriction(limit.describe(), limit=limit) for limit in problem.limits]
    for task in problem.tasks:
        if task.machines:
            words = f"Task {task.id} must be on machine {' or '.join(map(str, task.machines))}"
            found.append(Restriction(words, task=task.id))
    if problem.strict_precedence:
        found.append(Restriction("No task shares a head with a predecessor", setting="strict_precedence"))
    if cap := problem.max_blocks_per_machine:
        words = f"A machine has at most {counted(cap, 'head')}"
        found.append(Restriction(words, setting="max_blocks_per_machine"))
    return found


def with_only(problem: Problem, kept: Sequence[Restriction]) -> Problem:
    locked, settings = {r.task for r in kept}, {r.setting for r in kept}
    return problem.replace(
        tasks=[t if t.id in locked or not t.machines else replace(t, machines=None) for t in problem.tasks],
        rules=[restriction.rule for restriction in kept if restriction.rule],
        limits=[restriction.limit for restriction in kept if restriction.limit],
        strict_precedence="strict_precedence" in settings,
        max_blocks_per_machine=problem.max_blocks_per_machine
        if "max_blocks_per_machine" in settings
        else None,
    )


def timeless(problem: Problem) -> Problem:
    """It fits just if some cycle time and number of machines make the problem fit."""
    tasks = [replace(task, time=Fraction(0), uncertain=False) for task in problem.tasks]
    return problem.replace(tasks=tasks, machines=MAX_MACHINES, block_overhead=0, machine_overhead=0)


def rules_alone(problem: Problem) -> Problem:
    """As `timeless`, with only the tasks that rules name or enclose: quick to refute on a long list."""
    named = {task for rule in problem.rules for task in rule.tasks}
    named |= {task.id for task in problem.tasks if task.machines}
    graph = digraph(problem.by_id, problem.arcs)
    after, before = set(named), set(named)
    for task in problem.order:
        if task in after:
            after.update(graph.successors(task))
    for task in reversed(problem.order):
        if task in before:
            before.update(graph.predecessors(task))
    kept = after & before or {problem.order[0]}
    tasks = [task for task in problem.tasks if task.id in kept]
    limits = [limit for limit in problem.limits if any(limit.trait in task.traits for task in tasks)]
    arcs = [arc for arc in problem.arcs if kept.issuperset(arc)]
    return timeless(problem.replace(tasks=tasks, limits=limits, arcs=arcs))


def find_conflict(
    restrictions: Sequence[Restriction], fits: Callable[[Sequence[Restriction]], bool | None]
) -> Conflict:
    """All `restrictions` together are proven not to fit. So is the set that comes back."""
    needed, chunk = list(restrictions), len(restrictions)
    while chunk > 1:
        chunk = math.ceil(chunk / 2)
        for dropped in [needed[index : index + chunk] for index in range(0, len(needed), chunk)]:
            rest = [restriction for restriction in needed if restriction not in dropped]
            if fits(rest) is False:
                needed = rest
    # No rule can be spared from that set, but other rules may make a smaller one.
    smallest = True
    for size in range(1, len(needed)):
        if math.comb(len(restrictions), size) > _MOST_SUBSETS:
            return Conflict(tuple(needed), smallest=False)
        for subset in combinations(restrictions, size):
            verdict = fits(subset)
            if verdict is False:
                return Conflict(subset, smallest)
            smallest &= verdict is True
    return Conflict(tuple(needed), smallest)


def most_that_hold(
    restrictions: Sequence[Restriction], fits: Callable[[Sequence[Restriction]], bool | None]
) -> list[Restriction]:
    """Takes them back in, as many at a time as are seen to fit, so that none is given up for nothing."""
    kept: list[Restriction] = []
    waiting = [list(restrictions)]
    while waiting:
        batch = waiting.pop()
        if fits([*kept, *batch]):
            kept += batch
        elif len(batch) > 1:
            waiting += [batch[len(batch) // 2 :], batch[: len(batch) // 2]]
    return kept
