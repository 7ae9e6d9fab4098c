"""The even flow with nothing out, and from it who is served less after each set of failures."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from mincut_oracle.answers.pieces import PieceTable, concatenate_rows
from mincut_oracle.demand.graph import DemandGraph, share_short_region
from mincut_oracle.demand.totals import take_steps
from mincut_oracle.kernels.demand.listing import PIECE, Consumers, Output, list_shortages
from mincut_oracle.kernels.demand.push_relabel import record_distances
from mincut_oracle.kernels.demand.repair import Capacities, Failures
from mincut_oracle.kernels.demand.residual import Flow, Residual, new_residual
from mincut_oracle.runtime.arrays import Longs, starts_of
from mincut_oracle.runtime.budget import Budget
from mincut_oracle.runtime.pools import Pool
from mincut_oracle.tables import scratch

# Shares are routed in units so fine that the total demand has this many bits.
_BITS = 59

# The room for pieces beyond those of the largest possible row.
_SPARE_PIECES = 4096


class EvenFlow:
    """The maximum flow that shares any shortfall evenly, in units that are ``scale`` times finer.

    Attributes
    ----------
    shares : by node, the fraction of its demand that it gets.
    order : the nodes with a demand. Those that get nothing come last, since no failure takes from them.
    """

    def __init__(self, graph: DemandGraph) -> None:
        self.scale = 1 << max(0, _BITS - int(graph.demand.sum()).bit_length())
        base, (arcs, *amounts) = graph.base_flow
        self._capacities = Capacities(arcs, *(units * self.scale for units in amounts))
        demand = graph.demand * self.scale
        flow = _shared_evenly(base, demand, self.scale)
        shares, nodes = np.array(flow.vertices["share"]), np.array(graph.feeders.subtrees["node"])
        self.shares = np.where(demand > 0, shares, 1)[: len(nodes)]
        is_served = (demand[nodes] > 0) & (shares[nodes] > 0)
        self.order = np.append(nodes[is_served], np.flatnonzero(self.shares == 0)).astype(np.int32)
        consumed = np.zeros(len(nodes), np.int64)
        np.add.at(consumed, graph.feeders.preorder[graph.node_of], flow.vertices["consumed"])
        self._consumers = Consumers(
            demand,
            graph.node_of,
            shares,
            self.order,
            starts_of(is_served),
            starts_of(consumed),
            graph.feeders,
        )
        self.workspaces = Pool(partial(_new_workspace, flow, graph.elements))

    def job(self, failures: Failures, unserved: Longs) -> "_Job":
        """Return what lists the pieces of any chunk of these rows, whose totals are known."""
        return _Job(self.workspaces, self._capacities, self._consumers, failures, unserved * self.scale)


@dataclass
class _Job:
    workspaces: Pool[tuple[Residual, Output]]
    capacities: Capacities
    consumers: Consumers
    failures: Failures
    unserved: Longs

    def __call__(self, chunk: range, budget: Budget) -> PieceTable:
        parts, row = [], chunk.start
        with self.workspaces.borrow() as (graph, output):
            output = output._replace(ends=np.empty(len(chunk), np.int64))
            while row < chunk.stop:
                given = self.capacities, self.consumers, self.failures, self.unserved
                done = list_shortages(graph, *given, (row, chunk.stop), output)
                start = np.append(0, output.ends[:done])
                pieces = output.pieces[: start[-1]]
                budget.spend(take_steps(graph), len(pieces))
                spans = np.column_stack((pieces["start"], pieces["end"]))
                parts.append(PieceTable(start, spans, np.array(pieces["share"])))
                row += done
        return concatenate_rows(parts)


def _shared_evenly(base: Flow, demand: Longs, scale: int) -> Flow:
    """Return the maximum flow ``base`` in finer units, with its short region shared evenly."""
    graph = new_residual(base)
    for column in (graph.vertices["balance"], graph.arcs["outward"], graph.arcs["inward"]):
        column *= scale
    share_short_region(graph, demand)
    record_distances(graph)
    return Flow(graph.vertices, graph.arcs)


def _new_workspace(flow: Flow, elements: int) -> tuple[Residual, Output]:
    count = len(flow.vertices)
    # A row cuts off at most one range for each link, and two for each node.
    cut_off, losers = np.empty(4 * (elements + count), np.int64), np.empty(count, np.int64)
    pieces = scratch(count + _SPARE_PIECES, PIECE)
    return new_residual(flow), Output(
        pieces, np.empty(0, np.int64), cut_off, losers, np.empty(count + 1, np.int32)
    )
