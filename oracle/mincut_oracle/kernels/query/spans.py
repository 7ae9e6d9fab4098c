"""Scratch space for queries: a frontier of DAG nodes on the way up, and the spans of an answer."""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.jit import helper, unsigned
from mincut_oracle.kernels.sorting import sort
from mincut_oracle.runtime.arrays import Longs
from mincut_oracle.tables import NONE, Records, Tables, record_type, scratch

FRONTIER_ENTRY = record_type(
    node="i4",
    from_x="i4",  # the edge by which the walk from x came, or START, or NONE if it did not
    from_y="i4",
    unaffected="i4",  # 1 if the node and its ancestors are of no interest
)
START = -2
_LOW_HALF = 2**32 - 1


class QueryBuffers(NamedTuple):
    """The scratch space and the output of a batch of queries."""

    frontier: Records  # FRONTIER_ENTRY, by rising DAG node: the last has no descendant among the others
    spans: Longs  # start << 32 | end; what does not fit is counted but not written
    ends: Longs  # answer i ends at spans[ends[i]]


def new_query_buffers(tables: Tables, queries: int, spans: int) -> QueryBuffers:
    """Allocate buffers for this many queries, with room for this many spans in all."""
    frontier = scratch(len(tables.dag) + 1, FRONTIER_ENTRY)
    return QueryBuffers(frontier, np.empty(spans, np.int64), np.empty(queries, np.int64))


@helper
def push(frontier: Records, size: int, node: int, from_x: int, from_y: int, unaffected: int) -> int:
    """Add a DAG node to the frontier, or merge it with the entry that it has. Return the new size."""
    if node < 0:
        return size
    place = size
    while place > 0 and frontier[place - 1].node > node:
        place -= 1
    if place > 0 and frontier[place - 1].node == node:
        entry = frontier[place - 1]
        entry.from_x = entry.from_x if from_x == NONE else from_x
        entry.from_y = entry.from_y if from_y == NONE else from_y
        entry.unaffected |= unaffected
        return size
    for moved in range(size, place, -1):
        frontier[moved] = frontier[moved - 1]
    entry = frontier[place]
    entry.node, entry.from_x, entry.from_y, entry.unaffected = node, from_x, from_y, unaffected
    return size + 1


@helper
def climb(tables: Tables, frontier: Records, size: int) -> tuple[int, int]:
    """Move the last entry up its heavy path: to the next entry there, or else on to the path's parents.

    Return the new size, and the highest DAG node that the entry has left behind.
    """
    size -= 1
    node, from_x, from_y, unaffected = (
        frontier[size].node,
        frontier[size].from_x,
        frontier[size].from_y,
        frontier[size].unaffected,
    )
    passed = unsigned(tables.dag[unsigned(node)].head)
    if size > 0 and frontier[size - 1].node >= passed:
        passed = frontier[size - 1].node + 1
    for edge in range(2 * passed, 2 * passed + 2):
        via_x, via_y = NONE if from_x == NONE else edge, NONE if from_y == NONE else edge
        size = push(frontier, size, tables.edges[edge].parent, via_x, via_y, unaffected)
    return size, passed


@helper
def first_rank(tables: Tables, node: int) -> int:
    """Return where a DAG node's span of ranks begins."""
    return int(tables.skeleton[unsigned(tables.dag[unsigned(node)].top)].start)


@helper
def end_rank(tables: Tables, node: int) -> int:
    """Return where a DAG node's span of ranks ends."""
    return int(tables.skeleton[unsigned(tables.dag[unsigned(node)].top)].end)


@helper
def owner_of(tables: Tables, node: int) -> int:
    """Return a network node's DAG node, or SOURCE, or UNREACHED."""
    return int(tables.skeleton[unsigned(tables.nodes[unsigned(node)].home)].owner)


@helper
def add_span(spans: Longs, count: int, start: int, end: int) -> int:
    """Append a span if there is room, and return the new count either way."""
    if count < len(spans):
        spans[count] = int(start) << 32 | int(end)
    return count + 1


@helper
def total_length(spans: Longs, count: int) -> int:
    """Return the number of ranks in the first ``count`` spans."""
    total = 0
    for position in range(count):
        total += (spans[position] & _LOW_HALF) - (spans[position] >> 32)
    return total


@helper
def sort_and_merge(spans: Longs, begin: int, end: int) -> int:
    """Sort ``spans[begin:end]`` and merge those that touch. Return their new end."""
    sort(spans, begin, end)
    kept = begin
    for position in range(begin, end):
        start, stop = spans[position] >> 32, spans[position] & _LOW_HALF
        if kept > begin and spans[kept - 1] & _LOW_HALF == start:
            spans[kept - 1] += stop - start
        else:
            kept = add_span(spans, kept, start, stop)
    return kept
