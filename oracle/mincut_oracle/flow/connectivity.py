"""Connectivities without an oracle: the first sweep alone."""

from collections.abc import Hashable, Iterable

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.flow.node_limits import NodeCapacity, with_limits
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Ints, Longs


def connectivities(
    network: Network,
    sources: Iterable[Hashable],
    *,
    threads: int | None = None,
    node_disjoint: bool = False,
    node_capacity: NodeCapacity = None,
) -> Longs:
    """Each node's connectivity in units, in the order of ``network.keys``, and -1 for a source.

    ``network``, ``sources``, ``threads``, ``node_disjoint`` and ``node_capacity`` are as for ``Analysis``,
    and so are the errors. The result is its ``levels``, at less cost.

    >>> connectivities(Network.from_links([("s", "a"), ("s", "a"), ("a", "b")]), ["s"])
    array([-1,  2,  1])
    """
    numbers = source_numbers(network, sources)
    network, limits = with_limits(network, numbers, node_disjoint, node_capacity)
    from mincut_oracle.flow.build import node_levels

    return node_levels(FlowNetwork.of(network, numbers, limits).without_slack_limits(), threads)


def source_numbers(network: Network, sources: Iterable[Hashable]) -> Ints:
    if not isinstance(network, Network):
        raise InputError(f"expected a Network, not a {type(network).__name__}; see Network.from_links")
    if isinstance(sources, str | bytes) or not isinstance(sources, Iterable):
        raise InputError(f"sources takes a list of keys, such as [{sources!r}]")
    numbers = np.array(sorted(set(network.keys.indices(sources).tolist())), np.int32)
    if not len(numbers):
        raise InputError("at least one source is needed")
    return numbers
