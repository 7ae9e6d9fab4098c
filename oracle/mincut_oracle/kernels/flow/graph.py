"""The graph that flows run on: sources merged into vertex 0, parallel links merged into one edge.

Vertices are numbered breadth first from the source, so that a local search reads nearby memory.
Self-loops, links of no capacity and nodes that no source reaches are left out.
Flows run from a vertex back towards the source, so an arc has the capacity of the opposite direction.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from mincut_oracle.kernels.jit import helper, kernel, unsigned
from mincut_oracle.kernels.prefetching import prefetch
from mincut_oracle.runtime.arrays import Edges, Ints, Longs, Numbers, frozen
from mincut_oracle.tables import NONE, Records, copied, record_type, records, scratch

if TYPE_CHECKING:
    from mincut_oracle.flow.flow_network import FlowNetwork

INFINITE = 2**63 - 1

VERTEX = record_type(
    begin="u4",  # its arcs are begin..end
    end="u4",
    via="u4",  # its arc back to where the last search came from
    branch="u4",  # the first arc of that search's path to it
    seen="i8",  # a stamp of that search
    lower_bound="i8",  # on its connectivity: it is a sink for flows whose threshold is no higher
)
ARC = record_type(head="u4", twin="u4", residual="i8")


class Graph(NamedTuple):
    vertices: Records
    arcs: Records  # the second half is room for contracted vertices
    capacities: Longs  # by arc; empty if each edge carries the same both ways
    bypassed: Ints = np.empty(0, np.int32)  # by arc, the first bypassed vertex on it; second sweep only

    @property
    def link_count(self) -> int:
        return len(self.arcs) // 4

    def copy(self) -> "Graph":
        arcs = scratch(len(self.arcs), ARC)
        used = len(arcs) // 2
        arcs[:used].view(np.int64)[:] = self.arcs[:used].view(np.int64)
        return Graph(copied(self.vertices), arcs, self.capacities)

    def with_bypassed_lists(self) -> "Graph":
        return Graph(self.vertices, self.arcs, self.capacities, np.zeros(len(self.arcs), np.int32))


class NumberedGraph(NamedTuple):
    graph: Graph
    vertex_of: Ints  # for each node; the k-th component that no source reaches has -2 - k


class _Adjacency(NamedTuple):
    begin: Ints  # node v has the entries begin[v]..begin[v + 1]
    neighbour: Numbers
    outward: Longs  # what the node can supply to that neighbour
    inward: Longs  # and what it can get from it
    queue: Numbers  # the nodes in breadth-first order


def build_graph(circuit: "FlowNetwork") -> NumberedGraph:
    """Return the graph of a flow network, and each node's vertex in it."""
    edges, sources = Edges(*map(frozen, circuit.edges())), circuit.sources
    nodes, arcs = circuit.size, 2 * len(edges.a)
    begin, queue = np.zeros(nodes + 2, np.int32), np.empty(nodes, np.uint32)
    outward = np.empty(arcs, np.int64)
    inward = np.empty(arcs, np.int64) if circuit.is_directed else outward
    links = _Adjacency(begin, np.empty(arcs, np.uint32), outward, inward, queue)
    queue[: len(sources)] = sources
    vertex_of, vertices = np.empty(nodes, np.int32), records(nodes, VERTEX)
    graph = Graph(vertices, scratch(2 * arcs, ARC), np.empty(0, np.int64))
    graph.arcs[:arcs].view(np.int64).fill(0)
    count = _fill_graph(edges, links, len(sources), graph, vertex_of)
    capacities = np.array(graph.arcs["residual"][:arcs]) if circuit.is_directed else graph.capacities
    return NumberedGraph(Graph(vertices[:count], graph.arcs, capacities), vertex_of)


