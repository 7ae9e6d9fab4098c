"""Any JSON with a list of links: the node-link JSON of NetworkX, D3 and TopoHub, and others' exports."""

from collections import deque
from collections.abc import Iterator
from typing import Any

from mincut_connector.files.formats import FileFormat, Precedence, unknown_format
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records, Row, column_like
from mincut_connector.files.syntax.coordinate_systems import crs_in_degrees
from mincut_connector.files.syntax.json_values import is_json, json_records, json_value, text_at
from mincut_connector.files.tables.headers import end_columns, ends_among
from mincut_connector.files.tables.matrices import dense_entries, looks_like_matrix, matrix_listing
from mincut_connector.files.tables.meanings import heed_osmnx_streets
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError

_KEY_NAMES = ("id", "key", "name")
# Cytoscape and others keep an element's own values one level down.
_WRAPPERS = ("data", "properties", "attributes")
_ROWS_SAMPLED = 20
_LONGEST_PATH = 200


def _read(file: InputFile) -> Listing:
    part, items, owner = _find_links(file)
    if all(isinstance(item, list) and all(isinstance(x, str) for x in item) for item in items):
        if not file.hints.ends and looks_like_matrix(items):
            return _read_matrix(file, items)
        if len(items) > 1 and _names_ends(items[0], file):
            items = [dict(zip(items[0], item, strict=False)) for item in items[1:]]
    links = _records(file, items, part)
    first, second = _end_names(file, links)
    listing = Listing(links, (_keys(links, first), _keys(links, second)), (first, second))
    if isinstance(directed := owner.get("directed"), bool):
        listing.one_way = [int(directed)] * links.count
    heed_osmnx_streets(listing)
    if owner.get("nodes"):
        listing.nodes = _nodes(file, owner["nodes"], listing)
        if crs := text_at(owner, "graph", "crs"):
            listing.crs, listing.nodes.crs, listing.nodes.in_degrees = crs, crs, crs_in_degrees(crs)
    return listing


def _find_links(file: InputFile) -> tuple[str, list[Any], Row]:
    """Return the name and the items of the list of links, and the object that holds it."""
    document = json_value(file)
    if isinstance(document, dict) and _names_ends(list(document), file) and not any(_lists(document)):
        document = [document]
    if isinstance(document, list):
        return "links", document, {}
    lists = list(_lists(document))
    found = [x for x in lists if x[0].lower() in ("links", "edges")]
    if not found or file.hints.ends:
        found = [x for x in lists if _names_ends(_columns(x[1], bool(file.hints.ends)), file)] or found
    if len(found) > 1:
        usual = [x for x in found if x[0].lower() in ("links", "edges")]
        if len(usual) != 1:
            raise InputError(f"{file.name} has several lists of links: {', '.join(x[0] for x in found[:8])}")
        found = usual
    if not found:
        raise unknown_format(
            file, "it is JSON with no list of links (if it has one, name their ends with --ends)"
        )
    return found[0]


def _lists(document: Any) -> Iterator[tuple[str, list[Any], Row]]:
    """Yield each list within nested objects, with its path and its owner, the outermost first."""
    waiting = deque([("", document)] if isinstance(document, dict) else [])
    while waiting:
        path, owner = waiting.popleft()
        lowered = {name.lower(): value for name, value in owner.items()}
        for name, value in owner.items():
            if isinstance(value, list):
                yield path + name, value, lowered
            elif isinstance(value, dict) and len(path + name) < _LONGEST_PATH:
                waiting.append((f"{path}{name}.", value))


def _columns(items: list[Any], has_paths: bool) -> list[str]:
    rows = [item for item in items[:_ROWS_SAMPLED] if isinstance(item, dict)]
    return list(dict.fromkeys(name for row in rows for name in (*row, *_flatten(row, has_paths))))


def _names_ends(names: list[str], file: InputFile) -> bool:
    ends = file.hints.ends
    return all(column_like(names, end) for end in ends) if ends else bool(end_columns(names))


