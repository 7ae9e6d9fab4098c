"""The dominator tree: a vertex's *root* is the last vertex that every path from the source passes.

A vertex's level is the lesser of its root's level and its mincut to that root. So no flow need go past a
root, and whatever a vertex dominates follows it down without a search. With two-way links the roots are the
cut vertices. This is the semi-NCA algorithm of Georgiadis, Tarjan and Werneck.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.runtime.arrays import Ints
from mincut_oracle.tables import NONE, Records, record_type, records

VISIT = record_type(
    vertex="i4",
    cursor="u4",  # its next arc in the depth-first search
    parent="i4",  # these four are numbers of visits
    ancestor="i4",  # the parent, with paths compressed
    lowest="i4",  # the lowest semidominator from here to that ancestor
    dominator="i4",  # its semidominator, and in the end its root
)


class Dominators(NamedTuple):
    root: Ints  # lower than the vertex itself, as vertices are numbered breadth first; 0 for the source
    visit: Ints  # its number in a depth-first search from the source


def find_dominators(graph: Graph) -> Dominators:
    count = len(graph.vertices)
    found = Dominators(np.zeros(count, np.int32), np.full(count, NONE, np.int32))
    _find_roots(graph, records(count, VISIT), np.empty(count, np.int32), found)
    return found


@kernel
def _find_roots(graph: Graph, visits: Records, stack: Ints, found: Dominators) -> None:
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
        found.root[visits[number].vertex] = visits[above].vertex


@helper
def _visit_all(graph: Graph, visits: Records, visit: Ints) -> None:
    """Search depth first along the supply, which runs against the arcs."""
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
    """The lowest semidominator among a visit and its ancestors that come after ``unfinished``."""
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
