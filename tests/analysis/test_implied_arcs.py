import random

import networkx as nx
import pytest

from tlcore.analysis.revising.implied_arcs import without_implied


@pytest.mark.parametrize("seed", range(20))
def test_it_is_the_transitive_reduction(seed):
    rng = random.Random(seed)
    ids = rng.sample("abcdefghijkl", 12)
    arcs = [(a, b) for index, a in enumerate(ids) for b in ids[index + 1 :] if rng.random() < 0.4]
    rng.shuffle(arcs)
    assert sorted(without_implied(arcs)) == sorted(nx.transitive_reduction(nx.DiGraph(arcs)).edges)
