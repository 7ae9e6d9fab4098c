"""The reduced graph as repairs need it: with its dominator tree, and its vertices' levels and order.

Where an edge is not symmetric, the values of its ends do not settle those in its interior. That also takes
their joint cut. So such an edge gets a *probe*: one more vertex, which both ends supply, and which supplies
nobody. A probe's connectivity is that joint cut.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.flow.build import vertex_levels
from mincut_oracle.flow.flow_network import Edges, FlowNetwork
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
    edges = np.flatnonzero(
        (reduction.edges["parent"] == NONE) & (reduction.edges["x"] != reduction.edges["y"])
    )
    reduction.edges["root"][edges] = np.arange(len(edges))
    interiors = reduction.interiors[(edges - reduction.empty).clip(min=0)]
    probed = np.flatnonzero(~reduction.edges["symmetric"][edges] & (interiors["highest"] > 0))
    network, nodes = _flow_network(reduction, edges, probed, interiors["highest"][probed])
    graph, vertex_of, arc_of = _graph(network, np.flatnonzero(interiors["highest"] > 0))

    tree = records(len(graph.vertices), TREE_VERTEX)
    tree["dominator"], visit = find_dominators(graph)
    if network.is_directed:
        tree["level"][vertex_of] = vertex_levels(network, threads)
    else:
        tree["level"][vertex_of] = reduction.nodes["level"][nodes]
    tree["level"][0] = UNLIMITED
    reduction.nodes["level"][nodes] = tree["level"][vertex_of[: len(nodes)]]

    roots = records(len(edges), ROOT_EDGE)
    roots["forward_arc"], roots["backward_arc"] = (
        arc_of[: len(edges)],
        arc_of[network.link_count :][: len(edges)],
    )
    roots["x"], roots["y"] = (
        vertex_of[network.links.a[: len(edges)]],
        vertex_of[network.links.b[: len(edges)]],
    )
    roots["probe"][probed] = vertex_of[len(nodes) : network.node_count]
    attached = RootEdges(roots, _edges_by_vertex(roots, edges, interiors, len(tree)))
    return ReducedGraph(graph, tree, visit, attached, edges, nodes, vertex_of[: len(nodes)])


def _flow_network(
    reduction: Reduction, edges: Longs, probed: Longs, probe_capacities: Longs
) -> tuple[FlowNetwork, Longs]:
    """Return the flow network of these edges, and which nodes it has. Probes and their links come last."""
    x, y, forward, backward = (reduction.edges[field][edges] for field in ("x", "y", "forward", "backward"))
    is_left = np.zeros(len(reduction.nodes), np.bool_)
    is_left[x] = is_left[y] = is_left[-1] = True
    nodes, number = np.flatnonzero(is_left), np.cumsum(is_left, dtype=np.int32) - 1
    probes = np.arange(len(nodes), len(nodes) + len(probed), dtype=np.int32)
    links = Edges(
        np.concatenate([number[x], number[x[probed]], number[y[probed]]]),
        np.concatenate([number[y], probes, probes]),
        np.concatenate([forward, probe_capacities, probe_capacities]),
        np.append(backward, np.zeros(2 * len(probes), np.int64)),
    )
    limits = reduction.nodes["limit"][nodes]
    limited = np.flatnonzero(limits != UNLIMITED).astype(np.int32)
    is_one_way = not np.array_equal(links.forward, links.backward) or bool(
        (reduction.nodes["level"][nodes] < 0).any()
    )
    return FlowNetwork(
        links, len(nodes) + len(probes), number[-1:], limited, limits[limited], is_one_way
    ), nodes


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
