"""What a sync stores of demand and supply, and the sources that they and a filter name."""

import random
from math import inf

import networkx as nx
import pytest

from mincut_oracle import InputError
from tests.database.graph import RING
from tests.database.sync.stored import stored_network

pytestmark = pytest.mark.filterwarnings("ignore::mincut_oracle.errors.InputWarning")

OPTIONS = {"sources": None, "capacity": "capacity", "demand": "needs", "supply": "gives"}
RATED = [(a, b, 10) for a, b in RING]


def set_values(graph, property, values):
    graph.run(f"MATCH (n:Site) SET n.{property} = $values[n.name]", values=values)


def served(links, demand, supply, without=None):
    """The total of one maximum flow. A negative demand is supply."""
    network = nx.DiGraph()
    network.add_nodes_from(["from", "to"])
    arcs = [arc for a, b, units in links for arc in ((a, b, units), (b, a, units))]
    arcs += [("from", node, units) for node, units in supply.items()]
    arcs += [(node, "to", units) if units > 0 else ("from", node, -units) for node, units in demand.items()]
    for a, b, units in arcs:
        if without not in (a, b):
            network.add_edge(a, b, capacity=units + network.get_edge_data(a, b, {"capacity": 0})["capacity"])
    return nx.maximum_flow_value(network, "from", "to")


def synced_ring(graph, **options):
    graph.load(RATED)
    set_values(graph, "needs", {"a": 8, "b": 6, "e": 3})
    set_values(graph, "gives", {"s": 20})
    return graph.sync(**OPTIONS | options)


@pytest.mark.parametrize("seed", range(2))
def test_each_element_carries_the_demand_that_its_outage_leaves_unserved(graph, storage, seed):
    chance, nodes = random.Random(seed), [f"n{number}" for number in range(9)]
    graph.load([(*chance.sample(nodes, 2), chance.randrange(9)) for _ in range(14)], nodes)
    demand = {node: chance.randrange(-4, 14) / 4 for node in nodes}
    supply = {node: chance.randrange(1, 9) for node in chance.sample(nodes, 3)}
    set_values(graph, "needs", demand)
    set_values(graph, "gives", supply)
    result = graph.sync(**OPTIONS, reciprocal="separate", outages=bool(seed))

    links = graph.links()
    total = served(links.values(), demand, supply)
    expected = {node: total - served(links.values(), demand, supply, node) for node in nodes}
    for id in links:
        expected[id] = total - served([links[other] for other in links.keys() - {id}], demand, supply)
    assert graph.carried("unserved") == expected
    assert result.unserved == sum(max(0, units) for units in demand.values()) - total
    assert not graph.client.sync("net").built

    stored = stored_network(graph).analysis()
    assert (set(stored.sources), stored.unserved) == (supply.keys(), result.unserved)
    assert [stored.shortage(nodes=[node]).unserved for node in nodes] == [expected[node] for node in nodes]


@pytest.mark.parametrize("change", ["n.needs = n.needs + 1", "n.gives = n.gives - 1"])
def test_a_changed_demand_or_supply_makes_the_index_stale(graph, change):
    synced_ring(graph)
    assert graph.client.staleness("net") is None
    graph.run(f"MATCH (n:Site) SET {change}")
    assert graph.client.staleness("net") == "the graph has changed"


@pytest.mark.parametrize(
    ("property", "values", "message"),
    [
        ("needs", {"a": "plenty"}, "'a'"),
        ("needs", {"b": inf}, "'b'"),
        ("needs", {"a": 2**62, "b": 2**62}, "2\\^6"),
        ("needs", {}, "'needs'"),
        ("gives", {"s": -1}, "'s'"),
        ("gives", {"s": 0}, "source"),
    ],
)
def test_a_bad_demand_keeps_the_old_index(graph, property, values, message):
    synced_ring(graph)
    live, unserved = graph.client.status("net").live, graph.carried("unserved")
    set_values(graph, property, values)
    for dry_run in (True, False):
        with pytest.raises(InputError, match=message):
            graph.client.sync("net", dry_run=dry_run)
    assert (graph.client.status("net").live, graph.carried("unserved")) == (live, unserved)


def test_the_property_is_mended_and_goes_with_the_demand(graph, storage):
    synced_ring(graph)
    unserved = graph.carried("unserved")
    assert unserved[graph.link("s", "a")] == 7
    graph.run("MATCH ()-[r]->() SET r.mincut_net_unserved = 0")
    assert graph.client.sync("net").built
    assert graph.carried("unserved") == unserved
    graph.sync()
    assert graph.carried("unserved") == {}


def test_past_the_limit_the_totals_stay(graph):
    assert synced_ring(graph).no_shortages is None
    unserved = graph.carried("unserved")
    reason = graph.client.sync("net", effort=1e-9).no_shortages
    assert "passed the limit" in reason
    assert graph.client.status("net").no_shortages == graph.client.sync("net").no_shortages == reason
    assert graph.carried("unserved") == unserved


def test_a_filter_names_the_sources(graph):
    graph.load(RING)
    set_values(graph, "kind", {"a": "plant", "e": "plant", "b": "load"})
    with pytest.raises(InputError, match="no selected node passes --source-where on 'kind'"):
        graph.sync(sources=None, source_where={"kind": "pump"})
    graph.sync(sources=None, source_where={"kind": "plant"})
    graph.assert_answers(sources=["a", "e"])
    set_values(graph, "kind", {"b": "plant"})
    assert graph.client.sync("net").built
    graph.assert_answers(sources=["b"])
    graph.client.sync("net", sources="s")
    graph.assert_answers()
