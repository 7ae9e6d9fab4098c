"""Gephi's GEXF.

NetworkX's reader refuses a graph with both kinds of link, and joins parallel links that have no id.
"""

import math

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records, Row
from mincut_connector.files.syntax.xml_elements import Element, elements, root_tag
from mincut_connector.files.text import limits
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

_OWN_ATTRIBUTES = {"node": ("id", "label"), "edge": ("source", "target", "label", "kind")}
_TIME_ATTRIBUTES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def _read(file: InputFile) -> Listing:
    if root_tag(file) != "gexf":
        raise InputError(f"{file.name} is not GEXF: it does not start with <gexf>")
    found: dict[str, list[tuple[int, int, Row]]] = {"node": [], "edge": []}
    titles: dict[tuple[str, str | None], str] = {}
    defaults: dict[str, Row] = {"node": {}, "edge": {"weight": "1"}}
    types: list[str | None] = []
    default_type = None
    for element in elements(file, (*found, "attributes", "graph")):
        if element.tag == "graph":
            default_type = element.get("defaultedgetype")
            if element.get("mode") == "dynamic":
                warn(
                    f"{file.name} changes over time, but the links of all times are read together, "
                    "each with the least of its weights"
                )
        elif element.tag == "attributes":
            kind = element.get("class") or "node"
            for attribute in element.below("attribute"):
                title = titles[kind, attribute.get("id")] = (
                    attribute.get("title") or attribute.get("id") or ""
                )
                for default in attribute.below("default"):
                    defaults.setdefault(kind, {})[title] = default.text
        else:
            found[element.tag].append((element.order, element.line, _row(element, titles)))
            types += [element.get("type")] if element.tag == "edge" else []

    def records(kind: str) -> Records:
        limits.check_cells(len(found[kind]) * len(defaults[kind]), file.name)
        return Records.on_lines(
            file.name, [(line, defaults[kind] | row) for _, line, row in sorted(found[kind])]
        )

    # Edges are undirected unless the file says otherwise.
    one_way = [int((kind or default_type) == "directed") for kind in types]
    nodes = NodeList.of(records("node"), in_degrees=False)
    return Listing.of(records("edge"), nodes=nodes, capacity="weight", one_way=one_way)


def _row(element: Element, titles: dict[tuple[str, str | None], str]) -> Row:
    row: Row = {}
    for position in element.below("position"):
        row |= {axis: position.get(axis) for axis in "xy"}
    weights = []
    for value in element.below("attvalues", "attvalue"):
        # The first versions say id in place of for.
        key = value.get("for") or value.get("id")
        title = titles.get((element.tag, key), key or "")
        row[title] = value.get("value")
        if "weight" in (key, title.lower()) and (value.attributes.keys() & _TIME_ATTRIBUTES):
            weights.append(value.get("value") or "")
    own = {name: text for name in _OWN_ATTRIBUTES[element.tag] if (text := element.get(name))}
    if element.tag == "edge":
        # A weight that changes over time overrides the static one.
        weight = min(weights, key=_size, default=element.get("weight"))
        own |= {"weight": weight} if weight else {}
        own |= {"id": edge_id} if (edge_id := element.get("id")) and "id" not in row else {}
    return row | own


def _size(text: str) -> float:
    """Return a weight as a number. Text counts as the least, so that it is kept and refused later."""
    try:
        return float(text)
    except ValueError:
        return -math.inf


FORMAT = FileFormat("GEXF", lambda file: root_tag(file) == "gexf", _read, suffixes=(".gexf",))
