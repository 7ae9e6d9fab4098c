"""The build's time in passes, its memory, and how both grow."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.support.checking import check_samples
from benchmarks.support.graphs import FAMILIES, RATED_GRIDS, Graph, best_linked, read_rated
from benchmarks.support.memory import allocated, peak_of_process
from benchmarks.support.table import Row
from benchmarks.support.timing import against_a_pass, best_time, best_times, shown

MOST_SPARSE_PASSES, MOST_RATED_PASSES = 143, 275
# By network: the threads, where None is all cores, and the passes that its build may take.
TARGETS = {
    "telecom-kdl": (1, MOST_SPARSE_PASSES),
    "internet-as22july06": (1, 99),
    "power-activsg70k": (None, 110),
    "road-ny": (None, 61),
    "road-florida": (None, 275),
}


def passes(name: str, graph: Graph) -> Row:
    return _passes(f"`{name}`", graph, *TARGETS.get(name, (None, None)))


def rated_passes(folder: Path) -> Iterator[Row]:
    """The grids with their ratings, and a water network without its capacities as a small, sparse graph."""
    water = read_rated(folder, "water-ky4")
    yield _passes("`water-ky4`", Graph(water.a, water.b, source=best_linked(water)), 1, MOST_SPARSE_PASSES)
    for name, source in RATED_GRIDS.items():
        grid = read_rated(folder, name)
        graph = Graph(grid.a, grid.b, grid.units, grid.keys.index(source))
        yield _passes(f"rated `{name}`", graph, None, MOST_RATED_PASSES)


def _passes(name: str, graph: Graph, threads: int | None, most: int | None) -> Row:
    analysis = graph.build()
    check_samples(graph, analysis)
    timed = partial(best_time, partial(graph.build, threads), 0.2, 1)
    build, one_pass = against_a_pass(analysis.network, graph.source, timed)
    detail = f"{shown(build)} / {shown(one_pass)}, {analysis.network.node_count:,} nodes"
    return Row(
        f"build{' on one thread' * (threads == 1)} / pass, {name}", build / one_pass, most, True, detail
    )


def with_capacities(name: str, graph: Graph) -> Iterator[Row]:
    weighted = graph._replace(capacity=np.random.default_rng(0).integers(1, 1001, len(graph.a)))
    check_samples(weighted, weighted.build())
    without, with_them = best_times(graph.build, weighted.build)
    detail = f"{shown(with_them)} / {shown(without)}"
    yield Row(
        f"with random capacities up to 1,000 / without, `{name}`", with_them / without, None, True, detail
    )


def largest_build(name: str, graph: Graph) -> Iterator[Row]:
    peak, kept = peak_of_process(partial(_bytes_a_node, graph))
    detail = f"whole process; the oracle keeps {kept:.0f} bytes a node"
    yield Row(
        f"peak memory / 1 GB, `{name}`", peak / 1e9, 1 if name == "road-florida" else None, True, detail
    )
    alone, together = best_times(lambda: graph.build(1), graph.build)
    yield Row(
        f"one thread / all cores, `{name}`",
        alone / together,
        None,
        False,
        f"{shown(alone)} / {shown(together)}",
    )


def growth(size: int) -> Iterator[Row]:
    for name, generate in FAMILIES.items():
        small, large = generate(size), generate(10 * size)
        check_samples(small, small.build(), 1)
        before, after = best_times(small.build, large.build)
        yield Row(
            f"time at 10 times the size, {name}",
            after / before,
            None if name == "preferential attachment" else 20,
            True,
            f"{shown(after)} / {shown(before)}",
        )
        before, after = allocated(small.build), allocated(large.build)
        detail = f"{after / 1e6:.3g} MB / {before / 1e6:.3g} MB"
        yield Row(f"memory at 10 times the size, {name}", after / before, 12, True, detail)


def _bytes_a_node(graph: Graph) -> float:
    oracle = graph.build().oracle
    return oracle.nbytes / len(oracle.keys)
