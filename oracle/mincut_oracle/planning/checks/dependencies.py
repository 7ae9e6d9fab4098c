"""The first few links that each of many nodes depends on. All of them would total n² on a ring."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from mincut_oracle import progress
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
    """For each node, the start of what ``Shortfall.links`` lists. The rest is counted, and never listed.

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
    # A node's place is that among the ranks asked for, so a span of ranks is a span of places.
    ranks, places = np.unique(analysis.ranking.rank[network.keys.indices(nodes)], return_inverse=True)
    lists = _ShortLists(len(ranks), positive_count(most, "most"))
    steps = np.zeros(len(ranks) + 1, np.int64)
    done = 0
    for part in analysis.degradations() if len(ranks) else ():
        starts, ends = np.searchsorted(ranks, part.spans).T
        links = done + np.repeat(np.arange(len(part.start) - 1), np.diff(part.start))
        np.add.at(steps, starts, 1)
        np.add.at(steps, ends, -1)
        held = starts < ends
        for link, start, end in zip(*(x[held].tolist() for x in (links, starts, ends)), strict=True):
            lists.add(link, start, end)
        done += len(part.start) - 1
        progress.report("dependencies", done, network.link_count)

    listed = list(set().union(*lists.items))
    named = dict(zip(listed, links_numbered(network, listed), strict=True))
    found = [
        Dependencies(tuple(map(named.__getitem__, links)), count - len(links))
        for links, count in zip(lists.items, np.cumsum(steps[:-1]).tolist(), strict=True)
    ]
    return [found[place] for place in places.tolist()]


class _ShortLists:
    """Lists in a row, each with room for ``most`` items. Full ones are jumped over, as in a union-find."""

    def __init__(self, count: int, most: int) -> None:
        self.items: list[list[int]] = [[] for _ in range(count)]
        self._most = most
        self._towards_room = list(range(count + 1))

    def add(self, item: int, start: int, end: int) -> None:
        """Append to each of the lists ``start:end`` that has room."""
        towards_room, place = self._towards_room, start
        while place < end:
            if (onward := towards_room[place]) > place:
                towards_room[place] = towards_room[onward]
                place = towards_room[place]
                continue
            self.items[place].append(item)
            if len(self.items[place]) == self._most:
                towards_room[place] += 1
            place += 1
