"""The chain and antichain index: ancestry in O(1) and LCAs in O(log n), in O(n^1.5) space (Lemma 9.1).

At most sqrt(n) chains are taken out of the DAG, and the rest falls into at most sqrt(n) antichains by depth.
Each DAG node has a row, with a column for its last strict ancestor on each chain, and two for each antichain
above it. So rows are as short as the DAG is shallow. An entry is the DAG edge that leads from the ancestor
towards the node. For binary search, the ancestors of a row are also kept as two sorted chains.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.jit import helper, kernel, wide
from mincut_oracle.kernels.query.anchors import CommonAncestor, no_ancestor
from mincut_oracle.kernels.query.spans import START
from mincut_oracle.kernels.sorting import sort
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import NONE, Records, Tables, record_type, records

ANCESTOR_ROW = record_type(
    begin="i8",  # in both ``entries`` and ``chains``
    width="i4",
    column="i4",  # where other rows mention this node
    onward="i4",  # on a chain, the edge towards its next node; NONE at its end and in an antichain
    front="i4",  # the length of the sorted chain that runs from the row's beginning
    back="i4",  # and of the one that runs backwards from its end
    on_chain="?",
)


class Ancestry(NamedTuple):
    """The rows of all DAG nodes. ``entries`` and ``chains`` hold the same ancestors in two orders."""

    rows: Records
    entries: Ints
    chains: Ints


def index_ancestry(tables: Tables) -> Ancestry:
    """Build the ancestry index of the oracle's DAG."""
    rows = records(len(tables.dag), ANCESTOR_ROW)
    total = _assign_columns(tables.edges, rows, np.zeros(len(rows), np.int32))
    ancestry = Ancestry(rows, np.full(total, NONE, np.int32), np.empty(total, np.int32))
    _fill_rows(tables.edges, ancestry, np.empty(rows["width"].max(initial=0), np.int64))
    return ancestry


@helper
def is_ancestor(edges: Records, ancestry: Ancestry, upper: int, lower: int) -> bool:
    """Return whether ``upper`` is ``lower`` or an ancestor of it. A negative number is no DAG node."""
    if upper < 0 or lower <= upper:
        return 0 <= upper == lower
    return _edge_towards(edges, ancestry, upper, lower) != NONE


@helper
def lowest_common_ancestors(
    edges: Records, ancestry: Ancestry, x: int, y: int
) -> tuple[CommonAncestor, CommonAncestor]:
    """Return the lowest common ancestors of two DAG nodes, of which there are at most two."""
    absent = no_ancestor()
    if x < 0 or y < 0:
        return absent, absent
    if is_ancestor(edges, ancestry, min(x, y), max(x, y)):
        return _common_ancestor(edges, ancestry, min(x, y), x, y), absent
    row_x, row_y = ancestry.rows[x], ancestry.rows[y]
    candidates = (
        _last_ancestor_of(edges, ancestry, row_x.begin, 1, row_x.front, y),
        _last_ancestor_of(edges, ancestry, row_x.begin + row_x.width - 1, -1, row_x.back, y),
        _last_ancestor_of(edges, ancestry, row_y.begin, 1, row_y.front, x),
        _last_ancestor_of(edges, ancestry, row_y.begin + row_y.width - 1, -1, row_y.back, x),
    )
    one, other = max(candidates), NONE
    for candidate in candidates:
        if candidate > other and not is_ancestor(edges, ancestry, candidate, one):
            other = candidate
    return _common_ancestor(edges, ancestry, one, x, y), _common_ancestor(edges, ancestry, other, x, y)


@helper
def _edge_towards(edges: Records, ancestry: Ancestry, upper: int, lower: int) -> int:
    """Return the edge from ``upper`` towards ``lower``, or NONE if ``upper`` is no strict ancestor."""
    above, row = ancestry.rows[upper], ancestry.rows[lower]
    for column in range(above.column, min(above.column + (1 if above.on_chain else 2), row.width)):
        edge = ancestry.entries[row.begin + column]
        if edge != NONE and edges[edge].parent == upper:
            return int(edge)
        if edge != NONE and edges[edge].parent > upper and above.on_chain:
            return int(above.onward)
    return NONE


@helper
def _common_ancestor(edges: Records, ancestry: Ancestry, node: int, x: int, y: int) -> CommonAncestor:
    """Return a common ancestor of ``x`` and ``y`` together with its edges towards them."""
    if node == NONE:
        return no_ancestor()
    towards_x = START if node == x else _edge_towards(edges, ancestry, node, x)
    towards_y = START if node == y else _edge_towards(edges, ancestry, node, y)
    return CommonAncestor(node, wide(towards_x), wide(towards_y))


@helper
def _last_ancestor_of(
    edges: Records, ancestry: Ancestry, first: int, step: int, length: int, node: int
) -> int:
    """Return the last ancestor of ``node`` in a sorted chain, where its ancestors come first; or NONE."""
    low, high = 0, length
    while low < high:
        middle = (low + high) >> 1
        if is_ancestor(edges, ancestry, ancestry.chains[first + step * middle], node):
            low = middle + 1
        else:
            high = middle
    return int(ancestry.chains[first + step * (low - 1)]) if low else NONE


