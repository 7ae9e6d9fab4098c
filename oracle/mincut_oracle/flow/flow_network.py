"""The flow network: integers alone, a capacity for each direction of a link, and limits on nodes as arcs.

A node with a limit is split into an *entry*, which keeps the node's number, and an *exit*. One arc leads from
the entry to the exit, and its capacity is the limit. Links end at entries and start at exits, so a node's
limit does not bind its own connectivity. At a source links also end at the exit, so that its limit binds what
it supplies, and not what passes through it from other sources.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from mincut_oracle.inputs.directions import directions as directions
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Edges as Edges
from mincut_oracle.runtime.arrays import Ints, Longs

NO_LIMIT = -1


class Arcs(NamedTuple):
    """Directed arcs with their capacities.

    Of m links, link i has the arcs i (from a to b) and m + i (from b to a). The arcs of node limits follow.
    """

    tails: Ints
    heads: Ints
    units: Longs


class FlowNetwork(NamedTuple):
    """A network's links, its sources and the limits of its nodes, by number and in whole units."""

    links: Edges
    node_count: int
    sources: Ints
    limited: Ints  # the exit of limited[k] is node_count + k
    limits: Longs
    has_one_way_links: bool

    @classmethod
    def of(cls, network: Network, sources: Ints, node_limits: Longs | None = None) -> FlowNetwork:
        """Return the flow network of a network. ``node_limits`` has a limit or NO_LIMIT for each node."""
        limits = np.empty(0, np.int64) if node_limits is None else node_limits
        limited = (limits != NO_LIMIT).nonzero()[0].astype(np.int32)
        links = Edges(network.a, network.b, network.forward, network.backward)
        return cls(links, network.node_count, sources, limited, limits[limited], network.is_directed)

    @property
    def is_directed(self) -> bool:
        """Whether an arc and its reverse may differ in capacity."""
        return self.has_one_way_links or len(self.limited) > 0

    @property
    def link_count(self) -> int:
        return len(self.links.a)

    @property
    def size(self) -> int:
        """The number of nodes and exits."""
        return self.node_count + len(self.limited)

    def why_no_oracle(self) -> str | None:
        """Return what keeps the paper's oracle from covering this network, or None if nothing does."""
        if self.has_one_way_links:
            return "one-way links"
        # The oracle also answers for a new link, so no limit may bind even then.
        return "limits on nodes" if len(self.without_slack_limits(margin=1).limited) else None

    def exits(self) -> Ints:
        """Return for each node where its links start."""
        exits = np.arange(self.node_count, dtype=np.int32)
        exits[self.limited] = np.arange(self.node_count, self.size)
        return exits

    def entries(self) -> Ints:
        """Return for each node where its links end: at the node itself, or at the exit of a source."""
        entries = np.arange(self.node_count, dtype=np.int32)
        entries[self.sources] = self.exits()[self.sources]
        return entries

    def node_of(self) -> Ints:
        """Return for each node and each exit the node that it belongs to."""
        return np.append(np.arange(self.node_count, dtype=np.int32), self.limited)

    def arcs(self) -> Arcs:
        """Return both arcs of every link, and then the arc of every limit."""
        (a, b, forward, backward), entries, exits = self.links, self.entries(), self.exits()
        return Arcs(
            np.concatenate([exits[a], exits[b], self.limited]),
            np.concatenate([entries[b], entries[a], exits[self.limited]]),
            np.concatenate([forward, backward, self.limits]),
        )

    def edges(self) -> Edges:
        """Return the edges that the kernels' graph is built from.

        Where nodes are split, the two arcs of a link have different ends, so each arc is an edge of its own.
        """
        if not len(self.limited):
            return self.links
        arcs = self.arcs()
        return Edges(*arcs, np.zeros_like(arcs.units))

    def lowered(self, arcs: Ints, most: int) -> FlowNetwork:
        """Return a copy in which each of these arcs has lost ``most`` units, or all if it has fewer."""
        units = self.arcs().units
        units[arcs] -= units[arcs].clip(max=most)
        forward, backward, limits = np.split(units, [self.link_count, 2 * self.link_count])
        if not self.is_directed:
            # A failed node may lose only its incoming arcs, but then the others carry nothing either.
            forward = backward = np.minimum(forward, backward)
        return self._replace(links=self.links._replace(forward=forward, backward=backward), limits=limits)

    def with_link(self, a: int, b: int, orientation: str) -> FlowNetwork:
        """Return a copy with one more link, of one unit."""
        added = a, b, *directions(orientation)
        given: tuple[Any, ...] = self.links
        columns = (np.insert(column, len(column), new) for column, new in zip(given, added, strict=True))
        return self._replace(links=Edges(*columns))

    def without_slack_limits(self, margin: int = 0) -> FlowNetwork:
        """Return a copy without the limits that no flow can exceed, so that fewer nodes are split.

        That holds after any failure. With a ``margin`` of 1 it also holds after a new link of one unit.
        A flow through a node takes one link in and another out, so a limit of 1 never binds three links of 1.
        """
        if not len(self.limited):
            return self
        a, b, forward, backward = self.links
        inward, outward, total = np.zeros((3, self.node_count), np.int64)
        for end, leaving, entering in ((a, forward, backward), (b, backward, forward)):
            np.add.at(inward, end, entering)
            np.add.at(outward, end, leaving)
            np.add.at(total, end, np.maximum(forward, backward))
        most = np.minimum(np.minimum(inward, outward), total // 2)
        most[self.sources] = outward[self.sources]
        binds = self.limits < most[self.limited] + margin
        return self._replace(limited=self.limited[binds], limits=self.limits[binds])
