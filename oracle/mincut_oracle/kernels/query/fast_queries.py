"""Queries with the ancestry index (the paper's Theorem 1.2 and appendix E), whatever the DAG's depth.

One destination takes O(log n) for a degradation and O(1) for an insertion. Listing stops climbing at the
first ancestor that is not affected.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.jit import helper, kernel, wide
from mincut_oracle.kernels.query.ancestry import (
    Ancestry,
    index_ancestry,
    is_ancestor,
    lowest_common_ancestors,
)
from mincut_oracle.kernels.query.anchors import Boundary, find_boundary
from mincut_oracle.kernels.query.queries import add_subtrees
from mincut_oracle.kernels.query.spans import (
    START,
    QueryBuffers,
    add_span,
    climb,
    end_rank,
    first_rank,
    owner_of,
    push,
    sort_and_merge,
)
from mincut_oracle.runtime.arrays import Flags, Ints, Longs
from mincut_oracle.tables import NONE, SOURCE, UNREACHED, Records, Tables, record_type, records

INTERVAL = record_type(enter="i4", length="i4", free="i4")


class QueryIndex(NamedTuple):
    """The oracle's tables with what makes ancestry quick, in the DAG and in the nearest mincut tree."""

    tables: Tables
    ancestry: Ancestry
    near: Records  # for each skeleton node, its subtree of the nearest mincut tree as an interval
    order: Ints  # the node at each rank


def build_index(tables: Tables, order: Ints) -> QueryIndex:
    """Build the index for these tables. ``order`` has the node at each rank."""
    near = records(len(tables.skeleton), INTERVAL)
    _number_nearest_tree(tables.skeleton, np.argsort(tables.skeleton["owner"], kind="stable"), near)
    return QueryIndex(tables, index_ancestry(tables), near, order)


@kernel
def _number_nearest_tree(skeleton: Records, top_down: Longs, near: Records) -> None:
    """Give each skeleton node the preorder interval of its subtree in the nearest mincut tree."""
    for position in range(len(top_down) - 1, -1, -1):
        node = top_down[position]
        near[node].length += 1
        if skeleton[node].near_parent != NONE:
            near[skeleton[node].near_parent].length += near[node].length
    free = 0
    for node in top_down:
        if skeleton[node].near_parent == NONE:
            near[node].enter = free
            free += near[node].length
        else:
            near[node].enter = near[skeleton[node].near_parent].free
            near[skeleton[node].near_parent].free += near[node].length
        near[node].free = near[node].enter + 1


@kernel
def loses(index: QueryIndex, x: int, y: int, node: int) -> bool:
    """Return whether ``node`` is in the degradation of the link x-y."""
    tables = index.tables
    owner = owner_of(tables, node)
    above_x, above_y = (
        _is_above(index, owner, owner_of(tables, x)),
        _is_above(index, owner, owner_of(tables, y)),
    )
    if not (above_x and above_y):
        return above_x or above_y
    boundary = _boundary(index, x, y)
    for subtree in (boundary.subtree, boundary.other_subtree):
        if (
            subtree != NONE
            and tables.skeleton[subtree].start <= tables.nodes[node].rank < tables.skeleton[subtree].end
        ):
            return True
    return not _is_unaffected(index, owner, boundary)


@kernel
def gains(index: QueryIndex, x: int, y: int, node: int) -> bool:
    """Return whether ``node`` gains from a new link x-y.

    It does if its nearest mincut holds one end, and its farthest mincut does not hold the other.
    """
    tables = index.tables
    owner, subtree = owner_of(tables, node), index.near[tables.nodes[node].home]
    for near, far in ((x, y), (y, x)):
        if (
            owner != SOURCE
            and 0 <= index.near[tables.nodes[near].home].enter - subtree.enter < subtree.length
        ):
            return owner_of(tables, far) != UNREACHED and not _is_above(index, owner, owner_of(tables, far))
    return False


@kernel
def each_loses(index: QueryIndex, xs: Ints, ys: Ints, nodes: Ints, found: Flags) -> None:
    """Set ``found[i]`` to ``loses(xs[i], ys[i], nodes[i])`` for each i."""
    for query in range(len(found)):
        found[query] = loses(index, wide(xs[query]), wide(ys[query]), wide(nodes[query]))


