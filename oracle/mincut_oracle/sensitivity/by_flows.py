"""Answers from maximum flows, for a network with one-way links or limits on nodes."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.answers.labels import Labels, make_labels
from mincut_oracle.answers.pieces import PieceTable
from mincut_oracle.answers.span_table import SpanTable, sum_rows
from mincut_oracle.flow.failures import FailureSet, FailureSets
from mincut_oracle.flow.residual import Mincuts, ResidualGraph
from mincut_oracle.node_set import NodeSet, Ranking
from mincut_oracle.oracle import only_answer
from mincut_oracle.runtime.arrays import Flags, Ints, Longs, Numbers
from mincut_oracle.runtime.chunks import ChunkRunner
from mincut_oracle.sensitivity.interface import DependencyFinder, Sensitivity

if TYPE_CHECKING:
    from mincut_oracle.outages.engine import Engine


class FlowSensitivity(Sensitivity):
    """A degradation is the outage of one unit, and an insertion takes a sweep.

    The questions about one node are read from the residual graph of its maximum flow.
    """

    # The ranks that a pickle's tables were made in. Otherwise the engine chooses them.
    _restored_rank: Ints | None = None

    @cached_property
    def ranking(self) -> Ranking:
        return Ranking(self.network.keys, self.engine.rank)

    @cached_property
    def engine(self) -> Engine:
        from mincut_oracle.outages.engine import Engine

        return Engine(self.flow_network, self.levels, self._restored_rank, self.threads)

    def build(self) -> None:
        _ = self.levels

    def degradation(self, link: int) -> NodeSet:
        table = self.engine.outage(FailureSet.of([link]), most=1)
        return NodeSet(self.ranking, only_answer([table.losers()]))

    def degradations(self) -> Iterator[SpanTable]:
        return iter([self._table])

    def impacts(self, weights: Numbers | None) -> Numbers:
        return sum_rows(self.degradations(), self.ranking.weight_below(weights))

    def insertion(self, x: int, y: int) -> NodeSet:
        from mincut_oracle.flow.build import node_levels

        larger = self.flow_network.with_link(x, y, self.network.orientation).without_slack_limits()
        return self.ranking.node_set(np.flatnonzero(node_levels(larger, self.threads) > self.levels))

    def gains_from(self, node: int, xs: Ints, ys: Ints) -> Flags:
        return ResidualGraph(self.flow_network, node).gains_from(xs, ys, self.network.orientation)

    def dependencies(self, node: int) -> Longs:
        """Return them from one maximum flow, unless all degradations are known already."""
        if "_table" in vars(self):
            return self._dependency_finder.links_holding(int(self.ranking.rank[node]))
        return ResidualGraph(self.flow_network.without_slack_limits(), node).links_of_mincuts()

    def mincuts(self, node: int) -> Mincuts:
        return ResidualGraph(self.flow_network, node).mincuts()

    def labels(self) -> Labels:
        return make_labels(self.network, self.ranking, self.degradations(), None)

    def restore(self, built: dict[str, Any]) -> None:
        super().restore(built)
        if self.known_outages is not None:
            self._restored_rank = np.array(self.known_outages._baseline.ranking.rank)

    def _compute_outages(self, runner: ChunkRunner) -> tuple[PieceTable, PieceTable]:
        from mincut_oracle.outages.single_failures import all_outages

        return all_outages(self.engine, None, runner)

    @cached_property
    def _table(self) -> SpanTable:
        """All degradations. They count against the limit on work, as outages do."""
        if self.known_outages is not None and (self.network.units <= 1).all():
            return self.known_outages.links.losers()
        each_link = FailureSets.each_link(np.arange(self.network.link_count))
        return self.engine.outages(each_link, self._runner(), most=1).losers()

    @cached_property
    def _dependency_finder(self) -> DependencyFinder:
        return DependencyFinder(self._table)
