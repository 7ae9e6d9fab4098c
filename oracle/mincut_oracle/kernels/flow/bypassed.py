"""Lists of the vertices that the second sweep has bypassed, but whose place in later mincuts still matters.

A vertex between two equal edges may be on either neighbour's side of a cut. It is listed on the edge that
replaces them, where flows do not see it. The list is XOR-linked, so it can be read from either end: an arc
knows the vertex next to its tail, and a vertex's ``via`` is the exclusive or of the two beside it, or of 0.
"""

from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.jit import helper, wide
from mincut_oracle.runtime.arrays import Numbers


@helper
def list_bypassed(graph: Graph, arc: int, listed: Numbers, count: int) -> int:
    """Write an arc's bypassed vertices to ``listed[count:]``, from its tail on, and return their end."""
    previous, vertex = 0, wide(graph.bypassed[arc])
    while vertex != 0:
        listed[count] = vertex
        count += 1
        previous, vertex = vertex, previous ^ wide(graph.vertices[vertex].via)
    return count


@helper
def record_bypassed(graph: Graph, vertex: int) -> None:
    """Link a vertex of two edges between the lists of these, before it is bypassed."""
    near = graph.vertices[vertex]
    near.via = 0
    for arc in range(near.begin, near.end):
        if graph.bypassed[arc] == 0:
            graph.bypassed[graph.arcs[arc].twin] = vertex
        else:
            _link(graph, vertex, graph.bypassed[arc])


@helper
def join_bypassed(graph: Graph, kept: int, arc: int) -> None:
    """Append the list of ``arc`` to that of the parallel arc ``kept``."""
    first, kept_back = graph.bypassed, graph.arcs[kept].twin
    if first[arc] != 0:
        if first[kept] == 0:
            first[kept] = first[arc]
        else:
            _link(graph, first[kept_back], first[arc])
        first[kept_back] = first[graph.arcs[arc].twin]


@helper
def _link(graph: Graph, one: int, other: int) -> None:
    graph.vertices[one].via ^= other
    graph.vertices[other].via ^= one
