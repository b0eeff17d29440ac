"""The graph's facts are true, and a copy of a problem keeps them true."""

from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tlcore import Problem, Task
from tlcore.model.errors import InputError
from tlcore.model.precedence import digraph, find_loop, order_strength, topological_order

IDS = list("abcdefg")


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(st.permutations(IDS), st.lists(st.tuples(st.sampled_from(IDS), st.sampled_from(IDS)), max_size=8))
def test_loops_order_and_order_strength(ids, arcs):
    graph = digraph(ids, arcs)
    if loop := find_loop(iter(arcs)):
        assert set(pairwise([*loop, loop[0]])) <= set(arcs)
    else:
        order = topological_order(ids, arcs)
        assert all(order.index(before) < order.index(after) for before, after in arcs)
        assert order_strength(ids, arcs) * 21 == len(nx.transitive_closure(graph).edges)


def line(ids="abc", cycle_time=10):
    return Problem([Task(task, 1) for task in ids], [("c", "b")], cycle_time, 2, 1)


def test_a_copy_with_other_settings_keeps_the_graph():
    original = line()
    copy = original.replace(cycle_time=20, tasks=iter(original.tasks))
    assert copy == line(cycle_time=20)
    assert copy.arcs is original.arcs
    assert copy.order == ("a", "c", "b")


def test_a_copy_with_another_graph_is_checked_and_ordered_again():
    assert line().replace(tasks=line("cba").tasks).order == ("c", "b", "a")
    with pytest.raises(InputError, match="not in the list"):
        line().replace(tasks=line().tasks[:2])
    with pytest.raises(InputError, match="loop"):
        line().replace(arcs=[("b", "c"), ("c", "b")])
