"""Any set of failures and new links: the plugin and the client against independent max-flows."""

import random
from decimal import Decimal

import pytest
from neo4j.exceptions import Neo4jError

from mincut_connector.errors import StaleIndexError
from mincut_oracle import InputError
from tests.database.graph import RING
from tests.database.query.asking import plugin, rows_of
from tests.database.query.many_networks import KINDS, ManyNetworks, ask_set
from tests.database.query.model import Model, sites
from tests.database.query.test_schemas import cabled, panel

pytestmark = pytest.mark.filterwarnings("ignore::mincut_oracle.errors.InputWarning")

OUTAGE = "CALL mincut.outage('net', failed) YIELD node, before, after RETURN node.name, before, after"
WHAT_IF = """
    CALL mincut.whatIf('net', failed, COLLECT {
      UNWIND $added AS link MATCH (a:Site {name: link[0]}), (b:Site {name: link[1]})
      RETURN {a: a, b: b, capacity: link[2]}
    }) YIELD node, before, after RETURN node.name, before, after"""


@pytest.mark.short_pass
@pytest.mark.parametrize("kind", KINDS)
def test_random_networks_against_max_flows(graph, kind):
    rng = random.Random(kind)
    networks = ManyNetworks(graph, rng, kind, count=40)
    index, before = graph.client.index("net"), networks.connectivities()

    failed = networks.random_failures(rng)
    after = networks.connectivities(failed)
    expected = sorted([node, had, after[node]] for node, had in before.items() if after.get(node, had) < had)
    assert len(expected) > 20
    assert sorted(ask_set(graph, OUTAGE, failed.ids)) == expected
    assert rows_of(index.outage(failed.link_ids, failed.nodes)) == expected

    failed, added = networks.random_failures(rng), networks.random_new_links(rng)
    after = networks.connectivities(failed, added) | dict.fromkeys(failed.nodes, 0)
    expected = [[node, before.get(node), left] for node, left in after.items() if left != before.get(node)]
    assert any(had is not None and had < left for _, had, left in expected)
    assert sorted(ask_set(graph, WHAT_IF, failed.ids, added=added)) == sorted(expected)


def test_elements_of_a_link_query(graph):
    links = cabled(graph)
    model = Model(sites(graph), links, ["s"])
    for elements in ([panel(graph, "q"), links[0].elements[1]], [panel(graph, "p"), *links[4].elements]):
        failed = [number for number, link in enumerate(links) if set(link.elements) & set(elements)]
        assert sorted(ask_set(graph, OUTAGE, elements)) == model.outage(failed) != []


@pytest.mark.parametrize("storage", ["elements", "pages"])
def test_twins_fail_their_link_once(graph, storage):
    for duct in "xyz":
        graph.add("s", "a", duct=duct)
        graph.add("a", "s", duct=duct)
    graph.sync(reciprocal="merge", groups=["duct"], storage=storage)
    ids = dict(graph.run("MATCH (n)-[r:LINK]->() RETURN n.name + r.duct, elementId(r)"))
    for failed, left in ((["sx", "ax"], 2), (["sx", "ay"], 1), (["sx", "ax", "sy", "ay", "az"], 0)):
        assert ask_set(graph, OUTAGE, [ids[name] for name in failed]) == [["a", 3, left]]


@pytest.mark.short_pass
def test_lists_that_are_empty_nested_repeated_or_hold_nulls(graph):
    index = graph.synced([*RING, ("s", "a")], reciprocal="separate", outages=False)

    def outage(failed):
        match = "MATCH (b {name: 'b'})-[r]->({name: 'c'})-[back]->({name: 's'})"
        return sorted(graph.run(f"{match} WITH *, {failed} AS failed {OUTAGE}"))

    assert outage("[]") == outage("null") == outage("[null]") == rows_of(index.outage()) == []
    alone = [["a", 3, 2], ["b", 2, 1], ["c", 2, 1]]
    assert outage("[r]") == outage("[r, null, r]") == rows_of(index.outage([("b", "c")])) == alone
    assert outage("[[r], back]") == [*alone[:2], ["c", 2, 0], ["d", 1, 0], ["e", 1, 0]]
    assert outage("[b, r]") == rows_of(index.outage([("b", "c")], ["b"])) == [alone[0], alone[2]]
    assert index.outage([("s", "a"), ("a", "s")]) == dict.fromkeys("abc", 1)
    with pytest.raises(Neo4jError, match=r"--no-outages; an element in a list, as in \[r\]"):
        outage("r")
    with pytest.raises(InputError, match="each take a list"):
        index.outage(nodes="b")


def test_an_unknown_element_is_named(graph):
    graph.synced(RING)
    graph.add("e", "new")
    known, new = graph.link("s", "a"), graph.link("e", "new")
    with pytest.raises(Neo4jError, match=rf"relationship {new} from 'e' to 'new' at \[1\] of the list; run"):
        ask_set(graph, OUTAGE, [known, new])
    with pytest.raises(Neo4jError, match=r"value 'a' at \[0\] of the list: it is not a node"):
        graph.run("CALL mincut.outage('net', ['a'])")


