"""Putting the heads of a machine in order. Heads that each wait for the one before, in a ring, have none."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise

from tlcore.solvers.line import Line, bit_set, union

Machine = list[list[int]]
# For each head of a ring, the set of two of its items: one waits for the head before, and the next head waits for the
# other. No plan has all these sets in different heads.
Ring = frozenset[int]


def in_order(line: Line, machine: Machine) -> Machine:
    """For a machine with no ring."""
    return [machine[head] for head in TopologicalSorter(_waits(line, machine)).static_order()]


def rings_of(line: Line, machine: Machine) -> set[Ring]:
    """All the rings of two heads, or else one that is longer, if there is any."""
    waits = _waits(line, machine)
    circuits = [[a, b, a] for a, b in combinations(waits, 2) if a in waits[b] and b in waits[a]]
    try:
        TopologicalSorter(waits).prepare()
    except CycleError as error:
        circuits = circuits or [error.args[1]]
    return {_ring(line, [machine[head] for head in circuit]) for circuit in circuits}


def _waits(line: Line, machine: Machine) -> dict[int, list[int]]:
    """For each head, those that must run before it."""
    sets = [bit_set(block) for block in machine]
    needs = [union(line.ancestors[item] for item in block) & ~bit_set(block) for block in machine]
    return {
        head: [other for other, items in enumerate(sets) if items & need] for head, need in enumerate(needs)
    }


def _ring(line: Line, circuit: Machine) -> Ring:
    """The circuit ends with the head with which it starts."""
    links = [next(_links(line, first, second)) for first, second in pairwise(circuit)]
    return frozenset(
        1 << waiting | 1 << awaited for (_, waiting), (awaited, _) in pairwise([*links, links[0]])
    )


def _links(line: Line, first: list[int], second: list[int]) -> Iterator[tuple[int, int]]:
    return ((before, after) for before in first for after in second if line.ancestors[after] >> before & 1)
