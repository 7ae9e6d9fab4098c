"""Many shortages at once, each a few pieces: spans of positions with the share that their nodes keep."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from mincut_oracle.answers.pieces import PieceTable
from mincut_oracle.runtime.arrays import Ints, Longs, Numbers


class ShortageTable(NamedTuple):
    """Row i leaves ``unserved[i]`` more units unserved, and has the pieces ``start[i]`` to ``start[i + 1]``.

    Piece j holds the positions ``spans[j, 0]`` to ``spans[j, 1]`` of the engine's ``order``, the last
    excluded. Every node in it is served less, and gets ``shares[j]`` of its demand.
    """

    unserved: Longs
    start: Longs
    spans: Ints
    shares: Numbers

    @classmethod
    def of(cls, unserved: Longs, pieces: PieceTable) -> ShortageTable:
        """Return the table of these totals, and of ``pieces`` whose values are shares."""
        return cls(unserved, pieces.start, pieces.spans, np.asarray(pieces.values, np.float64))

    def pieces(self) -> PieceTable:
        """Return the pieces alone, with the shares as their values."""
        return PieceTable(self.start, self.spans, self.shares)

    def rows(self) -> Longs:
        """Return the row of each piece."""
        return self.pieces().rows()

    def take(self, rows: Numbers) -> ShortageTable:
        """Return a table of these ``rows``, in their order."""
        return ShortageTable.of(self.unserved[rows], self.pieces().take(rows))


class Counts(NamedTuple):
    """For each row of a table, the nodes that are ``short``, and those of them that are ``cut_off``."""

    short: Numbers
    cut_off: Numbers


class LeastServed(NamedTuple):
    """By node number: the least ``share`` of its demand that it gets after any one outage, and the cause.

    That is the number of a ``link`` or else of a ``node``. The other is -1; both are if nothing lowers it.
    """

    share: Numbers
    link: Longs
    node: Longs
