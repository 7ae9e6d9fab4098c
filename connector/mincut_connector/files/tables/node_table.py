"""A table of nodes, with their names, weights and coordinates."""

from collections.abc import Set

from mincut_connector.files.listing import NodeList
from mincut_connector.files.records import fold_name
from mincut_connector.files.tables.headers import column_names, neo4j_columns
from mincut_connector.files.tables.node_columns import KNOWN_COLUMNS
from mincut_connector.files.tables.other_rows import drop_units_and_totals
from mincut_connector.files.tables.table import Table, read_table
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError

KEY_NAMES = ("id", "key", "node", "nodeid", "siteid", "site", "bus", "station", "code", "name", "label")


def read_node_table(file: InputFile, known: Set[str]) -> NodeList:
    """Read a table of nodes. Its keys are in the column that best matches the ``known`` keys."""
    table = read_table(file, lambda cells: _is_header(cells, known))
    if table.header is None and table.lines:
        first_row = table.row(0)
        if len(first_row) > 1 and first_row[0] in known:
            raise InputError(f"{table.where(0)}: a node file needs a header, such as id,name,lat,lon")
        if len(first_row) > 1 or fold_name(first_row[0]) in KEY_NAMES:
            table.take_header()
    if not table.lines:
        raise InputError(f"{file.name} lists no node")
    place = _key_column(table, known)
    table.refuse_rows_among_titles([place])
    drop_units_and_totals(table, [place])
    nodes = table.records()
    keys = nodes.take(table.names[place])
    nodes.require(keys, "the node's key")
    return NodeList(keys, nodes, is_complete=False)


def _is_header(cells: list[str], known: Set[str]) -> bool:
    names = {fold_name(name) for name, cell in zip(column_names(cells), cells, strict=True) if cell}
    is_familiar = not names.isdisjoint((*KEY_NAMES, *KNOWN_COLUMNS)) or bool(neo4j_columns(cells, "id"))
    return len(names) > 1 and is_familiar and cells[0] not in known


def _key_column(table: Table, known: Set[str]) -> int:
    names = [fold_name(name) for name in table.names]
    declared = neo4j_columns(table.header or (), "id")
    usual = [names.index(name) for name in KEY_NAMES if name in names]
    distinct = [place for place, cells in enumerate(table.columns) if len(set(cells)) == len(cells)]
    for places in (declared, usual, distinct, [0]):
        matches = [len(known & set(table.columns[place])) for place in places]
        if any(matches) or (places and not known):
            return places[matches.index(max(matches))]
    raise InputError(f"no column of {table.file} holds the keys that the links use, such as {min(known)!r}")
