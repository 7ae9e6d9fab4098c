"""A maximum flow as paths over real links: the proof of a node's connectivity."""

from collections import defaultdict
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from mincut_oracle.flow.circuit import Circuit
from mincut_oracle.network import Network


class FlowPath(NamedTuple):
    """A path of some ``amount``: the keys of its ``nodes`` back to a source, and its ``links`` by number."""

    nodes: list[Any]
    links: list[int]
    amount: int | Decimal


def flow_paths(network: Network, circuit: Circuit, node: int) -> list[FlowPath]:
    """Paths whose amounts add up to the node's connectivity, and stay within each link's capacity."""
    outgoing, flow = _link_flows(circuit, node)
    ends, paths = set(circuit.sources.tolist()), []

    def next_step(at: int) -> tuple[int, int] | None:
        while outgoing[at] and not flow[outgoing[at][-1][0]]:
            outgoing[at].pop()
        return outgoing[at][-1] if outgoing[at] else None

    def drain(lanes: list[int]) -> int:
        amount = min(flow[lane] for lane in lanes)
        for lane in lanes:
            flow[lane] -= amount
        return amount

    places: dict[int, int] = {node: 0}
    lanes: list[int] = []
    while step := next_step(next(reversed(places))):
        lane, reached = step
        lanes.append(lane)
        if reached in ends:
            keys = [network.keys[number] for number in (*places, reached)]
            links = [lane % network.link_count for lane in lanes]
            paths.append(FlowPath(keys, links, network.amount(drain(lanes))))
            places, lanes = {node: 0}, []
        elif reached in places:
            # A cycle carries nothing to the source.
            drain(lanes[places[reached] :])
            del lanes[places[reached] :]
            while len(places) > len(lanes) + 1:
                places.popitem()
        else:
            places[reached] = len(lanes)
    return sorted(paths, key=lambda path: (len(path.links), path.links))


def _link_flows(circuit: Circuit, node: int) -> tuple[dict[int, list[tuple[int, int]]], dict[int, int]]:
    """For each node, the lanes that supply it and their far ends; and each lane's flow."""
    from mincut_oracle.flow.build import maximum_flow

    vertex_of, edge_flows = maximum_flow(circuit, node)
    used, count = [vertex for edge in edge_flows for vertex in edge], circuit.link_count
    tails, heads, units = (column[: 2 * count] for column in circuit.lanes())
    suppliers = np.append(circuit.links.a, circuit.links.b)
    outgoing: dict[int, list[tuple[int, int]]] = defaultdict(list)
    flow: dict[int, int] = {}
    lanes = np.flatnonzero(np.isin(vertex_of[tails], used) & np.isin(vertex_of[heads], used))
    for lane in lanes[np.argsort(lanes % max(count, 1), kind="stable")].tolist():
        edge = int(vertex_of[heads[lane]]), int(vertex_of[tails[lane]])
        if amount := min(edge_flows.get(edge, 0), int(units[lane])):
            edge_flows[edge] -= amount
            flow[lane] = amount
            outgoing[int(heads[lane])].append((lane, int(suppliers[lane])))
    return outgoing, flow
