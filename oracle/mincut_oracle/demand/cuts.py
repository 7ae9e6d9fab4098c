"""Why somebody is short: the saturated cuts around those who compete for too little."""

from functools import partial
from typing import NamedTuple

import numpy as np

from mincut_oracle.demand.graph import DemandGraph
from mincut_oracle.demand.listing import EvenFlow
from mincut_oracle.flow.failures import FailureSet, FailureSets
from mincut_oracle.kernels.demand.cuts import find_competitors, find_starved_parts
from mincut_oracle.kernels.demand.residual import new_residual
from mincut_oracle.runtime.arrays import Ints, Longs, Numbers
from mincut_oracle.runtime.pools import Pool


class StarvedCut(NamedTuple):
    """A connected part of the short region, which needs ``shortfall`` more units.

    It holds the ``entries`` and the ``exits`` of these nodes, which differ only where nodes have limits.
    A new link from x to y adds its capacity to the cut if x is not among the exits, and y among the entries.
    """

    entries: Ints
    exits: Ints
    shortfall: int


class Bottleneck(NamedTuple):
    """Why a node gets only ``share`` of its demand: the region of all that competes with it, by number.

    The ``links`` into the region are full, and so are the limits of the ``nodes`` on its border. The
    ``supplies`` within it are spent. Their units add up to what is ``available``. The nodes that are
    ``sharing`` this have demands that add up to what is ``needed``.
    """

    share: float
    links: Longs
    link_units: Longs
    nodes: Longs
    node_units: Longs
    supplies: Longs
    supply_units: Longs
    sharing: Longs
    sharing_shares: Numbers
    needed: int
    available: int


class StarvedCuts:
    """Finds the short region after one set of failures at a time, by a repair of the base flow."""

    def __init__(self, graph: DemandGraph) -> None:
        self._graph = graph
        flow, self._capacities = graph.base_flow
        self._deficits = np.flatnonzero(flow.vertices["balance"] < 0)
        self._is_split = graph.network.exits() != np.arange(graph.network.node_count)
        self._workspaces = Pool(partial(new_residual, flow))

    def after(self, failed: FailureSet) -> list[StarvedCut]:
        """Return the connected parts of the short region. The failed nodes' own demand is left out."""
        failures = self._graph.failures(FailureSets.of([failed]))
        parts = np.empty((len(self._graph.demand), 2), np.int64)
        with self._workspaces.borrow() as residual:
            count = find_starved_parts(residual, self._capacities, failures, self._deficits, parts)
            ends, shortfalls = parts[:count].T.tolist()
            vertices = residual.tree["vertex"][: max(ends, default=0)].astype(np.int32)
        return list(map(self._cut, np.split(vertices, ends), shortfalls))

    def _cut(self, vertices: Ints, shortfall: int) -> StarvedCut:
        nodes = self._graph.node_of[vertices]
        is_entry = nodes == vertices
        return StarvedCut(
            np.sort(nodes[is_entry]), np.sort(nodes[is_entry != self._is_split[nodes]]), shortfall
        )


def bottleneck_of(graph: DemandGraph, even: EvenFlow, node: int) -> Bottleneck | None:
    """Return why a node is short with nothing out, or None if it is not."""
    if even.shares[node] == 1:
        return None
    inside = np.zeros(len(graph.demand), np.bool_)
    with even.workspaces.borrow() as (residual, _):
        inside[residual.members[: find_competitors(residual, node)]] = True
    tails, heads, units = graph.network.arcs()
    entering, link_count = (
        np.flatnonzero(~inside[tails] & inside[heads] & (units > 0)),
        graph.network.link_count,
    )
    of_links, of_nodes = entering[entering < 2 * link_count], entering[entering >= 2 * link_count]
    of_links = of_links[np.argsort(of_links % max(link_count, 1))]
    supplies, sharing = (np.flatnonzero(inside & (amounts > 0)) for amounts in (graph.supply, graph.demand))
    return Bottleneck(
        share=float(even.shares[node]),
        links=of_links % max(link_count, 1),
        link_units=units[of_links],
        nodes=tails[of_nodes].astype(np.int64),
        node_units=units[of_nodes],
        supplies=supplies,
        supply_units=graph.supply[supplies],
        sharing=sharing,
        sharing_shares=even.shares[sharing],
        needed=int(graph.demand[sharing].sum()),
        available=int(units[entering].sum() + graph.supply[supplies].sum()),
    )
