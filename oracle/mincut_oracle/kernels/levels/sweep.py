"""The first sweep: each vertex's level, which is its mincut to the source.

Finished vertices serve as sinks. A flow of f into sinks of level f or more proves a level of at least f,
since a smaller cut would hold one of them. A bound, or a cut that blocks the flow, proves at most f.

Every vertex inside such a cut has a mincut inside it too. So the cut opens a *frame*: its neighbours are
fenced off as sinks, its vertices are finished first, and then it is contracted.

Threads each take a share of the vertices and a copy of the graph. Levels are unique, so timing cannot
change them.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.flow.augmenting import undo_flow
from mincut_oracle.kernels.flow.contraction import contract, is_worth_contracting
from mincut_oracle.kernels.flow.graph import INFINITE, Graph
from mincut_oracle.kernels.flow.pushing import push_flow
from mincut_oracle.kernels.flow.search import STOP, Search, new_stamp, prefetch_neighbours, random_below
from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.kernels.levels.sharing import Board, post_level
from mincut_oracle.kernels.sorting import sort
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import Records, record_type, records, scratch

FINISHED = -1
_LOW_HALF = 2**32 - 1

PENDING = record_type(
    bound="i8",
    next="i4",  # a circular list through vertex 0: innermost frame first, then by falling bound
    previous="i4",
    depth="i4",  # its frame, or FINISHED
    place="i4",  # in the order of falling bounds
)
FRAME = record_type(
    level="i8",  # the capacity of its cut
    guess="i8",  # the level found last in it
    vertex="i4",  # whose mincut it is
    volume="i4",  # the vertices in its cut
    fences="i4",  # the fences before it opened
    hint="i4",  # the vertex to visit next, or 0
)
FENCE = record_type(lower_bound="i8", vertex="i4")


class Agenda(NamedTuple):
    pending: Records
    by_bound: Ints
    keys: Longs  # room to sort a frame's vertices, which are the low halves
    frames: Records
    fences: Records  # a stack of the standings to restore


def new_agenda(bounds: Longs, by_bound: Ints) -> Agenda:
    """For the vertices in ``by_bound``. The others count as finished, and are left to other threads."""
    pending = records(len(bounds), PENDING)
    pending["bound"], pending["depth"] = bounds, FINISHED
    frames, fences = scratch(len(by_bound) + 1, FRAME), scratch(len(bounds), FENCE)
    return Agenda(pending, by_bound, np.empty(len(by_bound), np.int64), frames, fences)


@kernel
def find_levels(graph: Graph, search: Search, agenda: Agenda, board: Board) -> None:
    pending, frames = agenda.pending, agenda.frames
    for place in range(len(agenda.by_bound) - 1, -1, -1):
        vertex = agenda.by_bound[place]
        pending[vertex].place, pending[vertex].depth = place, 0
        _put_first(pending, vertex)
    frames[0].level, frames[0].guess, frames[0].hint = INFINITE, INFINITE, 0
    depth = fences = 0
    while pending[0].next != 0 and not search.control[STOP]:
        frame = frames[depth]
        vertex = frame.hint if pending[frame.hint].depth == depth else pending[0].next
        if pending[vertex].depth < depth:
            _close_frame(graph, search, agenda, depth, fences)
            fences = frame.fences
            depth -= 1
            continue
        prefetch_neighbours(graph, pending[vertex].next)
        bound = min(pending[vertex].bound, frame.level)
        level = 1 if bound == 1 else _measure(graph, search, vertex, min(bound, frame.guess), bound)
        frame.guess = level
        post_level(graph, search, board, vertex, level)
        _take_out(pending, vertex)
        pending[vertex].depth = FINISHED
        if level < bound:
            frames[depth + 1].level = frames[depth + 1].guess = level
            fences = _open_frame(graph, search, agenda, depth + 1, fences)
        frame.hint = _sampled_vertex(search, pending, depth, level)
        if level < bound:
            depth += 1


@helper
def _measure(graph: Graph, search: Search, vertex: int, threshold: int, bound: int) -> int:
    """Weak sinks lie closer, so try them first. If one is weaker than the flow, try again without it."""
    while True:
        flow = push_flow(graph, search, vertex, threshold, bound)
        undo_flow(graph, search)
        if flow <= search.state[0].weakest:
            return flow
        threshold = flow


@helper
def _sampled_vertex(search: Search, pending: Records, depth: int, level: int) -> int:
    if search.state[0].longest > 0:
        for vertex in search.samples:
            if pending[vertex].depth == depth and pending[vertex].bound >= level:
                return int(vertex)
    return 0


@helper
def _open_frame(graph: Graph, search: Search, agenda: Agenda, depth: int, fences: int) -> int:
    """Make a frame of the cut that the last search reached, and return the new number of fences."""
    vertices, arcs = graph.vertices, graph.arcs
    state, frame = search.state[0], agenda.frames[depth]
    frame.vertex, frame.volume, frame.fences = search.queue[0], state.reached, fences
    count = 0
    for position in range(state.reached):
        member = search.queue[position]
        if agenda.pending[member].depth != FINISHED:
            # The frame's level bounds them all. Those that tie on it go breadth first, near their sinks.
            entry = agenda.pending[member]
            turn = 0 if entry.bound >= frame.level else entry.place + 1
            agenda.keys[count] = int(turn) << 32 | int(member)
            count += 1
        for arc in range(vertices[member].begin, vertices[member].end):
            far = vertices[arcs[arc].head]
            if far.seen < vertices[frame.vertex].seen and far.lower_bound != INFINITE:
                agenda.fences[fences].vertex, agenda.fences[fences].lower_bound = (
                    arcs[arc].head,
                    far.lower_bound,
                )
                far.lower_bound = INFINITE
                fences += 1
    _schedule(search, agenda, depth, count)
    return fences


@helper
def _schedule(search: Search, agenda: Agenda, depth: int, count: int) -> None:
    """Move the vertices at ``keys[:count]`` to the front of the list."""
    pending, frame, keys = agenda.pending, agenda.frames[depth], agenda.keys
    sort(keys, 0, count)
    strong = 0
    for position in range(count - 1, -1, -1):
        vertex = keys[position] & _LOW_HALF
        _take_out(pending, vertex)
        _put_first(pending, vertex)
        pending[vertex].depth = depth
        highest = min(frame.level, pending[keys[0] & _LOW_HALF].bound)
        strong += pending[vertex].bound >= highest // 2
    # Starting at random splits a long nest of cuts in the middle, as in quicksort. An outermost
    # frame has shown no sign of one, and does better to start next to its sinks.
    nested = depth > 1 and count >= search.state[0].large
    frame.hint = keys[random_below(search, strong)] & _LOW_HALF if nested else 0


@helper
def _close_frame(graph: Graph, search: Search, agenda: Agenda, depth: int, fences: int) -> None:
    frame = agenda.frames[depth]
    # Contraction needs each cut to weigh the same from both sides.
    if not len(graph.capacities) and is_worth_contracting(search, frame.volume):
        contract(graph, search, _flood_to_fences(graph, search, frame.vertex))
    for position in range(frame.fences, fences):
        graph.vertices[agenda.fences[position].vertex].lower_bound = agenda.fences[position].lower_bound


@helper
def _flood_to_fences(graph: Graph, search: Search, start: int) -> int:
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
def _take_out(pending: Records, vertex: int) -> None:
    pending[pending[vertex].previous].next = pending[vertex].next
    pending[pending[vertex].next].previous = pending[vertex].previous


@helper
def _put_first(pending: Records, vertex: int) -> None:
    pending[vertex].previous, pending[vertex].next = 0, pending[0].next
    pending[pending[0].next].previous = vertex
    pending[0].next = vertex
