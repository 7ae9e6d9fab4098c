"""Answering any sets of failures: by repairs on the reduced graph, or by computing all levels anew."""

from __future__ import annotations

import math
import threading
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from mincut_oracle.answers.pieces import PieceTable, concatenate_rows, one_row, scatter_rows, without_ranks
from mincut_oracle.errors import OutageLimitError
from mincut_oracle.flow.build import node_levels
from mincut_oracle.flow.failures import FailureSet, FailureSets, Ragged
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.kernels.flow.graph import INFINITE
from mincut_oracle.kernels.outages.outage import (
    FailedLinks,
    ReducedNetwork,
    ThreadState,
    answer_outages,
    new_thread_state,
)
from mincut_oracle.kernels.outages.workspace import Witnesses
from mincut_oracle.outages.reduction import Prepared, prepare
from mincut_oracle.outages.witnesses import find_all_witnesses
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.runtime.budget import Budget
from mincut_oracle.runtime.chunks import ChunkRunner
from mincut_oracle.runtime.pools import Pool

SWEEPS_FIRST = 3
"""Preparing for repairs costs about this many sweeps, so it waits until more outages have been asked for."""

STEPS_OF_A_SWEEP = 500
"""What computing all levels anew is reckoned to take, for each node and link. A longer repair gives way."""

# One outage in this many is done first, and may take this fraction of the budget.
_SAMPLE, _SAMPLE_FRACTION = 64, 1 / 32
# Once the sample has passed, finishing is better than refusing, unless the sample was off by this factor.
_SAMPLE_ERROR = 4


class Engine:
    """Computes the outages of one network. Threads may share it.

    ``levels`` and ``rank`` are by node. If ``rank`` is None, the engine chooses its own.
    """

    def __init__(
        self, flow_network: FlowNetwork, levels: Longs, rank: Ints | None, threads: int | None
    ) -> None:
        self.flow_network, self.levels = flow_network.without_slack_limits(), levels
        self.elements = flow_network.node_count + flow_network.link_count
        self._given_rank, self._threads = rank, threads
        self.rank = self.prepared.rank if rank is None else rank
        self.order = np.empty_like(self.rank)
        self.order[self.rank] = np.arange(len(levels))
        self._asked = 0
        self._repairs: _Repairs | None = None
        self._effort_refused = 0.0
        self._lock = threading.Lock()

    @cached_property
    def prepared(self) -> Prepared:
        """The reduced network."""
        return prepare(self.flow_network, self.levels, self._given_rank, self._threads)

    @cached_property
    def links_of_nodes(self) -> Ragged:
        """Each node's links. For everyone else, a node's outage is that of all its links."""
        a, b, _, _ = self.flow_network.links
        return Ragged.from_pairs(len(self.levels), np.append(a, b), np.tile(np.arange(len(a)), 2))

    def outage(self, failed: FailureSet, most: int = INFINITE) -> PieceTable:
        """Return a table with one row, for this set. No limit on work applies."""
        runner = ChunkRunner(Budget(self.elements, math.inf), self._threads)
        return self.outages(FailureSets.of([failed]), runner, most)

    def outages(self, sets: FailureSets, runner: ChunkRunner, most: int = INFINITE) -> PieceTable:
        """Return a row for each set, without its failed nodes. A failed link loses at most ``most`` units."""
        links = sets.links
        if len(sets.nodes.items):
            of_nodes = self.links_of_nodes.take(sets.nodes.items)
            rows = np.append(links.rows(), sets.nodes.rows()[of_nodes.rows()])
            links = Ragged.from_pairs(len(sets), rows, np.append(links.items, of_nodes.items))
        self._asked += len(sets)
        table = (
            self._answer_one(links, runner, most)
            if len(sets) == 1
            else self._answer_many(links, runner, most)
        )
        return without_ranks(table, sets.nodes.rows(), self.rank[sets.nodes.items])

    def _answer_one(self, links: Ragged, runner: ChunkRunner, most: int) -> PieceTable:
        return self._job(links, most, self._prepare_repairs(1), runner.threads)(range(1), runner.budget)

    def _answer_many(self, links: Ragged, runner: ChunkRunner, most: int) -> PieceTable:
        """Return a row for each list of links. A sample goes first, so that a refusal comes early."""
        repairs = self._prepare_repairs(runner.budget.effort) if len(links.items) else None
        rows = self.prepared.in_best_order(links) if repairs else np.flatnonzero(np.diff(links.start))
        is_sampled = np.arange(len(rows)) % _SAMPLE == _SAMPLE - 1
        rows, sampled = np.append(rows[is_sampled], rows[~is_sampled]), int(is_sampled.sum())
        job = self._job(links.take(rows), most, repairs, 1)
        with runner.stage("outages", len(rows)):
            with runner.budget.sampling(_SAMPLE_FRACTION):
                parts = runner.run(job, range(sampled))
            runner.budget.most_steps *= _SAMPLE_ERROR
            parts += runner.run(job, range(sampled, len(rows)))
        if repairs:
            repairs.states.keep_one()
        return scatter_rows(links.row_count, [(rows, concatenate_rows(parts))])

    def _job(self, links: Ragged, most: int, repairs: _Repairs | None, threads: int | None) -> _Job:
        # Even the smallest sweep pays for its calls and allocations.
        sweep_steps = int(STEPS_OF_A_SWEEP * (self.flow_network.size + self.flow_network.link_count + 200))
        failed = FailedLinks(links.start, links.items, most, sweep_steps)
        return _Job(self.flow_network, self.levels, self.order, failed, repairs, threads)

    def _prepare_repairs(self, effort: float) -> _Repairs | None:
        """Return what repairs need, or None if it is too early for that or the witnesses pass the limit."""
        with self._lock:
            if self._repairs is None and self._asked > SWEEPS_FIRST and effort > self._effort_refused:
                network, runner = (
                    self.prepared.network,
                    ChunkRunner(Budget(self.elements, effort), self._threads),
                )
                try:
                    witnesses = find_all_witnesses(network.graph, network.tree, runner)
                    self._repairs = _Repairs(
                        network, witnesses, Pool(partial(new_thread_state, network, witnesses))
                    )
                except OutageLimitError:
                    self._effort_refused = effort
        return self._repairs


