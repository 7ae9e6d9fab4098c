"""The graph that flows run on: sources merged into vertex 0, parallel links merged into one edge.

Vertices are numbered breadth first from the source, so that a local search reads nearby memory.
Self-loops, links of no capacity and nodes that no source reaches are left out.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.arrays import Ints, Longs
from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.network import Network
from mincut_oracle.tables import NONE, Records, record_type, records

INFINITE = 2**63 - 1

VERTEX = record_type(
    begin="u4",  # its arcs are begin..end
    end="u4",
    via="u4",  # the arc by which the last search reached it
    branch="u4",  # the first arc on that search's way to it
    seen="i8",  # the stamp of that search
    standing="i8",  # it is a sink for flows whose threshold is no higher
)
ARC = record_type(head="u4", twin="u4", residual="i8")


class Graph(NamedTuple):
    vertices: Records
    arcs: Records  # the second half is room for contracted vertices

    def copy(self) -> "Graph":
        arcs = records(len(self.arcs), ARC)
        used = len(arcs) // 2
        arcs[:used].view(np.int64)[:] = self.arcs[:used].view(np.int64)
        return Graph(self.vertices.view(np.int64).copy().view(VERTEX, type(arcs)), arcs)


class Numbered(NamedTuple):
    graph: Graph
    vertex_of: Ints  # for each node; the k-th component that no source reaches has -2 - k
    degree: Longs  # for each vertex, the total capacity of its edges


class _Adjacency(NamedTuple):
    begin: Ints  # node v has the entries begin[v]..begin[v + 1]
    neighbour: Ints
    units: Longs


def build_graph(network: Network, sources: Ints) -> Numbered:
    nodes, arcs = network.node_count, 2 * network.link_count
    links = _Adjacency(np.zeros(nodes + 2, np.int32), np.empty(arcs, np.int32), np.empty(arcs, np.int64))
    whole = Numbered(
        Graph(records(nodes, VERTEX), records(2 * arcs, ARC)),
        np.full(nodes, NONE, np.int32),
        np.zeros(nodes, np.int64),
    )
    queue = np.empty(nodes, np.int32)
    queue[: len(sources)] = sources
    count = _build(network.a, network.b, network.units, links, queue, len(sources), whole)
    return Numbered(
        Graph(whole.graph.vertices[:count], whole.graph.arcs), whole.vertex_of, whole.degree[:count]
    )


@kernel
def _build(
    a: Ints, b: Ints, units: Longs, links: _Adjacency, queue: Ints, sources: int, out: Numbered
) -> int:
    """Fill ``out`` and return the number of vertices. The queue begins with the sources."""
    _group_by_node(a, b, units, links)
    vertex_of = out.vertex_of
    for position in range(sources):
        vertex_of[queue[position]] = 0
    reached = _flood(links, queue, sources, vertex_of, 1, 1)
    _add_edges(links, queue, reached, out)
    component = -2
    for node in range(len(vertex_of)):
        if vertex_of[node] == NONE:
            vertex_of[node] = component
            queue[0] = node
            _flood(links, queue, 1, vertex_of, component, 0)
            component -= 1
    out.graph.vertices[0].standing = INFINITE
    return reached - sources + 1


@helper
def _group_by_node(a: Ints, b: Ints, units: Longs, links: _Adjacency) -> None:
    begin = links.begin
    for link in range(len(a)):
        if units[link] > 0 and a[link] != b[link]:
            begin[a[link] + 2] += 1
            begin[b[link] + 2] += 1
    for node in range(2, len(begin)):
        begin[node] += begin[node - 1]
    for link in range(len(a)):
        if units[link] > 0 and a[link] != b[link]:
            for near, far in ((a[link], b[link]), (b[link], a[link])):
                entry = begin[near + 1]
                begin[near + 1] += 1
                links.neighbour[entry] = far
                links.units[entry] = units[link]


@helper
def _flood(links: _Adjacency, queue: Ints, size: int, vertex_of: Ints, number: int, step: int) -> int:
    """Number all that the queue reaches, from ``number`` on in steps of ``step``."""
    position = 0
    while position < size:
        node = queue[position]
        position += 1
        for entry in range(links.begin[node], links.begin[node + 1]):
            neighbour = links.neighbour[entry]
            if vertex_of[neighbour] == NONE:
                vertex_of[neighbour] = number
                number += step
                queue[size] = neighbour
                size += 1
    return size


@helper
def _add_edges(links: _Adjacency, queue: Ints, reached: int, out: Numbered) -> None:
    """Each vertex adds its edges to lower ones, so its arcs lead towards the source first."""
    vertices, arcs = out.graph
    room = 0
    for position in range(reached):
        node = queue[position]
        vertex = out.vertex_of[node]
        near = vertices[vertex]
        if vertex > 0:
            near.begin = near.end = room
        room += links.begin[node + 1] - links.begin[node]
        for entry in range(links.begin[node], links.begin[node + 1]):
            lower = out.vertex_of[links.neighbour[entry]]
            out.degree[vertex] += links.units[entry]
            if lower >= vertex:
                continue
            far = vertices[lower]
            if far.end == far.begin or arcs[far.end - 1].head != vertex:
                arcs[near.end].head, arcs[near.end].twin = lower, far.end
                arcs[far.end].head, arcs[far.end].twin = vertex, near.end
                near.end += 1
                far.end += 1
            back = arcs[far.end - 1]
            back.residual += links.units[entry]
            arcs[back.twin].residual = back.residual
