"""Removing trees and chains before the sweep: their levels follow from those of their neighbours.

To *bypass* a vertex between x and y is to replace its two edges by one. No other level changes. A cut around
the vertex holds neither neighbour, or it is a cut of the smaller graph around x or y, plus what it costs to
take the vertex in.

``kernels.reduction`` does the same for outages and for limits on nodes, and records how each edge came about.
Other builds need no such record, and are quicker for working on the sweep's own graph.
"""

from mincut_oracle.kernels.flow.contraction import bypass, join_parallel_edges
from mincut_oracle.kernels.flow.graph import INFINITE, Graph
from mincut_oracle.kernels.flow.search import Search
from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.runtime.arrays import Longs
from mincut_oracle.tables import Records, record_type

# A vertex with more is searched for parallel edges only when the main loop comes to it.
_FEW_EDGES = 4

BYPASS = record_type(
    degree="i8",
    past_x="i8",  # what a cut around x alone pays for taking the vertex in
    past_y="i8",
    vertex="i4",
    x="i4",
    y="i4",  # the same as x for a leaf
)


@kernel
def reduce_graph(graph: Graph, search: Search, bypasses: Records, bounds: Longs) -> int:
    """Bypass all vertices that allow it, and return how many.

    The others get an upper bound on their levels in ``bounds``, which is above 0.
    """
    count = 0
    for last in range(len(graph.vertices) - 1, 0, -1):
        count = _bypass_from(graph, search, last, bypasses, count)
    for vertex in graph.vertices:
        vertex.seen = 0  # for the other threads' searches, whose stamps begin afresh
    for arc in range(len(graph.capacities)):
        graph.capacities[arc] = graph.arcs[arc].residual
    _find_bounds(graph, bounds)
    return count


@kernel
def restore_levels(bypasses: Records, levels: Longs) -> None:
    """Fill in the levels of the bypassed vertices from those of the others, in reverse order."""
    levels[0] = INFINITE // 2
    for position in range(len(bypasses) - 1, -1, -1):
        step = bypasses[position]
        levels[step.vertex] = min(step.degree, levels[step.x] + step.past_x, levels[step.y] + step.past_y)
    levels[0] = 0


@helper
def _bypass_from(graph: Graph, search: Search, last: int, bypasses: Records, count: int) -> int:
    """Bypass ``last`` if it allows that, and return the new count of bypasses.

    Its neighbours may lose an edge, so go on to those that the main loop has already passed.
    """
    stack, depth = search.queue, 1
    stack[0] = last
    while depth > 0:
        depth -= 1
        vertex, step = stack[depth], bypasses[count]
        edges = graph.vertices[vertex].end - graph.vertices[vertex].begin
        if count > 0 and edges > 2 and (vertex == last or edges <= _FEW_EDGES):
            join_parallel_edges(graph, search, vertex)
        if _note_bypass(graph, vertex, step):
            bypass(graph, vertex)
            count += 1
            for neighbour in (step.x, step.y):
                if neighbour > last:
                    stack[depth] = neighbour
                    depth += 1
    return count


@helper
def _note_bypass(graph: Graph, vertex: int, step: Records) -> bool:
    """Return whether the vertex can be bypassed. If so, ``step`` says how to restore its level."""
    near = graph.vertices[vertex]
    if not near.begin < near.end <= near.begin + 2:
        return False
    to_x, to_y = graph.arcs[near.begin], graph.arcs[near.end - 1]
    step.vertex, step.x, step.y = vertex, to_x.head, to_y.head
    step.degree = to_x.residual + (to_y.residual if near.end == near.begin + 2 else 0)
    step.past_x = step.past_y = 0
    if step.x != step.y:
        step.past_x = max(0, to_y.residual - graph.arcs[to_x.twin].residual)
        step.past_y = max(0, to_x.residual - graph.arcs[to_y.twin].residual)
    # Otherwise its mincut might hold both neighbours, and be a mincut of neither. That takes one-way edges.
    return bool(step.past_x == 0 or step.past_y == 0)


@helper
def _find_bounds(graph: Graph, bounds: Longs) -> None:
    """Fill in an upper bound on each level, which is the capacity of some cut.

    That is the vertex's degree, less what it saves by taking in a later neighbour's cut. What the source can
    supply bounds them all.
    """
    for vertex in range(len(bounds) - 1, -1, -1):
        for arc in range(graph.vertices[vertex].begin, graph.vertices[vertex].end):
            head, capacity = graph.arcs[arc].head, graph.arcs[arc].residual
            if vertex == 0:
                capacity = graph.arcs[graph.arcs[arc].twin].residual
            elif head > vertex:
                capacity = min(capacity, bounds[head] - graph.arcs[graph.arcs[arc].twin].residual)
            bounds[vertex] += capacity
    for vertex in range(1, len(bounds)):
        bounds[vertex] = min(bounds[vertex], bounds[0])
    bounds[0] = 0
