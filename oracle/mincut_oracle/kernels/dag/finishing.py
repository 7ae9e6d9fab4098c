"""Finishing a drafted DAG node: its skeleton and ranks, and its entry in the journal."""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.dag.journal import Journal, new_journal
from mincut_oracle.kernels.dag.projections import within
from mincut_oracle.kernels.dag.shrinking import shrink
from mincut_oracle.kernels.dag.skeleton import Draft, finish_skeleton, new_draft
from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.flow.regions import Region, new_region
from mincut_oracle.kernels.flow.search import DONE, Search
from mincut_oracle.kernels.jit import helper
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import NONE, ROOT, Records


class Sweep(NamedTuple):
    """The state of the second sweep over one range of levels."""

    levels: Longs
    preorder: Ints  # by vertex, if ties between ranks are to follow it; else empty
    by_level: Ints  # the vertices of this range of levels, lowest level first
    block: Longs  # the terminals of the present block, breadth first from the source
    region: Region
    draft: Draft
    journal: Journal


def new_sweep(levels: Longs, preorder: Ints, by_level: Ints) -> Sweep:
    """Allocate the state for sweeping the vertices in ``by_level``."""
    count, terminals = len(levels), len(by_level)
    block, journal = np.empty(terminals, np.int64), new_journal(count, terminals)
    return Sweep(levels, preorder, by_level, block, new_region(count), new_draft(count), journal)


@helper
def finish_node(graph: Graph, search: Search, sweep: Sweep) -> None:
    """Write the drafted DAG node to the journal, and shrink the graph by its farthest mincut."""
    draft, journal = sweep.draft, sweep.journal
    counts, lengths = draft.counts[0], journal.lengths[0]
    for position in range(counts.members):
        vertex = draft.farthest[position]
        if sweep.levels[vertex] == counts.level:
            home = draft.nodes[draft.projections[vertex].first]
            home.own += 1
            if len(sweep.preorder):
                home.earliest = min(home.earliest, sweep.preorder[vertex])
    finish_skeleton(draft, journal.skeleton, lengths.skeleton, len(sweep.preorder) > 0)
    entry, chain_start = journal.entries[lengths.entries], _chain_start(draft, journal.skeleton)
    entry.level, entry.pivot, entry.in_chain_start = counts.level, counts.pivot, NONE
    for position in range(counts.members):
        _record_member(sweep, entry, journal.members[lengths.members], draft.farthest[position], chain_start)
        lengths.members += 1
    lengths.entries += 1
    lengths.skeleton += counts.nodes
    entry.members_end, entry.skeleton_end = lengths.members, lengths.skeleton
    entry.merges_end = lengths.merges
    if search.control[DONE] < len(sweep.by_level):
        shrink(graph, search, draft, journal, chain_start)


@helper
def _record_member(sweep: Sweep, entry: Records, member: Records, vertex: int, chain_start: int) -> None:
    """Write one vertex of the farthest mincut to the journal: its projection, and a terminal's rank."""
    draft, skeleton = sweep.draft, sweep.journal.skeleton
    projection = draft.projections[vertex]
    projection.first = draft.nodes[projection.first].final
    if projection.second != ROOT:
        projection.second = draft.nodes[projection.second].final
    member.strand, member.first, member.second = projection.strand, projection.first, projection.second
    member.vertex, member.rank = vertex, NONE
    if sweep.levels[vertex] == entry.level:
        member.rank = skeleton[member.first].own_end
        skeleton[member.first].own_end += 1
        if within(skeleton, member.first, chain_start):
            entry.in_chain_start = vertex
        else:
            entry.beyond = vertex


@helper
def _chain_start(draft: Draft, skeleton: Records) -> int:
    """Return the first skeleton node of the DAG node's *chain*, or NONE if it has no chain.

    It has one if the top of its skeleton holds no terminal, and is a cycle or has just two children. Those
    children, in order, are the chain. A mincut from above can pass only between them.
    """
    children, first = 0, NONE
    for number in range(1, draft.counts[0].nodes):
        if draft.nodes[number].parent == 0:
            children += 1
            if first == NONE or draft.nodes[number].slot < draft.nodes[first].slot:
                first = number
    top = draft.nodes[0]
    is_chain = top.own == 0 and (children == 2 or skeleton[top.final].cycle)
    return int(draft.nodes[first].final) if is_chain else NONE
