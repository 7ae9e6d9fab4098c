"""Feeders: the parts without a supply that hang on one link or one node, and need no search when it fails.

A depth-first search from the supplies finds them, as Tarjan's finds bridges and cut vertices. Each is a
subtree of that search, and so a range of its preorder.
"""

from typing import NamedTuple

from mincut_oracle.kernels.demand.repair import Failures
from mincut_oracle.kernels.jit import helper, kernel, wide
from mincut_oracle.kernels.sorting import sort
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import NONE, Records, record_type

SUBTREE = record_type(
    end="i4",
    low="i4",  # the lowest preorder index that another link joins it to, or NONE if it has a supply
    parent="i4",
    link="i4",  # from its parent
    node="i4",
    cursor="i8",  # the next of the node's links to follow
)


class Adjacency(NamedTuple):
    """Node v has the ``links[start[v]:start[v + 1]]``. ``ends`` is the sum of each link's two ends."""

    start: Longs
    links: Longs
    ends: Longs


class Feeders(NamedTuple):
    preorder: Ints  # by node, its index
    subtrees: Records  # by preorder index
    behind: Ints  # by link, the preorder index of the feeder that hangs on it alone, or NONE


@kernel
def find_feeders(adjacency: Adjacency, supply: Longs, feeders: Feeders) -> None:
    """Fill ``feeders``, whose ``preorder`` and ``behind`` are all NONE."""
    count = 0
    for has_supply in (True, False):
        for root in range(len(feeders.preorder)):
            if feeders.preorder[root] == NONE and (supply[root] > 0) == has_supply:
                count = _search_from(adjacency, supply, feeders, root, count)


@helper
def _search_from(adjacency: Adjacency, supply: Longs, feeders: Feeders, root: int, count: int) -> int:
    """Number a connected component from ``count`` on, and return the new count."""
    preorder, subtrees, behind = feeders
    node, link, current = root, NONE, NONE
    while True:
        if preorder[node] == NONE:
            new = subtrees[count]
            new.node, new.link, new.parent, new.cursor = node, link, current, adjacency.start[node]
            new.low = NONE if supply[node] > 0 else count
            preorder[node] = current = count
            count += 1
        elif link != subtrees[current].link:
            subtrees[current].low = min(subtrees[current].low, preorder[node])
        while subtrees[current].cursor == adjacency.start[subtrees[current].node + 1]:
            done = subtrees[current]
            done.end = count
            if done.parent == NONE:
                return count
            if done.low == current:
                behind[done.link] = current
            current = wide(done.parent)
            subtrees[current].low = min(subtrees[current].low, done.low)
        link = adjacency.links[subtrees[current].cursor]
        node = adjacency.ends[link] - subtrees[current].node
        subtrees[current].cursor += 1


@helper
def list_cut_off(feeders: Feeders, failures: Failures, row: int, bounds: Longs) -> int:
    """Write the failed nodes of a row, and the feeders that it cuts off, as ranges of the preorder.

    ``bounds`` gets the start and the end of each range in turn, rising. Return how many bounds there are.
    """
    subtrees, count = feeders.subtrees, 0
    ranges = bounds[len(bounds) // 2 :]  # each as one number, to be sorted
    for position in range(failures.link_start[row], failures.link_start[row + 1]):
        first = wide(feeders.behind[failures.links[position]])
        if first != NONE:
            ranges[count] = first << 32 | wide(subtrees[first].end)
            count += 1
    for position in range(failures.node_start[row], failures.node_start[row + 1]):
        failed = wide(feeders.preorder[failures.nodes[position]])
        child = failed + 1
        ranges[count] = failed << 32 | child
        count += 1
        while child < subtrees[failed].end:
            if subtrees[child].low >= failed:
                ranges[count] = child << 32 | wide(subtrees[child].end)
                count += 1
            child = wide(subtrees[child].end)
    sort(ranges, 0, count)
    size = 0
    for position in range(count):
        first, end = ranges[position] >> 32, ranges[position] & 0xFFFFFFFF
        if size == 0 or first > bounds[size - 1]:
            bounds[size], bounds[size + 1] = first, end
            size += 2
        bounds[size - 1] = max(bounds[size - 1], end)
    return size


@helper
def is_within(bounds: Longs, size: int, index: int) -> bool:
    """Return whether one of the ranges in ``bounds[:size]`` holds a preorder index."""
    low, high = 0, size
    while low < high:
        middle = (low + high) // 2
        if bounds[middle] <= index:
            low = middle + 1
        else:
            high = middle
    return low % 2 == 1
