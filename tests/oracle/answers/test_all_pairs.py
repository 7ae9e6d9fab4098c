import itertools
from collections import Counter

import networkx as nx
import pytest

from mincut_oracle import AllPairs, InputError, UnknownLinkError
from mincut_oracle.runtime.workers import thread_count
from tests.oracle.brute_force import links_of
from tests.oracle.families import sample
from tests.oracle.shapes import ring


def gomory_hu_values(count, links):
    graph, capacities = nx.empty_graph(count), Counter()
    for a, b, capacity in links:
        capacities[min(a, b), max(a, b)] += capacity
    graph.add_edges_from((a, b, {"capacity": total}) for (a, b), total in capacities.items() if a != b)
    tree = nx.gomory_hu_tree(graph)
    return {
        (u, w): min(tree.edges[edge]["weight"] for edge in itertools.pairwise(nx.shortest_path(tree, u, w)))
        for u, w in itertools.combinations(range(count), 2)
    }


@pytest.mark.parametrize("seed", range(28))
def test_pairs_against_gomory_hu_trees_before_and_after(seed):
    network, _ = sample(seed, 10)
    pairs, links = AllPairs(network), links_of(network)
    before = gomory_hu_values(network.node_count, links)
    assert {pair: pairs.connectivity(*pair) for pair in before} == before
    for x, y in {(a, b) for a, b, capacity in links if capacity}:
        after = gomory_hu_values(network.node_count, [*links, (x, y, -1)])
        assert sorted(pairs.degradation(x, y)) == [pair for pair in before if after[pair] < before[pair]]


def test_pairs_stream_and_build_oracles_as_they_go():
    pairs = AllPairs(ring(200))
    stream = pairs.degradation(0, 1)
    assert pairs.nbytes == 0
    next(stream)
    assert len(pairs._oracles) <= 2 + thread_count(None)
    assert 1 + sum(1 for _ in stream) == 200 * 199 // 2


def test_the_memory_budget_holds():
    pairs = AllPairs(ring(40), memory=10_000)
    for count, _ in enumerate(pairs.degradation(0, 1), 1):
        assert 0 < pairs.nbytes <= 10_000, count
    assert count == 40 * 39 // 2
    with pytest.raises(InputError, match="budget is 10,000"):
        pairs.precompute()


def test_precompute_builds_every_oracle():
    pairs = AllPairs(ring(20))
    pairs.precompute()
    assert sorted(pairs._oracles) == list(range(20))


def test_a_missing_link_is_an_error_before_any_pair_is_asked_for():
    with pytest.raises(UnknownLinkError):
        AllPairs(ring(5)).degradation(0, 2)
