"""Sharing time among the points of a chart: a short look at each, then ever longer ones at those unproven."""

import time
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from threading import Event
from typing import Generic, TypeVar

from tlcore.model.problem import Problem
from tlcore.model.result import MAX_TIME_LIMIT

Item = TypeVar("Item", bound=Hashable)

_FIRST_PASS = 2.5  # seconds until a chart is whole
_LONGEST_FIRST_LOOK = 0.25
_SECONDS_A_TASK = 0.0005  # with less, a long list gets no layout at all
_GROWTH = 4


@dataclass(frozen=True)
class Agenda(Generic[Item]):
    """The questions may change with what is found."""

    questions: Callable[[], Sequence[Item]]
    settled: Callable[[Item], bool]
    ask: Callable[[Item, float], object]


def refine(
    agenda: Agenda[Item],
    problem: Problem,
    seconds: float,
    stop: Event,
    on_look: Callable[[int], None] | None = None,
) -> None:
    """The opening questions each get a look, whatever the time. `on_look` hears how many have had one."""
    deadline, opening = time.monotonic() + seconds, set(agenda.questions())
    first = max(min(_FIRST_PASS / len(opening), _LONGEST_FIRST_LOOK), len(problem.tasks) * _SECONDS_A_TASK)
    first = min(first, seconds / len(opening))
    given: dict[Item, float] = {}
    settled: set[Item] = set()
    while not stop.is_set() and (waiting := [each for each in agenda.questions() if each not in settled]):
        question = min(waiting, key=lambda each: given.get(each, 0))
        had, left = given.get(question, 0), deadline - time.monotonic()
        if agenda.settled(question):
            settled.add(question)
        elif left <= had and (had or question not in opening):
            return
        else:
            peers = sum(given.get(each, 0) <= had for each in waiting)
            given[question] = _longer(had, left, peers, len(waiting)) if had else first
            agenda.ask(question, given[question])
        if on_look and not had:
            on_look(len(settled | given.keys()))


def _longer(had: float, left: float, peers: int, waiting: int) -> float:
    """A search begins anew each time, so less than twice the last would gain little."""
    return min(left, MAX_TIME_LIMIT, left if waiting == 1 else max(2 * had, min(_GROWTH * had, left / peers)))
