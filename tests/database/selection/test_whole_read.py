"""An element that nobody touches during a read is read exactly once, whatever else is written meanwhile."""

import math
import threading

import pytest

from mincut_connector.database.selection import scan
from mincut_connector.database.transport.connection import Database

SIZE = 60
RING = [(f"n{node}", f"n{(node + 1) % SIZE}") for node in range(SIZE)]
OUTSIDER = "CREATE (:Site {name: 'off', up: false})-[:LINK]->(:Other)"
LOSE_THE_OLDEST = "MATCH (n {name: 'off'})-->(m) WITH n, m ORDER BY n.age LIMIT 1 DETACH DELETE n, m"


@pytest.fixture
def index(graph, monkeypatch):
    """A ring that is read in several parts, and lies behind other elements of its label and its type."""
    monkeypatch.setattr(scan, "_ROWS_IN_A_PART", 20)
    graph.run(f"UNWIND range(1, 80) AS age {OUTSIDER.replace('up:', 'age: age, up:')}")
    graph.load(RING)
    graph.run("MATCH (n:Site) WHERE n.up IS NULL SET n.up = true")
    graph.sync(sources="n0", node_where={"up": True})
    return graph.client.index("net")


def after_each_read(monkeypatch, write):
    read, lock = Database.read, threading.Lock()

    def read_then_write(*arguments, **options):
        with lock:
            result = read(*arguments, **options)
            write()
            return result

    monkeypatch.setattr(Database, "read", read_then_write)


def ends(network):
    return sorted(map(network.ends, range(network.link_count)))


@pytest.mark.parametrize("writes", [[OUTSIDER, LOSE_THE_OLDEST], [OUTSIDER]])
def test_writes_outside_the_selection_disturb_nothing(graph, index, monkeypatch, caplog, writes):
    after_each_read(monkeypatch, lambda: list(map(graph.run, writes)))
    assert ends(index.network()[0]) == sorted(RING)
    assert not graph.client.sync("net").built
    assert "starting over" not in caplog.text
    assert set(index.connectivities().values()) == {2, math.inf}


def test_a_read_too_large_for_the_server_is_split(graph, caplog):
    index = graph.synced(RING, sources="n0")
    in_small_steps = "MATCH (n:Site) CALL (n) { SET n.note = n.name + $note } IN TRANSACTIONS OF 5 ROWS"
    try:
        graph.run(in_small_steps, note="." * 400_000)
        network, _ = index.network(["note"])
    finally:
        graph.run(in_small_steps, note=None)
    assert "reading nodes: a batch of 1000 is halved" in caplog.text
    assert [note.rstrip(".") for note in network.node_data["note"]] == list(network.keys)
    assert ends(network) == sorted(RING)


@pytest.mark.parametrize(
    "write",
    [
        "MATCH (n {name: 'n7'}) SET n.name = 'renamed'",
        "MATCH (n {name: 'n7'}) CREATE (n)-[:LINK]->(:Site {name: 'new', up: true})",
    ],
)
def test_a_write_between_nodes_and_links_loses_no_link(graph, index, write):
    def progress(stage, done, total):
        if stage == "reading links" and not written:
            written.append(graph.run(write))

    written = []
    assert ends(index.network(progress=progress)[0]) == sorted(RING)
    assert written


def test_a_fault_that_passes_fails_no_read(graph, index):
    """An element that is deleted in mid-read looks like one without a key."""

    def progress(stage, done, total):
        if stage == "reading nodes" and done == total:
            graph.run("MATCH (n:Site) WHERE n.name IS NULL DELETE n")

    graph.run("CREATE (:Site {up: true})")
    assert ends(index.network(progress=progress)[0]) == sorted(RING)