@kernel
def _assign_columns(edges: Records, rows: Records, depth: Ints) -> int:
    """Give each DAG node its column and its row, and return the total width of the rows.

    The longest chain is taken out again and again, for as long as it is long or makes the rows much shorter.
    """
    chains, total = 0, _measure_depths(edges, rows, depth)
    while total > 0:
        node = 0
        for other in range(len(rows)):
            node = other if depth[other] > depth[node] else node
        length, before = wide(depth[node]), total
        while node != NONE:
            if not rows[node].on_chain:
                rows[node].on_chain, rows[node].column = True, chains
            node = _deepest_parent(edges, depth, node)
        chains += 1
        total = _measure_depths(edges, rows, depth)
        if length * length < len(rows) and 2 * (before - total) < len(rows):
            break
    begin = 0
    for node in range(len(rows)):
        row = rows[node]
        antichains_above = depth[node] - (not row.on_chain)
        row.begin, row.width, row.onward = begin, chains + 2 * antichains_above, NONE
        row.column = row.column if row.on_chain else row.width
        begin += row.width
    return begin


@helper
def _deepest_parent(edges: Records, depth: Ints, node: int) -> int:
    """Return the deeper of a DAG node's parents, or NONE."""
    one, other = edges[2 * node].parent, edges[2 * node + 1].parent
    return int(other if other != NONE and depth[other] > depth[one] else one)


@helper
def _measure_depths(edges: Records, rows: Records, depth: Ints) -> int:
    """Set each depth to the most nodes off the chains on a path down to that node. Return their sum."""
    total = 0
    for node in range(len(rows)):
        parent = _deepest_parent(edges, depth, node)
        depth[node] = (0 if parent == NONE else depth[parent]) + (not rows[node].on_chain)
        total += depth[node]
    return total


@kernel
def _fill_rows(edges: Records, ancestry: Ancestry, ancestors: Longs) -> None:
    """Fill each DAG node's row from those of its parents. ``ancestors`` is scratch space for one row."""
    rows, entries = ancestry.rows, ancestry.entries
    for node in range(len(rows)):
        row = rows[node]
        for edge in range(2 * node, 2 * node + 2):
            if edges[edge].parent != NONE:
                _add_to_row(edges, ancestry, row, edge)
                parent = rows[edges[edge].parent]
                for position in range(parent.begin, parent.begin + parent.width):
                    if entries[position] != NONE:
                        _add_to_row(edges, ancestry, row, entries[position])
        if row.on_chain and entries[row.begin + row.column] != NONE:
            edge = entries[row.begin + row.column]
            rows[edges[edge].parent].onward = edge
        count = 0
        for position in range(row.begin, row.begin + row.width):
            if entries[position] != NONE:
                ancestors[count] = edges[entries[position]].parent
                count += 1
        sort(ancestors, 0, count)
        _split_into_chains(edges, ancestry, row, ancestors, count)


@helper
def _add_to_row(edges: Records, ancestry: Ancestry, row: Records, edge: int) -> None:
    """Enter the parent of ``edge`` in a row. Of two ancestors on one chain, the lower one stays."""
    ancestor = edges[edge].parent
    position = row.begin + ancestry.rows[ancestor].column
    present = ancestry.entries[position]
    if present == NONE or (ancestry.rows[ancestor].on_chain and edges[present].parent < ancestor):
        ancestry.entries[position] = edge
    elif not ancestry.rows[ancestor].on_chain and edges[present].parent != ancestor:
        ancestry.entries[position + 1] = edge


@helper
def _split_into_chains(
    edges: Records, ancestry: Ancestry, row: Records, ancestors: Longs, count: int
) -> None:
    """Split a row's sorted ancestors into two chains, which Dilworth's theorem says is possible.

    Nodes that would fit on either chain wait until a later node decides.
    """
    front_end = back_end = NONE
    waiting = 0
    for position in range(count):
        node = ancestors[position]
        if waiting < position and is_ancestor(edges, ancestry, ancestors[position - 1], node):
            continue
        fits_front = front_end == NONE or is_ancestor(edges, ancestry, front_end, node)
        fits_back = back_end == NONE or is_ancestor(edges, ancestry, back_end, node)
        if waiting == position and fits_front and fits_back:
            continue
        for earlier in range(waiting, position + 1):
            if (earlier == position) == fits_front:
                front_end = ancestry.chains[row.begin + row.front] = ancestors[earlier]
                row.front += 1
            else:
                back_end = ancestry.chains[row.begin + row.width - 1 - row.back] = ancestors[earlier]
                row.back += 1
        waiting = position + 1
    for earlier in range(waiting, count):
        ancestry.chains[row.begin + row.front] = ancestors[earlier]
        row.front += 1
