"""Facts about the precedence graph. Solver processes never need networkx, so it loads on first use."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from tlcore.model.errors import quoted

Arc = tuple[str, str]


def digraph(ids: Iterable[str], arcs: Iterable[Arc]) -> Any:
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from(ids)
    graph.add_edges_from(arcs)
    return graph


def find_loop(arcs: Iterable[Arc]) -> tuple[str, ...]:
    """The tasks of one short loop, each before the next; empty if there is none."""
    import networkx as nx

    graph = digraph((), arcs)
    if nx.is_directed_acyclic_graph(graph):
        return ()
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
    import networkx as nx

    rank = {task: index for index, task in enumerate(ids)}
    return list(nx.lexicographical_topological_sort(digraph(ids, arcs), key=rank.get))


def order_strength(ids: Sequence[str], arcs: Iterable[Arc]) -> Fraction:
    """The share of task pairs whose order is fixed, directly or through other tasks."""
    import networkx as nx

    if len(ids) < 2:
        return Fraction(0)
    graph = digraph(ids, arcs)
    # Bit sets: networkx's own closure takes minutes on a chain of 2,000 tasks.
    reach: dict[str, int] = {}
    for index, task in enumerate(nx.topological_sort(graph)):
        reach[task] = 1 << index
        for before in graph.predecessors(task):
            reach[task] |= reach[before]
    pairs = sum(bits.bit_count() - 1 for bits in reach.values())
    return Fraction(2 * pairs, len(ids) * (len(ids) - 1))
