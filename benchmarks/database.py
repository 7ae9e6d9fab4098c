"""A sync and a procedure call on a real Neo4j, each beside the plainest thing that does its I/O."""

import math
import random
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import neo4j

from benchmarks.table import Row
from mincut_connector import Client, read_network
from mincut_connector.server.embedded import EmbeddedServer, free_port, kept_password
from mincut_oracle import Analysis, Network

NETWORK, SOURCE, CONNECTIVITY_SUM = "road-ny", "140961", 657_199
_BATCH = 10_000
_WARM_UP_LINKS = 60_000
_CALLS = 4000

_FAILURE = """
    MATCH ()-[r]->() WHERE elementId(r) = $link
    CALL mincut.failure('Site', r) YIELD node, connectivity RETURN node.name, connectivity"""


def measure(folder: Path) -> Iterator[Row]:
    """Nothing, if the folder lacks the network."""
    for path in sorted(folder.glob(f"{NETWORK}.csv*"))[:1]:
        network = read_network(path)
        with tempfile.TemporaryDirectory() as home:
            server = EmbeddedServer(Path(home), free_port(), kept_password(Path(home)))
            try:
                server.start()
                with Client.connect(
                    server.uri, username="neo4j", password=server.password, database="neo4j"
                ) as client:
                    _warm_up(client, network)
                    client.load(network, label="Site", relationship="Site", key="name")
                    yield from _syncs(client)
                    yield _calls(client, network)
            finally:
                server.stop(cleanly=False)


def _warm_up(client: Client, network: Network) -> None:
    """Compiles the kernels and warms the JVM for both sides, on a part of the network."""
    part = Network.from_links(map(network.ends, range(_WARM_UP_LINKS)))
    client.load(part, label="Warm", relationship="Warm", key="name")
    _plain_script(client.driver, "Warm", 0)
    for _ in range(2):
        _sync(client, "Warm", part.keys[0])


def _syncs(client: Client) -> Iterator[Row]:
    def row(measure: str, seconds: float, plain: float, target: float) -> Row:
        values = client.index("Site").connectivities().values()
        _check(sum(value for value in values if value != math.inf) == CONNECTIVITY_SUM, "a wrong sum")
        detail = f"{seconds:.1f} s against {plain:.1f} s"
        return Row(f"{measure} of {NETWORK}, against the plain script", seconds / plain, target, True, detail)

    plain = _timed(lambda: _plain_script(client.driver, "Site", 1))
    yield row("first sync", _timed(lambda: _check(_sync(client, "Site", SOURCE), "no build")), plain, 1.5)
    yield row(
        "unchanged sync", _timed(lambda: _check(not _sync(client, "Site", SOURCE), "a build")), plain, 0.4
    )
    # A self-loop changes the graph, and none of the answers that are checked.
    client.driver.execute_query("MATCH (n:Site {name: $name}) CREATE (n)-[:Site]->(n)", name=SOURCE)
    plain = _timed(lambda: _plain_script(client.driver, "Site", 2))
    yield row(
        "sync after a change", _timed(lambda: _check(_sync(client, "Site", SOURCE), "no build")), plain, 1.5
    )


def _sync(client: Client, name: str, source: Any) -> bool:
    return client.sync(name, label=name, relationship=name, key="name", sources=[source]).built


def _plain_script(driver: neo4j.Driver, name: str, value: int) -> None:
    """On one thread: read the links a record each, then set one integer on every node and link."""
    nodes: dict[str, None] = {}
    links = []
    with driver.session(database="neo4j") as session:
        query = f"MATCH (a:{name})-[r:{name}]->(b:{name}) RETURN elementId(a), elementId(r), elementId(b)"
        for a, link, b in session.run(query):
            nodes[a] = nodes[b] = None
            links.append(link)
        for pattern, ids in (("(e)", list(nodes)), ("()-[e]->()", links)):
            query = f"UNWIND $rows AS row MATCH {pattern} WHERE elementId(e) = row[0] SET e.plain = row[1]"
            for start in range(0, len(ids), _BATCH):
                session.run(query, rows=[(id, value) for id in ids[start : start + _BATCH]]).consume()


def _calls(client: Client, network: Network) -> Row:
    analysis = Analysis(network, [SOURCE])
    ends = [network.ends(link) for link in random.Random(0).choices(range(network.link_count), k=2 * _CALLS)]
    query = """
        UNWIND $ends AS pair MATCH (:Site {name: pair[0]})-[r]->(:Site {name: pair[1]})
        RETURN elementId(r), pair"""
    calls, idle = [], []
    with client.driver.session(database="neo4j") as session:
        for link, (x, y) in session.run(query, ends=ends).values():
            started = time.perf_counter()
            session.run("RETURN 1").values()
            between = time.perf_counter()
            answer = session.run(_FAILURE, link=link).values()
            calls.append(time.perf_counter() - between)
            idle.append(between - started)
            expected = sorted([node, analysis.connectivity(node)] for node in analysis.failure(x, y))
            _check(sorted(answer) == expected, f"a wrong answer for the link {x} - {y}")
    # The first half warms the JVM.
    call, nothing = (statistics.median(seconds[-_CALLS:]) for seconds in (calls, idle))
    detail = f"{1e6 * call:.0f} µs against {1e6 * nothing:.0f} µs"
    return Row(f"median CALL mincut.failure on {NETWORK}, against RETURN 1", call / nothing, 2, True, detail)


def _timed(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def _check(holds: bool, fault: str) -> None:
    if not holds:
        raise AssertionError(f"the database benchmark met {fault}")
