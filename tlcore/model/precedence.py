"""Facts about the precedence graph. Opening a part needs no networkx, which is slow to load."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush
from typing import Any

from tlcore.model.errors import quoted

Arc = tuple[str, str]


def digraph(ids: Iterable[str], arcs: Iterable[Arc]) -> Any:
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from(ids)
    graph.add_edges_from(arcs)
    return graph


def predecessors_of(ids: Iterable[str], arcs: Iterable[Arc]) -> dict[str, list[str]]:
    """A task that is not a key has none."""
    predecessors: dict[str, list[str]] = defaultdict(list, {task: [] for task in ids})
    for before, after in arcs:
        predecessors[after].append(before)
    return predecessors


def find_loop(arcs: Iterable[Arc]) -> tuple[str, ...]:
    """The tasks of one short loop, each before the next; empty if there is none."""
    arcs = tuple(arcs)
    try:
        TopologicalSorter(predecessors_of((), arcs)).prepare()
    except CycleError:  # its own loop may be a long way round
        return _short_loop(digraph((), arcs))
    return ()


def _short_loop(graph: Any) -> tuple[str, ...]:
    import networkx as nx

    knots = [knot for knot in nx.strongly_connected_components(graph) if len(knot) > 1]
    knot_of = {task: index for index, knot in enumerate(knots) for task in knot}
    for before, after in graph.edges:
        if before == after or knot_of.get(before, -1) == knot_of.get(after, -2):
            return (before, *nx.shortest_path(graph, after, before)[:-1])
    raise AssertionError("a graph that is not acyclic has a loop")


def connected(groups: Sequence[Sequence[str]]) -> list[set[str]]:
    """The groups, with those that share a task merged."""
    if not groups:
        return []
    import networkx as nx

    return list(nx.connected_components(nx.Graph((group[0], task) for group in groups for task in group)))


def describe_loop(loop: Sequence[str]) -> str:
    if len(loop) == 1:
        return f"Task {quoted(loop[0])} follows itself. Remove it from its own predecessors."
    steps = [*loop, loop[0]] if len(loop) <= 30 else [*loop[:15], "…", *loop[-14:], loop[0]]
    return f"Tasks {' → '.join(steps)} form a loop, so none can come first. Remove one of these links."


def topological_order(ids: Sequence[str], arcs: Iterable[Arc]) -> list[str]:
    """Predecessors first; otherwise in the order of `ids`."""
    rank = {task: index for index, task in enumerate(ids)}
    sorter = TopologicalSorter(predecessors_of(ids, arcs))
    sorter.prepare()
    order: list[str] = []
    ready: list[int] = []
    while sorter.is_active():
        for task in sorter.get_ready():
            heappush(ready, rank[task])
        order.append(ids[heappop(ready)])
        sorter.done(order[-1])
    return order


def order_strength(ids: Sequence[str], arcs: Iterable[Arc]) -> Fraction:
    """The share of task pairs whose order is fixed, directly or through other tasks."""
    if len(ids) < 2:
        return Fraction(0)
    predecessors = predecessors_of(ids, arcs)
    # Bit sets: networkx's own closure takes minutes on a chain of 2,000 tasks.
    reach: dict[str, int] = {}
    for index, task in enumerate(TopologicalSorter(predecessors).static_order()):
        reach[task] = 1 << index
        for before in predecessors[task]:
            reach[task] |= reach[before]
    pairs = sum(bits.bit_count() - 1 for bits in reach.values())
    return Fraction(2 * pairs, len(ids) * (len(ids) - 1))
