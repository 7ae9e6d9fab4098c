"""How the first sweep's threads tell each other of finished vertices, which they can use as sinks.

There is no lock. A thread that reads an entry too early finds a zero, and only misses a sink.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.flow.search import DONE, Search
from mincut_oracle.kernels.jit import helper
from mincut_oracle.runtime.arrays import Ints, Longs

# Reading what another core has just written is slow, so finished vertices are read in batches.
_BATCH = 8


class SharedLevels(NamedTuple):
    """One thread's view of the levels that all threads have found."""

    levels: Longs  # the result, shared by all threads
    finished: Ints  # shared too: a row for each thread, with its vertices as it finished them
    read: Longs  # how far this thread has read each row
    thread: int


def new_shared_levels(count: int, threads: int) -> list[SharedLevels]:
    """Return a view for each thread, of the levels of ``count`` vertices."""
    levels, finished = np.zeros(count, np.int64), np.zeros((threads, count + 1), np.int32)
    return [SharedLevels(levels, finished, np.zeros(threads, np.int64), thread) for thread in range(threads)]


@helper
def publish_level(graph: Graph, search: Search, shared: SharedLevels, vertex: int, level: int) -> None:
    """Record a vertex's level, and now and then read those that the other threads have found."""
    shared.levels[vertex] = graph.vertices[vertex].lower_bound = level
    shared.finished[shared.thread, search.control[DONE]] = vertex
    search.control[DONE] += 1
    if search.control[DONE] % _BATCH == 0 or search.state[0].longest > 0:
        for thread in range(len(shared.finished)):
            if thread != shared.thread:
                _read_finished(graph, shared, thread)


@helper
def _read_finished(graph: Graph, shared: SharedLevels, thread: int) -> None:
    """Make sinks of the vertices that another thread has finished since the last call."""
    position = shared.read[thread]
    while shared.finished[thread, position] != 0:
        vertex = shared.finished[thread, position]
        graph.vertices[vertex].lower_bound = max(graph.vertices[vertex].lower_bound, shared.levels[vertex])
        position += 1
    shared.read[thread] = position
