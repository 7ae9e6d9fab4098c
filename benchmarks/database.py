"""A sync and a procedure call on a real Neo4j, each beside the plainest thing that does its I/O."""

import random
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

import neo4j
import numpy as np

from benchmarks import procedures
from benchmarks.support.table import Row
from mincut_connector import Client, read_network
from mincut_connector.server.embedded import EmbeddedServer, free_port, kept_password
from mincut_oracle import Analysis, Network

NETWORK, SOURCE = "road-ny", "140961"
_BATCH = 10_000
_WARM_UP_LINKS = 40_000
_CALLS = 4000

_CALL = """
    MATCH ()-[r]->() WHERE elementId(r) = $link
    CALL mincut.{0}('elements', r) YIELD node, {1} RETURN node.name, {1}"""
_ADD_LINK = "MATCH (a:Site {name: $ends[0]}), (b:Site {name: $ends[1]}) CREATE (a)-[:Site]->(b)"
_REMOVE_LINK = "MATCH (:Site {name: $ends[0]})-[r]->(:Site {name: $ends[1]}) WITH r LIMIT 1 DELETE r"
# So that the files' sizes tell how much was logged.
_SERVER_SETTINGS = {"db.tx_log.preallocate": "false", "db.tx_log.rotation.retention_policy": "keep_all"}


class _Cost(NamedTuple):
    seconds: float
    logged: int
    written: int


def measure(folder: Path, name: str = NETWORK, source: str = SOURCE) -> Iterator[Row]:
    """Yield the rows of syncs and of calls, or nothing if the folder lacks the network."""
    for path in sorted(folder.glob(f"{name}.csv*"))[:1]:
        network = read_network(path)
        with tempfile.TemporaryDirectory() as directory:
            home = Path(directory)
            server = EmbeddedServer(home, free_port(), kept_password(home), settings=_SERVER_SETTINGS)
            try:
                server.start()
                with Client.connect(
                    server.uri, username="neo4j", password=server.password, database="neo4j"
                ) as client:
                    _warm_up(client, network)
                    client.load(network, label="Site", relationship="Site", key="name")
                    changed = Analysis(_with_one_more_link(network), [source])
                    yield from _syncs(client, home, changed, name, source)
                    yield from _calls(client, changed, name)
                    yield from procedures.measure(client, folder)
            finally:
                server.stop(cleanly=False)


def _warm_up(client: Client, network: Network) -> None:
    """Compile the kernels and warm the JVM for all sides, on a part of the network."""
    part = Network.from_links(map(network.ends, range(min(_WARM_UP_LINKS, network.link_count))))
    client.load(part, label="Warm", relationship="Warm", key="name")
    _plain_script(client.driver, "Warm", 0)
    for storage in ("elements", "elements", "pages", "pages"):
        selection: dict[str, Any] = {"label": "Warm", "relationship": "Warm", "key": "name"}
        client.sync(f"warm {storage}", **selection, sources=[part.keys[0]], storage=storage)


def _with_one_more_link(network: Network) -> Network:
    """Return the network with a second link for a dead end, which changes some answers."""
    degrees = np.bincount(np.r_[network.a, network.b])
    dead_end = int(np.argmin(np.minimum(degrees[network.a], degrees[network.b])))
    links = [*map(network.ends, range(network.link_count)), network.ends(dead_end)]
    return Network.from_links(links, reciprocal="separate")


