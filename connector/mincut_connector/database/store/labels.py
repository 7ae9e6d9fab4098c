"""What each element's label holds, wherever it is kept. docs/storage.md has the layout."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from mincut_connector.database.selection.snapshot import Snapshot
from mincut_connector.database.store.elements import memberships
from mincut_connector.database.store.filing import runs
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Longs, Numbers

if TYPE_CHECKING:
    from mincut_oracle.answers.labels import Labels
    from mincut_oracle.answers.span_table import SpanTable

OF_A_NODE, OF_A_LINK, OF_SEVERAL_LINKS = range(3)
"""The heads of labels in pages."""

_BEFORE_THE_SPANS = 4


class Lists(NamedTuple):
    """One list of integers for each row, end to end: a list object for each would cost far more."""

    bounds: Longs
    values: Numbers

    @staticmethod
    def of_sizes(sizes: Numbers, values: Numbers) -> Lists:
        return Lists(np.r_[0, np.cumsum(sizes, dtype=np.int64)], values)

    @property
    def sizes(self) -> Longs:
        return np.diff(self.bounds)

    def take(self, rows: Numbers) -> Lists:
        starts = self.bounds[rows]
        sizes = self.bounds[rows + 1] - starts
        return Lists.of_sizes(sizes, self.values[runs(starts, sizes)])


@dataclass(frozen=True)
class Answers:
    """The oracle's answers for a snapshot, as labels.

    A **row** is what a link's element stands for: a link by its number, or after those, a shared element.
    ``network`` is the snapshot's as it was analysed: limits on nodes may change its units.
    """

    snapshot: Snapshot
    network: Network
    labels: Labels
    levels: Longs

    @cached_property
    def rows(self) -> Longs:
        """The row of each of the links' elements."""
        elements, links = memberships(self.snapshot)
        _, firsts, counts = np.unique(elements, return_index=True, return_counts=True)
        rows: Longs = np.where(counts > 1, self.network.link_count + np.cumsum(counts > 1) - 1, links[firsts])
        return rows

    @property
    def shared_count(self) -> int:
        return int(np.count_nonzero(self.rows >= self.network.link_count))

    def of_nodes_and_rows(self, head: int | None = None) -> Lists:
        """Each node's label and then each row's. Without a ``head``, each begins with its kind."""
        network, labels, rank = self.network, self.labels, self.labels.rank
        up = _spans(labels.up)
        nodes = _columns(head or OF_A_NODE, rank, self.levels, _BEFORE_THE_SPANS + up.sizes)
        links = _columns(head or OF_A_LINK, network.units, rank[network.a], rank[network.b])
        parts = [
            _side_by_side(nodes, up, _spans(labels.outside)),
            _side_by_side(links, _spans(labels.links)),
            _columns(OF_SEVERAL_LINKS, np.arange(self.shared_count)),
        ]
        sizes = np.concatenate([part.sizes for part in parts])
        return Lists.of_sizes(sizes, np.concatenate([part.values for part in parts]))

    def places(self) -> Longs:
        """Where each element's label lies in ``of_nodes_and_rows``."""
        count = self.network.node_count
        return np.concatenate([np.arange(count), count + self.rows])


def _columns(head: int, *columns: Numbers) -> Lists:
    table = np.column_stack([np.full(len(columns[0]), head, np.int64), *columns])
    return Lists(np.arange(len(table) + 1) * table.shape[1], table.ravel())


def _spans(table: SpanTable) -> Lists:
    return Lists(2 * table.start, table.spans.ravel())


def _side_by_side(*parts: Lists) -> Lists:
    """Each row's list of each part in turn."""
    bounds: Longs = np.sum([part.bounds for part in parts], axis=0)
    values, starts = np.empty(bounds[-1], np.int64), bounds[:-1]
    for part in parts:
        values[runs(starts, part.sizes)] = part.values
        starts = starts + part.sizes
    return Lists(bounds, values)
