"""The one place to ask about demand. Each part is built when a question first needs it."""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence
from concurrent.futures import Executor
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from mincut_oracle.answers.pieces import concatenate_rows, scatter_rows
from mincut_oracle.answers.span_table import row_sums
from mincut_oracle.demand.cuts import Bottleneck, StarvedCut, StarvedCuts, bottleneck_of
from mincut_oracle.demand.graph import DemandGraph
from mincut_oracle.demand.listing import EvenFlow
from mincut_oracle.demand.results import PICKLE_VERSION, Losers, Shortage, Shortages
from mincut_oracle.demand.tables import Counts, ShortageTable
from mincut_oracle.demand.totals import Totals
from mincut_oracle.errors import InputWarning
from mincut_oracle.flow.demands import Demands
from mincut_oracle.flow.failures import FailureSet, FailureSets
from mincut_oracle.runtime.arrays import Ints, Longs, Numbers, frozen, ranges
from mincut_oracle.runtime.budget import Budget
from mincut_oracle.runtime.chunks import ChunkRunner, sample_first

# A demand of fewer of the even flow's units than this may be served off by more than a millionth.
_LEAST_PRECISE_DEMAND = 1_000_000


class DemandEngine:
    """Answers by the numbers of links and nodes, and in the units of ``demands``. Threads may share it."""

    def __init__(self, demands: Demands, threads: int | None = None) -> None:
        self.demands, self.threads = demands, threads
        self._shortages: Shortages | None = None

    # With nothing out

    @property
    def unserved_units(self) -> int:
        return self.reduced.unserved

    @property
    def unserved(self) -> int | Decimal:
        return self.demands.amount(self.unserved_units)

    @cached_property
    def shares(self) -> Numbers:
        """By node, the fraction of its demand that it gets, or 1 if it has none."""
        if self.unserved_units == 0:
            return frozen(np.ones(len(self.demands.demand)))
        self._warn_if_imprecise(np.arange(len(self._even.shares)), self._even.shares)
        return frozen(self._even.shares)

    @cached_property
    def served(self) -> Numbers:
        """By node, the amount that it gets."""
        return frozen(self._amounts(slice(None), self.shares))

    @property
    def order(self) -> Ints:
        """The nodes with a demand, in the order in which a table's pieces are spans."""
        return frozen(self._even.order)

    # After failures

    def shortage(self, failed: FailureSet) -> Shortage:
        """Return who is served less when these fail together. No limit applies."""
        return self.shortage_of(self.table(FailureSets.of([failed]), None, math.inf), 0)

    def shortages(
        self, executor: Executor | None = None, effort: float = 1, link_ids: Sequence[Any] | None = None
    ) -> Shortages:
        """Return the shortages of all links and nodes. Links can then be named by their ``link_ids``."""
        if self._shortages is None:
            self._shortages = Shortages(self, self.totals(self.single_failures(), executor), link_ids)
        self._shortages.effort = effort
        return self._shortages

    def single_failures(self) -> FailureSets:
        """Return a set for each link, and then one for each node."""
        network = self.demands.flow_network
        links, nodes = np.arange(network.link_count), np.arange(network.node_count)
        return FailureSets.each_link(links) + FailureSets.each_node(nodes)

    def totals(self, sets: FailureSets, executor: Executor | None = None) -> Longs:
        """Return for each set how many more units are unserved than with nothing out. No limit applies."""
        return self.reduced.of(self.graph.failures(sets), self.runner(executor, math.inf))

    def table(
        self,
        sets: FailureSets,
        executor: Executor | None = None,
        effort: float = 1,
        totals: Longs | None = None,
    ) -> ShortageTable:
        """Return who goes without in each set, given their ``totals`` if these are known.

        Raises ``OutageLimitError`` if the lists pass the limit, which ``effort`` multiplies.
        """
        runner = self.runner(executor, effort)
        totals = self.totals(sets, executor) if totals is None else totals
        # Where all were served, somebody can only lose if the total falls.
        rows = np.flatnonzero(totals) if self.unserved_units == 0 else np.arange(len(sets))
        rows, sampled = sample_first(rows)
        job = self._even.job(self.graph.failures(sets.take(rows)), totals[rows])
        parts = runner.run_stage("who goes without", job, len(rows), sampled)
        self._even.workspaces.keep_one()
        return ShortageTable.of(totals, scatter_rows(len(sets), [(rows, concatenate_rows(parts))]))

    def shortage_of(self, table: ShortageTable, row: int) -> Shortage:
        """Return one ``row`` of a ``table``."""
        losers = self.losers(table, row)
        return Shortage(self.demands.amount(table.unserved.item(row)), lambda: losers)

    def losers(self, table: ShortageTable, row: int) -> Losers:
        """Return the nodes of one ``row`` of a ``table``, and what each still gets."""
        pieces = slice(table.start[row], table.start[row + 1])
        starts, ends = table.spans[pieces].T
        numbers = self.order[ranges(starts, ends - starts)]
        rising = np.argsort(numbers)
        numbers, shares = numbers[rising], np.repeat(table.shares[pieces], ends - starts)[rising]
        self._warn_if_imprecise(numbers, shares)
        _, demand, _, decimals, keys = self.demands
        return Losers(numbers, self._amounts(numbers, shares), keys, demand, self.served, decimals)

    def counts(self, table: ShortageTable, weights: Numbers | None = None) -> Counts:
        """Return by row the number, or the ``weights``, of the nodes that lose, and that get nothing."""
        weight = np.ones(len(self.order), np.int64) if weights is None else weights[self.order]
        is_whole = weight.dtype.kind != "f"
        # Spans are differences of these sums, so floats need spare digits.
        below = np.append(0, np.cumsum(weight, dtype=np.int64 if is_whole else np.longdouble))
        short = below[table.spans[:, 1]] - below[table.spans[:, 0]]
        sums = (row_sums(table.start, column) for column in (short, short * (table.shares == 0)))
        return Counts(*(column.astype(np.int64 if is_whole else np.float64) for column in sums))

    # Why

    def starved_cuts(self, failed: FailureSet) -> list[StarvedCut]:
        """Return the connected parts of the short region after a failure, without the failed nodes."""
        return self._starved_cuts.after(failed)

    def bottleneck(self, node: int, failed: FailureSet | None = None) -> Bottleneck | None:
        """Return why a node is short, or None if it is served in full or has failed itself."""
        if failed is None or failed.size == 0:
            return bottleneck_of(self.graph, self._even, node)
        return DemandEngine(_without(self.demands, failed)).bottleneck(node)

    # The parts

    @cached_property
    def graph(self) -> DemandGraph:
        return DemandGraph(self.demands)

    @cached_property
    def reduced(self) -> Totals:
        return Totals(self.graph)

    def runner(self, executor: Executor | None, effort: float) -> ChunkRunner:
        """Return a runner with a fresh budget."""
        return ChunkRunner(Budget(self.graph.elements, effort), self.threads, executor)

    def __getstate__(self) -> dict[str, Any]:
        """Keep the problem and all shortages. The flows are quick to build again."""
        kept = {name: getattr(self, name) for name in ("demands", "threads", "_shortages")}
        return {"version": PICKLE_VERSION, **kept}

    @cached_property
    def _even(self) -> EvenFlow:
        return EvenFlow(self.graph)

    @cached_property
    def _starved_cuts(self) -> StarvedCuts:
        return StarvedCuts(self.graph)

    def _amounts(self, nodes: Numbers | slice, shares: Numbers) -> Numbers:
        return np.asarray(self.demands.demand[nodes] / 10**self.demands.decimals * shares)

    def _warn_if_imprecise(self, nodes: Numbers, shares: Numbers) -> None:
        is_tiny = self.demands.demand[nodes] * self._even.scale < _LEAST_PRECISE_DEMAND
        for node in nodes[is_tiny & (shares > 0) & (shares < 1)][:1].tolist():
            message = (
                f"the demand of node {self.demands.keys[node]!r} is less than 10^-11 of all demands, "
                "so its share of a shortfall is only approximate; totals are exact"
            )
            warnings.warn(message, InputWarning, stacklevel=2)


def _without(demands: Demands, failed: FailureSet) -> Demands:
    """Return the problem in which failed links carry nothing, and failed nodes have and need nothing."""
    network = demands.flow_network
    a, b, forward, backward = network.links
    is_open, is_up = ~failed.link_flags(a, b), ~failed.node_flags(network.node_count)
    links = network.links._replace(forward=forward * is_open, backward=backward * is_open)
    return demands._replace(
        flow_network=network._replace(links=links),
        demand=demands.demand * is_up,
        supply=demands.supply * is_up,
    )
