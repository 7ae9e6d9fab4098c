"""Every reader answers where a link is not one relationship, and where nodes have different keys."""

import pytest
from neo4j.exceptions import Neo4jError

from mincut_connector.errors import StaleIndexError
from tests.database.query.asking import BOTH, plugin, rows_of
from tests.database.query.model import Link, Model, sites

# Each cable is a node that is plugged into two sites, and may run through panels.
CABLES = [
    ("s", "a", 10, ["p"]),
    ("s", "a", 10, ["p"]),
    ("s", "b", 4, []),
    ("a", "b", 3, ["q"]),
    ("a", "c", 5, []),
    ("b", "c", 1, ["q"]),
    ("c", "d", 2, []),
]
THROUGH_PANELS = """
    MATCH (a:Site)<-[from:FROM]-(cable:Cable)-[:TO]->(b:Site)
    RETURN a, b, cable.units AS capacity,
           [cable, from] + [(cable)-[:THROUGH]->(panel) | panel] AS link"""


def cabled(graph, query=THROUGH_PANELS, cables=CABLES, **options):
    """Loads and syncs the cables, and returns the links that the query finds."""
    graph.run(
        """
        UNWIND $cables AS row MERGE (a:Site {name: row[0]}) MERGE (b:Site {name: row[1]})
        CREATE (a)<-[:FROM]-(cable:Cable {units: row[2], duct: row[0]})-[:TO]->(b)
        FOREACH (name IN row[3] | MERGE (panel:Panel {name: name}) CREATE (cable)-[:THROUGH]->(panel))""",
        cables=cables,
    )
    graph.client.sync("net", label="Site", key="name", sources=["s"], links=query, **options)
    rows = graph.run(f"CALL () {{ {query} }} RETURN a.name, b.name, capacity, [e IN link | elementId(e)]")
    return [Link(a, b, units, tuple(ids)) for a, b, units, ids in rows]


def panel(graph, name):
    return graph.value("MATCH (n:Panel {name: $name}) RETURN elementId(n)", name=name)


@pytest.mark.short_pass
def test_any_element_stands_for_its_link_and_a_shared_one_for_all_of_them(graph):
    links = cabled(graph)
    Model(sites(graph), links, ["s"]).check(graph)
    index = graph.client.index("net")
    assert index.link_outage("s", "a") == {"a": 14}
    assert index.link_outage("a", "s", link=panel(graph, "p")) == dict.fromkeys("abc", 4)
    assert index.insertion("s", "d") == {"a", "c", "d"}
    with pytest.raises(LookupError, match="was no link between 's' and 'd' at the last sync"):
        index.link_outage("s", "d")
    for ask in BOTH:
        for query in ("degradation", "impact"):
            with pytest.raises(Neo4jError, match="in several links; ask for its outage"):
                ask(graph, query, link=panel(graph, "p"))


@pytest.mark.parametrize("outages", [True, False])
def test_a_link_may_have_only_shared_elements(graph, outages):
    query = THROUGH_PANELS.replace("[cable, from] + ", "")
    cables = [
        ("s", "a", 5, ["p"]),
        ("s", "b", 3, ["p", "q"]),
        ("a", "b", 2, ["q", "r"]),
        ("b", "c", 2, ["r"]),
    ]
    links = cabled(graph, query, cables, outages=outages)
    model, index = Model(sites(graph), links, ["s"]), graph.client.index("net")
    network, _ = index.network()
    numbers = {frozenset(network.ends(number)): number for number in range(network.link_count)}
    for (x, y, *_), expected, degraded in zip(links, model.of_links, model.degraded, strict=True):
        for link in (None, numbers[frozenset((x, y))]):
            assert index.failure(x, y, link).connectivities == {node: had for node, had, _ in expected}
            assert not outages or rows_of(index.link_outage(x, y, link)) == expected
        assert index.degradation(x, y) == {row[0] for row in degraded}
    assert index.failure("s", "a", panel(graph, "p")) == {"a", "b", "c"}
    if outages:
        model.check(graph)


def test_a_cable_that_is_new_copied_or_gone_is_an_error(graph):
    [tail] = (link.elements[0] for link in cabled(graph) if link.b == "d")
    copy = graph.value(
        "MATCH (n) WHERE elementId(n) = $id CREATE (c:Cable) SET c = properties(n) RETURN elementId(c)",
        id=tail,
    )
    unlisted = graph.value("MATCH ()-[r:TO]->() RETURN min(elementId(r))")
    for ask in BOTH:
        for element in (copy, unlisted):
            assert ask(graph, "knows", element=element) == [[False]]
            with pytest.raises(
                Neo4jError, match="does not know this link; run `mincut sync`, unless --links"
            ):
                ask(graph, "failure", link=element)

    graph.run("MATCH (n) WHERE elementId(n) = $id DETACH DELETE n", id=tail)
    for query in ("dependencies", "risks"):
        with pytest.raises(Neo4jError, match="link that is gone"):
            plugin(graph, query, node=graph.node("d"))
    graph.run("MATCH (p:MincutPage) WHERE p.id CONTAINS '/between/' DELETE p")
    with pytest.raises(StaleIndexError, match="lacks a page"):
        graph.client.index("net").failure("s", "b")


def test_several_keys_and_merged_parallels(graph):
    # The address of the first node is also the key of the last, which has no name.
    graph.run("""
        CREATE (s:Site {name: 's', ip: '10.3'}), (a:Site {ip: '10.1'}), (b:Site {name: 'b'}),
               (c:Site {ip: '10.3'}),
               (s)-[:LINK]->(a), (s)-[:LINK]->(a), (a)-[:LINK]->(s), (a)-[:LINK]->(b), (b)-[:LINK]->(s),
               (b)-[:LINK]->(c), (b)-[:LINK]->(c)""")
    graph.sync(key=["name", "ip"], parallel="merge", reciprocal="merge")
    rows = graph.run("""
        MATCH (a:Site)-[r]-(b:Site)
        WITH coalesce(a.name, a.ip) AS a, coalesce(b.name, b.ip) AS b, r WHERE a < b
        RETURN a, b, collect(elementId(r))""")
    model = Model(sites(graph), [Link(a, b, 1, tuple(ids)) for a, b, ids in rows], ["s"])
    assert model.before == {"10.1": 2, "b": 2, "10.3": 1}
    model.check(graph)
    index = graph.client.index("net")
    assert index.link_outage("b", "10.3") == {"10.3": 0}
    assert index.insertion("s", "10.3") == {"b", "10.3"}
    for ask in BOTH:
        gained = ask(graph, "insertion", a=model.nodes["s"], b=model.nodes["10.3"])
        assert sorted(gained) == [["10.3", 1], ["b", 2]]


def test_keys_that_are_stored_as_floats(graph):
    graph.run("CREATE (:Site {name: 1.0})-[:LINK]->(:Site {name: 2.0})-[:LINK]->(:Site {name: 3})")
    graph.sync(sources=[1])
    assert graph.client.index("net").link_outage(1, 2.0) == {2: 0, 3: 0}
    for ask in BOTH:
        assert sorted(ask(graph, "outage", element=graph.link(1, 2))) == [[2, 1, 0], [3, 1, 0]]
