"""Finding the small cuts around nodes that an outage takes too low, by searching only among such nodes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from mincut_oracle.flow.failures import FailureSet
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.runtime.arrays import Flags, Numbers


class CutFinder:
    """Finds cuts of fewer than ``least`` units. ``is_low`` marks the nodes that have fewer with nothing out.

    Such a cut holds no node that has ``least`` units or more. So each of those can count as a source, and an
    augmenting path ends at the first that it meets.
    """

    def __init__(self, flow_network: FlowNetwork, least: int, is_low: Flags) -> None:
        self._least, self._flow_network = least, flow_network
        self._arcs = tails, heads, units = flow_network.arcs()
        self._node_of, self._entries, self._exits = (
            flow_network.node_of(),
            flow_network.entries(),
            flow_network.exits(),
        )
        # What can leave a node with a limit may be less than what it gets, so an exit is never a source.
        self._is_low: list[bool] = is_low.tolist() + [True] * len(flow_network.limited)
        self._units_into: list[dict[int, int]] = [defaultdict(int) for _ in range(flow_network.size)]
        for tail, head, amount in zip(tails.tolist(), heads.tolist(), units.tolist(), strict=True):
            self._units_into[head][tail] += amount
            self._units_into[tail][head] += 0  # flow can be sent back

    def cuts_around(
        self, nodes: Numbers, failed: FailureSet, losers: Numbers
    ) -> Iterator[tuple[Numbers, Numbers, int]]:
        """Yield cuts that hold all ``nodes`` between them: their entries, their exits and their shortfall.

        ``losers`` are all the nodes that the ``failed`` set takes below ``least``.
        """
        failed_arcs: dict[tuple[int, int], int] = defaultdict(int)
        for arc in np.append(failed.links, failed.links + self._flow_network.link_count).tolist():
            tail, head, units = (column.item(arc) for column in self._arcs)
            failed_arcs[tail, head] += units
        failed_vertices = {*failed.nodes.tolist(), *self._exits[failed.nodes].tolist()}
        low, covered = set(losers.tolist()), set()
        for node in nodes.tolist():
            if node not in covered:
                side, flow = self._nearest_mincut(node, failed_arcs.copy(), failed_vertices, low)
                covered.update(side)
                vertices = np.array(side)
                owners = self._node_of[vertices]
                is_entry, is_exit = self._entries[owners] == vertices, self._exits[owners] == vertices
                yield owners[is_entry], owners[is_exit], self._least - flow

    def _nearest_mincut(
        self, node: int, used: dict[tuple[int, int], int], failed: set[int], low: set[int]
    ) -> tuple[list[int], int]:
        """Return the node's side of its nearest mincut and that cut's units, by Edmonds and Karp's method."""
        flow = 0
        while True:
            onward, source = self._search_backwards(node, used, failed, low)
            if source is None:
                return list(onward), flow
            path = []
            while source != node:
                path.append((source, onward[source]))
                source = onward[source]
            amount = min(self._units_into[head][tail] - used[tail, head] for tail, head in path)
            for tail, head in path:
                used[tail, head] += amount
                used[head, tail] -= amount
            flow += amount

    def _search_backwards(
        self, node: int, used: dict[tuple[int, int], int], failed: set[int], low: set[int]
    ) -> tuple[dict[int, int], int | None]:
        """Return the next step towards the node of each vertex reached, and the source found, if any."""
        onward, queue = {node: node}, [node]
        for head in queue:
            for tail, units in self._units_into[head].items():
                if tail not in onward and tail not in failed and units > used.get((tail, head), 0):
                    onward[tail] = head
                    if tail not in low and not self._is_low[tail]:
                        return onward, tail
                    queue.append(tail)
        return onward, None
