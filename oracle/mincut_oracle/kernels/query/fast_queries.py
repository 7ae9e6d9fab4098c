"""Answers with the ancestry index (the paper's Theorem 1.2 and appendix E), whatever the DAG's depth.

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
from mincut_oracle.kernels.query.anchors import Verdict, judge
from mincut_oracle.kernels.query.queries import add_subtrees
from mincut_oracle.kernels.query.spans import (
    START,
    Answers,
    add_span,
    climb,
    end_rank,
    first_rank,
    owner_of,
    push,
    tidy,
)
from mincut_oracle.runtime.arrays import Flags, Ints, Longs
from mincut_oracle.tables import NONE, SOURCE, UNREACHED, Records, Tables, record_type, records

INTERVAL = record_type(enter="i4", length="i4", free="i4")


class Index(NamedTuple):
    tables: Tables
    ancestry: Ancestry
    near: Records  # for each skeleton node, its subtree of the nearest mincut tree as an interval
    order: Ints  # the node at each rank


def build_index(tables: Tables, order: Ints) -> Index:
    near = records(len(tables.skeleton), INTERVAL)
    _number_nearest_tree(tables.skeleton, np.argsort(tables.skeleton["owner"], kind="stable"), near)
    return Index(tables, index_ancestry(tables), near, order)


@kernel
def _number_nearest_tree(skeleton: Records, top_down: Longs, near: Records) -> None:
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
def loses(index: Index, x: int, y: int, node: int) -> bool:
    """Whether ``node`` is in the degradation of the link x-y."""
    tables = index.tables
    owner = owner_of(tables, node)
    above_x, above_y = _above(index, owner, owner_of(tables, x)), _above(index, owner, owner_of(tables, y))
    if not (above_x and above_y):
        return above_x or above_y
    verdict = _verdict(index, x, y)
    for subtree in (verdict.subtree, verdict.other_subtree):
        if (
            subtree != NONE
            and tables.skeleton[subtree].start <= tables.nodes[node].rank < tables.skeleton[subtree].end
        ):
            return True
    return not _spared(index, owner, verdict)


@kernel
def gains(index: Index, x: int, y: int, node: int) -> bool:
    """Whether ``node`` gains from x-y: its nearest mincut holds one end, and its farthest not the other."""
    tables = index.tables
    owner, subtree = owner_of(tables, node), index.near[tables.nodes[node].home]
    for near, far in ((x, y), (y, x)):
        if (
            owner != SOURCE
            and 0 <= index.near[tables.nodes[near].home].enter - subtree.enter < subtree.length
        ):
            return owner_of(tables, far) != UNREACHED and not _above(index, owner, owner_of(tables, far))
    return False


@kernel
def each_loses(index: Index, xs: Ints, ys: Ints, nodes: Ints, found: Flags) -> None:
    for query in range(len(found)):
        found[query] = loses(index, wide(xs[query]), wide(ys[query]), wide(nodes[query]))


@kernel
def each_gains(index: Index, xs: Ints, ys: Ints, nodes: Ints, found: Flags) -> None:
    for query in range(len(found)):
        found[query] = gains(index, wide(xs[query]), wide(ys[query]), wide(nodes[query]))


@kernel
def mark_descendants(index: Index, owner: int, found: Flags) -> None:
    for node in range(len(found)):
        found[node] = _above(index, owner, owner_of(index.tables, node))


@kernel
def list_losers(index: Index, xs: Ints, ys: Ints, answers: Answers) -> int:
    """Answer degradations until the room for spans runs out. Returns how many were answered."""
    count = 0
    for query in range(len(xs)):
        end = _add_losers(index, answers, count, xs[query], ys[query])
        if end > len(answers.spans):
            return query
        count = answers.ends[query] = tidy(answers.spans, count, end)
    return len(xs)


@kernel
def list_gainers(index: Index, xs: Ints, ys: Ints, answers: Answers) -> int:
    """Answer insertions until the room for spans runs out. Returns how many were answered."""
    tables = index.tables
    count = 0
    for query in range(len(xs)):
        end = count
        for near, far in ((xs[query], ys[query]), (ys[query], xs[query])):
            if owner_of(tables, near) != SOURCE and owner_of(tables, far) != UNREACHED:
                end = _add_gainers(index, answers.spans, end, tables.nodes[near].home, owner_of(tables, far))
        if end > len(answers.spans):
            return query
        count = answers.ends[query] = tidy(answers.spans, count, end)
    return len(xs)


@helper
def _above(index: Index, upper: int, lower: int) -> bool:
    return is_ancestor(index.tables.edges, index.ancestry, upper, lower)


@helper
def _verdict(index: Index, x: int, y: int) -> Verdict:
    tables = index.tables
    one, other = lowest_common_ancestors(
        tables.edges, index.ancestry, owner_of(tables, x), owner_of(tables, y)
    )
    return judge(tables, x, y, one, other)


@helper
def _spared(index: Index, node: int, verdict: Verdict) -> bool:
    return _above(index, node, verdict.stop) or _above(index, node, verdict.other_stop)


@helper
def _add_losers(index: Index, answers: Answers, count: int, x: int, y: int) -> int:
    tables, frontier = index.tables, answers.frontier
    verdict = _verdict(index, x, y)
    size = push(frontier, 0, owner_of(tables, x), START, START, 0)
    size = push(frontier, size, owner_of(tables, y), START, START, 0)
    while size > 0:
        last = wide(frontier[size - 1].node)
        if _spared(index, last, verdict):
            size -= 1
            continue
        size, first = climb(tables, frontier, size)
        high = last if _spared(index, first, verdict) else first
        while first < high:
            middle = (first + high) >> 1
            first, high = (middle + 1, high) if _spared(index, middle, verdict) else (first, middle)
        count = add_span(answers.spans, count, first_rank(tables, first), end_rank(tables, last))
    return add_subtrees(tables, answers.spans, count, verdict)


@helper
def _add_gainers(index: Index, spans: Longs, count: int, home: int, other: int) -> int:
    """Go up the nearest mincut tree from ``home`` until an ancestor of the DAG node ``other`` is met."""
    skeleton = index.tables.skeleton
    while home != NONE and not _above(index, skeleton[home].owner, other):
        head = skeleton[skeleton[home].near_head]
        start = wide(head.start)
        high = wide(skeleton[home].start) if _above(index, head.owner, other) else start
        while start < high:
            middle = (start + high) >> 1
            blocked = _above(index, owner_of(index.tables, index.order[middle]), other)
            start, high = (middle + 1, high) if blocked else (start, middle)
        count = add_span(spans, count, start, skeleton[home].own_end)
        home = head.near_parent
    return count
