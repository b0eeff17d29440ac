"""What differs between today's line and another. A head is built to order."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from tlcore.model.layout import Block, Layout, Machine, Place
from tlcore.model.pairing import Built, cheapest_pairs
from tlcore.model.precedence import Arc, predecessors_of, topological_order
from tlcore.model.prices import bare_price
from tlcore.model.problem import Problem
from tlcore.model.tasks import Task

_GONE = " (gone)"
_OWN = " (own machine)"  # so that a washer whose task is gone is not taken for a machine that could cut


@dataclass(frozen=True)
class Changes:
    """A block is kept if the machine that its own stands for has one of exactly the same tasks, in any turn."""

    today: Layout  # with any tasks that are gone
    stands_for: Mapping[int, int]  # from a machine's number in the new layout to that in `today`
    kept: Mapping[Place, Place]  # from the new layout to `today`
    built: tuple[Place, ...]  # in the new layout; these are what `max_changes` counts
    moved: tuple[Place, ...]  # in the new layout: the fewest kept heads that must take another turn
    retired: tuple[Place, ...]  # in `today`, those that are left empty too


def gone_label(task: str) -> str:
    return task.removesuffix(_GONE) + _GONE


def as_built(layout: Layout | None, tasks: Iterable[Task], moved: Mapping[str, str]) -> Layout | None:
    """Today's line under new ids. A task that has none keeps its spindle, under a label that is no task's id."""
    if layout is None:
        return None
    labels = {task.id: task.label + _OWN * task.own_machine for task in tasks}
    machines = (
        [[moved.get(task) or gone_label(labels.get(task, task)) for task in block] for block in machine]
        for machine in layout.machines
    )
    return Layout(machines, layout.copies)


def without_gone_tasks(problem: Problem, today: Layout) -> Layout:
    kept = ([[task for task in block if task in problem.by_id] for block in m] for m in today.machines)
    return Layout(kept, today.copies)


def stations_of(problem: Problem, layout: Layout) -> dict[int, Built]:
    """By their numbers. A machine whose tasks are all gone still stands."""
    stations = {}
    for number, (machine, copies) in enumerate(zip(layout.machines, layout.copies, strict=True), 1):
        heads = frozenset(filter(None, (_present(problem, block) for block in machine)))
        if own := own_task(problem, machine):
            stations[number] = Built(copies, frozenset(), own, bare_price(problem, own))
        elif machine:
            stations[number] = Built(copies, heads, None, problem.machine_cost)
    return stations


def own_task(problem: Problem, machine: Machine) -> str | None:
    """The task whose own machine this is, even if it is gone."""
    tasks = [task for block in machine for task in block]
    only, *others = [task for task in tasks if task in problem.by_id] or tasks or [""]
    return only if not others and (only in problem.own_machine_tasks or only.endswith(_OWN + _GONE)) else None


def _present(problem: Problem, block: Block) -> frozenset[str]:
    return frozenset(task for task in block if task in problem.by_id)


def changes_between(problem: Problem, today: Layout, layout: Layout) -> Changes:
    """Each machine stands for today's of the same number, as under a cap on changes."""
    new, old = stations_of(problem, layout), stations_of(problem, today)
    alike = (number for number in new if number in old and _may_stay(new[number], old[number]))
    return _changes(problem, today, layout, {number: number for number in alike})


def _may_stay(new: Built, old: Built) -> bool:
    """A task that was given a machine of its own may keep the one on which it had a head to itself."""
    return new.own == old.own or frozenset([new.own]) in old.heads


def rebuild_between(problem: Problem, today: Layout, layout: Layout) -> Changes:
    """Today's machines keep their order, and are paired with the new ones for the least price."""
    new, old = stations_of(problem, layout), stations_of(problem, today)
    pairs = cheapest_pairs([*new.values()], [*old.values()], problem.block_cost)
    numbers, todays = [*new], [*old]
    return _changes(problem, today, layout, {numbers[place]: todays[was] for place, was in pairs.items()})


Pairing = Callable[[Problem, Layout, Layout], Changes]


def _changes(problem: Problem, today: Layout, layout: Layout, stands_for: Mapping[int, int]) -> Changes:
    old = {(place.machine, _present(problem, block)): place for place, block in _heads(today)}
    new = {
        place: old.get((stands_for.get(place.machine, 0), frozenset(block)))
        for place, block in _heads(layout)
    }
    kept = {place: was for place, was in new.items() if was}
    in_use = set(kept.values())
    return Changes(
        today,
        stands_for,
        kept,
        built=tuple(place for place in new if place not in kept),
        moved=tuple(sorted(_moved(problem, layout, kept))),
        retired=tuple(place for place, _ in _heads(today) if place not in in_use),
    )


