"""The residual graph of one node's maximum flow, from which its mincuts are read without an oracle."""

from typing import Any, NamedTuple

import numpy as np

from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.inputs.directions import directions
from mincut_oracle.runtime.arrays import Flags, Longs, Numbers


class Cut(NamedTuple):
    """The ``links`` and the limited ``nodes`` of a cut by number, and the units that each lets across it."""

    links: Longs
    link_units: Longs
    nodes: Longs
    node_units: Longs


class Mincuts(NamedTuple):
    """A node's mincuts: the ``links`` that are in any, and the cuts ``nearest`` to it and ``farthest``."""

    links: Longs
    nearest: Cut
    farthest: Cut


class ResidualGraph:
    """Its vertices are the flow network's nodes and exits, and a super-source that joins the sources."""

    def __init__(self, flow_network: FlowNetwork, node: int) -> None:
        from scipy.sparse import csr_array

        from mincut_oracle.flow.build import maximum_flow

        self._flow_network = flow_network
        self._arcs = tails, heads, units = flow_network.arcs()
        flows = maximum_flow(flow_network, node)
        has_room, has_flow = flows < units, flows > 0
        self._is_saturated = has_flow & ~has_room

        sources, super_source = flow_network.sources, flow_network.size
        joins = np.full(len(sources), super_source)
        starts = np.r_[tails[has_room], heads[has_flow], joins, sources]
        ends = np.r_[heads[has_room], tails[has_flow], sources, joins]
        self._graph = csr_array((np.ones(len(starts)), (starts, ends)), shape=(super_source + 1,) * 2)
        self._reached_from_sources = _reached(self._graph, super_source)
        self._reaches_node = _reached(self._graph.T, node)

    def links_of_mincuts(self) -> Longs:
        """Return the links of all mincuts: those with a saturated arc between two strong components."""
        from scipy.sparse.csgraph import connected_components

        _, component = connected_components(self._graph, connection="strong")
        is_critical = self._is_saturated & (component[self._arcs.tails] != component[self._arcs.heads])
        return np.flatnonzero(is_critical[: 2 * self._flow_network.link_count].reshape(2, -1).any(axis=0))

    def mincuts(self) -> Mincuts:
        """Return the links of all mincuts, and the two extreme mincuts."""
        sides = self._reaches_node, ~self._reached_from_sources
        return Mincuts(self.links_of_mincuts(), *map(self._cut_into, sides))

    def gains_from(self, xs: Numbers, ys: Numbers, orientation: str) -> Flags:
        """Return for each i whether a new link between ``xs[i]`` and ``ys[i]`` makes an augmenting path."""
        can_send = self._reached_from_sources[self._flow_network.exits()]
        can_take = self._reaches_node[self._flow_network.entries()]
        along, against = directions(orientation)
        return np.asarray((along & can_send[xs] & can_take[ys]) | (against & can_send[ys] & can_take[xs]))

    def _cut_into(self, side: Flags) -> Cut:
        (tails, heads, units), count = self._arcs, self._flow_network.link_count
        arcs = np.flatnonzero(~side[tails] & side[heads] & (units > 0))
        of_links, of_nodes = arcs[arcs < 2 * count], arcs[arcs >= 2 * count]
        of_links = of_links[np.argsort(of_links % max(count, 1))]
        return Cut(
            of_links % max(count, 1), units[of_links], tails[of_nodes].astype(np.int64), units[of_nodes]
        )


def _reached(graph: Any, start: int) -> Flags:
    from scipy.sparse.csgraph import breadth_first_order

    reached = np.zeros(graph.shape[0], np.bool_)
    reached[breadth_first_order(graph, start, return_predecessors=False)] = True
    return reached
