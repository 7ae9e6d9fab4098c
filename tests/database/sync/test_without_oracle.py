"""One-way links and limits on nodes, which a sync stores in format 2 and without the oracle."""

import pytest
from neo4j.exceptions import Neo4jError

from mincut_oracle import InputError
from tests.oracle.outages.cases import random_case


def store(graph, case):
    """A relationship for each direction that carries something. Returns their elementIds, and the case."""
    arcs = [(a, b, units, 0) for a, b, units, _ in case.links if units]
    arcs += [(b, a, units, 0) for a, b, _, units in case.links if units]
    nodes = [[node, case.limits.get(node)] for node in range(case.count)]
    graph.run("UNWIND $nodes AS node CREATE (:Site {name: node[0], most: node[1]})", nodes=nodes)
    query = """
        UNWIND $arcs AS arc MATCH (a:Site {name: arc[0]}), (b:Site {name: arc[1]})
        CREATE (a)-[r:LINK {capacity: arc[2]}]->(b) RETURN elementId(r), arc"""
    ids, links = zip(*graph.run(query, arcs=arcs), strict=True)
    return ids, case._replace(links=links)


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("one-way", {"capacity": "capacity"}),
        ("node-disjoint", {"node_disjoint": True}),
        ("node capacities", {"capacity": "capacity", "node_capacity": "most"}),
    ],
)
@pytest.mark.filterwarnings("ignore::mincut_oracle.errors.InputWarning")
def test_stored_answers_match_directed_flows(graph, kind, options):
    ids, case = store(graph, random_case(5, kind, largest=9))
    graph.sync(sources=case.sources, orientation="natural", reciprocal="separate", **options)
    before = case.levels()
    assert graph.carried("connectivity") == {node: units for node, units in enumerate(before) if units >= 0}
    outages = [case.outage(before, links=[link]) for link in range(len(ids))]
    assert any(outages)
    for link, id in enumerate(ids):
        assert {node: after for node, _, after in graph.plain("outage", element=id)} == outages[link]
        losers = case.outage(before, links=[link], most=1)
        assert dict(graph.plugin("degradation", link=id)) == {node: before[node] for node in losers}

    assert graph.value("MATCH (i:MincutIndex) RETURN i.format") == 2
    assert not graph.client.sync("net").built
    with pytest.raises(Neo4jError, match="stores no insertions: it has one-way links"):
        graph.plain("insertion", a=graph.node(0), b=graph.node(1))
    with pytest.raises(InputError, match="one-way links"):
        graph.client.index("net").oracle()


def test_parallel_links_that_trade_their_directions(graph):
    """The network stays the same, but not what each relationship stands for."""
    graph.run("""
        CREATE (s:Site {name: 's'}), (a:Site {name: 'a'}),
               (a)-[:LINK {pump: true}]->(s), (a)-[:LINK {pump: false}]->(s)""")
    graph.sync(one_way="pump")
    graph.run("MATCH ()-[r]->() SET r.pump = NOT r.pump")
    assert graph.client.sync("net").built
    for id, is_pump in graph.run("MATCH ()-[r]->() RETURN elementId(r), r.pump"):
        assert graph.plain("outage", element=id) == ([] if is_pump else [["a", 1, 0]])


def test_a_limit_finer_than_the_capacities(graph):
    graph.load([("s", "a", 3), ("a", "b", 2)])
    graph.run("MATCH (a {name: 'a'}) SET a.most = 1.5")
    graph.sync(capacity="capacity", node_capacity="most")
    assert graph.carried("connectivity") == {"a": 3, "b": 1.5}
    assert graph.plain("outage", element=graph.link("a", "b")) == [["b", 1.5, 0]]
    assert not graph.client.sync("net").built
    graph.run("MATCH (a {name: 'a'}) SET a.most = 1")
    assert [(change.node, change.after) for change in graph.client.sync("net").changes] == [("b", 1)]


def test_an_older_index_with_a_limited_source_is_stale(graph):
    graph.load([("s", "t", 5), ("t", "a", 5)])
    graph.run("MATCH (t {name: 't'}) SET t.most = 1")
    graph.sync(sources=["s", "t"], capacity="capacity", node_capacity="most")
    assert (graph.carried("connectivity"), graph.client.staleness("net")) == ({"a": 5}, None)
    graph.run("MATCH (i:MincutIndex) REMOVE i.networkOf")
    assert "the limit of a source" in graph.client.staleness("net")
