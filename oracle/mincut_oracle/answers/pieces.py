"""Many outages at once, each a few pieces: spans of ranks with the value that their nodes fall to."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mincut_oracle.answers.span_table import SpanTable
from mincut_oracle.runtime.arrays import Flags, Ints, Longs, Numbers, ranges, starts_of, take_rows


class PieceTable(NamedTuple):
    """Row i is the pieces ``start[i]`` to ``start[i + 1]``, in the order of their ranks.

    Piece j holds the ranks ``spans[j, 0]`` to ``spans[j, 1]``, the last excluded. Every node in it loses,
    and has ``values[j]`` units afterwards.
    """

    start: Longs
    spans: Ints
    values: Longs

    def rows(self) -> Longs:
        """Return the row of each piece."""
        return np.repeat(np.arange(len(self.start) - 1), np.diff(self.start))

    def take(self, rows: Numbers) -> PieceTable:
        """Return a table of these ``rows``, in their order."""
        start, pieces = take_rows(self.start, rows)
        return PieceTable(start, self.spans.take(pieces, axis=0), self.values[pieces])

    def losers(self) -> SpanTable:
        """Return who loses in each row, without the values."""
        opens = np.ones(len(self.spans) + 1, np.bool_)
        opens[1:-1] = self.spans[1:, 0] != self.spans[:-1, 1]
        opens[self.start] = True
        spans = np.column_stack((self.spans[opens[:-1], 0], self.spans[opens[1:], 1]))
        return SpanTable(starts_of(opens)[self.start], spans)


def concatenate_rows(parts: Sequence[PieceTable]) -> PieceTable:
    """Return the rows of all parts, one after another."""
    parts = [empty_rows(0), *parts]
    return PieceTable(
        starts_of(np.concatenate([np.diff(part.start) for part in parts])),
        np.concatenate([part.spans for part in parts]),
        np.concatenate([part.values for part in parts]),
    )


def scatter_rows(count: int, parts: Sequence[tuple[Numbers, PieceTable]]) -> PieceTable:
    """Return a table of ``count`` rows, from tables that each come with their rows in it.

    The rest are empty.
    """
    rows = np.concatenate([np.empty(0, np.int64), *(rows for rows, _ in parts)])
    origin = np.full(count, len(rows))
    origin[rows] = np.arange(len(rows))
    return concatenate_rows([*(table for _, table in parts), empty_rows(1)]).take(origin)


def empty_rows(count: int) -> PieceTable:
    """Return a table of ``count`` rows in which nobody loses."""
    return PieceTable(np.zeros(count + 1, np.int64), np.empty((0, 2), np.int32), np.empty(0, np.int64))


def one_row(before: Longs, after: Longs) -> PieceTable:
    """Return the outage that turns one array of connectivities, by rank, into another."""
    values = np.where(after < before, after, -1)
    bounds = np.flatnonzero(np.diff(values, prepend=-2, append=-2)).astype(np.int32)
    kept = values[bounds[:-1]] >= 0
    spans = np.column_stack((bounds[:-1][kept], bounds[1:][kept]))
    return PieceTable(np.array([0, len(spans)]), spans, values[spans[:, 0]])


def without_ranks(table: PieceTable, rows: Numbers, ranks: Numbers) -> PieceTable:
    """Return the table with ``ranks[i]`` taken out of row ``rows[i]``, for each i. No pair may come twice."""
    if not len(rows) or not len(table.values):
        return table
    # With the row in the upper half of a code, all pieces of the table are in rising order.
    codes = np.sort(rows.astype(np.int64) << 32 | ranks)
    piece_codes = table.rows() << 32 | table.spans[:, 0]
    pieces = np.searchsorted(piece_codes, codes, side="right") - 1
    holds = (pieces >= 0) & (codes - piece_codes[pieces] < table.spans[pieces, 1] - table.spans[pieces, 0])
    pieces, ranks = pieces[holds], codes[holds] & (2**32 - 1)
    # Each rank splits its piece in two, of which either may be empty.
    spans = np.insert(table.spans.ravel(), np.repeat(2 * pieces + 1, 2), np.c_[ranks, ranks + 1].ravel())
    start = table.start + np.searchsorted(pieces, table.start)
    split = PieceTable(start, spans.reshape(-1, 2), np.insert(table.values, pieces, table.values[pieces]))
    return _filtered(split, split.spans[:, 0] < split.spans[:, 1])


def _filtered(table: PieceTable, kept: Flags) -> PieceTable:
    return PieceTable(starts_of(kept)[table.start], table.spans.compress(kept, axis=0), table.values[kept])


class LevelRuns:
    """The runs of consecutive ranks that have the same connectivity."""

    def __init__(self, levels: Longs) -> None:
        opens = np.diff(levels, prepend=-2) != 0
        self._run_of = np.cumsum(opens) - 1
        self._bounds = np.append(np.flatnonzero(opens), len(levels)).astype(np.int32)
        self._levels = levels[opens]

    def counts(self, table: SpanTable) -> Longs:
        """Return how many pieces each span makes."""
        return np.asarray(self._run_of[table.spans[:, 1] - 1] - self._run_of[table.spans[:, 0]] + 1)

    def losing(self, table: SpanTable, units: int) -> PieceTable:
        """Return the outages in which each node of the table's spans loses this many units."""
        counts = self.counts(table)
        runs, first = ranges(self._run_of[table.spans[:, 0]], counts), starts_of(counts)
        spans = np.column_stack((self._bounds[runs], self._bounds[runs + 1]))
        spans[first[:-1], 0], spans[first[1:] - 1, 1] = table.spans.T
        return PieceTable(first[table.start], spans, self._levels[runs] - units)
