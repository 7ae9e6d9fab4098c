"""The questions about connectivity that every network answers, by the numbers of nodes and links."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.answers.labels import Labels
from mincut_oracle.answers.pieces import PieceTable
from mincut_oracle.answers.span_table import SpanFinder, SpanTable
from mincut_oracle.flow.failures import FailureSet, FailureSets
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.flow.residual import Mincuts
from mincut_oracle.network import Network
from mincut_oracle.node_set import NodeSet, Ranking
from mincut_oracle.outages.catalogue import Outages
from mincut_oracle.outages.results import Baseline, Outage
from mincut_oracle.runtime.arrays import Flags, Ints, Longs, Numbers, frozen
from mincut_oracle.runtime.budget import Budget, checked_effort
from mincut_oracle.runtime.chunks import ChunkRunner

if TYPE_CHECKING:
    from mincut_oracle.outages.engine import Engine


@dataclass(eq=False)
class Sensitivity(ABC):
    """The connectivities of one network, and how they change. Each part is built when it is first needed.

    Outages work alike for every network, so they are answered here. The rest is left to the two subclasses.
    """

    network: Network
    flow_network: FlowNetwork
    threads: int | None
    effort: float
    known_outages: Outages | None = field(default=None, init=False)

    @cached_property
    def levels(self) -> Longs:
        """Each node's connectivity in units, and -1 for a source."""
        from mincut_oracle.flow.build import node_levels

        return frozen(node_levels(self.flow_network.without_slack_limits(), self.threads))

    @cached_property
    @abstractmethod
    def ranking(self) -> Ranking:
        """The order of the nodes in which answers are spans."""

    @cached_property
    @abstractmethod
    def engine(self) -> Engine:
        """What computes outages."""

    @abstractmethod
    def build(self) -> None:
        """Compute now what every question starts from."""

    @abstractmethod
    def degradation(self, link: int) -> NodeSet:
        """Return who loses when the link loses one unit."""

    @abstractmethod
    def degradations(self) -> Iterator[SpanTable]:
        """Return every link's degradation, in parts."""

    @abstractmethod
    def impacts(self, weights: Numbers | None) -> Numbers:
        """Return the size or the weight of every link's degradation."""

    @abstractmethod
    def insertion(self, x: int, y: int) -> NodeSet:
        """Return who gains from a new link between two nodes."""

    @abstractmethod
    def gains_from(self, node: int, xs: Ints, ys: Ints) -> Flags:
        """Return for each i whether the node gains from a new link between ``xs[i]`` and ``ys[i]``."""

    @abstractmethod
    def dependencies(self, node: int) -> Longs:
        """Return the links whose degradation holds the node."""

    @abstractmethod
    def mincuts(self, node: int) -> Mincuts:
        """Return the mincuts of a node that is no source."""

    @abstractmethod
    def labels(self) -> Labels:
        """Return the answers for all links and nodes, as a database stores them."""

    @abstractmethod
    def _compute_outages(self, runner: ChunkRunner) -> tuple[PieceTable, PieceTable]:
        """Return the tables of every link's and of every node's outage."""

    def outages(self, executor: Executor | None, effort: float) -> Outages:
        """Return the outage of every link and node, which are computed once."""
        if self.known_outages is None:
            tables = self._compute_outages(self._runner(executor, effort))
            self.known_outages = Outages(self.baseline, *tables, self.network.link_ids)
        return self.known_outages

    def outage(self, failed: FailureSet) -> Outage:
        """Return the outage of one set, without computing any other."""
        if self.known_outages is None or failed.size != 1:
            return self._compute_outage(failed)
        if len(failed.links):
            return self.baseline.outage(self.known_outages.links, failed.links[0])
        return self.baseline.outage(self.known_outages.nodes, failed.nodes[0])

    def outage_table(self, sets: FailureSets, effort: float) -> PieceTable:
        """Return a row for the outage of each set."""
        return self.engine.outages(sets, self._runner(None, effort))

    @cached_property
    def baseline(self) -> Baseline:
        """The network before any outage."""
        return Baseline(self.ranking, self.levels, self.network.decimals)

    def built(self) -> dict[str, Any]:
        """Return what is worth keeping in a pickle, of all that has been built."""
        return {"levels": vars(self).get("levels"), "_outages": self.known_outages}

    def restore(self, built: dict[str, Any]) -> None:
        """Take back what ``built`` returned, in this release or an earlier one."""
        self.known_outages = built.get("_outages")
        if built.get("levels") is not None:
            self.levels = frozen(built["levels"])

    def _compute_outage(self, failed: FailureSet) -> Outage:
        return self.baseline.outage(self.engine.outage(failed), 0)

    def _runner(self, executor: Executor | None = None, effort: float = 1) -> ChunkRunner:
        elements = self.network.node_count + self.network.link_count
        budget = Budget(elements, self.effort * checked_effort(effort))
        return ChunkRunner(budget, self.threads, executor)


class DependencyFinder:
    """Finds the links whose degradation holds a rank, in a table of all degradations."""

    def __init__(self, degradations: SpanTable) -> None:
        self._start, self._spans = degradations.start, SpanFinder(degradations.spans)

    def links_holding(self, rank: int) -> Longs:
        return np.searchsorted(self._start, self._spans.holding(rank), side="right") - 1
