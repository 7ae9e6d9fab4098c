"""Numbers and tables as the page reads them."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING, Any

from mincut_oracle.runtime.arrays import Longs, Numbers

if TYPE_CHECKING:
    from mincut_oracle import PieceTable
    from mincut_oracle.answers.span_table import SpanTable

_EXACT_IN_JAVASCRIPT = 2**53


def exact(units: Numbers) -> list[int | str]:
    """Return numbers for JSON. Whole ones that JavaScript would round become text."""
    return [value if value < _EXACT_IN_JAVASCRIPT else str(value) for value in units.tolist()]


def span_rows(table: SpanTable | PieceTable, rows: Numbers) -> list[list[int]]:
    """Return each of these rows as the bounds of its spans: start, stop, start, stop."""
    return _split(table.spans.ravel().tolist(), 2 * table.start, rows)


def piece_rows(table: PieceTable, rows: Numbers) -> dict[str, Any]:
    """Return for each of these rows its bounds, and what the nodes of each span have afterwards."""
    return {"bounds": span_rows(table, rows), "after": _split(exact(table.values), table.start, rows)}


def _split(items: list[Any], start: Longs, rows: Numbers) -> list[list[Any]]:
    every_row = [items[begin:end] for begin, end in pairwise(start.tolist())]
    return [every_row[row] for row in rows.tolist()]