@kernel
def each_gains(index: QueryIndex, xs: Ints, ys: Ints, nodes: Ints, found: Flags) -> None:
    """Set ``found[i]`` to ``gains(xs[i], ys[i], nodes[i])`` for each i."""
    for query in range(len(found)):
        found[query] = gains(index, wide(xs[query]), wide(ys[query]), wide(nodes[query]))


@kernel
def mark_descendants(index: QueryIndex, owner: int, found: Flags) -> None:
    """Set ``found`` for the nodes in the DAG node ``owner`` and its descendants: its farthest mincut."""
    for node in range(len(found)):
        found[node] = _is_above(index, owner, owner_of(index.tables, node))


@kernel
def list_losers(index: QueryIndex, xs: Ints, ys: Ints, buffers: QueryBuffers) -> int:
    """Write the degradation of each link as spans, until room runs out. Return how many were written."""
    count = 0
    for query in range(len(xs)):
        end = _add_losers(index, buffers, count, xs[query], ys[query])
        if end > len(buffers.spans):
            return query
        count = buffers.ends[query] = sort_and_merge(buffers.spans, count, end)
    return len(xs)


@kernel
def list_gainers(index: QueryIndex, xs: Ints, ys: Ints, buffers: QueryBuffers) -> int:
    """Write the insertion of each link as spans, until room runs out. Return how many were written."""
    tables = index.tables
    count = 0
    for query in range(len(xs)):
        end = count
        for near, far in ((xs[query], ys[query]), (ys[query], xs[query])):
            if owner_of(tables, near) != SOURCE and owner_of(tables, far) != UNREACHED:
                end = _add_gainers(index, buffers.spans, end, tables.nodes[near].home, owner_of(tables, far))
        if end > len(buffers.spans):
            return query
        count = buffers.ends[query] = sort_and_merge(buffers.spans, count, end)
    return len(xs)


@helper
def _is_above(index: QueryIndex, upper: int, lower: int) -> bool:
    return is_ancestor(index.tables.edges, index.ancestry, upper, lower)


@helper
def _boundary(index: QueryIndex, x: int, y: int) -> Boundary:
    """Return where the degradation of the edge x-y ends."""
    tables = index.tables
    one, other = lowest_common_ancestors(
        tables.edges, index.ancestry, owner_of(tables, x), owner_of(tables, y)
    )
    return find_boundary(tables, x, y, one, other)


@helper
def _is_unaffected(index: QueryIndex, node: int, boundary: Boundary) -> bool:
    """Return whether a DAG node is a stop or lies above one, so that it does not lose as a whole."""
    return _is_above(index, node, boundary.stop) or _is_above(index, node, boundary.other_stop)


@helper
def _add_losers(index: QueryIndex, buffers: QueryBuffers, count: int, x: int, y: int) -> int:
    """Add the degradation of x-y after the first ``count`` spans, and return their new number."""
    tables, frontier = index.tables, buffers.frontier
    boundary = _boundary(index, x, y)
    size = push(frontier, 0, owner_of(tables, x), START, START, 0)
    size = push(frontier, size, owner_of(tables, y), START, START, 0)
    while size > 0:
        last = wide(frontier[size - 1].node)
        if _is_unaffected(index, last, boundary):
            size -= 1
            continue
        size, first = climb(tables, frontier, size)
        high = last if _is_unaffected(index, first, boundary) else first
        while first < high:
            middle = (first + high) >> 1
            first, high = (middle + 1, high) if _is_unaffected(index, middle, boundary) else (first, middle)
        count = add_span(buffers.spans, count, first_rank(tables, first), end_rank(tables, last))
    return add_subtrees(tables, buffers.spans, count, boundary)


@helper
def _add_gainers(index: QueryIndex, spans: Longs, count: int, home: int, other: int) -> int:
    """Add the spans of the nodes that gain from a link between ``home`` and the DAG node ``other``.

    They lie on the path up the nearest mincut tree from ``home``, before the first ancestor of ``other``.
    Return the new number of spans.
    """
    skeleton = index.tables.skeleton
    while home != NONE and not _is_above(index, skeleton[home].owner, other):
        head = skeleton[skeleton[home].near_head]
        start = wide(head.start)
        high = wide(skeleton[home].start) if _is_above(index, head.owner, other) else start
        while start < high:
            middle = (start + high) >> 1
            blocked = _is_above(index, owner_of(index.tables, index.order[middle]), other)
            start, high = (middle + 1, high) if blocked else (start, middle)
        count = add_span(spans, count, start, skeleton[home].own_end)
        home = head.near_parent
    return count
