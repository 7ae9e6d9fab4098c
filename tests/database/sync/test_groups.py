"""Which links and nodes a sync puts in one group, and which values it refuses."""

import pytest

from mincut_oracle import InputError
from tests.database.graph import RING, flows

VALUES = ["1", "2.0", "0.0001", "duration('P1D')", "datetime('2026-03-01T10:00:00Z')", "point({x: 1, y: 2})"]
BY_QUERY = {"relationship": None, "links": "MATCH (a)-[r:LINK]-(b) RETURN a, b, r AS link, r.g AS g"}


def star(graph, values):
    """A link from the source to the node '0', '1' and so on, with one of these Cypher values each."""
    links = [f"(s)-[:LINK {{g: {value}}}]->(:Site {{name: '{n}'}})" for n, value in enumerate(values)]
    graph.run(f"CREATE (s:Site {{name: 's'}}), {', '.join(links)}")


def test_each_value_of_a_link_query_is_a_group_of_its_own(graph):
    star(graph, VALUES)
    graph.sync(groups="g", **BY_QUERY)
    assert not graph.client.sync("net").built
    by_plugin = "MATCH ()-[r]->(n) CALL mincut.groupOutage('net', 'g', r.g) YIELD node RETURN n = node"
    assert graph.run(by_plugin) == [[True]] * len(VALUES)


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        (["0.0001", "'1.0E-4'"], {}, "both the text '1.0E-4' and the value 0.0001"),
        (["1"], BY_QUERY | {"links": BY_QUERY["links"].replace("r.g AS", "{x: 1} AS")}, "a group needs text"),
    ],
)
def test_a_value_that_no_reader_could_find_is_refused(graph, values, options, message):
    star(graph, values)
    with pytest.raises(InputError, match=message):
        graph.sync(groups="g", **options)


def test_a_group_fails_with_its_nodes(graph, storage):
    graph.load(RING)
    graph.run("MATCH ({name: 's'})-[r]->({name: 'a'}) SET r.segment = 'north'")
    with pytest.raises(InputError, match="no selected node has the group property 'segment'"):
        graph.sync(groups="segment", node_groups="segment")

    graph.run("MATCH (c {name: 'c'}), (d {name: 'd'}) SET c.segment = 'north', d.segment = 7.0")
    graph.sync(groups="segment", node_groups="segment")
    index = graph.client.index("net")
    assert index.group_outage("segment", "north") == dict.fromkeys("abde", 0)
    assert index.group_outage("segment", 7) == {"e": 0}

    graph.run("MATCH (b {name: 'b'}), (c {name: 'c'}) SET b.segment = 'north' REMOVE c.segment")
    assert graph.client.sync("net").reason == "the graph has changed"
    after = flows(RING[3:], ["s"], "a")
    assert index.group_outage("segment", "north") == {node: after[node] for node in "ac"}
