"""Leaving variants off the line for a while. Their tasks are set aside, and come back with all that named them."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from tlcore.analysis.known.locks import following_locks
from tlcore.analysis.known.project import Aside, Project
from tlcore.analysis.revising.kept_rules import following_rule, limits_within, with_a_measure, with_rules
from tlcore.analysis.revising.merging import Merge, carried_arcs, merge
from tlcore.model.changes import as_built
from tlcore.model.errors import InputError
from tlcore.model.layout import Layout, following
from tlcore.model.problem import Problem
from tlcore.model.tasks import Rule, Task
from tlcore.model.traits import Limit


def all_variants(project: Project) -> tuple[str, ...]:
    return tuple(sorted({*project.problem.variants, *(project.aside.variants if project.aside else ())}))


def leaving_out(project: Project, variants: Collection[str]) -> tuple[Project, list[str]]:
    """With just these variants set aside. The sentences name any edit that gives way to a task that is back."""
    project, notes = _with_all(project)
    whole = project.problem
    if not (out := tuple(each for each in whole.variants if each in variants)):
        return project, notes
    if out == whole.variants:
        raise InputError("The line must make at least one variant. Choose another before you leave this out.")
    problem = _without(whole, out)
    staying = {task: task for task in problem.by_id}
    today, rearranged = (as_built(each, whole.tasks, staying) for each in (project.today, project.rearranged))
    return replace(
        project, problem=problem, today=today, rearranged=rearranged, aside=Aside(out, whole)
    ), notes


def revived(
    layout: Layout | None, tasks: Sequence[Task], moved: dict[str, str] | None = None
) -> Layout | None:
    """Those of the tasks that the layout holds as gone take their places again, under any `moved` ids."""
    gone = as_built(Layout([[[task.id for task in tasks]]]), tasks, {})
    if layout is None or gone is None:
        return None
    ids = {task: task for task in layout.places} | (moved or {})
    placed = {ids[task] for task in layout.places}
    back = zip(gone.places, tasks, strict=False)
    return following(layout, ids | {label: task.id for label, task in back if task.id not in placed})


def _without(whole: Problem, out: Collection[str]) -> Problem:
    tasks = [
        replace(task, variants=made)
        for task in whole.tasks
        if (made := tuple(each for each in task.variants if each not in out)) or not task.variants
    ]
    staying = {task.id: task.id for task in tasks}
    bare = whole.replace(tasks=tasks, arcs=carried_arcs(whole.arcs, staying), rules=(), limits=())
    rules = filter(None, (following_rule(rule, staying) for rule in whole.rules))
    return bare.replace(rules=rules, limits=limits_within(whole.limits, bare))


def _with_all(project: Project) -> tuple[Project, list[str]]:
    """Edits made meanwhile stay, as they do when a revised sheet comes."""
    if project.aside is None:
        return project, []
    out, whole, ours = project.aside.variants, project.aside.whole, project.problem
    base = _without(whole, out)
    merged = merge(base, ours, whole, {task: task for task in base.by_id})
    tasks = [_in_variants(task, each.ours, each.theirs, out) for each, task in merged.lined if task]
    # The same links in another order would make the solved layout look out of date.
    arcs = whole.arcs if set(merged.arcs) == set(whole.arcs) else merged.arcs
    bare = ours.replace(tasks=tasks, arcs=arcs, rules=(), limits=())
    bare = bare.replace(limits=limits_within(_limits(whole, base, ours), bare))
    problem, lost = with_rules(bare, _rules(whole, base, ours, merged), {task: task for task in bare.by_id})
    back, moved = [task for task in whole.tasks if task.id not in base.by_id], dict(merged.our_ids)
    project = replace(
        project,
        problem=problem,
        today=revived(project.today, back, moved),
        rearranged=revived(project.rearranged, back, moved),
        locks=following_locks(project.locks, {task.id: task.id for task in back} | moved),
        aside=None,
    )
    project, measure = with_a_measure(project)
    return project, [*merged.notes, *lost, *measure]


def _in_variants(task: Task, ours: Task | None, before: Task | None, out: Collection[str]) -> Task:
    """In those that it has now, and those set aside that it had."""
    if not (ours and before):
        return task
    now = ours.variants
    kept = (each for each in before.variants if each in now or each in out)
    return replace(task, variants=now and (*kept, *now))


def _limits(whole: Problem, base: Problem, ours: Problem) -> list[Limit]:
    """One that was not changed meanwhile gets back the values that only the tasks set aside have."""
    narrowed = {limit: limits_within([limit], base) for limit in whole.limits}
    wider = {narrow[0]: limit for limit, narrow in narrowed.items() if narrow}
    limits = [wider.get(limit, limit) for limit in ours.limits] + [
        limit for limit in narrowed if not narrowed[limit]
    ]
    return [*(limit for limit in whole.limits if limit in limits), *limits]


def _rules(whole: Problem, base: Problem, ours: Problem, merged: Merge) -> list[Rule]:
    """Under the merged ids. One that was not changed meanwhile gets back its tasks."""
    staying = {task: new for task, new in merged.their_ids.items() if task in base.by_id}
    present = dict.fromkeys(following_rule(rule, merged.our_ids) for rule in ours.rules)
    narrowed = [(rule, following_rule(rule, staying)) for rule in whole.rules]
    restored = (
        following_rule(rule, merged.their_ids)
        for rule, narrow in narrowed
        if narrow is None or narrow in present
    )
    known = {narrow for _, narrow in narrowed}
    return [rule for rule in (*restored, *(each for each in present if each not in known)) if rule]