class _Repairs(NamedTuple):
    network: ReducedNetwork
    witnesses: Witnesses
    states: Pool[ThreadState]


@dataclass
class _Job:
    """All that a thread, or a worker of a cluster, needs to answer any chunk of some outages."""

    flow_network: FlowNetwork
    levels: Longs
    order: Ints
    failed: FailedLinks
    repairs: _Repairs | None
    threads_of_a_sweep: int | None

    def __call__(self, chunk: range, budget: Budget) -> PieceTable:
        if self.repairs is None:
            return concatenate_rows([self._sweep(row, budget) for row in chunk])
        parts, row = [], chunk.start
        with self.repairs.states.borrow() as state:
            answer = partial(answer_outages, self.repairs.network, self.repairs.witnesses, state, self.failed)
            if row > 0:
                # An outage may reuse the repair of the one before. Redo that one free of charge, so that the
                # count of steps does not depend on where chunks begin.
                answer((row - 1, row))
            while row < chunk.stop:
                done, steps = answer((row, chunk.stop))
                parts.append(_collect(state, done))
                budget.spend(steps, len(parts[-1].values))
                row += done
                if state.status["gave_up"][0]:
                    parts.append(self._sweep(row, budget))
                    row += 1
        return concatenate_rows(parts) if len(parts) != 1 else parts[0]

    def _sweep(self, row: int, budget: Budget) -> PieceTable:
        """Return one outage, by computing the levels of the network without its links."""
        links = self.failed.links[self.failed.start[row] : self.failed.start[row + 1]]
        lowered = self.flow_network.lowered(
            np.append(links, links + self.flow_network.link_count), self.failed.most
        )
        table = one_row(self.levels[self.order], node_levels(lowered, self.threads_of_a_sweep)[self.order])
        budget.spend(self.failed.most_steps, len(table.values))
        return table


def _collect(state: ThreadState, count: int) -> PieceTable:
    """Return a copy of the ``count`` answers that the kernel has just written."""
    start = np.append(0, state.output.ends[:count]).astype(np.int64)
    pieces = state.output.pieces[: start[-1]]
    return PieceTable(start, np.column_stack((pieces["begin"], pieces["end"])), np.array(pieces["value"]))
