from dataclasses import replace
from functools import cache
from itertools import combinations

import pytest

from mincut_oracle import Analysis, InputError, Network
from mincut_oracle.planning import Link, Node, critical_pairs, survive_pairs
from tests.planning.small_grids import Grid

each_seed = pytest.mark.parametrize("seed", range(30))
each_measure = pytest.mark.parametrize("with_demand", [True, False])


def named(element):
    return (
        element.number if isinstance(element, Link) else element.key if isinstance(element, Node) else element
    )


@each_seed
@each_measure
def test_every_critical_pair_is_listed_worst_first(seed, with_demand):
    grid = Grid.of(seed)
    analysis = grid.analysis(with_demand)

    @cache
    def left(*failed):
        if with_demand:
            return grid.served(failed)
        return len(set(grid.nodes) - set(failed) - set(grid.cut_off(failed)))

    for of, elements in (("links", range(len(grid.links))), ("nodes", grid.nodes)):
        expected = {
            frozenset((x, y)): left() - left(x, y)
            for x, y in combinations(elements, 2)
            if left() + left(x, y) < left(x) + left(y)
        }
        pairs = critical_pairs(analysis, of)
        assert {frozenset(map(named, (x.first, x.second))): x.unserved for x in pairs} == expected
        assert [pair.unserved for pair in pairs] == sorted(expected.values(), reverse=True)
        for pair in pairs:
            assert pair.alone == tuple(left() - left(named(x)) for x in (pair.first, pair.second))
        assert critical_pairs(analysis, of, top=2) == pairs[:2]


@each_seed
@each_measure
def test_the_check_against_two_failures_passes_only_if_no_two_do_harm(seed, with_demand):
    grid = Grid.of(seed)
    grid = replace(grid, links=grid.links * (1 + seed % 3))
    analysis = grid.analysis(with_demand)

    def harm(failed):
        return grid.working_demand(failed) - grid.served(failed) if with_demand else len(grid.cut_off(failed))

    for kind in ("link", "node"):
        breaches = survive_pairs(analysis, kind)
        sets = (failed for size in range(3) for failed in combinations(grid.outages(kind), size))
        assert bool(breaches) == any(map(harm, sets))
        for breach in breaches[:10]:
            failed = list(map(named, breach.failed))
            assert harm(failed) > 0 and set(failed) <= set(grid.outages(kind))
            assert harm(()) or breach.unserved == harm(failed)


def test_a_link_and_a_node_can_be_the_only_harmful_pair():
    links = [("s", "a"), *[("s", "b"), ("b", "a")] * 3]
    analysis = Analysis(Network.from_links(links), ["s"])
    assert survive_pairs(analysis, "link") == []
    assert [row.failed for row in survive_pairs(analysis, "node")] == [(Link(0, "s", "a", 1), Node("b"))]


def test_without_demands_a_pair_counts_the_weights_cut_off():
    analysis = Analysis(Network.from_links([("s", "a"), ("a", "b"), ("b", "s")]), ["s"])
    assert [pair.unserved for pair in critical_pairs(analysis, weights={"a": 5, "b": 2})] == [7, 5, 2]
    with pytest.raises(InputError, match="weights do not apply"):
        critical_pairs(Analysis(analysis.network, ["s"], demand={"a": 1}), weights={"a": 5})
    with pytest.raises(InputError, match="'links' or of 'nodes'"):
        critical_pairs(analysis, "link-pairs")
