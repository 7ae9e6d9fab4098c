"""The region of a maximum flow: all vertices that cannot reach a sink, found without leaving their vicinity.

The region is the farthest mincut. Its residual graph's strongly connected components are numbered from
the inside out, and the mincuts are the sets of components that no residual arc leaves (Picard and Queyranne).
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.flow.search import Search, enqueue_towards_source, new_stamp, note_search
from mincut_oracle.kernels.jit import helper
from mincut_oracle.runtime.arrays import Numbers
from mincut_oracle.tables import NONE, Records, record_type, scratch

OUTSIDE = 2**31 - 1
"""The component number of everything beyond the region."""

MARK = record_type(
    component="i4",
    index="i4",  # these three are Tarjan's: order of discovery, lowest index reached, next arc
    low="i4",
    cursor="u4",
)


class Region(NamedTuple):
    marks: Records
    found: Numbers  # its vertices as they were found, beginning with component 0
    members: Numbers  # the same, where component c is members[begin[c]:begin[c + 1]]
    begin: Numbers
    calls: Numbers  # Tarjan's two stacks
    unassigned: Numbers


def new_region(count: int) -> Region:
    return Region(scratch(count, MARK), *np.empty((5, count + 1), np.uint32))


@helper
def find_region(graph: Graph, search: Search, region: Region, threshold: int) -> int:
    """Grow the cut that has just blocked a flow into its region, and return the number of components.

    Its vertices get the stamp ``in_region``. Those that are known to reach a sink get minus that.
    """
    vertices, arcs = graph.vertices, graph.arcs
    in_region = new_stamp(search)
    core = size = _add_to_region(graph, search, region, in_region, 0, search.state[0].reached)
    position = 0
    while position < size:
        near = vertices[region.found[position]]
        position += 1
        for arc in range(near.begin, near.end):
            neighbour = arcs[arc].head
            if vertices[neighbour].lower_bound < threshold and abs(vertices[neighbour].seen) != in_region:
                reached = _search_for_sink(graph, search, in_region, neighbour, threshold)
                size = _add_to_region(graph, search, region, in_region, size, reached)
    for position in range(core):
        region.members[position] = region.found[position]
        region.marks[region.found[position]].component = 0
    region.begin[0], region.begin[1] = 0, core
    components = 1
    for position in range(core, size):
        if region.marks[region.found[position]].component == NONE:
            components = _number_components(graph, region, region.found[position], components)
    if 8 * size > len(vertices):
        _sort_members(graph, region, in_region, components)
    return components


@helper
def component_of(graph: Graph, region: Region, vertex: int) -> int:
    """Return the number of a vertex's component, or ``OUTSIDE`` if it is not in the region."""
    inside = graph.vertices[vertex].seen == graph.vertices[region.found[0]].seen
    return int(region.marks[vertex].component) if inside else OUTSIDE


@helper
def _add_to_region(
    graph: Graph, search: Search, region: Region, in_region: int, size: int, count: int
) -> int:
    """Append ``queue[:count]`` to the region's ``size`` vertices, and return its new size."""
    for position in range(count):
        vertex = region.found[size + position] = search.queue[position]
        graph.vertices[vertex].seen = in_region
        region.marks[vertex].component = region.marks[vertex].index = NONE
    return size + count


@helper
def _sort_members(graph: Graph, region: Region, in_region: int, components: int) -> None:
    """List each component in the order of memory, which speeds up all later passes over a huge region."""
    ends = region.calls
    for component in range(components):
        ends[component] = region.begin[component]
    for vertex in range(len(graph.vertices)):
        if graph.vertices[vertex].seen == in_region:
            component = region.marks[vertex].component
            region.members[ends[component]] = vertex
            ends[component] += 1


@helper
def _search_for_sink(graph: Graph, search: Search, in_region: int, start: int, threshold: int) -> int:
    """Return 0 if ``start`` reaches a sink, and mark the path to it.

    Otherwise return how many vertices it reaches, and leave them in the queue.
    """
    vertices, arcs = graph.vertices, graph.arcs
    queue = search.queue
    stamp = vertices[start].seen = new_stamp(search)
    queue[0] = start
    position, size = 0, 1
    while position < size:
        vertex = queue[position]
        position += 1
        for arc in range(vertices[vertex].begin, vertices[vertex].end):
            head = arcs[arc].head
            far = vertices[head]
            if arcs[arc].residual == 0 or far.seen == stamp or far.seen == in_region:
                continue
            if far.lower_bound >= threshold or far.seen == -in_region:
                while vertex != start:
                    vertices[vertex].seen = -in_region
                    vertex = vertices[vertex].via
                vertices[start].seen = -in_region
                note_search(search, size)
                return 0
            far.seen, far.via = stamp, vertex
            enqueue_towards_source(queue, position, size, head)
            size += 1
    return size


@helper
def _number_components(graph: Graph, region: Region, root: int, components: int) -> int:
    """Run Tarjan's algorithm from one root, without recursion, and return the new count of components."""
    marks, calls, unassigned = region.marks, region.calls, region.unassigned
    calls[0] = root
    depth, waiting = 1, 0
    while depth > 0:
        vertex = calls[depth - 1]
        mark = marks[vertex]
        if mark.index == NONE:
            mark.index = mark.low = waiting
            mark.cursor = graph.vertices[vertex].begin
            unassigned[waiting] = vertex
            waiting += 1
        if mark.cursor < graph.vertices[vertex].end:
            arc = graph.arcs[mark.cursor]
            if arc.residual > 0 and marks[arc.head].component == NONE:
                if marks[arc.head].index == NONE:
                    calls[depth] = arc.head
                    depth += 1
                    continue
                mark.low = min(mark.low, marks[arc.head].low)
            mark.cursor += 1
            continue
        depth -= 1
        if mark.low == mark.index:
            end = region.begin[components]
            for position in range(mark.index, waiting):
                marks[unassigned[position]].component = components
                region.members[end] = unassigned[position]
                end += 1
            waiting = mark.index
            components += 1
            region.begin[components] = end
    return components
