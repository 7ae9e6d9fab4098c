"""Finding the witnesses of the reduced graph's vertices, and indexing them for the repairs."""

from functools import partial

import numpy as np
from scipy.sparse import csr_array

from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.outages.nearest_cuts import find_nearest_cut
from mincut_oracle.kernels.outages.witnesses import find_witnesses
from mincut_oracle.kernels.outages.workspace import AmountLists, Witnesses, Workspace, new_workspace
from mincut_oracle.runtime.arrays import Flags, Ints, Longs, starts_of
from mincut_oracle.runtime.budget import Budget
from mincut_oracle.runtime.chunks import ChunkRunner
from mincut_oracle.runtime.pools import Pool
from mincut_oracle.tables import NONE, Records

LARGE = 200
"""The entries from which a witness gets the shortcuts of a large one. Answers do not depend on it."""

_SPARE_ENTRIES = 1 << 16
_WITNESSES_AN_OUTAGE = 8
# A kept cut takes a word for every vertex of the graph, so it is for witnesses that are a fair part of it.
_MOST_CUTS, _MOST_VERTICES_AN_ENTRY, _MOST_WORDS_FOR_CUTS = 256, 256, 1 << 25


def find_all_witnesses(graph: Graph, tree: Records, runner: ChunkRunner) -> Witnesses:
    """Return every vertex's witness. Raises ``OutageLimitError`` if they pass the runner's budget."""
    count, workspaces = len(tree), Pool(partial(new_workspace, tree, graph, 0))
    with runner.stage("witnesses", count):
        chunks = runner.run(partial(_find_chunk, workspaces), range(count), _WITNESSES_AN_OUTAGE)
    parts = [part for matrices, _ in chunks for part in matrices]
    carried = np.concatenate([values for _, values in chunks])
    flows = AmountLists(
        starts_of(np.concatenate([np.diff(part.indptr) for part in parts])),
        np.concatenate([part.indices for part in parts], dtype=np.int32),
        np.concatenate([part.data for part in parts]),
    )
    del chunks, parts
    forward = _select(flows, flows.amount > 0)
    sinks = _sinks(graph, tree, forward)
    by_arc, by_sink = _transpose(forward, len(graph.arcs)), _transpose(sinks, count)
    return Witnesses(flows, carried, sinks, by_arc, by_sink, *_nearest_cuts(workspaces, flows), LARGE)


def _find_chunk(
    workspaces: Pool[Workspace], vertices: range, budget: Budget
) -> tuple[list[csr_array], Longs]:
    """Return these vertices' witnesses, as sparse matrices of flows by vertex and arc, and their values."""
    first, parts, carried = vertices.start, [], np.empty(len(vertices), np.int64)
    with workspaces.borrow() as workspace:
        arcs = len(workspace.search.used_arcs)
        room = arcs + _SPARE_ENTRIES
        out = AmountLists(
            np.zeros(len(vertices) + 1, np.int64), np.empty(room, np.int32), np.empty(room, np.int64)
        )
        while first < vertices.stop:
            workspace.counts["steps"] = 0
            done = find_witnesses(
                workspace, first, vertices.stop, LARGE, out, carried[first - vertices.start :]
            )
            size = int(out.start[done])
            # Four entries count as a piece: real networks have that many more of them.
            budget.spend(int(workspace.counts["steps"][0]), size // 4)
            part = _matrix(AmountLists(out.start[: done + 1], out.item[:size], out.amount[:size]), arcs)
            parts.append(part.sorted_indices())
            first += done
    return parts, carried


def _sinks(graph: Graph, tree: Records, forward: AmountLists) -> AmountLists:
    """Return what each witness sends into earlier siblings. A flow that reaches one ends there."""
    heads = graph.arcs["head"].astype(np.int32)[forward.item]
    order, sizes = np.array(graph.vertices["order"]), np.diff(forward.start)
    first_sibling, own = np.repeat(tree["first_sibling"], sizes), np.repeat(order[:-1], sizes)
    return _select(forward._replace(item=heads), (first_sibling <= order[heads]) & (order[heads] < own))


def _nearest_cuts(workspaces: Pool[Workspace], flows: AmountLists) -> tuple[Ints, Ints]:
    """Return the fields ``cuts`` and ``cut_of`` of ``Witnesses``, for the largest witnesses."""
    sizes, width = np.diff(flows.start), len(flows.start)
    large = np.flatnonzero(sizes > max(LARGE, width // _MOST_VERTICES_AN_ENTRY))
    large = large[np.argsort(-sizes[large], kind="stable")][: min(_MOST_CUTS, _MOST_WORDS_FOR_CUTS // width)]
    cuts, cut_of, kept = np.empty((len(large), width), np.int32), np.full(width, NONE, np.int32), 0
    with workspaces.borrow() as workspace:
        for vertex in large.tolist():
            cuts[kept] = NONE
            if find_nearest_cut(workspace, flows, vertex, cuts[kept]):
                cut_of[vertex] = kept
                kept += 1
    return cuts[:kept], cut_of


def _select(lists: AmountLists, kept: Flags) -> AmountLists:
    entries = np.flatnonzero(kept)
    return AmountLists(np.searchsorted(entries, lists.start), lists.item[entries], lists.amount[entries])


def _matrix(lists: AmountLists, items: int) -> csr_array:
    return csr_array((lists.amount, lists.item, lists.start), shape=(len(lists.start) - 1, items))


def _transpose(lists: AmountLists, items: int) -> AmountLists:
    """Return for each item the lists that hold it, with its amounts."""
    columns = _matrix(lists, items).tocsc()
    return AmountLists(columns.indptr.astype(np.int64), columns.indices.astype(np.int32), columns.data)
