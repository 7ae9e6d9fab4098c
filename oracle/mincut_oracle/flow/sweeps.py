"""Running the two sweeps, on threads where that pays.

A sweep visits every vertex with a local flow. The first finds each vertex's connectivity, its *level*. The
second finds the DAG of farthest mincuts.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from queue import SimpleQueue

import numpy as np

from mincut_oracle import progress
from mincut_oracle.kernels.dag import journal
from mincut_oracle.kernels.dag.finishing import Sweep, new_sweep
from mincut_oracle.kernels.dag.linking import link_nodes
from mincut_oracle.kernels.dag.representatives import LinkState
from mincut_oracle.kernels.dag.sweep import find_dag
from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.flow.search import DONE, STOP, Search, new_search
from mincut_oracle.kernels.levels.bypassing import BYPASS, reduce_graph, restore_levels
from mincut_oracle.kernels.levels.sharing import new_shared_levels
from mincut_oracle.kernels.levels.sweep import find_levels, new_worklist
from mincut_oracle.kernels.sorting import positive_in_order
from mincut_oracle.runtime import workers
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import Tables, scratch

LARGE = 64
"""From this size on searches are sampled and cuts contracted. Flows scale their shortcuts by it too.

Answers do not depend on it.
"""

UPPER_POWER = 2 / 3
"""Of n vertices, n to this power have the highest levels, and take about half of the second sweep."""

# Each thread of the first sweep needs a copy of the graph.
_MOST_THREADS = 4
# Threads take blocks of vertices in turn. With single ones, they would write to the same cache lines.
_BLOCKS = 256
_WORK_OF_MANY_UNITS = 6
_LINKS_FOR_REUSING_MEMORY = 1000


def first_sweep(graph: Graph, threads: int | None) -> tuple[Longs, int]:
    """Return each vertex's level, and how many vertices could not be bypassed. The graph is used up."""
    if graph.link_count >= _LINKS_FOR_REUSING_MEMORY:
        _keep_freed_memory()
    count, search = len(graph.vertices), new_search(graph, LARGE)
    bypasses, bounds = scratch(count, BYPASS), np.zeros(count, np.int64)
    bypassed = reduce_graph(graph, search, bypasses, bounds)
    by_bound = positive_in_order(bounds, falling=True)
    parts = min(
        workers.useful_thread_count(threads, _work(graph.link_count - bypassed, bounds)), _MOST_THREADS
    )
    graphs = [graph, *(graph.copy() for _ in range(1, parts))]
    searches = [search, *(new_search(each, LARGE) for each in graphs[1:])]
    shared = new_shared_levels(count, parts)

    def sweep(part: int) -> None:
        own = by_bound if parts == 1 else by_bound[by_bound // (1 + count // _BLOCKS) % parts == part]
        find_levels(graphs[part], searches[part], new_worklist(bounds, own), shared[part])

    run("connectivity", graph, len(by_bound), searches, [partial(sweep, part) for part in range(parts)])
    restore_levels(bypasses[:bypassed], shared[0].levels)
    return shared[0].levels, count - bypassed


def second_sweep(
    graph: Graph, levels: Longs, preorder: Ints, tables: Tables, state: LinkState, threads: int | None
) -> None:
    """Fill the tables, by vertex and from the lowest level up, and ``state.counts``. The graph is used up."""
    ranges = _level_ranges(graph, levels)
    graphs = [graph, *(graph.copy() for _ in ranges[1:])]
    parts = [
        _SweepPart(each, new_sweep(levels, preorder, vertices))
        for each, vertices in zip(graphs, ranges, strict=False)
    ]
    ahead = parts[1:] if workers.thread_count(threads) > 1 else []

    def complete() -> None:
        for part in parts:
            part.complete(tables, state, part in ahead)

    tasks = [complete, *(part.find_ahead for part in ahead)]
    run("skeletons", graph, len(levels) - 1, [part.search for part in parts], tasks)


def run(
    stage: str, graph: Graph, total: int, searches: Sequence[Search], tasks: Sequence[Callable[[], object]]
) -> None:
    """Run the tasks at once. Their searches count up to ``total`` steps, and tell them to stop at Ctrl-C."""
    if graph.link_count < workers.LINKS_FOR_A_THREAD:
        others = workers.start_all(tasks[1:])
        tasks[0]()
        for other in others:
            other.result()
        return

    def report() -> None:
        progress.report(stage, sum(int(search.control[DONE]) for search in searches), total)

    try:
        workers.run_all(tasks, report)
        report()
    except BaseException:
        for search in searches:
            search.control[STOP] = 1
        raise


class _SweepPart:
    """The part of the second sweep that covers one range of levels, in a graph of its own."""

    def __init__(self, graph: Graph, sweep: Sweep) -> None:
        self._graph, self._position = graph.with_bypassed_lists(), 0
        self.search, self._sweep = new_search(graph, LARGE), sweep
        self._batch_ends: SimpleQueue[int | None] = SimpleQueue()

    def find_ahead(self) -> None:
        """Find this part's DAG nodes, into its journal, while another thread completes the parts below."""
        try:
            while self._has_work() and journal.has_room(self._sweep.journal):
                self._batch_ends.put(self._find_batch())
        finally:
            self._batch_ends.put(None)

    def complete(self, tables: Tables, state: LinkState, is_ahead: bool) -> None:
        """Add this part's DAG nodes to the tables: those found ahead as they come, and then the rest.

        The parts below must be complete.
        """
        link, begin, is_new = partial(link_nodes, self._sweep.journal, state, tables), 0, True
        for end in iter(self._batch_ends.get, None) if is_ahead else ():
            link(begin, end, is_new)
            begin, is_new = end, False
        while self._has_work():
            journal.clear_entries(self._sweep.journal)
            link(0, self._find_batch(), is_new)
            is_new = False

    def _has_work(self) -> bool:
        return self._position < len(self._sweep.by_level) and not self.search.control[STOP]

    def _find_batch(self) -> int:
        """Find the next batch of DAG nodes, and return the number of entries in the journal."""
        self._position = find_dag(self._graph, self.search, self._sweep, self._position, journal.BATCH)
        return int(self._sweep.journal.lengths["entries"][0])


@cache
def _keep_freed_memory() -> None:
    """Allocate and free one large block, whose pages are never touched.

    After that, glibc keeps smaller freed blocks for reuse. Otherwise each build fetches its memory anew,
    page by page, which takes a third of its time on a graph of 20,000 nodes.
    """
    np.empty(30 << 20, np.uint8)


def _work(links: int, levels: Longs) -> int:
    """Return an estimate of a sweep's work, in links of one unit. Flows of many units search much further."""
    most = links * _WORK_OF_MANY_UNITS
    could_matter = most >= 2 * workers.LINKS_FOR_A_THREAD
    return most if could_matter and levels.sum(dtype=float) > LARGE * len(levels) else links


def _level_ranges(graph: Graph, levels: Longs) -> list[Ints]:
    """Return the vertices by rising level, in one part or two.

    The order of ranks depends on the parts, so they must not depend on the number of threads.
    """
    by_level = positive_in_order(levels, falling=False)
    parts = [by_level]
    if len(by_level) and _work(graph.link_count, levels) >= 2 * workers.LINKS_FOR_A_THREAD:
        upper = levels[by_level[-int(len(by_level) ** UPPER_POWER)]]
        parts = np.split(by_level, [np.count_nonzero(levels[1:] < upper)])
    return [part for part in parts if len(part)]
