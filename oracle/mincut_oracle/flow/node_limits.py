"""Users' limits on nodes, as units of the network's capacities."""

import math
from typing import Any

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.flow.flow_network import NO_LIMIT
from mincut_oracle.inputs.capacities import TOTAL_LIMIT, from_units, to_units
from mincut_oracle.inputs.nodes import NodeValues, node_values
from mincut_oracle.inputs.rules import Rules
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Ints, Longs


def with_limits(
    network: Network, sources: Ints, node_disjoint: bool, node_capacity: NodeValues
) -> tuple[Network, Longs | None]:
    """Return the network in units that are fine enough for the limits, and each node's limit in them.

    The limits are None if no node has one.
    """
    if node_disjoint and node_capacity is not None:
        raise InputError("node-disjoint paths are counted without capacities: choose them or node capacities")
    if node_disjoint:
        limits = np.ones(network.node_count, np.int64)
        limits[sources] = NO_LIMIT
        backward = np.sign(network.backward) if network.is_directed else None
        return network.with_units(np.sign(network.forward), backward), limits
    if node_capacity is None:
        return network, None

    values = node_values(network.keys, network.node_data, node_capacity, "node capacities")
    limited = [node for node, value in enumerate(values) if not _is_unlimited(value)]
    if not limited:
        return network, None
    # The links' unit keeps the result as fine, and their total, once for each direction, makes it fit them.
    of_links = [from_units(units, network.decimals) for units in (1, 2 * int(network.units.sum()))]

    def name(place: int) -> str:
        return f"node {network.keys[limited[place]]!r}" if place < len(limited) else "all links together"

    units, decimals = to_units([*(values[node] for node in limited), *of_links], name, Rules(in_python=True))
    limits = np.full(network.node_count, NO_LIMIT)
    limits[limited] = units[:-2]
    return network.in_decimals(decimals), limits


def rescaled_limits(limits: Longs | None, old: Network, new: Network) -> Longs | None:
    """Return the limits of the ``old`` network in the units of a ``new`` one that was made from it."""
    if new.node_count != old.node_count or new.decimals < old.decimals:
        raise InputError("the other network must have the same nodes, and units that are at least as fine")
    if limits is None or new.decimals == old.decimals:
        return limits
    scale, is_limited = 10 ** (new.decimals - old.decimals), limits != NO_LIMIT
    if max(1, int(limits[is_limited].sum())) * scale + 2 * int(new.units.sum()) >= TOTAL_LIMIT:
        raise InputError(f"all capacities must total less than 2^62 once scaled to {new.decimals} decimals")
    return np.where(is_limited, limits * scale, NO_LIMIT)


def _is_unlimited(value: Any) -> bool:
    if isinstance(value, str):
        return value.strip().lower() in ("", "inf", "infinity")
    return value is None or value == math.inf
