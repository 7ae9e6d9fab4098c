"""Taking finished vertices out of the graph, so that they are not searched over and over.

There must be no flow meanwhile.
"""

from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.flow.riders import join_riders, list_riders
from mincut_oracle.kernels.flow.search import Search, new_stamp
from mincut_oracle.kernels.jit import helper, wide

# A huge cut has more vertices than this, and over an eighth of all.
_HUGE = 4096


@helper
def is_worth_contracting(search: Search, volume: int) -> bool:
    """Large cuts are. The first huge one is spared: it takes long, and seldom lies within another."""
    state = search.state[0]
    if volume > _HUGE and 8 * volume > len(search.queue) and not state.met_huge_cut:
        state.met_huge_cut = True
        return False
    return bool(volume >= state.large)


@helper
def contract(graph: Graph, search: Search, size: int) -> int:
    """Merge ``queue[:size]`` into ``queue[0]``, which takes their highest standing.

    Riders between them merge too, and join the queue. Returns its new size, or 0 if nothing happened.
    That is so unless it removes as many arcs as it writes, so the graph's spare half always suffices.
    """
    vertices, arcs = graph.vertices, graph.arcs
    inside = new_stamp(search)
    for position in range(size):
        vertices[search.queue[position]].seen = inside
    if not _halves_the_arcs(graph, search, size, inside):
        return 0
    leader, merged = search.queue[0], size
    joined = new_stamp(search)
    begin = end = search.state[0].free_arc
    for position in range(size):
        member = vertices[search.queue[position]]
        vertices[leader].standing = max(vertices[leader].standing, member.standing)
        for arc in range(member.begin, member.end):
            old = arcs[arc]
            far = vertices[old.head]
            if far.seen == joined:
                _join_edges(graph, far.via, arc)
            elif far.seen != inside:
                far.seen, far.via = joined, end
                arcs[old.twin].head = leader
                _move_arc(graph, arc, end)
                end += 1
            elif len(graph.riders) and arc < old.twin:
                merged = list_riders(graph, arc, search.queue, merged)
        member.end = member.begin
    vertices[leader].begin, vertices[leader].end = begin, end
    search.state[0].free_arc = end
    return merged


@helper
def bypass(graph: Graph, vertex: int) -> None:
    """Take out a vertex of one or two edges. Two neighbours get an edge for what could pass through it."""
    near, arcs = graph.vertices[vertex], graph.arcs
    one, other = arcs[near.begin], arcs[near.end - 1]
    if one.head == other.head:
        for arc in range(near.begin, near.end):
            _drop_arc(graph, one.head, arcs[arc].twin)
    else:
        for back, onward in ((arcs[one.twin], other), (arcs[other.twin], one)):
            back.head, back.twin = onward.head, onward.twin
            back.residual = min(back.residual, onward.residual)
    near.end = near.begin


@helper
def join_parallel_edges(graph: Graph, search: Search, vertex: int) -> None:
    """Bypasses leave such edges, and thousands of them between two hubs."""
    near, joined = graph.vertices[vertex], new_stamp(search)
    arc = wide(near.begin)
    while arc < near.end:
        far = graph.vertices[graph.arcs[arc].head]
        if far.seen == joined:
            _join_edges(graph, far.via, arc)
            _drop_arc(graph, vertex, arc)
        else:
            far.seen, far.via = joined, arc
            arc += 1


@helper
def _halves_the_arcs(graph: Graph, search: Search, size: int, inside: int) -> bool:
    counted = new_stamp(search)
    arcs = neighbours = 0
    for position in range(size):
        member = graph.vertices[search.queue[position]]
        for arc in range(member.begin, member.end):
            far = graph.vertices[graph.arcs[arc].head]
            arcs += 1
            if far.seen != inside and far.seen != counted:
                far.seen = counted
                neighbours += 1
    return arcs >= 2 * neighbours


@helper
def _join_edges(graph: Graph, kept: int, arc: int) -> None:
    """Add an arc's edge to another with the same head. It is left for the caller to drop at its tail."""
    arcs = graph.arcs
    arcs[kept].residual += arcs[arc].residual
    arcs[arcs[kept].twin].residual += arcs[arcs[arc].twin].residual
    if len(graph.riders):
        join_riders(graph, kept, arc)
    _drop_arc(graph, arcs[arc].head, arcs[arc].twin)


@helper
def _drop_arc(graph: Graph, tail: int, arc: int) -> None:
    near = graph.vertices[tail]
    near.end -= 1
    if arc < near.end:
        _move_arc(graph, near.end, arc)


@helper
def _move_arc(graph: Graph, origin: int, target: int) -> None:
    old, new = graph.arcs[origin], graph.arcs[target]
    new.head, new.twin, new.residual = old.head, old.twin, old.residual
    graph.arcs[old.twin].twin = target
    if len(graph.riders):
        graph.riders[target] = graph.riders[origin]
