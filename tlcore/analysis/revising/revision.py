"""Updating a part from a revised sheet. What the sheet changed is taken; all else stays, edited or not."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import NamedTuple

from tlcore.analysis.known.locks import following_locks
from tlcore.analysis.known.matching import Answers, Matching, TaskList, carried, new_ids
from tlcore.analysis.known.project import Origin, Project
from tlcore.analysis.revising.kept_rules import with_a_measure, with_rules_of
from tlcore.analysis.revising.merging import Lined, carried_arcs, merge
from tlcore.analysis.revising.task_versions import Cell, cells
from tlcore.analysis.revising.variants import leaving_out
from tlcore.model.changes import as_built, without_gone_tasks
from tlcore.model.errors import quoted
from tlcore.model.layout import Layout, following
from tlcore.model.precedence import Arc, predecessors_of
from tlcore.model.problem import Problem
from tlcore.model.quantities import exact_text, show_time
from tlcore.model.summary import listed
from tlcore.model.tasks import Task

PASTED = "Pasted list"  # in place of the name of a file
MOST_DOUBTS = 50
_CELL_NAMES = {"machines": "Allowed machines", "machine_cost": "Machine price"}
_TIMES = ("time", "spread")


class Difference(NamedTuple):
    task: str
    what: str
    before: str = ""
    after: str = ""


@dataclass(frozen=True)
class Revision:
    project: Project  # after the update
    differences: tuple[Difference, ...]
    touched: tuple[str, ...]  # sentences on the rules, locks and edits that do not stay as they are
    in_hand: Layout | None  # the solved layout, with the tasks that remain under their new ids


class Doubt(NamedTuple):
    """A task that a rule or a lock names, and the tasks of the new sheet that it may be."""

    task: str  # its id in the last sheet, by which it is answered
    words: str
    choices: Mapping[str, str]  # words, by id in the new sheet


def resembles(project: Project, sheet: Origin) -> bool:
    """Whether the sheet may be a revision.

    Most lists count 10, 20, 30, many are a plain chain, and many files are called Book1: none of that is proof.
    """
    problem, theirs = project.problem, {task.id: task for task in sheet.tasks}
    found = ((problem.by_id[old], theirs[new]) for old, new in new_ids(problem, sheet).items())
    pairs = [
        (old, new)
        for old, new in found
        if old.time == new.time or "" in (old.name, new.name) or old.name == new.name
    ]
    size = max(len(sheet.tasks), len(problem.tasks))
    if project.origin and project.origin.file == sheet.file != PASTED:
        return 2 * len(pairs) >= min(len(sheet.tasks), len(problem.tasks))
    alike = sum(
        "" != new.name == old.name or (new.time == old.time and new.id == old.id) for old, new in pairs
    )
    moved = {old.id: new.id for old, new in pairs}
    links = {(moved.get(before), moved.get(after)) for before, after in problem.arcs}.intersection(sheet.arcs)
    same_order = 5 * len(links) > 4 * max(len(sheet.arcs), len(problem.arcs), size)
    return 2 * alike >= size or (same_order and not links <= set(pairwise(theirs)))


def doubts(project: Project, sheet: Origin) -> list[Doubt]:
    whole = leaving_out(project, ())[0]
    base, problem = _last_sheet(whole), whole.problem
    named = {task for rule in problem.rules for task in rule.tasks} | {
        t.id for t in problem.tasks if t.machines
    }
    if not named:
        return []
    ours = {old: own for old, own in new_ids(base, problem).items() if own in named}
    found = islice(Matching(base, sheet, {}).doubts(ours), MOST_DOUBTS)
    old, new = _described(problem, project.unit), _described(sheet, project.unit)
    return [Doubt(task, old[ours[task]], {each: new[each] for each in others}) for task, others in found]


def guesses(project: Project, sheet: Origin, answers: Answers) -> Mapping[str, str]:
    """What each `Doubt.task` is taken for, given the answers so far."""
    return new_ids(_last_sheet(leaving_out(project, ())[0]), sheet, answers)


def _described(source: TaskList, unit: str) -> dict[str, str]:
    """With what tells tasks of one name apart."""
    predecessors = predecessors_of((), source.arcs)

    def words(task: Task) -> str:
        after = [f"after {listed(earlier, 3)}"] if (earlier := predecessors.get(task.id)) else []
        return f"{task.label} ({', '.join([*task.traits.values(), show_time(task.time, unit), *after])})"

    return {task.id: words(task) for task in source.tasks}


def _last_sheet(project: Project) -> Origin:
    """Of a part that remembers none, only the locks are surely the user's own."""
    problem = project.problem
    return project.origin or Origin(
        "", tuple(replace(task, machines=None) for task in problem.tasks), problem.arcs
    )


