"""Riders: vertices that the second sweep has bypassed, but whose place in later mincuts still matters.

A vertex between two equal edges may go with either neighbour. It stays on the edge that replaces them,
where flows do not see it. An edge's riders form a list that is read from either end: an arc knows the rider
next to its tail, and a rider's ``via`` is the exclusive or of the two beside it. The ends count as 0.
"""

from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.jit import helper, wide
from mincut_oracle.runtime.arrays import Numbers


@helper
def list_riders(graph: Graph, arc: int, listed: Numbers, count: int) -> int:
    """Write an arc's riders to ``listed[count:]``, from its tail on. Returns their end."""
    previous, rider = 0, wide(graph.riders[arc])
    while rider != 0:
        listed[count] = rider
        count += 1
        previous, rider = rider, previous ^ wide(graph.vertices[rider].via)
    return count


@helper
def mount(graph: Graph, vertex: int) -> None:
    """Put a vertex of two edges between their riders, before it is bypassed."""
    near = graph.vertices[vertex]
    near.via = 0
    for arc in range(near.begin, near.end):
        if graph.riders[arc] == 0:
            graph.riders[graph.arcs[arc].twin] = vertex
        else:
            _tie(graph, vertex, graph.riders[arc])


@helper
def join_riders(graph: Graph, kept: int, arc: int) -> None:
    """Let the riders of an arc follow those of a parallel one."""
    riders, kept_back = graph.riders, graph.arcs[kept].twin
    if riders[arc] != 0:
        if riders[kept] == 0:
            riders[kept] = riders[arc]
        else:
            _tie(graph, riders[kept_back], riders[arc])
        riders[kept_back] = riders[graph.arcs[arc].twin]


@helper
def _tie(graph: Graph, one: int, other: int) -> None:
    graph.vertices[one].via ^= other
    graph.vertices[other].via ^= one
