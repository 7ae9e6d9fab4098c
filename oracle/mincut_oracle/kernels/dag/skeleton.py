"""A DAG node's rooted skeleton (the paper's Theorem 2.5), drafted step by step and then put in order.

The terminal sets of the DAG node's mincuts are exactly the subtrees, and the runs of consecutive nodes on a
cycle. Terminals whose place is still open wait in *blocks*. A later step adds its layers below their block's
node.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.dag.layers import COMPONENT, unvisited
from mincut_oracle.kernels.flow.bypassed import list_bypassed
from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.flow.regions import OUTSIDE, Region, component_of
from mincut_oracle.kernels.flow.search import Search
from mincut_oracle.kernels.jit import helper, wide
from mincut_oracle.kernels.sorting import sort
from mincut_oracle.runtime.arrays import Longs, Numbers
from mincut_oracle.tables import NONE, ROOT, Records, lone_record, record_type, records, scratch

_LOW_HALF = 2**32 - 1

DRAFT_NODE = record_type(
    parent="i4",  # always an earlier draft node, or ROOT
    slot="i4",
    terminal_components="i4",  # more than one makes it a cycle
    own="i4",  # its terminals
    weight="i4",  # the terminals in its subtree
    volume="i4",  # the nodes in its subtree
    earliest="i4",  # the least preorder index of a terminal in its subtree
    heavy="i4",  # its child of the highest weight
    final="i4",  # its number in the finished skeleton
    next_final="i4",  # where its next light child goes
    next_rank="i4",
)
PROJECTION = record_type(
    strand="i8",  # its class if it is stretched, else NONE
    first="i4",  # the ends of its path in the skeleton; only the second can be ROOT
    second="i4",
    owner="i4",  # the last DAG node whose farthest mincut held it; in a draft, that node's pivot
)
BLOCK = record_type(node="i4", slot="i4", begin="i4")
COUNTS = record_type(
    pivot="i8",  # these two are the present DAG node's
    level="i8",
    nodes="i8",
    members="i8",
    strands="i8",
    blocks="i8",
    waiting="i8",
)


class Draft(NamedTuple):
    """The skeleton of the present DAG node while it is being found."""

    counts: Records  # one COUNTS
    nodes: Records
    components: Records  # of the present step
    projections: Records  # for each vertex
    blocks: Records  # a stack; a block's terminals are in waiting[begin:], up to the next block's
    waiting: Numbers
    farthest: Numbers  # the members of the farthest mincut, component by component
    keys: Longs  # room to sort the nodes, which are the low halves


def new_draft(count: int) -> Draft:
    """Allocate a draft for a graph of ``count`` vertices."""
    nodes, components, blocks = (
        scratch(2 * count, DRAFT_NODE),
        scratch(count, COMPONENT),
        scratch(count, BLOCK),
    )
    waiting, farthest = np.empty((2, count), np.uint32)
    keys = np.empty(2 * count, np.int64)
    return Draft(
        lone_record(COUNTS), nodes, components, records(count, PROJECTION), blocks, waiting, farthest, keys
    )


@helper
def add_layers(draft: Draft, count: int, highest: int, place: int, slot: int) -> None:
    """Add a step's layers below the draft node ``place``, and turn each component's layers into nodes."""
    base = draft.counts[0].nodes
    draft.counts[0].nodes += highest + 1
    for number in range(base, base + highest + 1):
        node = draft.nodes[number]
        node.parent, node.slot = (place, slot) if number == base else (number - 1, 0)
        node.terminal_components = node.own = node.weight = node.volume = 0
        node.heavy, node.earliest = NONE, len(draft.projections)
    for number in range(count):
        component = draft.components[number]
        component.low = base + highest - component.low
        component.high = place if component.high > highest else base + highest - component.high
        if component.terminal:
            node = draft.nodes[component.low]
            # The layer below has slot 0, and the runs lead away from it on either side.
            if component.previous == NONE:
                component.slot = 1 if node.terminal_components else -1
            else:
                before = draft.components[component.previous].slot
                component.slot = before + (1 if before > 0 else -1)
            node.terminal_components += 1


@helper
def project(graph: Graph, search: Search, region: Region, draft: Draft, count: int, place: int) -> None:
    """Extend the projections of a step's vertices, and set its terminals aside in new blocks, as sinks."""
    counts = draft.counts[0]
    for number in range(count):
        component = draft.components[number]
        begin = counts.waiting
        strand = counts.strands = counts.strands + 1
        for position in range(region.begin[number], region.begin[number + 1]):
            vertex = region.members[position]
            _extend(draft, vertex, component.low, component.high, strand)
            if graph.vertices[vertex].lower_bound == unvisited(counts.level):
                graph.vertices[vertex].lower_bound += 1
                draft.waiting[counts.waiting] = vertex
                counts.waiting += 1
        if counts.waiting > begin:
            block = draft.blocks[counts.blocks]
            block.node, block.slot, block.begin = component.low, component.slot, begin
            counts.blocks += 1
        for position in range(region.begin[number], region.begin[number + 1]):
            member = graph.vertices[region.members[position]]
            for arc in range(member.begin, member.end):
                if graph.bypassed[arc] != 0:
                    _project_riders(graph, search, region, draft, arc, number, strand, place)


