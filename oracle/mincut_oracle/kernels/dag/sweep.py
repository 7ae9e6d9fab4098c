"""The second sweep: the farthest mincut DAG (the paper's Theorem 3.1), with a skeleton for each DAG node.

Levels are taken from the lowest up, and each thread takes a range of them. The *terminals* of a DAG node are
its own vertices, which all have its level.

A *step* pushes flow from an unvisited vertex into the higher levels, and into the vertices of its own level
that are visited or wait in another block. If exactly its level arrives, the vertices that the flow leaves
reachable are a mincut: the farthest one of a new DAG node, or a part of the present DAG node's.
"""

from mincut_oracle.kernels.dag.finishing import Sweep, finish_node
from mincut_oracle.kernels.dag.layers import find_layers, unvisited
from mincut_oracle.kernels.dag.shrinking import bypass_finished
from mincut_oracle.kernels.dag.skeleton import add_layers, project
from mincut_oracle.kernels.flow.augmenting import undo_flow
from mincut_oracle.kernels.flow.contraction import join_parallel_edges
from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.flow.pushing import push_flow
from mincut_oracle.kernels.flow.regions import find_region
from mincut_oracle.kernels.flow.search import DONE, STOP, Search, prefetch_neighbours, random_below
from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.kernels.sorting import sort
from mincut_oracle.tables import NONE, ROOT


@kernel
def find_dag(graph: Graph, search: Search, sweep: Sweep, position: int, batch: int) -> int:
    """Find DAG nodes from ``by_level[position]`` on, until the journal has gained ``batch`` members.

    Return the position to go on from.
    """
    if search.control[DONE] == 0:
        _begin_range(graph, search, sweep)
    lengths, hint = sweep.journal.lengths[0], 0
    enough = lengths.members + batch
    while position < len(sweep.by_level) and lengths.members < enough:
        pivot = hint if hint else sweep.by_level[position]
        level = sweep.levels[pivot]
        if graph.vertices[pivot].lower_bound != unvisited(level):
            position += 1
            continue
        if level != sweep.draft.counts[0].level:
            pivot = _deep_vertex(sweep, position, search.state[0].large)
        prefetch_neighbours(graph, sweep.by_level[min(position + 1, len(sweep.by_level) - 1)])
        _draft_skeleton(graph, search, sweep, pivot)
        if search.control[STOP]:
            break
        hint = _sampled_vertex(graph, search, sweep, level, NONE)
        finish_node(graph, search, sweep)
    return position


@helper
def _begin_range(graph: Graph, search: Search, sweep: Sweep) -> None:
    """Mark the vertices below this range of levels as visited, and bypass those that can be."""
    lowest, finished = sweep.levels[sweep.by_level[0]], 0
    for vertex in range(1, len(graph.vertices)):
        is_lower = sweep.levels[vertex] < lowest
        graph.vertices[vertex].lower_bound = unvisited(sweep.levels[vertex]) + is_lower
        finished += is_lower
    if not finished:
        return
    for vertex in range(len(graph.vertices) - 1, 0, -1):
        bypass_finished(graph, search, sweep.journal, vertex)
    for vertex in range(len(graph.vertices) - 1, 0, -1):
        join_parallel_edges(graph, search, vertex)
        bypass_finished(graph, search, sweep.journal, vertex)


@helper
def _deep_vertex(sweep: Sweep, first: int, large: int) -> int:
    """Return a vertex from well within the level that begins at ``by_level[first]``, if that is large.

    Where a weak source caps the levels, a few cuts next to it each hold nearly the whole graph. A step from
    inside finds them all at once, whereas steps from outside would each search the graph.
    """
    by_level, deep, reach = sweep.by_level, first, large
    while first + reach < len(by_level):
        if sweep.levels[by_level[first + reach]] != sweep.levels[by_level[first]]:
            break
        deep, reach = first + reach // 2, 2 * reach
    return int(by_level[deep])


