"""A square matrix in the Matrix Market format, as coordinates or as an array. Its nodes count from 1.

SciPy's reader turns values into floats, loses the order of the entries, and names no line for a fault.
"""

import re
from collections.abc import Iterator

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing, NodeList, as_count, check_count
from mincut_connector.files.tables.matrices import Entry, is_empty_entry, matrix_listing
from mincut_connector.files.text.input_file import InputFile

_BANNER = re.compile(r"\s*%+ ?MatrixMarket\b(.*)", re.IGNORECASE)
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")
_FORTRAN_EXPONENT = str.maketrans("dD", "eE")


def _read(file: InputFile) -> Listing:
    banner = _BANNER.match(file.head)
    kind, form, field, symmetry = [*(banner[1].lower().split() if banner else ()), "", "", "", ""][:4]
    if kind != "matrix" or form not in ("coordinate", "array") or symmetry not in _SYMMETRIES:
        raise file.fault(1, "expected a banner such as '%%MatrixMarket matrix coordinate real general'")
    lines = [
        (number, line.translate(_FORTRAN_EXPONENT).split(maxsplit=4)) for number, line in file.lines("%")
    ]
    first, sizes = lines.pop(0) if lines else (1, [])
    if len(sizes) != (3 if form == "coordinate" else 2):
        raise file.fault(first, "expected the matrix's numbers of rows and columns, and of its coordinates")
    size, columns, *stated = (as_count(text, "a size", file.place(first)) for text in sizes)
    if size != columns:
        raise file.fault(
            first, f"a matrix of {size:,} by {columns:,} is no adjacency matrix, which is square"
        )
    nodes = NodeList.numbered(size, 2 * len(lines), file.name)
    if stated:
        check_count(stated[0], len(lines), "entries", file.name)
    else:
        half = size * (size - 1) // 2 + (0 if symmetry == "skew-symmetric" else size)
        check_count(size**2 if symmetry == "general" else half, len(lines), "entries", file.name)
        lines = [
            (n, [*ends, *cells]) for (n, cells), ends in zip(lines, _places(size, symmetry), strict=True)
        ]
    least = {"pattern": 2, "complex": 4}.get(field, 3)
    entries: list[Entry] = []
    for number, cells in lines:
        if len(cells) < least:
            raise file.fault(number, f"an entry of a {field} matrix has {least} numbers, not {len(cells)}")
        if field == "pattern":
            entries.append((number, (*cells[:2], "1")))
        elif not all(map(is_empty_entry, cells[2:])):
            entries.append((number, (*cells[:2], " ".join(cells[2:]))))
    listing = matrix_listing(file.name, entries, nodes, is_half=symmetry != "general")
    listing.left_out["entries that are 0"] = len(lines) - len(entries) if stated else 0
    return listing


def _places(size: int, symmetry: str) -> Iterator[tuple[str, str]]:
    """Yield the row and column of each entry of an array.

    An array is listed column by column, and a symmetric one from the diagonal down.
    """
    for column in range(1, size + 1):
        top = 1 if symmetry == "general" else column + (symmetry == "skew-symmetric")
        yield from ((str(row), str(column)) for row in range(top, size + 1))


FORMAT = FileFormat("Matrix Market", lambda file: bool(_BANNER.match(file.head)), _read)
