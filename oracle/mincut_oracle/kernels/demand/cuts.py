"""The cuts that starve somebody: closed sets of vertices, into which every arc is saturated."""

from mincut_oracle.kernels.demand.repair import Capacities, Failures, fail, restore_maximum
from mincut_oracle.kernels.demand.residual import (
    Residual,
    add_balance,
    checkpoint,
    close_backwards,
    new_stamp,
    roll_back,
)
from mincut_oracle.kernels.jit import helper, kernel, wide
from mincut_oracle.runtime.arrays import Longs


@kernel
def find_competitors(graph: Residual, vertex: int) -> int:
    """Put a vertex and all that can reach it in ``members``, and return their count."""
    graph.members[0] = vertex
    return close_backwards(graph, 1, False)


@kernel
def find_starved_parts(
    graph: Residual, capacities: Capacities, failures: Failures, short: Longs, parts: Longs
) -> int:
    """Find the connected parts of the short region after the failures of row 0, and return their count.

    ``short`` is the vertices with a deficit before. The failed nodes need nothing. The parts' vertices follow
    each other in ``tree``, and row i of ``parts`` gets the end of part i there, and its shortfall.
    """
    start = checkpoint(graph)
    fail(graph, capacities, failures, 0)
    for node in failures.nodes:
        add_balance(graph, node, -graph.vertices[node].balance)
    restore_maximum(graph, start)
    count = 0
    for vertex in short:
        add_balance(graph, vertex, 0)
    for position in range(graph.state[0].vertices_saved):
        if graph.vertices[graph.saved_vertices[position].vertex].balance < 0:
            graph.members[count] = graph.saved_vertices[position].vertex
            count += 1
    count = _split_into_parts(graph, close_backwards(graph, count, False), parts)
    roll_back(graph, start)
    return count


@helper
def _split_into_parts(graph: Residual, count: int, parts: Longs) -> int:
    vertices, tree, inside = graph.vertices, graph.tree, graph.state[0].stamp
    placed, position, size, found = new_stamp(graph), 0, 0, 0
    for root in graph.members[:count]:
        if vertices[root].seen == placed:
            continue
        vertices[root].seen, tree[size].vertex, shortfall = placed, root, 0
        size += 1
        while position < size:
            near = vertices[tree[position].vertex]
            position += 1
            shortfall -= near.balance
            for arc in range(near.begin, near.end):
                head = wide(graph.arcs[arc].head)
                if vertices[head].seen == inside and graph.arcs[arc].outward + graph.arcs[arc].inward > 0:
                    vertices[head].seen, tree[size].vertex = placed, head
                    size += 1
        parts[found, 0], parts[found, 1] = size, shortfall
        found += 1
    return found
