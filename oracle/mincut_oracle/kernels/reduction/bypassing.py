"""Reducing a network. It goes in rounds, which keeps the trees of long chains and of wide bundles shallow."""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.kernels.reduction.edges import combined_capacities, orient
from mincut_oracle.runtime.arrays import Flags, Ints
from mincut_oracle.tables import NONE, Records, lone_record, record_type, records, scratch

_VERTEX = record_type(
    begin="i4",  # its arcs are begin..end
    end="i4",
    unpaired="i4",  # during a neighbour's search for parallel edges: an arc from there to here, or NONE
    kept="?",  # it must stay in the reduced graph
    queued="?",
)
_ARC = record_type(head="i4", twin="i4", edge="i4")
_COUNTS = record_type(edges="i8", queued="i8")


class _Reducing(NamedTuple):
    nodes: Records  # NODE
    edges: Records  # EDGE
    empty: int
    vertices: Records  # _VERTEX, by node
    arcs: Records  # _ARC, two for each edge that is left
    this_round: Ints  # the nodes to visit
    next_round: Ints
    counts: Records  # one _COUNTS


def reduce_network(nodes: Records, edges: Records, link_count: int, kept: Flags) -> int:
    """Add the edges of the reduction to ``edges``, and return how many there are in all.

    ``edges`` holds the links and the empty edge, and has room for as many again. The ``kept`` nodes are never
    removed. Links that are loops take no part.
    """
    vertices, counts = records(len(nodes), _VERTEX), lone_record(_COUNTS)
    vertices["kept"], vertices["unpaired"], counts["edges"] = kept, NONE, link_count + 1
    this_round, next_round = np.empty((2, len(nodes)), np.int32)
    arcs = scratch(2 * link_count, _ARC)
    _reduce(_Reducing(nodes, edges, link_count, vertices, arcs, this_round, next_round, counts))
    return int(counts["edges"][0])


@kernel
def _reduce(state: _Reducing) -> None:
    _list_arcs(state)
    for node in range(len(state.nodes)):
        _enqueue(state, node)
    # An edge is put in series only from the round after it was made. So the first round just removes trees.
    counts, old_edges = state.counts[0], 0
    while counts.queued > 0:
        count, counts.queued = counts.queued, 0
        for position in range(count):
            state.this_round[position] = state.next_round[position]
        for position in range(count):
            _visit(state, state.this_round[position], old_edges)
        old_edges = counts.edges


@helper
def _list_arcs(state: _Reducing) -> None:
    """Give each node an arc for each of its links."""
    vertices, arcs, links = state.vertices, state.arcs, state.edges[: state.empty]
    for link in links:
        if link.x != link.y:
            vertices[link.x].end += 1
            vertices[link.y].end += 1
    begin = 0
    for vertex in vertices:
        vertex.begin, vertex.end, begin = begin, begin, begin + vertex.end
    for link in range(len(links)):
        x, y = links[link].x, links[link].y
        if x != y:
            forth, back = arcs[vertices[x].end], arcs[vertices[y].end]
            forth.head, forth.twin, forth.edge = y, vertices[y].end, link
            back.head, back.twin, back.edge = x, vertices[x].end, link
            vertices[x].end += 1
            vertices[y].end += 1


@helper
def _visit(state: _Reducing, node: int, old_edges: int) -> None:
    """Join a node's parallel edges, and remove it if it then has one or two edges."""
    vertex = state.vertices[node]
    vertex.queued = False
    while _join_pairs(state, node):
        pass
    if vertex.kept:
        return
    if _degree(state, node) == 2:
        if max(state.arcs[vertex.begin].edge, state.arcs[vertex.begin + 1].edge) < old_edges:
            _bypass(state, node)
        else:
            _enqueue(state, node)
    while _degree(state, node) == 1 and not state.vertices[node].kept:
        node = _remove_leaf(state, node)


