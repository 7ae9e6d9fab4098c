"""The one way to answer a failure: by a repair where that beats a sweep, and else by a sweep."""

from __future__ import annotations

import math
import threading
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from mincut_oracle.answers.pieces import PieceTable, one_row, placed, stacked, without_ranks
from mincut_oracle.errors import OutageLimitError
from mincut_oracle.flow.build import node_levels
from mincut_oracle.flow.failures import FailureSet, FailureSets, Ragged
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.kernels.flow.graph import INFINITE
from mincut_oracle.kernels.outages.bench import Witnesses
from mincut_oracle.kernels.outages.outage import Failures, answer_outages
from mincut_oracle.outages.terrain import Terrain, survey
from mincut_oracle.outages.witnesses import find_all_witnesses
from mincut_oracle.outages.workshop import Benches, written
from mincut_oracle.runtime.arrays import Ints, Longs, starts_of
from mincut_oracle.runtime.budget import Budget
from mincut_oracle.runtime.chunks import ChunkRunner
from mincut_oracle.tables import NONE

SWEEPS_FIRST = 3
"""The witnesses cost about this many sweeps, so they are found once more outages have been asked for."""

STEPS_OF_A_SWEEP = 500
"""For each node and link. A repair that takes more gives way to a sweep."""

# One outage in this many is done first, and may take this share of the budget.
_SAMPLE, _SAMPLE_SHARE = 256, 1 / 32


class Engine:
    """Threads may share it. ``levels`` and ``rank`` are by node; without ranks it makes its own."""

    def __init__(self, circuit: FlowNetwork, levels: Longs, rank: Ints | None, threads: int | None) -> None:
        self.circuit, self.levels, self._threads = circuit.without_slack_limits(), levels, threads
        self.lanes = self.circuit.arcs()
        self.elements = circuit.node_count + circuit.link_count
        self._given_rank = rank
        self.rank = self.terrain.rank if rank is None else rank
        self.order = np.empty_like(self.rank)
        self.order[self.rank] = np.arange(len(levels))
        self._asked = 0
        self._repairs: _Repairs | None = None
        self._effort_refused = 0.0
        self._lock = threading.Lock()

    @cached_property
    def terrain(self) -> Terrain:
        return survey(self.circuit, self.levels, self._given_rank)

    @cached_property
    def _of_nodes(self) -> Ragged:
        """Each node's outage. To stop what passes a node, its limit or its incoming lanes will do."""
        circuit, (tails, heads, _) = self.circuit, self.lanes
        by_tail = np.zeros(circuit.size, np.bool_)
        by_tail[circuit.sources] = by_tail[circuit.exits()[circuit.sources]] = by_tail[circuit.limited] = True
        leaving, entering = (
            np.flatnonzero(by_tail[tails]),
            np.flatnonzero(~by_tail[heads[: 2 * circuit.link_count]]),
        )
        nodes = circuit.node_of()[np.append(tails[leaving], heads[entering])]
        return Ragged.from_pairs(circuit.node_count, nodes, np.append(leaving, entering))

    def outage(self, failed: FailureSet, most: int = INFINITE) -> PieceTable:
        """Return a table with one row, for this set. No limit on work applies."""
        runner = ChunkRunner(Budget(self.elements, math.inf), self._threads)
        return self.outages(FailureSets.of([failed]), runner, most)

    def outages(self, sets: FailureSets, runner: ChunkRunner, most: int = INFINITE) -> PieceTable:
        """Return a row for each set, without its failed nodes. A failed arc loses at most ``most`` units."""
        links, of_nodes = sets.links, self._of_nodes.take(sets.nodes.items)
        rows = np.concatenate([links.rows(), links.rows(), sets.nodes.rows()[of_nodes.rows()]])
        lanes = np.concatenate([links.items, links.items + self.circuit.link_count, of_nodes.items])
        table = self._answer(Ragged.from_pairs(len(sets), rows, lanes), runner, most)
        return without_ranks(table, sets.nodes.rows(), self.rank[sets.nodes.items])

    def _answer(self, rows: Ragged, runner: ChunkRunner, most: int) -> PieceTable:
        count = len(rows.start) - 1
        self._asked += count
        repairs = (
            self._prepared(runner.budget.effort if count > 1 else 1)
            if count and self._asked > SWEEPS_FIRST
            else None
        )
        sample, rest = self._by_place(rows) if repairs and count > 1 else (np.arange(0), np.arange(count))
        order = np.append(sample, rest)
        rows = rows.take(order) if count > 1 else rows
        job = _Job(self.circuit, self.levels, self.order, rows, most, 1 if count > 1 else runner.threads)
        if repairs:
            job.repairs, job.failures = repairs, self._failures(rows, most)
        with runner.stage("outages", len(order)):
            with runner.budget.sampling(_SAMPLE_SHARE):
                parts = runner.run(job, range(len(sample)))
            parts += runner.run(job, range(len(sample), len(order)))
        if repairs:
            repairs.benches.keep_one()
        return placed(count, [(order, stacked(parts))]) if count != 1 else parts[0]

    def _prepared(self, effort: float) -> _Repairs | None:
        """None if the witnesses themselves pass the limit."""
        with self._lock:
            if self._repairs is None and effort > self._effort_refused:
                runner = ChunkRunner(Budget(self.elements, effort), self._threads)
                try:
                    witnesses = find_all_witnesses(self.terrain, runner)
                    self._repairs = _Repairs(witnesses, Benches(self.terrain, len(witnesses.users.item)))
                except OutageLimitError:
                    self._effort_refused = effort
        return self._repairs

    def _by_place(self, rows: Ragged) -> tuple[Longs, Longs]:
        """A sample of the rows, and the rest. Neighbours follow each other, to share the cache."""
        arcs = np.append(self.terrain.lane_arcs[rows.items], NONE)
        busy = np.flatnonzero(np.diff(starts_of(arcs != NONE)[rows.start]))
        order = busy[np.argsort(np.maximum.reduceat(arcs, rows.start[:-1])[busy], kind="stable")]
        sampled = np.arange(len(order)) % _SAMPLE == _SAMPLE - 1
        return order[sampled], order[~sampled]

    def _failures(self, rows: Ragged, most: int) -> Failures:
        """Parallel lanes share an arc, and their units add up."""
        count, width = len(rows.start) - 1, len(self.terrain.graph.arcs)
        arcs = self.terrain.lane_arcs[rows.items]
        codes = np.repeat(np.arange(count) * width, np.diff(rows.start)) + arcs
        codes, merged = np.unique(codes[arcs != NONE], return_inverse=True)
        units = np.zeros(len(codes), np.int64)
        np.add.at(units, merged, np.minimum(self.lanes.units[rows.items[arcs != NONE]], most))
        start = np.searchsorted(codes, np.arange(count + 1) * width)
        return Failures(start, (codes % max(width, 1)).astype(np.int32), units, _sweep_steps(self.circuit))


