"""Queries through the ancestry index, by node number (the paper's Theorem 1.2)."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from mincut_oracle.answers.span_table import SpanTable, answer_in_parts
from mincut_oracle.kernels.query import fast_queries
from mincut_oracle.node_set import IndexedNodeSet, NodeSet
from mincut_oracle.oracle import Oracle, only_answer
from mincut_oracle.runtime.arrays import Flags, Ints
from mincut_oracle.tables import UNREACHED


class FastIndex:
    """An index of the DAG's ancestors. It is built beside the O(n) oracle, which it leaves as it is."""

    def __init__(self, oracle: Oracle) -> None:
        self._oracle = oracle
        self.index = fast_queries.build_index(oracle.tables, oracle.ranking.order)

    @property
    def nbytes(self) -> int:
        return int(sum(array.nbytes for array in (*self.index.ancestry, self.index.near)))

    def degradation(self, x: int, y: int) -> NodeSet:
        """Return who loses when the link x-y loses a unit. Its spans are found only if they are needed."""
        holds = partial(fast_queries.loses, self.index, x, y)
        return IndexedNodeSet(
            self._oracle.ranking, holds, lambda: only_answer(self.losers(*np.array([[x], [y]])))
        )

    def insertion(self, x: int, y: int) -> NodeSet:
        """Return who gains from a new link x-y. Its spans are found only if they are needed."""
        holds = partial(fast_queries.gains, self.index, x, y)
        return IndexedNodeSet(
            self._oracle.ranking, holds, lambda: only_answer(self.gainers(*np.array([[x], [y]])))
        )

    def losers(self, xs: Ints, ys: Ints) -> Iterator[SpanTable]:
        """Yield the degradations of the links ``xs[i]``-``ys[i]``, in parts."""
        return answer_in_parts(partial(fast_queries.list_losers, self.index), self.index.tables, xs, ys)

    def gainers(self, xs: Ints, ys: Ints) -> Iterator[SpanTable]:
        """Yield the insertions of the links ``xs[i]``-``ys[i]``, in parts."""
        return answer_in_parts(partial(fast_queries.list_gainers, self.index), self.index.tables, xs, ys)

    def each_loses(self, xs: Ints, ys: Ints, nodes: Ints) -> Flags:
        """Return for each i whether ``nodes[i]`` is in the degradation of ``xs[i]``-``ys[i]``."""
        found = np.empty(len(xs), np.bool_)
        fast_queries.each_loses(self.index, np.array(xs), np.array(ys), np.array(nodes), found)
        return found

    def each_gains(self, xs: Ints, ys: Ints, nodes: Ints) -> Flags:
        """Return for each i whether ``nodes[i]`` is in the insertion of ``xs[i]``-``ys[i]``."""
        found = np.empty(len(xs), np.bool_)
        fast_queries.each_gains(self.index, np.array(xs), np.array(ys), np.array(nodes), found)
        return found

    def nearest_mincut(self, node: int) -> Flags:
        """Return for each node whether it is on this node's side of its nearest mincut."""
        homes, near = self.index.tables.nodes["home"], self.index.near
        offsets = near["enter"][homes] - near["enter"][homes[node]]
        return np.asarray((offsets >= 0) & (offsets < near["length"][homes[node]]))

    def farthest_mincut(self, node: int) -> Flags:
        """Return for each node whether it is on this node's side of its farthest mincut."""
        owners = self._oracle.owners()
        found: Flags = owners == UNREACHED
        if not found[node]:
            fast_queries.mark_descendants(self.index, int(owners[node]), found)
        return found
