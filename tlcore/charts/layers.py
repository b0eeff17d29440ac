"""Positions for a precedence graph in layers. It may have loops, since it is drawn while being edited."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count, zip_longest
from statistics import fmean

import networkx as nx

from tlcore.model.precedence import Arc, digraph

Point = tuple[float, int]  # across, in steps between neighbours; then the layer

_SWEEPS = 3


def layered(ids: Sequence[str], arcs: Sequence[Arc], widest: int) -> tuple[dict[str, Point], list[Arc]]:
    """Each task's point, at most `widest` to a layer, and the arcs to draw: those that no longer path implies."""
    graph = digraph(ids, arcs)
    layers = _layers(graph, widest)
    depth = {task: number for number, layer in enumerate(layers) for task in layer}
    drawn = _unimplied(graph, depth)
    across = _untangled(layers, digraph(ids, drawn))
    return {task: (across[task], depth[task]) for task in ids}, drawn


def neighbourhood(centre: Sequence[str], arcs: Sequence[Arc], most: int) -> set[str]:
    """The tasks at the centre and all their direct neighbours, then further ones up to about `most`."""
    graph = digraph(centre, arcs)
    before, after = (nx.bfs_layers(side, centre) for side in (graph.reverse(copy=False), graph))
    near: set[str] = set()
    for steps, (earlier, later) in enumerate(zip_longest(before, after, fillvalue=())):
        if steps > 1 and len(near) + len(earlier) + len(later) > most:
            break
        near.update(earlier, later)
    return near


def _layers(graph: nx.DiGraph, widest: int) -> list[list[str]]:
    """Within a loop, arcs against the order of the list are left out, and so are drawn pointing up."""
    rank = {task: index for index, task in enumerate(graph)}
    knot = {task: n for n, tasks in enumerate(nx.strongly_connected_components(graph)) for task in tasks}
    forward = [(a, b) for a, b in graph.edges if knot[a] != knot[b] or rank[a] < rank[b]]
    ordered = digraph(graph, forward)
    layers: dict[int, list[str]] = defaultdict(list)
    depth: dict[str, int] = {}
    # In the order of the list, which keeps the tasks of one feature close together.
    for task in nx.lexicographical_topological_sort(ordered, rank.__getitem__):
        first = max((depth[before] + 1 for before in ordered.pred[task]), default=0)
        depth[task] = next(number for number in count(first) if len(layers[number]) < widest)
        layers[depth[task]].append(task)
    return [layers[number] for number in range(len(layers))]


def _unimplied(graph: nx.DiGraph, depth: dict[str, int]) -> list[Arc]:
    # Bit sets: networkx's own reduction takes minutes on a fully listed closure.
    reach: dict[str, int] = {}
    bit = {task: 1 << index for index, task in enumerate(depth)}
    arcs = []
    for task in depth:
        reach[task] = bit[task]
        for before in sorted(graph.predecessors(task), key=depth.__getitem__, reverse=True):
            if not reach[task] & bit[before]:
                arcs.append((before, task))
                reach[task] |= reach[before] if depth[before] < depth[task] else 0
    return arcs


def _untangled(layers: list[list[str]], graph: nx.DiGraph) -> dict[str, float]:
    """Sweep down and up, putting each task near the mean of its neighbours."""
    across = {task: x for layer in layers for task, x in _centred(layer).items()}
    for sweep in range(_SWEEPS):
        neighbours = graph.succ if sweep % 2 else graph.pred
        for layer in reversed(layers) if sweep % 2 else layers:
            pull = {task: fmean([across[other] for other in neighbours[task] or [task]]) for task in layer}
            layer.sort(key=pull.__getitem__)
            across |= _centred(layer)
    return across


def _centred(layer: Sequence[str]) -> dict[str, float]:
    return {task: index - (len(layer) - 1) / 2 for index, task in enumerate(layer)}
