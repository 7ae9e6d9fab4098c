"""Answers from the paper's oracle, for a network of two-way links whose nodes limit nothing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.answers.build_oracles import build_oracle
from mincut_oracle.answers.labels import Labels, make_labels
from mincut_oracle.answers.pieces import PieceTable
from mincut_oracle.answers.span_table import SpanTable, concatenate_tables, sum_rows
from mincut_oracle.flow.failures import FailureSet
from mincut_oracle.flow.residual import Cut, Mincuts
from mincut_oracle.node_set import NodeSet, Ranking
from mincut_oracle.oracle import Oracle
from mincut_oracle.outages.results import Outage
from mincut_oracle.runtime.arrays import Flags, Ints, Longs, Numbers, frozen
from mincut_oracle.runtime.chunks import ChunkRunner
from mincut_oracle.sensitivity.degradations import link_degradations, link_impacts
from mincut_oracle.sensitivity.interface import DependencyFinder, Sensitivity

if TYPE_CHECKING:
    from mincut_oracle.outages.engine import Engine
    from mincut_oracle.sensitivity.fast_index import FastIndex

# All degradations are kept in a table while they average at most this many spans. Past it, the index answers.
_MOST_SPANS_A_LINK = 8


class OracleSensitivity(Sensitivity):
    """Besides the shared questions, it answers batches, and gives the sides of mincuts."""

    @cached_property
    def oracle(self) -> Oracle:
        return build_oracle(self.network, self.flow_network.sources, self.threads)

    @cached_property
    def index(self) -> FastIndex:
        """The index of ancestors that makes single queries fast."""
        from mincut_oracle.sensitivity.fast_index import FastIndex

        return FastIndex(self.oracle)

    @cached_property
    def levels(self) -> Longs:
        """Read from the oracle if that is there. Otherwise the first sweep alone is cheaper."""
        return frozen(self.oracle.levels()) if "oracle" in vars(self) else super().levels

    @cached_property
    def ranking(self) -> Ranking:
        return self.oracle.ranking

    @cached_property
    def engine(self) -> Engine:
        from mincut_oracle.outages.engine import Engine

        rank = np.array(self.ranking.rank)
        return Engine(self.flow_network, self.levels, rank, self.threads)

    def build(self) -> None:
        _ = self.oracle

    def degradation(self, link: int) -> NodeSet:
        if views := self._table_views:
            begin, bounds = views
            return NodeSet(self.ranking, bounds[begin[link] : begin[link + 1]])
        x, y = int(self.network.a[link]), int(self.network.b[link])
        return self.index.degradation(x, y if self.network.units[link] else x)

    def degradations(self, links: slice | Longs = slice(None)) -> Iterator[SpanTable]:
        return link_degradations(self.network, self.oracle, links)

    def impacts(self, weights: Numbers | None) -> Numbers:
        return link_impacts(self.network, self.oracle, self.ranking.weight_below(weights), self.threads)

    def insertion(self, x: int, y: int) -> NodeSet:
        return self.index.insertion(x, y)

    def gains_from(self, node: int, xs: Ints, ys: Ints) -> Flags:
        return self.index.each_gains(xs, ys, np.full(len(xs), node, np.int32))

    def dependencies(self, node: int) -> Longs:
        if self._dependency_finder:
            return self._dependency_finder.links_holding(int(self.ranking.rank[node]))
        links = np.arange(self.network.link_count)
        return links[self.each_loses(links, np.full(len(links), node, np.int32))]

    def mincuts(self, node: int) -> Mincuts:
        sides = self.index.nearest_mincut(node), self.index.farthest_mincut(node)
        return Mincuts(self.dependencies(node), *map(self._cut_around, sides))

    def labels(self) -> Labels:
        return make_labels(self.network, self.ranking, self.degradations(), self.oracle)

    def gains(self, xs: Ints, ys: Ints, weights: Numbers | None) -> Numbers:
        """Return for each i the size or the weight of the insertion of ``xs[i]``-``ys[i]``."""
        return sum_rows(self.index.gainers(xs, ys), self.ranking.weight_below(weights))

    def each_loses(self, links: Longs, nodes: Ints) -> Flags:
        """Return for each i whether the degradation of ``links[i]`` holds ``nodes[i]``."""
        network = self.network
        return self.index.each_loses(network.a[links], network.b[links], nodes) & (network.units[links] > 0)

    def built(self) -> dict[str, Any]:
        return {"oracle": vars(self).get("oracle"), "_outages": self.known_outages}

    def restore(self, built: dict[str, Any]) -> None:
        super().restore(built)
        if built.get("oracle") is not None:
            self.oracle = built["oracle"]

    def _compute_outages(self, runner: ChunkRunner) -> tuple[PieceTable, PieceTable]:
        from mincut_oracle.outages.single_failures import all_outages

        return all_outages(self.engine, self.degradations, runner)

    def _compute_outage(self, failed: FailureSet) -> Outage:
        """Return a set's outage. That of a link of one unit is its degradation, which the oracle knows."""
        if failed.size == len(failed.links) == 1 and self.network.units[failed.links[0]] <= 1:
            return self.baseline.losing_a_unit(next(self.degradations(failed.links)).spans)
        return super()._compute_outage(failed)

    @cached_property
    def _table(self) -> SpanTable | None:
        """All degradations, or None where cuts nest so deeply that they would take too much room."""
        return concatenate_tables(self.degradations(), _MOST_SPANS_A_LINK * self.network.link_count)

    @cached_property
    def _table_views(self) -> tuple[Sequence[int], Sequence[int]] | None:
        """Where each link's bounds begin, and all bounds. Looking one up is quicker than calling a kernel."""
        table = self._table
        return table and ((2 * table.start).data, table.spans.ravel().data)

    @cached_property
    def _dependency_finder(self) -> DependencyFinder | None:
        return self._table and DependencyFinder(self._table)

    def _cut_around(self, side: Flags) -> Cut:
        network = self.network
        links = np.flatnonzero((side[network.a] != side[network.b]) & (network.units > 0))
        return Cut(links, network.units[links], links[:0], links[:0])
