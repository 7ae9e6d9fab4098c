"""Connectivities without an oracle: the first sweep alone."""

from collections.abc import Hashable, Iterable

import numpy as np

from mincut_oracle.arrays import Ints, Longs
from mincut_oracle.errors import InputError
from mincut_oracle.network import Network


def connectivities(network: Network, sources: Iterable[Hashable], *, threads: int | None = None) -> Longs:
    """Each node's connectivity in units, in the order of ``network.keys``, and -1 for a source.

    >>> connectivities(Network.from_links([("s", "a"), ("s", "a"), ("a", "b")]), ["s"])
    array([-1,  2,  1])
    """
    numbers = source_numbers(network, sources)
    from mincut_oracle.build import node_levels

    return node_levels(network, numbers, threads)


def source_numbers(network: Network, sources: Iterable[Hashable]) -> Ints:
    if not isinstance(network, Network):
        raise InputError(f"expected a Network, not a {type(network).__name__}; see Network.from_links")
    if isinstance(sources, str | bytes) or not isinstance(sources, Iterable):
        raise InputError(f"sources takes a list of keys, such as [{sources!r}]")
    numbers = np.unique(network.keys.indices(sources))
    if not len(numbers):
        raise InputError("at least one source is needed")
    return numbers
