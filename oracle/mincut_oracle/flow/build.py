"""Building the oracle's tables: the levels, then the DAG with its skeletons, then the ranks."""

from collections.abc import Callable
from functools import partial

import numpy as np

from mincut_oracle.flow import sweeps
from mincut_oracle.flow.circuit import Circuit
from mincut_oracle.kernels.dag.ranks import PLACE, arrange
from mincut_oracle.kernels.dag.representatives import new_watch
from mincut_oracle.kernels.flow.graph import build_graph
from mincut_oracle.kernels.flow.pushing import flow_to_source
from mincut_oracle.kernels.flow.search import new_search
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import RECORD_TYPES, SKELETON_NODE, Records, Tables, records, resized, scratch


def node_levels(circuit: Circuit, threads: int | None) -> Longs:
    """The first sweep alone: each node's connectivity in units, and -1 for a source."""
    graph, vertex_of = build_graph(circuit)
    levels = sweeps.first_sweep(graph, threads)
    levels[0] = -1
    vertex_of = vertex_of[: circuit.node_count]
    return np.where(vertex_of >= 0, levels[np.maximum(vertex_of, 0)], 0)


def build_tables(circuit: Circuit, threads: int | None) -> Tables:
    graph, vertex_of = build_graph(circuit)
    levels = sweeps.first_sweep(graph.copy(), threads)
    count = len(levels)
    swept, watch = _new_tables(scratch, count, count, scratch(2 * count, SKELETON_NODE)), new_watch(count)
    sweeps.second_sweep(graph, levels, swept, watch, threads)
    dag_nodes, skeleton_nodes, _ = watch.counts.item()
    # Past the skeletons: a node for each component that no source reaches, and one for the sources.
    others = -min(-1, vertex_of.item(vertex_of.argmin()))
    skeleton = resized(swept.skeleton, skeleton_nodes + others)
    tables = _new_tables(records, circuit.node_count, dag_nodes, skeleton)
    arrange(swept, watch, scratch(dag_nodes, PLACE), vertex_of, tables)
    return tables


def maximum_flow(circuit: Circuit, node: int) -> tuple[Ints, dict[tuple[int, int], int]]:
    """Each node's vertex, and the units that a maximum flow from ``node`` sends along each edge."""
    graph, vertex_of = build_graph(circuit)
    if vertex_of[node] > 0:
        search = new_search(graph, sweeps.LARGE)
        sweeps.run(
            "paths", graph, 0, [search], [partial(flow_to_source, graph, search, int(vertex_of[node]))]
        )
    arcs = graph.arcs[: len(graph.arcs) // 2]
    backs = arcs[arcs["twin"]]
    capacities = graph.capacities if circuit.is_directed else (backs["residual"] + arcs["residual"]) // 2
    flows = capacities - arcs["residual"]
    used = (flows > 0) & (backs["twin"] == np.arange(len(arcs)))
    edges = zip(backs["head"][used].tolist(), arcs["head"][used].tolist(), strict=True)
    return vertex_of, dict(zip(edges, flows[used].tolist(), strict=True))


def _new_tables(allocate: Callable[..., Records], nodes: int, dag_nodes: int, skeleton: Records) -> Tables:
    sizes = nodes, dag_nodes, 2 * dag_nodes, 3 * dag_nodes
    return Tables._make((*map(allocate, sizes, RECORD_TYPES), skeleton))
