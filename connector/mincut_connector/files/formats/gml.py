"""GML.

NetworkX's reader refuses parallel links that the file does not announce, as in most of the Topology Zoo,
and it turns the id 007 into 7.
"""

import html
import re

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records, Row
from mincut_connector.files.text import limits
from mincut_connector.files.text.decoding import line_at
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError

_GAP = r"(?:\s|#.*)*+"
_START = re.compile(r'(\s|#.*|(creator|version)\s+(".*"|\S+))*+graph\s*\[', re.IGNORECASE)
_ENTRY = re.compile(
    rf'{_GAP}(?:(?P<close>\])|(?P<end>\Z)|(?P<key>[^\W\d][\w.-]*+){_GAP}(?:(?P<open>\[)|"(?P<text>[^"]*)"'
    r'|(?P<word>[^\s\[\]"]+))|(?P<fault>.))'
)
_ENTITY = re.compile(r"&#?\w{1,10};")
_OWN_KEYS = {"node": ("id",), "edge": ("source", "target")}


def _read(file: InputFile) -> Listing:
    text = file.text
    limits.check(text.count("["), limits.MOST_LINES, "lists", file.name)
    elements = _elements(text, file.name)

    def records(kind: str) -> Records:
        rows, starts = elements[kind]
        return Records.of(file.name, rows, lambda row: file.place(line_at(text, starts[row])))

    (graph,), _ = elements["graph"]
    nodes = NodeList.of(records("node"), in_degrees=False if graph.get("is_drawing") else None)
    links = records("edge")
    one_way = [int(graph["directed"] == "1")] * links.count if "directed" in graph else None
    return Listing.of(links, nodes=nodes, one_way=one_way)


def _elements(text: str, file: str) -> dict[str, tuple[list[Row], list[int]]]:
    """Return the rows of the graph, the nodes and the edges, with the positions at which they start."""
    graph: Row = {}
    elements: dict[str, tuple[list[Row], list[int]]] = {"node": ([], []), "edge": ([], [])}
    path: list[str] = []
    row: Row | None = None
    graphs = 0

    def refuse(position: int, fault: str) -> InputError:
        return InputError(f"{file}, line {line_at(text, position)}: {fault}")

    for entry in _ENTRY.finditer(text):
        kind, key = entry.lastgroup, entry["key"]
        if kind == "open":
            path.append(key.lower())
            limits.check_nesting(len(path), file)
            graphs += path == ["graph"]
            if graphs > 1:
                raise refuse(entry.end(), "a second graph; a file must hold one")
            if len(path) == 2 and path[0] == "graph" and path[1] in elements:
                row = {}
                elements[path[1]][0].append(row)
                elements[path[1]][1].append(entry.end())
        elif kind == "close" and path:
            path.pop()
            row = row if len(path) > 1 else None
        elif kind in ("text", "word"):
            if row is None:
                graph |= {"directed": entry[kind]} if [*path, key.lower()] == ["graph", "directed"] else {}
                continue
            value = _ENTITY.sub(lambda entity: html.unescape(entity[0]), entry[kind]).strip() or None
            if len(path) == 2 and key.lower() in _OWN_KEYS[path[1]]:
                if row.setdefault(key.lower(), value) != value:
                    raise refuse(entry.end(), f"this {path[1]} has a second {key}")
            elif len(path) == 2:
                _add(row, key, value)
            elif path[1:] == ["node", "graphics"] and key in ("x", "y"):
                graph["is_drawing"] = True
                _add(row, key, value)
            elif path[2:] == ["labelgraphics"] and key == "text":  # yEd's name of a node
                row.setdefault("label", value)
        elif kind != "end":
            raise refuse(entry.end(), "this is not GML: expected a key and its value")
    if path:
        raise refuse(len(text.rstrip()), f"the file ends before the ] of {path[-1]!r}")
    if not graphs:
        raise InputError(f"{file} is not GML: it has no 'graph [ ... ]'")
    return elements | {"graph": ([graph], [0])}


def _add(row: Row, key: str, value: str | None) -> None:
    """Add a value to a row. A repeated key makes a list."""
    if key not in row:
        row[key] = value
    elif isinstance(row[key], list):
        row[key].append(value)
    else:
        row[key] = [row[key], value]


FORMAT = FileFormat("GML", lambda file: bool(_START.match(file.head)), _read, suffixes=(".gml",))
