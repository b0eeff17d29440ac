"""A smallest set of shop-floor rules that cannot all hold."""

import math
from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations

from tlcore.model.precedence import digraph
from tlcore.model.problem import Problem
from tlcore.model.summary import counted
from tlcore.model.tasks import MAX_MACHINES, Rule
from tlcore.model.traits import Limit, values_of

_MOST_SUBSETS = 300


@dataclass(frozen=True)
class Restriction:
    """One thing that the user asked for and could give up: a rule, a limit, a task's machines, a setting."""

    words: str
    rule: Rule | None = None
    limit: Limit | None = None
    sets_of: Limit | None = None  # its sets can be given up apart from its count
    task: str | None = None
    setting: str | None = None


@dataclass(frozen=True)
class Conflict:
    restrictions: tuple[Restriction, ...]
    smallest: bool  # proven: no fewer rules clash


def restrictions_of(problem: Problem) -> list[Restriction]:
    found = [Restriction(rule.describe(), rule=rule) for rule in dict.fromkeys(problem.rules)]
    for limit in problem.limits:
        found.append(Restriction(replace(limit, sets=()).describe(), limit=limit))
        if limit.sets and limit.most > 1:
            place = "in a head" if limit.on_blocks else "on a machine"
            found.append(Restriction(f"Only {limit.describe_sets()} may meet {place}", sets_of=limit))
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
        limits=filter(None, (_what_is_kept(limit, kept) for limit in problem.limits)),
        strict_precedence="strict_precedence" in settings,
        max_blocks_per_machine=problem.max_blocks_per_machine
        if "max_blocks_per_machine" in settings
        else None,
    )


def _what_is_kept(limit: Limit, kept: Sequence[Restriction]) -> Limit | None:
    count, sets = any(r.limit == limit for r in kept), any(r.sets_of == limit for r in kept)
    if count:
        return limit if sets or limit.most == 1 else replace(limit, sets=())
    return replace(limit, most=max(map(len, limit.sets))) if sets else None


def timeless(problem: Problem) -> Problem:
    """It fits just if some cycle time and number of machines make the problem fit."""
    tasks = [replace(task, time=Fraction(0), uncertain=False, feed=None) for task in problem.tasks]
    return problem.replace(
        tasks=tasks, machines=MAX_MACHINES, block_overhead=0, machine_overhead=0, max_copies=1
    )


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
    return timeless(_only_tasks(problem, after & before or {problem.order[0]}))


def without_own_machines(problem: Problem) -> Problem:
    """Without their tasks, unless there are no others."""
    return _only_tasks(problem, problem.by_id.keys() - problem.own_machine_tasks or set(problem.by_id))


def sides_in_turn(problem: Problem) -> Problem:
    """A head still cuts from one side, but linked tasks of different sides may share a machine."""
    if problem.sides not in problem.traits:
        return problem
    return problem.replace(sides=None, limits=[*problem.limits, Limit(str(problem.sides))])


def _only_tasks(problem: Problem, kept: Set[str]) -> Problem:
    """It fits if the problem does."""
    tasks = [task for task in problem.tasks if task.id in kept]
    named = ((rule.kind, [task for task in rule.tasks if task in kept]) for rule in problem.rules)
    limits = []
    for limit in problem.limits:
        if values := values_of(limit.trait, (task.traits for task in tasks)):
            sets = [[value for value in each if value in values] or values[:1] for each in limit.sets]
            limits.append(replace(limit, sets=sets))
    return problem.replace(
        tasks=tasks,
        arcs=[arc for arc in problem.arcs if arc[0] in kept and arc[1] in kept],
        rules=[Rule(kind, ids) for kind, ids in named if len(ids) > 1],
        limits=limits,
    )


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
