"""Single queries from Python, and how they grow with the graph."""

import statistics
import time
from collections.abc import Callable, Iterator

import numpy as np

from benchmarks.support.checking import require
from benchmarks.support.graphs import Graph, falling_path, ring
from benchmarks.support.table import Row
from benchmarks.support.timing import best_time, best_times, shown
from mincut_oracle import connectivities

QUERIES = 5000


def failure(name: str, graph: Graph) -> Iterator[Row]:
    """The query includes listing its answer."""
    analysis = graph.build()
    network = analysis.network
    links = np.random.default_rng(0).integers(network.link_count, size=QUERIES).tolist()
    ends = [network.ends(link) for link in links]

    def median_query() -> float:
        times = []
        for x, y in ends:
            start = time.perf_counter()
            list(analysis.failure(x, y))
            times.append(time.perf_counter() - start)
        return statistics.median(times)

    remaining = network.select_links(np.arange(network.link_count) != links[0])
    turns = [
        (median_query(), best_time(lambda: connectivities(remaining, analysis.sources), 0, 1))
        for _ in range(15)
    ]
    query, sweep = map(min, zip(*turns, strict=True))
    losers = np.flatnonzero(connectivities(remaining, analysis.sources) < analysis.levels)
    require(
        set(analysis.failure(*ends[0])) == set(losers),
        f"the first sweep agrees about link {links[0]} of {name}",
    )
    yield Row(
        f"first sweep / median failure, `{name}`",
        sweep / query,
        None,
        False,
        f"{shown(sweep)} / {shown(query)}",
    )


def growth(size: int) -> Iterator[Row]:
    for name, generate in (("ring", ring), ("path with falling capacities", falling_path)):
        small, large = _one_destination(generate, size), _one_destination(generate, 30 * size)
        for kind in small:
            before, after = best_times(small[kind], large[kind], 0.05)
            detail = f"{shown(after / QUERIES)} / {shown(before / QUERIES)}"
            target = None if "batch" in kind else 3
            yield Row(f"{kind} at 30 times the size, {name}", after / before, target, True, detail)


def _one_destination(generate: Callable[[int], Graph], size: int) -> dict[str, Callable[[], list[bool]]]:
    graph, rng = generate(size), np.random.default_rng(0)
    analysis = graph.build()
    links = rng.integers(len(graph.a), size=QUERIES)
    xs, ys, zs, us = graph.a[links], graph.b[links], *rng.integers(1, size, size=(2, QUERIES))
    failures, insertions = np.column_stack((xs, ys, us)).tolist(), np.column_stack((xs, zs, us)).tolist()
    tasks: dict[str, Callable[[], list[bool]]] = {
        "`u in degradation`": lambda: [u in analysis.degradation(x, y) for x, y, u in failures],
        "`u in insertion`": lambda: [u in analysis.insertion(x, z) for x, z, u in insertions],
        "batch `in_degradation`": lambda: analysis.in_degradation(xs, ys, us).tolist(),
        "batch `in_insertion`": lambda: analysis.in_insertion(xs, zs, us).tolist(),
    }
    answers = [task() for task in tasks.values()]
    require(answers[:2] == answers[2:], "single queries and batches agree")
    return tasks
