"""The first few links that each of many nodes depends on. All of them would total n² on a ring."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from mincut_oracle import progress
from mincut_oracle.frames.notebook import Results
from mincut_oracle.planning.amounts import positive_count
from mincut_oracle.planning.links import Link, links_numbered

if TYPE_CHECKING:
    from mincut_oracle import Analysis


class Dependencies(NamedTuple):
    """Some of the links that a node depends on.

    Attributes
    ----------
    links : those with the lowest numbers.
    more : how many others there are.
    """

    links: tuple[Link, ...]
    more: int


def first_dependencies(analysis: Analysis, nodes: Iterable[Hashable], most: int = 10) -> list[Dependencies]:
    """Return the first few links that each node depends on, and count the others without listing them.

    Parameters
    ----------
    analysis : the network and its sources.
    nodes : keys.
    most : how many links to list for each.

    Returns
    -------
    ``Dependencies`` for each node, in the order given.

    Raises
    ------
    UnknownNodeError : a key names no node.
    OutageLimitError : the network has no oracle, and all its degradations would take too much.
    InputError : ``most`` is below 1.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> ring = Analysis(Network.from_links([(x, (x + 1) % 50) for x in range(50)]), [0])
    >>> [([link.ends for link in links], more) for links, more in first_dependencies(ring, [7], most=2)]
    [([(0, 1), (1, 2)], 48)]
    """
    network = analysis.network
    # Sort the nodes by rank, so that each span of ranks holds a contiguous range of them.
    ranks, positions = np.unique(analysis.ranking.rank[network.keys.indices(nodes)], return_inverse=True)
    lists = _BoundedLists(len(ranks), positive_count(most, "most"))
    count_changes = np.zeros(len(ranks) + 1, np.int64)
    done = 0
    for part in analysis.degradations() if len(ranks) else ():
        starts, ends = np.searchsorted(ranks, part.spans).T
        links = done + np.repeat(np.arange(len(part.start) - 1), np.diff(part.start))
        np.add.at(count_changes, starts, 1)
        np.add.at(count_changes, ends, -1)
        held = starts < ends
        for link, start, end in zip(*(x[held].tolist() for x in (links, starts, ends)), strict=True):
            lists.add(link, start, end)
        done += len(part.start) - 1
        progress.report("dependencies", done, network.link_count)

    listed = list(set().union(*lists.items))
    named = dict(zip(listed, links_numbered(network, listed), strict=True))
    found = [
        Dependencies(tuple(map(named.__getitem__, links)), count - len(links))
        for links, count in zip(lists.items, np.cumsum(count_changes[:-1]).tolist(), strict=True)
    ]
    return Results((found[position] for position in positions.tolist()), Dependencies)


class _BoundedLists:
    """Numbered lists with room for ``most`` items each. A union-find skips those that are full."""

    def __init__(self, count: int, most: int) -> None:
        self.items: list[list[int]] = [[] for _ in range(count)]
        self._most = most
        self._next_with_room = list(range(count + 1))

    def add(self, item: int, start: int, end: int) -> None:
        """Append to each of the lists ``start:end`` that has room."""
        next_with_room, position = self._next_with_room, start
        while position < end:
            if (onward := next_with_room[position]) > position:
                next_with_room[position] = next_with_room[onward]
                position = next_with_room[position]
                continue
            self.items[position].append(item)
            if len(self.items[position]) == self._most:
                next_with_room[position] += 1
            position += 1
