"""Queries on the O(n) oracle alone (the paper's Theorem 1.1), by walking up the DAG's heavy paths."""

from mincut_oracle.kernels.jit import helper, kernel, wide
from mincut_oracle.kernels.prefetching import prefetch
from mincut_oracle.kernels.query.anchors import Boundary, CommonAncestor, find_boundary, no_ancestor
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
    total_length,
)
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import NONE, SOURCE, UNREACHED, Records, Tables


@kernel
def list_losers(tables: Tables, xs: Ints, ys: Ints, buffers: QueryBuffers) -> int:
    """Write the degradation of each link as spans, until room runs out. Return how many were written."""
    count = 0
    for query in range(len(xs)):
        _prefetch_ahead(tables, xs, ys, query)
        end = _add_degradation(tables, buffers, count, xs[query], ys[query])
        if end > len(buffers.spans):
            return query
        count = buffers.ends[query] = sort_and_merge(buffers.spans, count, end)
    return len(xs)


@kernel
def count_losers(
    tables: Tables, xs: Ints, ys: Ints, units: Longs, buffers: QueryBuffers, sizes: Longs
) -> None:
    """Write the size of each link's degradation. ``buffers`` must have room for the spans of any one."""
    for link in range(len(xs)):
        _prefetch_ahead(tables, xs, ys, link)
        end = _add_degradation(tables, buffers, 0, xs[link], ys[link]) if units[link] > 0 else 0
        sizes[link] = total_length(buffers.spans, end)


@kernel
def list_gainers(tables: Tables, xs: Ints, ys: Ints, buffers: QueryBuffers) -> int:
    """Write the insertion of each link as spans, until room runs out. Return how many were written."""
    count = 0
    for query in range(len(xs)):
        end = count
        for near, far in ((xs[query], ys[query]), (ys[query], xs[query])):
            if owner_of(tables, near) != SOURCE and owner_of(tables, far) != UNREACHED:
                end = _add_gainers(tables, buffers, end, tables.nodes[near].home, owner_of(tables, far))
        if end > len(buffers.spans):
            return query
        count = buffers.ends[query] = sort_and_merge(buffers.spans, count, end)
    return len(xs)


@helper
def lowest_common_ancestors(
    tables: Tables, frontier: Records, x: int, y: int
) -> tuple[CommonAncestor, CommonAncestor]:
    """Return the lowest common ancestors of two DAG nodes.

    There are at most two, since no DAG node has three unrelated ancestors (the paper's Lemma 3.2).
    """
    one = other = no_ancestor()
    lower, upper = max(x, y), min(x, y)
    if upper < 0:
        return one, other
    # Most links lie within a DAG node, or lead to its parent.
    if x == y:
        return CommonAncestor(x, wide(START), wide(START)), other
    for edge in range(2 * lower, 2 * lower + 2):
        if tables.edges[edge].parent == upper:
            return CommonAncestor(upper, edge if lower == x else START, START if lower == x else edge), other
    size = push(frontier, push(frontier, 0, x, START, NONE, 0), y, NONE, START, 0)
    while _can_meet(frontier, size):
        entry = frontier[size - 1]
        if entry.from_x != NONE and entry.from_y != NONE and not entry.unaffected:
            one, other = CommonAncestor(wide(entry.node), wide(entry.from_x), wide(entry.from_y)), one
            entry.unaffected = 1
        size, _ = climb(tables, frontier, size)
    return one, other


@helper
def add_subtrees(tables: Tables, spans: Longs, count: int, boundary: Boundary) -> int:
    """Add the spans of the boundary's subtrees, and return the new number of spans."""
    for subtree in (boundary.subtree, boundary.other_subtree):
        if subtree != NONE:
            count = add_span(spans, count, tables.skeleton[subtree].start, tables.skeleton[subtree].end)
    return count


