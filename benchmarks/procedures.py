"""The plugin's answers for sets, for demand and in bulk, each beside ``RETURN 1`` or a build in Python."""

import random
import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import neo4j

from benchmarks.support.graphs import RATED_GRIDS, Graph, dual_homed
from benchmarks.support.table import Row
from mincut_connector import Client, read_network
from mincut_oracle import Analysis, Network

_GRID = "power-activsg10k"
_FAILED = "WITH COLLECT { UNWIND $ids AS id MATCH ()-[r]->() WHERE elementId(r) = id RETURN r } AS failed"
_ONE_LINK = "MATCH ()-[failed]->() WHERE elementId(failed) = $ids[0]"
_OUTAGE = "CALL mincut.outage($index, failed) YIELD node, after RETURN node.name, after"
_SHORTAGE = "CALL mincut.shortage($index, failed) YIELD node, after RETURN node.name, after"


class Synced:
    """A network in the database, with an index and a label of this name."""

    def __init__(self, client: Client, name: str, network: Network, source: Any, **options: Any) -> None:
        self.name, self.network, self.source, self._driver = name, network, source, client.driver
        numbered = network.with_data(link_data={"number": list(range(network.link_count))})
        client.load(numbered, label=name, relationship=name, key="name")
        if network.has_capacities:
            options["capacity"] = "capacity"
        client.sync(
            name,
            label=name,
            relationship=name,
            key="name",
            sources=[source],
            reciprocal="separate",
            **options,
        )
        query = f"MATCH ()-[r:{name}]->() RETURN elementId(r) ORDER BY r.number"
        self.ids = [id for [id] in client.driver.execute_query(query).records]

    def median_call(
        self, query: str, size: int, count: int, expected: Callable[[list[int]], Any]
    ) -> tuple[float, float]:
        """Return the median seconds of the query on random sets of links, and those of ``RETURN 1``."""
        rng, calls, idle = random.Random(0), [], []
        with self._driver.session(database="neo4j") as session:
            for call in range(2 * count):
                links = rng.sample(range(len(self.ids)), size)
                idle.append(_timed(session, "RETURN 1")[0])
                seconds, rows = _timed(session, query, index=self.name, ids=[self.ids[it] for it in links])
                calls.append(seconds)
                if call < count // 10 and not _agree(dict(rows), expected(links)):
                    raise AssertionError(
                        f"the plugin gave a wrong answer for the links {links} of {self.name}"
                    )
        # The first half warms the JVM.
        return statistics.median(calls[count:]), statistics.median(idle[count:])

    def in_bulk(self, pattern: str, procedure: str, column: str) -> tuple[float, float]:
        """Return the seconds a call, and the rows a call, of one query that asks about every element."""
        query = f"""
            MATCH {pattern}
            CALL (e) {{ CALL mincut.{procedure}($index, e) YIELD {column} RETURN count(*) AS rows }}
            RETURN count(*), sum(rows)"""
        with self._driver.session(database="neo4j") as session:
            seconds, [[calls, rows]] = min(_timed(session, query, index=self.name) for _ in range(3))
        return seconds / calls, rows / calls

    def build_seconds(self) -> float:
        network = self.network
        graph = Graph(network.a, network.b, network.units, network.keys.index(self.source))
        return min(_seconds(graph.build) for _ in range(5))


def measure(client: Client, folder: Path) -> Iterator[Row]:
    """Yield the rows for those of the networks that the folder has, and for one that is generated."""
    if (path := folder / "telecom-kdl.csv.gz").exists():
        kdl = Synced(client, "kdl", read_network(path, reciprocal="separate"), "715")
        yield _against(
            "a set of four links in Cypher on telecom-kdl", "RETURN 1", *_four_links(kdl, 3000), 10
        )
    if (rated := folder.with_name("rated")).exists():
        yield from _rated_grid(client, rated)
    hubs = Synced(client, "hubs", dual_homed(50_020).network(), 0, outages=False)
    measure = "a set of four links in Cypher on 20 hubs with 50,000 sites"
    yield _against(measure, "one build", _four_links(hubs, 30)[0], hubs.build_seconds(), 10)


def _rated_grid(client: Client, folder: Path) -> Iterator[Row]:
    nodes = folder / f"{_GRID}-nodes.csv.gz"
    network = read_network(folder / f"{_GRID}.csv.gz", "capacity", nodes=nodes, reciprocal="separate")
    columns = {name: [int(x or 0) for x in network.node_data[name]] for name in ("demand", "supply")}
    grid = Synced(client, "grid", network.with_data(columns), RATED_GRIDS[_GRID])
    measure = f"a set of four links in Cypher on rated {_GRID}"
    yield _against(measure, "one build", _four_links(grid, 40)[0], grid.build_seconds(), 10)

    client.sync("loads", label="grid", relationship="grid", key="name", capacity="capacity",
                reciprocal="separate", demand="demand", supply="supply", outages=False)  # fmt: skip
    analysis = Analysis(grid.network, demand="demand", supply="supply")
    ending = _SHORTAGE.replace("$index", "'loads'")
    call, idle = grid.median_call(f"{_ONE_LINK} {ending}", 1, 3000, analysis.shortage)
    yield _against(f"median CALL mincut.shortage on {_GRID}", "RETURN 1", call, idle, 2)
    call, _ = grid.median_call(f"{_FAILED} {ending}", 4, 30, analysis.shortage)
    yield _against(
        f"the shortage of four links in Cypher on {_GRID}", "one build", call, grid.build_seconds()
    )

    for pattern, procedure, column in (
        ("()-[e:grid]->()", "outage", "node"),
        ("(e:grid)", "risks", "element"),
    ):
        call, rows = grid.in_bulk(pattern, procedure, column)
        measure = f"one of many calls of mincut.{procedure} on {_GRID}, with {rows:.0f} rows each"
        yield _against(measure, "RETURN 1", call, idle)


def _four_links(synced: Synced, count: int) -> tuple[float, float]:
    analysis = Analysis(synced.network, [synced.source])
    return synced.median_call(f"{_FAILED} {_OUTAGE}", 4, count, analysis.outage)


def _against(measure: str, other: str, seconds: float, others: float, target: float | None = None) -> Row:
    detail = f"{1e3 * seconds:.3g} ms against {1e3 * others:.3g} ms"
    return Row(f"{measure}, against {other}", seconds / others, target, True, detail)


def _agree(found: dict[Any, float], expected: Any) -> bool:
    return found.keys() == expected.keys() and all(abs(found[key] - expected[key]) < 1e-3 for key in found)


def _timed(session: neo4j.Session, query: str, **parameters: Any) -> tuple[float, list[Any]]:
    started = time.perf_counter()
    rows = session.run(query, parameters).values()
    return time.perf_counter() - started, rows


def _seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started
