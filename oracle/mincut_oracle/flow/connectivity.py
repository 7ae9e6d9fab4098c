"""Connectivities without an oracle, and the sources that they start from."""

from collections.abc import Hashable, Iterable

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.flow.node_limits import with_limits
from mincut_oracle.inputs.demands import NodeAmounts, read_amounts
from mincut_oracle.inputs.nodes import NodeValues
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Ints, Longs


def connectivities(
    network: Network,
    sources: Iterable[Hashable],
    *,
    threads: int | None = None,
    node_disjoint: bool = False,
    node_capacity: NodeValues = None,
) -> Longs:
    """Return each node's connectivity in units, in the order of ``network.keys``, and -1 for a source.

    ``network``, ``sources``, ``threads``, ``node_disjoint`` and ``node_capacity`` are as for ``Analysis``,
    and so are the errors. The result is its ``levels``, at less cost.

    >>> connectivities(Network.from_links([("s", "a"), ("s", "a"), ("a", "b")]), ["s"])
    array([-1,  2,  1])
    """
    numbers, _ = sources_and_amounts(network, sources)
    network, limits = with_limits(network, numbers, node_disjoint, node_capacity)
    from mincut_oracle.flow.build import node_levels

    return node_levels(FlowNetwork.of(network, numbers, limits).without_slack_limits(), threads)


def sources_and_amounts(
    network: Network,
    sources: Iterable[Hashable] | None,
    demand: NodeValues | NodeAmounts = None,
    supply: NodeValues = None,
) -> tuple[Ints, NodeAmounts | None]:
    """Return the numbers of all sources in rising order, and the demands and supplies if there is a demand.

    The sources are those that are named, by key or by name, and the nodes that have a supply.
    """
    if not isinstance(network, Network):
        raise InputError(f"expected a Network, not a {type(network).__name__}; see Network.from_links")
    if isinstance(sources, str | bytes) or not isinstance(sources, Iterable | None):
        raise InputError(f"sources takes a list of keys, such as [{sources!r}]")
    named = {network.node_number(source) for source in (() if sources is None else sources)}
    if isinstance(demand, NodeAmounts) or (demand is None and supply is None):
        return _at_least_one(named, ""), demand
    given = read_amounts(network.keys, network.node_data, demand, supply)
    column = f" in {supply!r}" if isinstance(supply, str) else ""
    advice = ": name one, or give a supply" if supply is None else f": no node has a supply above 0{column}"
    numbers = _at_least_one(named | set(given.suppliers.tolist()), advice)
    return numbers, None if demand is None else given.with_sources(numbers, network.has_capacities)


def _at_least_one(sources: set[int], advice: str) -> Ints:
    if not sources:
        raise InputError(f"at least one source is needed{advice}")
    return np.array(sorted(sources), np.int32)