@helper
def _draft_skeleton(graph: Graph, search: Search, sweep: Sweep, pivot: int) -> None:
    """Draft the skeleton of the pivot's DAG node, by a step from each of its terminals.

    Before, all these terminals are unvisited. Afterwards each is visited and has its draft node, and
    ``draft.farthest`` holds the farthest mincut. Terminals are taken one block at a time.
    """
    counts, level = sweep.draft.counts[0], sweep.levels[pivot]
    counts.pivot, counts.level, counts.nodes, counts.members = pivot, level, 0, 0
    vertex, place, slot = pivot, ROOT, 0
    position = block_size = first_layers = 0
    while True:
        _step(graph, search, sweep, vertex, place, slot)
        if search.control[STOP]:
            return
        first_layers = first_layers or counts.nodes
        vertex = _sampled_vertex(graph, search, sweep, level, pivot)
        if vertex == 0:
            vertex, position = _next_in_block(graph, sweep, level, position, block_size)
        if vertex == 0:
            if counts.blocks == 0:
                return
            place, slot, block_size = _open_block(graph, sweep)
            # Starting at random splits a long nest of cuts in the middle, as in quicksort. A block of
            # the first step has shown no sign of one, and does better to start next to its sinks.
            nested = place >= first_layers
            vertex, position = sweep.block[random_below(search, block_size) if nested else 0], 0


@helper
def _step(graph: Graph, search: Search, sweep: Sweep, vertex: int, place: int, slot: int) -> None:
    """Visit a terminal. If a mincut separates it from the visited ones, add its layers below ``place``.

    The pivot's step, whose ``place`` is ROOT, finds the farthest mincut.
    """
    region, draft, level = sweep.region, sweep.draft, sweep.levels[vertex]
    graph.vertices[vertex].lower_bound += 1
    flow = _degree_among_sinks(graph, search, vertex, unvisited(level) + 1)
    flow = flow or push_flow(graph, search, vertex, unvisited(level) + 1, level + 1)
    if search.control[STOP]:
        return
    search.control[DONE] += 1
    if flow == level:
        count = find_region(graph, search, region, unvisited(level) + 1)
        add_layers(draft, count, find_layers(graph, region, draft.components, count, level), place, slot)
        project(graph, search, region, draft, count, place)
    undo_flow(graph, search)


@helper
def _degree_among_sinks(graph: Graph, search: Search, vertex: int, threshold: int) -> int:
    """Return the capacity of the vertex's edges if all its neighbours are sinks, and else 0.

    Such a vertex is a region by itself, so no flow needs to be pushed.
    """
    degree = 0
    for arc in range(graph.vertices[vertex].begin, graph.vertices[vertex].end):
        if graph.vertices[graph.arcs[arc].head].lower_bound < threshold:
            return 0
        degree += graph.arcs[arc].residual
    search.queue[0], search.state[0].reached, search.state[0].longest = vertex, 1, 0
    return degree


@helper
def _next_in_block(graph: Graph, sweep: Sweep, level: int, position: int, size: int) -> tuple[int, int]:
    """Return the block's first unvisited terminal from ``position`` on, or 0; and the position after it."""
    vertex = 0
    while vertex == 0 and position < size:
        if graph.vertices[sweep.block[position]].lower_bound == unvisited(level):
            vertex = sweep.block[position]
        position += 1
        prefetch_neighbours(graph, sweep.block[min(position, size - 1)])
    return vertex, position


@helper
def _open_block(graph: Graph, sweep: Sweep) -> tuple[int, int, int]:
    """Take the last block off the stack and make its terminals unvisited. Return its node, slot and size."""
    counts = sweep.draft.counts[0]
    counts.blocks -= 1
    block = sweep.draft.blocks[counts.blocks]
    size = counts.waiting - block.begin
    counts.waiting = block.begin
    for position in range(size):
        vertex = sweep.block[position] = sweep.draft.waiting[block.begin + position]
        graph.vertices[vertex].lower_bound -= 1
    sort(sweep.block, 0, size)
    return block.node, block.slot, size


@helper
def _sampled_vertex(graph: Graph, search: Search, sweep: Sweep, level: int, pivot: int) -> int:
    """Return an unvisited vertex that the last step's search sampled, or 0. Only large searches sample.

    If ``pivot`` is given, the vertex must lie in that pivot's farthest mincut.
    """
    if search.state[0].longest > 0:
        for vertex in search.samples:
            ours = pivot == NONE or sweep.draft.projections[vertex].owner == pivot
            if ours and graph.vertices[vertex].lower_bound == unvisited(level):
                return int(vertex)
    return 0
