"""Finding the links between two nodes."""

import operator
from bisect import bisect_left
from collections.abc import Iterable
from itertools import compress
from typing import Any

import numpy as np

from mincut_oracle.errors import InputError, UnknownLinkError, did_you_mean
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Ints, Longs


def link_number(link: Any, count: int) -> int:
    """A link's position among ``count``, checked."""
    if not hasattr(link, "__index__"):
        raise InputError(f"a link is named by its number, not by {link!r}; see Analysis.link_between")
    if not 0 <= link < count:
        raise UnknownLinkError(f"there is no link {link}: the network has {count:,}")
    return operator.index(link)


def link_numbers(links: Iterable[Any], count: int) -> Longs:
    if not isinstance(links, Iterable):
        raise InputError(f"links takes a list of numbers, such as [{links!r}]")
    return np.array([link_number(link, count) for link in links], np.int64)


class LinkLookup:
    """Links sorted by their two ends, and parallel ones by falling capacity."""

    def __init__(self, network: Network) -> None:
        self._network = network
        pairs = self._pair_codes(network.a, network.b)
        self._links = np.lexsort((-network.units, pairs))
        self._pairs = pairs[self._links]
        self._node_count = network.node_count
        begin = np.searchsorted(self._pairs, np.arange(self._node_count + 1) * self._node_count)
        # Memoryviews yield plain ints, several times quicker than the arrays do.
        self._views: tuple[Any, ...] = begin.data, self._pairs.data, self._links.data

    def __reduce__(self) -> tuple[Any, ...]:
        return LinkLookup, (self._network,)

    def strongest(self, x: int, y: int) -> int:
        """The link of the highest capacity between two nodes, given by their numbers."""
        begin, pairs, links = self._views
        low, code = (x, x * self._node_count + y) if x < y else (y, y * self._node_count + x)
        end = begin[low + 1]
        place = bisect_left(pairs, code, begin[low], end)
        if place == end or pairs[place] != code:
            raise self._no_link(x, y)
        link: int = links[place]
        return link

    def each_strongest(self, xs: Ints, ys: Ints) -> Longs:
        codes = self._pair_codes(xs, ys)
        places = np.searchsorted(self._pairs, codes)
        linked = places < len(self._pairs)
        linked[linked] = self._pairs[places[linked]] == codes[linked]
        if not linked.all():
            raise self._no_link(int(xs[linked.argmin()]), int(ys[linked.argmin()]))
        return self._links[places]

    def all_between(self, x: int, y: int) -> list[int]:
        code = min(x, y) * self._node_count + max(x, y)
        begin, end = np.searchsorted(self._pairs, [code, code + 1])
        if begin == end:
            raise self._no_link(x, y)
        return sorted(self._links[begin:end].tolist())

    def _pair_codes(self, xs: Ints, ys: Ints) -> Longs:
        return np.minimum(xs, ys).astype(np.int64) * self._network.node_count + np.maximum(xs, ys)

    def _no_link(self, x: int, y: int) -> UnknownLinkError:
        network, keys = self._network, self._network.keys
        neighbours = keys.take(np.union1d(network.b[network.a == x], network.a[network.b == x]))
        some = ", ".join(map(repr, neighbours[:5])) + (", ..." if len(neighbours) > 5 else "")
        advice = did_you_mean(keys[y], neighbours) or f"; {keys[x]!r} is linked to {some or 'nothing'}"
        return UnknownLinkError(f"there is no link between {keys[x]!r} and {keys[y]!r}{advice}")


def running_from(network: Network, parallel: list[int], first: int) -> list[int]:
    """Of opposite one-way links, those that are listed from the node ``first``; else all of them."""
    if not network.is_directed:
        return parallel
    # Under "reverse" a link is named as it is stored, against its flow.
    as_named = (network.a[parallel] == first) == (network.orientation != "reverse")
    carries = np.where(as_named, network.forward[parallel], network.backward[parallel]) > 0
    return list(compress(parallel, carries)) or parallel


def are_alike(network: Network, parallel: list[int]) -> bool:
    """Whether it does not matter which of these links is meant."""
    first, forward, backward = network.a[parallel[0]], network.forward, network.backward
    ways = {(forward[each], backward[each])[:: 1 if network.a[each] == first else -1] for each in parallel}
    return len(ways) == 1
