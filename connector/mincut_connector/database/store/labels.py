"""What each element's label holds, wherever it is kept. See docs/contributors/storage.md."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, reduce
from typing import TYPE_CHECKING

import numpy as np

from mincut_connector.database.selection.snapshot import Snapshot
from mincut_connector.database.store.elements import memberships
from mincut_oracle.flow.failures import Ragged
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Longs, Numbers, ranges

if TYPE_CHECKING:
    from mincut_oracle.answers.labels import Labels
    from mincut_oracle.answers.span_table import SpanTable

OF_A_NODE, OF_A_LINK, OF_SEVERAL_LINKS, OF_A_LINK_WITHOUT_SPANS = range(4)
"""The heads of labels in pages. The last is a link's in a generation whose degradations passed the limit."""

_BEFORE_THE_SPANS = 4


@dataclass(frozen=True)
class Labelling:
    """The labels of a snapshot's elements.

    A **row** is what a link's element stands for: a link by its number, or after those, an element of several
    links. ``network`` is the snapshot's as it was analysed, since limits on nodes may change its units.
    ``no_degradations`` says why the links' labels have no spans, if so.
    """

    snapshot: Snapshot
    network: Network
    labels: Labels
    levels: Longs
    no_degradations: str | None

    @cached_property
    def rows(self) -> Longs:
        """The row of each of the links' elements."""
        elements, links = memberships(self.snapshot)
        _, firsts, counts = np.unique(elements, return_index=True, return_counts=True)
        rows: Longs = np.where(counts > 1, self.network.link_count + np.cumsum(counts > 1) - 1, links[firsts])
        return rows

    @property
    def shared_count(self) -> int:
        """How many elements are part of several links."""
        return int(np.count_nonzero(self.rows >= self.network.link_count))

    def of_nodes_and_rows(self, head: int | None = None) -> Ragged:
        """Return each node's label and then each row's. Without a ``head``, each begins with its kind."""
        network, labels, rank = self.network, self.labels, self.labels.rank
        up = _spans(labels.up)
        nodes = _columns(head or OF_A_NODE, rank, self.levels, _BEFORE_THE_SPANS + np.diff(up.start))
        of_a_link = OF_A_LINK_WITHOUT_SPANS if self.no_degradations else OF_A_LINK
        links = _columns(head or of_a_link, network.units, rank[network.a], rank[network.b])
        parts = [
            _side_by_side(nodes, up, _spans(labels.outside)),
            _side_by_side(links, _spans(labels.links)),
            _columns(OF_SEVERAL_LINKS, np.arange(self.shared_count)),
        ]
        return reduce(Ragged.followed_by, parts)

    def places(self) -> Longs:
        """Return where each element's label lies in ``of_nodes_and_rows``."""
        count = self.network.node_count
        return np.concatenate([np.arange(count), count + self.rows])


def _columns(head: int, *columns: Numbers) -> Ragged:
    """Return lists that each hold the ``head`` and one number of each column."""
    table = np.column_stack([np.full(len(columns[0]), head, np.int64), *columns])
    return Ragged(np.arange(len(table) + 1) * table.shape[1], table.ravel())


def _spans(table: SpanTable) -> Ragged:
    return Ragged(2 * table.start, table.spans.ravel().astype(np.int64))


def _side_by_side(*parts: Ragged) -> Ragged:
    """Return lists that each join the same row of all parts."""
    start: Longs = np.sum([part.start for part in parts], axis=0)
    items, firsts = np.empty(start[-1], np.int64), start[:-1]
    for part in parts:
        sizes = np.diff(part.start)
        items[ranges(firsts, sizes)] = part.items
        firsts = firsts + sizes
    return Ragged(start, items)