@helper
def _add_degradation(tables: Tables, buffers: QueryBuffers, count: int, x: int, y: int) -> int:
    """Add the degradation of x-y after the first ``count`` spans, and return their new number.

    The added spans are disjoint and in no order: at most one for each DAG node, and two more.
    """
    below_x, below_y = owner_of(tables, x), owner_of(tables, y)
    if x == y or min(below_x, below_y) == UNREACHED:
        return count
    if below_x != below_y and _is_topmost(tables, below_x) and _is_topmost(tables, below_y):
        for node in (min(below_x, below_y), max(below_x, below_y)):
            count = add_span(buffers.spans, count, first_rank(tables, node), end_rank(tables, node))
        return count
    one, other = lowest_common_ancestors(tables, buffers.frontier, below_x, below_y)
    return _add_losers(tables, buffers, count, below_x, below_y, find_boundary(tables, x, y, one, other))


@helper
def _prefetch_ahead(tables: Tables, xs: Ints, ys: Ints, query: int) -> None:
    """Prefetch the rows that the next few queries will read.

    Each look-up needs the result of the one before it, so they are staggered by two queries.
    """
    if query + 6 < len(xs):
        for nodes in (xs, ys):
            prefetch(tables.nodes, nodes[query + 6])
            prefetch(tables.skeleton, tables.nodes[nodes[query + 4]].home)
            owner = owner_of(tables, nodes[query + 2])
            prefetch(tables.dag, owner)
            prefetch(tables.edges, 2 * owner)


@helper
def _is_topmost(tables: Tables, node: int) -> bool:
    """Return whether a DAG node has no ancestor. Most links of a dense network join two of these."""
    return node >= 0 and bool(tables.edges[2 * node].parent == NONE)


@helper
def _can_meet(frontier: Records, size: int) -> bool:
    """Return whether the walks from both ends still have an entry that may be affected."""
    from_x = from_y = False
    for place in range(size):
        if not frontier[place].unaffected:
            from_x |= frontier[place].from_x != NONE
            from_y |= frontier[place].from_y != NONE
    return from_x and from_y


@helper
def _add_losers(tables: Tables, buffers: QueryBuffers, count: int, x: int, y: int, boundary: Boundary) -> int:
    """Add the spans of the DAG nodes ``x`` and ``y`` and of their ancestors, up to the boundary."""
    frontier = buffers.frontier
    size = 0
    for node, unaffected in ((x, 0), (y, 0), (boundary.stop, 1), (boundary.other_stop, 1)):
        size = push(frontier, size, node, START, START, unaffected)
    while _can_meet(frontier, size):
        node, unaffected = frontier[size - 1].node, frontier[size - 1].unaffected
        size, passed = climb(tables, frontier, size)
        if not unaffected:
            count = add_span(buffers.spans, count, first_rank(tables, passed), end_rank(tables, node))
    return add_subtrees(tables, buffers.spans, count, boundary)


@helper
def _add_gainers(tables: Tables, buffers: QueryBuffers, count: int, home: int, other: int) -> int:
    """Add the spans of the nodes that gain from a link between ``home`` and the DAG node ``other``.

    They lie on the path up the nearest mincut tree from ``home``, before the first ancestor of ``other``.
    Ranks fall on the way up in both structures, so the two walks advance side by side. Return the new number
    of spans.
    """
    frontier, skeleton = buffers.frontier, tables.skeleton
    size = push(frontier, 0, other, START, START, 1)
    blocked_start, blocked_end = len(tables.nodes), 0
    while home != NONE:
        head = skeleton[skeleton[home].near_head]
        end = skeleton[home].own_end
        while blocked_start >= end and size > 0:
            blocked_end = end_rank(tables, frontier[size - 1].node)
            size, passed = climb(tables, frontier, size)
            blocked_start = first_rank(tables, passed)
        if blocked_start < end and blocked_end > head.start:
            return add_span(buffers.spans, count, blocked_end, end) if blocked_end < end else count
        count = add_span(buffers.spans, count, head.start, end)
        home = head.near_parent
    return count
