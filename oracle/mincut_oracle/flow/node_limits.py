"""Users' limits on nodes, as units of the network's capacities."""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from mincut_oracle.errors import InputError, did_you_mean
from mincut_oracle.flow.flow_network import NO_LIMIT
from mincut_oracle.inputs.capacities import from_units, to_units
from mincut_oracle.inputs.nodes import by_node
from mincut_oracle.inputs.rules import Rules
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Ints, Longs

NodeCapacity: TypeAlias = str | Mapping[Hashable, Any] | Sequence[Any] | None


def with_limits(
    network: Network, sources: Ints, node_disjoint: bool, node_capacity: NodeCapacity
) -> tuple[Network, Longs | None]:
    """The network in units that serve its nodes too, and each node's limit in them; None without limits."""
    if node_disjoint and node_capacity is not None:
        raise InputError("node-disjoint paths are counted without capacities: choose them or node capacities")
    if node_disjoint:
        limits = np.ones(network.node_count, np.int64)
        limits[sources] = NO_LIMIT
        return _carrying(network, np.sign(network.forward), np.sign(network.backward)), limits
    if node_capacity is None:
        return network, None

    values = by_node(network.keys, _values(network, node_capacity), "node capacities")
    limited = [node for node, value in enumerate(values) if not _is_unlimited(value)]
    # The links' unit keeps the result as fine, and their total, once for each direction, makes it fit them.
    of_links = [from_units(units, network.decimals) for units in (1, 2 * int(network.units.sum()))]

    def name(place: int) -> str:
        return f"node {network.keys[limited[place]]!r}" if place < len(limited) else "all links together"

    units, decimals = to_units([*(values[node] for node in limited), *of_links], name, Rules(in_python=True))
    scale = int(units[-2])
    limits = np.full(network.node_count, NO_LIMIT)
    limits[limited] = units[:-2]
    if scale > 1:
        network = _carrying(network, network.forward * scale, network.backward * scale)
        network.decimals, network.has_capacities = decimals, True
    return network, limits


def _carrying(network: Network, forward: Longs, backward: Longs) -> Network:
    return network.with_units(forward, backward if network.is_directed else None)


def _values(network: Network, node_capacity: NodeCapacity) -> Any:
    if not isinstance(node_capacity, str):
        return node_capacity
    column = network.node_data.get(node_capacity, ())
    if all(value is None for value in column):
        others = [name for name in network.node_data if name != node_capacity]
        raise InputError(f"no node has a value for {node_capacity!r}{did_you_mean(node_capacity, others)}")
    return column


def _is_unlimited(value: Any) -> bool:
    if isinstance(value, str):
        return value.strip().lower() in ("", "inf", "infinity")
    return value is None or value == math.inf
