"""Building the oracle's tables: the levels, then the DAG with its skeletons, then the ranks."""

from collections.abc import Callable
from functools import partial

import numpy as np

from mincut_oracle.flow import sweeps
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.flow.reduction import reduction_of, remainder_of
from mincut_oracle.kernels.dag.ranks import POSITION_IN_ORDER, renumber
from mincut_oracle.kernels.dag.representatives import new_link_state
from mincut_oracle.kernels.dag.ties import break_ties, find_preorder
from mincut_oracle.kernels.flow.graph import Graph, build_graph
from mincut_oracle.kernels.flow.pushing import flow_to_source
from mincut_oracle.kernels.flow.search import new_search
from mincut_oracle.kernels.reduction.edges import UNLIMITED, expand_levels
from mincut_oracle.runtime.arrays import Longs
from mincut_oracle.tables import RECORD_TYPES, SKELETON_NODE, Records, Tables, records, resized, scratch

LINKS_TO_REDUCE = 1000
"""From this size on, a network with limits on nodes is reduced before its sweep."""


def node_levels(flow_network: FlowNetwork, threads: int | None) -> Longs:
    """Return each node's connectivity in units, and -1 for a source. This is the first sweep alone."""
    if len(flow_network.limited) and flow_network.link_count >= LINKS_TO_REDUCE:
        return _levels_by_reduction(flow_network, threads)
    return vertex_levels(flow_network, threads)[: flow_network.node_count]


def vertex_levels(flow_network: FlowNetwork, threads: int | None) -> Longs:
    """Return ``node_levels``, followed by the connectivities of the exits of limited nodes."""
    graph, vertex_of = build_graph(flow_network)
    levels, _ = sweeps.first_sweep(graph, threads)
    levels[0] = -1
    return np.where(vertex_of >= 0, levels[np.maximum(vertex_of, 0)], 0)


def _levels_by_reduction(flow_network: FlowNetwork, threads: int | None) -> Longs:
    """Return ``node_levels`` by a sweep of the reduced graph. The sweep cannot bypass a split node itself."""
    (a, b, forward, backward), bounds = flow_network.links, np.zeros(flow_network.node_count, np.int64)
    np.add.at(bounds, b, forward * (a != b))
    np.add.at(bounds, a, backward * (a != b))
    bounds[flow_network.sources] = -1
    reduction = reduction_of(flow_network, bounds, bounds != 0)
    network, nodes, edges, _, probed = remainder_of(reduction)
    swept = vertex_levels(network, threads)
    levels, joints = np.zeros(len(reduction.nodes), np.int64), np.full(len(reduction.edges), UNLIMITED)
    levels[nodes], joints[edges[probed]] = swept[: len(nodes)], swept[len(nodes) : network.node_count]
    levels[-1] = UNLIMITED
    expand_levels(reduction, levels, joints)
    levels[flow_network.sources] = -1
    return levels[:-1]


def build_tables(flow_network: FlowNetwork, threads: int | None) -> Tables:
    """Return the oracle's tables for an undirected flow network."""
    graph, vertex_of = build_graph(flow_network)
    levels, reduced_size = sweeps.first_sweep(graph.copy(), threads)
    count, preorder = len(levels), find_preorder(graph, reduced_size)
    swept = _new_tables(scratch, count, count, scratch(2 * count, SKELETON_NODE))
    state = new_link_state(count)
    sweeps.second_sweep(graph, levels, preorder, swept, state, threads)
    dag_nodes, skeleton_nodes, _ = state.counts.item()
    # After the skeletons come a node for each component that no source reaches, and one for the sources.
    others = -min(-1, vertex_of.item(vertex_of.argmin()))
    skeleton = resized(swept.skeleton, skeleton_nodes + others)
    tables = _new_tables(records, flow_network.node_count, dag_nodes, skeleton)
    order = break_ties(swept, skeleton, dag_nodes, preorder)
    renumber(swept, state, order, scratch(dag_nodes, POSITION_IN_ORDER), vertex_of, tables)
    return tables


def maximum_flow(flow_network: FlowNetwork, node: int) -> Longs:
    """Return the units on each of ``flow_network.arcs()`` in a maximum flow from the sources to a node."""
    graph, vertex_of = build_graph(flow_network)
    if vertex_of[node] > 0:
        search = new_search(graph, sweeps.LARGE)
        find_flow = partial(flow_to_source, graph, search, int(vertex_of[node]))
        sweeps.run("paths", graph, 0, [search], [find_flow])
    merged = _flows_between_vertices(graph, flow_network.is_directed)

    # The graph has merged parallel arcs. Their flow goes to those of the first links.
    tails, heads, units = flow_network.arcs()
    tails, heads, used = vertex_of[tails], vertex_of[heads], [vertex for pair in merged for vertex in pair]
    arcs = np.flatnonzero(np.isin(tails, used) & np.isin(heads, used))
    flows = np.zeros(len(units), np.int64)
    for arc in arcs[np.argsort(arcs % max(flow_network.link_count, 1), kind="stable")].tolist():
        pair = tails.item(arc), heads.item(arc)
        if amount := min(merged.get(pair, 0), units.item(arc)):
            merged[pair] -= amount
            flows[arc] = amount
    return flows


def _flows_between_vertices(graph: Graph, is_directed: bool) -> dict[tuple[int, int], int]:
    """Return the flow from tail to head. The kernels send it the other way, from a node to the source."""
    arcs = graph.arcs[: len(graph.arcs) // 2]
    twins = arcs[arcs["twin"]]
    capacities = graph.capacities if is_directed else (twins["residual"] + arcs["residual"]) // 2
    flows = capacities - arcs["residual"]
    used = (flows > 0) & (twins["twin"] == np.arange(len(arcs)))
    pairs = zip(arcs["head"][used].tolist(), twins["head"][used].tolist(), strict=True)
    return dict(zip(pairs, flows[used].tolist(), strict=True))


def _new_tables(allocate: Callable[..., Records], nodes: int, dag_nodes: int, skeleton: Records) -> Tables:
    sizes = nodes, dag_nodes, 2 * dag_nodes, 3 * dag_nodes
    return Tables._make((*map(allocate, sizes, RECORD_TYPES), skeleton))
