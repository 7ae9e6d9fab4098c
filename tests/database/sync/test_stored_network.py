"""The network that a sync stores comes back as it was read."""

from collections import Counter
from decimal import Decimal

import pytest

from mincut_connector.database.store.layouts import packing
from mincut_connector.errors import StaleIndexError
from tests.database.graph import RING, flows
from tests.database.sync.stored import stored_network

pytestmark = pytest.mark.filterwarnings("ignore::mincut_oracle.errors.InputWarning")

RATED = [
    (a, b, units) for (a, b), units in zip(RING, [2**40, 300, Decimal("2.5"), 70_000, 1, 0], strict=True)
]


def described(analysis):
    network = analysis.network
    links = Counter(
        (*network.ends(link), network.amount(int(network.forward[link])), int(network.backward[link]))
        for link in range(network.link_count)
    )
    connectivities = {node: analysis.connectivity(node) for node in network.keys}
    return links, connectivities, set(analysis.sources), network.orientation, network.has_capacities


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"capacity": "capacity", "outages": False},
        {"capacity": "one"},
        {"capacity": "capacity", "orientation": "reverse"},
        {"capacity": "capacity", "node_capacity": "most"},
        {"node_disjoint": True},
    ],
    ids=str,
)
def test_the_network_comes_back(graph, options, monkeypatch):
    monkeypatch.setattr(packing, "_BYTES_IN_A_PAGE", 16)
    graph.load([*RATED, ("a", "b", 300), ("e", "e", 4)], ["alone"])
    graph.run("MATCH (n {name: 'a'}), ()-[r]->() SET n.most = 0.125, r.one = 1")
    graph.sync(**options)
    synced, current = graph.client.synced_and_current("net")
    assert described(synced) == described(current)


def test_a_network_without_links(graph):
    graph.load(RING)
    graph.sync()
    graph.run("MATCH ()-[r]->() DELETE r")
    graph.sync()
    assert not graph.client.sync("net").built
    assert stored_network(graph).analysis().connectivity("a") == 0


def test_the_synced_network_outlasts_a_change_of_the_graph(graph):
    graph.synced(RING)
    graph.remove("a", "b")
    for analysis, links in zip(
        graph.client.synced_and_current("net"), (RING, RING[:1] + RING[2:]), strict=True
    ):
        assert {node: analysis.connectivity(node) for node in "sabcde"} == flows(links, ["s"])


@pytest.mark.parametrize("reciprocal", ["merge", "separate"])
def test_labels_that_are_alike_lead_to_their_own_links(graph, reciprocal):
    graph.run("""
        CREATE (s:Site {name: 's'}), (a:Site {name: 'a'})
        FOREACH (duct IN ['A', 'B'] | CREATE (s)-[:LINK {duct: duct}]->(a), (a)-[:LINK {duct: duct}]->(s))""")
    graph.sync(reciprocal=reciprocal, groups="duct")
    stored = stored_network(graph)
    rows = graph.run("MATCH ()-[r]->() RETURN elementId(r), r.mincut_net_slot0, r.duct")
    for id, label, duct in rows:
        for other, other_label, other_duct in rows:
            is_one_link = id == other or (reciprocal == "merge" and duct == other_duct)
            assert len(stored.links_of([(id, label, None), (other, other_label, None)])) == 2 - is_one_link


@pytest.mark.parametrize("damage", ["DELETE p", "SET p.bytes = 'text'", "SET p.width = 3", "SET p.width = 2"])
def test_a_damaged_network_is_named_and_mended(graph, damage):
    graph.synced(RING)
    graph.run(f"MATCH (p:MincutPage) WHERE p.id ENDS WITH '/network/b/0' {damage}")
    with pytest.raises(StaleIndexError, match=r"a page|damaged page"):
        stored_network(graph)
    assert graph.client.sync("net").built
    assert stored_network(graph).network.link_count == len(RING)


def test_links_keep_their_own_ids(graph, storage):
    graph.load(RING)
    graph.run("MATCH (a)-[r]->(b) WHERE a.name <> 's' SET r.asset = a.name + b.name")
    graph.sync(link_id="asset")
    network = stored_network(graph).network
    assert {network.ends(link): network.id_of(link) for link in range(len(RING))} == {
        (a, b): None if a == "s" else a + b for a, b in RING
    }
    graph.run("MATCH ()-[r {asset: 'ab'}]->() SET r.asset = 10")
    assert graph.client.sync("net").reason == "the graph has changed"
    network = stored_network(graph).network
    assert network.ends(network.link_number("10")) == ("a", "b")


def test_an_index_with_a_link_query_survives_a_restore_under_another_database_id(graph):
    """A restore keeps each element's local id, and may change the database's id in the middle of it."""
    graph.load(RING)
    graph.sync(relationship=None, links="MATCH (a)-[r:LINK]->(b) RETURN a, b, r AS link")
    graph.run("""
        MATCH (p:MincutPage) WHERE p.ids IS NOT NULL
        SET p.ids = [id IN p.ids | coalesce(replace(id, split(id, ':')[1], 'other'), '')]""")
    graph.assert_answers()
    assert graph.client.index("net").link_outage("c", "d") == {"d": 0, "e": 0}
    assert graph.plugin("dependencies", node=graph.node("d")) == [["c", "d"]]