def test_new_links(graph):
    graph.synced([("s", "a", 5), ("a", "b", 2)], capacity="capacity")

    def what_if(added):
        query = f"""
            MATCH (s {{name: 's'}})-[r]->(a {{name: 'a'}}), (b {{name: 'b'}})
            CALL mincut.whatIf('net', {added}) YIELD node, before, after RETURN node.name, before, after"""
        return sorted(graph.run(query))

    assert what_if("[], [{a: s, b: b, capacity: 0.25}]") == [["a", 5, 5.25], ["b", 2, 2.25]]
    assert what_if("r, {a: s, b: b, capacity: 100}") == [["a", 5, 2], ["b", 2, 100]]
    assert what_if("s") == what_if("[s], null") == [["a", 5, 0], ["b", 2, 0], ["s", None, 0]]
    for added, fault in {
        "{a: s, b: b}": "needs a capacity for each new link",
        "{a: s, b: b, capacity: -1}": "not a number of at least 0",
        "{a: s, b: b, capacity: '7'}": "not a number of at least 0",
        "{a: s, b: b, capacity: 1e30}": "so large or so fine",
        "{a: s, b: b, capacity: 1e-30}": "so large or so fine",
        "{a: s, b: b, capcity: 1}": "write it as",
        "{a: s, capacity: 1}": r"the end b of the new link at \[0\]: it is null",
        "{a: r, b: b, capacity: 1}": "as a part of a link, not as a node",
    }.items():
        with pytest.raises(Neo4jError, match=fault):
            what_if(f"[], [{added}]")


def test_sets_are_answered_as_of_the_last_sync(graph):
    index = graph.synced([("s", "a", 0.5), ("s", "b", 2), ("a", "b", 1), ("b", "c", 1)], capacity="capacity")
    failed = [graph.link("s", "a"), graph.link("b", "c")]
    expected = {"a": 1, "b": 2, "c": 0}
    assert not index.current().is_behind
    graph.add("s", "c", capacity=4)
    assert {node: after for node, _, after in ask_set(graph, OUTAGE, failed)} == expected
    assert index.outage([("s", "a"), ("b", "c")]) == expected
    assert index.analysis().connectivity("c") == 1
    current = index.current()
    assert (current.is_behind, current.synced_at) == (True, index.synced_at)
    assert current.analysis().connectivity("c") == 5

    graph.client.sync("net")
    outage = index.outage([("s", "a"), ("b", "c")])
    assert (outage, outage.before("b")) == (expected | {"c": 4}, Decimal("3.5"))


def test_links_by_their_own_ids_and_groups_with_nodes(graph):
    for id, (a, b, capacity) in enumerate([("s", "a", 1), ("s", "a", 3), ("a", "b", 9), ("s", "b", 2)], 10):
        graph.add(a, b, capacity=capacity, asset=id, hall="west" if id == 13 else None)
    graph.run("MATCH (n {name: 'a'}) SET n.hall = 'west'")
    for storage in ("elements", "pages"):
        options = {"link_id": "asset", "groups": ["hall"], "node_groups": ["hall"], "storage": storage}
        graph.sync(capacity="capacity", reciprocal="separate", **options)
        index = graph.client.index("net")
        assert index.link_ends("id=11") == index.link_ends(11) == ("s", "a", "11")
        assert index.link_outage(*index.link_ends("11")) == index.outage(["11"]) == {"a": 3, "b": 3}
        assert index.outage([("a", "s", "10"), "id=13"]) == {"a": 3, "b": 3}
        with pytest.raises(LookupError, match="14"):
            index.link_ends("14")
        assert index.group_outage("hall", "west") == {"b": 0}
        assert plugin(graph, "groupOutage", property="hall", value="west") == [["b", 6, 0]]


def test_an_index_of_an_older_version_says_so_until_its_next_sync(graph):
    index = graph.synced(RING)
    graph.run("MATCH (p:MincutPage) WHERE p.id CONTAINS '/network/' DELETE p")
    failed = [graph.link("s", "a"), graph.link("c", "d")]
    assert ask_set(graph, OUTAGE, failed[:1]) != []
    with pytest.raises(Neo4jError, match=r"no stored network.*run `mincut sync`"):
        ask_set(graph, OUTAGE, failed)
    with pytest.raises(StaleIndexError, match="no stored network"):
        index.outage([("s", "a")])
    graph.client.sync("net")
    assert len(ask_set(graph, OUTAGE, failed)) == 5


def test_a_damaged_network_is_an_error(graph):
    graph.synced(RING)
    failed = [graph.link("s", "a"), graph.link("c", "d")]
    page = "MATCH (p:MincutPage) WHERE p.id ENDS WITH '/network/b/0'"
    whole = graph.value(f"{page} RETURN properties(p)")
    for damage in ({"bytes": b"\x01"}, {"bytes": b"\x63" * 6}, {"bytes": "text"}, {"width": 3}, {"parts": 0}):
        graph.run(f"{page} SET p = $properties", properties=whole | damage)
        with pytest.raises(Neo4jError, match="is damaged"):
            ask_set(graph, OUTAGE, failed)