@helper
def _project_riders(
    graph: Graph, search: Search, region: Region, draft: Draft, arc: int, number: int, strand: int, place: int
) -> None:
    """On an edge within a component they belong to it. On one that leads outwards, each is a component."""
    counts, component = draft.counts[0], draft.components[number]
    other = component_of(graph, region, graph.arcs[arc].head)
    if other > number or (other == number and arc < graph.arcs[arc].twin):
        high = place if other == OUTSIDE else wide(draft.components[other].high)
        for position in range(list_bypassed(graph, arc, search.queue, 0)):
            counts.strands += 1
            own = strand if other == number else counts.strands
            _extend(draft, search.queue[position], component.low, high, own)


@helper
def _extend(draft: Draft, vertex: int, low: int, high: int, strand: int) -> None:
    """Add the path between two draft nodes to a vertex's projection."""
    counts, projection = draft.counts[0], draft.projections[vertex]
    if projection.owner != counts.pivot:
        projection.owner, projection.strand = counts.pivot, NONE
        draft.farthest[counts.members] = vertex
        counts.members += 1
    if projection.strand == NONE:
        projection.first, projection.second = low, high
        if low != high:
            projection.strand = strand
    elif projection.first == high:
        projection.first = low
    else:
        projection.second = low


@helper
def finish_skeleton(draft: Draft, skeleton: Records, base: int, in_preorder: bool) -> None:
    """Write the draft, whose ``own`` counts are set, to ``skeleton[base:]``. Ranks start at 0 for now.

    The heavy child comes first even on a cycle. No answer is a part of a run, and this way both a
    lowest common ancestor and a path in the nearest mincut tree take O(log n) pieces. With ``in_preorder``
    the other children follow by their ``earliest`` terminals.
    """
    nodes = draft.nodes
    for number in range(draft.counts[0].nodes - 1, -1, -1):
        node = nodes[number]
        node.weight += node.own
        node.volume += 1
        draft.keys[number] = int(node.earliest) << 32 | number
        if number > 0:
            parent = nodes[node.parent]
            parent.weight += node.weight
            parent.volume += node.volume
            parent.earliest = min(parent.earliest, node.earliest)
            if parent.heavy == NONE or node.weight > nodes[parent.heavy].weight:
                parent.heavy = number
    if in_preorder:
        # A parent still comes before its children.
        sort(draft.keys, 0, draft.counts[0].nodes)
    for position in range(draft.counts[0].nodes):
        number = draft.keys[position] & _LOW_HALF
        node = nodes[number]
        if number == 0:
            node.final, start, above, head, near_parent = base, 0, ROOT, base, NONE
        else:
            parent = nodes[node.parent]
            above = parent.final
            near_parent = above if parent.own else skeleton[above].near_parent
            if parent.heavy == number:
                node.final, start, head = above + 1, skeleton[above].start + parent.own, skeleton[above].head
            else:
                node.final, start, head = parent.next_final, parent.next_rank, parent.next_final
                parent.next_final += node.volume
                parent.next_rank += node.weight
        if node.heavy != NONE:
            node.next_final = node.final + 1 + nodes[node.heavy].volume
            node.next_rank = start + node.own + nodes[node.heavy].weight
        final = skeleton[node.final]
        final.parent, final.head, final.near_parent = above, head, near_parent
        final.start, final.own_end, final.end = start, start, start + node.weight
        final.cycle = node.terminal_components > 1
        final.slot = node.slot if number > 0 and skeleton[above].cycle else 0
