"""What an index does not know is an error that names the cause, and never an empty or a wrong answer."""

import pytest
from neo4j.exceptions import Neo4jError

from mincut_connector.errors import DatabaseError, StaleIndexError, UnknownIndexError
from mincut_oracle import UnknownLinkError, UnknownNodeError
from tests.database.graph import RING
from tests.database.query.asking import BOTH


def about_link(graph, link):
    node = graph.node("a")
    questions = [(name, {"link": link}) for name in ("failure", "degradation", "impact")]
    return [*questions, ("affects", {"link": link, "node": node})]


def about_node(graph, node):
    known, link = graph.node("a"), graph.link("s", "a")
    return [
        ("connectivity", {"node": node}),
        ("dependencies", {"node": node}),
        ("insertion", {"a": node, "b": known}),
        ("insertion", {"a": known, "b": node}),
        ("affects", {"link": link, "node": node}),
    ]


def assert_refused(graph, questions, fault, index="net"):
    for query, elements in questions:
        for ask in (graph.plain, graph.plugin):
            with pytest.raises(Neo4jError, match=fault):
                ask(query, index, **elements)


def test_unknown_index(graph):
    graph.synced(RING)
    questions = about_link(graph, graph.link("a", "b")) + about_node(graph, graph.node("b"))
    assert_refused(graph, questions, "'nett' does not exist; run `mincut sync`", "nett")
    with pytest.raises(UnknownIndexError, match=r"mincut sync.*did you mean 'net'"):
        graph.client.index("nett")


@pytest.mark.short_pass
def test_new_elements(graph):
    index = graph.synced(RING)
    graph.add("e", "new")
    graph.add("a", "e")
    assert_refused(graph, about_link(graph, graph.link("a", "e")), "this relationship; run `mincut sync`")
    assert_refused(graph, about_node(graph, graph.node("new")), "this node; run `mincut sync`")
    for ask in (lambda: index.failure("a", "e"), lambda: index.insertion("a", "new")):
        with pytest.raises(StaleIndexError, match="mincut sync"):
            ask()


def test_elements_that_do_not_exist(graph):
    index = graph.synced([*RING, ("e", "Breda")])
    with pytest.raises(UnknownNodeError, match="did you mean 'Breda'"):
        index.connectivity("breda")
    for key in (7, 2**70, None, ("a",), "\ud800"):
        with pytest.raises(UnknownNodeError):
            index.connectivity(key)
    with pytest.raises(UnknownLinkError):
        index.degradation("a", "e")
    for nothing in (None, "no id"):
        for query, elements in about_link(graph, nothing) + about_node(graph, nothing):
            with pytest.raises(Neo4jError, match="no node or relationship has this elementId"):
                graph.plain(query, **elements)
    for given, cause in (("null", "null"), ("'a'", "not a node or a relationship")):
        with pytest.raises(Neo4jError, match=f"does not know this relationship: it is {cause}"):
            graph.run(f"CALL mincut.failure('net', {given})")


