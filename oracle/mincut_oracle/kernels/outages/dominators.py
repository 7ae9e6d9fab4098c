"""The dominator tree. A vertex *dominates* another if every path from the source to that one passes it.

A vertex's connectivity is the lesser of its immediate dominator's, and its mincut to that dominator. So no
flow has to go past a dominator, and when a vertex loses, all that it dominates follow without a search. With
two-way links the dominators are the cut vertices. This is the semi-NCA algorithm of Georgiadis, Tarjan and
Werneck.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import NONE, Records, record_type, records

TREE_VERTEX = record_type(
    level="i8",
    dominator="i4",  # the immediate one
    begin="i4",  # it has the position begin, and all that it dominates follow, up to end
    end="i4",
    first_sibling="i4",  # where the vertices with its immediate dominator begin in the order of processing
)
VISIT = record_type(
    vertex="i4",
    cursor="u4",  # its next arc in the depth-first search
    parent="i4",  # these four are numbers of visits
    ancestor="i4",  # the parent, with paths compressed
    lowest="i4",  # the lowest semidominator from here to that ancestor
    dominator="i4",  # its semidominator, and in the end its immediate dominator
)


class Dominators(NamedTuple):
    immediate: Ints  # lower than the vertex itself, as vertices are numbered breadth first; 0 for the source
    visit: Ints  # its number in a depth-first search from the source


def find_dominators(graph: Graph) -> Dominators:
    """Return the immediate dominators in a graph whose every vertex the source reaches."""
    count = len(graph.vertices)
    found = Dominators(np.zeros(count, np.int32), np.full(count, NONE, np.int32))
    _find_dominators(graph, records(count, VISIT), np.empty(count, np.int32), found)
    return found


@kernel
def _find_dominators(graph: Graph, visits: Records, stack: Ints, found: Dominators) -> None:
    _visit_all(graph, visits, found.visit)
    for number in range(len(visits) - 1, 0, -1):
        near = graph.vertices[visits[number].vertex]
        lowest = visits[number].parent
        for arc in range(near.begin, near.end):
            if graph.arcs[arc].residual > 0:
                other = found.visit[graph.arcs[arc].head]
                lowest = min(lowest, _lowest_above(visits, stack, other, number) if other > number else other)
        visits[number].lowest = visits[number].dominator = lowest
    for number in range(1, len(visits)):
        above = visits[number].parent
        while above > visits[number].dominator:
            above = visits[above].dominator
        visits[number].dominator = above
        found.immediate[visits[number].vertex] = visits[above].vertex


@helper
def _visit_all(graph: Graph, visits: Records, visit: Ints) -> None:
    """Number the vertices depth first from the source. Supply runs against the direction of the arcs."""
    visit[0], visits[0].cursor = 0, graph.vertices[0].begin
    number, count = 0, 1
    while count < len(visits):
        here = visits[number]
        if here.cursor == graph.vertices[here.vertex].end:
            number = here.parent
            continue
        arc = graph.arcs[here.cursor]
        here.cursor += 1
        if visit[arc.head] == NONE and graph.arcs[arc.twin].residual > 0:
            new = visits[count]
            new.vertex, new.cursor = arc.head, graph.vertices[arc.head].begin
            new.parent = new.ancestor = number
            visit[arc.head] = number = count
            count += 1


@helper
def _lowest_above(visits: Records, stack: Ints, start: int, unfinished: int) -> int:
    """Return the lowest semidominator among a visit and its ancestors that come after ``unfinished``."""
    depth, number = 0, start
    while visits[number].ancestor > unfinished:
        stack[depth] = number
        depth += 1
        number = visits[number].ancestor
    for position in range(depth - 1, -1, -1):
        here = visits[stack[position]]
        here.lowest = min(here.lowest, visits[here.ancestor].lowest)
        here.ancestor = visits[here.ancestor].ancestor
    return int(visits[start].lowest)


@kernel
def place_in_preorder(tree: Records, siblings: Longs, before: Ints, own: Ints) -> None:
    """Give each vertex its range of positions, in a preorder of the tree.

    A vertex takes ``own`` positions for itself, and ``before`` more are left free in front of its range.
    ``siblings`` lists all vertices but the source, and orders those with the same immediate dominator.
    """
    for vertex in range(len(tree)):
        tree[vertex].end = own[vertex]
    for vertex in range(len(tree) - 1, 0, -1):
        tree[tree[vertex].dominator].end += before[vertex] + tree[vertex].end
    # So far ``end`` is a length. Now ``begin`` is counted from that of the dominator, and ``own`` grows.
    for vertex in siblings:
        place = tree[vertex]
        place.begin = own[place.dominator] + before[vertex]
        own[place.dominator] = place.begin + place.end
    for vertex in range(1, len(tree)):
        place = tree[vertex]
        place.begin += tree[place.dominator].begin
        place.end += place.begin
