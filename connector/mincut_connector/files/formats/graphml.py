"""GraphML, with what yEd and OSMnx add to it.

NetworkX's reader expands entities, reorders links, and drops parallel links that share an id or a key.
"""

from dataclasses import dataclass, field, replace
from functools import lru_cache

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records, Row, are_ids, by_line
from mincut_connector.files.syntax.coordinate_systems import crs_in_degrees
from mincut_connector.files.syntax.xml_elements import XmlHandler, local_tag, root_tag
from mincut_connector.files.tables.meanings import heed_osmnx_streets
from mincut_connector.files.text import limits
from mincut_connector.files.text.input_file import InputFile

_OWN_ATTRIBUTES = {"node": ("id",), "edge": ("source", "target")}
_DIRECTED = {"true": 1, "1": 1, "directed": 1, "false": 0, "0": 0, "undirected": 0}
_PARENTS = {"key": "graphml", "graph": "graphml", "node": "graph", "edge": "graph"}
_WITH_TEXT = frozenset(("data", "default", "nodelabel", "edgelabel"))


@dataclass
class _Found:
    """The lines of the elements of one kind, their attributes, and their data by key."""

    lines: list[int] = field(default_factory=list)
    attributes: list[Row] = field(default_factory=list)
    data: list[Row] = field(default_factory=list)


class _GraphmlHandler(XmlHandler):
    """Collects keys, graphs, nodes and edges. It builds no tree of elements, which halves the time."""

    def __init__(self, file: InputFile) -> None:
        super().__init__(file)
        self.found = {kind: _Found() for kind in _PARENTS}
        self.ways: list[int | None] = []
        # Each open element's tag and attributes, the data that it adds to, and its first piece of text.
        self._open: list[tuple[str, Row, Row, int]] = [("", {}, {}, 0)]

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag, (parent, outer, row, _) = local_tag(name), self._open[-1]
        if tag == "data":
            row = row if parent in _PARENTS else {}
        elif parent == _PARENTS.get(tag):
            found, row = self.found[tag], {}
            found.lines.append(self.line())
            found.attributes.append(attributes)
            found.data.append(row)
            if tag == "edge":
                self.ways.append(_way(attributes.get("directed") or outer.get("edgedefault", "")))
        elif tag == "geometry":  # yEd draws a name and a place within the data
            row |= {axis: attributes[axis].strip() or None for axis in "xy" if axis in attributes}
        elif tag == "arrows" and self.ways and row is self.found["edge"].data[-1]:
            # yEd calls every graph directed, so there the arrowheads tell.
            self.ways[-1] = (attributes.get("target") != "none") - (attributes.get("source") != "none")
        elif tag == "hyperedge":
            raise self.file.fault(self.line(), "a hyperedge; a link must have two ends")
        elif tag in _PARENTS:
            row = {}
        if len(self._open) > limits.DEEPEST_NESTING:
            limits.check_nesting(len(self._open), self.file.name)
        self._open.append((tag, attributes, row, len(self.pieces)))
        self.started += 1

    def end(self, name: str) -> None:
        tag, attributes, row, first = self._open.pop()
        if tag in _WITH_TEXT:
            text = "".join(self.pieces[first:]).strip() or None
            if tag == "data":
                row.setdefault(attributes.get("key", ""), text)
            elif tag == "default":
                row |= {"default": text} if self._open[-1][0] == "key" else {}
            elif text:
                row.setdefault("label", text)
        del self.pieces[first:]


@lru_cache
def _way(stated: str) -> int | None:
    return _DIRECTED.get(stated.strip().lower())


def _read(file: InputFile) -> Listing:
    if (root := root_tag(file)) not in ("graphml", None):
        raise file.fault(1, f"this is not GraphML: it starts with <{root}>")
    reader = _GraphmlHandler(file)
    for _ in reader.steps():
        if len(graphs := reader.found["graph"].lines) > 1:
            raise file.fault(graphs[1], "a second graph; a file must hold one")
    keys, ways = reader.found["key"], reader.ways
    graph, nodes, links = (_records(file, x, reader.found[x], keys) for x in ("graph", "node", "edge"))
    is_drawing = any(key.get("yfiles.type") == "nodegraphics" for key in keys.attributes)
    crs = next(iter(graph.columns.get("crs", ())), None)
    in_degrees = crs_in_degrees(crs) if crs else (False if is_drawing else None)
    listing = Listing.of(links, nodes=NodeList.of(nodes, in_degrees=in_degrees, crs=crs), crs=crs)
    ids = [attributes.get("id") for attributes in reader.found["edge"].attributes]
    if ids and are_ids(ids):
        links.columns.setdefault("id", ids)
    if not heed_osmnx_streets(listing) and any(way is not None for way in ways):
        listing.one_way = [way or 0 for way in ways]
    return listing


def _records(file: InputFile, kind: str, found: _Found, keys: _Found) -> Records:
    def applies(key: Row) -> bool:
        return key.get("for", "all") in (kind, "all")

    names: dict[str, str] = {}
    defaults: Row = {}
    # APOC gives one id to a key for nodes and to one for edges, so those that apply come last.
    for key, content in sorted(zip(keys.attributes, keys.data, strict=True), key=lambda x: applies(x[0])):
        name = names[key.get("id", "")] = key.get("attr.name", "").strip() or key.get("id", "")
        if applies(key) and "default" in content:
            defaults[name] = content["default"]
    limits.check_cells(len(found.data) * len(defaults), file.name)
    by_key = Records.of(file.name, found.data, by_line(file.name, found.lines))
    columns = {name: [value] * by_key.count for name, value in defaults.items()}
    for id, values in by_key.columns.items():
        name = names.get(id, id)
        if name in columns:
            # Data that is there but empty replaces a default.
            rows = zip(found.data, values, columns[name], strict=True)
            values = [value if id in data else other for data, value, other in rows]
        columns[name] = values
    # An attribute that is called "id" or "source" must not replace the element's own.
    for name in _OWN_ATTRIBUTES.get(kind, ()):
        columns[name] = [attributes.get(name, "").strip() for attributes in found.attributes]
    return replace(by_key, columns=columns)


FORMAT = FileFormat("GraphML", lambda file: root_tag(file) == "graphml", _read, suffixes=(".graphml",))
