"""Every link's and node's outage, with a repair for those alone that follow from nothing else."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from mincut_oracle.answers.pieces import LevelRuns, PieceTable, placed, stacked, without_ranks
from mincut_oracle.answers.span_table import SpanTable
from mincut_oracle.flow.failures import FailureSets, Ragged
from mincut_oracle.kernels.outages.pieces import new_sheet
from mincut_oracle.kernels.outages.unions import LinkOutages, Unions, unite
from mincut_oracle.outages.engine import Engine
from mincut_oracle.outages.terrain import dominates
from mincut_oracle.outages.workshop import written
from mincut_oracle.runtime.arrays import Flags, Longs
from mincut_oracle.runtime.budget import Budget
from mincut_oracle.runtime.chunks import ChunkRunner
from mincut_oracle.tables import NONE

Degradations = Callable[[Longs], Iterator[SpanTable]]
"""The oracle's answers for some links."""


def all_outages(
    engine: Engine, degradations: Degradations | None, runner: ChunkRunner
) -> tuple[PieceTable, PieceTable]:
    """The tables of all links and of all nodes."""
    circuit = engine.circuit
    units = np.maximum(circuit.links.forward, circuit.links.backward)
    # Every cut is a multiple of this, so it serves as one unit.
    unit = int(np.gcd.reduce(engine.lanes.units)) or 1
    is_known = (units <= unit) & (degradations is not None)
    known, links = np.flatnonzero(is_known), np.flatnonzero(~is_known)
    open_links = _open_links(engine)
    is_union = _passed_on_one_way(engine, open_links, units, unit)
    unions, nodes = np.flatnonzero(is_union), np.flatnonzero(~is_union & (engine.levels != 0))

    degraded = _losing_a_unit(engine, degradations(known) if degradations else iter(()), unit, runner.budget)
    repaired = engine.outages(FailureSets.each_link(links) + FailureSets.each_node(nodes), runner)
    link_table = placed(len(units), [(known, degraded), (links, repaired.take(np.arange(len(links))))])
    united = _united(engine, unions, open_links.take(unions), link_table, runner)
    node_table = placed(
        circuit.node_count, [(unions, united), (nodes, repaired.take(len(links) + np.arange(len(nodes))))]
    )
    return link_table, without_ranks(node_table, np.arange(circuit.node_count), engine.rank)


def _losing_a_unit(
    engine: Engine, degradations: Iterator[SpanTable], unit: int, budget: Budget
) -> PieceTable:
    runs, parts = LevelRuns(engine.levels[engine.order]), []
    for part in degradations:
        budget.spend(0, int(runs.counts(part).sum()))
        parts.append(runs.losing(part, unit))
    return stacked(parts)


def _open_links(engine: Engine) -> Ragged:
    """For each node the links on which it can serve others: all but those into a sealed part below it."""
    circuit, (tree, _, vertex_of, _, lane_arcs) = engine.circuit, engine.terrain
    count = circuit.link_count
    used = np.flatnonzero((lane_arcs[:count] != NONE) | (lane_arcs[count : 2 * count] != NONE))
    a, b = circuit.links.a[used], circuit.links.b[used]
    near, far, links = np.append(a, b), np.append(b, a), np.append(used, used)
    is_sealed = tree.places["sealed"][vertex_of[circuit.exits()].clip(min=0)]
    is_open = ~(is_sealed[near] & dominates(tree.places, vertex_of[near], vertex_of[far]))
    is_open &= vertex_of[near] > 0
    return Ragged.from_pairs(circuit.node_count, near[is_open], links[is_open])


def _passed_on_one_way(engine: Engine, open_links: Ragged, units: Longs, unit: int) -> Flags:
    """A flow through a node takes one link in and one out. With two links, or three units, it has no choice.

    A lone source counts too, as it dominates all others.
    """
    below = np.append(0, np.cumsum(np.minimum(units[open_links.items] // unit, 4)))
    is_narrow = (np.diff(open_links.start) <= 2) | (np.diff(below[open_links.start]) <= 3)
    return np.asarray(
        np.where(engine.levels < 0, len(engine.circuit.sources) == 1, is_narrow & (engine.levels > 0))
    )


def _united(
    engine: Engine, nodes: Longs, links: Ragged, link_table: PieceTable, runner: ChunkRunner
) -> PieceTable:
    tree, vertex_of = engine.terrain.tree, engine.terrain.vertex_of
    unions = Unions(
        vertex_of[nodes], links.start, links.items.astype(np.int32), np.empty(len(links.items), np.int64)
    )
    sheet, parts, done = new_sheet(len(engine.rank)), [], 0
    while done < len(nodes):
        write = partial(unite, tree, LinkOutages(*link_table), unions, done, len(nodes), sheet)
        parts.append(written(sheet, write, runner.budget))
        done += len(parts[-1].start) - 1
        runner.report()
    return stacked(parts)
