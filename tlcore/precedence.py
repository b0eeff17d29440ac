"""Facts about the precedence graph. Solver processes never need networkx, so it loads on first use."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

from tlcore.errors import quoted

Arc = tuple[str, str]


def digraph(ids: Iterable[str], arcs: Iterable[Arc]) -> Any:
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from(ids)
    graph.add_edges_from(arcs)
    return graph


def find_loop(arcs: Iterable[Arc]) -> tuple[str, ...]:
    """The tasks of one short loop, each before the next; empty if there is none."""
    arcs = list(arcs)
    later = _successors(arcs)
    if len(_in_order(list(later), later)) == len(later):
        return ()
    import networkx as nx

    graph = digraph((), arcs)
    knots = [knot for knot in nx.strongly_connected_components(graph) if len(knot) > 1]
    knot_of = {task: index for index, knot in enumerate(knots) for task in knot}
    for before, after in graph.edges:
        if before == after or knot_of.get(before, -1) == knot_of.get(after, -2):
            return (before, *nx.shortest_path(graph, after, before)[:-1])
    raise AssertionError("a graph that is not acyclic has a loop")


def describe_loop(loop: Sequence[str]) -> str:
    if len(loop) == 1:
        return f"Task {quoted(loop[0])} follows itself. Remove it from its own predecessors."
    steps = [*loop, loop[0]] if len(loop) <= 30 else [*loop[:15], "…", *loop[-14:], loop[0]]
    return f"Tasks {' → '.join(steps)} form a loop, so none can come first. Remove one of these links."


def topological_order(ids: Sequence[str], arcs: Iterable[Arc]) -> list[str]:
    """Predecessors first; otherwise in the order of `ids`."""
    return _in_order(ids, _successors(arcs))


def _successors(arcs: Iterable[Arc]) -> dict[str, list[str]]:
    later = defaultdict(list)
    for before, after in arcs:
        later[before].append(after)
    return later


def _in_order(ids: Sequence[str], later: Mapping[str, Sequence[str]]) -> list[str]:
    """Leaves out the tasks in or after a loop. Building a networkx graph takes ten times as long."""
    rank = {task: index for index, task in enumerate(ids)}
    waiting = dict(Counter(chain.from_iterable(later.values())))
    ready = [index for task, index in rank.items() if task not in waiting]
    order = []
    while ready:
        order.append(task := ids[heapq.heappop(ready)])
        for after in later.get(task, ()):
            waiting[after] -= 1
            if not waiting[after] and after in rank:
                heapq.heappush(ready, rank[after])
    return order


def order_strength(ids: Sequence[str], arcs: Iterable[Arc]) -> Fraction:
    """The share of task pairs whose order is fixed, directly or through other tasks."""
    if len(ids) < 2:
        return Fraction(0)
    later = _successors(arcs)
    # Bit sets: networkx's own closure takes minutes on a chain of 2,000 tasks.
    reach: dict[str, int] = {}
    for index, task in enumerate(reversed(_in_order(ids, later))):
        reach[task] = 1 << index
        for after in later[task]:
            reach[task] |= reach[after]
    pairs = sum(bits.bit_count() - 1 for bits in reach.values())
    return Fraction(2 * pairs, len(ids) * (len(ids) - 1))
