"""How much is unserved after each set of failures, exactly. The work runs on the reduced graph."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from mincut_oracle.demand.graph import DemandGraph, maximum_flow
from mincut_oracle.kernels.demand import reduction as reducing
from mincut_oracle.kernels.demand.reduction import CORE, NO_EDGE, REDUCED_EDGE, REDUCED_VERTEX, Reduction
from mincut_oracle.kernels.demand.repair import Failures
from mincut_oracle.kernels.demand.residual import Flow, Residual, new_residual
from mincut_oracle.kernels.demand.totals import PENDING, Elements, Workspace, write_totals
from mincut_oracle.runtime.arrays import Edges, Longs
from mincut_oracle.runtime.budget import Budget
from mincut_oracle.runtime.chunks import ChunkRunner
from mincut_oracle.runtime.pools import Pool
from mincut_oracle.tables import NONE, copied, lone_record, records

# Reducing adds up capacities and supplies. If a sum could reach this, the graph is not reduced.
_LARGEST_SUM = 2.0**62

# How many rows take about as long as one outage of connectivity.
_ROWS_PER_OUTAGE = 8


class Totals:
    """The reduced graph with a maximum flow on its core. ``unserved`` is the total with nothing out."""

    def __init__(self, graph: DemandGraph) -> None:
        reduction, edge_of, self.unserved = _reduced(graph)
        core = _flow_on_core(reduction)
        self.unserved -= int(core.vertices["balance"].clip(max=0).sum())
        self.elements = Elements(edge_of, graph.forward, graph.backward, graph.supply)
        self.workspaces = Pool(partial(_new_workspace, reduction, core, len(edge_of)))

    def of(self, failures: Failures, runner: ChunkRunner) -> Longs:
        """Return how much more is unserved in each row than with nothing out."""
        count = len(failures.edge_start) - 1
        with runner.stage("shortages", count):
            parts = runner.run(_Job(self.workspaces, self.elements, failures), range(count), _ROWS_PER_OUTAGE)
        self.workspaces.keep_one()
        return np.concatenate([np.empty(0, np.int64), *parts])


@dataclass
class _Job:
    workspaces: Pool[Workspace]
    elements: Elements
    failures: Failures

    def __call__(self, chunk: range, budget: Budget) -> Longs:
        totals, done = np.empty(len(chunk), np.int64), 0
        with self.workspaces.borrow() as space:
            while done < len(chunk):
                done += write_totals(space, self.elements, self.failures, chunk.start + done, totals[done:])
                budget.spend(take_steps(space.core), 0)
        return totals


def take_steps(graph: Residual) -> int:
    """Return the steps that kernels have counted on a graph, and start the count again."""
    steps, graph.state["steps"] = int(graph.state["steps"][0]), 0
    return steps


def _reduced(graph: DemandGraph) -> tuple[Reduction, Longs, int]:
    """Return the reduction, each given edge's edge in it, and what the eliminated vertices leave unserved."""
    vertices, edges = reduction = _all_in_core(graph)
    lists = reducing.Lists(
        degree=np.zeros(len(vertices), np.int32),
        first_end=np.full(len(vertices), NONE, np.int32),
        next_end=np.empty(2 * len(edges), np.int32),
        by_ends=np.full(1 << (3 * len(edges) // 2).bit_length(), NO_EDGE, np.int32),
        busy_in=np.full(len(vertices), NONE, np.int32),
        waiting=np.arange(len(vertices), dtype=np.int32),
    )
    edge_of, given = np.full(len(graph.x), NO_EDGE), (graph.x, graph.y, graph.forward, graph.backward)
    used, unserved = reducing.reduce_graph(*given, reduction, lists, edge_of)
    if max(vertices["most"].max(initial=0), edges["most"][:used].max()) >= _LARGEST_SUM:
        return _not_reduced(graph)
    return Reduction(vertices, edges[:used]), edge_of, int(unserved)


def _not_reduced(graph: DemandGraph) -> tuple[Reduction, Longs, int]:
    """Return the graph as it is, in the form of a reduction."""
    reduction, edge_of = _all_in_core(graph), NO_EDGE + 1 + np.arange(len(graph.x))
    for field in ("x", "y", "forward", "backward"):
        reduction.edges[field][edge_of] = getattr(graph, field)
    reduction.edges["owner"][edge_of] = NONE
    return reduction, edge_of, 0


def _all_in_core(graph: DemandGraph) -> Reduction:
    """Return the vertices before any elimination, and room for all edges."""
    vertices = records(len(graph.demand), REDUCED_VERTEX)
    vertices["balance"], vertices["most"] = graph.supply - graph.demand, graph.supply + graph.demand
    vertices["in_round"] = CORE
    return Reduction(vertices, records(NO_EDGE + 1 + len(graph.x) + len(vertices), REDUCED_EDGE))


def _flow_on_core(reduction: Reduction) -> Flow:
    """Return a maximum flow on the core, and note in the reduction where its vertices and edges are."""
    vertices, edges = reduction
    kept, joining = np.flatnonzero(vertices["in_round"] == CORE), np.flatnonzero(edges["owner"] == NONE)
    number = vertices["through"]
    number[kept] = np.arange(len(kept))
    x, y, forward, backward = (edges[field][joining] for field in ("x", "y", "forward", "backward"))
    core = Edges(number[x], number[y], forward, backward)
    flow, edges["arc"][joining] = maximum_flow(core, vertices["balance"][kept], is_spread=True)
    return flow


def _new_workspace(reduction: Reduction, core: Flow, given_edges: int) -> Workspace:
    return Workspace(
        copied(reduction.vertices),
        copied(reduction.edges),
        new_residual(core),
        lone_record(PENDING),
        np.full(CORE, NONE, np.int32),
        np.empty(len(core.arcs) // 2, np.int32),
        np.zeros(given_edges, np.bool_),
    )
