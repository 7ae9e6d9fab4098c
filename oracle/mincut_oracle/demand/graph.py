"""The problem as the kernels see it: edges, a balance for each vertex, and failures as lists of edges."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from mincut_oracle.flow.demands import Demands
from mincut_oracle.flow.failures import FailureSets, Ragged
from mincut_oracle.kernels.demand.feeders import SUBTREE, Adjacency, Feeders, find_feeders
from mincut_oracle.kernels.demand.push_relabel import maximise, maximise_within
from mincut_oracle.kernels.demand.repair import Capacities, Failures
from mincut_oracle.kernels.demand.residual import SHORT, Flow, Residual, new_residual, zero_flow
from mincut_oracle.kernels.demand.sharing import share_evenly
from mincut_oracle.runtime.arrays import Edges, Longs, starts_of
from mincut_oracle.runtime.workers import LINKS_FOR_A_THREAD, run_all
from mincut_oracle.tables import NONE, records

Result = TypeVar("Result")

_HALVINGS = 7


class DemandGraph:
    """The vertices are the nodes, and then the exits of those with a limit. Each edge has ``x <= y``."""

    def __init__(self, demands: Demands) -> None:
        self.network = network = demands.flow_network
        a, b, forward, backward = network.edges()
        self.x, self.y = np.minimum(a, b).astype(np.int32), np.maximum(a, b).astype(np.int32)
        self.forward: Longs = np.where(a < b, forward, backward) * (a != b)
        self.backward: Longs = np.where(a < b, backward, forward) * (a != b)
        exits = np.zeros(network.size - network.node_count, np.int64)
        # A supply that covers all demand stays spare however much it gives, so that searches can end there.
        supply = np.where(demands.supply >= demands.demand.sum(), 2 * demands.supply, demands.supply)
        self.demand, self.supply = np.append(demands.demand, exits), np.append(supply, exits)
        self.node_of = network.node_of()

    @property
    def elements(self) -> int:
        """The number of nodes and links, by which the limit on work grows."""
        return self.network.node_count + self.network.link_count

    def failures(self, sets: FailureSets) -> Failures:
        """Return the sets with the edges that each takes away."""
        links, nodes, link_count = sets.links, sets.nodes, self.network.link_count
        rows, edges = [links.rows()], [links.items]
        if len(self.network.limited):
            rows, edges = rows * 2, [links.items, links.items + link_count]
        if len(nodes.items):
            at_nodes = self._edges_at_nodes.take(nodes.items)
            rows.append(nodes.rows()[at_nodes.rows()])
            edges.append(at_nodes.items)
        failed = Ragged.from_pairs(len(sets), np.concatenate(rows), np.concatenate(edges))
        return Failures(*(np.array(array, np.int64) for array in (*failed, *nodes, *links)))

    @cached_property
    def base_flow(self) -> tuple[Flow, Capacities]:
        """A maximum flow with nothing out, and what failures take away from it."""
        flow, arcs = maximum_flow(
            Edges(self.x, self.y, self.forward, self.backward), self.supply - self.demand
        )
        return flow, Capacities(arcs, self.forward, self.backward, self.supply)

    @cached_property
    def feeders(self) -> Feeders:
        (a, b, forward, backward), count = self.network.links, self.network.node_count
        used = np.flatnonzero((forward | backward != 0) & (a != b))
        links = Ragged.from_pairs(count, np.append(a[used], b[used]), np.append(used, used))
        feeders = Feeders(
            np.full(count, NONE, np.int32), records(count, SUBTREE), np.full(len(a), NONE, np.int32)
        )
        find_feeders(Adjacency(*links, a.astype(np.int64) + b), self.supply, feeders)
        return feeders

    def feeder_demands(self, singles: FailureSets) -> Longs:
        """Return the demand of the feeder that each failure cuts off as its only link or its first node.

        Each failure is one link or one node. One that heads no feeder gets -1.
        """
        preorder, subtrees, behind = self.feeders
        heads, of_nodes = np.full(len(singles), NONE), preorder[singles.nodes.items]
        heads[singles.links.rows()] = behind[singles.links.items]
        heads[singles.nodes.rows()] = np.where(np.isin(of_nodes, behind), of_nodes, NONE)
        below = starts_of(self.demand[subtrees["node"]])
        return np.where(heads == NONE, -1, below[subtrees["end"][heads]] - below[heads])

    @cached_property
    def _edges_at_nodes(self) -> Ragged:
        edges = np.arange(len(self.x))
        ends = self.node_of[np.append(self.x, self.y)]
        return Ragged.from_pairs(self.network.node_count, ends, np.append(edges, edges))


def maximum_flow(edges: Edges, balance: Longs, is_spread: bool = False) -> tuple[Flow, Longs]:
    """Return a maximum flow with its short region marked, and each edge's arc from a to b.

    If it ``is_spread``, the spare capacity, the spare supply and the deficits are left all over the graph, so
    that repairs find them nearby.
    """
    flow, arcs = zero_flow(*edges, balance)
    graph = new_residual(flow)
    if is_spread:
        _route_with_room_held_back(graph)
    interruptibly(partial(maximise, graph), len(arcs))
    if is_spread and (graph.vertices["share"] == SHORT).any():
        demand = (-balance).clip(min=0)
        share_short_region(graph, demand)
        graph.vertices["balance"] += graph.vertices["consumed"] - demand
        interruptibly(partial(maximise, graph), len(arcs))
    return Flow(graph.vertices, graph.arcs), arcs


def share_short_region(graph: Residual, demand: Longs) -> None:
    """Share the deficits of a maximum flow evenly, in proportion to the vertices' ``demand``."""
    graph.vertices["consumed"] = demand
    short = np.flatnonzero(graph.vertices["share"] == SHORT)
    graph.members[: len(short)] = short
    part_ends = np.empty(len(short) + 1, np.int32)
    interruptibly(partial(share_evenly, graph, demand, len(short), part_ends), len(short))


def _route_with_room_held_back(graph: Residual) -> None:
    """Serve the deficits with half of each capacity and supply held back, then a quarter, and so on.

    The paths are short at first, and may double in length each time, so that nobody draws on a far supply
    where a near one will do.
    """
    columns = graph.arcs["outward"], graph.arcs["inward"], graph.vertices["balance"]
    count = len(graph.vertices)
    graph.members[:] = np.arange(count)
    amounts = [(column, column.clip(min=0)) for column in columns]
    for shift in range(1, _HALVINGS + 1):
        for column, whole in amounts:
            column -= whole >> shift
        interruptibly(partial(maximise_within, graph, 0, count, 4 << shift), len(graph.arcs) // 2)
        for column, whole in amounts:
            column += whole >> shift
        if not (graph.vertices["balance"] < 0).any():
            return


def interruptibly(task: Callable[[], Result], edges: int) -> Result:
    """Run a kernel on a graph of this many edges. If it is large, the caller can take Ctrl-C meanwhile."""
    return run_all([task])[0] if edges >= LINKS_FOR_A_THREAD else task()
