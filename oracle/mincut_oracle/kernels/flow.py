"""Local maximum flows from one vertex into all vertices of a high enough standing.

Nothing here clears or scans an array of size n: searches use stamps, and a flow is undone from its trail.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.arrays import Longs, Numbers
from mincut_oracle.kernels.graph import INFINITE, Graph
from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.tables import Records, record_type, records

SAMPLES = 16

DONE, STOP = 0, 1
"""The cells of ``control``: vertices finished so far, and a request from another thread to give up."""

STATE = record_type(
    stamp="i8",
    reached="i8",  # the last search filled queue[:reached]
    touched="i8",  # arcs that the flow has used; past the trail's length they go unrecorded
    weakest="i8",  # the lowest standing of a sink that took flow
    longest="i8",  # the size of the flow's largest search
    random="i8",
    free_arc="i8",  # where the next contracted vertex puts its arcs
    large="i8",  # shortcuts are for sets of at least this many vertices
)


class Search(NamedTuple):
    state: Records  # one STATE
    queue: Numbers
    trail: Numbers
    samples: Numbers  # random vertices of the largest search, if that was large
    control: Longs


def new_search(graph: Graph, large: int, control: Longs) -> Search:
    count = len(graph.vertices)
    state = records(1, STATE)
    state["random"], state["free_arc"], state["large"] = 1, len(graph.arcs) // 2, large
    queue, trail, samples = (np.zeros(size, np.uint32) for size in (count, count, SAMPLES))
    return Search(state, queue, trail, samples, control)


@helper
def random_below(search: Search, bound: int) -> int:
    """Park and Miller's generator: the same input must give the same oracle."""
    state = search.state[0]
    state.random = state.random * 48271 % 2147483647
    return int(state.random * bound >> 31)


@helper
def new_stamp(search: Search) -> int:
    search.state[0].stamp += 1
    return int(search.state[0].stamp)


@helper
def note_search(search: Search, size: int) -> None:
    """Sample a large search. A sweep visits one of the samples next, which puts a sink in its middle.

    Sweeps otherwise go in breadth-first order, where sinks are close by on a mesh but not on a ring.
    """
    state = search.state[0]
    if size > state.longest and size >= state.large:
        state.longest = size
        for sample in range(SAMPLES):
            search.samples[sample] = search.queue[random_below(search, size)]


@helper
def push_flow(graph: Graph, search: Search, start: int, threshold: int, limit: int) -> int:
    """Push up to ``limit`` units. If fewer arrive, ``queue[:reached]`` is the nearest blocking cut."""
    search.state[0].weakest = INFINITE
    search.state[0].longest = 0
    flow = 0
    while flow < limit and not search.control[STOP]:
        pushed = _search_and_push(graph, search, start, threshold, limit - flow)
        note_search(search, search.state[0].reached)
        if pushed == 0:
            break
        flow += pushed
    return flow


@helper
def undo_flow(graph: Graph, search: Search) -> None:
    state = search.state[0]
    if state.touched <= len(search.trail):
        for position in range(state.touched):
            _clear(graph.arcs, search.trail[position])
    else:
        for vertex in graph.vertices:
            for arc in range(vertex.begin, vertex.end):
                _clear(graph.arcs, arc)
    state.touched = 0


@kernel
def flow_to_source(graph: Graph, search: Search, start: int) -> int:
    """Leave a maximum flow from ``start`` to the source in the graph."""
    return push_flow(graph, search, start, INFINITE, INFINITE)


@helper
def _clear(arcs: Records, arc: int) -> None:
    forth, back = arcs[arc], arcs[arcs[arc].twin]
    forth.residual = back.residual = (forth.residual + back.residual) >> 1


@helper
def _search_and_push(graph: Graph, search: Search, start: int, threshold: int, wanted: int) -> int:
    """One breadth-first search, which goes on after a sink for as long as that keeps paying.

    So it serves a vertex of hundreds of links in a few rounds, and one of two links at no extra cost.
    """
    vertices, arcs = graph
    queue = search.queue
    stamp = new_stamp(search)
    vertices[start].seen = stamp
    queue[0] = start
    position, size, pushed, work, patience = 0, 1, 0, 0, INFINITE
    while position < size and pushed < wanted and work <= patience:
        vertex = queue[position]
        near = vertices[vertex]
        position += 1
        if vertex != start and arcs[near.branch].residual == 0:
            continue
        work += 1
        for arc in range(near.begin, near.end):
            far = vertices[arcs[arc].head]
            if arcs[arc].residual == 0 or far.seen == stamp:
                continue
            if far.standing < threshold:
                far.seen, far.via = stamp, arc
                far.branch = arc if vertex == start else near.branch
                queue[size] = arcs[arc].head
                size += 1
                continue
            amount, steps = _augment(graph, search, start, arc, wanted - pushed)
            if amount == 0:
                work += steps
                break
            pushed += amount
            patience = 2 * work + 8
            search.state[0].weakest = min(search.state[0].weakest, far.standing)
            if pushed == wanted or (vertex != start and arcs[near.branch].residual == 0):
                break
    search.state[0].reached = size
    return pushed


@helper
def _augment(graph: Graph, search: Search, start: int, last: int, amount: int) -> tuple[int, int]:
    """Push what still fits along the search's way to the arc ``last``. Also count the arcs read."""
    vertices, arcs = graph
    state = search.state[0]
    arc, steps = last, 0
    while True:
        amount = min(amount, arcs[arc].residual)
        steps += 1
        tail = arcs[arcs[arc].twin].head
        if amount == 0 or tail == start:
            break
        arc = vertices[tail].via
    arc = last
    for _ in range(steps if amount else 0):
        forth, back = arcs[arc], arcs[arcs[arc].twin]
        if forth.residual == back.residual:
            if state.touched < len(search.trail):
                search.trail[state.touched] = arc
            state.touched += 1
        forth.residual -= amount
        back.residual += amount
        arc = vertices[back.head].via
    return amount, steps