class _Repairs(NamedTuple):
    witnesses: Witnesses
    benches: Benches


@dataclass
class _Job:
    """All that a thread, or a worker of a cluster, needs for any chunk of the rows."""

    circuit: FlowNetwork
    levels: Longs
    order: Ints
    rows: Ragged
    most: int
    threads_of_a_sweep: int | None
    repairs: _Repairs | None = None
    failures: Failures | None = None

    def __call__(self, chunk: range, budget: Budget) -> PieceTable:
        if self.repairs is None or self.failures is None:
            return stacked([self._sweep(row, budget) for row in chunk])
        parts, row = [], chunk.start
        with self.repairs.benches.lend() as bench:
            while row < chunk.stop:
                repair = partial(
                    answer_outages, bench, self.repairs.witnesses, self.failures, row, chunk.stop
                )
                parts.append(written(bench.sheet, repair, budget))
                row += len(parts[-1].start) - 1
                if bench.counts["gave_up"][0]:
                    parts.append(self._sweep(row, budget))
                    row += 1
        return stacked(parts) if len(parts) != 1 else parts[0]

    def _sweep(self, row: int, budget: Budget) -> PieceTable:
        lanes = self.rows.items[self.rows.start[row] : self.rows.start[row + 1]]
        after = node_levels(self.circuit.lowered(lanes, self.most), self.threads_of_a_sweep)
        table = one_row(self.levels[self.order], after[self.order])
        budget.spend(_sweep_steps(self.circuit), len(table.values))
        return table


def _sweep_steps(circuit: FlowNetwork) -> int:
    # The least sweep still pays for its calls and allocations.
    return STEPS_OF_A_SWEEP * (circuit.size + circuit.link_count + 200)
