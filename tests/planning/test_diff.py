"""What has changed between two networks."""

import random
from collections import Counter
from dataclasses import astuple
from decimal import Decimal

import pytest

from mincut_oracle import Analysis, InputError, Network, planning
from tests.oracle.brute_force import directed_flow


def analysis(links, **options):
    return Analysis(Network.from_links(links, reciprocal="separate", **options), ["s"])


def figures(links, nodes):
    def flow(kept, node):
        arcs = [("sink" if x == "s" else x, "sink" if y == "s" else y, units) for x, y, units in kept]
        return directed_flow(arcs + [(y, x, units) for x, y, units in arcs], node)[0]

    found = {}
    for node in nodes:
        found[node, "connectivity"] = flow(links, node)
        found[node, "firm"] = min(flow(links[:out] + links[out + 1 :], node) for out in range(len(links)))
    return found


@pytest.mark.parametrize("seed", range(20))
def test_against_plain_flows(seed):
    chance, nodes = random.Random(seed), "abcde"
    pool = [(*chance.sample("s" + nodes, 2), chance.randint(1, 4)) for _ in range(13)]
    old, new = chance.sample(pool, 11), chance.sample(pool, 11)
    difference = planning.diff(analysis(old, nodes=["s", *nodes]), analysis(new, nodes=["s", *nodes]))
    before, after = figures(old, nodes), figures(new, nodes)
    assert {(row.node, row.measure): (row.before, row.after) for row in difference.nodes} == {
        key: (before[key], after[key]) for key in before if before[key] != after[key]
    }
    assert difference.is_worse == any(after[key] < before[key] for key in before)
    assert [row.is_worse for row in difference.nodes] == sorted(
        (r.is_worse for r in difference.nodes), reverse=True
    )

    links = Counter((frozenset(ends), units) for *ends, units in old)
    for row in difference.links:
        links[frozenset((row.a, row.b)), row.before] -= row.before is not None
        links[frozenset((row.a, row.b)), row.after] += row.after is not None
    assert +links == Counter((frozenset(ends), units) for *ends, units in new)


def test_order_scale_and_renumbered_ids_are_no_change():
    old = [{"id": 0, "a": "s", "b": "x", "capacity": 2}, {"id": 1, "a": "x", "b": "y", "capacity": 1}]
    new = [{"id": 0, "a": "y", "b": "x", "capacity": "1.0"}, {"id": 1, "a": "x", "b": "s", "capacity": 2}]
    assert planning.diff(analysis(old), analysis(new)) == planning.Difference([], [])


def test_parallel_links_are_told_apart_by_their_ids():
    def pipes(**capacities):
        return analysis(
            [{"id": id, "a": "s", "b": "x", "capacity": units} for id, units in capacities.items()]
        )

    assert list(map(astuple, planning.diff(pipes(p=1, q=2), pipes(q=1.5, r=2)).links)) == [
        ("removed", "s", "x", 1, None, "p", 0),
        ("changed", "s", "x", 2, Decimal("1.5"), "q", 0),
        ("added", "s", "x", None, 2, "r", 1),
    ]


def test_a_link_that_was_turned_around():
    old, new = (analysis([ends], orientation="natural") for ends in (("s", "x"), ("x", "s")))
    difference = planning.diff(old, new)
    assert [row.change for row in difference.links] == ["redirected"] and difference.is_worse


def test_a_node_that_went_is_worse_off_and_one_that_came_is_not():
    small, large = analysis([("s", "x")]), analysis([("s", "x"), ("x", "y")])
    assert planning.diff(large, small).nodes == [planning.NodeChange("y", "connectivity", 1, None, True)]
    assert planning.diff(small, large).nodes == [planning.NodeChange("y", "connectivity", None, 1, False)]


def test_both_need_a_demand_or_neither():
    network = Network.from_links([("s", "x", 5)])
    with pytest.raises(InputError, match="only one of the two"):
        planning.diff(Analysis(network, ["s"]), Analysis(network, ["s"], demand={"x": 1}))


@pytest.mark.parametrize(
    ("capacity", "demand", "served"),
    [(3, 4, [(4, 3, True)]), (5, 2, [(4, 2, False)]), (5, 9, [(4, 5, True)]), (9, 4, [])],
)
def test_a_node_is_worse_off_if_more_of_its_demand_is_unserved(capacity, demand, served):
    old = Analysis(Network.from_links([("s", "x", 5)]), ["s"], demand={"x": 4})
    new = Analysis(Network.from_links([("s", "x", capacity)]), ["s"], demand={"x": demand})
    rows = planning.diff(old, new).nodes
    assert [(row.before, row.after, row.is_worse) for row in rows if row.measure == "served"] == served
