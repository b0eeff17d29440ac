"""What must be built, and what retired, to turn today's line into another. A head is built to order."""

from dataclasses import dataclass

from tlcore.model.layout import Layout, Place
from tlcore.model.problem import Problem


@dataclass(frozen=True)
class Changes:
    """A block is kept if today's machine of the same number has one of exactly the same tasks, in any turn."""

    today: Layout  # without the tasks that are gone
    built: tuple[Place, ...]  # in the new layout; these are what `max_changes` counts
    retired: tuple[Place, ...]  # in `today`


def without_gone_tasks(problem: Problem, today: Layout) -> Layout:
    kept = ([[task for task in block if task in problem.by_id] for block in m] for m in today.machines)
    return Layout(kept, today.copies)


def changes_between(problem: Problem, today: Layout, layout: Layout) -> Changes:
    today = without_gone_tasks(problem, today)
    old, new = _heads(today), _heads(layout)
    return Changes(
        today,
        built=tuple(place for head, place in new.items() if head not in old),
        retired=tuple(place for head, place in old.items() if head not in new),
    )


def _heads(layout: Layout) -> dict[tuple[int, frozenset[str]], Place]:
    return {
        (machine, frozenset(block)): Place(machine, turn)
        for machine, blocks in enumerate(layout.machines, 1)
        for turn, block in enumerate(blocks, 1)
    }
