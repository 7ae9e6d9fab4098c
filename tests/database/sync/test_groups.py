"""Which links and nodes a sync puts in one group, and that every reader finds it by its value."""

import pytest

from mincut_oracle import InputError
from tests.database.graph import RING, flows

VALUES = [
    "1",
    "2.0",
    "0.0001",
    "12345678.5",
    "1e20",
    "2e23",
    "true",
    "' padded\\u00a0'",
    "duration('P1D')",
    "date('2026-03-01')",
    "time('10:00+01:00')",
    "localtime('10:00:00.5')",
    "datetime('2026-03-01T10:00:00Z')",
    "datetime('2026-03-01T11:00:00[Europe/Vienna]')",
    "localdatetime('2026-03-01T10:00:00')",
    "point({x: 1, y: 2})",
    "point({latitude: 1, longitude: 2})",
]
BY_QUERY = {"relationship": None, "links": "MATCH (a)-[r:LINK]-(b) RETURN a, b, r AS link, r.g AS g"}


def star(graph, values):
    """A link from the source to the node '0', '1' and so on, with one of these Cypher values each."""
    links = [f"(s)-[:LINK {{g: {value}}}]->(:Site {{name: '{n}'}})" for n, value in enumerate(values)]
    graph.run(f"CREATE (s:Site {{name: 's'}}), {', '.join(links)}")


@pytest.mark.parametrize("options", [{}, BY_QUERY], ids=["relationships", "query"])
def test_each_value_is_a_group_of_its_own_for_every_reader(graph, options):
    star(graph, VALUES)
    graph.sync(groups="g", **options)
    assert not graph.client.sync("net").built
    index = graph.client.index("net")
    for node, value in graph.run("MATCH ()-[r]->(n) RETURN n.name, r.g"):
        assert graph.plain("groupOutage", property="g", value=value) == [[node, 1, 0]]
    assert index.group_outage("g", "0.0001") == {"2": 0}


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        (["0.0001", "'1.0E-4'"], {}, "both the text '1.0E-4' and the number 0.0001"),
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
