"""Scratch space for local searches. Nothing clears or scans an array of size n: searches use stamps."""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.jit import helper, wide
from mincut_oracle.kernels.prefetching import prefetch
from mincut_oracle.runtime.arrays import Longs, Numbers
from mincut_oracle.tables import Records, lone_record, record_type

SAMPLES = 16
_MOST_PREFETCHED = 8
_FIT_THE_CACHE = 8000  # vertices

DONE, STOP = 0, 1
"""The cells of ``control``: vertices finished so far, and a request from another thread to give up."""

STATE = record_type(
    stamp="i8",
    reached="i8",  # the last search filled queue[:reached]
    touched="i8",  # arcs that the flow has used; past the length of used_arcs they go unrecorded
    weakest="i8",  # the least lower bound of a sink that took flow
    longest="i8",  # the size of the flow's largest search
    random="i8",
    free_arc="i8",  # where the next contracted vertex puts its arcs
    large="i8",  # shortcuts are for sets of at least this many vertices
    met_huge_cut="?",
)


class Search(NamedTuple):
    state: Records  # one STATE
    queue: Numbers
    path: Numbers  # arcs, from a sink back towards the start
    used_arcs: Numbers  # the arcs that carry flow
    samples: Numbers  # random vertices of the largest search, if that was large
    control: Longs


def new_search(graph: Graph, large: int) -> Search:
    count = len(graph.vertices)
    state = lone_record(STATE)
    state["random"], state["free_arc"], state["large"] = 1, len(graph.arcs) // 2, large
    queue, path, used_arcs = np.empty((3, count), np.uint32)
    samples = np.empty(SAMPLES, np.uint32)
    # In the middle of two cache lines, as for ``state``.
    return Search(state, queue, path, used_arcs, samples, np.zeros(32, np.int64)[15:17])


@helper
def random_below(search: Search, bound: int) -> int:
    """Return a number below ``bound`` from Park and Miller's generator, so that every build is the same."""
    state = search.state[0]
    state.random = state.random * 48271 % 2147483647
    return int(state.random * bound >> 31)


@helper
def new_stamp(search: Search) -> int:
    search.state[0].stamp += 1
    return int(search.state[0].stamp)


@helper
def begin_search(graph: Graph, search: Search, start: int) -> int:
    """Queue the start, and return its stamp. The vertex at ``queue[i]`` gets that stamp plus i."""
    first = graph.vertices[start].seen = new_stamp(search)
    search.state[0].stamp += len(graph.vertices)
    search.queue[0] = start
    return first


@helper
def reach(graph: Graph, arc: int, stamp: int, branch: int) -> None:
    """Stamp the arc's head, and note its way back."""
    far = graph.vertices[graph.arcs[arc].head]
    far.seen, far.via, far.branch = stamp, graph.arcs[arc].twin, branch


@helper
def prefetch_neighbours(graph: Graph, vertex: int) -> None:
    """Prefetch a vertex's neighbours and their arcs, among which the twins of its own arcs lie."""
    if len(graph.vertices) < _FIT_THE_CACHE:
        return
    near = graph.vertices[vertex]
    for arc in range(near.begin, min(wide(near.end), near.begin + _MOST_PREFETCHED)):
        prefetch(graph.vertices, graph.arcs[arc].head)
        prefetch(graph.arcs, graph.arcs[arc].twin)


@helper
def enqueue_towards_source(queue: Numbers, front: int, size: int, vertex: int) -> None:
    """Append a vertex, or let it go next if it lies nearer the source: that is where the sinks are."""
    queue[size] = vertex
    queue[front], queue[size] = min(vertex, wide(queue[front])), max(vertex, wide(queue[front]))


@helper
def note_search(search: Search, size: int) -> None:
    """Sample the vertices of a large search.

    A sweep visits one of the samples next, which puts a sink in the middle of that search.
    Sweeps otherwise go in breadth-first order, where sinks are close by on a mesh but not on a ring.
    """
    state = search.state[0]
    if size > state.longest and size >= state.large:
        state.longest = size
        for sample in range(SAMPLES):
            search.samples[sample] = search.queue[random_below(search, size)]
