"""The plugin runs in the user's server, and heeds the limits of the user's transaction."""

from concurrent.futures import ThreadPoolExecutor

import neo4j
import pytest
from neo4j.exceptions import Neo4jError

from tests.database.commands import eventually
from tests.database.graph import RING
from tests.database.server import MOST_STEPS

pytestmark = pytest.mark.short_pass

NODES, ON_PATHS = 14_000, 6000
# New links make two long one-way paths that feed many leaves, and the search from each leaf walks both.
# It is one call, so that Cypher itself has no chance to stop the query between rows.
SLOW = f"""
    WITH COLLECT {{ MATCH (n:Site) RETURN n ORDER BY n.name }} AS n
    WITH [i IN range(2, {ON_PATHS}) | {{a: n[i - 2], b: n[i]}}]
       + [leaf IN n[{ON_PATHS + 1}..] | {{a: n[{ON_PATHS - 1}], b: leaf}}]
       + [leaf IN n[{ON_PATHS + 1}..] | {{a: n[{ON_PATHS}], b: leaf}}] AS added
    CALL mincut.whatIf('net', [], added) YIELD node RETURN count(node)"""
RUNNING = (
    "SHOW TRANSACTIONS YIELD transactionId, currentQuery WHERE currentQuery = $slow RETURN transactionId"
)


def assert_fails(graph, query, fault, **parameters):
    with pytest.raises(Neo4jError, match=fault):
        graph.run(query, **parameters)


def test_the_solver_heeds_the_limits_on_steps_time_and_memory_and_a_termination(graph):
    graph.run("UNWIND range(2, $count - 1) AS name CREATE (:Site {name: name})", count=NODES // 2)
    graph.run("UNWIND range($count / 2, $count - 1) AS name CREATE (:Site {name: name})", count=NODES)
    graph.run("CREATE (:Site {name: 0})-[:LINK]->(:Site {name: 1, load: 1})")
    graph.run("CALL db.clearQueryCaches()")
    graph.sync(sources=[0], orientation="natural", demand="load", outages=False)

    # A call that ignored its transaction would end with this error, and not with the next two.
    assert_fails(graph, SLOW, f"limit of {MOST_STEPS} steps.*Python client")
    assert_fails(graph, neo4j.Query(SLOW, timeout=0.5), r"(?s)mincut\.whatIf.*timeout|TransactionTimedOut")

    def terminate():
        return [graph.run("TERMINATE TRANSACTIONS $id", id=id) for [id] in graph.run(RUNNING, slow=SLOW)]

    graph.run("TERMINATE TRANSACTIONS $id", id="neo4j-transaction-0")
    assert terminate() == []
    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(assert_fails, graph, SLOW, "[Tt]erminated")
        eventually(terminate)
        call.result()

    # The server allows 16 MB. The solver needs 3, and the sort holds the rest if its text is ``full``.
    start = """
        UNWIND ['', $held] AS held WITH held ORDER BY size(held)
        MATCH (a:Site {name: 1}), (b:Site {name: 2}) WITH held, a, [a, b] AS failed"""
    full = "x" * 7_100_000  # at two bytes each
    assert graph.run(f"{start} RETURN mincut.unserved('net', a)", held=full) == [[1], [1]]
    for ending, rows in {
        "RETURN mincut.unserved('net', failed)": [[1], [1]],
        "UNWIND range(1, 9) AS time CALL mincut.outage('net', failed) YIELD node RETURN node": [],
    }.items():
        assert graph.run(f"{start} {ending}", held="") == rows
        assert_fails(graph, f"{start} {ending}", r"db\.memory\.transaction\.max", held=full)


def test_pages_are_kept_for_the_transaction_and_no_longer(graph):
    graph.synced(RING)
    ask = "MATCH (n:Site {name: 'c'}) CALL mincut.outage('net', n) YIELD node RETURN count(node)"
    with graph.client.driver.session(database="neo4j") as session:
        with session.begin_transaction() as tx:
            assert tx.run(ask).value() == [4]
            graph.run("MATCH (p:MincutPage) WHERE p.id CONTAINS '/outages/' DELETE p")
            assert tx.run(ask).value() == [4]
        with pytest.raises(Neo4jError, match="has no outages"):
            session.run(ask).consume()
