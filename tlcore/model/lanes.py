"""How a real machine runs its heads: the one home of lanes and of head times. See docs/model.md.

A lane is the heads of one machine that run in turn on one part. It is exactly the paper's machine.
"""

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from copy import copy
from fractions import Fraction
from typing import Generic, NamedTuple, TypeVar

from tlcore.model.robustness import Exact
from tlcore.model.tasks import Task, freeze

Side = TypeVar("Side", bound=Hashable)
Variant = TypeVar("Variant", bound=Hashable)


class Lane(NamedTuple, Generic[Side, Variant]):
    side: Side
    variants: tuple[Variant, ...]  # those for which just these heads run on that side
    heads: tuple[int, ...]  # their places in the machine's list, from 0


def lanes_of(
    sides: Sequence[Side], family: Sequence[Variant], serves: Callable[[int, Variant], object]
) -> list[Lane[Side, Variant]]:
    """`sides` has the side of each head of a machine, and `serves` says whether a head runs for a variant."""
    lanes: dict[tuple[Side, tuple[int, ...]], list[Variant]] = {}
    for side in dict.fromkeys(sides):
        for variant in family:
            heads = tuple(head for head, own in enumerate(sides) if own == side and serves(head, variant))
            if heads:
                lanes.setdefault((side, heads), []).append(variant)
    return [Lane(side, tuple(variants), heads) for (side, heads), variants in lanes.items()]


def head_feed(feeds: Iterable[Exact | None]) -> Exact | None:
    """The spindles sit on one slide, which moves at the lowest of their feeds."""
    return min(filter(None, feeds), default=None)


def slowing(own_feed: Exact | None, slide_feed: Exact | None) -> Exact:
    """The factor on a task's time and spread. A task with no feed is not slowed."""
    return Fraction(own_feed, slide_feed) if own_feed and slide_feed and own_feed != slide_feed else 1


def as_run(tasks: Collection[Task]) -> tuple[Task, ...]:
    """The tasks of one head as they run in it: each with its true time, spread and feed."""
    feed = head_feed(task.feed for task in tasks)
    return tuple(_at_feed(task, feed) for task in tasks)


def _at_feed(task: Task, feed: Exact | None) -> Task:
    if (factor := slowing(task.feed, feed)) == 1:
        return task
    slowed = copy(task)  # not through the constructor, as a slowed time may pass the limit on input
    freeze(slowed, time=task.time * factor, spread=task.spread and task.spread * factor, feed=feed)
    return slowed
