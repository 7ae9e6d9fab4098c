"""A server that stops answering, comes back with older data, or whose name does not resolve."""

import base64
import pickle
import socket
import time

import pytest

from mincut_connector import Client
from mincut_connector.database.transport import connection
from mincut_connector.database.transport.connection import Database
from mincut_connector.errors import DatabaseError
from tests.database.commands import eventually
from tests.database.graph import RING, SELECTION
from tests.database.proxy import Proxy


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(connection, "_LEAST_PATIENCE_SECONDS", 1)


def test_the_servers_error_is_not_hidden_by_a_result_that_failed_with_it(graph):
    def work(tx):
        earlier = tx.run("UNWIND range(1, 3) AS x RETURN x")
        try:
            tx.run("UNWIND range(1, 10000000) AS x RETURN collect(toString(x))").consume()
        finally:
            list(earlier)

    with pytest.raises(connection.BatchTooLargeError):
        Database(graph.client.driver, "neo4j").read(work, divisible=True)


def test_a_sync_gives_up_on_dropped_packets(graph, server):
    graph.load(RING)
    with Proxy(server) as proxy:

        def progress(stage, done, total):
            if stage == "building":
                proxy.flowing.clear()

        # The driver alone would report a timeout, after two minutes.
        with pytest.raises(DatabaseError, match="has not answered for 5 s"):
            Client(proxy.client.driver, retry_seconds=5).sync(
                "net", **SELECTION, sources=["s"], progress=progress
            )
    assert graph.generations_stored() == set()


def test_a_write_that_was_given_up_is_never_committed(graph, server, impatient):
    with Proxy(server) as proxy:
        transactions = []

        def work(tx):
            transactions.append(tx)
            proxy.flowing.clear()
            tx.run("CREATE (:Site)").consume()

        proxy.client.indexes()
        with pytest.raises(DatabaseError, match="has not answered"):
            Database(proxy.client.driver, None, retry_seconds=0).write(work)
        proxy.flowing.set()
        eventually(lambda: all(tx.closed() for tx in transactions))
    assert graph.value("MATCH (n:Site) RETURN count(n)") == 0


def test_slow_work_on_a_live_server_outlasts_the_budget(graph):
    slow = Database(graph.client.driver, None, retry_seconds=0)
    assert slow.read(lambda tx: time.sleep(6) or tx.run("RETURN 7").single()[0]) == 7


def test_failed_attempts_count_towards_the_budget(graph, server):
    """Each takes longer than the budget, so the one retry that is always made is the last."""
    attempts = []
    with Proxy(server, lambda request: time.sleep(1) or "lose") as proxy, pytest.raises(DatabaseError):
        Database(proxy.client.driver, None, retry_seconds=0.9).write(
            lambda tx: attempts.append(tx.run("RETURN 1").consume())
        )
    assert len(attempts) == 2


def test_the_driver_is_closed_once_and_only_after_the_probes_have_ended(graph, server, impatient):
    with Proxy(server) as proxy:
        driver, closings = proxy.client.driver, []
        close = driver.close
        driver.close = lambda: closings.append(proxy.flowing.is_set()) or close()
        proxy.client.indexes()
        proxy.flowing.clear()
        with pytest.raises(DatabaseError, match="has not answered"):
            Database(driver, None, retry_seconds=0).rows("RETURN 1")
        proxy.client.close()
        with pytest.raises(DatabaseError, match="the client is closed"):
            proxy.client.indexes()
        assert closings == []
        proxy.flowing.set()
        eventually(lambda: closings)
    assert closings == [True]


def test_an_idle_client_closes_its_driver_at_once(graph):
    with Client.connect() as client:
        client.indexes()
    assert client.driver._closed


@pytest.mark.short_pass
def test_a_client_outlives_the_transactions_that_it_saw(graph):
    """After a restore from a dump, the client's bookmark names a transaction that the server lacks."""
    graph.synced(RING)
    with Client.connect() as client:
        client.indexes()
        bookmarks = client.driver.execute_query_bookmark_manager
        [bookmark] = bookmarks.get_bookmarks()
        # A list of one database: its id, of 16 bytes, and the number of its last transaction.
        packed = base64.b64decode(bookmark.removeprefix("FB:"))
        later = "FB:" + base64.b64encode(packed[:19] + b"\xcb" + (2**40).to_bytes(8) + packed[-1:]).decode()
        bookmarks.update_bookmarks([bookmark], [later])
        with (
            pytest.raises(Exception, match="BookmarkTimeout"),
            client.driver.session(bookmark_manager=bookmarks) as session,
        ):
            session.begin_transaction().run("MATCH (n) RETURN count(n)").consume()
        assert client.index("net").connectivity("a") == 2
        assert client.driver.execute_query("RETURN 1").records


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
@pytest.mark.parametrize("code", [socket.EAI_NONAME, socket.EAI_BADFLAGS])
def test_a_name_that_does_not_resolve_is_retried_and_reported(graph, server, monkeypatch, scheme, code):
    """Every driver raises a bare ValueError for the second code, and 5.26 does for both."""
    resolve, failures = socket.getaddrinfo, [1]

    def fail_at_first(host, *arguments, **options):
        if host == "neo4j.invalid" and failures:
            failures.pop()
            raise socket.gaierror(code, "no such name")
        return resolve("127.0.0.1", *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", fail_at_first)
    uri = server.uri.replace("bolt://127.0.0.1", f"{scheme}://neo4j.invalid")
    with Client.connect(uri) as client:
        assert (client.indexes(), failures) == ([], [])
    failures += [1] * 100
    with Client.connect(uri) as client, pytest.raises(DatabaseError, match="cannot reach Neo4j"):
        client.indexes()


def test_results_pickle_without_their_connection(graph):
    graph.load(RING)
    result, index = graph.sync(), graph.client.index("net")
    for value in (
        result,
        graph.client.status("net"),
        index.failure("c", "d"),
        index.node_outage("c"),
        index.risks("e"),
    ):
        assert pickle.loads(pickle.dumps(value)) == value
