"""What a sync stores of outages, and what it says when it has none."""

from decimal import Decimal

import pytest
from neo4j.exceptions import Neo4jError

from tests.database.commands import mincut, rows
from tests.database.graph import RING, flows

RATED = [(a, b, Decimal(units) / 2) for (a, b), units in zip(RING, [9, 4, 3, 7, 2, 5], strict=True)]


def assert_no_outages(graph, cause):
    assert cause in graph.client.status("net").no_outages
    assert cause in mincut("status").stdout
    with pytest.raises(Neo4jError, match=cause):
        graph.plain("outage", element=graph.node("a"))


def test_the_firm_connectivity_is_a_plain_value_while_there_are_outages(graph, storage):
    graph.synced(RATED, capacity="capacity")
    after = [flows([other for other in RATED if other != link], ["s"], "abcde") for link in RATED]
    firm = {node: float(min(left[node] for left in after)) for node in "abcde"}
    assert graph.carried("firm") == firm
    assert graph.client.status("net").no_outages is None

    assert "no outages, as it was synced with --no-outages" in mincut("sync", "net", "--no-outages").stdout
    assert not graph.client.sync("net").built
    assert_no_outages(graph, "--no-outages")
    assert graph.carried("firm") == {}

    assert graph.client.sync("net", outages=True).no_outages is None
    assert graph.carried("firm") == firm


def test_past_the_limit_all_else_is_published(graph, storage):
    graph.synced(RING)
    graph.add("e", "a")
    for is_built in (True, False):
        [result] = rows("sync", "net", "--effort", "1e-9")
        assert result["built"] == is_built
        assert result["no_outages"].startswith("they passed the limit")
    assert_no_outages(graph, "they passed the limit")
    assert graph.carried("firm") == {}
    graph.assert_answers()
    assert graph.client.sync("net", effort=1).no_outages is None


@pytest.mark.parametrize("options", [{"orientation": "natural"}, {"node_disjoint": True}], ids=str)
def test_past_the_limit_without_the_oracle_the_connectivities_are_published(graph, options):
    graph.load([*RING, ("s", "b"), ("s", "c"), ("c", "e")])
    graph.sync(reciprocal="separate", **options)
    connectivities = graph.carried("connectivity")

    assert "passed the limit" in graph.client.sync("net", effort=1e-9).no_outages
    assert not graph.client.sync("net").built
    assert graph.carried("connectivity") == connectivities
    assert graph.carried("impact") == {}
    assert graph.plain("connectivity", node=graph.node("c")) == [[connectivities["c"]]]
    for ask in (graph.plain, graph.plugin):
        with pytest.raises(Neo4jError, match="has no degradations, as they passed the limit"):
            ask("degradation", link=graph.link("c", "d"))


def test_a_change_of_group_alone_is_synced(graph, storage):
    def outage():
        return sorted(graph.plain("groupOutage", property="duct", value="A"))

    graph.load(RING)
    graph.run("MATCH ({name: 'd'})-[r]->() SET r.duct = 'A'")
    graph.sync(groups=["duct"])
    assert outage() == [["e", 1, 0]]
    graph.run("MATCH ({name: 'd'})<-[r]-() SET r.duct = 'A'")
    assert graph.client.sync("net").built
    assert outage() == [["d", 1, 0], ["e", 1, 0]]


def sync_as_the_first_release(graph):
    """It makes a generation without outages, and leaves alone what it does not know on the index node."""
    graph.run("""
        MATCH (i:MincutIndex) WITH i, i.live[0] AS old, i.live[0] + 1 AS new
        CALL (new) { MATCH (n:Site) SET n.mincut_net_slot1 = [new] + n.mincut_net_slot0[1..] }
        CALL (new) { MATCH ()-[r]->() SET r.mincut_net_slot1 = [new] + r.mincut_net_slot0[1..] }
        MATCH (p:MincutPage) WHERE NOT split(p.id, '/')[2] IN ['outages', 'network']
        CREATE (copy:MincutPage) SET copy = p {.*, id: replace(p.id, toString(old), toString(new))}
        WITH i, new, count(*) AS pages SET i.live = [new, 1], i.generation = new, i.pages = pages""")


def test_no_outage_outlives_a_sync_by_the_first_release(graph):
    graph.synced(RING)
    sync_as_the_first_release(graph)
    assert_no_outages(graph, "its last sync stored none")
    assert graph.client.staleness("net") is None

    assert graph.client.sync("net").reason == "an older version synced it last"
    assert graph.plain("outage", element=graph.node("d")) == [["e", 1, 0]]
    assert graph.value("MATCH (i:MincutIndex) RETURN i.format") == 1
