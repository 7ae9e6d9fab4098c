"""Many answers at once, each a few spans of ranks."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from mincut_oracle.runtime.arrays import Ints, Longs, Numbers, ranges, starts_of
from mincut_oracle.tables import Tables

Lister = Callable[[Ints, Ints, Any], int]
"""A listing kernel, bound to its tables or its index."""

QUERIES_AT_ONCE = 1 << 16
# The room to begin with; it grows when one answer does not fit.
_SPANS_A_QUERY, _SPARE_SPANS = 4, 32


class SpanTable(NamedTuple):
    """Row i is ``spans[start[i]:start[i + 1]]``: sorted half-open spans of ranks that do not touch."""

    start: Longs
    spans: Ints

    def row(self, number: int) -> Ints:
        """Return the spans of the row with this ``number``."""
        return self.spans[self.start[number] : self.start[number + 1]]

    def sums(self, weight_below: Numbers | None = None) -> Numbers:
        """Return each row's size, or its weight if ``weight_below[r]`` is the weight of all ranks below r."""
        bounds = self.spans.astype(np.int64) if weight_below is None else weight_below[self.spans]
        return row_sums(self.start, bounds[:, 1] - bounds[:, 0])

    def complement(self, ends: Numbers) -> "SpanTable":
        """Return for each row i, the other ranks below ``ends[i]``."""
        starts = np.insert(self.spans[:, 1], self.start[:-1], 0)
        stops = np.insert(self.spans[:, 0], self.start[1:], ends)
        kept = starts < stops
        start = np.append(0, np.cumsum(kept))[self.start + np.arange(len(self.start))]
        return SpanTable(start, np.column_stack((starts[kept], stops[kept])))


def row_sums(start: Longs, values: Numbers) -> Numbers:
    """Return the sum of ``values[start[i]:start[i + 1]]`` for each i."""
    if values.dtype == np.int64:
        # Exact even where the running sum wraps around.
        below = starts_of(values)[start]
        return below[1:] - below[:-1]
    totals = np.add.reduceat(np.append(values, 0), start)[:-1]
    totals[start[:-1] == start[1:]] = 0
    return totals


class SpanFinder:
    """Finds the spans that hold a rank. They are grouped by length, so only those nearby are read."""

    def __init__(self, spans: Ints) -> None:
        starts, ends = spans.astype(np.int64).T
        bits = np.frexp(ends - starts)[1].astype(np.int64)
        self._order = np.argsort(bits << 32 | starts)
        self._bits = np.unique(bits)
        self._codes, self._ends = (bits << 32 | starts)[self._order], ends[self._order]

    def holding(self, rank: int) -> Longs:
        """Return the numbers of the spans that hold this rank, in rising order."""
        firsts = np.searchsorted(self._codes, self._bits << 32 | (rank - (1 << self._bits)).clip(min=0))
        nearby = ranges(firsts, np.searchsorted(self._codes, self._bits << 32 | rank, side="right") - firsts)
        return np.sort(self._order[nearby[self._ends[nearby] > rank]])


def answer_in_parts(lister: Lister, tables: Tables, xs: Ints, ys: Ints) -> Iterator[SpanTable]:
    """Run the queries a part at a time, which bounds the memory and lets Ctrl-C through."""
    from mincut_oracle.kernels.query.spans import new_query_buffers

    # Kernels are compiled for writable arrays; a read-only one would compile them again.
    xs, ys = np.array(xs, np.int32), np.array(ys, np.int32)
    room, done = _SPANS_A_QUERY * min(len(xs), QUERIES_AT_ONCE) + _SPARE_SPANS, 0
    while done < len(xs):
        part = slice(done, done + QUERIES_AT_ONCE)
        answers = new_query_buffers(tables, len(xs[part]), room)
        answered = lister(xs[part], ys[part], answers)
        if answered == 0:
            room *= 4
            continue
        start = np.zeros(answered + 1, np.int64)
        start[1:] = answers.ends[:answered]
        spans = np.empty((start[-1], 2), np.int32)
        packed = answers.spans[: start[-1]]
        spans[:, 0], spans[:, 1] = packed >> 32, packed  # the cast keeps the low half
        yield SpanTable(start, spans)
        done += answered


def concatenate_tables(parts: Iterable[SpanTable], most_spans: int | None = None) -> SpanTable | None:
    """Return all parts as one table, or None as soon as they hold more than ``most_spans``."""
    starts, spans, total = [np.zeros(1, np.int64)], [np.empty((0, 2), np.int32)], 0
    for part in parts:
        starts.append(part.start[1:] + total)
        spans.append(part.spans)
        total += len(part.spans)
        if most_spans is not None and total > most_spans:
            return None
    return SpanTable(np.concatenate(starts), np.concatenate(spans))


def sum_rows(parts: Iterable[SpanTable], weight_below: Numbers | None) -> Numbers:
    """Return ``SpanTable.sums`` for the rows of all parts."""
    empty = np.zeros(0, np.int64 if weight_below is None else weight_below.dtype)
    sums = np.concatenate([empty, *(part.sums(weight_below) for part in parts)])
    return sums.astype(np.float64) if sums.dtype.kind == "f" else sums