def _syncs(client: Client, home: Path, changed: Analysis, name: str, source: str) -> Iterator[Row]:
    def sync(storage: str, builds: bool = True, outages: bool = False) -> _Cost:
        logged = _log_size(home)
        result = client.sync(
            storage,
            label="Site",
            relationship="Site",
            key="name",
            sources=[source],
            storage=storage,
            outages=outages,
        )
        _check(result.built == builds and (result.no_outages is None) == outages, f"the result {result}")
        return _Cost(result.seconds, _log_size(home) - logged, result.written)

    def against_plain(measure: str, cost: _Cost, target: float | None) -> Row:
        detail = f"{cost.seconds:.1f} s against {plain:.1f} s"
        return Row(
            f"{measure} of {name}, against the plain script", cost.seconds / plain, target, True, detail
        )

    plain = _timed(lambda: _plain_script(client.driver, "Site", 1))
    yield against_plain("first sync", sync("elements"), 1.5)
    yield against_plain("unchanged sync", sync("elements", builds=False), 0.4)
    sync("pages")

    network = changed.network
    ends = network.ends(network.link_count - 1)
    client.driver.execute_query(_ADD_LINK, ends=ends)
    elements, pages = sync("elements"), sync("pages")
    for storage in ("elements", "pages"):
        stored = client.index(storage).connectivities()
        _check(
            all(stored[node] == changed.connectivity(node) for node in network.keys), "a wrong connectivity"
        )
    yield against_plain("sync after a change", elements, 1.5)

    after = f"after a change of {name}, pages against elements"
    detail = f"{pages.seconds:.1f} s against {elements.seconds:.1f} s"
    yield Row(f"sync {after}", pages.seconds / elements.seconds, 0.7, True, detail)
    detail = f"{pages.logged / 1e6:.0f} MB against {elements.logged / 1e6:.0f} MB"
    yield Row(f"growth of the log {after}", pages.logged / elements.logged, None, True, detail)
    detail = f"{pages.written:,} against {elements.written:,}"
    yield Row(f"elements written {after}", pages.written / elements.written, 0.02, True, detail)

    # The first sync with outages writes more than later ones. Taking the link out and back makes those build.
    sync("elements", outages=True)
    client.driver.execute_query(_REMOVE_LINK, ends=ends)
    with mock.patch("mincut_connector.database.sync.building.network_pages", return_value=[]):
        without = sync("elements", outages=True)
    client.driver.execute_query(_ADD_LINK, ends=ends)
    whole = sync("elements", outages=True)
    yield against_plain("sync with outages", whole, None)
    detail = f"{whole.seconds:.1f} s against {without.seconds:.1f} s"
    measure = f"sync of {name} with the stored network, against one without"
    yield Row(measure, whole.seconds / without.seconds, 1.1, True, detail)


def _log_size(home: Path) -> int:
    return sum(file.stat().st_size for file in home.glob("data/transactions/neo4j/neostore.transaction.db.*"))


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


def _calls(client: Client, analysis: Analysis, name: str) -> Iterator[Row]:
    network = analysis.network
    links = random.Random(0).choices(range(network.link_count), k=2 * _CALLS)
    query = """
        UNWIND $ends AS pair MATCH (:Site {name: pair[0]})-[r]->(:Site {name: pair[1]})
        RETURN pair, min(elementId(r))"""
    rows = client.driver.execute_query(query, ends=list(map(network.ends, links))).records
    ids = {tuple(pair): id for pair, id in rows}

    for procedure, value in (("failure", "connectivity"), ("outage", "after")):
        calls, idle, answers = [], [], {}
        with client.driver.session(database="neo4j") as session:
            for link in links:
                query, id = _CALL.format(procedure, value), ids[network.ends(link)]
                started = time.perf_counter()
                session.run("RETURN 1").values()
                between = time.perf_counter()
                answers[link] = session.run(query, link=id).values()
                calls.append(time.perf_counter() - between)
                idle.append(between - started)
        # Every link counts 1, so a node that loses has one less afterwards.
        for link, answer in answers.items():
            losers = analysis.failure(*network.ends(link))
            expected = {node: analysis.connectivity(node) - (value == "after") for node in losers}
            _check(dict(answer) == expected, f"a wrong answer for the link {network.ends(link)}")
        # The first half warms the JVM.
        call, nothing = (statistics.median(seconds[-_CALLS:]) for seconds in (calls, idle))
        detail = f"{1e6 * call:.0f} µs against {1e6 * nothing:.0f} µs"
        yield Row(
            f"median CALL mincut.{procedure} on {name}, against RETURN 1", call / nothing, 2, True, detail
        )


def _timed(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def _check(holds: bool, fault: str) -> None:
    if not holds:
        raise AssertionError(f"the database benchmark met {fault}")
