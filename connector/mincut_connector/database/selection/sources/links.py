"""What every source of links gives: rows between selected nodes, and the elements that stand for each."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from mincut_connector.database.selection.nodes import Nodes
from mincut_connector.database.selection.scan import Columns, Scanner
from mincut_oracle.runtime.arrays import Longs


@dataclass(frozen=True)
class LinkElements:
    """Users' relationships, or users' nodes, that stand for links.

    ``columns`` has a row for each element, with its ``id``. ``element`` and ``link`` are pairs of such a row
    and a link that the element is part of, sorted and without repeats. Every element is in a pair.
    """

    columns: Columns
    element: Longs
    link: Longs

    @staticmethod
    def one_each(columns: Columns) -> LinkElements:
        """Return the elements of these columns, where element i stands for link i."""
        rows = np.arange(len(columns["id"]))
        return LinkElements(columns, rows, rows)

    def __len__(self) -> int:
        return len(self.columns["id"])

    @property
    def is_shared(self) -> bool:
        """Whether some element is part of several links. If not, ``link`` has each element's link."""
        return len(self.element) > len(self)

    def links_of(self, row: int) -> Longs:
        """Return the links that the element in this row is part of."""
        start, end = np.searchsorted(self.element, [row, row + 1])
        return self.link[start:end]

    def of_link(self, link: int) -> list[str]:
        """Return the ids of a link's elements."""
        return [self.columns["id"][row] for row in self.element[self.link == link].tolist()]

    def renumbered(self, link_of: Longs) -> LinkElements:
        """Return the same elements once links have been merged. ``link_of`` has each link's new number."""
        element, link = self.element, link_of[self.link]
        if self.is_shared:
            element, link = np.divmod(np.unique(element * len(link_of) + link), len(link_of))
        return LinkElements(self.columns, element, link)


@dataclass(frozen=True)
class LinkRows:
    """Links before twins and parallel links are merged. ``a`` and ``b`` are nodes' numbers.

    ``data`` has None for a gap. ``left_out`` counts the links with an end outside the selection. Where twins
    are to be merged, ``types`` may have their relationships' types, and ``shapes`` what sure twins share.
    Without ``one_way`` flags, all links follow the orientation.
    """

    a: Longs
    b: Longs
    capacity: list[Any] | None
    data: Columns
    relationships: LinkElements
    nodes: LinkElements
    left_out: int
    one_way: list[Any] | None = None
    types: list[str] | None = None
    shapes: list[Hashable] | None = None
    warnings: list[str] = field(default_factory=list)


class LinkSource(Protocol):
    def __call__(
        self, scanner: Scanner, stage: str, nodes: Nodes, columns: Mapping[str, str], data: Iterable[str]
    ) -> LinkRows:
        """Read the links between these nodes.

        ``columns`` are expressions on each element ``r`` that stands for a link. ``data`` names values of
        the links themselves; a name that the source cannot have may be left out.
        """
