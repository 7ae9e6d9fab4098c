"""Answering any sets of failures: by repairs on the reduced graph, or by computing all levels anew."""

from __future__ import annotations

import math
import threading
from functools import cached_property, partial

import numpy as np

from mincut_oracle.answers.pieces import PieceTable, concatenate_rows, scatter_rows, without_ranks
from mincut_oracle.errors import OutageLimitError
from mincut_oracle.flow.failures import FailureSet, FailureSets, Ragged
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.kernels.flow.graph import INFINITE
from mincut_oracle.kernels.outages.outage import (
    new_thread_state,
)
from mincut_oracle.outages.jobs import Job, Repairs
from mincut_oracle.outages.preparation import Prepared, prepare
from mincut_oracle.outages.witnesses import find_all_witnesses
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.runtime.budget import Budget
from mincut_oracle.runtime.chunks import ChunkRunner
from mincut_oracle.runtime.pools import Pool

SWEEPS_FIRST = 3
"""Preparing for repairs costs about this many sweeps, so it waits until more outages have been asked for."""

# Once the estimate has passed, finishing is better than refusing, unless it was off by this factor.
_ESTIMATE_ERROR = 4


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
        self._repairs: Repairs | None = None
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
        if len(sets) == 1:
            job = self._job(links, most, self._prepare_repairs(1), runner.threads)
            table = job(range(1), runner.budget)
        else:
            table = self._answer_batch(links, runner, most)
        return without_ranks(table, sets.nodes.rows(), self.rank[sets.nodes.items])

    def _answer_batch(self, links: Ragged, runner: ChunkRunner, most: int) -> PieceTable:
        """Return a row for each list of links. An estimate goes first, so that a refusal comes early."""
        repairs = self._prepare_repairs(runner.budget.effort) if len(links.items) else None
        rows = self.prepared.in_best_order(links) if repairs else np.flatnonzero(np.diff(links.start))
        job = self._job(links.take(rows), most, repairs, 1)
        job.check_estimate(Budget(self.elements, runner.budget.effort))
        runner.budget.most_steps *= _ESTIMATE_ERROR
        with runner.stage("outages", len(rows)):
            parts = runner.run(job, range(len(rows)))
        if repairs:
            repairs.states.keep_one()
        return scatter_rows(links.row_count, [(rows, concatenate_rows(parts))])

    def _job(self, links: Ragged, most: int, repairs: Repairs | None, threads: int | None) -> Job:
        return Job(self.flow_network, self.levels, self.order, links, most, repairs, threads)

    def _prepare_repairs(self, effort: float) -> Repairs | None:
        """Return what repairs need, or None if it is too early for that or the witnesses pass the limit."""
        with self._lock:
            if self._repairs is None and self._asked > SWEEPS_FIRST and effort > self._effort_refused:
                network = self.prepared.network
                runner = ChunkRunner(Budget(self.elements, effort), self._threads)
                try:
                    witnesses = find_all_witnesses(network.graph, network.tree, runner)
                except OutageLimitError:
                    self._effort_refused = effort
                else:
                    states = Pool(partial(new_thread_state, network, witnesses))
                    self._repairs = Repairs(network, witnesses, states)
        return self._repairs
