"""The CSV of ``apoc.export.csv``: nodes on the left of one table, and relationships on its right."""

from itertools import compress

from mincut_connector.files.formats import TABLE_HINTS, FileFormat, Precedence
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records
from mincut_connector.files.tables.link_table import link_layout
from mincut_connector.files.tables.table import Table, parse_table
from mincut_connector.files.text.input_file import InputFile

_ENDS = ("_start", "_end")
_OWN_COLUMNS = ("_id", "_labels", *_ENDS, "_type")


def _knows(file: InputFile) -> bool:
    if "_labels" not in file.head or tuple(file.hints.ends or _ENDS) != _ENDS:
        return False
    return tuple(cell for cell in link_layout(file).header or () if cell in _OWN_COLUMNS) == _OWN_COLUMNS


def _read(file: InputFile) -> Listing:
    table = parse_table(file, link_layout(file))
    middle = (table.header or []).index("_start")
    is_link = [any(cells) for cells in zip(*table.columns[middle : middle + 2], strict=True)]
    links = _part(table, slice(middle, None), is_link)
    nodes = _part(table, slice(middle), [not link for link in is_link])
    return Listing.of(links, *_ENDS, nodes=NodeList.of(nodes, "_id", is_complete=False), type_column="_type")


def _part(table: Table, places: slice, rows: list[bool]) -> Records:
    """Return some columns and rows as a table of their own.

    Nodes and relationships may share a column's name.
    """
    columns = [list(compress(cells, rows)) for cells in table.columns[places]]
    header, lines = (table.header or [])[places], list(compress(table.lines, rows))
    return Table(table.file, table.layout, header, columns, lines).records()


FORMAT = FileFormat("APOC CSV", _knows, _read, Precedence.SPECIAL_TABLE, hints=TABLE_HINTS)
