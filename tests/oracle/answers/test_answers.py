"""Every answer against plain maximum flows."""

import itertools
import math
import random
from collections import Counter
from decimal import Decimal

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mincut_oracle import Analysis, Network, connectivities
from mincut_oracle.flow import sweeps
from mincut_oracle.kernels.dag import journal
from mincut_oracle.runtime import workers
from tests.oracle.brute_force import levels, links_of
from tests.oracle.checks import check_everything
from tests.oracle.families import FAMILIES, sample


@pytest.mark.parametrize("large", [1, 4, sweeps.LARGE])
@pytest.mark.parametrize("family", FAMILIES)
def test_families_with_the_shortcuts_taken_always_often_and_never(family, large, monkeypatch):
    monkeypatch.setattr(sweeps, "LARGE", large)
    for seed in range(50):
        check_everything(*sample(1000 * large + seed, family=family), insertions=10)


@pytest.mark.parametrize("family", FAMILIES)
def test_graphs_large_enough_for_the_shortcuts_as_they_are_set(family):
    check_everything(*sample(5, 160, family))


@pytest.mark.parametrize("threads", [2, 3])
@pytest.mark.parametrize("family", FAMILIES)
def test_threads_give_the_very_same_oracle(family, threads, monkeypatch):
    monkeypatch.setattr(workers, "LINKS_FOR_A_THREAD", 1)
    monkeypatch.setattr(sweeps, "LARGE", 4)
    monkeypatch.setattr(journal, "BATCH", 500)
    monkeypatch.setattr(journal, "ROOM", threads - 1)
    for seed in range(10):
        check_everything(*sample(seed, family=family), insertions=0, threads=threads)
    # Large enough for the threads to run at the same time.
    network, sources = sample(5, 20_000, family)
    alone, together = (Analysis(network, sources, threads=count) for count in (1, threads))
    np.testing.assert_equal(together.oracle.to_arrays(), alone.oracle.to_arrays())
    assert np.array_equal(together.impacts(), alone.impacts())


@pytest.mark.parametrize("family", FAMILIES)
def test_the_second_sweep_may_be_split_at_any_level_and_batch_and_wait_for_room(family, monkeypatch):
    monkeypatch.setattr(workers, "LINKS_FOR_A_THREAD", 1)
    for seed in range(36):
        monkeypatch.setattr(sweeps, "UPPER_POWER", (0, 0.5, 0.7, 0.9)[seed % 4])
        monkeypatch.setattr(sweeps, "LARGE", (1, 4, 64)[seed % 3])
        monkeypatch.setattr(journal, "ROOM", 1 + seed % 5)
        monkeypatch.setattr(journal, "BATCH", (1, 3, 10, 1000)[seed // 4 % 4])
        check_everything(*sample(4000 + seed, family=family), insertions=5, threads=1 + seed // 18)


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(
    st.lists(
        st.tuples(st.integers(0, 8), st.integers(0, 8), st.sampled_from([0, 1, 2, 3, 2**55])), max_size=20
    ),
    st.sets(st.integers(0, 8), min_size=1, max_size=3),
)
def test_any_small_multigraph(links, sources):
    a, b, capacity = np.array(links, np.int64).reshape(-1, 3).T
    check_everything(Network(range(9), a, b, capacity), sorted(sources), insertions=10)


def changed(network, sources, links):
    before, after = (levels(each, network.node_count, sources) for each in (links_of(network), links))
    return {node for node in network.keys if before[node] != after[node]}


@pytest.mark.parametrize("seed", range(21))
def test_the_meanings_by_changing_the_network_itself(seed):
    network, sources = sample(seed, 9)
    analysis, links = Analysis(network, sources), links_of(network)
    for link, (x, y, capacity) in enumerate(links):
        others = links[:link] + links[link + 1 :]
        assert analysis.failure(x, y, link=link) == changed(network, sources, others)
        weaker = [*others, (x, y, max(0, capacity - 1))]
        assert analysis.link_degradation(link) == changed(network, sources, weaker)
    for x, y in itertools.combinations(network.keys, 2):
        assert analysis.insertion(x, y) == changed(network, sources, [*links, (x, y, 1 + seed % 3)])


def test_connectivities_agree_with_networkx():
    graph = nx.gnm_random_graph(60, 150, seed=1)
    rng = random.Random(1)
    nx.set_edge_attributes(graph, {edge: rng.randint(1, 50) for edge in graph.edges}, "capacity")
    expected = [-1] + [nx.maximum_flow_value(graph, 0, node) for node in range(1, 60)]
    assert connectivities(Network.from_networkx(graph, "capacity"), [0]).tolist() == expected


def test_a_link_of_several_units_fails_differently_from_how_it_degrades():
    analysis = Analysis(Network.from_links([("s", "a", 5), ("a", "b", 1)]), ["s"])
    assert analysis.degradation("s", "a") == {"a"}
    assert analysis.failure("s", "a") == {"a", "b"}


def test_decimal_capacities_are_exact():
    analysis = Analysis(Network.from_links([("s", "a", 0.1), ("s", "a", 0.2), ("a", "b", "0.3")]), ["s"])
    assert analysis.connectivity("a") == analysis.connectivity("b") == Decimal("0.3")
    assert analysis.degradation("s", "a") == {"a", "b"}
    assert analysis.insertion("a", "b") == set()


def test_a_lone_source():
    analysis = Analysis(Network.from_links([], nodes=["s", "t"]), ["s"])
    assert (analysis.connectivity("s"), analysis.connectivity("t")) == (math.inf, 0)
    assert analysis.insertion("s", "t") == {"t"}
    assert analysis.impacts().tolist() == []


@pytest.mark.parametrize("seed", range(35))
def test_weights_cut_offs_and_gains(seed):
    analysis, truth = check_everything(*sample(seed, 12), insertions=0)
    count, rng = analysis.network.node_count, np.random.default_rng(seed)
    weights, (xs, ys) = rng.integers(100, size=count), rng.integers(count, size=(2, 20))
    assert analysis.impacts(weights).tolist() == [weights[list(nodes)].sum() for nodes in truth.losers]
    gainers = map(truth.gainers, xs.tolist(), ys.tolist())
    assert analysis.gains(xs, ys, weights).tolist() == [weights[list(nodes)].sum() for nodes in gainers]
    for link, weight in enumerate(analysis.cut_off(weights)):
        after = levels(truth.links[:link] + truth.links[link + 1 :], count, analysis.sources)
        assert weight == sum(weights[node] for node in range(count) if after[node] == 0 < truth.levels[node])


@pytest.mark.parametrize("seed", range(35))
def test_disjoint_paths_prove_the_connectivity(seed):
    network, sources = sample(seed)
    analysis = Analysis(network, sources)
    for node in set(network.keys) - set(sources):
        paths, load = analysis.disjoint_paths(node), Counter()
        assert sum(path.amount for path in paths) == analysis.connectivity(node)
        for path in paths:
            assert path.nodes[0] == node and path.nodes[-1] in sources
            assert [{*network.ends(link)} for link in path.links] == list(
                map(set, itertools.pairwise(path.nodes))
            )
            load.update(dict.fromkeys(path.links, path.amount))
        assert all(amount <= network.capacity(link) for link, amount in load.items())
