"""Some lists write out every indirect predecessor. Those arcs allow or forbid nothing, and slow every step."""

from collections import defaultdict
from collections.abc import Sequence
from graphlib import TopologicalSorter

from tlcore.model.precedence import Arc

MANY_ARCS = 10_000  # fewer cost no time that anyone would notice, and are left as the user wrote them


def without_implied(arcs: Sequence[Arc]) -> tuple[Arc, ...]:
    """The transitive reduction of arcs with no loop. With bit sets, as networkx takes minutes on 1,000 tasks."""
    predecessors: dict[str, list[str]] = defaultdict(list)
    for before, after in arcs:
        predecessors[after].append(before)
    bit: dict[str, int] = {}
    ancestors: dict[str, int] = {}
    direct = []
    for index, task in enumerate(TopologicalSorter(predecessors).static_order()):
        bit[task], reached = 1 << index, 0
        for before in sorted(predecessors[task], key=bit.__getitem__, reverse=True):
            if not reached & bit[before]:
                direct.append((before, task))
                reached |= ancestors[before] | bit[before]
        ancestors[task] = reached
    return tuple(direct)
