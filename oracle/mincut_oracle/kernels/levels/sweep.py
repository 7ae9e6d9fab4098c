"""The first sweep: each vertex's level, which is its mincut to the source.

Finished vertices serve as sinks. A flow of f into sinks of level f or more proves a level of at least f,
since a smaller cut would hold one of them. An upper bound, or a cut that blocks the flow, proves at most f.

Every vertex inside a blocking cut has a mincut inside it too. So the sweep *enters* that cut: it makes sinks
of the cut's neighbours, which keeps searches inside, and finishes the cut's vertices first. On leaving the
cut it may contract it. The cuts that it has entered are nested, and form a stack.

Threads each take a part of the vertices and a copy of the graph. Levels are unique, so timing cannot change
them.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.flow.augmenting import undo_flow
from mincut_oracle.kernels.flow.contraction import contract, is_worth_contracting
from mincut_oracle.kernels.flow.graph import INFINITE, Graph
from mincut_oracle.kernels.flow.pushing import push_flow
from mincut_oracle.kernels.flow.search import STOP, Search, new_stamp, prefetch_neighbours, random_below
from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.kernels.levels.sharing import SharedLevels, publish_level
from mincut_oracle.kernels.sorting import sort
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import Records, record_type, records, scratch

FINISHED = -1
_LOW_HALF = 2**32 - 1

PENDING = record_type(
    bound="i8",  # an upper bound on its level
    next="i4",  # a circular list through vertex 0: innermost cut first, then by falling bound
    previous="i4",
    depth="i4",  # the innermost entered cut that holds it, or FINISHED
    place="i4",  # in the order of falling bounds
)
ENTERED_CUT = record_type(
    level="i8",  # its capacity
    guess="i8",  # the level found last in it
    vertex="i4",  # whose mincut it is
    volume="i4",  # the number of its vertices
    neighbours="i4",  # the height of the stack of neighbours before it was entered
    hint="i4",  # the vertex to visit next, or 0
)
NEIGHBOUR = record_type(lower_bound="i8", vertex="i4")
"""A neighbour of an entered cut, with the lower bound that it had before it became a sink."""


class Worklist(NamedTuple):
    """The vertices that one thread has yet to finish, and the cuts that it has entered."""

    pending: Records  # PENDING, by vertex
    by_bound: Ints  # its vertices, by falling upper bound
    keys: Longs  # room to sort a cut's vertices, which are the low halves
    cuts: Records  # a stack of ENTERED_CUT; the first stands for the whole graph
    neighbours: Records  # a stack of NEIGHBOUR


def new_worklist(bounds: Longs, by_bound: Ints) -> Worklist:
    """Return a worklist of the vertices in ``by_bound``. The others are left to other threads."""
    pending = records(len(bounds), PENDING)
    pending["bound"], pending["depth"] = bounds, FINISHED
    cuts, neighbours = scratch(len(by_bound) + 1, ENTERED_CUT), scratch(len(bounds), NEIGHBOUR)
    return Worklist(pending, by_bound, np.empty(len(by_bound), np.int64), cuts, neighbours)


@kernel
def find_levels(graph: Graph, search: Search, worklist: Worklist, shared: SharedLevels) -> None:
    """Find the level of each vertex of the worklist, and write it to ``shared``."""
    pending, cuts = worklist.pending, worklist.cuts
    for place in range(len(worklist.by_bound) - 1, -1, -1):
        vertex = worklist.by_bound[place]
        pending[vertex].place, pending[vertex].depth = place, 0
        _put_first(pending, vertex)
    cuts[0].level, cuts[0].guess, cuts[0].hint = INFINITE, INFINITE, 0
    depth = neighbours = 0
    while pending[0].next != 0 and not search.control[STOP]:
        cut = cuts[depth]
        vertex = cut.hint if pending[cut.hint].depth == depth else pending[0].next
        if pending[vertex].depth < depth:
            _leave_cut(graph, search, worklist, depth, neighbours)
            neighbours = cut.neighbours
            depth -= 1
            continue
        prefetch_neighbours(graph, pending[vertex].next)
        bound = min(pending[vertex].bound, cut.level)
        level = 1 if bound == 1 else _find_level(graph, search, vertex, min(bound, cut.guess), bound)
        cut.guess = level
        publish_level(graph, search, shared, vertex, level)
        _unlink(pending, vertex)
        pending[vertex].depth = FINISHED
        if level < bound:
            cuts[depth + 1].level = cuts[depth + 1].guess = level
            neighbours = _enter_cut(graph, search, worklist, depth + 1, neighbours)
        cut.hint = _sampled_vertex(search, pending, depth, level)
        if level < bound:
            depth += 1


@helper
def _find_level(graph: Graph, search: Search, vertex: int, threshold: int, bound: int) -> int:
    """Return a vertex's level, by a flow of at most ``bound`` into sinks of level ``threshold`` or more.

    Weak sinks lie closer, so they are tried first. If one is weaker than the flow, try again without it.
    """
    while True:
        flow = push_flow(graph, search, vertex, threshold, bound)
        undo_flow(graph, search)
        if flow <= search.state[0].weakest:
            return flow
        threshold = flow


@helper
def _sampled_vertex(search: Search, pending: Records, depth: int, level: int) -> int:
    """Return a pending vertex from within the last search if that was large, and else 0."""
    if search.state[0].longest > 0:
        for vertex in search.samples:
            if pending[vertex].depth == depth and pending[vertex].bound >= level:
                return int(vertex)
    return 0


@helper
def _enter_cut(graph: Graph, search: Search, worklist: Worklist, depth: int, neighbours: int) -> int:
    """Enter the cut that the last search reached, and return the new height of the stack of neighbours."""
    vertices, arcs = graph.vertices, graph.arcs
    state, cut = search.state[0], worklist.cuts[depth]
    cut.vertex, cut.volume, cut.neighbours = search.queue[0], state.reached, neighbours
    count = 0
    for position in range(state.reached):
        member = search.queue[position]
        if worklist.pending[member].depth != FINISHED:
            # The cut's level bounds them all. Those that tie on it go breadth first, near their sinks.
            entry = worklist.pending[member]
            priority = 0 if entry.bound >= cut.level else entry.place + 1
            worklist.keys[count] = int(priority) << 32 | int(member)
            count += 1
        for arc in range(vertices[member].begin, vertices[member].end):
            far = vertices[arcs[arc].head]
            if far.seen < vertices[cut.vertex].seen and far.lower_bound != INFINITE:
                worklist.neighbours[neighbours].vertex, worklist.neighbours[neighbours].lower_bound = (
                    arcs[arc].head,
                    far.lower_bound,
                )
                far.lower_bound = INFINITE
                neighbours += 1
    _schedule(search, worklist, depth, count)
    return neighbours


@helper
def _schedule(search: Search, worklist: Worklist, depth: int, count: int) -> None:
    """Move the vertices at ``keys[:count]`` into the cut at ``depth``, and to the front of the list."""
    pending, cut, keys = worklist.pending, worklist.cuts[depth], worklist.keys
    sort(keys, 0, count)
    strong = 0
    for position in range(count - 1, -1, -1):
        vertex = keys[position] & _LOW_HALF
        _unlink(pending, vertex)
        _put_first(pending, vertex)
        pending[vertex].depth = depth
        highest = min(cut.level, pending[keys[0] & _LOW_HALF].bound)
        strong += pending[vertex].bound >= highest // 2
    # Starting at random splits a long nest of cuts in the middle, as in quicksort. An outermost
    # cut has shown no sign of one, and does better to start next to its sinks.
    nested = depth > 1 and count >= search.state[0].large
    cut.hint = keys[random_below(search, strong)] & _LOW_HALF if nested else 0


@helper
def _leave_cut(graph: Graph, search: Search, worklist: Worklist, depth: int, neighbours: int) -> None:
    """Contract a finished cut if that pays, and give its neighbours their lower bounds back."""
    cut = worklist.cuts[depth]
    # Contraction needs each cut to weigh the same from both sides.
    if not len(graph.capacities) and is_worth_contracting(search, cut.volume):
        contract(graph, search, _list_cut_members(graph, search, cut.vertex))
    for position in range(cut.neighbours, neighbours):
        graph.vertices[worklist.neighbours[position].vertex].lower_bound = worklist.neighbours[
            position
        ].lower_bound


@helper
def _list_cut_members(graph: Graph, search: Search, start: int) -> int:
    """Queue all that ``start`` reaches without passing a neighbour of the cut, and return how many."""
    vertices, arcs = graph.vertices, graph.arcs
    stamp = vertices[start].seen = new_stamp(search)
    search.queue[0] = start
    position, size = 0, 1
    while position < size:
        near = vertices[search.queue[position]]
        position += 1
        for arc in range(near.begin, near.end):
            far = vertices[arcs[arc].head]
            if far.seen != stamp and far.lower_bound != INFINITE:
                far.seen = stamp
                search.queue[size] = arcs[arc].head
                size += 1
    return size


@helper
def _unlink(pending: Records, vertex: int) -> None:
    pending[pending[vertex].previous].next = pending[vertex].next
    pending[pending[vertex].next].previous = pending[vertex].previous


@helper
def _put_first(pending: Records, vertex: int) -> None:
    pending[vertex].previous, pending[vertex].next = 0, pending[0].next
    pending[pending[0].next].previous = vertex
    pending[0].next = vertex
