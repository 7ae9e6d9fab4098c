"""Finding all witnesses, and filing them for the repairs."""

from functools import partial

import numpy as np
from scipy.sparse import csr_array

from mincut_oracle.kernels.outages.bench import Lists, Witnesses
from mincut_oracle.kernels.outages.nearest import find_nearest_cut
from mincut_oracle.kernels.outages.witnesses import find_witnesses
from mincut_oracle.outages.terrain import Terrain
from mincut_oracle.outages.workshop import Benches
from mincut_oracle.runtime.arrays import Flags, Ints, starts_of
from mincut_oracle.runtime.budget import Budget
from mincut_oracle.runtime.chunks import ChunkRunner
from mincut_oracle.tables import NONE

LARGE = 200
"""The entries from which a witness gets the shortcuts of a large one. Answers do not depend on it."""

_SPARE_ENTRIES = 1 << 16
_WITNESSES_AN_OUTAGE = 8
# A kept cut takes a word for every vertex of the graph, so it is for witnesses that are a fair part of it.
_MOST_CUTS, _MOST_VERTICES_AN_ENTRY, _MOST_WORDS_FOR_CUTS = 256, 256, 1 << 25


def find_all_witnesses(terrain: Terrain, runner: ChunkRunner) -> Witnesses:
    count, benches = len(terrain.tree.places), Benches(terrain, 0)
    with runner.stage("witnesses", count):
        chunks = runner.run(partial(_find, benches), range(count), _WITNESSES_AN_OUTAGE)
    parts = [part for chunk in chunks for part in chunk]
    flows = Lists(
        starts_of(np.concatenate([np.diff(part.indptr) for part in parts])),
        np.concatenate([part.indices for part in parts], dtype=np.int32),
        np.concatenate([part.data for part in parts]),
    )
    del chunks, parts
    forward = _selected(flows, flows.amount > 0)
    sinks = _sinks(terrain, forward)
    users, dependants = _turned(forward, len(terrain.graph.arcs)), _turned(sinks, count)
    return Witnesses(flows, sinks, users, dependants, *_nearest_cuts(benches, flows), LARGE)


def _find(benches: Benches, vertices: range, budget: Budget) -> list[csr_array]:
    first, parts = vertices.start, []
    with benches.lend() as bench:
        arcs = len(bench.search.used_arcs)
        room = arcs + _SPARE_ENTRIES
        out = Lists(np.zeros(len(vertices) + 1, np.int64), np.empty(room, np.int32), np.empty(room, np.int64))
        while first < vertices.stop:
            bench.sheet.tally.fill(0)
            done = find_witnesses(bench, first, vertices.stop, out)
            size = int(out.start[done])
            # Four entries count as a piece: real networks have that many more of them.
            budget.spend(int(bench.sheet.tally["work"][0]), size // 4)
            part = _matrix(Lists(out.start[: done + 1], out.item[:size], out.amount[:size]), arcs)
            parts.append(part.sorted_indices())
            first += done
    return parts


def _sinks(terrain: Terrain, forward: Lists) -> Lists:
    """A flow that reaches an earlier turn ends there."""
    heads = terrain.graph.arcs["head"].astype(np.int32)[forward.item]
    turn, sizes = np.array(terrain.graph.vertices["turn"]), np.diff(forward.start)
    first_turns, own_turns = np.repeat(terrain.tree.places["first_turn"], sizes), np.repeat(turn[:-1], sizes)
    return _selected(forward._replace(item=heads), (first_turns <= turn[heads]) & (turn[heads] < own_turns))


def _nearest_cuts(benches: Benches, flows: Lists) -> tuple[Ints, Ints]:
    sizes, width = np.diff(flows.start), len(flows.start)
    large = np.flatnonzero(sizes > max(LARGE, width // _MOST_VERTICES_AN_ENTRY))
    large = large[np.argsort(-sizes[large], kind="stable")][: min(_MOST_CUTS, _MOST_WORDS_FOR_CUTS // width)]
    cuts, cut_of, kept = np.empty((len(large), width), np.int32), np.full(width, NONE, np.int32), 0
    with benches.lend() as bench:
        for vertex in large.tolist():
            cuts[kept] = NONE
            if find_nearest_cut(bench, flows, vertex, cuts[kept]):
                cut_of[vertex] = kept
                kept += 1
    return cuts[:kept], cut_of


def _selected(lists: Lists, kept: Flags) -> Lists:
    entries = np.flatnonzero(kept)
    return Lists(np.searchsorted(entries, lists.start), lists.item[entries], lists.amount[entries])


def _matrix(lists: Lists, items: int) -> csr_array:
    return csr_array((lists.amount, lists.item, lists.start), shape=(len(lists.start) - 1, items))


def _turned(lists: Lists, items: int) -> Lists:
    """For each item, the lists that hold it."""
    columns = _matrix(lists, items).tocsc()
    return Lists(columns.indptr.astype(np.int64), columns.indices.astype(np.int32), columns.data)
