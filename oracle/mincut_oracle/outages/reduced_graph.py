"""The reduced graph as repairs need it: with its dominator tree, and its vertices' levels and order."""

from typing import NamedTuple

import numpy as np

from mincut_oracle.flow.build import vertex_levels
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.flow.reduction import remainder_of
from mincut_oracle.kernels.flow.graph import ARC, Graph, build_graph
from mincut_oracle.kernels.outages.dominators import TREE_VERTEX, find_dominators
from mincut_oracle.kernels.outages.expanding import ROOT_EDGE, RootEdges
from mincut_oracle.kernels.outages.workspace import VERTEX_STATE, AmountLists
from mincut_oracle.kernels.reduction.edges import UNLIMITED, Reduction
from mincut_oracle.runtime.arrays import Ints, Longs, starts_of
from mincut_oracle.tables import NONE, Records, records


class ReducedGraph(NamedTuple):
    graph: Graph
    tree: Records  # TREE_VERTEX
    visit: Ints  # by vertex: its number in a depth-first search from the source
    roots: RootEdges
    edges: Longs  # the numbers of its edges in the reduction
    nodes: Longs  # its nodes, with the source last
    node_vertices: Ints  # and their vertices


def reduced_graph(reduction: Reduction, threads: int | None) -> ReducedGraph:
    """Return what is left of a network after its reduction. This also fills in the edges' field ``root``."""
    network, nodes, edges, interiors, probed = remainder_of(reduction)
    reduction.edges["root"][edges] = np.arange(len(edges))
    graph, vertex_of, arc_of = _graph(network, np.flatnonzero(interiors["highest"] > 0))
    node_vertices, levels = vertex_of[: len(nodes)], reduction.nodes["level"][nodes]

    tree = records(len(graph.vertices), TREE_VERTEX)
    tree["dominator"], visit = find_dominators(graph)
    # The levels of exits, of probes and of sources with a limit are not known yet.
    is_known = len(vertex_of) == len(nodes) and (levels >= 0).all()
    tree["level"][vertex_of] = levels if is_known else vertex_levels(network, threads)
    tree["level"][0] = UNLIMITED
    reduction.nodes["level"][nodes] = tree["level"][node_vertices]

    roots, count = records(len(edges), ROOT_EDGE), len(edges)
    roots["forward_arc"], roots["backward_arc"] = arc_of[:count], arc_of[network.link_count :][:count]
    roots["x"], roots["y"] = vertex_of[network.links.a[:count]], vertex_of[network.links.b[:count]]
    roots["probe"][probed] = vertex_of[len(nodes) : network.node_count]
    attached = RootEdges(roots, _edges_by_vertex(roots, edges, interiors, len(tree)))
    return ReducedGraph(graph, tree, visit, attached, edges, nodes, node_vertices)


def _graph(network: FlowNetwork, two_way: Longs) -> tuple[Graph, Ints, Ints]:
    """Return the graph, each node's vertex, and where each of ``network.arcs()`` is in the graph, or NONE.

    The true capacities are in ``capacities``. A ``residual`` only says whether the arc counts for dominators.
    Both arcs of the links in ``two_way`` do, even without capacity. That keeps an edge's ends from having
    different dominators, so its interior can share theirs.
    """
    units, count = network.arcs().units, network.link_count
    counts = units > 0
    counts[two_way] = counts[count + two_way] = True
    # No two arcs are parallel, so an arc's number survives in the place of its capacity.
    forward, backward, limits = np.split(counts * np.arange(1, len(units) + 1), [count, 2 * count])
    links = network.links._replace(forward=forward, backward=backward)
    graph, vertex_of = build_graph(network._replace(links=links, limits=limits, has_one_way_links=True))
    arc_of = np.full(len(units) + 1, NONE, np.int32)
    arc_of[graph.capacities] = np.arange(len(graph.capacities))
    return graph._replace(capacities=np.append(0, units)[graph.capacities]), vertex_of, arc_of[1:]


def for_repairs(graph: Graph, tree: Records) -> Graph:
    """Return the graph with a VERTEX_STATE for each vertex and for the super-source.

    Arcs by which a vertex would supply one of its dominators lose their capacity, as no flow needs them. The
    tree must have its positions.
    """
    arcs = records(len(graph.capacities), ARC)
    heads, twins = (np.array(graph.arcs[field][: len(arcs)]) for field in ("head", "twin"))
    begin, end = np.array(tree["begin"]), np.array(tree["end"])
    tails = heads[twins]
    capacities = np.where((begin[tails] < begin[heads]) & (begin[heads] < end[tails]), 0, graph.capacities)
    arcs["head"], arcs["twin"], arcs["residual"] = heads, twins, capacities
    vertices = records(len(tree) + 1, VERTEX_STATE)
    for field in ("begin", "end"):
        vertices[field] = np.append(graph.vertices[field], len(arcs))
    vertices["value"][:-1] = tree["level"]
    _order_vertices(vertices, tree)
    return Graph(vertices, arcs, capacities)


def _order_vertices(vertices: Records, tree: Records) -> None:
    """Fill in the order of processing: by dominator, then by falling level, and ties at random."""
    count = len(tree)
    # In a random order the k-th vertex of a ring has its sinks n/k away. In any fixed one it may be n.
    shuffled = np.random.default_rng(0).permutation(np.arange(1, count))
    order = np.append(0, shuffled[np.lexsort((-tree["level"][shuffled], tree["dominator"][shuffled]))])
    vertices["order"][order], vertices["order"][count] = np.arange(count), count
    tree["first_sibling"] = (
        1 + starts_of(np.bincount(tree["dominator"][1:], minlength=count))[tree["dominator"]]
    )


def _edges_by_vertex(roots: Records, edges: Longs, interiors: Records, vertex_count: int) -> AmountLists:
    """Return for each vertex the edges whose interiors depend on its value, with their thresholds."""
    vertices = np.concatenate([roots["x"], roots["y"], roots["probe"]])
    thresholds = np.concatenate([interiors["x_threshold"], interiors["y_threshold"], interiors["highest"]])
    entries = np.flatnonzero((thresholds > 0) & (vertices > 0))
    entries = entries[np.lexsort((-thresholds[entries], vertices[entries]))]
    start = starts_of(np.bincount(vertices[entries], minlength=vertex_count))
    return AmountLists(start, np.tile(edges.astype(np.int32), 3)[entries], thresholds[entries])
