"""The build's time in passes, its memory, and how both grow."""

import multiprocessing
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from benchmarks.graphs import FAMILIES, Graph
from benchmarks.table import Row
from benchmarks.timing import best_times, shown
from benchmarks.witness import check_samples, matrix_of

MOST_PASSES = {"internet-as22july06": 500, "power-activsg70k": 500, "road-ny": 250, "road-florida": 250}


def passes(name: str, graph: Graph) -> Iterator[Row]:
    analysis = graph.build()
    check_samples(graph, analysis)
    # As floats, so that SciPy has nothing to convert within the pass.
    matrix = matrix_of(analysis.network).astype(float)
    one_pass, build = best_times(lambda: breadth_first_order(matrix, graph.source), graph.build)
    detail = f"{shown(build)} / {shown(one_pass)}, {analysis.network.node_count:,} nodes"
    yield Row(f"build / pass, `{name}`", build / one_pass, MOST_PASSES.get(name), True, detail)


def with_capacities(name: str, graph: Graph) -> Iterator[Row]:
    weighted = graph._replace(capacity=np.random.default_rng(0).integers(1, 1001, len(graph.a)))
    check_samples(weighted, weighted.build())
    without, with_them = best_times(graph.build, weighted.build)
    detail = f"{shown(with_them)} / {shown(without)}"
    yield Row(
        f"with random capacities up to 1,000 / without, `{name}`", with_them / without, None, True, detail
    )


def largest_build(name: str, graph: Graph) -> Iterator[Row]:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        peak, kept = pool.apply(_memory_of_process, (graph,))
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
            20,
            True,
            f"{shown(after)} / {shown(before)}",
        )
        before, after = _allocated(small), _allocated(large)
        detail = f"{after / 1e6:.3g} MB / {before / 1e6:.3g} MB"
        yield Row(f"memory at 10 times the size, {name}", after / before, 12, True, detail)


def _allocated(graph: Graph) -> int:
    """Kernels allocate nothing, so tracemalloc sees every array."""
    tracemalloc.start()
    try:
        graph.build()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def _memory_of_process(graph: Graph) -> tuple[int, float]:
    """Linux's VmHWM starts afresh in a new program, where getrusage would report the parent's peak."""
    oracle = graph.build().oracle
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return 1024 * int(status["VmHWM"].split()[0]), oracle.nbytes / len(oracle.keys)
