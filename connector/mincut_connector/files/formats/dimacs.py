"""The files of the DIMACS challenges: flows, shortest paths, colouring and coordinates."""

import re
from collections.abc import Set

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing, NodeList, as_count, check_count
from mincut_connector.files.records import Records
from mincut_connector.files.text.input_file import InputFile

# For each problem, what follows the ends of an arc or an edge.
_VALUES = {
    "max": ("capacity",),
    "min": ("lower", "capacity", "cost"),
    "sp": ("length",),
    "asn": ("cost",),
    **dict.fromkeys(("edge", "edges", "col", "clq", "mat", "cut"), ("weight",)),
}
_START = re.compile(rf"(?:\s|c.*)*+p[ \t]+(?:(?:{'|'.join(_VALUES)})[ \t]+\d+[ \t]+\d|aux sp co)")
_COORDINATE = re.compile(r"-?[0-9]+(\.[0-9]*)?")
_MILLIONTHS = 1e6


def _read(file: InputFile) -> Listing:
    lines = ((number, line.split(maxsplit=8)) for number, line in file.lines("c"))
    first, (_, problem, *counts) = next(lines)
    if problem not in _VALUES:
        raise file.fault(first, "these are DIMACS coordinates, which go to --nodes")
    node_count, link_count = (as_count(count, "a count", file.place(first)) for count in counts[:2])
    rows, one_way, sources = [], [], []
    for number, (kind, *cells) in lines:
        if kind in ("a", "e") and len(cells) >= 2:
            rows.append((number, cells))
            one_way.append(int(kind == "a"))
        elif kind == "n" and cells:
            supplies = problem == "min" and re.fullmatch(r"\+?[0.]*[1-9][\d.]*", cells[-1])
            sources += cells[:1] if cells[-1] == "s" or supplies else []
        elif kind not in ("d", "v", "x"):
            raise file.fault(number, "expected a DIMACS arc, edge or node, such as 'a 1 2 5'")
    # Some colouring instances count each edge from both ends, or list it so.
    if any(one_way) or (link_count != 2 * len(rows) and len(rows) != 2 * link_count):
        check_count(link_count, len(rows), "links", file.name)
    links = Records.of_cells(file.name, ("source", "target", *_VALUES[problem]), rows)
    capacity = "capacity" if "capacity" in _VALUES[problem] else _VALUES[problem][0]
    nodes = NodeList.numbered(node_count, 2 * len(rows), file.name)
    return Listing.of(links, nodes=nodes, capacity=capacity, one_way=one_way, sources=sources)


def _read_coordinates(file: InputFile, known: Set[str]) -> NodeList:
    """Read a ``.co`` file. Those of the road networks hold millionths of a degree."""
    rows = []
    for number, line in file.lines("cp"):
        kind, *cells = line.split(maxsplit=4)
        if kind != "v" or len(cells) != 3 or not all(map(_COORDINATE.fullmatch, cells[1:])):
            raise file.fault(number, "expected a node's DIMACS coordinates, such as 'v 1 -73530767 41085396'")
        rows.append((number, cells))
    nodes = Records.of_cells(file.name, ("id", "x", "y"), rows)
    xs, ys = ([float(x) for x in nodes.columns.get(axis, ())] for axis in "xy")
    if 1 < max(map(abs, xs + ys), default=0) / _MILLIONTHS <= 180:
        nodes.columns |= {"lon": [x / _MILLIONTHS for x in xs], "lat": [y / _MILLIONTHS for y in ys]}
    return NodeList.of(nodes, is_complete=False)


FORMAT = FileFormat("DIMACS", lambda file: bool(_START.match(file.head)), _read, read_nodes=_read_coordinates)
