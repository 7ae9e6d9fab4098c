"""The links of an adjacency matrix, in whatever format its entries came."""

import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records
from mincut_connector.files.tables.numbers import is_amount, is_gap, is_zero

# Its line, and its row's key, its column's key and its value.
Entry = tuple[int, Sequence[str]]

_SMALLEST_BARE_MATRIX = 3
_PLAIN_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?")


def is_empty_entry(value: str) -> bool:
    return is_zero(value) or is_gap(value)


def looks_like_matrix(rows: Sequence[Sequence[str]]) -> bool:
    """Return whether rows without labels are more likely an adjacency matrix than a list of links.

    >>> looks_like_matrix(["011", "101", "110"]), looks_like_matrix(["125", "234", "137"])
    (True, False)
    """
    size = len(rows)
    if size < _SMALLEST_BARE_MATRIX or any(len(row) != size for row in rows):
        return False
    values = {value for row in rows for value in row}
    if not all(map(is_amount, values)):
        return False
    has_no_loop = all(is_empty_entry(row[place]) for place, row in enumerate(rows))
    is_symmetric = list(map(tuple, rows)) == list(zip(*rows, strict=True))
    return has_no_loop or (is_symmetric and size > _SMALLEST_BARE_MATRIX) or values <= {"0", "1"}


def dense_entries(rows: Sequence[tuple[int, str, Sequence[str]]], keys: Sequence[str]) -> list[Entry]:
    """Return the entries that are not zero, from each row's line, key and values and the columns' keys."""
    return [
        (line, (key, other, value))
        for line, key, values in rows
        for other, value in zip(keys, values, strict=True)
        if value != "0" and not is_empty_entry(value)
    ]


def matrix_listing(file: str, entries: list[Entry], nodes: NodeList, *, is_half: bool = False) -> Listing:
    """Return a one-way link for each entry, or in a symmetric matrix a two-way link for each pair.

    ``is_half`` says that the entries are one triangle of a symmetric matrix.
    """
    is_symmetric = is_half or _is_symmetric(entries)
    if is_symmetric and not is_half:
        places = {key: place for place, key in enumerate(nodes.keys)}
        entries = [entry for entry in entries if places.get(entry[1][0], 0) <= places.get(entry[1][1], 0)]
    links = Records.of_cells(file, ("row", "column", "value"), entries)
    one_way = [int(not is_symmetric)] * links.count
    return Listing.of(links, "row", "column", nodes=nodes, capacity="value", one_way=one_way)


def _is_symmetric(entries: list[Entry]) -> bool:
    numbers = {text: _as_number(text) for text in {cells[2] for _, cells in entries}}
    counts = Counter((x, y, numbers[value]) for _, (x, y, value) in entries)
    return all(counts[y, x, value] == count for (x, y, value), count in counts.items())


def _as_number(text: str) -> Decimal | str:
    """Return an entry in a form in which 1.0 equals 1."""
    plain = text.replace(",", ".")
    return Decimal(plain) if _PLAIN_NUMBER.fullmatch(plain) else text
