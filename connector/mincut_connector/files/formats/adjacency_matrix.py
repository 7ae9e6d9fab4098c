"""A square table whose entries are links, with the nodes' keys along its sides or without."""

from itertools import zip_longest

from mincut_connector.files.formats import TABLE_HINTS, FileFormat, Precedence
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records
from mincut_connector.files.tables.dialect import COMMENT_MARKS
from mincut_connector.files.tables.link_table import link_layout
from mincut_connector.files.tables.matrices import dense_entries, looks_like_matrix, matrix_listing
from mincut_connector.files.tables.numbers import is_amount, is_number
from mincut_connector.files.text import limits
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle.inputs.rules import warn

# The columns' keys if there are any, and each row's line, key and values.
_Matrix = tuple[list[str] | None, list[tuple[int, str, list[str]]]]
_Line = tuple[int, list[str]]
_FEWEST_LINES = 3
# Empty lines, titles and comments.
_MOST_OTHER_LINES = 200
# Spaces may pad the columns.
_MOST_SEPARATORS = 100 * limits.MOST_COLUMNS


def _matrix(file: InputFile) -> _Matrix | None:
    """Return the columns' keys, if there are any, and the rows. Return None if the table is no matrix."""
    rows = _rows(file)
    if len(rows) < _FEWEST_LINES:
        return None
    if labelled := _with_labels(file, rows):
        return labelled
    (_, top), *below = rows
    if link_layout(file).header and file.hints.header_line is None:
        return None
    if len(set(top)) == len(top) == len(below) and looks_like_matrix([cells for _, cells in below]):
        return top, [(line, key, cells) for key, (line, cells) in zip(top, below, strict=True)]
    if looks_like_matrix([cells for _, cells in rows]):
        return None, [(line, str(place), cells) for place, (line, cells) in enumerate(rows)]
    return None


def _rows(file: InputFile) -> list[_Line]:
    """Return the table's rows without its empty margins, or no rows if it is far from square."""
    layout = link_layout(file)
    if file.hints.ends or file.text.count("\n") > 2 * layout.width + _MOST_OTHER_LINES:
        return []
    lines = list(enumerate(file.text.split("\n"), 1))[layout.first_line - 1 :]
    if any(line.count(layout.separator) > _MOST_SEPARATORS for _, line in lines):
        return []
    limits.check_table(0, layout.width - 1, file.name)
    rows: list[_Line] = []
    for number, line in lines:
        if line[:1] not in COMMENT_MARKS and any(cells := layout.cells(line)):
            limits.check_table(len(rows), len(cells) - 1, file.name)
            rows.append((number, cells))
    filled = [place for place, cells in enumerate(zip_longest(*(cells for _, cells in rows))) if any(cells)]
    return [(number, cells[filled[0] : filled[-1] + 1]) for number, cells in rows]


def _with_labels(file: InputFile, rows: list[_Line]) -> _Matrix | None:
    """Return the matrix if its first row and column hold the keys.

    R leaves out the corner cell, and other programs leave it empty or put a title there.
    """
    (first, top), *below = rows
    corner, keys = top[: -len(below)], top[-len(below) :]
    if (
        len(corner) > 1
        or any(map(is_number, corner))
        or any(len(cells) != len(keys) + 1 for _, cells in below)
    ):
        return None
    unknown = set(keys).symmetric_difference(cells[0] for _, cells in below)
    words = {value for _, cells in below for value in cells[1:]}
    words = {value for value in words if not is_amount(value)}
    if not unknown and not words and len(set(keys)) == len(below):
        return keys, [(line, cells[0], cells[1:]) for line, cells in below]
    if corner == [""] and not link_layout(file).header and bool(unknown) != bool(words):
        fault = f"{min(words)!r:.40} is no number" if words else f"{min(unknown)!r:.40} is on one side alone"
        raise file.fault(first, f"this seems to be an adjacency matrix, but {fault}; else pass --ends")
    return None


def _read(file: InputFile) -> Listing:
    keys, rows = file.parsed(_matrix) or (None, [])
    if keys is None:
        keys = [key for _, key, _ in rows]
        warn(
            f"{file.name} is taken as an adjacency matrix of the nodes 0 to {len(keys) - 1}; "
            "pass --ends 1,2 if it is a list of links"
        )
    nodes = Records(file.name, len(keys), {}, lambda _: file.place(link_layout(file).first_line))
    nodes.require(keys, "a node's key")
    return matrix_listing(file.name, dense_entries(rows, keys), NodeList(keys, nodes))


FORMAT = FileFormat(
    "adjacency matrix",
    lambda file: bool(file.parsed(_matrix)),
    _read,
    Precedence.SPECIAL_TABLE,
    hints=TABLE_HINTS,
)
