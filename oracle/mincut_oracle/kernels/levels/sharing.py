"""How the first sweep's threads tell each other of finished vertices, which they can use as sinks.

There is no lock. A thread that reads an entry too early finds a zero, and only misses a sink.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.flow.search import DONE, Search
from mincut_oracle.kernels.jit import helper
from mincut_oracle.runtime.arrays import Ints, Longs

# Reading what another core has just written is slow, so news is fetched in batches.
_BATCH = 8


class Board(NamedTuple):
    levels: Longs  # the result, shared by all threads
    finished: Ints  # shared too: a row for each thread, with its vertices as it finished them
    read: Longs  # how far this thread has read each row
    thread: int


def new_boards(count: int, threads: int) -> list[Board]:
    levels, finished = np.zeros(count, np.int64), np.zeros((threads, count + 1), np.int32)
    return [Board(levels, finished, np.zeros(threads, np.int64), thread) for thread in range(threads)]


@helper
def post_level(graph: Graph, search: Search, board: Board, vertex: int, level: int) -> None:
    board.levels[vertex] = graph.vertices[vertex].lower_bound = level
    board.finished[board.thread, search.control[DONE]] = vertex
    search.control[DONE] += 1
    if search.control[DONE] % _BATCH == 0 or search.state[0].longest > 0:
        for thread in range(len(board.finished)):
            if thread != board.thread:
                _read_news(graph, board, thread)


@helper
def _read_news(graph: Graph, board: Board, thread: int) -> None:
    position = board.read[thread]
    while board.finished[thread, position] != 0:
        vertex = board.finished[thread, position]
        graph.vertices[vertex].lower_bound = max(graph.vertices[vertex].lower_bound, board.levels[vertex])
        position += 1
    board.read[thread] = position
