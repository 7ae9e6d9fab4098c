"""Every outage of a network, and what follows for each node: its firm connectivity and its risks."""

from __future__ import annotations

import os
from collections.abc import Hashable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from mincut_oracle.answers.pieces import PieceTable
from mincut_oracle.answers.span_table import SpanFinder
from mincut_oracle.inputs.capacities import from_units
from mincut_oracle.inputs.link_lookup import LinksById, link_number
from mincut_oracle.node_set import amount_of
from mincut_oracle.outages import saving
from mincut_oracle.outages.results import Baseline, Outage, Risk, Worst
from mincut_oracle.runtime.arrays import Longs, Numbers, frozen


class Outages:
    """The outage of each link and of each node. It never changes, so threads may share it.

    Get one from ``Analysis.outages`` or ``Outages.load``; ``baseline`` and ``link_ids`` are for them to pass.
    A method that takes a key raises ``UnknownNodeError`` for one that names no node.

    Attributes
    ----------
    links, nodes : the answers as tables, with a row for each link's and each node's number.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> network = Network.from_links([("s", "a", 100), ("s", "b", 40), ("a", "b", 10)])
    >>> outages = Analysis(network, ["s"]).outages()
    >>> outages.of_link(0), outages.of_node("b"), outages.firm("b")
    (Outage({'a': 10, 'b': 40}), Outage({'a': 100}), 10)
    """

    def __init__(
        self, baseline: Baseline, links: PieceTable, nodes: PieceTable, link_ids: Sequence[Any] | None = None
    ) -> None:
        self._baseline, self._link_ids = baseline, link_ids
        self.links, self.nodes = (PieceTable(*map(frozen, table)) for table in (links, nodes))

    def of_link(self, link: int | str) -> Outage:
        """Return the outage of a ``link``, given by its number or its id. Raises ``UnknownLinkError``."""
        number = self._by_id.find(link) if isinstance(link, str) else link
        return self._baseline.outage(self.links, link_number(number, len(self.links.start) - 1))

    def of_node(self, node: Hashable) -> Outage:
        """Return the outage of a ``node``, which may be a source. It is not in its own answer."""
        return self._baseline.outage(self.nodes, self._number(node))

    def firm(self, node: Hashable, nodes: bool = False) -> int | Decimal | float:
        """Return the least that a ``node`` keeps after any one link's outage, or ``math.inf`` for a source.

        With ``nodes``, the outage of any other node counts too; a source's only if there are several.
        """
        return amount_of(int(self.worst(nodes).after[self._number(node)]), self._baseline.decimals)

    def worst(self, nodes: bool = False) -> Worst:
        """Return every node's ``firm`` connectivity, with or without ``nodes``, and the outage to blame.

        Of equal ones that is the first link, or else the first node.
        """
        return self._worst_of_all if nodes else self._worst_of_links

    def risks(self, node: Hashable) -> list[Risk]:
        """Return the links and nodes whose outage lowers a ``node``, worst first. A lone source counts."""
        ranking, _, decimals = self._baseline
        rank, risks = int(ranking.rank[self._number(node)]), []
        for table, finder in zip((self.links, self.nodes), self._finders, strict=True):
            pieces = finder.holding(rank)
            for row, units in zip(
                _rows_of(table, pieces).tolist(), table.values[pieces].tolist(), strict=True
            ):
                after = from_units(units, decimals)
                risks.append(
                    Risk("link", row, after)
                    if table is self.links
                    else Risk("node", ranking.keys[row], after)
                )
        return sorted(risks, key=lambda risk: risk.after)

    @property
    def nbytes(self) -> int:
        """The memory of its two tables."""
        return int(sum(array.nbytes for array in (*self.links, *self.nodes)))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write one file at ``path``. Raises ``InputError`` unless keys are text, numbers or tuples."""
        saving.save(path, self._baseline, self.links, self.nodes)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Outages:
        """Read what ``save`` wrote at ``path``. Raises ``OSError``, or ``InputError`` for any other file."""
        return cls(*saving.load(path))

    def __repr__(self) -> str:
        return f"<Outages of {len(self.links.start) - 1:,} links and {len(self.nodes.start) - 1:,} nodes>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Outages, (self._baseline, self.links, self.nodes, self._link_ids)

    @cached_property
    def _by_id(self) -> LinksById:
        return LinksById(self._link_ids)

    def _number(self, node: Hashable) -> int:
        return self._baseline.ranking.keys.index(node)

    @cached_property
    def _finders(self) -> tuple[SpanFinder, SpanFinder]:
        return SpanFinder(self.links.spans), SpanFinder(self.nodes.spans)

    @cached_property
    def _worst_of_links(self) -> Worst:
        after, link = self._least(self.links, np.argsort(self.links.values, kind="stable"))
        return Worst(*map(frozen, (after, link, np.full_like(link, -1))))

    @cached_property
    def _worst_of_all(self) -> Worst:
        order, sources = (
            np.argsort(self.nodes.values, kind="stable"),
            np.flatnonzero(self._baseline.levels < 0),
        )
        if len(sources) == 1:
            order = order[self.nodes.rows()[order] != sources[0]]
        after, node = self._least(self.nodes, order)
        by_link = self._worst_of_links
        is_worse = after < by_link.after
        columns = (
            np.minimum(after, by_link.after),
            np.where(is_worse, -1, by_link.link),
            np.where(is_worse, node, -1),
        )
        return Worst(*map(frozen, columns))

    def _least(self, table: PieceTable, order: Longs) -> tuple[Longs, Longs]:
        """Return by node the value of the first piece in ``order`` that holds it, and that piece's row.

        A node that no piece holds gets its level, and the row -1.
        """
        from mincut_oracle.kernels.outages.worst import claim_ranks

        ranking, levels, _ = self._baseline
        claimed = np.full(len(levels), -1)
        claim_ranks(table.spans, order, np.arange(len(levels) + 1, dtype=np.int32), claimed)
        pieces = claimed[ranking.rank]
        return np.where(pieces < 0, levels, np.append(table.values, 0)[pieces]), _rows_of(table, pieces)


def _rows_of(table: PieceTable, pieces: Numbers) -> Longs:
    """Return the row that each of these pieces belongs to."""
    return np.searchsorted(table.start, pieces, side="right") - 1
