"""Syncs that follow one another, and what is left after a drop."""

import math

import pytest

from mincut_connector.database.sync.results import Change
from mincut_oracle.errors import InputWarning
from tests.database.commands import mincut, rows
from tests.database.graph import RING


def labels(graph):
    contents = graph.contents()
    return [node for node in contents["nodes"] if node[1] != ["MincutIndex"]], contents["links"]


def test_an_unchanged_graph_is_not_built_or_labelled_again(graph, storage):
    graph.synced(RING)
    graph.run("MATCH (n:Site) SET n.note = 'of no concern'")
    before, status, stages = labels(graph), graph.client.status("net"), set()
    result = graph.client.sync("net", progress=lambda stage, *_: stages.add(stage))
    assert (result.built, result.reason, result.changes) == (False, None, [])
    assert "building" not in stages
    assert labels(graph) == before
    after = graph.client.status("net")
    assert (after.live, after.synced_at) == (status.live, status.synced_at)
    assert after.checked_at > status.checked_at


@pytest.mark.short_pass
def test_each_sync_reports_what_changed(graph, storage):
    graph.synced(RING)
    graph.remove("a", "b")
    graph.add("d", "s")
    graph.add("d", "f")
    graph.run("MATCH (n {name: 'e'}) REMOVE n:Site")
    [status] = rows("status", "--verify", code=1)
    assert (status["current"], status["reason"]) == (False, "the graph has changed")

    assert graph.client.sync("net").changes == [
        Change("a", 2, 1),
        Change("b", 2, 1),
        Change("d", 1, 2),
        Change("e", 1, None),
        Change("f", None, 1),
    ]
    graph.assert_answers()
    assert graph.run("MATCH (n {name: 'e'})-[r]-() RETURN keys(n), keys(r)") == [[["name"], []]]
    assert rows("status", "--verify")[0]["current"] is True


def test_a_deleted_source_makes_the_index_stale(graph):
    graph.synced(RING)
    graph.run("MATCH (n {name: 's'}) DETACH DELETE n")
    assert "the source 's'" in rows("status", "--verify", code=1)[0]["reason"]


def test_the_last_link_may_go(graph, storage):
    index = graph.synced([("s", "a")])
    graph.remove("s", "a")
    with pytest.warns(InputWarning, match="no 'LINK' relationship"):
        graph.client.sync("net")
    assert index.connectivities() == {"s": math.inf, "a": 0}
    assert index.insertion("s", "a") == {"a"}


def test_old_pages_last_until_the_next_sync(graph, storage):
    graph.synced(RING)
    generations = [graph.client.status("net").live.generation]
    for node in "xy":
        graph.add("e", node)
        graph.client.sync("net")
        generations.append(graph.client.status("net").live.generation)
        assert graph.generations_stored() == set(generations[-2:])
    graph.client.sync("net")
    assert graph.generations_stored() == {generations[-1]}
    graph.client.drop("net")
    graph.sync()
    assert generations == sorted(set(generations))
    assert graph.client.status("net").live.generation > generations[-1]


@pytest.mark.parametrize("has_own_index", [False, True])
@pytest.mark.short_pass
def test_indexes_live_side_by_side_and_a_drop_restores_the_database(graph, storage, has_own_index):
    graph.wipe_schema()
    graph.load(RING)
    graph.run("MATCH (n:Site) SET n.tags = ['a', 'b'], n.mincut = 1")
    if has_own_index:
        graph.run("CREATE CONSTRAINT site_name FOR (n:Site) REQUIRE n.name IS UNIQUE")
    before = graph.contents()

    graph.sync("net")
    graph.sync("net_slot0", sources=["e"])
    graph.client.sync("net", sources=["a"])
    assert graph.value("SHOW INDEXES YIELD labelsOrTypes WHERE labelsOrTypes = ['Site'] RETURN count(*)") == 1
    graph.assert_answers(sources=["a"])
    assert "CREATE INDEX" not in mincut("drop", "net").stderr
    graph.assert_answers(name="net_slot0", sources=["e"])
    assert graph.client.staleness("net_slot0") is None

    graph.run("MATCH (n {name: 'e'}) REMOVE n:Site")
    told = mincut("drop", "net_slot0").stderr
    assert ("CREATE INDEX FOR (n:`Site`) ON n.`name`" in told) != has_own_index
    graph.run("MATCH (n {name: 'e'}) SET n:Site")
    assert graph.contents() == before
    graph.wipe_schema()


def test_changes_have_the_names_of_their_nodes(graph):
    graph.run("""
        CREATE (s:Site {id: 1, name: 'Core'})
               -[:LINK]->(:Site {id: 2, name: 'Breda'})-[:LINK]->(:Site {id: 3})""")
    graph.sync(key="id", sources=[1])
    graph.remove("Core", "Breda")
    changes = graph.client.sync("net").changes
    assert [(change.node, change.name) for change in changes] == [(2, "Breda"), (3, None)]
