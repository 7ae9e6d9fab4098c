"""Rows of a table that are no data: a row of units below the header, and rows of totals."""

import math
import re
from collections.abc import Sequence

from mincut_connector.files.records import fold_name
from mincut_connector.files.tables.numbers import is_amount, is_gap, is_number, parse_numbers
from mincut_connector.files.tables.table import Table
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

_TOTAL = re.compile(
    r"(?:grand ?|sub-? ?)?(?:totals?|totaal|totale|sum|summe|somme|gesamt|\u5408\u8ba1)(?:\W.*)?",
    re.IGNORECASE,
)
_UNIT = re.compile(
    r"[\[(].{1,20}[\])]|%|p\.?u\.?|[kmgt]?(?:w|wh|va|var|v|a|bps|b(?:it)?/s|ohms?)|[kmc]?m|ft|in|inch(?:es)?|mi"
    r"|(?:l|m3|m\u00b3|veh|gal)/(?:s|h|d|min|day)|lps|gpm|mgd|bar|psi|ms|eur|usd|gbp|[$\u20ac\u00a3]|deg(?:rees)?",
    re.IGNORECASE,
)
_NO_UNIT = re.compile(r"[\[(].{0,20}[\])]|[-\u2013\u2014#]*|units?:?|id|text|string|name|n/?a", re.IGNORECASE)
# A row of totals is searched for among so many at the end, and anywhere if a key is missing.
_LAST_ROWS = 3
# A total may differ so much from the sum of the rounded numbers above it.
_ROUNDING = 0.001


def drop_units_and_totals(table: Table, places: Sequence[int]) -> None:
    """Remove such rows, with a warning. ``places`` are the columns in which every true row has a key."""
    if not table.header or len(table.lines) < 2:
        return
    keys, count = [table.columns[place] for place in places], len(table.lines)
    suspects = set(range(max(count - _LAST_ROWS, 1), count))
    for column in keys:
        suspects.update(() if all(column) else (row for row, key in enumerate(column) if not key))
    totals = sorted(row for row in suspects if _is_total(table, places, row))
    units = [0] if _is_units(table, places) else []
    for rows, what in ((units, "units"), (totals, "totals")):
        if rows:
            first = table.where(rows[0])
            warn(f"{first}: this is taken as a row of {what}, and is left out; such rows: {len(rows):,}")
    table.drop_rows({*units, *totals})


def _is_units(table: Table, places: Sequence[int]) -> bool:
    """Return whether the first row has a unit above numbers, and neither a number nor a key."""
    first = table.row(0)
    if any(map(is_number, first)) or not all(_NO_UNIT.fullmatch(first[place]) for place in places):
        return False
    return any(_UNIT.fullmatch(column[0]) and is_amount(column[1]) for column in table.columns)


def _is_total(table: Table, places: Sequence[int], row: int) -> bool:
    """Return whether a row names no node, and is labelled as a total or holds the sums above it."""
    cells = table.row(row)
    keys = [cells[place] for place in places if not is_gap(cells[place])]
    if not any(map(_TOTAL.fullmatch, cells)):
        return not keys and row == len(table.lines) - 1 and _holds_sums(table, row)
    if len(keys) < len(places) and all(map(_TOTAL.fullmatch, keys)):
        return True
    if not any(map(_TOTAL.fullmatch, keys)) or any(
        sum(table.columns[x].count(key) for x in places) > keys.count(key) for key in keys
    ):
        return False
    # A node may be called Total, so a complete row must also look like one of totals.
    return _holds_sums(table, row) or all(
        fold_name(key) in ("total", "totals", "grandtotal", "all") for key in keys
    )


def _holds_sums(table: Table, row: int) -> bool:
    """Return whether some cell of the row is the sum of the several numbers above it."""
    for column in (column for column in table.columns if is_number(column[row])):
        try:
            *above, total = parse_numbers([x for x in column[: row + 1] if is_number(x)], str, "total")
        except InputError:
            continue
        if len(above) > 1 and total and math.isclose(sum(filter(None, above)), total, rel_tol=_ROUNDING):
            return True
    return False
