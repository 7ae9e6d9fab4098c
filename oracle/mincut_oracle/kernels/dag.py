"""The second sweep: the farthest mincut DAG (the paper's Theorem 3.1), with a skeleton for each node.

Levels are taken from the lowest up. A *step* pushes flow from an unvisited vertex into the higher levels,
and into the vertices of its own level that are visited or wait in another block. If just its level
arrives, the flow's region is a mincut: the farthest one of a new DAG node, or a part of the present node's.

A finished node's inner part is then contracted. That keeps all that its ancestors will ask about:
a mincut from outside can take in that whole part, or leave it out, and change nothing else.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.arrays import Ints, Longs
from mincut_oracle.kernels.augmenting import undo_flow
from mincut_oracle.kernels.contraction import contract
from mincut_oracle.kernels.flow import push_flow
from mincut_oracle.kernels.graph import Graph, falling_order
from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.kernels.layers import find_layers, unvisited
from mincut_oracle.kernels.regions import Region, find_region, new_region
from mincut_oracle.kernels.representatives import (
    Watch,
    ask,
    follow_contraction,
    new_watch,
    start_watching,
    visit_watchers,
)
from mincut_oracle.kernels.search import DONE, STOP, Search, random_below
from mincut_oracle.kernels.skeleton import Draft, add_layers, finish_skeleton, new_draft, project
from mincut_oracle.tables import CHAIN, NONE, ROOT, Tables


class Sweep(NamedTuple):
    levels: Longs
    by_level: Ints  # all vertices but the source, lowest level first
    farthest: Ints  # the present DAG node's farthest mincut, component by component
    block: Ints  # the terminals of the present block
    region: Region
    draft: Draft
    watch: Watch


def new_sweep(levels: Longs) -> Sweep:
    count = len(levels)
    by_level = (1 + falling_order(levels.max() - levels[1:])).astype(np.int32)
    farthest, block = np.empty(count, np.int32), np.empty(count, np.int32)
    return Sweep(levels, by_level, farthest, block, new_region(count), new_draft(count), new_watch(count))


@kernel
def find_dag(graph: Graph, search: Search, sweep: Sweep, tables: Tables) -> tuple[int, int]:
    """Fill the tables, by vertex and from the lowest level up. Counts the DAG and skeleton nodes."""
    for vertex in sweep.by_level:
        graph.vertices[vertex].standing = unvisited(sweep.levels[vertex])
    nodes = skeleton_nodes = position = hint = 0
    while position < len(sweep.by_level):
        pivot = hint if hint else sweep.by_level[position]
        level = sweep.levels[pivot]
        if graph.vertices[pivot].standing != unvisited(level):
            position += 1
            continue
        tables.dag[nodes].level, tables.dag[nodes].top = level, skeleton_nodes
        size = _draft_skeleton(graph, search, sweep, nodes, pivot)
        if search.control[STOP]:
            break
        hint = _sampled_vertex(graph, search, sweep, level, NONE)
        _finish_node(graph, search, sweep, tables, nodes, pivot, size)
        nodes += 1
        skeleton_nodes += sweep.draft.counts[0].nodes
    return nodes, skeleton_nodes


@helper
def _draft_skeleton(graph: Graph, search: Search, sweep: Sweep, node: int, pivot: int) -> int:
    """Step from the pivot, then from each terminal that it finds. Returns the farthest mincut's size."""
    region, draft, counts = sweep.region, sweep.draft, sweep.draft.counts[0]
    level = sweep.levels[pivot]
    counts.nodes = 0
    vertex, place, slot = pivot, ROOT, 0
    size = position = block_size = 0
    while True:
        graph.vertices[vertex].standing += 1
        flow = push_flow(graph, search, vertex, unvisited(level) + 1, level + 1)
        if search.control[STOP]:
            return 0
        search.control[DONE] += 1
        if flow == level:
            count = find_region(graph, search, region, unvisited(level) + 1)
            if place == ROOT:
                size = _claim_region(sweep, node, count)
            add_layers(draft, count, find_layers(graph, region, draft.components, count, level), place, slot)
            project(graph, region, draft, count, level)
        undo_flow(graph, search)
        vertex = _sampled_vertex(graph, search, sweep, level, node)
        while vertex == 0 and position < block_size:
            if graph.vertices[sweep.block[position]].standing == unvisited(level):
                vertex = sweep.block[position]
            position += 1
        if vertex == 0:
            if counts.blocks == 0:
                return size
            place, slot, block_size = _open_block(graph, sweep)
            # Starting at random splits a long nest of cuts in the middle, as in quicksort.
            vertex, position = sweep.block[random_below(search, block_size)], 0


@helper
def _claim_region(sweep: Sweep, node: int, components: int) -> int:
    size = sweep.region.begin[components]
    for position in range(size):
        vertex = sweep.farthest[position] = sweep.region.members[position]
        projection = sweep.draft.projections[vertex]
        projection.owner, projection.strand = node, NONE
    return int(size)


