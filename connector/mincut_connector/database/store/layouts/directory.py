"""The layout that outages and shortages share: an answer for each node, each link and each group.

An answer is a few pieces. The pieces of all answers lie end to end in pages of their own, and the page of a
node, a link or a group says where its answer begins and ends.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from mincut_connector.database.store.filing import RANKS_IN_A_PAGE, Page, hashed, slices
from mincut_oracle.runtime.arrays import Longs, Numbers

if TYPE_CHECKING:
    from mincut_oracle import PieceTable

_PIECES_IN_A_PAGE = 256
# A page's id must fit Neo4j's index, so groups whose names begin alike share a page.
_NAME_IN_AN_ID = 200


class LinkCodes(NamedTuple):
    """What a reader looks for to find the answer of each link, and then of each element of several links."""

    codes: Longs
    units: Numbers


def group_page(folder: str, place: int, name: str) -> str:
    """Return the id of a group's page. ``place`` is that of its property in the head page's ``groups``."""
    return f"{folder}/groups/{place}/{name[:_NAME_IN_AN_ID]}"


def span_codes(spans: Numbers, node_count: int) -> Longs:
    """Return each span's first and last rank as one integer, since writing costs by the count of integers."""
    codes: Longs = spans[:, 0].astype(np.int64) * node_count + spans[:, 1] - 1
    return codes


class Directory:
    """Collects the pages of the answers whose ids begin with ``folder``.

    Each ``add_`` method takes a table with a row for each answer, and ``figures`` with a number for each
    row, such as a total. A figure is stored beside the answer's bounds, under its name.
    """

    def __init__(self, folder: str, node_count: int) -> None:
        self._folder, self._node_count = folder, node_count
        self._pages: list[Page] = []
        self._tables: list[PieceTable] = []
        self._piece_count = 0
        self.link_page_count = 0

    def add_nodes(self, table: PieceTable, order: Numbers, figures: Mapping[str, Numbers]) -> None:
        """File each node's answer under its rank. ``order`` has the node at each rank."""
        parts = [order[part] for part in slices(len(order), RANKS_IN_A_PAGE)]
        ids = [f"{self._folder}/nodes/{number}" for number in range(len(parts))]
        self._add(table, dict(zip(ids, parts, strict=True)), figures)

    def add_links(self, table: PieceTable, links: LinkCodes, figures: Mapping[str, Numbers]) -> None:
        """File each link's answer under its code."""
        codes, units = links
        # Links that agree in both are parallel, and have one answer.
        order = np.lexsort((units, codes))
        distinct = order[(np.diff(codes[order], prepend=-1) != 0) | (np.diff(units[order], prepend=-1) != 0)]
        rows = {
            f"{self._folder}/links/{number}": distinct[entries]
            for number, entries in enumerate(hashed(codes[distinct]))
        }
        self._add(table, rows, {"codes": codes, "units": units, **figures})
        self.link_page_count = len(rows)

    def add_groups(
        self, table: PieceTable, place: int, names: list[str], figures: Mapping[str, Numbers]
    ) -> None:
        """File the answers of one property's groups under their ``names``."""
        order = sorted(range(len(names)), key=names.__getitem__)
        pages = groupby(order, lambda row: group_page(self._folder, place, names[row]))
        rows = {id: np.array(list(alike)) for id, alike in pages}
        self._add(table, rows, {"names": np.array(names, object), **figures})

    def pages(self) -> list[Page]:
        """Return the pages of all that was added, and those of its pieces."""
        spans = np.concatenate([span_codes(table.spans, self._node_count) for table in self._tables])
        values = np.concatenate([table.values for table in self._tables])
        return self._pages + [
            (f"{self._folder}/pieces/{number}", {"spans": spans[part], "values": values[part]})
            for number, part in enumerate(slices(self._piece_count, _PIECES_IN_A_PAGE))
        ]

    def _add(self, table: PieceTable, rows: Mapping[str, Numbers], figures: Mapping[str, Numbers]) -> None:
        """Add a page for each id in ``rows``, which holds the answers in those rows of the table."""
        table = table.take(np.concatenate([np.empty(0, np.int64), *rows.values()]))
        bounds = self._piece_count + table.start
        self._tables.append(table)
        self._piece_count = int(bounds[-1])
        for id, own in rows.items():
            page = {name: values[own] for name, values in figures.items()}
            self._pages.append((id, {"bounds": bounds[: len(own) + 1], **page}))
            bounds = bounds[len(own) :]
