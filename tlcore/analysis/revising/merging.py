"""Two lists of tasks that grew from one: what they changed is taken, and all else of ours stays."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

from tlcore.analysis.known.matching import Answers, TaskList
from tlcore.analysis.revising.task_versions import Versions, line_up
from tlcore.model.errors import quoted
from tlcore.model.precedence import Arc, find_loop, predecessors_of
from tlcore.model.tasks import Task

Lined = Sequence[tuple[Versions, Task | None]]  # with the merged task, if it stays


@dataclass(frozen=True)
class Merge:
    lined: Lined
    arcs: Sequence[Arc]
    our_ids: Mapping[str, str]  # to the merged ids, as are `their_ids`
    their_ids: Mapping[str, str]
    notes: Sequence[str]  # on the ids and links of ours that had to give way

    @property
    def tasks(self) -> list[Task]:
        return [task for _, task in self.lined if task]


def merge(base: TaskList, ours: TaskList, theirs: TaskList, answers: Answers | None = None) -> Merge:
    lined, renamed = _with_own_ids([(each, each.merged()) for each in line_up(base, ours, theirs, answers)])
    base_ids, our_ids, their_ids = (_new_ids(lined, side) for side in Versions._fields)
    arcs, undone = _merged_arcs(
        carried_arcs(base.arcs, base_ids),
        carried_arcs(ours.arcs, our_ids),
        carried_arcs(theirs.arcs, their_ids),
    )
    return Merge(lined, arcs, our_ids, their_ids, [*renamed, *undone])


def _with_own_ids(lined: Lined) -> tuple[Lined, list[str]]:
    """Where both sides gave one id to different tasks, ours gets another."""
    theirs = {
        task.id: versions
        for versions, task in lined
        if task and versions.theirs and versions.theirs.id == task.id
    }
    used = {task.id for _, task in lined if task}
    distinct: list[tuple[Versions, Task | None]] = []
    notes = []
    for versions, task in lined:
        if task and theirs.get(task.id, versions) is not versions:
            free = next(id for number in count(2) if (id := f"{task.id}-{number}") not in used)
            notes.append(
                f"Your task {quoted(task.label)} gets the id {quoted(free)}, as another task takes its id."
            )
            used.add(free)
            distinct.append((versions, replace(task, id=free)))
        else:
            distinct.append((versions, task))
    return distinct, notes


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


def _new_ids(lined: Lined, side: str) -> dict[str, str]:
    return {old.id: new.id for versions, new in lined if new and (old := getattr(versions, side))}


def carried_arcs(arcs: Sequence[Arc], moved: Mapping[str, str]) -> list[Arc]:
    """The arcs under the new ids, and bridged over the tasks that have none."""
    predecessors = predecessors_of((), arcs)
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
