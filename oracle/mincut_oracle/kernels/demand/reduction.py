"""Eliminating the vertices that have at most two neighbours, so that rings, chains and spokes need no search.

Such a vertex settles as much of its balance with its neighbours as its edges allow. What these can still
carry through it becomes an edge between the two, added to any that is there. A deficit that is left is
unserved whatever happens elsewhere. So the total unserved demand stays the same.

Each round eliminates vertices that are not neighbours, so a chain takes a logarithmic number of rounds, and
a change to one edge has as few eliminations to redo. The vertices that remain are the *core*.
"""

from typing import NamedTuple

from mincut_oracle.kernels.jit import helper, kernel, wide
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import NONE, Records, record_type

CORE = 100
"""The round of the vertices that are not eliminated. It bounds the work of redoing eliminations."""

NO_EDGE = 0
"""An edge without capacity, which stands in for a missing one."""

REDUCED_VERTEX = record_type(
    balance="i8",  # its own, and what the vertices before it settled with it
    most="f8",  # a bound on the size of that balance, whatever fails
    change="i8",  # of the balance, by the failure at hand
    in_round="i4",  # when it was eliminated, or CORE
    first="i4",  # the two edges that it had when it was eliminated
    second="i4",
    through="i4",  # the edge between their other ends; for a vertex of the core, its number there
    next="i4",  # the next changed vertex of the same round
    is_changed="?",
)
REDUCED_EDGE = record_type(
    forward="i8",  # from x to y, where x is the lower number
    backward="i8",
    most="f8",  # a bound on the two together, whatever fails
    forward_change="i8",
    backward_change="i8",
    x="i4",
    y="i4",
    owner="i4",  # the end whose elimination took it away, or NONE in the core
    arc="i4",  # in the core
    is_changed="?",
)


class Reduction(NamedTuple):
    vertices: Records
    edges: Records


class Lists(NamedTuple):
    """The edges at each vertex, and by their ends, while vertices are being eliminated."""

    degree: Ints
    first_end: Ints  # by vertex; end 2e of edge e is at its x, and end 2e + 1 at its y
    next_end: Ints
    by_ends: Ints  # a hash table of edges, whose length is a power of two
    busy_in: Ints  # by vertex, the last round in which a neighbour was eliminated
    waiting: Ints  # the vertices that are left


@helper
def eliminate(
    balance: int, first: tuple[int, int], second: tuple[int, int]
) -> tuple[int, int, int, int, int]:
    """Return the outcome for a vertex whose two edges each have an outward and an inward capacity.

    That is what it gives its first and its second neighbour, what can then pass from the first to the second
    and back, and the deficit that is left.
    """
    to_first = max(-first[1], min(balance, first[0]))
    to_second = max(-second[1], min(balance - to_first, second[0]))
    onward = min(first[1] + to_first, second[0] - to_second)
    back = min(second[1] + to_second, first[0] - to_first)
    return to_first, to_second, onward, back, max(0, to_first + to_second - balance)


@helper
def seen_from(edges: Records, edge: int, vertex: int) -> tuple[int, int]:
    """Return the outward and the inward capacity of an edge at one of its ends."""
    ends = edges[edge]
    return (ends.forward, ends.backward) if ends.x == vertex else (ends.backward, ends.forward)


@helper
def other_end(edges: Records, edge: int, vertex: int) -> int:
    return wide(edges[edge].y if edges[edge].x == vertex else edges[edge].x)


@kernel
def reduce_graph(
    x: Ints, y: Ints, forward: Longs, backward: Longs, reduction: Reduction, lists: Lists, edge_of: Longs
) -> tuple[int, int]:
    """Fill the reduction of a graph with x < y, and ``edge_of`` with the edge that each given one joins.

    The vertices come with their balances and bounds.
    Return the number of edges, and the demand that is left unserved.
    """
    vertices, edges = reduction
    count, unserved, left = NO_EDGE + 1, 0, len(vertices)
    for given in range(len(x)):
        if forward[given] | backward[given]:
            edge_of[given], count = _join(
                edges, lists, count, x[given], y[given], forward[given], backward[given]
            )
            edges[edge_of[given]].most += float(forward[given]) + float(backward[given])
    for current in range(CORE):
        before, left = left, 0
        for position in range(before):
            vertex = wide(lists.waiting[position])
            if lists.degree[vertex] > 2 or lists.busy_in[vertex] == current:
                lists.waiting[left] = vertex
                left += 1
            else:
                count, deficit = _take_out(reduction, lists, count, vertex, current)
                unserved += deficit
        if left == before:
            break
    return count, unserved


@helper
def _take_out(reduction: Reduction, lists: Lists, count: int, vertex: int, current: int) -> tuple[int, int]:
    """Eliminate a vertex in the ``current`` round. Return the number of edges, and the deficit left."""
    vertices, edges = reduction
    near = vertices[vertex]
    near.in_round = current
    end = lists.first_end[vertex]
    while end != NONE:
        if edges[end // 2].owner == NONE:
            edges[end // 2].owner = vertex
            near.first, near.second = end // 2, near.first
        end = lists.next_end[end]
    to_first, to_second, onward, back, deficit = eliminate(
        near.balance, seen_from(edges, near.first, vertex), seen_from(edges, near.second, vertex)
    )
    one, other = other_end(edges, near.first, vertex), other_end(edges, near.second, vertex)
    for edge, neighbour, amount in ((near.first, one, to_first), (near.second, other, to_second)):
        if edge != NO_EDGE:
            vertices[neighbour].balance += amount
            vertices[neighbour].most += min(near.most, edges[edge].most)
            lists.degree[neighbour] -= 1
            lists.busy_in[neighbour] = current
    if near.second != NO_EDGE:
        forward, backward = (onward, back) if one < other else (back, onward)
        near.through, count = _join(edges, lists, count, min(one, other), max(one, other), forward, backward)
        edges[near.through].most += min(edges[near.first].most, edges[near.second].most)
    return count, deficit


@helper
def _join(
    edges: Records, lists: Lists, count: int, x: int, y: int, forward: int, backward: int
) -> tuple[int, int]:
    """Add capacity to the edge between x and y, which may be new. Return it, and the number of edges."""
    mask = len(lists.by_ends) - 1
    slot = (wide(x) * 1_540_483_477 + wide(y) * 668_265_263) >> 7 & mask
    while lists.by_ends[slot] != NO_EDGE:
        if edges[lists.by_ends[slot]].x == x and edges[lists.by_ends[slot]].y == y:
            break
        slot = (slot + 1) & mask
    if lists.by_ends[slot] == NO_EDGE:
        lists.by_ends[slot], edges[count].x, edges[count].y, edges[count].owner = count, x, y, NONE
        for end, vertex in ((2 * count, x), (2 * count + 1, y)):
            lists.next_end[end], lists.first_end[vertex] = lists.first_end[vertex], end
            lists.degree[vertex] += 1
        count += 1
    edge = wide(lists.by_ends[slot])
    edges[edge].forward += forward
    edges[edge].backward += backward
    return edge, count
