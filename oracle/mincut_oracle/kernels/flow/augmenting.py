"""Augmenting along the paths that a search has found, and undoing the flow afterwards.

A search stamps its vertices in the order that it reaches them, and flow only runs to higher stamps.
Paths are traced backwards, along each vertex's arc ``via``. When that arc is saturated, ``rerouting`` looks
for another, which makes a blocking flow as in Dinitz's algorithm. A dead end gets the highest stamp.
"""

from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.flow.search import Search
from mincut_oracle.kernels.jit import helper


@helper
def fill_arc(graph: Graph, search: Search, start: int, arc: int, wanted: int, rerouting: bool) -> int:
    """Push up to ``wanted`` units from the start through this arc, and return how many got through."""
    search.path[0] = arc
    length, pushed = 1, 0
    while pushed < wanted:
        length = _trace_back(graph, search, start, length, rerouting)
        if length == 0:
            break
        amount, length = augment(graph, search, length, wanted - pushed)
        pushed += amount
    return pushed


@helper
def can_receive(graph: Graph, search: Search, start: int, vertex: int, rerouting: bool) -> bool:
    """Return False if a quick test shows that no more flow can reach this vertex, and mark it a dead end."""
    near, dead = graph.vertices[vertex], search.state[0].stamp
    if vertex != start and near.seen != dead and graph.arcs[near.branch].residual == 0:
        search.path[0] = graph.arcs[near.via].twin
        length = _trace_back(graph, search, start, 1, rerouting) if rerouting else 0
        if length > 0 and graph.arcs[search.path[length - 1]].residual > 0:
            near.branch = search.path[length - 1]
        else:
            near.seen = dead
    return bool(near.seen != dead)


@helper
def undo_flow(graph: Graph, search: Search) -> None:
    """Take all flow off the graph: off the recorded arcs, or off all if there were too many to record."""
    state = search.state[0]
    if state.touched <= len(search.used_arcs):
        for position in range(state.touched):
            clear_arc(graph, search.used_arcs[position])
    else:
        for vertex in graph.vertices:
            for arc in range(vertex.begin, vertex.end):
                clear_arc(graph, arc)
    state.touched = 0


@helper
def clear_arc(graph: Graph, arc: int) -> None:
    """Give an arc and its twin their full capacities again."""
    forth, back = graph.arcs[arc], graph.arcs[graph.arcs[arc].twin]
    if len(graph.capacities):
        forth.residual, back.residual = graph.capacities[arc], graph.capacities[forth.twin]
    else:
        forth.residual = back.residual = (forth.residual + back.residual) >> 1


@helper
def note_flow(search: Search, arc: int) -> None:
    """Record that an arc carries flow, for ``undo_flow``."""
    state = search.state[0]
    if state.touched < len(search.used_arcs):
        search.used_arcs[state.touched] = arc
    state.touched += 1


@helper
def _trace_back(graph: Graph, search: Search, start: int, length: int, rerouting: bool) -> int:
    """Extend ``path[:length]`` to the start and return its length, or 0 if there is no way."""
    vertices, arcs = graph.vertices, graph.arcs
    path, dead = search.path, search.state[0].stamp
    while length > 0:
        tail = arcs[arcs[path[length - 1]].twin].head
        if tail == start:
            break
        if vertices[tail].seen != dead and _find_way_back(graph, start, tail, rerouting):
            path[length] = arcs[vertices[tail].via].twin
            length += 1
        else:
            vertices[tail].seen = dead
            length -= 1
    return length


@helper
def _find_way_back(graph: Graph, start: int, vertex: int, rerouting: bool) -> bool:
    """Advance ``via`` to an earlier vertex that can send flow here, and return whether there is one."""
    vertices, arcs = graph.vertices, graph.arcs
    near = vertices[vertex]
    for turn in range(near.begin, near.end):
        back = arcs[near.via]
        if vertices[start].seen <= vertices[back.head].seen < near.seen and arcs[back.twin].residual > 0:
            return True
        # The start's neighbours each find sinks of their own; scanning them for each other does not pay.
        if not rerouting or (back.head == start and turn == near.begin):
            break
        near.via = near.via + 1 if near.via + 1 < near.end else near.begin
    return False


@helper
def augment(graph: Graph, search: Search, length: int, amount: int) -> tuple[int, int]:
    """Push up to ``amount`` along the path.

    Return the amount pushed, and the number of arcs before the first saturated one.
    """
    arcs, path = graph.arcs, search.path
    for position in range(length):
        amount = min(amount, arcs[path[position]].residual)
    open_arcs = 0
    for position in range(length - 1, -1, -1):
        forth = arcs[path[position]]
        back = arcs[forth.twin]
        if forth.residual == (graph.capacities[path[position]] if len(graph.capacities) else back.residual):
            note_flow(search, path[position])
        forth.residual -= amount
        back.residual += amount
        if forth.residual == 0:
            open_arcs = position
    return amount, open_arcs
