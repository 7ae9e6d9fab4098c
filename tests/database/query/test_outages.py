"""The plugin, the plain queries and the client give every stored outage as max-flows do."""

import random
from decimal import Decimal

import pytest
from neo4j.exceptions import Neo4jError

from mincut_connector.cypher_files import plain_query
from mincut_oracle import InputError
from tests.database.graph import RING
from tests.database.query.asking import BOTH, plain, plugin, rows_of
from tests.database.query.model import model_of

RATED = [("s", "a", 400), ("s", "b", 100), ("a", "b", 100), ("b", "c", 100), ("c", "d", 1)]


@pytest.mark.parametrize(
    ("storage", "capacities", "sources"),
    [
        pytest.param("elements", (0, 1, 2, 2, 5, 2**55), [0, 1], marks=pytest.mark.short_pass),
        ("pages", (1, 1, 3), [0]),
    ],
    ids=["elements", "pages"],
)
@pytest.mark.filterwarnings("ignore::mincut_oracle.errors.InputWarning")
def test_random_graphs_against_max_flows(graph, storage, capacities, sources):
    rng = random.Random(storage)
    pairs = [(node, rng.randrange(node)) for node in range(1, 11)]
    pairs += [*(rng.choices(range(11), k=2) for _ in range(4)), *rng.sample(pairs, 4), (3, 3), (20, 21)]
    graph.load([(a, b, rng.choice(capacities)) for a, b in pairs], [99])
    ducts = {id: rng.choice("xyz") for id in graph.links()}
    graph.run("MATCH ()-[r]->() SET r.duct = $ducts[elementId(r)]", ducts=ducts)
    graph.sync(sources=sources, capacity="capacity", reciprocal="separate", storage=storage, groups=["duct"])

    model = model_of(graph, sources)
    model.check(graph)
    for duct in "xyz":
        expected = model.outage([n for n, link in enumerate(model.links) if ducts[link.elements[0]] == duct])
        assert rows_of(graph.client.index("net").group_outage("duct", duct)) == expected != []
        for ask in BOTH:
            assert sorted(ask(graph, "groupOutage", property="duct", value=duct)) == expected


@pytest.mark.parametrize("storage", ["elements", "pages"])
def test_outages_and_risks_that_cross_pages(graph, monkeypatch, storage):
    monkeypatch.setattr("mincut_connector.database.store.layouts.outages._RISKS_IN_A_PAGE", 100)
    # Each leaf has a link of its own capacity to the source, and one of 1,000 to the hub.
    leaves = range(2, 302)
    links = [(0, 1, 10**6), *((0, leaf, leaf) for leaf in leaves), *((1, leaf, 1000) for leaf in leaves)]
    graph.synced(links, sources=[0], capacity="capacity", storage=storage)
    for ask in BOTH:
        rows = sorted(ask(graph, "outage", element=graph.node(1)))
        assert rows == [[leaf, 1000 + leaf, leaf] for leaf in leaves]
    for leaf in (2, 150, 301):
        own, spoke = graph.link(0, leaf), graph.link(1, leaf)
        assert [leaf, 1000 + leaf, 1000] in plain(graph, "outage", element=own)
        assert sorted(plugin(graph, "risks", node=graph.node(leaf))) == sorted(
            [[graph.node(0), 0], [graph.node(1), leaf], [spoke, leaf], [own, 1000]]
        )
        assert [row[3] for row in plain(graph, "risks", node=graph.node(leaf))] == [0, leaf, leaf, 1000]
        assert plain(graph, "firm", node=graph.node(leaf)) == [[leaf, leaf]]


@pytest.mark.short_pass
def test_without_outages_the_error_names_the_cause(graph):
    index = graph.synced(RATED, capacity="capacity", outages=False)
    link, node = graph.link("s", "a"), graph.node("a")
    cause = "has no outages, as it was synced with --no-outages"
    for ask in BOTH:
        for query, parameters in [
            ("outage", {"element": link}),
            ("failure", {"link": link}),
            ("firm", {"node": node}),
            ("risks", {"node": node}),
            ("groupOutage", {"property": "duct", "value": "x"}),
        ]:
            with pytest.raises(Neo4jError, match=cause):
                ask(graph, query, **parameters)
        assert ask(graph, "failure", link=graph.link("c", "d")) == [["d", 1]]
    for ask in (index.node_outage, index.firm, index.risks, lambda x: index.link_outage(x, "s")):
        with pytest.raises(InputError, match=cause):
            ask("a")

    assert index.failure("s", "a").connectivities == {"a": 500, "b": 200}
    graph.add("b", "d", capacity=1)
    assert index.failure("s", "a").connectivities == {"a": 500, "b": 200}


def test_parallel_links_that_differ_must_be_told_apart(graph):
    index = graph.synced([("s", "c", 1), ("s", "c", 3), ("c", "d", 2), ("c", "d", 2)], capacity="capacity")
    for ask in (index.failure, index.link_outage):
        with pytest.raises(InputError, match="differ in capacity; choose from"):
            ask("s", "c")
        with pytest.raises(LookupError, match="does not join 's' and 'c'"):
            ask("s", "c", link=graph.link("c", "d"))
    strong = index.network()[0].units.tolist().index(3)
    assert index.link_outage("s", "c", link=strong) == {"c": 1, "d": 1}
    assert index.link_outage("d", "c") == {"d": 2}


