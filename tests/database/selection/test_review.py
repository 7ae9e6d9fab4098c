"""What a sync says of a selection that is valid, and may not be what was meant."""

from decimal import Decimal

import pytest

from tests.database.commands import mincut, refusal
from tests.database.graph import OPTIONS, RING, SELECTION
from tests.database.selection.models import MODELS
from tests.database.selection.reading import snapshot_of

SYNC = ["sync", "net", *OPTIONS, "--source", "s", "--dry-run"]
DEVICES = ["sync", "net", "--label", "Device", "--key", "hostname", "--source", "core", "--dry-run"]
CABLE = "(:Device)-[:HAS_INTERFACE]->(:Port)-[:CONNECTED_TO]->(:Port)<-[:HAS_INTERFACE]-(:Device)"


def test_without_links_it_shows_what_lies_between_the_nodes(graph):
    graph.run(MODELS["devices"].cypher)
    said = mincut(*DEVICES, "--relationship", "CONNECTED_TO").stderr
    assert "no 'CONNECTED_TO' relationship joins two nodes with the label 'Device'" in said
    assert CABLE in said and "--links" in said
    assert CABLE in mincut(*DEVICES, "--links", "MATCH (a:Device)-[link]->(b:Device) RETURN *").stderr
    graph.run("MATCH ()-[r:CONNECTED_TO]->() DELETE r")
    said = mincut(*DEVICES, "--relationship", "HAS_INTERFACE").stderr
    assert "they have (:Device)-[:HAS_INTERFACE]->(:Port)" in said


def test_sources_that_reach_nothing(graph):
    graph.run("CREATE (:Site {name: 's'})-[:`UP LINK`]->(:Site {name: 'a'})-[:LINK]->(:Site {name: 'b'})")
    said = mincut(*SYNC).stderr
    assert "the sources reach no other node" in said
    assert "(:Site)-[:`UP LINK`]->(:Site). If that is a link, pass --relationship 'UP LINK'" in said
    assert mincut(*SYNC, "--relationship", "UP LINK").stderr == ""


def test_twins_that_differ_in_type(graph):
    graph.load(RING)
    graph.run("MATCH (d {name: 'd'}), (e {name: 'e'}) CREATE (e)-[:RADIO]->(d)")
    both = [*SYNC, "--relationship", "RADIO"]
    assert "2 of 7 links have a reverse twin" in mincut(*both).stderr
    assert "merged twins differ in type" in mincut(*both, "--reciprocal", "merge").stderr
    assert mincut(*both, "--reciprocal", "separate").stderr == ""
    options = SELECTION | {"relationship": ["LINK", "RADIO"], "sources": "s"}
    groups = snapshot_of(graph, **options, reciprocal="merge", groups="type").groups["type"]
    assert (groups["LINK"].size, groups["RADIO"].size) == (6, 1)


def test_parallel_cables_each_merge_with_their_own_twin(graph):
    for a, b, duct in [("s", "a", "east"), ("s", "a", "west"), ("a", "s", "west"), ("a", "s", "east")]:
        graph.add(a, b, duct=duct)
    groups = snapshot_of(graph, **SELECTION, sources="s", reciprocal="merge", groups="duct").groups
    assert sorted(group.links.tolist() for group in groups["duct"].values()) == [[0], [1]]


def test_a_filter_that_splits_twins(graph):
    for a, b in RING:
        graph.add(a, b, up=a != "d")
        graph.add(b, a, up=a != "d")
    filtered = [*SYNC, "--where", "up=true", "--reciprocal", "merge"]
    assert mincut(*filtered).stderr == ""
    graph.run("MATCH ({name: 'a'})-[r]->({name: 's'}) SET r.up = false")
    assert "the filter keeps 's' to 'a' but drops its reverse twin" in mincut(*filtered).stderr


def test_capacities_that_are_missing_or_computed(graph):
    for a, b, capacity in [("s", "a", 0.1 * 3), ("s", "b", 100), ("s", "c", None), ("s", "d", float("inf"))]:
        graph.add(a, b, mw=capacity)
    assert "--default-capacity" in refusal(*SYNC, "--capacity", "mw")
    assert "round" in mincut(*SYNC, "--capacity", "mw", "--default-capacity", "7").stderr
    snapshot = snapshot_of(graph, **SELECTION, sources="s", capacity="mw", default_capacity=7, decimals=2)
    assert sorted(map(snapshot.network.capacity, range(4))) == [Decimal("0.3"), 7, 7, 100]
    assert snapshot.warnings == []


def test_groups_are_part_of_the_fingerprint(graph):
    for (a, b), duct in zip(RING, [7, 7.0, ["7", "east"], "east; west", None, None], strict=True):
        graph.add(a, b, duct=duct)
    plain, grouped = (snapshot_of(graph, **SELECTION, sources="s", groups=groups) for groups in ([], "duct"))
    assert {name: group.size for name, group in grouped.groups["duct"].items()} == {
        "7": 3,
        "east": 2,
        "west": 1,
    }
    graph.run("MATCH ()-[r]->({name: 'e'}) SET r.duct = 'west'")
    assert snapshot_of(graph, **SELECTION, sources="s", outages=False).fingerprint == plain.fingerprint
    assert snapshot_of(graph, **SELECTION, sources="s", groups="duct").fingerprint != grouped.fingerprint
    assert "no selected link has the group property 'name'" in refusal(*SYNC, "--group", "name")


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        ("(:Site {ip: 'a'})", "2 nodes with the label 'Site' have the 'name' or 'ip' 'a'"),
        ("(:Site {ip: 'x'}), (:Site)", "the key property 'name' or 'ip' is missing on 1 of the nodes"),
        ("(:Site {ip: 4.5})", "must be all text or all integers"),
    ],
)
def test_several_keys_that_do_not_fit(graph, nodes, message):
    graph.load(RING)
    graph.run(f"CREATE {nodes}")
    assert message in refusal(*SYNC, "--key", "ip")
