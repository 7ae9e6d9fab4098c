"""``--links``: which rows are one link, and what a wrong query is told."""

import random

import pytest

from mincut_oracle import Analysis, InputWarning
from tests.database.commands import refusal
from tests.database.graph import flows
from tests.database.selection.models import MODELS
from tests.database.selection.reading import snapshot_of

DEVICES = {"label": "Device", "key": "hostname", "sources": "core"}
CABLES = "MATCH (a:Device)-[h]->(i)-[r:CONNECTED_TO]-(j)<-[k]-(b:Device)"
SYNC = ["sync", "net", "--label", "Device", "--key", "hostname", "--source", "core", "--links"]


@pytest.fixture
def devices(graph):
    graph.run(MODELS["devices"].cypher)
    return lambda links, **options: snapshot_of(graph, **DEVICES, links=links, **options)


def levels(snapshot):
    analysis = Analysis(snapshot.network, snapshot.sources)
    return {key: analysis.connectivity(key) for key in snapshot.network.keys}


@pytest.mark.parametrize(("arrow", "link"), [("-", "r"), ("->", "[h, r, k]"), ("-", "[a, i, r, null, j, b]")])
def test_twins_are_known_however_the_pattern_matches(devices, arrow, link):
    query = f"{CABLES.replace('TO]-', 'TO]' + arrow)} RETURN a, b, {link} AS link"
    snapshot = devices(query, reciprocal="merge")
    assert [levels(snapshot)[key] for key in ("d1", "d2", "a1", "a2")] == [2, 2, 2, 2]
    assert (snapshot.network.link_count, snapshot.link_relationships.is_shared) == (7, False)
    assert "14 of 14 links have a reverse twin" in refusal(*SYNC, query)


@pytest.mark.parametrize("seed", range(3))
def test_rows_in_any_order_give_the_same_network(graph, seed):
    chance = random.Random(seed)
    links = [[*chance.choices(range(6), k=2), chance.randint(0, 9)] for _ in range(20)] + [[0, 1, 1]]
    graph.run(
        """UNWIND $links AS l MERGE (a:Bus {id: l[0]}) MERGE (b:Bus {id: l[1]})
        CREATE (a)-[:TO]->(:Line {mw: l[2]})-[:TO]->(b)""",
        links=links,
    )
    query = """MATCH (a:Bus)-[:TO]-(link:Line)-[:TO]-(b:Bus)
        RETURN a, b, link, link.mw AS capacity, a.id AS near ORDER BY rand();"""
    one, other = (
        snapshot_of(graph, label="Bus", key="id", sources=0, links=query, groups="near") for _ in "12"
    )
    assert levels(one) == flows(links, [0])
    assert (one.fingerprint, one.warnings) == (other.fingerprint, [])
    assert sum(group.size for group in one.groups["near"].values()) == sum(len({a, b}) for a, b, _ in links)


def test_columns_serve_as_properties(graph, devices):
    query = f"{CABLES} RETURN a, b, [i, j] AS link, i.speed AS `per second`, i.speed > 10 AS fast // all"
    snapshot = devices(query, capacity="per second", where={"fast": True})
    assert (levels(snapshot)["d1"], levels(snapshot)["a1"]) == (140, 0)
    graph.run("MATCH (i {id: 'd1:e1'}) SET i.speed = 25")
    with pytest.warns(
        InputWarning, match="the smaller counts: the link between 'core' and 'd1' has 25, not 100"
    ):
        graph.client.sync("net", **DEVICES, links=query, capacity="per second", dry_run=True)


def test_links_with_an_end_outside_are_counted(devices):
    snapshot = devices(f"{CABLES} RETURN a, b, [i, j] AS link", node_where={"hostname": ["core", "d1", "a1"]})
    assert (snapshot.network.link_count, snapshot.left_out) == (2, 5)


def test_a_cable_moved_to_another_port_is_a_change(graph, devices):
    query = f"{CABLES} RETURN a, b, [i, j] AS link"
    before = devices(query).fingerprint
    graph.run("""
        MATCH (d)-[:HAS_INTERFACE]->(old {id: 'a1:e1'})-[:CONNECTED_TO]->(j) DETACH DELETE old
        CREATE (d)-[:HAS_INTERFACE]->(:Port)-[:CONNECTED_TO]->(j)""")
    assert devices(query).fingerprint != before


def test_a_wrong_query_is_told_why_and_writes_nothing(graph, devices):
    before = graph.contents()
    for query, message in [
        (f"{CABLES} RETURN a, b, r AS Link", "no column 'link' (it must return"),
        (f"{CABLES} RETURN a, r AS link", "no column 'b'"),
        (f"{CABLES} RETURN a.hostname AS a, b, r AS link", "in 'a', which must be a node"),
        (f"{CABLES} RETURN a, b, i.id AS link", "in 'link', which must be a relationship, a node or"),
        (f"{CABLES} RETURN a, b, [[r]] AS link", "a flat list"),
        ("MATCH p = (a:Device)-[*3]-(b:Device) RETURN a, b, p AS link", "a path (return its relationships)"),
        (f"{CABLES} RETURN a, b, null AS link", "has nothing in 'link'"),
        ("MATCH (a {hostname: 'a1'})-[r]->() RETURN a, null AS b, r AS link", "a = 'a1' has no end 'b'"),
        (f"{CABLES} MATCH (c {{hostname: 'core'}}) RETURN a, b, [r, c] AS link", "selected node 'core' in"),
        (f"{CABLES} MATCH (c {{id: 'd1:e1'}}) RETURN a, b, c AS link", "has the same 'link' as the row"),
        (f"{CABLES} RETURN a, b, [i, j] AS link, i.sped AS capacity", "is missing; --default-capacity"),
        (f"{CABLES} RETURN a, b, r AS link, i.speed", "must be aliased"),
        (f"{CABLES} RETURN a, b, r AS link, 1 / (i.speed - 10) AS capacity", "query fails: / by zero"),
        (f"{CABLES} WHERE i.speed = $speed RETURN a, b, r AS link", "speed"),
        ("MATCH (a RETURN a", "query fails: Invalid input"),
        (f"{CABLES} SET r.seen = true RETURN a, b, r AS link", "must only read"),
        (f"{CABLES} CALL db.createLabel('Made') RETURN a, b, r AS link", "must only read"),
    ]:
        assert message in refusal(*SYNC, query), query
    for option in ("--group", "--capacity"):
        assert f"no column 'duct' ({option} names it)" in refusal(
            *SYNC, f"{CABLES} RETURN *, r AS link", option, "duct"
        )
    assert graph.contents() == before
