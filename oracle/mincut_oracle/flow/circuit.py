"""A network as flows see it: integers alone, a capacity for each direction, and limits on nodes as edges.

A limited node is split into an *entry*, which keeps its number, and an *exit*, with one edge of its limit
between them. Links end at entries and start at exits. So a node's limit does not bind its own connectivity.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Ints, Longs

NO_LIMIT = -1


def directions(orientation: str) -> tuple[bool, bool]:
    """Whether a new link carries from its first end to its second, and whether it carries back."""
    return orientation != "reverse", orientation != "natural"


class Lanes(NamedTuple):
    """All that can fail, one direction at a time. Of m links, link i has the lanes i and m + i.

    The limits of nodes follow.
    """

    tails: Ints
    heads: Ints
    units: Longs


class Edges(NamedTuple):
    a: Ints
    b: Ints
    forward: Longs
    backward: Longs


class Circuit(NamedTuple):
    links: Edges
    node_count: int
    sources: Ints
    limited: Ints  # the exit of limited[k] is node_count + k
    limits: Longs
    has_one_way_links: bool

    @classmethod
    def of(cls, network: Network, sources: Ints, node_limits: Longs | None = None) -> Circuit:
        limits = np.empty(0, np.int64) if node_limits is None else node_limits
        limited = (limits != NO_LIMIT).nonzero()[0].astype(np.int32)
        links = Edges(network.a, network.b, network.forward, network.backward)
        return cls(links, network.node_count, sources, limited, limits[limited], network.is_directed)

    @property
    def is_directed(self) -> bool:
        return self.has_one_way_links or len(self.limited) > 0

    @property
    def link_count(self) -> int:
        return len(self.links.a)

    @property
    def size(self) -> int:
        """The number of nodes and exits."""
        return self.node_count + len(self.limited)

    def exits(self) -> Ints:
        """For each node, where links leave it."""
        exits = np.arange(self.node_count, dtype=np.int32)
        exits[self.limited] = np.arange(self.node_count, self.size)
        return exits

    def lanes(self) -> Lanes:
        (a, b, forward, backward), exits = self.links, self.exits()
        return Lanes(
            np.concatenate([exits[a], exits[b], self.limited]),
            np.concatenate([b, a, exits[self.limited]]),
            np.concatenate([forward, backward, self.limits]),
        )

    def edges(self) -> Edges:
        """What the graph is built from. Where nodes are split, a link's two directions part ways."""
        if not len(self.limited):
            return self.links
        lanes = self.lanes()
        return Edges(*lanes, np.zeros_like(lanes.units))

    def lowered(self, lanes: Ints, most: int) -> Circuit:
        """With each of these lanes short of ``most`` units, or of all that it has."""
        units = self.lanes().units
        units[lanes] -= units[lanes].clip(max=most)
        forward, backward, limits = np.split(units, [self.link_count, 2 * self.link_count])
        if not self.is_directed:
            # A failed node may lose only its incoming lanes, but then the others carry nothing either.
            forward = backward = np.minimum(forward, backward)
        return self._replace(links=self.links._replace(forward=forward, backward=backward), limits=limits)

    def with_link(self, a: int, b: int, orientation: str) -> Circuit:
        """With one more link, of one unit."""
        added = a, b, *directions(orientation)
        given: tuple[Any, ...] = self.links
        columns = (np.insert(column, len(column), new) for column, new in zip(given, added, strict=True))
        return self._replace(links=Edges(*columns))

    def binding(self) -> Circuit:
        """Without the limits that no flow can pass, also after a failure. Such nodes need not be split.

        What passes a node takes one link in and another out, so a limit of 1 never binds three links of 1.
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
        binds = self.limits < most[self.limited]
        return self._replace(limited=self.limited[binds], limits=self.limits[binds])
