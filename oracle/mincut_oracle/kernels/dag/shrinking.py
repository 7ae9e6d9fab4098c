"""Taking a finished DAG node's vertices out of the graph, as far as its ancestors cannot tell.

A mincut from outside can take in the node's whole inner part, or leave it out, and change nothing else.
So that part can be contracted.
"""

from mincut_oracle.kernels.dag.journal import Journal, note_merge
from mincut_oracle.kernels.dag.layers import is_visited
from mincut_oracle.kernels.dag.projections import within
from mincut_oracle.kernels.dag.skeleton import Draft
from mincut_oracle.kernels.flow.contraction import bypass, contract, is_worth_contracting
from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.flow.riders import list_riders, mount
from mincut_oracle.kernels.flow.search import Search
from mincut_oracle.kernels.jit import helper, wide
from mincut_oracle.tables import NONE, ROOT, Records

# The parts that a farthest mincut is contracted to.
_END_BEAD, _INNER, _ON_ROOT_EDGE = range(3)


@helper
def shrink(graph: Graph, search: Search, draft: Draft, journal: Journal, end_bead: int) -> None:
    if is_worth_contracting(search, draft.counts[0].members):
        _contract_parts(graph, search, draft, journal, end_bead)
    for position in range(draft.counts[0].members):
        absorb(graph, search, journal, draft.farthest[position])


@helper
def absorb(graph: Graph, search: Search, journal: Journal, vertex: int) -> None:
    """Bypass a finished vertex of one or two edges, and then any neighbour that this leaves so.

    Between equal edges it becomes a rider. Else no later mincut parts it from the stronger edge's other end.
    """
    while vertex != 0 and is_visited(graph.vertices[vertex].standing):
        near, arcs = graph.vertices[vertex], graph.arcs
        if not near.begin < near.end <= near.begin + 2:
            break
        strong, weak = wide(near.begin), near.end - 1
        if arcs[strong].residual < arcs[weak].residual:
            strong, weak = weak, strong
        leader = arcs[strong].head
        if leader != arcs[weak].head and arcs[strong].residual == arcs[weak].residual:
            mount(graph, vertex)
        else:
            search.queue[0], search.queue[1], count = leader, vertex, 2
            for arc in range(near.begin, near.end):
                if arcs[arc].head == leader:
                    count = list_riders(graph, arc, search.queue, count)
            _note_merges(search, journal, count)
            graph.riders[arcs[strong].twin] = graph.riders[weak]
        bypass(graph, vertex)
        vertex = leader


@helper
def _contract_parts(graph: Graph, search: Search, draft: Draft, journal: Journal, end_bead: int) -> None:
    """Merge the chain's first bead, the rest of the inner part, and each strand on the root edge.

    Whoever cuts a chain can cut it after its first bead, so two vertices can stand for all of it.
    Afterwards the farthest mincut has one vertex for each of these parts, unless merging did not pay.
    """
    size = draft.counts[0].members
    for part in (_END_BEAD, _INNER, _ON_ROOT_EDGE):
        count = 0
        for position in range(size):
            vertex = draft.farthest[position]
            is_rider = graph.vertices[vertex].begin == graph.vertices[vertex].end
            if not is_rider and _part_of(journal.skeleton, draft.projections[vertex], end_bead) == part:
                search.queue[count] = vertex
                count += 1
            if position + 1 == size or (part == _ON_ROOT_EDGE and _ends_strand(draft, position)):
                if count > 1:
                    _note_merges(search, journal, contract(graph, search, count))
                count = 0


@helper
def _ends_strand(draft: Draft, position: int) -> bool:
    """The farthest mincut lists the vertices of a strand together."""
    here, following = draft.farthest[position], draft.farthest[position + 1]
    return bool(draft.projections[here].strand != draft.projections[following].strand)


@helper
def _note_merges(search: Search, journal: Journal, count: int) -> None:
    """Of ``queue[:count]`` into the first of them."""
    for member in range(1, count):
        note_merge(journal, search.queue[member], search.queue[0])


@helper
def _part_of(skeleton: Records, projection: Records, end_bead: int) -> int:
    if projection.second == ROOT:
        return _ON_ROOT_EDGE
    if end_bead == NONE:
        return _INNER
    top = skeleton[end_bead].parent
    for end in (projection.first, projection.second):
        if end != top and not within(skeleton, end, end_bead):
            return _INNER
    return _END_BEAD