@kernel
def _fill_graph(edges: Edges, links: _Adjacency, sources: int, graph: Graph, vertex_of: Ints) -> int:
    """Write the graph's vertices and arcs, and return the number of vertices."""
    _group_by_node(edges, links)
    count = _number_vertices(links, sources, vertex_of)
    _add_edges(links, sources, count, graph, vertex_of)
    return count


@helper
def _group_by_node(edges: Edges, links: _Adjacency) -> None:
    """Fill the adjacency lists, by a counting sort of the edges' ends."""
    (a, b, forward, backward), begin = edges, links.begin
    for link in range(len(a)):
        if forward[link] | backward[link] > 0 and a[link] != b[link]:
            begin[a[link] + 2] += 1
            begin[b[link] + 2] += 1
    for node in range(2, len(begin)):
        begin[node] += begin[node - 1]
    for link in range(len(a)):
        if forward[link] | backward[link] > 0 and a[link] != b[link]:
            for near, far, outward, inward in (
                (a[link], b[link], forward[link], backward[link]),
                (b[link], a[link], backward[link], forward[link]),
            ):
                entry = unsigned(begin[near + 1])
                begin[near + 1] += 1
                links.neighbour[entry] = far
                links.outward[entry], links.inward[entry] = outward, inward


@helper
def _number_vertices(links: _Adjacency, sources: int, vertex_of: Ints) -> int:
    """Number the vertices breadth first, and return their count.

    The search starts from the sources, which begin the queue, and then from each node that is left.
    """
    queue = links.queue
    for node in range(len(vertex_of)):
        vertex_of[node] = NONE
    for position in range(sources):
        vertex_of[queue[position]] = 0
    size, count, component, unseen = sources, 1, 0, 0
    for position in range(len(queue)):
        if position == size:
            while vertex_of[unseen] != NONE:
                unseen += 1
            component = vertex_of[unseen] = min(component, NONE) - 1
            queue[size] = unseen
            size += 1
        _prefetch_entries(links, position, size)
        node = queue[position]
        for entry in range(unsigned(links.begin[node]), links.begin[node + 1]):
            neighbour = links.neighbour[entry]
            if vertex_of[neighbour] == NONE and links.outward[entry] > 0:
                vertex_of[neighbour] = component if component else count
                count += component == 0
                queue[size] = neighbour
                size += 1
    return count


@helper
def _add_edges(links: _Adjacency, sources: int, count: int, graph: Graph, vertex_of: Ints) -> None:
    """Write the arcs, one vertex after another, so that each one's first arcs lead towards the source."""
    vertices, arcs = graph.vertices, graph.arcs
    reached, room = count + sources - 1, 0
    for position in range(reached):
        node = links.queue[position]
        if position >= sources:
            vertices[position - sources + 1].begin = vertices[position - sources + 1].end = room
        room += links.begin[node + 1] - links.begin[node]
    for position in range(reached):
        _prefetch_entries(links, position, reached)
        node, vertex = links.queue[position], max(0, position - sources + 1)
        near = vertices[vertex]
        for entry in range(unsigned(links.begin[node]), links.begin[node + 1]):
            later = vertex_of[links.neighbour[entry]]
            if later <= vertex:
                continue
            far = vertices[later]
            if far.end == far.begin or arcs[far.end - 1].head != vertex:
                arcs[near.end].head, arcs[near.end].twin = later, far.end
                arcs[far.end].head, arcs[far.end].twin = vertex, near.end
                near.end += 1
                far.end += 1
            back = arcs[far.end - 1]
            back.residual += links.outward[entry]
            arcs[back.twin].residual += links.inward[entry]
    vertices[0].lower_bound = INFINITE


@helper
def _prefetch_entries(links: _Adjacency, position: int, size: int) -> None:
    """Prefetch the adjacency lists of the nodes that come soon in ``queue[:size]``."""
    if position + 16 < size:
        prefetch(links.begin, links.queue[position + 16])
        entry = links.begin[links.queue[position + 8]]
        prefetch(links.neighbour, entry)
        prefetch(links.outward, entry)