@helper
def _join_pairs(state: _Reducing, node: int) -> bool:
    """Join a node's parallel edges two by two, and return whether there were any."""
    vertex, arcs, degree = state.vertices[node], state.arcs, _degree(state, node)
    arc = int(vertex.begin)
    while arc < vertex.end:
        head = arcs[arc].head
        other = state.vertices[head].unpaired
        if other == NONE:
            state.vertices[head].unpaired = arc
            arc += 1
        else:
            state.vertices[head].unpaired = NONE
            joined = _new_edge(state, node, head, NONE, arcs[other].edge, arcs[arc].edge)
            arcs[other].edge = arcs[arcs[other].twin].edge = joined
            _drop_edge(state, node, arc)
    for arc in range(vertex.begin, vertex.end):
        state.vertices[arcs[arc].head].unpaired = NONE
    return _degree(state, node) < degree


@helper
def _bypass(state: _Reducing, node: int) -> None:
    """Replace a node's two edges by one between its neighbours."""
    vertex, arcs = state.vertices[node], state.arcs
    to_x, to_y = arcs[vertex.begin], arcs[vertex.begin + 1]
    edge = _new_edge(state, to_x.head, to_y.head, node, to_x.edge, to_y.edge)
    for back, onward in ((arcs[to_x.twin], to_y), (arcs[to_y.twin], to_x)):
        back.head, back.twin, back.edge = onward.head, onward.twin, edge
    vertex.end = vertex.begin
    # The new edge may be parallel to another. Either end would find that, so spare the one with more arcs.
    _enqueue(state, to_x.head if _degree(state, to_x.head) < _degree(state, to_y.head) else to_y.head)


@helper
def _remove_leaf(state: _Reducing, node: int) -> int:
    """Replace a node's only edge by a loop at its neighbour, and return that neighbour."""
    arc = state.vertices[node].begin
    neighbour = int(state.arcs[arc].head)
    _new_edge(state, neighbour, neighbour, node, state.arcs[arc].edge, state.empty)
    _drop_edge(state, node, arc)
    return neighbour


@helper
def _new_edge(state: _Reducing, x: int, y: int, middle: int, first: int, second: int) -> int:
    """Record an edge from x to y that replaces ``first`` and ``second``, and return its number."""
    number = int(state.counts[0].edges)
    state.counts[0].edges += 1
    edge, one, other = state.edges[number], state.edges[first], state.edges[second]
    orient(one, x)
    orient(other, x if middle == NONE else middle)
    edge.forward, edge.backward = combined_capacities(state.nodes, middle, one, other)
    edge.x, edge.y, edge.middle, edge.first, edge.second = x, y, middle, first, second
    edge.parent, edge.root, edge.symmetric = NONE, NONE, one.symmetric and other.symmetric
    one.parent = other.parent = number
    return number


@helper
def _drop_edge(state: _Reducing, tail: int, arc: int) -> None:
    """Remove an arc and its twin. Visit their other end again if that is left with few edges."""
    head = state.arcs[arc].head
    _drop_arc(state, head, state.arcs[arc].twin)
    _drop_arc(state, tail, arc)
    if _degree(state, head) <= 2:
        _enqueue(state, head)


@helper
def _drop_arc(state: _Reducing, tail: int, arc: int) -> None:
    """Remove an arc from its tail's list, by moving the last one into its place."""
    vertex, arcs = state.vertices[tail], state.arcs
    vertex.end -= 1
    if arc < vertex.end:
        last = arcs[vertex.end]
        arcs[arc].head, arcs[arc].twin, arcs[arc].edge = last.head, last.twin, last.edge
        arcs[last.twin].twin = arc


@helper
def _degree(state: _Reducing, node: int) -> int:
    return int(state.vertices[node].end - state.vertices[node].begin)


@helper
def _enqueue(state: _Reducing, node: int) -> None:
    if not state.vertices[node].queued:
        state.vertices[node].queued = True
        state.next_round[state.counts[0].queued] = node
        state.counts[0].queued += 1
