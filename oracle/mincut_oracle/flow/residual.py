"""What is left to spare under one node's maximum flow. Without an oracle, its mincuts are read from that."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.flow.flow_network import directions
from mincut_oracle.planning.links import Link, Node
from mincut_oracle.runtime.arrays import Flags, Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis


class Residual:
    """``_fed`` marks what the sources could send more to, and ``_feeding`` what could send the node more.

    Both go by the circuit's numbers, in which a limited node has an exit besides itself.
    """

    def __init__(self, analysis: Analysis, node: int) -> None:
        from scipy.sparse import csr_array

        from mincut_oracle.flow.build import maximum_flow

        self._network, self._circuit = analysis.network, analysis.circuit
        self._lanes = tails, heads, units = self._circuit.arcs()
        self.paths = analysis.disjoint_paths(self._network.keys[node])
        flows = maximum_flow(self._circuit, node)
        spare, used = flows < units, flows > 0
        self._full = used & ~spare
        # One more vertex joins the sources into one.
        sources = self._circuit.sources
        hub = np.full(len(sources), self._circuit.size)
        arcs = np.r_[tails[spare], heads[used], hub, sources], np.r_[heads[spare], tails[used], sources, hub]
        self._graph = csr_array((np.ones(len(arcs[0])), arcs), shape=(hub[0] + 1, hub[0] + 1))
        self._fed, self._feeding = _reached(self._graph, hub[0]), _reached(self._graph.T, node)

    def dependencies(self) -> Numbers:
        """The links of all mincuts, which are those that are full and have no way around them."""
        from scipy.sparse.csgraph import connected_components

        _, parts = connected_components(self._graph, connection="strong")
        is_critical = self._full & (parts[self._lanes.tails] != parts[self._lanes.heads])
        return np.flatnonzero(is_critical[: 2 * self._network.link_count].reshape(2, -1).any(axis=0))

    def nearest_cut(self) -> tuple[Link | Node, ...]:
        return self._entering(self._feeding)

    def farthest_cut(self) -> tuple[Link | Node, ...]:
        return self._entering(~self._fed)

    def is_helped_by(self, xs: Numbers, ys: Numbers) -> Flags:
        """For each i, whether the node gains from a new link between the nodes ``xs[i]`` and ``ys[i]``."""
        fed, feeding = self._fed[self._circuit.exits()], self._feeding[self._circuit.entries()]
        along, against = directions(self._network.orientation)
        return np.asarray((along & fed[xs] & feeding[ys]) | (against & fed[ys] & feeding[xs]))

    def _entering(self, side: Flags) -> tuple[Link | Node, ...]:
        """A link's capacity here is that of the direction in which it crosses."""
        network, (tails, heads, units) = self._network, self._lanes
        links, nodes = [], []
        for lane in np.flatnonzero(~side[tails] & side[heads] & (units > 0)).tolist():
            capacity = network.amount(units.item(lane))
            if lane < 2 * network.link_count:
                number = lane % network.link_count
                links.append(Link(number, *network.ends(number), capacity))
            else:
                nodes.append(Node(network.keys[tails.item(lane)], capacity))
        return *sorted(links, key=lambda link: link.number), *nodes


def _reached(graph: Any, start: int) -> Flags:
    from scipy.sparse.csgraph import breadth_first_order

    reached = np.zeros(graph.shape[0], np.bool_)
    reached[breadth_first_order(graph, start, return_predecessors=False)] = True
    return reached
