"""What the paper states about the DAG, the tree and the skeletons."""

import itertools
import random
from collections import Counter

import networkx as nx
import pytest

from mincut_oracle import Analysis, InputError, Network
from mincut_oracle.structures import farthest_dag, nearest_tree, skeleton
from tests.oracle.brute_force import Truth
from tests.oracle.cuts import canonical_sides, sets_of_capacity
from tests.oracle.families import sample


def below(graph, key):
    node = graph.graph["mapping"][key]
    return set().union(*(graph.nodes[other]["members"] for other in {node} | nx.descendants(graph, node)))


def test_descendants_are_the_farthest_and_the_nearest_mincuts():
    for seed in range(210):
        network, sources = sample(seed)
        analysis, truth = Analysis(network, sources), Truth(network, sources)
        dag, tree = farthest_dag(analysis.oracle), nearest_tree(analysis.oracle)
        assert nx.is_arborescence(tree)
        assert dag.nodes[0]["members"] == tree.nodes[0]["members"] == set(sources)
        unreached = {node for node, level in enumerate(truth.levels) if level == 0}
        assert set(dag.graph["mapping"]) == set(tree.graph["mapping"]) == set(network.keys) - unreached
        for node in set(truth.nearest) - unreached:
            assert below(dag, node) == analysis.farthest_mincut(node) == truth.farthest[node] - unreached
            assert below(tree, node) == analysis.nearest_mincut(node) == truth.nearest[node]
            for graph in (dag, tree):
                assert graph.nodes[graph.graph["mapping"][node]]["connectivity"] == truth.levels[node]


def test_at_most_two_parents_and_no_three_unrelated_ancestors():
    parents = Counter()
    for seed in range(350):
        dag = farthest_dag(Analysis(*sample(seed, 40)).oracle)
        assert set(nx.transitive_reduction(dag).edges) == set(dag.edges)
        assert nx.descendants(dag, 0) == set(dag) - {0}
        parents.update(degree for _, degree in dag.in_degree)
        above = {node: nx.ancestors(dag, node) for node in dag}
        for ancestors in above.values():
            for three in itertools.combinations(ancestors, 3):
                assert any(one in above[other] for one, other in itertools.permutations(three, 2))
    assert set(parents) == {0, 1, 2}


def assert_is_the_papers_cactus(cactus):
    assert nx.is_connected(cactus)
    cycles = nx.cycle_basis(cactus)
    on_cycles = list(itertools.chain(*cycles))
    assert len(on_cycles) == len(set(on_cycles))
    assert all(len(cycle) >= 4 for cycle in cycles)
    assert all(cactus.degree[node] == 3 and not cactus.nodes[node]["members"] for node in on_cycles)
    for node, members in cactus.nodes(data="members"):
        assert members or cactus.degree[node] >= 3 or node == cactus.graph.get("root")


def test_canonical_cuts_are_one_to_one_with_an_enumeration_of_all_cuts():
    cycles = Counter()
    for seed in range(700):
        network, sources = sample(seed, 11)
        oracle = Analysis(network, sources).oracle
        for _, data in list(farthest_dag(oracle).nodes(data=True))[1:]:
            members, first = frozenset(data["members"]), min(data["members"])
            held = {side & members for side in sets_of_capacity(network, sources, data["connectivity"])}
            held -= {frozenset()}
            rooted, unrooted = skeleton(oracle, first), skeleton(oracle, first, rooted=False)
            assert Counter(canonical_sides(rooted, rooted.graph["root"])) == Counter(held)
            partitions = {members - side if first in side else side for side in held - {members}}
            assert Counter(canonical_sides(unrooted, unrooted.graph["mapping"][first])) == Counter(partitions)
            assert_is_the_papers_cactus(rooted)
            assert_is_the_papers_cactus(unrooted)
            cycles[len(nx.cycle_basis(rooted)), len(nx.cycle_basis(unrooted))] += 1
    assert {(0, 0), (1, 0), (1, 1), (2, 2)} <= set(cycles)


@pytest.mark.parametrize("seed", range(10))
def test_the_bits_of_the_undirected_lower_bound_can_be_read_back(seed):
    rng = random.Random(seed)
    bits = [rng.random() < 0.5 for _ in range(40)]
    links = [link for i in range(40) for link in (("s", ("x", i)), (("y", i), "t"))]
    links += [(("x", i), ("y", i)) for i, bit in enumerate(bits) if bit]
    oracle = Analysis(Network.from_links(links), ["s"]).oracle
    assert oracle.connectivity("t") == sum(bits)
    assert ["t" in oracle.degradation("s", ("x", i)) for i in range(40)] == bits


@pytest.mark.parametrize(("node", "reason"), [("s", "it is a source"), ("lonely", "no source reaches it")])
def test_a_node_outside_the_dag_has_no_skeleton(node, reason):
    with pytest.raises(InputError, match=reason):
        skeleton(Analysis(Network.from_links([("s", "a")], ["lonely"]), ["s"]).oracle, node)
