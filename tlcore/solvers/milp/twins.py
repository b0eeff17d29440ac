"""Items that are so alike that a plan may as well run them in the order of their numbers, such as repeated holes.

Twins have the same times, tooling, traits, rules and head in today's line. Between two sets of twins there is no
link, or every link, or one from the k-th to the k-th: each drilled hole is then tapped.

Take any plan, and within each set hand out the places that it has in order. No block changes in time, traits or
rules. Where all are linked to all, the links hold as before. Where each k-th is, the first k of the later set had k
different predecessors, so the k-th place of the earlier set comes no later than theirs, and sooner if links are strict.
"""

from collections.abc import Hashable

from tlcore.solvers.line import Line, items_by, members


def twin_sets(line: Line) -> list[list[int]]:
    """Every item is in one set, most often alone."""
    sets = list(items_by(_nature(line, item) for item in range(line.size)).values())
    while True:
        sets = _split_by_links(line, sets)
        odd = [twins for twins in sets if not _linked_alike(line, twins, sets)]
        if not odd:
            return [list(members(twins)) for twins in sets]
        sets.remove(odd[0])
        sets += (1 << item for item in members(odd[0]))


def _nature(line: Line, item: int) -> Hashable:
    return (
        tuple(sorted(line.paces[item])),
        (line.tooling[item], line.paces[item]) if line.is_real else None,  # each feed goes with its pace
        tuple(limit.values[item] for limit in line.limits),
        line.allowed[item],
        line.apart_block[item],
        line.apart_machine[item],
        line.bundles[item] if line.bundles[item] != 1 << item else None,
        tuple(head for head in line.today if head[1] >> item & 1),
    )


def _split_by_links(line: Line, sets: list[int]) -> list[int]:
    """Until twins have equally many links to each set. That is none to their own, or links would make a ring."""
    while True:
        own = {item: number for number, twins in enumerate(sets) for item in members(twins)}
        finer = items_by(
            (own[item], *(tuple(sorted(own[other] for other in members(bits))) for bits in links))
            for item, links in enumerate(zip(line.predecessors, line.successors, strict=True))
        )
        if len(finer) == len(sets):
            return sets
        sets = list(finer.values())


def _linked_alike(line: Line, twins: int, sets: list[int]) -> bool:
    """Whether the links into a set are of the three kinds."""
    if twins.bit_count() == 1:
        return True  # the twins before it have as many links each, so all have one or none
    for earlier in sets:
        links = [line.predecessors[item] & earlier for item in members(twins)]
        if set(links) not in ({0}, {earlier}) and links != [1 << item for item in members(earlier)]:
            return False
    return True