@helper
def _open_block(graph: Graph, sweep: Sweep) -> tuple[int, int, int]:
    counts = sweep.draft.counts[0]
    counts.blocks -= 1
    block = sweep.draft.blocks[counts.blocks]
    size = counts.waiting - block.begin
    counts.waiting = block.begin
    for position in range(size):
        vertex = sweep.block[position] = sweep.draft.waiting[block.begin + position]
        graph.vertices[vertex].standing -= 1
    return block.node, block.slot, size


@helper
def _sampled_vertex(graph: Graph, search: Search, sweep: Sweep, level: int, owner: int) -> int:
    """An unvisited vertex amid the last step's large search, of the DAG node ``owner`` if given; or 0."""
    if search.state[0].longest > 0:
        for vertex in search.samples:
            ours = owner == NONE or sweep.draft.projections[vertex].owner == owner
            if ours and graph.vertices[vertex].standing == unvisited(level):
                return int(vertex)
    return 0


@helper
def _finish_node(
    graph: Graph, search: Search, sweep: Sweep, tables: Tables, node: int, pivot: int, size: int
) -> None:
    draft, top, level = sweep.draft, tables.dag[node].top, tables.dag[node].level
    for position in range(size):
        if sweep.levels[sweep.farthest[position]] == level:
            draft.nodes[draft.projections[sweep.farthest[position]].first].own += 1
    finish_skeleton(draft, tables, node, top)
    end_bead = _end_bead(draft, tables)
    in_end_bead = beyond = NONE
    for position in range(size):
        vertex = sweep.farthest[position]
        projection = draft.projections[vertex]
        projection.first = draft.nodes[projection.first].final
        if projection.second != ROOT:
            projection.second = draft.nodes[projection.second].final
        if sweep.levels[vertex] == level:
            home = tables.skeleton[projection.first]
            tables.nodes[vertex].home, tables.nodes[vertex].rank = projection.first, home.own_end
            home.own_end += 1
            if _within(tables, projection.first, end_bead):
                in_end_bead = vertex
            else:
                beyond = vertex
    sweep.watch.watchers[node].pivot = pivot
    for position in range(size):
        visit_watchers(sweep.watch, tables, draft.projections, node, sweep.farthest[position])
    start_watching(sweep.watch, tables, node, pivot)
    if end_bead != NONE:
        ask(sweep.watch, 3 * node + CHAIN, in_end_bead, beyond)
    if size >= search.state[0].large:
        _contract_node(graph, search, sweep, tables, size, end_bead)


@helper
def _end_bead(draft: Draft, tables: Tables) -> int:
    """The first bead of the chain, which is a top that is a cycle or has just two children; or NONE."""
    children, bead = 0, NONE
    for number in range(1, draft.counts[0].nodes):
        if draft.nodes[number].parent == 0:
            children += 1
            if bead == NONE or draft.nodes[number].slot < draft.nodes[bead].slot:
                bead = number
    top = draft.nodes[0]
    is_chain = top.own == 0 and (children == 2 or tables.skeleton[top.final].cycle)
    return int(draft.nodes[bead].final) if is_chain else NONE


@helper
def _within(tables: Tables, node: int, subtree: int) -> bool:
    """Whether a skeleton node lies in a subtree. Those above it may share its start, but come before it."""
    return 0 <= subtree <= node and bool(tables.skeleton[node].start < tables.skeleton[subtree].end)


@helper
def _contract_node(
    graph: Graph, search: Search, sweep: Sweep, tables: Tables, size: int, end_bead: int
) -> None:
    """Merge the chain's first bead, the rest of the inner part, and each class on the root edge.

    Whoever cuts a chain can cut it after its first bead, so two vertices can stand for all of it.
    """
    projections = sweep.draft.projections
    for part in range(3):
        count = 0
        for position in range(size):
            vertex = sweep.farthest[position]
            here = projections[vertex]
            if _part_of(tables, here.first, here.second, end_bead) == part:
                search.queue[count] = vertex
                count += 1
            last = position + 1 == size
            if last or (part == 2 and projections[sweep.farthest[position + 1]].strand != here.strand):
                if count > 1 and contract(graph, search, count):
                    for member in range(1, count):
                        follow_contraction(sweep.watch, search.queue[member], search.queue[0])
                count = 0


@helper
def _part_of(tables: Tables, first: int, second: int, end_bead: int) -> int:
    if second == ROOT:
        return 2
    if end_bead == NONE:
        return 1
    top = tables.skeleton[end_bead].parent
    at_end = (first == top or _within(tables, first, end_bead)) and (
        second == top or _within(tables, second, end_bead)
    )
    return 0 if at_end else 1
