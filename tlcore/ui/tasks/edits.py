"""From the editor's rows to a project. Rules and layouts follow renames and deletions, and proofs follow renames."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from tlcore.analysis.known import matching
from tlcore.analysis.known.locks import following_locks
from tlcore.analysis.known.project import DraftRow, Origin, Project
from tlcore.analysis.revising.kept_rules import following_rule
from tlcore.analysis.revising.renaming import Renaming
from tlcore.model.changes import as_built
from tlcore.model.errors import InputError, did_you_mean, quoted
from tlcore.model.layout import following
from tlcore.model.precedence import Arc, describe_loop, find_loop
from tlcore.model.problem import Problem
from tlcore.model.quantities import MAX_PRICE
from tlcore.model.tasks import MAX_FEED, MAX_TOOL_LIFE, Rule, Task
from tlcore.model.traits import Limit, values_of
from tlcore.reading.limits import MAX_MESSAGES
from tlcore.reading.times import parse_time, scan_time
from tlcore.ui.tasks.sheet import BLANK, DraftRows, rows_of

_EDITED = ("problem", "draft", "today", "rearranged", "locks", "solved", "scenarios", "known")


def shown_rows(project: Project) -> DraftRows:
    return rows_of(project.problem) if project.draft is None else project.draft


def arcs_of(rows: DraftRows) -> list[Arc]:
    known = {row.id for row in rows if row.id}
    return [(before, row.id) for row in rows for before in row.predecessors if row.id and before in known]


def changes(
    project: Project, rows: DraftRows, renames: Mapping[str, str], handles: Collection[str] = ()
) -> dict[str, Any]:
    """The project's fields after an edit. Rows with errors are kept as a draft beside the last good list.

    `handles` are the ids of tasks that are still there, though their rows may have lost them for the moment.
    """
    edited, known_ids = project, project.problem.by_id
    ids = {old: new for old, new in renames.items() if old in known_ids}
    # The last good list may still have a deleted task under the new id: the two change places.
    new_ids = Renaming({new: old for old, new in ids.items() if new in known_ids} | ids)
    # Made even beside a draft, as nothing would remember them until that is mended.
    if new_ids.keeps_apart(project.problem):
        edited = new_ids.project(project)
        renames = {old: new for old, new in renames.items() if old not in known_ids}
    try:
        renames = renames or _after_a_paste(edited, rows)
        edited = _rebuilt(edited, build(edited, rows, renames), renames)
    except InputError:
        deleted = edited.problem.by_id.keys() - {*handles, *renames, *(row.id for row in rows)}
        edited = replace(_untied(edited, deleted), draft=tuple(row for row in rows if row != BLANK))
    # Only what has changed: a job may deliver a result meanwhile.
    return {name: new for name in _EDITED if (new := getattr(edited, name)) is not getattr(project, name)}


def _after_a_paste(project: Project, rows: DraftRows) -> dict[str, str]:
    """Old id → new id, or "" for none. Rows that were pasted over others may be numbered anew."""
    before = {(task.id, task.name) for task in project.problem.tasks}
    rows = tuple(row for row in rows if row != BLANK)
    pasted = sum((row.id, row.name) not in before for row in rows) > 1
    if not pasted or _faults(rows, project):
        return {}
    found = matching.new_ids(
        project.problem, Origin("", tuple(_task(row, None) for row in rows), tuple(arcs_of(rows)))
    )
    return {task: found.get(task, "") for task in project.problem.by_id if found.get(task) != task}


def _untied(project: Project, deleted: Collection[str]) -> Project:
    """The last good list keeps a deleted task, but nothing names it any more: a new one may take its id."""
    if not deleted:
        return project
    problem = project.problem
    staying = {task: task for task in problem.by_id if task not in deleted}
    tasks = [replace(task, machines=None, notes={}) if task.id in deleted else task for task in problem.tasks]
    untied = problem.replace(tasks=tasks, rules=_rules(problem, staying))
    return _following(replace(project, problem=untied), problem, staying)


def _following(project: Project, before: Problem, moved: Mapping[str, str]) -> Project:
    aside = {lock.task: lock.task for lock in project.locks if lock.task not in before.by_id}
    return replace(
        project,
        today=as_built(project.today, before.tasks, moved),
        rearranged=following(project.rearranged, moved),
        locks=following_locks(project.locks, {**aside, **moved}),
    )


def _rebuilt(project: Project, problem: Problem, renames: Mapping[str, str]) -> Project:
    before = project.problem
    moved = _new_ids(before, problem.by_id, renames)
    names = {
        task.id: task.name
        for task in problem.tasks
        if moved.get(task.id) == task.id
        if (old := before.by_id[task.id]).name != task.name and replace(old, name=task.name) == task
    }
    project = replace(Renaming(names=names).project(project), problem=problem, draft=None)
    if not renames and problem.by_id.keys() == before.by_id.keys():
        return project
    return _following(project, before, moved)


def build(project: Project, rows: DraftRows, renames: Mapping[str, str]) -> Problem:
    """The problem with these rows as its tasks; else an InputError with all their faults."""
    problem = project.problem
    if faults := _faults(rows, project):
        raise InputError(*faults)
    moved = _new_ids(problem, {row.id: row for row in rows}, renames)
    before = {new: problem.by_id[old] for old, new in moved.items()}
    tasks = [_task(row, before.get(row.id)) for row in rows if row != BLANK]
    links = arcs_of(rows)
    # The rows list arcs in their own order, which alone must not make a result look out of date.
    arcs = problem.arcs if set(links) == set(problem.arcs) else links
    return problem.replace(tasks=tasks, arcs=arcs, rules=_rules(problem, moved))


def _task(row: DraftRow, before: Task | None) -> Task:
    """It keeps what the table does not show."""
    machines, notes = (before.machines, before.notes) if before else (None, None)
    spread = parse_time(row.spread) if row.spread else None
    return Task(
        *(row.id, parse_time(row.time), row.uncertain, row.name, machines, spread, row.traits),
        variants=row.variants,
        feed=_amount(row.feed),
        own_machine=row.own_machine,
        machine_cost=_amount(row.machine_cost),
        tool_life=_amount(row.tool_life),
        notes=notes,
    )


def _amount(cell: str) -> Fraction | None:
    """None for a blank, and for what is not a number beyond doubt."""
    written = scan_time(cell)
    if written is None or written.units != {""} or written.doubtful_numbers():
        return None
    try:
        return written.numbers(".")[0]
    except InputError:
        return None


def _new_ids(problem: Problem, remaining: Mapping[str, object], renames: Mapping[str, str]) -> dict[str, str]:
    """Old id → new id, for the tasks that are still there."""
    taken = set(renames.values())
    moved = {task: renames.get(task, task) for task in problem.by_id if task in renames or task not in taken}
    return {old: new for old, new in moved.items() if new in remaining}


def _rules(problem: Problem, moved: Mapping[str, str]) -> list[Rule]:
    return [kept for rule in problem.rules if (kept := following_rule(rule, moved))]


def _faults(rows: DraftRows, project: Project) -> list[str]:
    first_row = {row.id: number for number, row in reversed(list(enumerate(rows, 1))) if row.id}
    faults: list[str] = []
    sides = project.problem.sides if any(project.problem.sides in row.traits for row in rows) else None
    for number, row in enumerate(rows, 1):
        if row != BLANK and len(faults) < MAX_MESSAGES:
            found = (
                *_row_faults(row, number, first_row),
                *_spread_faults(row, project.options.norm),
                *_machining_faults(row, sides),
            )
            faults += (f"Row {number}: {fault}" for fault in found)
    if project.problem.sides and not sides:
        faults.append(
            f"No task has a {quoted(project.problem.sides)} any more, which says from which side it is cut. "
            "Fill that column again, or let the heads run in turn on the Rules page."
        )
    faults += (fault for limit in project.problem.limits for fault in _limit_faults(limit, rows))
    if loop := find_loop(arcs_of(rows)):
        faults.append(describe_loop(loop))
    return faults


def _limit_faults(limit: Limit, rows: DraftRows) -> Iterator[str]:
    values = values_of(limit.trait, (row.traits for row in rows))
    if not values:
        yield (
            f"No task has a {quoted(limit.trait)} any more, which the limit {quoted(limit.describe())} needs. "
            "Give a task one, or remove the limit on the Rules page."
        )
    elif gone := dict.fromkeys(quoted(value) for each in limit.sets for value in each if value not in values):
        yield (
            f"No task has {' or '.join(gone)} in the column {quoted(limit.trait)} any more, but a set of values "
            "that may meet names it. Give it to a task, or take it out of the set on the Rules page."
        )


def _machining_faults(row: DraftRow, sides: str | None) -> Iterator[str]:
    task = _task_words(row)
    if row.feed and not 0 < (_amount(row.feed) or 0) <= MAX_FEED:
        yield (
            f"{task} has the feed {quoted(row.feed)}. Give a feed per minute above 0, "
            "as a plain number such as 1200 or 62.5, or leave it blank."
        )
    if row.machine_cost and ((cost := _amount(row.machine_cost)) is None or cost > MAX_PRICE):
        yield f"{task} has the machine price {quoted(row.machine_cost)}. Give a plain number, such as 260000."
    elif row.machine_cost and not row.own_machine:
        yield f"{task} has a machine price, but no machine of its own. Tick Own machine, or clear the price."
    if row.tool_life and not 1 <= (_amount(row.tool_life) or 0) <= MAX_TOOL_LIFE:
        yield f"{task} has the tool life {quoted(row.tool_life)}. Give a plain number of parts, such as 2000."
    if sides and sides not in row.traits and not row.own_machine:
        yield (
            f"{task} has no {quoted(sides)}, which says from which side it is cut. "
            "Give it one, or a machine of its own in the column Own machine."
        )


def _task_words(row: DraftRow) -> str:
    return f"task {quoted(row.id)}" if row.id else "the task"


def _spread_faults(row: DraftRow, norm: str) -> Iterator[str]:
    task = _task_words(row)
    if row.spread:
        try:
            parse_time(row.spread)
        except InputError:
            yield f"{task} has the spread {quoted(row.spread)}. Give how much longer it may take, such as 2.5."
    elif row.uncertain and norm == "spread":
        yield (
            f"{task} is uncertain, but has no spread. Give it one, mark it certain, "
            "or choose another delay to absorb on the left."
        )


def _row_faults(row: DraftRow, number: int, first_row: Mapping[str, int]) -> Iterator[str]:
    task = _task_words(row)
    if not row.id:
        yield "the task has no id. Give it one."
    elif first_row[row.id] != number:
        yield f"row {first_row[row.id]} has the id {quoted(row.id)} too. Give each task its own."
    try:
        parse_time(row.time)
    except InputError:
        yield f"{task} has {f'the time {quoted(row.time)}' if row.time else 'no time'}. Give one such as 12.5."
    for before in row.predecessors:
        if before not in first_row:
            remedy = did_you_mean(before, first_row) or " Add that task, or remove it here."
            yield f"{task} follows {quoted(before)}, which is not in the list.{remedy}"