def _end_names(file: InputFile, links: Records) -> tuple[str, str]:
    names = list(links.columns)
    if not file.hints.ends and (not names or "source" in names) and ("target" in names or len(names) < 2):
        return "source", "target"
    found = ends_among(names, file.hints.ends, file.name) or (("1", "2") if "2" in names else None)
    if found is None:
        raise unknown_format(file, "it is JSON whose list names no ends (if it does, name them with --ends)")
    return found


def _flatten(row: Row, has_paths: bool, path: str = "") -> Row:
    """Return a row with the values of its wrappers, and with ``has_paths`` also those like ``a.device``."""
    flat: Row = {}
    for name, value in row.items():
        if not isinstance(value, dict):
            flat[path + name] = value
        elif name in _WRAPPERS:
            flat |= _flatten(value, has_paths, path)
        elif has_paths and len(path + name) < _LONGEST_PATH:
            flat |= _flatten(value, has_paths, f"{path}{name}.")
    return flat


def _records(file: InputFile, items: Any, part: str) -> Records:
    if not isinstance(items, list):
        raise InputError(f'{file.name}: "{part}" must be a list')

    def where(row: int) -> str:
        return f"{file.name}, {part}[{row}]"

    def as_row(row: int, item: Any) -> Row:
        if isinstance(item, dict):
            is_nested = dict in map(type, item.values())
            return _flatten(item, bool(file.hints.ends)) | item if is_nested else item
        if part == "nodes" and isinstance(item, str):
            return {"id": item}
        if part != "nodes" and isinstance(item, list) and len(item) > 1:
            numbered = {str(place): value for place, value in enumerate(item, 1)}
            # NetworkX lists a link's data after its ends.
            return item[-1] | numbered if len(item) > 2 and isinstance(item[-1], dict) else numbered
        raise InputError(f"{where(row)}: expected an object, not {item!r:.60}")

    return json_records(file, [as_row(row, item) for row, item in enumerate(items)], where)


def _keys(records: Records, column: str) -> list[Any]:
    def as_key(row: int, value: Any) -> str | None:
        # D3 replaces an end by its node, and NetworkX writes a tuple as a list.
        value = value.get("id", value) if isinstance(value, dict) else value
        if isinstance(value, list) and all(isinstance(part, str) for part in value):
            return f"({', '.join(value)})" if value else None
        if not isinstance(value, str | None):
            way_out = "; --ends takes paths, such as a.name" if isinstance(value, dict) else ""
            raise InputError(f"{records.where(row)}: {column!r} must be text or a number{way_out}")
        return value

    return [as_key(row, value) for row, value in enumerate(records.take(column))]


def _nodes(file: InputFile, items: Any, listing: Listing) -> NodeList:
    if isinstance(items, dict):
        items = [(item if isinstance(item, dict) else {}) | {"id": key} for key, item in items.items()]
    nodes = _records(file, items, "nodes")
    columns = {name.lower(): name for name in nodes.columns}
    key = next((columns[name] for name in _KEY_NAMES if name in columns), None)
    # Early D3 files give nodes no id, and links name them by position.
    if key is None or (key.lower() == "name" and not listing.end_keys() <= set(map(str, nodes.columns[key]))):
        return NodeList([str(position) for position in range(nodes.count)], nodes)
    keys = _keys(nodes, key)
    nodes.require(keys, "the node's id")
    return NodeList(keys, nodes)


def _read_matrix(file: InputFile, rows: list[list[str]]) -> Listing:
    keys = list(map(str, range(len(rows))))
    entries = dense_entries([(1, key, row) for key, row in zip(keys, rows, strict=True)], keys)
    return matrix_listing(file.name, entries, NodeList(keys, Records(file.name, len(keys), {}, str)))


FORMAT = FileFormat("JSON links", is_json, _read, Precedence.ANY_JSON, suffixes=(".json",), hints=("ends",))
