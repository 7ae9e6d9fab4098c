"""Pushing a vertex's flow on to its sinks, and to deficits, in the residual graph of its witness."""

from mincut_oracle.kernels.flow.augmenting import can_receive, fill_arc, note_flow
from mincut_oracle.kernels.flow.graph import INFINITE
from mincut_oracle.kernels.flow.search import begin_search, reach
from mincut_oracle.kernels.jit import helper
from mincut_oracle.kernels.outages.bench import Bench, Lists
from mincut_oracle.runtime.arrays import Ints
from mincut_oracle.tables import NONE


@helper
def route(bench: Bench, flows: Lists, closed: Ints, vertex: int, start: int, bound: int, wanted: int) -> int:
    """Push up to ``wanted`` from ``start``, into the sinks of ``vertex`` that have ``bound`` or more.

    Returns what arrived. If that is less, ``queue[:reached]`` is all that the start still reaches.
    Searches end at the members of ``closed``, which is a nearest mincut or else empty.
    """
    root = bench.graph.vertices[bench.tree.places[vertex].root]
    root.deficit = INFINITE
    pushed = 0
    while pushed < wanted:
        amount = _search_and_push(bench, flows, closed, vertex, start, bound, wanted - pushed)
        if amount == 0:
            break
        pushed += amount
    root.deficit = 0
    return pushed


@helper
def load_flows(bench: Bench, flows: Lists, begin: int, end: int) -> None:
    for entry in range(begin, end):
        bench.graph.arcs[flows.item[entry]].residual -= flows.amount[entry]
        note_flow(bench.search, flows.item[entry])
    bench.sheet.tally[0].work += end - begin


@helper
def look_up_flows(bench: Bench, flows: Lists, vertex: int) -> None:
    """Load a large witness's flows on this vertex's arcs, once. A repair meets few of its vertices."""
    near, counts = bench.graph.vertices[vertex], bench.counts[0]
    if near.loaded or counts.lazy_end == 0:
        return
    near.loaded = 1
    bench.loaded[counts.loaded] = vertex
    counts.loaded += 1
    begin, size = counts.lazy_begin, counts.lazy_end - counts.lazy_begin
    while size > 1:
        half = size >> 1
        begin += half if flows.item[begin + half - 1] < near.begin else 0
        size -= half
    begin += flows.item[begin] < near.begin
    end = begin
    while end < counts.lazy_end and flows.item[end] < near.end:
        end += 1
    load_flows(bench, flows, begin, end)
    bench.sheet.tally[0].work += 4


@helper
def _search_and_push(
    bench: Bench, flows: Lists, closed: Ints, vertex: int, start: int, bound: int, wanted: int
) -> int:
    """One breadth-first search, which goes on after a sink for as long as that keeps paying."""
    graph, search = bench.graph, bench.search
    vertices, arcs, queue = graph.vertices, graph.arcs, search.queue
    first_turn, turn = bench.tree.places[vertex].first_turn, vertices[vertex].turn
    first = begin_search(graph, search, start)
    position, size, pushed, work, patience = 0, 1, 0, 0, INFINITE
    while position < size and pushed < wanted and work <= patience:
        tail = queue[position]
        near = vertices[tail]
        position += 1
        if len(closed) and closed[tail] != NONE:
            near.seen = search.state[0].stamp  # a dead end
        if not can_receive(graph, search, start, tail, True):
            continue
        look_up_flows(bench, flows, tail)
        for arc in range(near.begin, near.end):
            work += 1
            far = vertices[arcs[arc].head]
            if arcs[arc].residual == 0 or far.seen >= first:
                continue
            is_sink = first_turn <= far.turn < turn and far.value >= bound
            if is_sink or far.deficit > 0:
                most = wanted - pushed if is_sink else min(wanted - pushed, far.deficit)
                amount = fill_arc(graph, search, start, arc, most, True)
                far.deficit -= 0 if is_sink else amount
                pushed += amount
                patience = work + work // 4 + 32 if amount > 0 else patience
                if pushed == wanted or not can_receive(graph, search, start, tail, True):
                    break
            else:
                reach(graph, arc, first + size, arc if tail == start else near.branch)
                queue[size] = arcs[arc].head
                size += 1
    search.state[0].reached = size
    bench.sheet.tally[0].work += work + 2 * size
    return pushed
