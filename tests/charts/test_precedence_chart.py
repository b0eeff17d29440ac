from itertools import combinations, pairwise

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tlcore import Layout
from tlcore.analysis.known.project import DraftRow
from tlcore.charts import style
from tlcore.charts.layers import layered, neighbourhood
from tlcore.charts.precedence import precedence_figure

IDS = list("abcdefg")
ROWS = [DraftRow(task, time="1", uncertain=task == "a") for task in "abc"]


def nodes(figure):
    (found,) = figure.select_traces({"mode": "markers+text"})
    return found


@settings(derandomize=True, deadline=None, max_examples=50)
@given(st.lists(st.sampled_from(list(combinations(IDS, 2))), unique=True))
def test_arcs_point_down_and_only_implied_ones_are_left_out(arcs):
    points, drawn = layered(IDS, arcs, widest=3)
    assert all(points[before][1] < points[after][1] for before, after in arcs)
    assert set(drawn) == set(nx.transitive_reduction(nx.DiGraph(arcs)).edges)
    assert len(set(points.values())) == len(IDS)
    assert all(abs(across) <= 1 for across, _ in points.values())


@pytest.mark.parametrize("prefix", ["", "Operation-"])
def test_every_task_of_a_real_part_is_labelled(prefix):
    rows = [DraftRow(f"{prefix}{10 * number}") for number in range(60)]
    figure = precedence_figure(rows, [(rows[0].id, row.id) for row in rows[1:]])
    assert nodes(figure).text == tuple(row.id for row in rows)


def test_tasks_are_coloured_by_machine_and_shaped_by_uncertainty():
    marker = nodes(precedence_figure(ROWS, [("a", "b")], Layout([[["a", "b"]], [["c"]]]))).marker
    assert marker.color[0] == marker.color[1] != marker.color[2]
    assert marker.symbol == ("diamond", "circle", "circle")


def test_a_loop_is_picked_out():
    figure = precedence_figure(ROWS, [("a", "b"), ("b", "a"), ("b", "c")], loop=["a", "b"])
    assert nodes(figure).marker.line.color == (style.BINDING, style.BINDING, style.GREY)


def test_a_neighbourhood_reaches_both_ways():
    assert neighbourhood(["d"], list(pairwise(IDS)), most=5) == set("bcdef")
