"""The chain and antichain index, on the DAGs of real oracles."""

import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from mincut_oracle import Analysis, InputError, UnknownLinkError
from mincut_oracle.answers import labels
from mincut_oracle.kernels.jit import kernel
from mincut_oracle.kernels.query.ancestry import is_ancestor, lowest_common_ancestors
from mincut_oracle.kernels.query.spans import START
from mincut_oracle.structures import farthest_dag
from mincut_oracle.tables import NONE
from tests.oracle.checks import check_everything
from tests.oracle.families import sample
from tests.oracle.shapes import SHAPES, broom, deep, diamonds, ring, rungs, wide


@kernel
def relation(edges, ancestry, x, y):
    return is_ancestor(edges, ancestry, x, y), lowest_common_ancestors(edges, ancestry, x, y)


def compare_with_networkx(analysis):
    """Returns how often each number of lowest common ancestors occurred."""
    dag = nx.relabel_nodes(farthest_dag(analysis.oracle), lambda node: node - 1)
    dag.remove_node(-1)
    index, seen = analysis._by_oracle.index.index, Counter()
    edges = index.tables.edges
    above = {node: nx.ancestors(dag, node) | {node} for node in dag}
    for x, y in itertools.product(dag, repeat=2):
        ancestor, meetings = relation(edges, index.ancestry, x, y)
        assert ancestor == (x in above[y])
        common = above[x] & above[y]
        meetings = [meeting for meeting in meetings if meeting[0] != NONE]
        assert sorted(node for node, _, _ in meetings) == sorted(
            node for node in common if common.isdisjoint(dag[node])
        )
        for node, *towards in meetings:
            for end, edge in zip((x, y), towards, strict=True):
                assert (
                    node == end
                    if edge == START
                    else edges["parent"][edge] == node and edge // 2 in above[end]
                )
        seen[len(meetings)] += 1
    return seen


def test_ancestry_and_lcas_on_deep_wide_and_two_parent_dags():
    seen = Counter()
    for shape in (deep, wide, rungs, diamonds, broom):
        seen += compare_with_networkx(Analysis(shape(90), [0]))
    for seed in range(140):
        seen += compare_with_networkx(Analysis(*sample(seed, 40)))
    assert set(seen) == {0, 1, 2}


@pytest.mark.parametrize("shape", SHAPES)
def test_all_answers_on_these_shapes(shape):
    check_everything(shape(60), [0])


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("size", [100, 900])
def test_the_space_bounds(shape, size):
    analysis = Analysis(shape(size), [0])
    count = analysis.network.node_count
    assert analysis.oracle.nbytes <= 256 * count
    assert len(analysis._by_oracle.index.index.ancestry.entries) <= 3 * count**1.5


@pytest.mark.parametrize("shape", [deep, wide, ring])
def test_a_shallow_dag_or_a_single_chain_costs_next_to_nothing(shape):
    assert len(Analysis(shape(5000), [0])._by_oracle.index.index.ancestry.entries) <= 5000


def test_the_index_is_built_on_demand_and_a_membership_test_lists_nothing():
    analysis = Analysis(deep(1000), [0])
    assert "_index" not in vars(analysis)
    answer = analysis.insertion(0, 700)
    answer._find_bounds = None
    assert 700 in answer and 701 not in answer


def test_labels_past_their_limit_are_refused_while_queries_go_on(monkeypatch):
    monkeypatch.setattr(labels, "MOST_SPANS", 0)
    monkeypatch.setattr(labels, "MOST_SPANS_AN_ELEMENT", 0)
    monkeypatch.setattr("mincut_oracle.sensitivity.by_oracle._MOST_SPANS_A_LINK", 0)
    analysis = Analysis(deep(30), [0])
    with pytest.raises(InputError, match="nest too deeply"):
        analysis.labels()
    assert analysis.degradation(3, 4) == {4}
    assert analysis.dependencies(4).tolist() == [3]


def test_bad_batches():
    analysis = Analysis(deep(5), [0])
    with pytest.raises(InputError, match="differ in length"):
        analysis.in_insertion([1], [2], [1, 2])
    with pytest.raises(InputError, match="flat arrays"):
        analysis.gains(np.ones((2, 2), int), [1, 2])
    with pytest.raises(UnknownLinkError, match="between 1 and 3"):
        analysis.in_degradation([0, 1], [1, 3], [1, 1])
