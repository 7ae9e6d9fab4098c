"""Shrinking the graph by a finished DAG node, in ways that change no mincut of a higher level.

A mincut from outside can take in the node's whole inner part, or leave it out, and change nothing else. So
that part can be contracted.
"""

from mincut_oracle.kernels.dag.journal import Journal, record_merge
from mincut_oracle.kernels.dag.layers import is_visited
from mincut_oracle.kernels.dag.projections import within
from mincut_oracle.kernels.dag.skeleton import Draft
from mincut_oracle.kernels.flow.bypassed import list_bypassed, record_bypassed
from mincut_oracle.kernels.flow.contraction import bypass, contract, is_worth_contracting
from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.flow.search import Search
from mincut_oracle.kernels.jit import helper, wide
from mincut_oracle.tables import NONE, ROOT, Records

# The parts that a farthest mincut is contracted to.
_CHAIN_START, _INNER, _ON_ROOT_EDGE = range(3)


@helper
def shrink(graph: Graph, search: Search, draft: Draft, journal: Journal, chain_start: int) -> None:
    """Contract the finished node's farthest mincut where that pays, and bypass what is left of it."""
    if is_worth_contracting(search, draft.counts[0].members):
        _contract_parts(graph, search, draft, journal, chain_start)
    for position in range(draft.counts[0].members):
        bypass_finished(graph, search, journal, draft.farthest[position])


@helper
def bypass_finished(graph: Graph, search: Search, journal: Journal, vertex: int) -> None:
    """Bypass a visited vertex of one or two edges, and then any neighbour that is left with so few.

    Between equal edges a later mincut may pass on either side of it, so it is remembered on the new edge.
    Otherwise no later mincut separates it from the other end of its stronger edge, and it is merged into
    that.
    """
    while vertex != 0 and is_visited(graph.vertices[vertex].lower_bound):
        near, arcs = graph.vertices[vertex], graph.arcs
        if not near.begin < near.end <= near.begin + 2:
            break
        strong, weak = wide(near.begin), near.end - 1
        if arcs[strong].residual < arcs[weak].residual:
            strong, weak = weak, strong
        leader = arcs[strong].head
        if leader != arcs[weak].head and arcs[strong].residual == arcs[weak].residual:
            record_bypassed(graph, vertex)
        else:
            search.queue[0], search.queue[1], count = leader, vertex, 2
            for arc in range(near.begin, near.end):
                if arcs[arc].head == leader:
                    count = list_bypassed(graph, arc, search.queue, count)
            _record_merges(search, journal, count)
            graph.bypassed[arcs[strong].twin] = graph.bypassed[weak]
        bypass(graph, vertex)
        vertex = leader


@helper
def _contract_parts(graph: Graph, search: Search, draft: Draft, journal: Journal, chain_start: int) -> None:
    """Contract the start of the chain, the rest of the inner part, and each strand on the root edge.

    A mincut that crosses a chain can cross it after its first node, so two vertices can stand for all of it.
    Afterwards the farthest mincut has one vertex for each of these parts, unless merging did not pay.
    """
    size = draft.counts[0].members
    for part in (_CHAIN_START, _INNER, _ON_ROOT_EDGE):
        count = 0
        for position in range(size):
            vertex = draft.farthest[position]
            is_rider = graph.vertices[vertex].begin == graph.vertices[vertex].end
            if not is_rider and _part_of(journal.skeleton, draft.projections[vertex], chain_start) == part:
                search.queue[count] = vertex
                count += 1
            if position + 1 == size or (part == _ON_ROOT_EDGE and _ends_strand(draft, position)):
                if count > 1:
                    _record_merges(search, journal, contract(graph, search, count))
                count = 0


@helper
def _ends_strand(draft: Draft, position: int) -> bool:
    """Return whether a member is the last of its strand. The farthest mincut lists a strand together."""
    here, following = draft.farthest[position], draft.farthest[position + 1]
    return bool(draft.projections[here].strand != draft.projections[following].strand)


@helper
def _record_merges(search: Search, journal: Journal, count: int) -> None:
    """Record that the vertices in ``queue[:count]`` are merged into the first of them."""
    for member in range(1, count):
        record_merge(journal, search.queue[member], search.queue[0])


@helper
def _part_of(skeleton: Records, projection: Records, chain_start: int) -> int:
    """Return which of the three parts a vertex with this projection belongs to."""
    if projection.second == ROOT:
        return _ON_ROOT_EDGE
    if chain_start == NONE:
        return _INNER
    top = skeleton[chain_start].parent
    for end in (projection.first, projection.second):
        if end != top and not within(skeleton, end, chain_start):
            return _INNER
    return _CHAIN_START
