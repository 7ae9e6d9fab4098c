"""Finding links by their number, by their two ends, or by their own ids."""

import operator
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from mincut_oracle.errors import InputError, UnknownLinkError, did_you_mean
from mincut_oracle.keys import Keys
from mincut_oracle.link_names import id_text, typed_id, typed_number
from mincut_oracle.runtime.arrays import Ints, Longs

_MOST_LISTED = 5


def link_number(link: Any, count: int) -> int:
    """Return a link's number, after checking that it is one of ``count``."""
    if not hasattr(link, "__index__"):
        raise InputError(f"a link is named by its number, not by {link!r}; see Analysis.link_between")
    if not 0 <= link < count:
        raise UnknownLinkError(f"there is no link {link}: the network has {count:,}")
    return operator.index(link)


class LinksByEnds:
    """Links sorted by the numbers of their two ends, and parallel ones by falling capacity."""

    def __init__(self, keys: Keys, a: Ints, b: Ints, units: Longs) -> None:
        self._keys, self._a, self._b, self._node_count = keys, a, b, len(keys)
        pairs = self._pair_codes(a, b)
        self._links = np.lexsort((-units, pairs))
        self._pairs = pairs[self._links]
        begin = np.searchsorted(self._pairs, np.arange(self._node_count + 1) * self._node_count)
        # Memoryviews yield plain ints, several times quicker than the arrays do.
        self._views: tuple[Any, ...] = begin.data, self._pairs.data, self._links.data

    def all_between(self, x: int, y: int) -> list[int]:
        """Return the numbers of all links between two nodes, in rising order."""
        code = min(x, y) * self._node_count + max(x, y)
        begin, end = np.searchsorted(self._pairs, [code, code + 1])
        if begin == end:
            raise self._no_link(x, y)
        return sorted(self._links[begin:end].tolist())

    def strongest(self, x: int, y: int) -> int:
        """Return the link of the highest capacity between two nodes.

        Two-way links that carry anything all degrade alike, so this is a quick way to one that will do.
        """
        begin, pairs, links = self._views
        low, code = (x, x * self._node_count + y) if x < y else (y, y * self._node_count + x)
        end = begin[low + 1]
        place = bisect_left(pairs, code, begin[low], end)
        if place == end or pairs[place] != code:
            raise self._no_link(x, y)
        link: int = links[place]
        return link

    def each_strongest(self, xs: Ints, ys: Ints) -> Longs:
        """Return ``strongest(xs[i], ys[i])`` for each i."""
        codes = self._pair_codes(xs, ys)
        places = np.searchsorted(self._pairs, codes)
        linked = places < len(self._pairs)
        linked[linked] = self._pairs[places[linked]] == codes[linked]
        if not linked.all():
            raise self._no_link(int(xs[linked.argmin()]), int(ys[linked.argmin()]))
        return self._links[places]

    def _pair_codes(self, xs: Ints, ys: Ints) -> Longs:
        return np.minimum(xs, ys).astype(np.int64) * self._node_count + np.maximum(xs, ys)

    def _no_link(self, x: int, y: int) -> UnknownLinkError:
        keys = self._keys
        neighbours = keys.take(np.union1d(self._b[self._a == x], self._a[self._b == x]))
        listed = _some(neighbours) or "nothing"
        advice = did_you_mean(keys[y], neighbours) or f"; {keys[x]!r} is linked to {listed}"
        return UnknownLinkError(f"there is no link between {keys[x]!r} and {keys[y]!r}{advice}")


class LinksById:
    """Links by their own ids, which are compared as text. Some links may have none, or share one."""

    def __init__(self, ids: Sequence[Any] | None) -> None:
        self._links: dict[str, list[int]] = defaultdict(list)
        for link, value in enumerate(() if ids is None else ids):
            if value is not None:
                self._links[id_text(value)].append(link)

    def __contains__(self, text: str) -> bool:
        return id_text(text) in self._links

    @property
    def resemble_numbers(self) -> bool:
        """Whether any id could be mistaken for a link's number."""
        return any(typed_number(text) is not None for text in self._links)

    def find(self, text: str, preferred: Sequence[int] = ()) -> int:
        """Return the one link that has this id, written bare or as ``id=...``.

        Of several links that share the id, only the ``preferred`` ones count, if there are any.
        """
        wanted = typed_id(text) or id_text(text)
        if not self._links:
            raise UnknownLinkError(f"these links have no ids, so a link is named by its number, not {text!r}")
        if wanted not in self._links:
            raise UnknownLinkError(f"no link has the id {wanted!r}{did_you_mean(wanted, self._links)}")
        links = [link for link in self._links[wanted] if link in preferred] or self._links[wanted]
        if len(links) > 1:
            raise InputError(
                f"{len(links):,} links have the id {wanted!r}; name one by its number: {_some(links)}"
            )
        return links[0]


def _some(values: Sequence[Any]) -> str:
    return ", ".join(map(repr, values[:_MOST_LISTED])) + (", ..." if len(values) > _MOST_LISTED else "")
