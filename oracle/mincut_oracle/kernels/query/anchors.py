"""Where a degradation ends in the DAG, from the anchors of the edge's ends (the paper's sections 6 to 8).

Every ancestor of x or y loses, up to at most two DAG nodes, the *stops*. Within a stop only some subtrees of
the skeleton lose, and above it no node does.
"""

from typing import NamedTuple

from mincut_oracle.kernels.dag.projections import Projection, projection_in, separators
from mincut_oracle.kernels.jit import helper, wide
from mincut_oracle.kernels.query.spans import START
from mincut_oracle.tables import CHAIN, NONE, ROOT, Tables


class CommonAncestor(NamedTuple):
    """A lowest common ancestor of an edge's two ends in the DAG."""

    node: int  # a lowest common ancestor, or NONE
    towards_x: int  # its edges towards the two ends, or START where an end lies in it
    towards_y: int


class Boundary(NamedTuple):
    """The upper end of a degradation: two stops, and two subtrees in them that lose. Each may be NONE."""

    stop: int
    other_stop: int
    subtree: int
    other_subtree: int


@helper
def no_ancestor() -> CommonAncestor:
    """Return the value that stands for no common ancestor."""
    return CommonAncestor(wide(NONE), wide(NONE), wide(NONE))


@helper
def find_boundary(tables: Tables, x: int, y: int, one: CommonAncestor, other: CommonAncestor) -> Boundary:
    """Return where the degradation of the edge x-y ends, given the lowest common ancestors of its ends."""
    first = second = NONE
    for ancestor in (one, other):
        if ancestor.node != NONE:
            for loser in _highest_losers(tables, x, y, ancestor):
                if first == NONE:
                    first = loser
                elif loser != NONE and loser != first:
                    second = loser
    if first == NONE:
        return Boundary(one.node, other.node, wide(NONE), wide(NONE))
    other_stop = NONE if second == NONE else tables.skeleton[second].owner
    return Boundary(wide(tables.skeleton[first].owner), wide(other_stop), first, second)


@helper
def _highest_losers(tables: Tables, x: int, y: int, ancestor: CommonAncestor) -> tuple[int, int]:
    """Return up to two skeleton nodes whose subtrees are the highest losers, at or above ``ancestor``."""
    node, edge_x, edge_y = ancestor
    p, q = _anchor(tables, x, edge_x), _anchor(tables, y, edge_y)
    first, second, on_chain = separators(tables.skeleton, tables.dag[node].top, p, q)
    if on_chain:
        above = tables.representatives[3 * node + CHAIN]
    elif first != NONE and (p.second == ROOT or q.second == ROOT):
        outer = edge_x if p.second == ROOT and (q.second != ROOT or p.strand > q.strand) else edge_y
        above = tables.representatives[3 * (outer >> 1) + (outer & 1)]
    else:
        return first, second
    return (first, second) if above.first == NONE else (wide(above.first), wide(above.second))


@helper
def _anchor(tables: Tables, vertex: int, edge: int) -> Projection:
    """Return the projection of ``vertex`` in the skeleton of the ancestor that ``edge`` leads down from."""
    if edge == START:
        home = wide(tables.nodes[vertex].home)
        return Projection(wide(NONE), home, home)
    return projection_in(tables.edges[edge])