def test_decimals_are_floats_in_cypher_and_exact_in_python(graph):
    exact = Decimal("123456789.012345678")
    index = graph.synced([("s", "a", 0.1), ("s", "b", exact), ("a", "b", 2 * exact)], capacity="capacity")
    rows = [[node, exact + Decimal("0.1"), exact] for node in "ab"]
    assert rows_of(index.link_outage("s", "a")) == rows
    assert index.firm("a") == index.risks("a")[1].after == Decimal("0.1")
    for ask in BOTH:
        found = sorted(ask(graph, "outage", element=graph.link("s", "a")))
        assert found == [[node, float(before), float(after)] for node, before, after in rows]


@pytest.mark.short_pass
def test_a_group_is_found_by_any_value_that_a_link_has(graph):
    long = "🚇" * 3000
    values = [7, 8.0, 2.5, True, "O'Hara / `x`", long + "a", long + "b", 1, 0.0001, 12345678.5, 1e20, -0.0]
    values += ["\u00a0padded ", ["listed"], float("inf"), 2.0**-44]
    made_by_cypher = """[
        date('2026-03-01'), datetime('2026-03-01T10:00:00Z'), datetime('2026-03-01T10:00+01:00'),
        datetime('2026-03-01T10:00[Europe/Vienna]'), datetime('2026-03-02T10:00[UTC]'),
        localdatetime('2026-03-01T10:00:00.123456789'), time('10:00Z'), localtime('10:00'), duration('P1D'),
        duration('P1M2DT-3.5S'), point({x: 1, y: 7}), point({latitude: 52.1, longitude: 4.9})]"""
    count = len(values) + graph.value(f"RETURN size({made_by_cypher})")
    graph.load([("s", str(place)) for place in range(count)])
    graph.run(
        f"MATCH ()-[r]->(n) SET r.duct = ($values + {made_by_cypher})[toInteger(n.name)]", values=values
    )
    graph.sync(groups=["duct", "type"])
    index = graph.client.index("net")
    own = "MATCH ()-[r:LINK]->(own) WITH own.name AS own, r.duct AS given"
    for asking in (
        "CALL mincut.groupOutage($index, $property, given) YIELD node RETURN own, node.name",
        f"CALL (given) {{ {plain_query('groupOutage').replace('$value', 'given')} }} RETURN own, node",
    ):
        rows = graph.run(f"{own} {asking}", index="net", property="duct")
        assert sorted(rows) == sorted([str(place)] * 2 for place in range(count))
    for node, value in graph.run(f"{own} RETURN own, given"):
        assert index.group_outage("duct", value) == {node: 0}, value
    for place, value in [(0, "7"), (0, 7.0), (1, 8), (8, "0.0001"), (8, 0.0001), (13, "listed")]:
        assert index.group_outage("duct", value) == {str(place): 0}
        for ask in BOTH:
            assert ask(graph, "groupOutage", property="duct", value=value) == [[str(place), 1, 0]]
    assert len(index.group_outage("type", "LINK")) == count

    for property, value, fault in [
        ("duct", "nowhere", "does not know the group 'nowhere'; run `mincut sync` if it is new"),
        ("duct", [7, 8], "several groups; ask for one at a time"),
        ("duct", "7; 8", "several groups; ask for one at a time"),
        ("duct", long, "does not know the group"),
        ("duct", None, "does not know the group"),
        ("owner", 7, "no groups by 'owner'; sync it with --group"),
    ]:
        with pytest.raises(InputError, match=fault):
            index.group_outage(property, value)
        for ask in BOTH:
            with pytest.raises(Neo4jError, match=fault):
                ask(graph, "groupOutage", property=property, value=value)


@pytest.mark.parametrize("storage", ["elements", "pages"])
def test_knows_is_false_where_a_question_would_be_an_error(graph, storage):
    index = graph.synced(RING, storage=storage)
    graph.add("e", "new")
    graph.add("a", "e")
    graph.run("""
        MATCH (c {name: 'c'})-[r]->(d {name: 'd'})
        CREATE (copy:Site), (copy)-[like:LINK]->(d), (d)-[odd:LINK]->(:Other)
        SET copy = properties(c), copy.name = 'copy', like = properties(r), odd = properties(d)""")
    odd = graph.value("MATCH ()-[r]->(:Other) RETURN elementId(r)")
    unknown = [graph.node("new"), graph.link("a", "e"), graph.node("copy"), graph.link("copy", "d")]
    for ask in BOTH:
        for element in [odd, "no id", None]:
            assert ask(graph, "knows", element=element) == [[False]]
        for element in unknown:
            assert ask(graph, "knows", element=element) == [[False]]
            with pytest.raises(Neo4jError, match="does not know this element; run `mincut sync`"):
                ask(graph, "outage", element=element)
        assert ask(graph, "knows", "nett", element=graph.node("a")) == [[False]]
        with pytest.raises(Neo4jError, match="a node, not a link"):
            ask(graph, "failure", link=graph.node("a"))
    assert graph.run("RETURN mincut.knows('net', 7), mincut.knows(null, null)") == [[False, False]]
    assert index.knows("a") and index.knows("a", "b")
    assert not any(index.knows(*keys) for keys in (["new"], ["copy"], ["nobody"], ["a", "e"], ["a", "d"]))
