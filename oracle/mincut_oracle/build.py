"""Building the oracle's tables: the levels, then the DAG with its skeletons, then the ranks."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from mincut_oracle import progress
from mincut_oracle.arrays import Ints, Longs
from mincut_oracle.kernels.dag import find_dag, new_sweep
from mincut_oracle.kernels.flow import DONE, STOP, Search, flow_to_source, new_search
from mincut_oracle.kernels.graph import Graph, build_graph
from mincut_oracle.kernels.layout import PLACE, arrange
from mincut_oracle.kernels.levels import find_levels, new_agenda
from mincut_oracle.network import Network
from mincut_oracle.tables import NONE, RECORD_TYPES, SOURCE, UNREACHED, Records, Tables, records
from mincut_oracle.workers import run_all, thread_count

Result = TypeVar("Result")

LARGE = 64
"""Searches and cuts of this many vertices are worth sampling and contracting. Answers do not depend on it."""

# A smaller graph is done before a thread would have started to pay.
_LEAST_ARCS_FOR_A_THREAD = 20_000


def node_levels(network: Network, sources: Ints, threads: int | None) -> Longs:
    """The first sweep alone: each node's connectivity in units, and -1 for a source."""
    thread_count(threads)
    graph, vertex_of, degree, by_degree = build_graph(network, sources)
    levels = _first_sweep(graph, degree, by_degree)
    levels[0] = -1
    return np.where(vertex_of >= 0, levels[vertex_of.clip(min=0)], 0)


def build_tables(network: Network, sources: Ints, threads: int | None) -> Tables:
    thread_count(threads)
    graph, vertex_of, degree, by_degree = build_graph(network, sources)
    sweep = new_sweep(_first_sweep(graph.copy(), degree, by_degree))
    count = len(degree)
    # Past the skeletons: a node for each component that no source reaches, and one for the sources.
    others = -int(vertex_of.min(initial=-1))
    swept = _new_tables(count, count, 2 * count + others)
    dag_nodes, skeleton_nodes = _run("skeletons", graph, lambda search: find_dag(graph, search, sweep, swept))
    watch = sweep.watch
    tables = _new_tables(network.node_count, dag_nodes, skeleton_nodes + others)
    tables.skeleton[:skeleton_nodes].view(np.int32)[:] = swept.skeleton[:skeleton_nodes].view(np.int32)
    arrange(
        swept._replace(skeleton=tables.skeleton[:skeleton_nodes]), watch, records(dag_nodes, PLACE), tables
    )
    tables.nodes.view(np.int64)[:] = swept.nodes.view(np.int64)[vertex_of.clip(min=0)]
    _rank_the_rest(tables.nodes, tables.skeleton, vertex_of, skeleton_nodes)
    return tables


def maximum_flow(network: Network, sources: Ints, node: int) -> tuple[Ints, dict[tuple[int, int], int]]:
    """Each node's vertex, and the units that a maximum flow from ``node`` sends along each edge."""
    graph, vertex_of, _, _ = build_graph(network, sources)
    if vertex_of[node] > 0:
        _run("paths", graph, lambda search: flow_to_source(graph, search, int(vertex_of[node])))
    arcs = graph.arcs[: len(graph.arcs) // 2]
    backs = arcs[arcs["twin"]]
    flows = (backs["residual"] - arcs["residual"]) // 2
    used = (flows > 0) & (backs["twin"] == np.arange(len(arcs)))
    edges = zip(backs["head"][used].tolist(), arcs["head"][used].tolist(), strict=True)
    return vertex_of, dict(zip(edges, flows[used].tolist(), strict=True))


def _first_sweep(graph: Graph, degree: Longs, by_degree: Ints) -> Longs:
    agenda = new_agenda(degree, by_degree)
    _run("connectivity", graph, lambda search: find_levels(graph, search, agenda))
    return agenda.levels


def _run(stage: str, graph: Graph, sweep: Callable[[Search], Result]) -> Result:
    control = np.zeros(2, np.int64)
    search = new_search(graph, LARGE, control)
    if len(graph.arcs) < _LEAST_ARCS_FOR_A_THREAD:
        return sweep(search)
    total = len(graph.vertices)
    try:
        (result,) = run_all(
            [lambda: sweep(search)], lambda: progress.report(stage, int(control[DONE]), total)
        )
    finally:
        control[STOP] = 1
    progress.report(stage, total, total)
    return result


def _new_tables(nodes: int, dag_nodes: int, skeleton_nodes: int) -> Tables:
    sizes = nodes, dag_nodes, 2 * dag_nodes, 3 * dag_nodes, skeleton_nodes
    return Tables(*map(records, sizes, RECORD_TYPES))


def _rank_the_rest(nodes: Records, skeleton: Records, vertex_of: Ints, base: int) -> None:
    """Give each unreached component, and then the sources, one skeleton node and one span of ranks."""
    rest = np.flatnonzero(vertex_of <= 0)
    group = np.where(vertex_of[rest] == 0, len(skeleton) - base - 1, -2 - vertex_of[rest])
    first_rank = len(nodes) - len(rest)
    nodes["home"][rest] = base + group
    nodes["rank"][rest[np.argsort(group, kind="stable")]] = np.arange(first_rank, len(nodes))
    sizes = np.bincount(group)
    added = skeleton[base:]
    added["parent"] = added["near_parent"] = NONE
    added["head"] = added["near_head"] = np.arange(base, len(skeleton))
    added["own_end"] = added["end"] = first_rank + np.cumsum(sizes)
    added["start"] = added["end"] - sizes
    added["owner"] = UNREACHED
    added["owner"][-1] = SOURCE
