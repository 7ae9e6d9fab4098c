"""The outage of every link and of every node. Two kinds follow from what is known, and need no repair.

Every cut is a multiple of the greatest common divisor of the capacities, so that serves as one *unit*.

- A link of one unit: its outage is its degradation, which the paper's oracle gives.
- A node with at most three links, each of one unit: whoever loses in its outage also loses in that of one
  of those links, and loses one unit. The node can join the side of a cut that has most of its neighbours.
"""

from collections.abc import Callable, Iterator

import numpy as np

from mincut_oracle.answers.pieces import LevelRuns, PieceTable, concatenate_rows, scatter_rows, without_ranks
from mincut_oracle.answers.span_table import SpanTable
from mincut_oracle.flow.failures import FailureSets, Ragged
from mincut_oracle.outages.engine import Engine
from mincut_oracle.runtime.arrays import Flags, Longs, starts_of
from mincut_oracle.runtime.budget import Budget
from mincut_oracle.runtime.chunks import ChunkRunner

Degradations = Callable[[Longs], Iterator[SpanTable]]
"""Returns the oracle's answers for some links."""

_UNIONS_AT_ONCE = 1 << 14


def all_outages(
    engine: Engine, degradations: Degradations | None, runner: ChunkRunner
) -> tuple[PieceTable, PieceTable]:
    """Return the table of all links' outages, and that of all nodes'."""
    network = engine.flow_network
    units = np.maximum(network.links.forward, network.links.backward)
    unit = int(np.gcd.reduce(network.arcs().units)) or 1
    is_degradation = (units <= unit) & (degradations is not None)
    degraded_links, other_links = np.flatnonzero(is_degradation), np.flatnonzero(~is_degradation)
    is_union = _has_three_units(engine, units > unit)
    united_nodes, other_nodes = np.flatnonzero(is_union), np.flatnonzero(~is_union & (engine.levels != 0))

    answers = degradations(degraded_links) if degradations else iter(())
    link_parts = [(degraded_links, _losing_a_unit(engine, answers, unit, runner.budget))]
    repaired = engine.outages(FailureSets.each_link(other_links) + FailureSets.each_node(other_nodes), runner)
    of_links, of_nodes = np.split(np.arange(len(repaired.start) - 1), [len(other_links)])
    links = scatter_rows(len(units), [*link_parts, (other_links, repaired.take(of_links))])
    node_parts = [(other_nodes, repaired.take(of_nodes))]
    del link_parts, repaired
    for first in range(0, len(united_nodes), _UNIONS_AT_ONCE):
        nodes = united_nodes[first : first + _UNIONS_AT_ONCE]
        united = _unite(links, engine.links_of_nodes.take(nodes))
        runner.budget.spend(0, len(united.values))
        node_parts.append((nodes, without_ranks(united, np.arange(len(nodes)), engine.rank[nodes])))
    return links, scatter_rows(network.node_count, node_parts)


def _losing_a_unit(
    engine: Engine, degradations: Iterator[SpanTable], unit: int, budget: Budget
) -> PieceTable:
    """Return the outages in which each node of a degradation loses one unit."""
    runs, parts = LevelRuns(engine.levels[engine.order]), []
    for part in degradations:
        budget.spend(0, int(runs.counts(part).sum()))
        parts.append(runs.losing(part, unit))
    return concatenate_rows(parts)


def _has_three_units(engine: Engine, is_larger: Flags) -> Flags:
    """Return for each node whether it is no source, and has at most three links, of which none ``is_larger``.

    A bridge to a part that depends on the node alone is not counted, as no flow to anyone else takes it.
    """
    a, b, _, _ = engine.flow_network.links
    count, reduction = len(engine.levels), engine.prepared.network.reduction
    loops = reduction.edges[reduction.empty + 1 :]
    is_bridge = (loops["second"] == reduction.empty) & (loops["first"] < reduction.empty)
    bridges = np.bincount(loops["x"][is_bridge], minlength=count + 1)[:count]
    degree = np.bincount(np.append(a, b), minlength=count) - bridges
    degree[a[is_larger]] = degree[b[is_larger]] = 4
    return np.asarray((degree <= 3) & (engine.levels > 0))


def _unite(table: PieceTable, groups: Ragged) -> PieceTable:
    """Return for each group the union of its rows of the table. Pieces that overlap must have one value."""
    parts = table.take(groups.items)
    # With the group in the upper half of a code, one sort and one running maximum serve all groups.
    starts, ends = groups.rows()[parts.rows()] << 32 | parts.spans.T
    order = np.argsort(starts)
    starts, ends, values = starts[order], np.maximum.accumulate(ends[order]), parts.values[order]
    opens = np.ones(len(starts) + 1, np.bool_)
    opens[1:-1] = (starts[1:] > ends[:-1]) | (values[1:] != values[:-1])
    spans = np.column_stack((starts[opens[:-1]], ends[opens[1:]])).astype(np.int32)
    return PieceTable(starts_of(opens)[parts.start[groups.start]], spans, values[opens[:-1]])
