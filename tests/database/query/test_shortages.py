"""Who goes without: the plugin, the plain queries and the client against brute force over sets of nodes."""

import random
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import combinations

import pytest
from neo4j.exceptions import Neo4jError

from mincut_oracle import InputError, OutageLimitError
from tests.database.graph import RING
from tests.database.query.asking import BOTH, plain, plugin
from tests.database.query.many_networks import NOTHING, ManyNetworks, ask_set

pytestmark = pytest.mark.filterwarnings("ignore::mincut_oracle.errors.InputWarning")

SHORTAGE = """
    CALL mincut.shortage('net', failed) YIELD node, demand, before, after
    RETURN node.name, demand, before, after"""
UNSERVED = "RETURN mincut.unserved('net', failed)"


def fair_amounts(networks, network, failed):
    """What each node with a demand gets: again and again, the set that can get the least share is settled."""
    demand = {node["name"]: node["demand"] for node in network[0] if node["demand"]}
    served, amounts = cache(networks.most_served(network, failed)), {}
    while left := sorted(demand.keys() - amounts.keys()):
        settled = frozenset(amounts)
        share, worst = min(
            (Fraction(served(settled | set(nodes)) - served(settled), sum(map(demand.get, nodes))), nodes)
            for size in range(1, len(left) + 1)
            for nodes in combinations(left, size)
        )
        amounts |= {node: share * demand[node] for node in worst}
    return amounts


def expected_shortage(networks, among, before, failed):
    """The rows and the total, within these networks."""
    demand = {node["name"]: node["demand"] for nodes, _ in among for node in nodes}
    after = {node: it for network in among for node, it in fair_amounts(networks, network, failed).items()}
    rows = [[node, demand[node], before[node], left] for node, left in after.items() if left < before[node]]
    return sorted(rows), sum(before[node] - left for node, left in after.items())


def assert_rows(found, expected):
    amounts = {node: pytest.approx(list(map(float, row)), abs=1e-6) for node, *row in expected}
    assert len(found) == len(expected)
    assert {node: list(map(float, row)) for node, *row in found} == amounts


def assert_shortage(shortage, rows, total):
    assert_rows([[key, shortage.demand(key), shortage.before(key), it] for key, it in shortage.items()], rows)
    assert shortage.unserved == total


@pytest.mark.short_pass
@pytest.mark.parametrize("kind", ["units", "pages", "one-way", "limits", "disjoint"])
def test_random_networks_against_brute_force(graph, kind):
    rng = random.Random(kind)
    networks = ManyNetworks(graph, rng, kind, count=24, with_demand=True)
    index, every = graph.client.index("net"), networks.networks
    before = {node: it for each in every for node, it in fair_amounts(networks, each, NOTHING).items()}

    failed = networks.random_failures(rng)
    rows, total = expected_shortage(networks, every, before, failed)
    assert len(rows) > 5
    assert_rows(ask_set(graph, SHORTAGE, failed.ids), rows)
    assert ask_set(graph, UNSERVED, failed.ids) == [[total]]
    assert_shortage(index.shortage(failed.link_ids, failed.nodes), rows, total)

    for network in every[:4]:
        source, link = network[0][0]["name"], network[1][0]
        for failed, shortage in (
            (networks.failing(nodes=[source]), index.node_shortage(source)),
            (networks.failing([link["asset"]]), index.link_shortage(*index.link_ends(link["asset"]))),
        ):
            rows, total = expected_shortage(networks, [network], before, failed)
            assert_shortage(shortage, rows, total)
            for ask in BOTH:
                assert_rows(ask(graph, "shortage", element=failed.ids[0]), rows)
                assert ask(graph, "unserved", element=failed.ids[0]) == [[total]]

    # A stored group must agree with the solver, which brute force has just confirmed.
    group = networks.failing([link["asset"] for _, links in every for link in links if link["duct"] == 1])
    rows, [[total]] = sorted(ask_set(graph, SHORTAGE, group.ids)), ask_set(graph, UNSERVED, group.ids)
    assert_shortage(index.group_shortage("duct", 1), rows, total)
    for ask in BOTH:
        assert_rows(ask(graph, "groupShortage", property="duct", value=1), rows)


def feeder(graph, **options):
    """A plant with too little for its two towns, and a roof that feeds in 0.25."""
    graph.load([("s", "a", 2.5), ("s", "b", 1), ("a", "b", 4), ("b", "roof", 1)])
    loads = {"a": 1.5, "b": 3, "roof": -0.25}
    graph.run("MATCH (n:Site) SET n.load = $loads[n.name]", loads=loads)
    graph.run("MATCH (a:Site {name: 's'})-[r]->() SET r.duct = 'x'")
    graph.sync(capacity="capacity", demand="load", groups=["duct"], **options)
    return graph.client.index("net")


def test_decimals_a_negative_demand_and_a_network_that_is_short_already(graph):
    index = feeder(graph)
    assert (index.unserved, index.demand("a"), index.served("b")) == (Decimal("0.75"), Decimal("1.5"), 2.5)
    assert_shortage(index.already_short(), [["a", 1.5, 1.5, 1.25], ["b", 3, 3, 2.5]], Decimal("0.75"))
    both = [graph.link("s", "b"), graph.node("roof")]
    assert_rows(ask_set(graph, SHORTAGE, both), [["a", 1.5, 1.25, 2.5 / 3], ["b", 3, 2.5, 5 / 3]])
    assert ask_set(graph, UNSERVED, both) == [[1.25]]
    assert index.shortage([("s", "b")], ["roof"]).unserved == Decimal("1.25")
    assert ask_set(graph, SHORTAGE, []) == []
    assert ask_set(graph, UNSERVED, [None]) == [[0]]
    for ask in BOTH:
        assert_rows(
            ask(graph, "shortage", element=graph.node("a")), [["a", 1.5, 1.25, 0], ["b", 3, 2.5, 1.25]]
        )
        assert ask(graph, "unserved", element=graph.node("a")) == [[2.5]]


def test_where_only_totals_are_stored_the_lists_are_computed(graph, monkeypatch):
    def too_long(*_):
        raise OutageLimitError("too long")

    monkeypatch.setattr("mincut_connector.database.store.layouts.shortages._with_lists", too_long)
    index, link = feeder(graph), graph.link("s", "a")
    rows = [["a", 1.5, 1.25, 1.25 / 3], ["b", 3, 2.5, 2.5 / 3]]
    assert_rows(plugin(graph, "shortage", element=link), rows)
    assert_shortage(index.link_shortage("s", "a"), rows, Decimal("2.5"))
    assert index.group_shortage("duct", "x").unserved == Decimal("3.5")
    with pytest.raises(Neo4jError, match="only the totals of its shortages"):
        plain(graph, "shortage", element=link)
    for ask in BOTH:
        assert ask(graph, "unserved", element=link) == [[2.5]]
        with pytest.raises(Neo4jError, match="only the totals of its shortages"):
            ask(graph, "groupShortage", property="duct", value="x")


def test_an_index_without_demand_says_so(graph):
    index, fault = graph.synced(RING), "has no demand; sync it with --demand"
    for ask in BOTH:
        for query in ("shortage", "unserved"):
            with pytest.raises(Neo4jError, match=fault):
                ask(graph, query, element=graph.node("a"))
    for ask in (
        index.shortage,
        index.already_short,
        lambda: index.unserved,
        lambda: index.node_shortage("a"),
    ):
        with pytest.raises(InputError, match=fault):
            ask()
