from collections import Counter
from decimal import Decimal
from itertools import combinations, pairwise

import numpy as np
import pytest

from mincut_oracle import Analysis, InputError, Network, UnknownNodeError
from mincut_oracle.planning import check, explain, rank
from tests.planning.brute_force import Case, each_seed


@pytest.fixture
def path():
    return Analysis(Network.from_links([("s", "a"), ("a", "b")]), ["s"])


@each_seed
def test_rank_counts_who_loses_and_who_is_cut_off(seed):
    case = Case.of(seed)
    before, losers = case.connectivities(), case.degradations()
    afters = [case.connectivities(case.without([number])) for number in range(len(case.links))]
    cut_off = [{node for node in before if before[node] > after[node] == 0} for after in afters]
    for weights in (None, "load"):
        expected = [
            (number, link, case.weight(losers[number], weights), case.weight(cut_off[number], weights))
            for number, link in enumerate(case.links)
        ]
        for by, order in (("impact", lambda x: (-x[2], -x[3])), ("cut_off", lambda x: (-x[3], -x[2]))):
            ranked = rank(case.analysis, weights=weights, by=by)
            found = [(x.link.number, (*x.link.ends, x.link.capacity), x.impact, x.cut_off) for x in ranked]
            assert found == sorted(expected, key=order)


@pytest.mark.parametrize(
    "weights", [{"a": 0.1, "b": 0.2}, [None, "0.1", Decimal("0.2")], np.array([9, 0.1, 0.2], np.float32)]
)
def test_weights_come_in_any_form_and_sum_exactly(path, weights):
    assert [row.impact for row in rank(path, weights=weights)] == [Decimal("0.3"), Decimal("0.2")]


def test_weights_of_very_different_sizes_are_rounded(path):
    assert rank(path, weights={"a": 1e12, "b": 1 / 3}, top=1)[0].impact == Decimal("1000000000000.33333")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": {"a": -1}}, "weight of 'a' must be at least 0"),
        ({"weights": {"a": float("nan")}}, "weight of 'a' must be at least 0"),
        ({"weights": {"a": "many"}}, "weight of 'a' is not a number"),
        ({"weights": {"a": 10**18}}, "must total less"),
        ({"weights": {"z": 1}}, "unknown node 'z'"),
        ({"weights": [1]}, "1 weights for 3 nodes"),
        ({"weights": "load"}, "no node has a value for 'load'"),
        ({"top": 0}, "at least 1"),
        ({"by": "age"}, "'impact' or 'cut_off'"),
    ],
)
def test_rank_refuses_bad_input(path, options, message):
    with pytest.raises(InputError, match=message):
        rank(path, **options)


def mincut_sides(case, node, value):
    others = [other for other in case.nodes if other != node and other not in case.sources]
    sides = ({node, *more} for size in range(len(others) + 1) for more in combinations(others, size))
    return [side for side in sides if sum(case.links[link][2] for link in leaving(case, side)) == value]


def leaving(case, side):
    return [
        link for link, (x, y, capacity) in enumerate(case.links) if capacity and (x in side) != (y in side)
    ]


def numbers(links):
    return [link.number for link in links]


@each_seed
def test_explain_gives_the_extreme_mincuts_the_paths_and_the_dependencies(seed):
    case = Case.of(seed)
    losers = case.degradations()
    for node, value in case.connectivities().items():
        found = explain(case.analysis, node)
        sides = mincut_sides(case, node, value)
        assert (found.node, found.connectivity) == (node, value)
        assert numbers(found.nearest_cut) == leaving(case, min(sides, key=len))
        assert numbers(found.farthest_cut) == leaving(case, max(sides, key=len))
        assert numbers(found.dependencies) == [link for link, nodes in enumerate(losers) if node in nodes]

        load = Counter()
        for path in found.paths:
            assert path.nodes[0] == node and path.nodes[-1] in case.sources
            assert [set(case.links[link][:2]) for link in path.links] == list(map(set, pairwise(path.nodes)))
            load.update(dict.fromkeys(path.links, path.amount))
        assert sum(path.amount for path in found.paths) == value
        assert all(amount <= case.links[link][2] for link, amount in load.items())


def test_a_source_or_an_unknown_node_cannot_be_explained(path):
    with pytest.raises(InputError, match="'s' is a source"):
        explain(path, "s")
    with pytest.raises(UnknownNodeError):
        explain(path, "z")


@each_seed
def test_check_lists_the_nodes_below_with_their_links(seed):
    case = Case.of(seed)
    losers = case.degradations()
    lowest_first = sorted(case.connectivities().items(), key=lambda item: item[1])
    for minimum in (0, 1, 2, Decimal("0.75"), 2**61):
        assert [
            (row.node, row.connectivity, numbers(row.links)) for row in check(case.analysis, minimum)
        ] == [
            (node, value, [link for link, nodes in enumerate(losers) if node in nodes])
            for node, value in lowest_first
            if value < minimum
        ]
