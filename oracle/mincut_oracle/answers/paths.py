"""A maximum flow as paths over real links: the proof of a node's connectivity."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from mincut_oracle.flow.flow_network import Arcs, FlowNetwork
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Longs


class FlowPath(NamedTuple):
    """A path of some ``amount``: the keys of its ``nodes`` back to a source, and its ``links`` by number."""

    nodes: list[Any]
    links: list[int]
    amount: int | Decimal


def flow_paths(network: Network, flow_network: FlowNetwork, node: int) -> list[FlowPath]:
    """Return paths whose amounts add up to the node's connectivity, and stay within every capacity."""
    from mincut_oracle.flow.build import maximum_flow

    arcs, paths = flow_network.arcs(), []
    node_of, link_count = flow_network.node_of(), network.link_count
    for path, units in _decompose(flow_network, arcs, maximum_flow(flow_network, node), node):
        of_links = [arc for arc in path if arc < 2 * link_count]
        keys = [network.keys[node], *network.keys.take(node_of[arcs.tails[of_links]])]
        paths.append(FlowPath(keys, [arc % link_count for arc in of_links], network.amount(units)))
    return sorted(paths, key=lambda path: (len(path.links), path.links))


def _decompose(
    flow_network: FlowNetwork, arcs: Arcs, flows: Longs, node: int
) -> Iterator[tuple[list[int], int]]:
    """Yield the arcs and the units of each path of a flow, from the node back to a source."""
    sources, used = set(flow_network.sources.tolist()), np.flatnonzero(flows)
    left: dict[int, int] = dict(zip(used.tolist(), flows[used].tolist(), strict=True))
    incoming: dict[int, list[int]] = defaultdict(list)
    for arc in sorted(left, key=lambda arc: arc % flow_network.link_count):
        incoming[arcs.heads.item(arc)].append(arc)

    def next_arc(vertex: int) -> int | None:
        while incoming[vertex] and not left[incoming[vertex][-1]]:
            incoming[vertex].pop()
        return incoming[vertex][-1] if incoming[vertex] else None

    def subtract(path: list[int]) -> int:
        units = min(left[arc] for arc in path)
        for arc in path:
            left[arc] -= units
        return units

    # The vertices of the path so far, each with its position on it.
    positions: dict[int, int] = {node: 0}
    path: list[int] = []
    while (last := next_arc(next(reversed(positions)))) is not None:
        path.append(last)
        tail = arcs.tails.item(last)
        if tail in sources:
            yield path, subtract(path)
            positions, path = {node: 0}, []
        elif tail in positions:
            # A cycle brings nothing from a source, so it is dropped.
            subtract(path[positions[tail] :])
            del path[positions[tail] :]
            while len(positions) > len(path) + 1:
                positions.popitem()
        else:
            positions[tail] = len(path)
