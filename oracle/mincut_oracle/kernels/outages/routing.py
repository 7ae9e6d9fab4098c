"""Pushing flow to a vertex's sinks and to deficits, in the residual graph of its witness."""

from mincut_oracle.kernels.flow.augmenting import can_receive, fill_arc, note_flow
from mincut_oracle.kernels.flow.graph import INFINITE
from mincut_oracle.kernels.flow.search import begin_search, reach
from mincut_oracle.kernels.jit import helper
from mincut_oracle.kernels.outages.workspace import AmountLists, Workspace
from mincut_oracle.runtime.arrays import Ints
from mincut_oracle.tables import NONE


@helper
def route(
    workspace: Workspace, flows: AmountLists, closed: Ints, vertex: int, start: int, bound: int, wanted: int
) -> int:
    """Push up to ``wanted`` units from ``start``, and return how many arrive.

    They go to deficits, and to the sinks of ``vertex`` that still have ``bound`` or more. If fewer arrive,
    ``queue[:reached]`` is all that the start can still reach. Searches do not pass the members of ``closed``,
    which is a kept nearest mincut or else empty.
    """
    dominator = workspace.graph.vertices[workspace.tree[vertex].dominator]
    dominator.deficit = INFINITE
    pushed = 0
    while pushed < wanted:
        amount = _search_and_push(workspace, flows, closed, vertex, start, bound, wanted - pushed)
        if amount == 0:
            break
        pushed += amount
    dominator.deficit = 0
    return pushed


@helper
def load_flows(workspace: Workspace, flows: AmountLists, begin: int, end: int) -> None:
    """Put these entries of a witness into the graph."""
    for entry in range(begin, end):
        workspace.graph.arcs[flows.item[entry]].residual -= flows.amount[entry]
        note_flow(workspace.search, flows.item[entry])
    workspace.counts[0].steps += end - begin


@helper
def look_up_flows(workspace: Workspace, flows: AmountLists, vertex: int) -> None:
    """If the witness is large, load its flows on this vertex's arcs, once. A repair meets few vertices."""
    near, counts = workspace.graph.vertices[vertex], workspace.counts[0]
    if near.loaded or counts.lazy_end == 0:
        return
    near.loaded = 1
    workspace.loaded[counts.loaded] = vertex
    counts.loaded += 1
    # A binary search for the first entry of these arcs.
    begin, size = counts.lazy_begin, counts.lazy_end - counts.lazy_begin
    while size > 1:
        half = size >> 1
        begin += half if flows.item[begin + half - 1] < near.begin else 0
        size -= half
    begin += flows.item[begin] < near.begin
    end = begin
    while end < counts.lazy_end and flows.item[end] < near.end:
        end += 1
    load_flows(workspace, flows, begin, end)
    workspace.counts[0].steps += 4


@helper
def _search_and_push(
    workspace: Workspace, flows: AmountLists, closed: Ints, vertex: int, start: int, bound: int, wanted: int
) -> int:
    """Run one breadth-first search, push flow to each sink and deficit that it meets, and return the total.

    After a successful push the search goes on for another quarter of its length, and then starts afresh.
    """
    graph, search = workspace.graph, workspace.search
    vertices, arcs, queue = graph.vertices, graph.arcs, search.queue
    first_sibling, order = workspace.tree[vertex].first_sibling, vertices[vertex].order
    first = begin_search(graph, search, start)
    position, size, pushed, steps, last_step = 0, 1, 0, 0, INFINITE
    while position < size and pushed < wanted and steps <= last_step:
        tail = queue[position]
        near = vertices[tail]
        position += 1
        if len(closed) and closed[tail] != NONE:
            near.seen = search.state[0].stamp  # a dead end
        if not can_receive(graph, search, start, tail, True):
            continue
        look_up_flows(workspace, flows, tail)
        for arc in range(near.begin, near.end):
            steps += 1
            far = vertices[arcs[arc].head]
            if arcs[arc].residual == 0 or far.seen >= first:
                continue
            is_sink = first_sibling <= far.order < order and far.value >= bound
            if is_sink or far.deficit > 0:
                most = wanted - pushed if is_sink else min(wanted - pushed, far.deficit)
                amount = fill_arc(graph, search, start, arc, most, True)
                far.deficit -= 0 if is_sink else amount
                pushed += amount
                last_step = steps + steps // 4 + 32 if amount > 0 else last_step
                if pushed == wanted or not can_receive(graph, search, start, tail, True):
                    break
            else:
                reach(graph, arc, first + size, arc if tail == start else near.branch)
                queue[size] = arcs[arc].head
                size += 1
    search.state[0].reached = size
    workspace.counts[0].steps += steps + 2 * size
    return pushed
