"""A lock keeps a task on one machine, and remembers the machines that it was allowed before."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from tlcore.model.problem import Problem
from tlcore.model.tasks import Task


class Lock(NamedTuple):
    """It counts only while the task is still kept on that machine."""

    task: str
    machine: int
    allowed: tuple[int, ...]


Locks = tuple[Lock, ...]


def when_unlocked(task: Task, locks: Locks) -> tuple[int, ...] | None:
    """The machines that the task may go to without a lock. None is any."""
    if len(task.machines or ()) != 1:
        return task.machines
    return next(
        (each.allowed for each in locks if (each.task, (each.machine,)) == (task.id, task.machines)), None
    )


def allowing(problem: Problem, ids: Collection[str], machines: Sequence[int] | None) -> Problem:
    numbers = tuple(machines) if machines else None
    return problem.replace(tasks=[replace(t, machines=numbers) if t.id in ids else t for t in problem.tasks])


def locked(problem: Problem, locks: Locks, task: str, machine: int | None) -> tuple[Problem, Locks]:
    """None unlocks it."""
    allowed, others = when_unlocked(problem.by_id[task], locks), without(locks, [task])
    if machine is None:
        return allowing(problem, [task], allowed), others
    return allowing(problem, [task], [machine]), (
        *others,
        Lock(task, machine, allowed),
    ) if allowed else others


def without(locks: Locks, ids: Collection[str]) -> Locks:
    return tuple(each for each in locks if each.task not in ids)


def following_locks(locks: Iterable[Lock], moved: Mapping[str, str]) -> Locks:
    """Under the new ids, and without those of tasks that have none."""
    return tuple(each._replace(task=moved[each.task]) for each in locks if each.task in moved)


def machine_words(machines: Sequence[int] | None) -> str:
    return f"machine {' or '.join(map(str, machines))}" if machines else "any machine"
