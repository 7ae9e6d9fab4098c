"""Contracting and bypassing finished vertices, so that later searches do not visit them again.

The graph must carry no flow meanwhile.
"""

from mincut_oracle.kernels.flow.bypassed import join_bypassed, list_bypassed
from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.flow.search import Search, new_stamp
from mincut_oracle.kernels.jit import helper, wide

# A huge cut has more vertices than this, and over an eighth of all.
_HUGE = 4096


@helper
def is_worth_contracting(search: Search, volume: int) -> bool:
    """Return whether a cut is large enough to contract.

    The first huge cut is not contracted: that takes long, and it seldom lies within another.
    """
    state = search.state[0]
    if volume > _HUGE and 8 * volume > len(search.queue) and not state.met_huge_cut:
        state.met_huge_cut = True
        return False
    return bool(volume >= state.large)


@helper
def contract(graph: Graph, search: Search, size: int) -> int:
    """Merge ``queue[:size]`` into ``queue[0]``, which takes the highest of their lower bounds.

    Bypassed vertices between them merge too, and join the queue. Return its new size, or 0 if nothing was
    done. A contraction must remove as many arcs as it writes, so that the graph's spare half always suffices.
    """
    vertices, arcs = graph.vertices, graph.arcs
    inside = new_stamp(search)
    for position in range(size):
        vertices[search.queue[position]].seen = inside
    if not _halves_the_arcs(graph, search, size, inside):
        return 0
    survivor, merged = search.queue[0], size
    joined = new_stamp(search)
    begin = end = search.state[0].free_arc
    for position in range(size):
        member = vertices[search.queue[position]]
        vertices[survivor].lower_bound = max(vertices[survivor].lower_bound, member.lower_bound)
        for arc in range(member.begin, member.end):
            old = arcs[arc]
            far = vertices[old.head]
            if far.seen == joined:
                _join_edges(graph, far.via, arc)
            elif far.seen != inside:
                far.seen, far.via = joined, end
                arcs[old.twin].head = survivor
                _move_arc(graph, arc, end)
                end += 1
            elif len(graph.bypassed) and arc < old.twin:
                merged = list_bypassed(graph, arc, search.queue, merged)
        member.end = member.begin
    vertices[survivor].begin, vertices[survivor].end = begin, end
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
    """Merge the parallel edges at a vertex. Bypasses can leave thousands of them between two hubs."""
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
    """Return whether ``queue[:size]`` has at least twice as many arcs as neighbours outside it."""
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
    """Add the capacities of ``arc`` to the parallel arc ``kept``. The caller drops ``arc`` at its tail."""
    arcs = graph.arcs
    arcs[kept].residual += arcs[arc].residual
    arcs[arcs[kept].twin].residual += arcs[arcs[arc].twin].residual
    if len(graph.bypassed):
        join_bypassed(graph, kept, arc)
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
    if len(graph.bypassed):
        graph.bypassed[target] = graph.bypassed[origin]