def revise(project: Project, sheet: Origin, answers: Answers | None = None) -> Revision:
    """Variants that are set aside are revised too, and stay aside unless the sheet has no other."""
    whole, notes = leaving_out(project, ())
    revision = _revise_whole(whole, sheet, answers)
    updated = revision.project
    if project.aside and set(updated.problem.variants) - set(project.aside.variants):
        updated = leaving_out(updated, project.aside.variants)[0]
    in_hand = revision.in_hand and without_gone_tasks(updated.problem, revision.in_hand)
    return Revision(updated, revision.differences, (*notes, *revision.touched), in_hand)


def _revise_whole(project: Project, sheet: Origin, answers: Answers | None) -> Revision:
    old, base = project.problem, _last_sheet(project)
    merged = merge(base, old, sheet, answers)
    moved = merged.our_ids
    bare = old.replace(tasks=merged.tasks, arcs=merged.arcs, rules=(), limits=(), sides=None)
    problem, lost = with_rules_of(old, bare, moved, merged.their_ids.values())
    touched = [*lost, *_overruled(merged.lined, project.unit), *merged.notes]
    today = as_built(project.today, old.tasks, moved)
    if sheet.today not in (None, base.today):
        touched += ["Today's line is replaced by the one in the sheet."] * (project.today != base.today)
        today = as_built(sheet.today, sheet.tasks, merged.their_ids)
    rearranged, locks = following(project.rearranged, moved), following_locks(project.locks, moved)
    updated, measure = with_a_measure(
        replace(
            project,
            problem=problem,
            today=today,
            rearranged=rearranged,
            locks=locks,
            draft=None,
            origin=sheet,
        )
    )
    differences = (
        *_differences(merged.lined, project.unit),
        *_link_differences(problem, carried_arcs(old.arcs, moved), moved.values()),
    )
    solved, layout = project.solved, project.solved_layout
    in_hand = following(carried(layout, solved.problem, old), moved) if solved and layout else None
    return Revision(updated, differences, (*touched, *measure, *_side_effects(project, updated)), in_hand)


def _side_effects(before: Project, after: Project) -> Iterator[str]:
    if before.problem.variants not in ((), after.problem.variants):
        yield variants_note(after.problem)
    if before.draft is not None:
        yield "Your unfinished edits on the Tasks page are discarded."


def variants_note(problem: Problem) -> str:
    """A part has just the variants that its tasks name, so a slip or a deletion changes what a blank means."""
    if len(problem.variants) > 1:
        return f"The part now has the variants {listed(problem.variants)}. A task that names none is in them all."
    named = f"Only the variant {quoted(problem.variants[0])}" if problem.variants else "No variant"
    return f"{named} is named now, so every task is done on every part."


def _overruled(lined: Lined, unit: str) -> Iterator[str]:
    for versions, merged in lined:
        base, ours, theirs = versions
        for cell in versions.clashes():
            yours, sheets = (_shown(cell, task, unit) or "nothing" for task in (ours, theirs))
            what = f"{_title(cell)} of task {quoted(merged and merged.label)}"
            yield f"{what}: your {yours} gives way to the sheet's {sheets}."
        if ours and not merged and ours != base:
            what = "lock" if base and replace(ours, machines=base.machines) == base else "edits"
            yield f"Task {quoted(ours.label)} is removed, and your {what} with it."
        if theirs and not merged and theirs != base:
            yield f"Task {quoted(theirs.label)} changed in the sheet, but stays out, as you had deleted it."


def _differences(lined: Lined, unit: str) -> Iterator[Difference]:
    time = Cell("time")
    for (_, ours, _), merged in lined:
        if ours and merged:
            for cell in cells(ours, merged):
                if cell.of(ours) != cell.of(merged):
                    yield Difference(
                        merged.label, _title(cell), _shown(cell, ours, unit), _shown(cell, merged, unit)
                    )
        elif merged:
            yield Difference(merged.label, "Added", after=_shown(time, merged, unit))
        elif ours:
            yield Difference(ours.label, "Removed", before=_shown(time, ours, unit))


def _link_differences(problem: Problem, before: Sequence[Arc], kept: Collection[str]) -> Iterator[Difference]:
    old, new = (predecessors_of(kept, arcs) for arcs in (before, problem.arcs))
    for task in kept:
        if set(old[task]) != set(new[task]):
            lists = (", ".join(dict.fromkeys(links[task])) for links in (old, new))
            yield Difference(problem.by_id[task].label, "Predecessors", *lists)


def _title(cell: Cell) -> str:
    return cell.name if cell.group else _CELL_NAMES.get(cell.name, cell.name.replace("_", " ").capitalize())


def _shown(cell: Cell, task: Task | None, unit: str) -> str:
    match cell.of(task):
        case None:
            return ""
        case str(words):
            return words
        case bool(flag):
            return "yes" if flag else "no"
        case tuple(items):
            return ", ".join(map(str, items)) or "all"
        case number:
            return f"{exact_text(number)} {unit if cell.name in _TIMES else ''}".rstrip()
