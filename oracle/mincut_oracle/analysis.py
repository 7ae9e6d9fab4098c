"""A network and its sources: the place to ask questions."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.answers.degradations import link_answers, link_sums
from mincut_oracle.answers.labels import Labels, make_labels
from mincut_oracle.answers.paths import FlowPath, flow_paths
from mincut_oracle.answers.span_table import SpanFinder, SpanTable, joined, summed
from mincut_oracle.errors import InputError
from mincut_oracle.flow.failures import FailureSet, FailureSets
from mincut_oracle.inputs.link_lookup import link_number
from mincut_oracle.node_set import NodeSet
from mincut_oracle.oracle import only_answer
from mincut_oracle.outages.questions import OutageQuestions
from mincut_oracle.runtime.arrays import Flags, Ints, Longs, Numbers

if TYPE_CHECKING:
    from mincut_oracle.answers.fast_index import FastIndex

ManyKeys = Sequence[Hashable] | Numbers

# Past this many spans a link on average, the links' labels give way to the index.
_MOST_SPANS_A_LINK = 8


class Analysis(OutageQuestions):
    """Builds once, and answers many questions. These never change an answer, so threads may share it.

    Parameters
    ----------
    network : the nodes and links.
    sources : the keys of the nodes that flow comes from.
    threads : how many to use; by default one for each core.
    node_disjoint : count paths that share no node but their ends. Each link then counts 1.
    node_capacity : the most that can pass each node, or that a source supplies: the name of a column of
        ``network.node_data``, or a mapping from keys. A node without a value has no limit.

    Raises
    ------
    UnknownNodeError, UnknownLinkError
        Here and in every method, for a key or a link that the network lacks.
    InputError
        For any other bad argument, and from a method that needs the oracle unless ``has_oracle``.

    Examples
    --------
    >>> from mincut_oracle import Network
    >>> analysis = Analysis(Network.from_links([("s", "a"), ("s", "a"), ("a", "b")]), sources=["s"])
    >>> analysis.connectivity("a"), analysis.failure("a", "b"), "a" in analysis.insertion("s", "b")
    (2, NodeSet({'b'}), True)
    """

    def degradation(self, x: Hashable, y: Hashable) -> NodeSet:
        """Who loses connectivity when the link between ``x`` and ``y`` loses a little capacity."""
        if self.network.is_directed:
            return self._degradation(self.link_between(x, y))
        keys = self.network.keys
        return self._degradation(self._links.strongest(keys.index(x), keys.index(y)))

    def failure(self, x: Hashable, y: Hashable, link: int | None = None) -> NodeSet:
        """Who loses connectivity when one link between ``x`` and ``y`` goes altogether.

        Where parallel links differ, ``link`` says which. ``outage`` also says what each node keeps.
        """
        if link is None and not self.network.has_capacities:
            return self.degradation(x, y)
        return self.link_failure(self.link_between(x, y, link))

    def insertion(self, x: Hashable, y: Hashable) -> NodeSet:
        """Who gains connectivity from a new link between ``x`` and ``y``, whatever its capacity.

        The link follows the network's orientation. Without the oracle this costs a sweep.
        """
        index = self.network.keys.index
        if self.has_oracle:
            return self._index.insertion(index(x), index(y))
        from mincut_oracle.flow.build import node_levels

        circuit = self.circuit.with_link(index(x), index(y), self.network.orientation)
        return self._node_set(node_levels(circuit.without_slack_limits(), self._threads) > self.levels)

    def link_degradation(self, link: int) -> NodeSet:
        """``degradation`` of the ``link`` at this position in the input."""
        return self._degradation(link_number(link, self.network.link_count))

    def link_failure(self, link: int) -> NodeSet:
        """``failure`` of the ``link`` at this position in the input."""
        if self.network.units[link_number(link, self.network.link_count)] <= 1:
            return self._degradation(link)
        return NodeSet(self.ranking, self.ranking.bounds_at(self.outage([link]).numbers()))

    def degradations(self) -> Iterator[SpanTable]:
        """Every link's degradation as spans of ranks, in the links' order and a part at a time."""
        return link_answers(self.network, self.oracle) if self.has_oracle else iter([self._repaired_links])

    def impacts(self, weights: Any = None) -> Numbers:
        """For each link the size of its degradation.

        ``weights`` makes that a sum: a number for each node in order, or a mapping or a Series by key.
        """
        weight_below = self.ranking.weight_below(self._weights(weights))
        if self.has_oracle:
            return link_sums(self.network, self.oracle, weight_below, self._threads)
        return summed(self.degradations(), weight_below)

    def cut_off(self, weights: Any = None) -> Numbers:
        """For each link the number, or the ``weights``, of the nodes that lose every path when it fails."""
        checked = self._weights(weights)
        if (self.network.units > 1).any() or self._node_limits is not None:
            if self._unit_analysis is None:
                return np.zeros(self.network.link_count, np.int64)
            return self._unit_analysis.cut_off((self.levels >= 0) * (1 if checked is None else checked))
        return self.impacts((self.levels == 1) * (1 if checked is None else checked))

    def gains(self, xs: ManyKeys, ys: ManyKeys, weights: Any = None) -> Numbers:
        """The size, or the ``weights``, of ``insertion(xs[i], ys[i])`` for each i. Needs the oracle."""
        weight_below = self.ranking.weight_below(self._weights(weights))
        return summed(self._index.gainers(*self._numbers(xs, ys)), weight_below)

    def in_degradation(self, xs: ManyKeys, ys: ManyKeys, nodes: ManyKeys) -> Flags:
        """``nodes[i] in degradation(xs[i], ys[i])`` for each i, in O(log n) each. Needs the oracle."""
        a, b, destinations = self._numbers(xs, ys, nodes)
        return self._each_loses(self._links.each_strongest(a, b), destinations)

    def in_insertion(self, xs: ManyKeys, ys: ManyKeys, nodes: ManyKeys) -> Flags:
        """``nodes[i] in insertion(xs[i], ys[i])`` for each i, in O(1) each. Needs the oracle."""
        return self._index.each_gains(*self._numbers(xs, ys, nodes))

    def dependencies(self, node: Hashable) -> Longs:
        """The numbers of the links whose degradation holds this ``node``: those in any of its mincuts."""
        number = self.network.keys.index(node)
        if table := self._link_labels if self.has_oracle else self._repaired_links:
            spans = self._spans_by_rank.holding(int(self.ranking.rank[number]))
            return np.searchsorted(table.start, spans, side="right") - 1
        links = np.arange(self.network.link_count)
        return links[self._each_loses(links, np.full(len(links), number, np.int32))]

    def nearest_mincut(self, node: Hashable) -> NodeSet:
        """The side of its smallest mincut that holds this ``node``. Needs the oracle."""
        return self._node_set(self._index.nearest_mincut(self._destination(node)))

    def farthest_mincut(self, node: Hashable) -> NodeSet:
        """The side of its largest mincut that holds this ``node``. Needs the oracle.

        Nodes that no source reaches are only in each other's.
        """
        return self._node_set(self._index.farthest_mincut(self._destination(node)))

    def cut_links(self, nodes: Iterable[Hashable]) -> Longs:
        """The numbers of the links with just one end among these ``nodes``."""
        inside = np.zeros(self.network.node_count, np.bool_)
        inside[self.network.keys.indices(nodes)] = True
        return np.flatnonzero(inside[self.network.a] != inside[self.network.b])

    def disjoint_paths(self, node: Hashable) -> list[FlowPath]:
        """Paths that prove the connectivity of a ``node``. Without capacities they share no link."""
        return flow_paths(self.network, self.circuit.without_slack_limits(), self._destination(node))

    def labels(self) -> Labels:
        """The answers for all links and nodes as spans of ranks, as a sync stores them.

        Without the oracle they hold no insertions. Raises ``InputError`` where cuts nest too deeply.
        """
        return make_labels(
            self.network, self.ranking, self.degradations(), self.oracle if self.has_oracle else None
        )

    def __repr__(self) -> str:
        return f"<Analysis of {self.network!r} from {len(self.sources):,} source(s)>"

    @cached_property
    def _index(self) -> FastIndex:
        from mincut_oracle.answers.fast_index import FastIndex

        return FastIndex(self.oracle)

    @cached_property
    def _link_labels(self) -> SpanTable | None:
        most = _MOST_SPANS_A_LINK * self.network.link_count
        return joined(self.degradations(), most) if self.has_oracle else None

    @cached_property
    def _repaired_links(self) -> SpanTable:
        """Without the oracle, a degradation is the outage of one unit."""
        if self._outages is not None and (self.network.units <= 1).all():
            return self._outages.links.losers()
        links = np.arange(self.network.link_count)
        return self._engine.outages(FailureSets.each_link(links), self._runner(), 1).losers()

    @cached_property
    def _label_views(self) -> tuple[Sequence[int], Sequence[int]] | None:
        """Where each link's bounds begin, and all bounds. Looking one up is quicker than calling a kernel."""
        table = self._link_labels
        return table and ((2 * table.start).data, table.spans.ravel().data)

    @cached_property
    def _spans_by_rank(self) -> SpanFinder:
        return SpanFinder((self._link_labels or self._repaired_links).spans)

    @cached_property
    def _unit_analysis(self) -> Analysis | None:
        """Who reaches whom does not depend on how much can pass."""
        network, circuit = self.network, self.circuit
        is_open = np.ones(network.node_count, np.bool_)
        is_open[circuit.limited] = circuit.limits > 0
        supplying = circuit.sources[is_open[circuit.sources]]
        if not len(supplying):
            return None
        is_open[circuit.sources] = True
        forward, backward = (
            np.sign(network.forward) * is_open[network.a],
            np.sign(network.backward) * is_open[network.b],
        )
        is_directed = network.is_directed or not is_open.all()
        return Analysis(
            network.with_units(forward, backward if is_directed else None),
            network.keys.take(supplying),
            threads=self._threads,
        )

    def _degradation(self, link: int) -> NodeSet:
        if views := self._label_views:
            begin, bounds = views
            return NodeSet(self.ranking, bounds[begin[link] : begin[link + 1]])
        if not self.has_oracle:
            table = self._engine.outage(FailureSet.of([link]), 1)
            return NodeSet(self.ranking, only_answer([table.losers()]))
        x, y = int(self.network.a[link]), int(self.network.b[link])
        return self._index.degradation(x, y if self.network.units[link] else x)

    def _each_loses(self, links: Longs, nodes: Ints) -> Flags:
        network = self.network
        return self._index.each_loses(network.a[links], network.b[links], nodes) & (network.units[links] > 0)

    def _node_set(self, members: Flags) -> NodeSet:
        return NodeSet(self.ranking, self.ranking.bounds_at(np.flatnonzero(members)))

    def _destination(self, node: Hashable) -> int:
        number = self.network.keys.index(node)
        if self.levels[number] < 0:
            raise InputError(f"{node!r} is a source, so no cut parts it from the sources")
        return number

    def _numbers(self, *columns: ManyKeys) -> list[Ints]:
        if any(isinstance(keys, str) or getattr(keys, "ndim", 1) != 1 for keys in columns):
            raise InputError("a batch of queries takes flat arrays or lists of keys")
        if len({len(keys) for keys in columns}) > 1:
            raise InputError(f"the arrays of a batch differ in length: {[len(keys) for keys in columns]}")
        return [self.network.keys.indices(keys) for keys in columns]
