"""The heads that some items need at least, whatever the plan.

Go through items that may share blocks, heaviest first. Each time those so far need one more block, that item
leads a least head. The k-th heaviest block of any plan then weighs no less than the k-th least head.
"""

from collections.abc import Iterator, Sequence

from tlcore.solvers.line import Line, items_by, members, union
from tlcore.solvers.packing import Packing

LONGEST_CHAINED = (
    64  # items of a group; the search keeps a larger one in more than a word, and only counts it
)


def best_groups(packing: Packing) -> list[int]:
    """Sets of items, such that no two sets can share a block. Items that fit none are left out."""
    everything = [(1 << packing.line.size) - 1]
    if packing.line.block_size == 1 or len(groups := _exclusive_groups(packing.line)) < 2:
        return everything

    def work(groups: list[int]) -> int:
        return sum(packing.weights[head] for group in groups for head in _counted_heads(packing, group))

    return groups if union(groups) == everything[0] else max(groups, everything, key=work)


def _exclusive_groups(line: Line) -> list[int]:
    groups: list[int] = []
    kinds = items_by(line.unordered_conflicts).values()
    by_conflicts = ((line.unordered_conflicts[items.bit_length() - 1], items) for items in kinds)
    for conflicts, items in sorted(by_conflicts, key=lambda kind: -kind[0].bit_count()):
        mixing = [index for index, group in enumerate(groups) if group & ~conflicts]
        if not mixing:
            groups.append(items)
        elif len(mixing) == 1:
            groups[mixing[0]] |= items
    return groups


def least_heads(packing: Packing, group: int) -> list[int]:
    """The items that lead the least heads of a group, or of a part of it."""
    line = packing.line
    if not has_chains(line, group):
        return list(_counted_heads(packing, group))
    heads: list[int] = []
    seen = 0
    for item in _heaviest_first(packing, group):
        seen |= 1 << item
        if max(blocks_needed(line, seen, order) for order in (line.ancestors, line.descendants)) > len(heads):
            heads.append(item)
    return heads


def has_chains(line: Line, group: int) -> bool:
    """Whether some items of a group must run in blocks that follow one another."""
    return (
        line.block_size > 1
        and group.bit_count() <= LONGEST_CHAINED
        and any(line.ancestors[item] & line.block_conflicts[item] & group for item in members(group))
    )


def _heaviest_first(packing: Packing, group: int) -> list[int]:
    return sorted(members(group), key=packing.weights.__getitem__, reverse=True)


def _counted_heads(packing: Packing, group: int) -> Iterator[int]:
    free = 0
    for item in _heaviest_first(packing, group):
        free -= packing.line.spindles[item]
        if free < 0:
            free += packing.line.block_size
            yield item


def blocks_needed(line: Line, items: int, before: Sequence[int]) -> int:
    """Items with a chain of d others before them find d blocks already gone."""
    needed = depth = 0
    while items:
        spindles = sum(line.spindles[item] for item in members(items))
        needed, depth = max(needed, depth - (-spindles // line.block_size)), depth + 1
        items = sum(1 << item for item in members(items) if before[item] & line.block_conflicts[item] & items)
    return needed
