"""Local maximum flows from one vertex into the sinks: all whose lower bound reaches a threshold.

For a few units, a search heads towards the source and uses the paths of its own tree. For many, it goes
breadth first and finds a blocking flow, so that the number of searches does not grow with the capacities.
"""

from mincut_oracle.kernels.flow.augmenting import augment, can_receive, fill_arc
from mincut_oracle.kernels.flow.graph import INFINITE, Graph
from mincut_oracle.kernels.flow.search import (
    STOP,
    Search,
    begin_search,
    enqueue_towards_source,
    note_search,
    prefetch_neighbours,
    reach,
)
from mincut_oracle.kernels.jit import helper, kernel, wide
from mincut_oracle.kernels.prefetching import prefetch

# A neighbour's first arcs lead towards the source, so its sinks are mostly among them.
_MOST_ONWARD = 16


@helper
def push_flow(graph: Graph, search: Search, start: int, threshold: int, limit: int) -> int:
    """Push up to ``limit`` units into the sinks, and return how many arrive.

    If fewer do, ``queue[:reached]`` is the side of the nearest minimum cut that holds the start.
    """
    search.state[0].weakest = INFINITE
    search.state[0].longest = 0
    flow = degree = 0
    near = graph.vertices[start]
    for arc in range(near.begin, near.end):
        degree += graph.arcs[arc].residual
    if near.end - near.begin >= search.state[0].large // 16:
        flow = _push_nearby(graph, search, start, threshold, limit)
    while flow < limit and not search.control[STOP]:
        pushed = _search_and_push(graph, search, start, threshold, max(1, min(limit, degree) - flow))
        note_search(search, search.state[0].reached)
        if pushed == 0:
            break
        flow += pushed
    return flow


@kernel
def flow_to_source(graph: Graph, search: Search, start: int) -> int:
    """Return the value of a maximum flow from ``start`` to the source, and leave the flow in the graph."""
    return push_flow(graph, search, start, INFINITE, INFINITE)


@helper
def _push_nearby(graph: Graph, search: Search, start: int, threshold: int, limit: int) -> int:
    """Saturate the paths of one or two arcs, which take most of a hub's flow and need no search."""
    vertices, arcs = graph.vertices, graph.arcs
    path, state, pushed = search.path, search.state[0], 0
    for arc in range(vertices[start].begin, vertices[start].end):
        if arc + 4 < vertices[start].end:
            prefetch(vertices, arcs[arc + 4].head)
            prefetch(arcs, arcs[arc + 4].twin)
            prefetch(arcs, vertices[arcs[arc + 2].head].begin)
        near = vertices[arcs[arc].head]
        if near.lower_bound >= threshold:
            path[0] = arc
            pushed += augment(graph, search, 1, limit - pushed)[0]
            state.weakest = min(state.weakest, near.lower_bound)
        else:
            for onward in range(near.begin, min(wide(near.end), near.begin + _MOST_ONWARD)):
                far = vertices[arcs[onward].head]
                if far.lower_bound >= threshold and arcs[onward].head != start:
                    path[0], path[1] = onward, arc
                    pushed += augment(graph, search, 2, limit - pushed)[0]
                    state.weakest = min(state.weakest, far.lower_bound)
                    if arcs[arc].residual == 0 or pushed == limit:
                        break
        if pushed == limit:
            break
    return pushed


@helper
def _search_and_push(graph: Graph, search: Search, start: int, threshold: int, wanted: int) -> int:
    """Search once, push flow into each sink that is met, and return the flow.

    If that is 0, it has met no sink, and ``queue[:reached]`` is all that the start reaches. After a sink it
    goes on for a quarter as long again. So it serves a vertex of hundreds of links in a few rounds, and one
    of two links at no extra cost.
    """
    vertices, arcs, state = graph.vertices, graph.arcs, search.state[0]
    blocking = _needs_blocking_flow(graph, search, start, wanted)
    first = begin_search(graph, search, start)
    position, size, pushed, work, work_limit = 0, 1, 0, 0, INFINITE
    while position < size and pushed < wanted and work <= work_limit:
        vertex = search.queue[position]
        near = vertices[vertex]
        position += 1
        if not can_receive(graph, search, start, vertex, blocking):
            continue
        work += 1
        prefetch_neighbours(graph, vertex)
        for arc in range(near.begin, near.end):
            head, into_sink = arcs[arc].head, wide(arc)
            if arcs[arc].residual == 0 or vertices[head].seen >= first:
                continue
            if vertices[head].lower_bound < threshold:
                reach(graph, arc, first + size, arc if vertex == start else near.branch)
                enqueue_towards_source(search.queue, size if blocking else position, size, head)
                size += 1
                # Its first arc leads towards the source. A sink there saves a whole layer of the search.
                into_sink = wide(vertices[head].begin)
                if not (blocking and _opens_into_sink(graph, into_sink, threshold, first)):
                    continue
            amount = fill_arc(graph, search, start, into_sink, wanted - pushed, blocking)
            if amount > 0:
                pushed += amount
                work_limit = work + work // 4 + 8
                state.weakest = min(state.weakest, vertices[arcs[into_sink].head].lower_bound)
            if pushed == wanted or not can_receive(graph, search, start, vertex, blocking):
                break
    state.reached = size
    return pushed


@helper
def _needs_blocking_flow(graph: Graph, search: Search, start: int, wanted: int) -> bool:
    """Return whether to find a blocking flow breadth first, rather than head towards the source.

    A hub's last units are its hardest, and the other search would read most of the graph for each of them.
    """
    large = search.state[0].large
    is_hub = graph.vertices[start].end - graph.vertices[start].begin > large
    return bool(2 * wanted > large or (is_hub and wanted > 2))


@helper
def _opens_into_sink(graph: Graph, arc: int, threshold: int, first: int) -> bool:
    far = graph.vertices[graph.arcs[arc].head]
    return bool(graph.arcs[arc].residual > 0 and far.lower_bound >= threshold and far.seen < first)