def side_of_head(problem: Problem, block: Block) -> str | None:
    """Only the heads of one side have an order."""
    return problem.side_of(problem.by_id[block[0]]) if block[0] in problem.by_id else None


def _heads(layout: Layout) -> Iterator[tuple[Place, Block]]:
    for machine, blocks in enumerate(layout.machines, 1):
        yield from ((Place(machine, turn), block) for turn, block in enumerate(blocks, 1))


def _moved(problem: Problem, layout: Layout, kept: Mapping[Place, Place]) -> Iterator[Place]:
    sides = defaultdict(list)
    for place in kept:
        sides[
            place.machine, side_of_head(problem, layout.machines[place.machine - 1][place.block - 1])
        ].append(place)
    for places in sides.values():
        staying = _longest_rise([kept[place].block for place in places])
        yield from (place for place in places if kept[place].block not in staying)


def _longest_rise(turns: Sequence[int]) -> set[int]:
    ends: list[int] = []  # the least last turn of a rise of each length
    before: dict[int, int] = {}
    for turn in turns:
        length = bisect_left(ends, turn)
        before[turn] = ends[length - 1] if length else 0
        ends[length : length + 1] = [turn]
    rise = [ends[-1]]
    while before[rise[-1]]:
        rise.append(before[rise[-1]])
    return set(rise)


def in_order_of(
    problem: Problem, today: Layout, layout: Layout, between: Pairing = changes_between
) -> Layout:
    """An admissible layout, with its kept heads in today's order wherever the links allow. No figure changes."""
    turns: dict[int, dict[str, int]] = defaultdict(dict)  # by machine, and by the first task of a head
    for (machine, block), was in between(problem, today, layout).kept.items():
        turns[machine][layout.machines[machine - 1][block - 1][0]] = was.block
    mixed = [machine for machine, each in turns.items() if [*each.values()] != sorted(each.values())]
    if not mixed:
        return layout
    machines, links = list(layout.machines), _links_between_heads(problem, layout)
    for machine in mixed:
        machines[machine - 1] = _reordered(problem, machines[machine - 1], turns[machine], links[machine])
    return Layout(machines, layout.copies)


def _links_between_heads(problem: Problem, layout: Layout) -> dict[int, set[Arc]]:
    """Within each machine. A head goes by its first task."""
    links, places = defaultdict(set), layout.places
    for before, after in problem.arcs:
        (machine, first), (other, second) = places[before], places[after]
        if machine == other and first != second:
            blocks = layout.machines[machine - 1]
            links[machine].add((blocks[first - 1][0], blocks[second - 1][0]))
    return links


def _reordered(problem: Problem, machine: Machine, turns: Mapping[str, int], links: set[Arc]) -> Machine:
    """New heads keep their turns if they can, and the kept ones share out the rest."""
    blocks = {block[0]: block for block in machine}
    as_today = sorted(turns, key=turns.__getitem__)
    staying, sides = _staying([*blocks], turns, links), defaultdict(list)
    for head in filter(staying.__contains__, as_today):
        sides[side_of_head(problem, blocks[head])].append(head)
    chains = (arc for heads in sides.values() for arc in pairwise(heads))
    waiting = iter(as_today)
    wanted = [next(waiting) if head in turns else head for head in blocks]
    return tuple(blocks[head] for head in topological_order(wanted, [*links, *chains]))


def _staying(heads: Sequence[str], turns: Mapping[str, int], links: set[Arc]) -> set[str]:
    """Kept heads of which the links turn no two around. Those that clash with the fewest others come first."""
    predecessors = predecessors_of(heads, links)
    earlier: dict[str, set[str]] = {}
    for head in heads:
        earlier[head] = set(predecessors[head]).union(*(earlier[each] for each in predecessors[head]))
    clashes: dict[str, set[str]] = {head: set() for head in turns}
    for head in turns:
        for other in earlier[head]:
            if turns.get(other, 0) > turns[head]:
                clashes[head].add(other)
                clashes[other].add(head)
    staying: set[str] = set()
    for head in sorted(turns, key=lambda head: (len(clashes[head]), turns[head])):
        if clashes[head].isdisjoint(staying):
            staying.add(head)
    return staying
