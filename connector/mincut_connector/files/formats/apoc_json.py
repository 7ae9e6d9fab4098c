"""The JSON of ``apoc.export.json``, in each of its four shapes, and as the rows of a query."""

import re
from collections.abc import Iterator
from typing import Any

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records, Row
from mincut_connector.files.syntax.json_values import is_json, json_records, json_value, object_at, text_at
from mincut_connector.files.text.input_file import InputFile

_ELEMENT = re.compile(r'"type"\s*:\s*"(?:node|relationship)"')


def _knows(file: InputFile) -> bool:
    if not (is_json(file) and _ELEMENT.search(file.head)):
        return False
    value = json_value(file)
    is_node_link = isinstance(value, dict) and not {"links", "edges"}.isdisjoint(map(str.lower, value))
    return not is_node_link and any(text_at(element, "start", "id") for element in _elements(value))


def _elements(value: Any) -> Iterator[Row]:
    if isinstance(value, dict) and value.get("type") in ("node", "relationship") and text_at(value, "id"):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _elements(item)


def _read(file: InputFile) -> Listing:
    # A query may return an element many times.
    found: dict[str, dict[str | None, Row]] = {"node": {}, "relationship": {}}
    for element in _elements(json_value(file)):
        found[element["type"]].setdefault(text_at(element, "id"), element)
    relationships = found["relationship"].values()
    for node in (object_at(link, side) for link in relationships for side in ("start", "end")):
        found["node"].setdefault(text_at(node, "id"), node)
    found["node"].pop(None, None)

    def records(kind: str, own: str, name: str) -> Records:
        rows = [
            {name: element.get(own)} | object_at(element, "properties") for element in found[kind].values()
        ]
        ids = list(found[kind])
        return json_records(file, rows, lambda row: f"{file.name}, {kind} {ids[row]}")

    starts, ends = ([text_at(link, side, "id") for link in relationships] for side in ("start", "end"))
    nodes = NodeList([key or "" for key in found["node"]], records("node", "labels", "_labels"))
    links = records("relationship", "label", "_type")
    return Listing(links, (starts, ends), ("start", "end"), nodes, type_column="_type")


FORMAT = FileFormat("APOC JSON", _knows, _read)
