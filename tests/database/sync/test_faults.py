"""A sync among dying processes, broken connections and a server that is short of memory or restarts."""

import logging
import os
import signal
import subprocess
import sys
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

from mincut_connector import Client
from mincut_connector.database.store import elements
from mincut_connector.database.sync import generation
from mincut_connector.database.transport.connection import Database
from mincut_connector.errors import DatabaseError
from mincut_oracle import Network
from tests.database.commands import running
from tests.database.graph import RING, SELECTION, once_at
from tests.database.proxy import Proxy
from tests.database.server import environment_for

# Each victim is a fork, which spares it the seconds of importing and loading the kernels.
DIES_AT_A_STAGE = """
import os, sys
from mincut_connector import Client
from mincut_connector.database.sync import generation
from mincut_oracle import Analysis, Network

generation.LATE_READERS_SECONDS = 0
warm = Analysis(Network.from_links([(0, 1), (1, 2), (2, 0)]), [0], threads=1)
warm.labels(), warm.outages().worst()

def progress(stage, done, total):
    if stage == fatal and done == total:
        os.kill(os.getpid(), 9)

for line in sys.stdin:
    storage, fatal = line.strip().split(" ", 1)
    if not os.fork():
        Client.connect().sync("net", storage=storage, progress=progress)
        os._exit(0)
    print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
"""


@pytest.fixture(scope="module")
def sync_killed_after(server):
    command, environment = [sys.executable, "-c", DIES_AT_A_STAGE], os.environ | environment_for(server)
    with running(command, stdin=subprocess.PIPE, env=environment) as parent:

        def sync(stage, storage):
            print(storage, stage, file=parent.stdin, flush=True)
            assert parent.stdout.readline() == f"{-signal.SIGKILL}\n"

        yield sync


def assert_no_debris(graph):
    assert not graph.client.sync("net").built
    status = graph.client.status("net")
    assert (status.state, status.pending, status.failure) == ("ready", None, None)
    assert graph.generations_stored() == {status.live.generation}
    query = """
        MATCH (n) WHERE NOT n:Site AND any(key IN keys(n) WHERE key STARTS WITH 'mincut') RETURN n"""
    assert graph.run(query) == []
    for of_the_other_storage in ["slot0", "slot1"] if status.live.in_pages else ["number"]:
        assert graph.carried(of_the_other_storage) == {}
    graph.assert_answers()


@pytest.mark.parametrize(
    "stage",
    ["reading links", "writing pages", "labelling nodes", "labelling links", "switching", "tidying up"],
)
def test_kill_at_any_stage(graph, next_storage, stage, sync_killed_after):
    graph.synced([*RING, ("s", "leaves")])
    old = graph.links()
    graph.add("e", "a")
    graph.add("e", "passing")
    graph.run("MATCH (n {name: 'leaves'}) REMOVE n:Site")
    sync_killed_after(stage, next_storage)
    graph.assert_answers(None if stage == "tidying up" else old)
    assert graph.client.status("net").failure == (None if stage == "reading links" else "it was cut short")

    graph.run("MATCH (n {name: 'passing'}) REMOVE n:Site")
    assert graph.client.sync("net").built
    assert_no_debris(graph)


def test_kill_then_the_graph_changes_back(graph, storage, sync_killed_after):
    graph.synced(RING)
    graph.add("e", "a")
    sync_killed_after("labelling nodes", storage)
    graph.remove("e", "a")
    assert graph.client.sync("net").built
    assert graph.carried("connectivity")["e"] == 1
    assert_no_debris(graph)


@pytest.mark.parametrize("fault", ["lose", "hide"])
def test_every_commit_breaks_once(graph, storage, server, fault, caplog, monkeypatch):
    monkeypatch.setattr("tenacity.wait_random_exponential.__call__", lambda *_: 0)
    monkeypatch.setattr(generation, "LATE_READERS_SECONDS", 0)
    graph.wipe_schema()
    graph.load(RING)
    before, commits = graph.contents(), Counter()

    def on_commit(request):
        commits["all"] += 1
        return fault if commits["all"] % 2 else "pass"

    with Proxy(server, on_commit) as proxy:
        assert proxy.client.sync("net", **SELECTION, sources=["s"], storage=storage).built
        assert_no_debris(graph)
        assert proxy.client.sync("net", storage="pages" if storage == "elements" else "elements").built
        assert_no_debris(graph)
        proxy.client.drop("net")
    assert graph.contents() == before
    assert caplog.text.count("broke during a commit; retrying") == commits["all"] // 2 > 20


def test_a_load_is_not_repeated_after_a_commit_of_unknown_outcome(graph, server):
    network = Network.from_links(RING)
    with (
        Proxy(server, lambda request: "hide" if b"CREATE (a)" in request else "pass") as proxy,
        pytest.raises(DatabaseError, match="--replace"),
    ):
        proxy.client.load(network, **SELECTION)
    assert len(graph.links()) == len(RING)


def test_retries_are_bounded(graph, server):
    with Proxy(server, lambda request: "lose") as proxy, pytest.raises(DatabaseError, match="broke"):
        Client(proxy.client.driver, retry_seconds=0.5).indexes()


def test_a_syntax_error_is_not_retried(graph):
    attempts = []
    with pytest.raises(DatabaseError, match="SyntaxError"):
        Database(graph.client.driver, None).write(lambda tx: attempts.append(1) or tx.run("RETRUN 1"))
    assert attempts == [1]


@pytest.mark.short_pass
def test_a_batch_too_large_for_the_server_is_halved(graph, storage, caplog, monkeypatch):
    monkeypatch.setattr(elements, "_SMALLEST_BATCH", 10_000)
    keys = [f"{node:0>1500}" for node in range(8000)]
    graph.load([(keys[0], key) for key in keys[1:]])
    caplog.clear()
    with caplog.at_level(logging.WARNING):
        graph.sync(sources=keys[0])
    assert "labelling links: a batch of 7999 is halved" in caplog.text
    assert "retrying" not in caplog.text
    assert graph.client.staleness("net") is None
    assert graph.client.index("net").failure(keys[0], keys[-1]) == {keys[-1]}


def test_the_server_dies_and_restarts_in_mid_sync(graph, server, caplog):
    """One restart, which is slow, meets a sync for each storage and each move."""
    ways = {f"{old} to {new}": (old, new) for old in ("elements", "pages") for new in ("elements", "pages")}
    graph.load(RING)
    for name, (old, _) in ways.items():
        graph.sync(name, storage=old)
    graph.add("e", "a")
    restart = threading.Thread(target=server.start)
    all_there = threading.Barrier(len(ways), lambda: (server.stop(cleanly=False), restart.start()))

    def sync(name):
        with Client.connect() as client:
            progress = once_at("labelling links", lambda: all_there.wait(120))
            return client.sync(name, storage=ways[name][1], progress=progress, lease_seconds=20).built

    try:
        with ThreadPoolExecutor(len(ways)) as pool:
            assert all(pool.map(sync, ways))
    finally:
        restart.join()
    assert "retrying in" in caplog.text
    for name in ways:
        assert not graph.client.sync(name).built
        graph.assert_answers(name=name)
    assert graph.generations_stored() == {status.live.generation for status in graph.client.indexes()}
