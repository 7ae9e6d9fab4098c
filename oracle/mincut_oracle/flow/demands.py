"""The problem of serving all demands at once: a flow network, demands and supplies in one unit."""

from decimal import Decimal
from typing import NamedTuple

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.flow.flow_network import NO_LIMIT, FlowNetwork
from mincut_oracle.inputs.capacities import from_units
from mincut_oracle.inputs.demands import DEMAND_LIMIT, UNLIMITED, NodeAmounts
from mincut_oracle.keys import Keys
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Ints, Longs, frozen


class Demands(NamedTuple):
    """All that the questions about demand need, in units of ``10 ** -decimals``.

    No flow exceeds the total demand, so that total stands for anything larger or unlimited.

    Attributes
    ----------
    flow_network : the links, and the limits of nodes. The limit of a source is part of its supply.
    demand, supply : by node. A node that is no source has supply if its demand was negative.
    """

    flow_network: FlowNetwork
    demand: Longs
    supply: Longs
    decimals: int
    keys: Keys

    def amount(self, units: int) -> int | Decimal:
        """Return a number of units in the user's own scale."""
        return from_units(int(units), self.decimals)


def demands_of(network: Network, sources: Ints, node_limits: Longs | None, given: NodeAmounts) -> Demands:
    """Return the problem for a network. ``node_limits`` are in the units of its capacities.

    Raises ``InputError`` if the demands do not fit our integers in the decimals of the capacities.
    """
    limits = np.full(network.node_count, NO_LIMIT) if node_limits is None else node_limits
    counts_capacities = given.links_limit or node_limits is not None
    decimals = max(given.decimals, network.decimals if counts_capacities else 0)
    total = int(given.demand.sum()) * 10 ** (decimals - given.decimals)
    if total >= DEMAND_LIMIT:
        raise InputError(
            f"the demands must total less than 2^61 once scaled to the {decimals} decimals of the "
            f"capacities; round those, or lower that of node {network.keys[int(given.demand.argmax())]!r}"
        )

    def scaled(units: Longs, own_decimals: int) -> Longs:
        """Return the units in the common decimals, with the total in place of a negative or larger one."""
        scale = min(10 ** max(0, decimals - own_decimals), DEMAND_LIMIT)
        fits = (units >= 0) & (units <= total // scale)
        return np.asarray(np.where(fits, units * fits * scale, total))

    def carried(units: Longs) -> Longs:
        return scaled(units if given.links_limit else np.where(units > 0, UNLIMITED, 0), network.decimals)

    supply, passing = scaled(given.supply, given.decimals), scaled(limits, network.decimals)
    supply[sources] = np.minimum(supply[sources], passing[sources])
    passing[sources] = passing[limits == NO_LIMIT] = NO_LIMIT
    flow_network = FlowNetwork.of(network, sources, passing)
    links = flow_network.links._replace(forward=carried(network.forward), backward=carried(network.backward))
    demand = scaled(given.demand, given.decimals)
    return Demands(flow_network._replace(links=links), frozen(demand), frozen(supply), decimals, network.keys)
