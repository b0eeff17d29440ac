"""The least heads of a real line, which its appraisals put a worth on."""

from dataclasses import dataclass

import numpy as np

from tlcore.solvers.least_heads import blocks_needed, has_chains
from tlcore.solvers.line import Line, bit_set, items_by, members, union


def station_groups(line: Line) -> list[int]:
    """Sets of items of one side and one set of variants, such that no two sets can share a head.

    Their order does not depend on the end from which the line is seen. Items that could join two are left out.
    """
    limits = [limit for limit in line.limits if limit.most == 1]
    kinds = items_by(None if each.own_machine else each[:2] for each in line.tooling)
    values = [tuple(limit.values[item] for limit in limits) for item in range(line.size)]
    groups = []
    for kind in sorted(kinds.keys() - {None}, key=str):
        items = list(members(kinds[kind]))
        used = [any(each) for each in zip(*(values[item] for item in items), strict=True)]
        full = sorted({values[item] for item in items if list(map(bool, values[item])) == used})
        parts = [bit_set(item for item in items if values[item] == each) for each in full]
        groups += max(parts, [kinds[kind]], key=lambda each: (_counted(line, each), union(each).bit_count()))
    return groups


def _counted(line: Line, groups: list[int]) -> int:
    return sum(-(-sum(line.spindles[item] for item in members(group)) // line.block_size) for group in groups)


def later_items(line: Line) -> list[int]:
    """For each item, those that must be on a later station: its path to them has two that cannot share one."""
    later = [0] * line.size
    for item in reversed(range(line.size)):
        apart = line.descendants[item] & line.machine_conflicts[item]
        later[item] = union(later[other] for other in members(line.successors[item]))
        while rest := apart & ~later[item]:
            other = next(members(rest))
            later[item] |= line.descendants[other] | 1 << other
    return later


@dataclass(frozen=True)
class LeastHeads:
    """Each stands for a head with one of the items from `first` to `last`, as the search numbers them."""

    first: np.ndarray
    last: np.ndarray


def least_heads(line: Line, numbering: np.ndarray, firsts: np.ndarray, shapes: np.ndarray) -> LeastHeads:
    """`firsts` has the first item of each group, and then the end. `shapes` has a row for each item."""
    first, last = [], []
    for start, end in zip(firsts[:-1].tolist(), firsts[1:].tolist(), strict=True):
        items = numbering[start:end].tolist()
        chained, seen, spindles, heads = has_chains(line, bit_set(items)), 0, 0, 0
        for number, item in enumerate(items, start):
            seen, spindles = seen | 1 << item, spindles + line.spindles[item]
            orders = (line.ancestors, line.descendants) if chained else ()
            if spindles > heads * line.block_size or any(
                blocks_needed(line, seen, o) > heads for o in orders
            ):
                heads += 1
                first.append(start)
                last.append(number + int((shapes[number + 1 : end] == shapes[number]).all(axis=1).sum()))
    return LeastHeads(np.array(first, np.int64), np.array(last, np.int64))
