"""Updating a part from a revised sheet. What the sheet changed is taken; all else stays, edited or not."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from tlcore.analysis.known.locks import following_locks
from tlcore.analysis.known.part import match
from tlcore.analysis.known.project import Origin, Project
from tlcore.analysis.revising.kept_rules import with_rules_of
from tlcore.analysis.revising.task_versions import Cell, Versions, cells, line_up
from tlcore.model.changes import as_built
from tlcore.model.errors import InputError, quoted
from tlcore.model.layout import Layout, following
from tlcore.model.precedence import Arc, find_loop
from tlcore.model.problem import Problem
from tlcore.model.quantities import exact_text
from tlcore.model.summary import listed
from tlcore.model.tasks import Task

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


def resembles(project: Project, sheet: Origin) -> bool:
    """Whether the sheet may be a revision. Ids alone prove nothing, since most lists count 10, 20, 30."""
    if project.origin and project.origin.file == sheet.file:
        return True
    problem, found = project.problem, match(sheet.tasks, project.problem.tasks)
    pairs = [(task, found[task.id]) for task in sheet.tasks if task.id in found]
    alike = sum(new.time == old.time or "" != new.name == old.name for new, old in pairs)
    links = len(set(sheet.arcs).intersection(problem.arcs))
    same_order = 5 * links > 4 * max(len(sheet.arcs), len(problem.arcs), len(sheet.tasks))
    return 2 * alike >= max(len(sheet.tasks), len(problem.tasks)) or same_order


def revise(project: Project, sheet: Origin) -> Revision:
    old = project.problem
    # Of a part that remembers no sheet, only the locks are surely the user's own.
    base = project.origin or Origin("", tuple(replace(task, machines=None) for task in old.tasks), old.arcs)
    lined = [(versions, versions.merged()) for versions in line_up(base.tasks, old.tasks, sheet.tasks)]
    base_ids, our_ids, their_ids = (_new_ids(lined, side) for side in Versions._fields)
    their_arcs, our_arcs = _carried(sheet.arcs, their_ids), _carried(old.arcs, our_ids)
    arcs, undone = _merged_arcs(_carried(base.arcs, base_ids), our_arcs, their_arcs)
    tasks = [task for _, task in lined if task]
    bare = old.replace(tasks=tasks, arcs=arcs, rules=(), limits=(), sides=None)
    problem, lost = with_rules_of(old, bare, our_ids, their_ids.values())
    in_hand, today = following(project.solved_layout, our_ids), as_built(project.today, old.tasks, our_ids)
    touched = [*lost, *_overruled(lined, project.unit), *undone]
    if sheet.today not in (None, base.today):
        touched += ["Today's line is replaced by the one in the sheet."] * (project.today != base.today)
        today = as_built(sheet.today, sheet.tasks, their_ids)
    elif today is None and any(before != after for before, after in our_ids.items()):
        # The solved layout keeps the old ids, and so could not be compared with a new one.
        today = as_built(project.solved_layout, old.tasks, our_ids)
    rearranged = following(project.rearranged, our_ids)
    updated = replace(project, problem=problem, today=today, rearranged=rearranged, draft=None, origin=sheet)
    updated = _with_a_measure(replace(updated, locks=following_locks(project.locks, our_ids)))
    differences = (
        *_differences(lined, project.unit),
        *_link_differences(problem, our_arcs, our_ids.values()),
    )
    return Revision(updated, differences, (*touched, *_side_effects(project, updated)), in_hand)


def bridged(predecessors: Sequence[str], gone: Mapping[str, Sequence[str]]) -> Iterator[str]:
    """A deleted task hands on its own predecessors: finishing must still follow roughing."""
    seen, pending = set(), list(reversed(predecessors))
    while pending:
        if (task := pending.pop()) not in seen:
            seen.add(task)
            if task in gone:
                pending.extend(reversed(gone[task]))
            else:
                yield task


Lined = Sequence[tuple[Versions, Task | None]]


def _new_ids(lined: Lined, side: str) -> dict[str, str]:
    return {old.id: new.id for versions, new in lined if new and (old := getattr(versions, side))}


def _predecessors(arcs: Iterable[Arc]) -> dict[str, list[str]]:
    predecessors = defaultdict(list)
    for before, after in arcs:
        predecessors[after].append(before)
    return predecessors


def _carried(arcs: Sequence[Arc], moved: Mapping[str, str]) -> list[Arc]:
    """The arcs under the new ids, and bridged over the tasks that have none."""
    predecessors = _predecessors(arcs)
    gone = {task: predecessors.get(task, []) for arc in arcs for task in arc if task not in moved}
    return [
        (moved[before], moved[after])
        for link, after in arcs
        if after in moved
        for before in (bridged([link], gone) if link in gone else [link])
    ]


def _merged_arcs(base: list[Arc], ours: list[Arc], theirs: list[Arc]) -> tuple[list[Arc], list[str]]:
    """Also says which links of the user's own had to go, since they would close a loop."""
    known, stated = set(base), set(theirs)
    arcs = [arc for arc in ours if arc in stated or arc not in known] + [a for a in theirs if a not in known]
    undone = []
    while loop := find_loop(arcs):
        own = next(arc for arc in zip(loop, (*loop[1:], loop[0]), strict=True) if arc not in stated)
        arcs = [arc for arc in arcs if arc != own]
        undone.append(
            f"Your link from task {quoted(own[0])} to {quoted(own[1])} goes: it would close a loop."
        )
    return arcs, undone


def _with_a_measure(project: Project) -> Project:
    try:
        project.problem.check_norm(project.options.norm)
    except InputError:
        return replace(project, options=replace(project.options, norm="linf"))
    return project


def _side_effects(before: Project, after: Project) -> Iterator[str]:
    if before.options != after.options:
        yield "An uncertain task now has no spread, so the delay to absorb becomes that of each task (ρ∞)."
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
    old, new = _predecessors(before), _predecessors(problem.arcs)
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