@pytest.mark.short_pass
def test_a_sync_is_advised_only_for_what_the_selection_takes(graph):
    graph.run("""
        CREATE (s:Site {name: 's', zone: 1})-[:LINK {status: 'up'}]->(a:Site {name: 'a', zone: 1.0}),
               (a)-[:LINK {status: 'up'}]->(b:Site {name: 'b', zone: true}),
               (b)-[:LINK {status: 'down'}]->(s),
               (a)-[:LINK {status: 'up'}]->(:Site {name: 'far', zone: 2}),
               (b)-[:PLANNED]->(:Site {name: 'c', zone: 1}),
               (a)-[:LINK {status: 'up'}]->(:Depot {name: 'depot'})""")
    graph.sync(where={"status": "up"}, node_where={"zone": [1, True]})
    graph.run("""
        MATCH (a {name: 'a'}) CREATE (a)-[:LINK {status: 'up'}]->(:Site {name: 'new', zone: 1.0}),
                                     (:Site {zone: 1})""")
    [[depot, to_depot]] = graph.run("MATCH ()-[r]->(n:Depot) RETURN elementId(n), elementId(r)")
    causes = {
        graph.link("b", "s"): ": it is left out by --where status",
        graph.link("b", "c"): ": it is left out by --relationship",
        graph.link("a", "far"): ": it has an end that is left out by --node-where zone",
        to_depot: ": it has an end that is left out by --label",
        graph.node("far"): ": it is left out by --node-where zone",
        depot: ": it is left out by --label",
        graph.value("MATCH (n:Site) WHERE n.name IS NULL RETURN elementId(n)"): ": it has no key",
        graph.link("a", "new"): "; run `mincut sync`",
        graph.node("new"): "; run `mincut sync`",
    }
    for element, cause in causes.items():
        for ask in BOTH:
            with pytest.raises(Neo4jError, match=f"does not know this element{cause}") as raised:
                ask(graph, "outage", element=element)
            assert ("mincut sync" in raised.value.message) == ("sync" in cause)

    index = graph.client.index("net")
    for ends, option in ((("b", "s"), "--where status"), (("b", "c"), "--relationship")):
        with pytest.raises(UnknownLinkError, match=f"is left out of the index by {option}$"):
            index.link_outage(*ends)
    with pytest.raises(UnknownNodeError, match=r"'far' is left out of the index by --node-where zone$"):
        index.connectivity("far")


@pytest.mark.parametrize(
    "copy",
    [
        "MATCH (x:Site {name: 'a'}), (y:Site {name: 'e'}) CREATE (x)-[copy:LINK]->(y)",
        "CREATE (a)-[copy:PLANNED]->(b)",
        "CREATE (x:Archive)-[copy:LINK]->(y:Archive) SET x = properties(a), y = properties(b)",
    ],
)
def test_labels_copied_to_another_relationship(graph, copy):
    graph.synced(RING)
    link = graph.value(f"""
        MATCH (a {{name: 'c'}})-[r]->(b {{name: 'd'}}) {copy}
        SET copy = properties(r) RETURN elementId(copy)""")
    assert_refused(graph, about_link(graph, link), "does not know this relationship")


def test_labels_copied_to_another_node(graph):
    index = graph.synced(RING)
    graph.run("MATCH (n {name: 'd'}) CREATE (copy:Site) SET copy = properties(n), copy.name = 'copy'")
    assert_refused(graph, about_node(graph, graph.node("copy")), "does not know this node")
    with pytest.raises(StaleIndexError):
        index.connectivity("copy")


def test_missing_pages(graph):
    index = graph.synced([(node, node + 1) for node in range(600)], sources=[0])
    graph.run("MATCH (p:MincutPage) WHERE p.id ENDS WITH '/ranks/1' OR p.id CONTAINS '/spans/256/' DELETE p")
    questions = [("failure", {"link": graph.link(0, 1)}), ("dependencies", {"node": graph.node(1)})]
    assert_refused(graph, questions, "run `mincut sync`")
    for ask in (index.connectivities, index.oracle, lambda: index.failure(0, 1)):
        with pytest.raises(StaleIndexError):
            ask()
    assert "pages" in graph.client.sync("net").reason
    assert len(index.failure(0, 1)) == 600


def test_the_plugin_misses_a_deleted_node(graph):
    graph.synced(RING)
    graph.run("MATCH (n {name: 'e'}) DETACH DELETE n")
    with pytest.raises(Neo4jError, match="'e', which is gone; run `mincut sync`"):
        graph.plugin("failure", link=graph.link("c", "d"))


def test_a_newer_format_is_neither_read_nor_written(graph):
    graph.synced(RING)
    graph.run("MATCH (i:MincutIndex) SET i.format = 3")
    before = graph.contents()
    assert_refused(graph, about_link(graph, graph.link("a", "b")), "newer format; upgrade")
    for act in (graph.client.index, graph.client.sync, graph.client.drop):
        with pytest.raises(DatabaseError, match="upgrade"):
            act("net")
    assert graph.contents() == before
