"""Sides, variants, feeds, own machines and copies, as the engines see them.

Much of it is only a matter of which items may meet. A line for which that is all stays the paper's kind of line,
unless it is rebuilt: only the station search knows that price.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from tlcore.model.problem import Problem
from tlcore.model.tasks import Task
from tlcore.solvers.line import Line, Tooling, bit_set, items_by, members

Groups = Sequence[Sequence[Task]]  # the tasks of each item


def with_tooling(line: Line, problem: Problem, groups: Groups, cycle: int) -> Line:
    """`cycle` is the cycle time in the line's steps."""
    sides = [problem.side_of(group[0]) for group in groups]
    variants = [problem.variants_of(group[0]) for group in groups]
    own = [group[0].own_machine for group in groups]
    if problem.sides or problem.variants or any(own):
        line = _kept_apart(line, sides, variants, bit_set(item for item, flag in enumerate(own) if flag))
    numbers = {side: number for number, side in enumerate(dict.fromkeys(filter(None, sides)))}
    side_numbers = [numbers[side] if side else 0 for side in sides]
    tooling = tuple(map(Tooling, side_numbers, _binding_variants(variants), _feeds(line, groups), own))
    copies = min(problem.max_copies, line.machines)
    plain = all(each[:2] == (0, 1) and not any(each.feeds) and not each.own_machine for each in tooling)
    if plain and copies == 1 and not line.standing and not any(limit.sets for limit in line.limits):
        return line
    return replace(line, tooling=tooling, max_copies=copies, cycle=cycle)


def _kept_apart(
    line: Line, sides: Sequence[str | None], variants: Sequence[frozenset[str]], own: int
) -> Line:
    everyone, kinds = (1 << line.size) - 1, list(zip(sides, variants, strict=True))
    alike, same_side = items_by(kinds), items_by(sides)
    apart_block, apart_machine = list(line.apart_block), list(line.apart_machine)
    for item, kind in enumerate(kinds):
        apart_block[item] |= everyone ^ alike[kind]
        # Any path between two sides has a direct link between two sides.
        apart_machine[item] |= (line.predecessors[item] | line.successors[item]) & ~same_side[sides[item]]
        apart_machine[item] |= everyone ^ 1 << item if own >> item & 1 else own
    return replace(line, apart_block=tuple(apart_block), apart_machine=tuple(apart_machine))


def _binding_variants(variants: Sequence[frozenset[str]]) -> list[int]:
    """A variant whose items another has too never has the longer lane, and is left out."""
    family = sorted(frozenset().union(*variants))
    holdings = list(dict.fromkeys(bit_set(i for i, own in enumerate(variants) if v in own) for v in family))
    masks = [0 if family else 1] * len(variants)
    binding = (items for items in holdings if not any(items != o and not items & ~o for o in holdings))
    for number, items in enumerate(binding):
        for item in members(items):
            masks[item] |= 1 << number
    return masks


def _feeds(line: Line, groups: Groups) -> list[tuple[int, ...]]:
    """In whole numbers. All 0 if no two different ones can meet in a head."""
    fed = [item for item, group in enumerate(groups) if any(task.feed for task in group)]
    own = [frozenset(filter(None, (task.feed for task in group))) for group in groups]
    alike, with_feed = items_by(own), bit_set(fed)
    if not any(
        len(own[item]) > 1
        or (line.block_size > 1 and with_feed & ~alike[own[item]] & ~line.block_conflicts[item])
        for item in fed
    ):
        return [(0,) * len(group) for group in groups]
    whole = math.lcm(*(feed.denominator for feeds in own for feed in feeds))
    return [tuple(int((task.feed or 0) * whole) for task in group) for group in groups]
